"""The page's tie to its work: the address bar, the cookie, and what shows when the tie breaks."""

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
    shared_styles = ("dialog", "tools")

    def __init__(self, visit: Visit) -> None:
        self._page, self._tour = visit.page, visit.tour
        self.frame: Any = None  # the explorer that this is part of
        super().__init__(visit, visit)

    def refresh(self) -> None:
        super().refresh()
        if self._visit.page != self._page and self.frame is not None:
            self.frame.end()  # two live matrices would pull one zoom back and forth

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
            "replaced": visit.page != self._page,
            # The tour has a workspace of its own, and a page's views belong to one workspace.
            "outdated": visit.tour is not self._tour or visit.logged_out,
        }

    def do_touch(self) -> None:
        self._visit.touched = True
        self.do_dismiss()

    def do_no_cookies(self) -> None:
        """This browser keeps no cookie, so the token alone must bring the work back."""
        self._visit.browser = None

    def do_dismiss(self) -> None:
        self._visit.notice = ""
