"""The levels around a harvest: building them, and moving between them and into a community."""

import threading
from typing import TYPE_CHECKING

import dircomm_core as dc
from dircomm_app import warmup
from dircomm_app.state.display import Display, Sources
from dircomm_core.method import precompiling
from dircomm_core.method.levels.nesting import build_levels
from dircomm_core.pictures.geometry.matrix import Window

if TYPE_CHECKING:
    from dircomm_app.state.work import Work

_MARGIN = 0.04  # around an opened community, as a share of its side


def with_margin(window: Window) -> Window:
    rows, columns = (round(_MARGIN * side) for side in window.shape)
    top, bottom, left, right = window
    return Window(top - rows, bottom + rows, left - columns, right + columns)


_WAIT_SECONDS, _MOST_WAITS = 0.02, 250


class Levelling:
    """Levels count from the harvest's own, 0. Coarser ones are negative."""

    def __init__(self, work: "Work") -> None:
        self._work, self._jobs = work, work.jobs
        self._ready: dict[int, tuple[Sources, Display]] = {}
        self._opening: tuple[int, int] | None = None  # the level and position to zoom to
        # The level and the community at which the visitor first went in.
        self._came_from: tuple[int, dc.Community | None] | None = None

    def build(self) -> None:
        """Find the levels of a finished harvest, unless it came with them."""
        work, found = self._work, self._work.found
        self._jobs.cancel("levels", "other levels")
        if found is None or found.internal.other_levels is not None:
            return
        self._ready, self._opening, self._came_from = {}, None, None
        if work.prepared:
            work.prepared = ()
        if work.harvesting.is_running or not len(found):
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

    def go_to(self, level: int) -> None:
        """Show another level. The selection and the zoom stay with their members."""
        self._opening = self._came_from = None
        self._show(level)

    def enter(self, position: int, level: int | None = None) -> None:
        """Show the parts of a community of the level on screen, or of a coarser one."""
        display = self._work.display
        if display is None or self._work.stage is not None:
            return
        level = display.level if level is None else level
        if (parts := display.parts_of(position, level)) is not None:
            if self._came_from is None or not self._work.zooms.get("harvest"):
                own = display.result[position] if level == display.level else None
                self._came_from = display.level, own
            self._opening = level, position
            self._work.show_view("matrix")
            self._show(parts.level)

    def leave(self) -> None:
        """Back to all of the matrix, as it was before the visitor went into a community."""
        work = self._work
        level, community = self._came_from or (work.level, None)
        others = {name: window for name, window in work.zooms.items() if name != "harvest"}
        work.param.update(zooms=others, cue=work.cue + 1)
        if community is not None:
            work.wanted = community
        self.go_to(level)

    def lent(self, level: int) -> Display | None:
        """An earlier display of a level, whose layout may still hold."""
        return self._ready[level][1] if level in self._ready else None

    def opened_window(self, display: Display) -> Window | None:
        """Once, the zoom that shows the community that the visitor has gone into."""
        if self._opening is None or display.level != self._work.level:
            return None
        (level, position), self._opening = self._opening, None
        window = display.window_of(position, level)
        return None if window is None else display.layout.clip(with_margin(window))

    def prepare(self, shown: Display) -> None:
        """Make the displays of the other levels, the nearest first, before they are asked for."""
        sources = self._work.sources
        is_final = "display" not in self._jobs.labels and self._work.stage is None
        if sources is None or len(shown.levels) < 2 or not is_final:
            return
        ready = self._ready
        ready[shown.level] = sources, shown
        stale = [at for at in shown.levels if at not in ready or not sources.are(ready[at][0])]

        def run(stop: threading.Event) -> None:
            for level in sorted(stale, key=lambda at: abs(at - shown.level)):
                if not stop.is_set():
                    made = shown.of_level(level, sources.found, self.lent(level))
                    _ = made.layout.rows.chains, made.layout.columns.chains, made.nests
                    ready[level] = sources, made

        def announce(_: None) -> None:
            self._work.prepared = tuple(display for _, display in ready.values())

        if stale:
            self._jobs.start("other levels", run, announce)

    def _adopt(self, levels: dc.Hierarchy) -> None:
        work = self._work
        if work.found is not None:  # it may have been marked meanwhile
            around = levels.internal.as_harvest().internal.other_levels
            work.found = work.found.internal.replace(other_levels=around)
            if work.stage is None:
                work.redisplay()

    def _show(self, level: int) -> None:
        work, display = self._work, self._work.display
        if display is None or work.stage is not None or level not in display.levels:
            return
        work.level = level
        made_of, ready = self._ready.get(level, (None, None))
        if ready is not None and made_of is not None and made_of.are(work.sources):
            self._jobs.cancel("display")
            work.put_on_screen(ready)
        else:
            work.redisplay()
