"""Second opinions on a harvest: another method, and chance."""

from dataclasses import replace

import pandas as pd
import param

import dircomm_core as dc
from dircomm_app.state.board import Board
from dircomm_app.state.harvesting import Harvesting
from dircomm_core.assessment.assessing import assess_chance
from dircomm_core.comparison.methods import checked_settings, compare_with

_MOST_EDGES_UNASKED = 300_000  # the test costs another harvest or so


class Checking(Harvesting):
    _agreeing: tuple[object, ...] = ()  # the layouts of the boards that `agreement` is about

    def compare(self, method: str | None) -> None:
        network, board = self.network, self.board
        self.jobs.cancel("compare")
        self.zoom("comparison", None)
        self.param.update(comparison=None, error="")
        if method is None and self.tab == "agreement":
            self.tab = "communities"
        if method is not None and network is not None and board is not None:
            settings = checked_settings(method, None, 0)
            self.tab = "agreement"
            self.jobs.start(
                "compare",
                lambda stop: Board.of(compare_with(network, method, settings, stop)),
                lambda made: self.param.update(comparison=made),
                "Comparing",
            )

    def select(self, index: int | None, tab: str = "selected") -> None:
        super().select(index, tab)
        self._mark_counterpart()  # `select_compared` may have paired this one with another

    def select_compared(self, index: int) -> None:
        """Mark a community of the comparison, and select its best match in the harvest."""
        if self.agreement is not None and index in self.agreement.theirs.index:
            self.selected = _match(self.agreement.theirs, index)
            self.counterpart = index

    @param.depends("board", "comparison", watch=True)
    def _measure_agreement(self) -> None:
        board, other = self.board, self.comparison
        # Boards that differ only in names and marks share their layout.
        layouts = () if board is None or other is None else (board.layout, other.layout)
        if list(map(id, layouts)) == list(map(id, self._agreeing)):
            return
        self._agreeing, self.agreement = layouts, None
        if board is None or other is None:
            self.jobs.cancel("agreement")
        else:
            self.jobs.start(
                "agreement",
                lambda _: board.result.agreement(other.result),
                lambda made: self.param.update(agreement=made),
            )

    @param.depends("agreement", "selected", watch=True)
    def _mark_counterpart(self) -> None:
        agreement, selected = self.agreement, self.selected
        self.counterpart = (
            _match(agreement.ours, selected)
            if agreement is not None and selected is not None
            else None
        )

    def assess(self) -> None:
        """Test the communities on screen against chance."""
        board = self.board
        if board is not None:
            self.jobs.cancel("chance")
            self.jobs.start(
                "assess",
                lambda stop: dc.assess(board.result, stop=stop),
                lambda assessed: self._adopt(assessed, board.found),
                "Testing against chance",
            )

    def _lay(self, board: Board) -> None:
        """Once a harvest has settled, test it quietly, where that is cheap."""
        super()._lay(board)
        found = board.found
        settled = not {"harvest", "board", "assess", "chance"} & self.jobs.labels.keys()
        untested = found.chance is None and len(found) > 0 and not found.stopped
        if settled and untested and found.network.edge_count <= _MOST_EDGES_UNASKED:
            self.jobs.start(
                "chance",
                lambda stop: assess_chance(board.result, stop),
                lambda tested: self._adopt(tested, found),
                is_slow=True,
            )

    def _adopt(self, assessed: dc.Harvest, tested: dc.Harvest) -> None:
        """Copy an assessment into the work, which the visitor may have changed meanwhile."""
        marks = {each.internal.roles.tobytes(): each for each in assessed}

        def marked(each: dc.Community) -> dc.Community:
            mark = marks.get(each.internal.roles.tobytes(), each)
            return each.internal.copy_with(stability=mark.stability, above_chance=mark.above_chance)

        def judged(result: dc.Harvest) -> dc.Harvest:
            return result.internal.replace(
                communities=tuple(map(marked, result)), chance=assessed.chance
            )

        found = self.found
        if found is None:
            return
        if tested.unrefined is None and found.unrefined is not None:
            found = replace(found, unrefined=judged(found.unrefined))
        else:
            found = judged(found)
        self.param.update(found=found, kept=tuple(map(marked, self.kept)))
        self._rebuild()


def _match(table: pd.DataFrame, index: int) -> int | None:
    number = table["match"].get(index)
    return None if pd.isna(number) else int(number) - 1
