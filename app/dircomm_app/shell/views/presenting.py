"""Presenting on the server's page, which has the whole window, a theme button and a tour."""

from typing import Any

from dircomm_app.shell.visit import Visit
from dircomm_app.views.talk.presenting import Presenting


class PagePresenting(Presenting):
    def __init__(self, visit: Visit) -> None:
        self._visit = visit
        super().__init__(visit.shown)

    def describe(self) -> dict[str, Any]:
        return {**super().describe(), "ownsPage": True, "touring": self._visit.tour is not None}

    def do_present(self, on: bool, resume: bool = False) -> None:
        super().do_present(on and self._visit.tour is None, resume)
