"""Running a harvest, and putting it on screen."""

import threading
from collections.abc import Mapping
from typing import Any

import dircomm_core as dc
from dircomm_app import warmup
from dircomm_app.catalogue import Catalogue
from dircomm_app.state.board import Board, composed
from dircomm_app.state.values import Values
from dircomm_core import precompiling
from dircomm_core.settings import settings_from

# While a harvest streams in, each picture takes time from it, and more on a larger network.
_PAUSE_SECONDS, _EDGES_A_SECOND = 0.5, 4e6
# A picture of no community would hold up that of the first, so it is drawn only if none comes.
_FIRST_FIND_SECONDS = 1.0


class Harvesting(Values):
    def __init__(self, catalogue: Catalogue, visitor: str = "") -> None:
        super().__init__(catalogue, visitor)
        self._reports: list[dc.Progress] = []  # the harvest thread's latest, or none
        self._pictured, self._next_picture = 0, 0.0
        self._blank_due: float | None = None
        self._wanted: dc.Community | None = None  # to select on the next board that has it

    @property
    def result(self) -> dc.Harvest | None:
        """All of the work, to save: with names, kept communities, `unrefined` and the assessment.

        It ignores the flip to "As harvested". What is on screen is `board.result`.
        """
        return None if self.found is None else composed(self.found, self.kept, self.names)

    def configure(self, changes: Mapping[str, Any]) -> None:
        """Change settings. None leaves one to the default."""
        settings = {k: v for k, v in {**self.settings, **changes}.items() if v is not None}
        settings_from(settings)
        self.param.update(settings=settings, error="")

    def harvest(self) -> None:
        network, kept, settings = self.network, self._forget_test(), self.settings
        if network is None:
            return
        reports = self._reports = []

        def work(stop: threading.Event) -> dc.Harvest:
            def report(progress: dc.Progress) -> None:
                reports[:] = [progress]
                if progress.stage == "refining":
                    warmup.wait_to_draw(stop)
                    precompiling.wait_for("refining", stop)

            precompiling.wait_for("harvesting", stop)
            return dc.harvest(network, keep=kept, progress=report, stop=stop, **settings)

        self.param.update(progress=dc.Progress("harvesting", 0, ()), refined=True, error="")
        self.jobs.start("harvest", work, self._show, "Harvesting")
        self._pictured, self._next_picture = 0, 0.0
        self._blank_due = self.jobs.loop.time() + _FIRST_FIND_SECONDS
        self.zoom("harvest", None)
        self.jobs.cancel("assess", "chance")
        self.found = dc.Harvest(network, (), settings_from(settings))

    def stop(self) -> None:
        """End all slow work at once. A harvest keeps what it has found."""
        if "harvest" in self.busy:
            self._show_so_far(stopped=True)
        self.jobs.cancel(*(name for name, label in self.busy.items() if label))

    def clear(self) -> None:
        """Drop the automatic harvest, to build one by hand."""
        if self.network is not None:
            self.jobs.cancel("harvest")
            self._forget_test()
            self._show(dc.Harvest(self.network))

    def show_refined(self, refined: bool) -> None:
        self.refined = refined
        self._rebuild()

    def select(self, index: int | None, tab: str = "selected") -> None:
        if index is None:
            self.param.update(selected=None, tab="communities")
        elif self.board is not None and 0 <= index < len(self.board.result):
            self.param.update(selected=index, tab=tab)

    def rename(self, index: int, name: str) -> None:
        """Name a community on the board. An empty name restores the automatic one."""
        if self.board is not None and 0 <= index < len(self.board.result):
            community = self.board.result[index]
            others = (pair for pair in self.names if pair[0] != community)
            self.names = (*others, (community, name.strip() or None))
            self._rebuild()

    def _forget_test(self) -> tuple[dc.Community, ...]:
        """The kept communities were judged against shuffles of a harvest that is now gone."""
        unmarked = tuple(
            each.internal.copy_with(stability=None, above_chance=None) for each in self.kept
        )
        self.kept = unmarked
        return unmarked

    def _show(self, found: dc.Harvest) -> None:
        self.jobs.cancel("assess", "chance")
        self.found = found
        self._rebuild()

    def _show_so_far(self, *, stopped: bool = False) -> None:
        if self.found is not None:
            communities = tuple(self._reports[0].found) if self._reports else ()
            if not stopped:  # the many small components can wait for the last picture
                communities = tuple(each for each in communities if each.kind != "component")
            network, settings = self.found.network, self.found.settings
            so_far = dc.Harvest(network, communities, settings, stopped=stopped)
            self._show(so_far.internal.within_limits() if stopped else so_far)

    def _rebuild(self) -> None:
        found, kept, names, refined = self.found, self.kept, self.names, self.refined
        earlier, self._blank_due = self.board, None
        if found is None:
            return
        shown = found if refined or found.unrefined is None else found.unrefined
        self.jobs.queue(
            "board",
            lambda _: Board.of(composed(found, kept, names, refined=refined), shown, earlier),
            self._lay,
        )

    def _lay(self, board: Board) -> None:
        """Put a board on screen. The selection follows its community."""
        wanted, earlier = self.community, self.board
        if self._wanted is not None and self._wanted in board.result:
            wanted, self._wanted = self._wanted, None
        elif earlier is not None and earlier.layout is board.layout:  # only names or marks are new
            self.board = board
            return
        self.param.update(board=board, selected=None if wanted is None else board.closest(wanted))

    def _pulse(self) -> None:
        now = self.jobs.loop.time()
        if "harvest" in self.busy and self._reports and self.found is not None:
            self.progress = self._reports[0]
            if len(self.progress.found) > self._pictured and now >= self._next_picture:
                self._pictured = len(self.progress.found)
                edges = self.found.network.edge_count
                self._next_picture = now + _PAUSE_SECONDS + edges / _EDGES_A_SECOND
                self._show_so_far()
        if self._blank_due is not None and (now >= self._blank_due or "harvest" not in self.busy):
            self._rebuild()
        super()._pulse()
