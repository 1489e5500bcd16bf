"""The address bar and the cookie, which lead back to the visitor's work."""

from typing import Any

from dircomm_app.shell.links import link_of
from dircomm_app.shell.visit import Visit
from dircomm_app.views.common.view import View

COOKIE = "dircomm-browser"


class Address(View):
    """Also the button that gives a link without the token."""

    shared_styles = ("tools",)

    def __init__(self, visit: Visit) -> None:
        self._visit = visit
        super().__init__(visit.shown)

    def describe(self) -> dict[str, Any]:
        visit, workspace = self._visit, self._visit.workspace
        fields = link_of(workspace)
        return {
            "token": visit.token,
            "cookie": visit.browser and (COOKIE, visit.browser),
            "fields": [(name, value) for name, values in fields.items() for value in values],
            "own": bool(workspace.work.edits or workspace.outer),
            "notice": workspace.activity.notice,
        }

    def do_touch(self) -> None:
        self._visit.touched = True
        self.do_dismiss()

    def do_no_cookies(self) -> None:
        """This browser keeps no cookie, so the token alone must bring the work back."""
        self._visit.browser = None

    def do_dismiss(self) -> None:
        self._visit.workspace.activity.notice = ""
