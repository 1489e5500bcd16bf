"""The choice of what the large panel shows."""

from typing import Any

from dircomm_app.state.panel import panels_of
from dircomm_app.views.common.view import View


class Switch(View):
    sizing = None

    def describe(self) -> dict[str, Any]:
        offered = [(name, *words) for name, words in panels_of(self._work.periods).items()]
        return {"views": offered, "shown": self._work.shown_panel}

    def do_show(self, view: str) -> None:
        self._work.show_panel(view)
