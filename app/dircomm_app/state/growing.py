"""Following paths, and keeping their candidates by hand."""

import threading
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import dircomm_core as dc
from dircomm_app.state.trail import Trail, trail_from, trail_to
from dircomm_core.model.network.model import Role
from dircomm_core.pictures.geometry.steps import rival_path

if TYPE_CHECKING:
    from dircomm_app.state.work import Work


class Growing:
    def __init__(self, work: "Work") -> None:
        self._work = work
        self._pair: tuple[Trail, ...] = ()

    def grow(self, nodes: Sequence[int], role: Role) -> None:
        network, kept, settings = self._work.network, self._work.kept, self._work.settings
        if network is not None:
            self._start(lambda _: trail_from(network, nodes, role, kept, settings))

    def open_path(self) -> None:
        """Show the path that gave the selected community."""
        community, display, settings = self._work.community, self._work.display, self._work.settings
        if community is not None and display is not None:
            self._start(lambda _: trail_to(community, display.found, settings))

    def show(self, path: dc.Path | None) -> None:
        """Show a path that was grown elsewhere, or none."""
        if path is not None:
            return self._start(lambda _: Trail.of(path))
        work = self._work
        work.jobs.cancel("grow")
        work.param.update(trail=None, step=0, tab="communities" if work.tab == "path" else work.tab)

    def pair_of(self, trail: Trail) -> tuple[Trail, ...]:
        """The trail and, if one grows, its rival under the other penalty. Call it off the loop."""
        pair = self._pair
        if trail not in pair:
            path = rival_path(trail.path)
            rivals = () if path is None else (replace(Trail.of(path), title=trail.title),)
            pair = self._pair = (trail, *rivals)
        return pair

    def use_penalty(self, penalty: str, step: int | None = None) -> None:
        """Put the path from the same seeds under this penalty on the slider."""
        trail = self._work.trail
        if trail is not None and penalty != trail.path.penalty:
            self._start(
                lambda _: next(
                    (e for e in self.pair_of(trail) if e.path.penalty == penalty), trail
                ),
                step,
            )

    def go_to_step(self, step: int) -> None:
        work = self._work
        if work.trail is not None:
            work.zoom("path", None)
            work.step = min(max(step, 0), len(work.trail.path) - 1)

    def keep(self) -> None:
        """Add the candidate at the slider to the harvest."""
        work, candidate = self._work, self._work.candidate
        if candidate is not None and candidate not in work.kept:
            work.kept, work.wanted = (
                (*work.kept, candidate.internal.copy_with(kind="kept")),
                candidate,
            )
            work.redisplay()

    def undo(self) -> None:
        """Take back the community that was kept last."""
        work = self._work
        if work.kept:
            if work.community == work.kept[-1]:
                work.selected = None
            work.kept, work.wanted = work.kept[:-1], None
            work.redisplay()

    def _start(self, make: Callable[[threading.Event], Trail], step: int | None = None) -> None:
        work = self._work

        def show(trail: Trail) -> None:
            work.zoom("path", None)
            shown = trail.start if step is None else min(max(int(step), 0), len(trail.path) - 1)
            work.param.update(trail=trail, step=shown, tab="path")

        work.activity.error = ""
        work.jobs.start("grow", make, show, "Growing")
