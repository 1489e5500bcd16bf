"""The address bar and the cookie, which lead back to the visitor's work."""

from typing import Any

from dircomm_app.shell.views.visit_view import VisitView
from dircomm_app.shell.visits import Visit
from dircomm_app.views.common.unsaved_work import loss

COOKIE = "dircomm-browser"


class Address(VisitView):
    """Also the button that gives a link without the token."""

    watches = (
        *("offer", "outer", "progress", "kept", "refined", "selected"),
        *("trail", "step", "zooms", "flow", "listing", "view", "tab", "theme", "busy", "scenes"),
    )
    shared_styles = ("tools",)

    def __init__(self, visit: Visit) -> None:
        super().__init__(visit, visit)

    def describe(self) -> dict[str, Any]:
        visit, workspace = self._visit, self._visit.workspace
        fields = visit.link.fields()
        return {
            "token": visit.token,
            "cookie": visit.browser and (COOKIE, visit.browser),
            "fields": [(name, value) for name, values in fields.items() for value in values],
            "look": None if workspace.theme == "light" else workspace.theme,
            "own": bool(loss(workspace) or workspace.outer),
            "notice": visit.notice,
        }

    def do_touch(self) -> None:
        self._visit.touched = True
        self.do_dismiss()

    def do_no_cookies(self) -> None:
        """This browser keeps no cookie, so the token alone must bring the work back."""
        self._visit.browser = None

    def do_dismiss(self) -> None:
        self._visit.notice = ""
