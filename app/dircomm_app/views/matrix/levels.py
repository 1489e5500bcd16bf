"""The choice of a level of the hierarchy. With one level there is none."""

from typing import Any

from dircomm_app.views.common.view import View
from dircomm_app.views.matrix.captions import level_choices


class Levels(View):
    sizing = None

    def describe(self) -> dict[str, Any]:
        work = self._work
        if work.display is None or work.replay_step is not None or work.is_on_path:
            return {"levels": [], "shown": 0}
        return {"levels": level_choices(work.display), "shown": work.view.depth}

    def do_level(self, level: int) -> None:
        self._work.levels.go_to(level)
