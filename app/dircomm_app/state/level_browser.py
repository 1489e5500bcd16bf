"""The levels around a harvest: building them, and moving between them and into a community."""

import threading

import dircomm_core as dc
from dircomm_app import warmup
from dircomm_app.state.displayer import Displayer
from dircomm_app.state.work_state import WorkState
from dircomm_core.method import precompiling
from dircomm_core.method.levels.nesting import build_levels

_WAIT_SECONDS, _MOST_WAITS = 0.02, 250


class LevelBrowser:
    """A level's depth counts from the harvest's own, 0. Coarser ones are negative."""

    def __init__(self, work: WorkState, displayer: Displayer) -> None:
        self._work, self._jobs, self._displayer = work, work.jobs, displayer
        # The depth and the community at which the visitor first went in.
        self._came_from: tuple[int, dc.Community | None] | None = None

    def build(self) -> None:
        """Find the levels of a finished harvest, unless it came with them."""
        found = self._work.found
        self._jobs.cancel("levels")
        if found is None or found.internal.other_levels is not None:
            return
        self._displayer.forget_levels()
        self._came_from = None
        if "harvest" in self._jobs.labels or not len(found):
            return

        def run(stop: threading.Event) -> dc.Hierarchy:
            warmup.wait_to_draw(stop)
            precompiling.wait_for("refining", stop)
            # The search would take the cores from the harvest's picture.
            for _ in range(_MOST_WAITS):
                if "display" not in self._jobs.labels or stop.wait(_WAIT_SECONDS):
                    break
            return build_levels(found, None, stop)

        self._jobs.start("levels", run, self._adopt)

    def go_to(self, depth: int) -> None:
        """Show another level. The selection and the zoom stay with their members."""
        self._displayer.opening = self._came_from = None
        self._show(depth)

    def enter(self, position: int, depth: int | None = None) -> None:
        """Show the parts of a community of the level on screen, or of a coarser one."""
        work, display = self._work, self._work.display
        if display is None or work.replay_step is not None:
            return
        depth = display.depth if depth is None else depth
        if (parts := display.parts_of(position, depth)) is not None:
            if self._came_from is None or work.view.zoom is None:
                own = display.result[position] if depth == display.depth else None
                self._came_from = display.depth, own
            self._displayer.opening = position, depth
            work.show_panel("matrix")
            self._show(parts.depth)

    def leave(self) -> None:
        """Back to all of the matrix, as it was before the visitor went into a community."""
        work = self._work
        depth, self._displayer.wanted = self._came_from or (work.view.depth, None)
        work.update({"zoom": None}, zoom_version=work.zoom_version + 1)
        self.go_to(depth)

    def _adopt(self, levels: dc.Hierarchy) -> None:
        work = self._work
        if work.found is not None:  # it may have been marked meanwhile
            around = levels.internal.as_harvest().internal.other_levels
            work.found = work.found.internal.replace(other_levels=around)
            if work.replay_step is None:
                self._displayer.redisplay()

    def _show(self, depth: int) -> None:
        work = self._work
        if work.display is None or work.replay_step is not None or depth not in work.display.depths:
            return
        if depth == work.view.depth:
            self._displayer.show_level()
        else:
            work.change(depth=depth)
