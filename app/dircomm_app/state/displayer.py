"""Keeping the display in step with the harvest, the edits and the chosen level."""

import threading

import dircomm_core as dc
from dircomm_app.state.work_state import WorkState
from dircomm_core.session.display import Display, Sources
from dircomm_core.session.following import Zoom, carried_window, position_of


class Displayer:
    def __init__(self, work: WorkState) -> None:
        self._work, self._jobs = work, work.jobs
        self._ready: dict[int, tuple[Sources, Display]] = {}  # by depth
        self.wanted: dc.Community | None = None  # to select on the next display that has it
        self.opening: tuple[int, int] | None = None  # the depth and position to zoom into
        work.watch(["refined", "depth"], self._follow)

    def redisplay(self) -> None:
        """Make the display anew, off the event loop."""
        work, sources = self._work, self._work.sources
        earlier, refined, depth, step = (
            work.display,
            work.view.refined,
            work.view.depth,
            work.replay_step,
        )
        if earlier is not None and earlier.depth != depth:
            earlier = self._earlier(depth)
        if sources is not None:
            self._jobs.queue(
                "display",
                lambda _: sources.display(refined, earlier, step is not None, depth).at(step),
                self._put_on_screen,
            )

    def forget_levels(self) -> None:
        self._jobs.cancel("other levels")
        self._ready, self.opening, self._work.prepared_levels = {}, None, ()

    def show_level(self) -> None:
        """At once, if it is prepared."""
        work = self._work
        made_of, ready = self._ready.get(work.view.depth, (None, None))
        is_ready = made_of is not None and made_of.are(work.sources) and work.view.refined
        if ready is not None and is_ready and work.replay_step is None:
            self._jobs.cancel("display")
            self._put_on_screen(ready)
        else:
            self.redisplay()

    def prepare_levels(self, shown: Display) -> None:
        """Make the displays of the other levels, the nearest first, before they are asked for."""
        sources, ready = self._work.sources, self._ready
        is_final = "display" not in self._jobs.labels and self._work.replay_step is None
        if sources is None or len(shown.depths) < 2 or not is_final:
            return
        ready[shown.depth] = sources, shown
        stale = [at for at in shown.depths if at not in ready or not sources.are(ready[at][0])]

        def run(stop: threading.Event) -> None:
            for depth in sorted(stale, key=lambda at: abs(at - shown.depth)):
                if not stop.is_set():
                    made = shown.of_depth(depth, sources.found, self._earlier(depth))
                    _ = made.layout.rows.chains, made.layout.columns.chains, made.nests
                    ready[depth] = sources, made

        def announce(_: None) -> None:
            self._work.prepared_levels = tuple(display for _, display in ready.values())

        if stale:
            self._jobs.start("other levels", run, announce)

    def _follow(self, changed: set[str]) -> None:
        if not {"display", "found"} & changed:  # a scene or a harvest brings its own
            self.show_level()

    def _earlier(self, depth: int) -> Display | None:
        """A display of this level whose layout may still hold."""
        return self._ready[depth][1] if depth in self._ready else None

    def _is_same_harvest(self, earlier: Display, display: Display) -> bool:
        """Whether both are finished forms of one harvest, between which a zoom can be carried."""
        found, has_levels = self._work.found, display.result.internal.other_levels is not None
        return (
            has_levels and not self._work.replay_step and found is not None and earlier.shows(found)
        )

    def _put_on_screen(self, display: Display) -> None:
        """The selection and the zoom follow their members."""
        work, view = self._work, self._work.view
        community, earlier, zoom = work.community, work.display, view.zoom
        self.prepare_levels(display)
        choices: dict[str, object] = {}
        if "display" not in self._jobs.labels:
            choices["depth"] = display.depth  # the harvest may lack the level that was chosen
        if self.wanted is not None and position_of(self.wanted, display.result) is not None:
            community, self.wanted = self.wanted, None
        is_moved = earlier is not None and earlier.layout is not display.layout
        if self.opening is not None and display.depth == view.depth:
            window, self.opening, community = display.window_of(*self.opening), None, None
            zoom = zoom if window is None else Zoom(window)
            choices["tab"] = "communities" if view.tab == "selected" else view.tab
        elif zoom and earlier and is_moved and self._is_same_harvest(earlier, display):
            zoom = Zoom(carried_window(zoom.window, earlier.layout, display.layout, work.selected))
        choices |= {"community": community and display.closest(community), "zoom": zoom}
        moves = zoom is not view.zoom
        work.update(choices, display=display, zoom_version=work.zoom_version + moves)
