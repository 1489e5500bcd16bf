"""Growing paths, and moving along them."""

import threading
from collections.abc import Callable, Sequence
from dataclasses import replace

import dircomm_core as dc
from dircomm_app.state.work_state import WorkState
from dircomm_core.model.network.model import Role
from dircomm_core.pictures.geometry.steps import rival_path
from dircomm_core.session.measured_path import MeasuredPath
from dircomm_core.session.paths import path_from, path_to


class Grower:
    def __init__(self, work: WorkState) -> None:
        self._work = work
        self._pair: tuple[MeasuredPath, ...] = ()

    def grow(self, nodes: Sequence[int], role: Role) -> None:
        network, kept, settings = self._work.network, self._work.edits.kept, self._work.settings
        if network is not None:
            self._start(lambda _: MeasuredPath.of(path_from(network, nodes, role, kept, settings)))

    def open_path(self, step: int | None = None) -> None:
        """Show the path that gave the selected community."""
        community, display, settings = self._work.community, self._work.display, self._work.settings
        if community is not None and display is not None:
            found, shown = display.found, display.result
            self._start(
                lambda _: MeasuredPath.of(*path_to(community, found, settings)).titled_for(shown),
                step,
            )

    def show(self, path: dc.Path | None) -> None:
        """Show a path that was grown elsewhere, or none."""
        if path is not None:
            return self._start(lambda _: MeasuredPath.of(path))
        self._work.jobs.cancel("grow")
        tab = "communities" if self._work.view.tab == "path" else self._work.view.tab
        self._work.update({"path": None, "path_zoom": None, "tab": tab}, path=None)

    def pair_of(self, measured: MeasuredPath) -> tuple[MeasuredPath, ...]:
        """The path and, if one grows, its rival under the other penalty. Call it off the loop."""
        pair = self._pair
        if measured not in pair:
            path = rival_path(measured.path)
            rivals = () if path is None else (replace(MeasuredPath.of(path), title=measured.title),)
            pair = self._pair = (measured, *rivals)
        return pair

    def use_penalty(self, penalty: str, step: int | None = None) -> None:
        """Put the path from the same seeds under this penalty on the slider."""
        shown = self._work.path
        if shown is not None and penalty != shown.path.penalty:
            self._start(
                lambda _: next((e for e in self.pair_of(shown) if e is not shown), shown), step
            )

    def go_to_step(self, step: int) -> None:
        if self._work.path is not None:
            self._work.change(path=self._work.path.at(step), path_zoom=None)

    def _start(
        self, make: Callable[[threading.Event], MeasuredPath], step: int | None = None
    ) -> None:
        def show(made: MeasuredPath) -> None:
            shown = made.at(made.start if step is None else step)
            self._work.update({"path": shown, "path_zoom": None, "tab": "path"}, path=made)

        self._work.activity.error = ""
        self._work.jobs.start("grow", make, show, "Growing")
