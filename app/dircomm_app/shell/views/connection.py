"""What covers the page when it loses its server, or its work."""

from collections.abc import Callable
from typing import Any

from dircomm_app.shell.visit import Visit
from dircomm_app.views.common.view import View


class Connection(View):
    """Answers the page's heartbeat. `end_views` is called once the page may not touch the work."""

    shared_styles = ("dialog",)

    def __init__(self, visit: Visit, end_views: Callable[[], object]) -> None:
        self._page, self._tour, self._end_views = visit.page, visit.tour, end_views
        self._visit = visit
        super().__init__(visit.shown)

    def refresh(self) -> None:
        super().refresh()
        # Two live matrices would pull one zoom back and forth, and a page may ignore a logout.
        if self._visit.page != self._page or self._visit.logged_out:
            self._end_views()

    def describe(self) -> dict[str, Any]:
        visit = self._visit
        return {
            "replaced": visit.page != self._page,
            # The tour has a workspace of its own, and a page's views belong to one workspace.
            "outdated": visit.tour is not self._tour or visit.logged_out,
        }

    def do_ping(self) -> None:
        self.tell({})
