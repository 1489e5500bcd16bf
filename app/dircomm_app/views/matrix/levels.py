"""The choice of a level of the hierarchy. With one level there is none."""

from typing import Any

from dircomm_app.state.workspace import Workspace
from dircomm_app.views.common.view import View
from dircomm_app.views.matrix.captions import level_choices


class Levels(View):
    watches = ("display", "level", "stage", "tab", "trail")

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace, sizing_mode=None)

    def describe(self) -> dict[str, Any]:
        work = self._work
        is_on_path = work.tab == "path" and work.trail is not None
        if work.display is None or work.stage is not None or is_on_path:
            return {"levels": [], "shown": 0}
        return {"levels": level_choices(work.display), "shown": work.level}

    def do_level(self, level: int) -> None:
        self._work.levelling.go_to(level)
