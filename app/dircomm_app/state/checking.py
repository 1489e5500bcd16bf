"""Second opinions on a harvest: another method, and chance."""

from dataclasses import replace

import dircomm_core as dc
from dircomm_app.state.board import Board
from dircomm_app.state.harvesting import Harvesting


class Checking(Harvesting):
    def compare(self, method: str | None) -> None:
        network, board = self.network, self.board
        self.jobs.cancel("compare")
        self.zoom("comparison", None)
        self.param.update(comparison=None, error="")
        if method is not None and network is not None and board is not None:
            self.jobs.start(
                "compare",
                lambda _: Board.of(dc.compare(network, method)),
                lambda made: self.param.update(comparison=made),
                "Comparing",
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

    def _adopt(self, assessed: dc.Harvest, tested: dc.Harvest) -> None:
        """Copy an assessment into the work, which the visitor may have changed meanwhile."""
        marks = {each._roles.tobytes(): each for each in assessed}

        def marked(each: dc.Community) -> dc.Community:
            mark = marks.get(each._roles.tobytes(), each)
            return each._with(stability=mark.stability, above_chance=mark.above_chance)

        def judged(result: dc.Harvest) -> dc.Harvest:
            return replace(result, _communities=tuple(map(marked, result)), chance=assessed.chance)

        found = self.found
        if found is None:
            return
        if tested.unrefined is None and found.unrefined is not None:
            found = replace(found, unrefined=judged(found.unrefined))
        else:
            found = judged(found)
        self.param.update(found=found, kept=tuple(map(marked, self.kept)))
        self._rebuild()
