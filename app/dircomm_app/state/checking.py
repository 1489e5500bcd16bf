"""Second opinions on a harvest: another method, and chance."""

from dataclasses import replace
from typing import TYPE_CHECKING

import pandas as pd

import dircomm_core as dc
from dircomm_app.state.display import Display
from dircomm_core.analysis.checks.assessment.assessing import assess_chance
from dircomm_core.analysis.checks.comparison.methods import checked_settings, compare_with

if TYPE_CHECKING:
    from dircomm_app.state.work import Work

_MOST_EDGES_UNASKED = 300_000  # the test costs another harvest or so


class Checking:
    def __init__(self, work: "Work") -> None:
        self._work, self._jobs = work, work.jobs
        self._agreeing: tuple[object, ...] = ()  # the layouts that `agreement` is about
        work.param.watch(self._measure_agreement, ["display", "comparison"])
        work.param.watch(self._test_quietly, "display")
        # Also when the same is selected again: `select_compared` may have paired it with another.
        work.param.watch(self._mark_counterpart, ["agreement", "selected"], onlychanged=False)

    def compare(self, method: str | None) -> None:
        work, network = self._work, self._work.network
        self._jobs.cancel("compare")
        work.zoom("comparison", None)
        work.comparison, work.activity.error = None, ""
        if method is None and work.tab == "agreement":
            work.tab = "communities"
        if method is not None and network is not None and work.display is not None:
            settings = checked_settings(method, None, 0)
            work.tab = "agreement"
            self._jobs.start(
                "compare",
                lambda stop: Display.of(compare_with(network, method, settings, stop)),
                lambda made: work.param.update(comparison=made, view="matrix"),
                "Comparing",
            )

    def select_compared(self, index: int) -> None:
        """Mark a community of the comparison, and select its best match in the harvest."""
        work = self._work
        if work.agreement is not None and index in work.agreement.theirs.index:
            work.selected = _match(work.agreement.theirs, index)
            work.counterpart = index

    def assess(self) -> None:
        """Test the communities on screen against chance."""
        if (display := self._work.display) is not None and self._work.stage is None:
            self._jobs.cancel("chance")
            self._work.levelling.go_to(0)  # shuffles are harvested, so they compare with that level
            self._jobs.start(
                "assess",
                lambda stop: dc.assess(display.at_level(0), stop=stop),
                lambda assessed: self._adopt(
                    assessed, display.found.internal.at_depth(-display.level)
                ),
                "Testing against chance",
            )

    def _measure_agreement(self, *_: object) -> None:
        work, display, other = self._work, self._work.display, self._work.comparison
        # Displays that differ only in names and marks share their layout.
        layouts = () if display is None or other is None else (display.layout, other.layout)
        is_known = not layouts or work.agreement is not None or "agreement" in self._jobs.labels
        if is_known and list(map(id, layouts)) == list(map(id, self._agreeing)):
            return
        self._agreeing, work.agreement = layouts, None
        if display is None or other is None:
            self._jobs.cancel("agreement")
        else:
            self._jobs.start(
                "agreement",
                lambda _: display.result.agreement(other.result),
                lambda made: work.param.update(agreement=made),
            )

    def _mark_counterpart(self, *_: object) -> None:
        agreement, selected = self._work.agreement, self._work.selected
        self._work.counterpart = (
            None if agreement is None or selected is None else _match(agreement.ours, selected)
        )

    def _test_quietly(self, _: object) -> None:
        """Once a harvest has settled, where that is cheap."""
        if (display := self._work.display) is None or self._work.stage is not None:
            return
        found = display.found
        settled = not {"harvest", "display", "assess", "chance"} & self._jobs.labels.keys()
        untested = found.chance is None and len(found) > 0 and not found.stopped
        if (
            settled
            and untested
            and not display.level
            and found.network.edge_count <= _MOST_EDGES_UNASKED
        ):
            self._jobs.start(
                "chance",
                lambda stop: assess_chance(display.result, stop),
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

        work, found = self._work, self._work.found
        if found is None:
            return
        if tested.unrefined is None and found.unrefined is not None:
            found = replace(found, unrefined=judged(found.unrefined))
        else:
            found = judged(found)
        work.param.update(found=found, kept=tuple(map(marked, work.kept)))
        work.redisplay()


def _match(table: pd.DataFrame, index: int) -> int | None:
    number = table["match"].get(index)
    return None if pd.isna(number) else int(number) - 1
