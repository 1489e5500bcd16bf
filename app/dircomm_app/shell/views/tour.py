"""The link that starts the tour, and the card that guides it."""

from typing import Any

from dircomm_app.shell.tour import STOPS
from dircomm_app.shell.visit import Visit
from dircomm_app.views.common.view import View


class TourGuide(View):
    def __init__(self, visit: Visit) -> None:
        self._tour = visit.tour
        self._visit = visit
        super().__init__(visit.shown)

    def describe(self) -> dict[str, Any]:
        tour = self._tour
        if tour is None:
            return {"offered": "toy" in self._visit.workspace.catalogue, "stop": None}
        stop = STOPS[tour.position]
        return {
            "stop": {"title": stop.title, "text": tour.text},
            "position": tour.position,
            "total": len(STOPS),
            "ready": tour.ready,
        }

    def do_start(self) -> None:
        self._visit.start_tour()

    def do_move(self, by: int) -> None:
        """By a difference, so that a second click counts before the first is answered."""
        if self._tour is not None:
            self._tour.go_to(self._tour.position + int(by))

    def do_end(self) -> None:
        self._visit.end_tour()
