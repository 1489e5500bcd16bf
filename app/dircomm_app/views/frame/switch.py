"""The choice of what the large panel shows."""

from typing import Any

from dircomm_app.state.panel import views_of
from dircomm_app.state.workspace import Workspace
from dircomm_app.views.common.view import View


class Switch(View):
    watches = ("view", "periods", "tab", "trail")

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, sizing_mode=None)

    def describe(self) -> dict[str, Any]:
        offered = [(name, *words) for name, words in views_of(self._work.periods).items()]
        return {"views": offered, "shown": self._work.shown_view}

    def do_show(self, view: str) -> None:
        self._work.show_view(view)
