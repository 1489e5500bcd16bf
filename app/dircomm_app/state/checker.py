"""Second opinions on a harvest: another method, and chance."""

import threading
from dataclasses import replace

import pandas as pd

import dircomm_core as dc
from dircomm_app.state.displayer import Displayer
from dircomm_app.state.level_browser import LevelBrowser
from dircomm_app.state.work_state import WorkState
from dircomm_core.analysis.checks.assessment.assessing import assess_chance
from dircomm_core.analysis.checks.comparison.methods import checked_settings, compare_with
from dircomm_core.session.display import Display

_MOST_EDGES_UNASKED = 300_000  # the test costs another harvest or so


class Checker:
    def __init__(self, work: WorkState, displayer: Displayer, levels: LevelBrowser) -> None:
        self._work, self._jobs, self._displayer, self._levels = work, work.jobs, displayer, levels
        self._agreeing: tuple[object, ...] = ()  # the layouts that `agreement` is about
        self._compared: dict[str, Display] = {}  # by method, so that a scene need not wait again
        work.watch(["comparison"], lambda _: self.follow_comparison())
        work.watch(["display", "compared"], self._measure_agreement)
        work.watch(["display"], self._test_quietly)
        work.watch(["agreement", "community"], self._mark_counterpart)

    def compare(self, method: str | None) -> None:
        work = self._work
        work.activity.error = ""
        if method is None:
            tab = "communities" if work.view.tab == "agreement" else work.view.tab
            work.change(comparison=None, comparison_zoom=None, tab=tab)
        elif work.display is not None:
            checked_settings(method, None, 0)
            work.change(comparison=method, comparison_zoom=None, tab="agreement", panel="matrix")

    def follow_comparison(self) -> None:
        """Run the method that the view names, unless it has run already."""
        work, network, method = self._work, self._work.network, self._work.view.comparison
        self._jobs.cancel("compare")
        work.update(compared=self._compared.get(method or ""))
        if method is None or network is None or work.compared is not None:
            return

        def run(stop: threading.Event) -> Display:
            return Display.of(
                compare_with(network, method, checked_settings(method, None, 0), stop)
            )

        def show(made: Display) -> None:
            self._compared[method] = made
            work.update(compared=made)

        self._jobs.start("compare", run, show, "Comparing")

    def drop_failed_comparison(self) -> None:
        work = self._work
        if work.view.comparison and work.compared is None and "compare" not in self._jobs.labels:
            tab = "communities" if work.view.tab == "agreement" else work.view.tab
            work.change(comparison=None, tab=tab)

    def select_compared(self, index: int) -> None:
        """Mark a community of the comparison, and select its best match in the harvest."""
        work = self._work
        if work.agreement is not None and index in work.agreement.theirs.index:
            match = _match(work.agreement.theirs, index)
            work.change(
                community=None if match is None else work.display and work.display.result[match]
            )
            work.counterpart = index

    def assess(self) -> None:
        """Test the communities on screen against chance."""
        if (display := self._work.display) is not None and self._work.replay_step is None:
            self._jobs.cancel("chance")
            self._levels.go_to(0)  # shuffles are harvested, so they compare with that level
            self._jobs.start(
                "assess",
                lambda stop: dc.assess(display.at_depth(0), stop=stop),
                lambda assessed: self._adopt(
                    assessed, display.found.internal.at_depth(-display.depth)
                ),
                "Testing against chance",
            )

    def _measure_agreement(self, *_: object) -> None:
        work, display, other = self._work, self._work.display, self._work.compared
        # Displays that differ only in names and marks share their layout.
        layouts = () if display is None or other is None else (display.layout, other.layout)
        is_known = not layouts or work.agreement is not None or "agreement" in self._jobs.labels
        if is_known and list(map(id, layouts)) == list(map(id, self._agreeing)):
            return
        self._agreeing = layouts
        work.update(agreement=None)
        if display is None or other is None:
            self._jobs.cancel("agreement")
        else:
            self._jobs.start(
                "agreement",
                lambda _: display.result.agreement(other.result),
                lambda made: work.update(agreement=made),
            )

    def select_own(self, index: int) -> None:
        """Select a community of the harvest, and mark its best match in the comparison."""
        self._work.select(index, tab="agreement")
        self._mark_counterpart()  # if it was selected already, another may be marked

    def _mark_counterpart(self, *_: object) -> None:
        agreement, selected = self._work.agreement, self._work.selected
        self._work.counterpart = (
            None if agreement is None or selected is None else _match(agreement.ours, selected)
        )

    def _test_quietly(self, _: object) -> None:
        """Once a harvest has settled, where that is cheap."""
        if (display := self._work.display) is None or self._work.replay_step is not None:
            return
        found = display.found
        settled = not {"harvest", "display", "assess", "chance"} & self._jobs.labels.keys()
        untested = found.chance is None and len(found) > 0 and not found.stopped
        if (
            settled
            and untested
            and not display.depth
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
        work.found, work.history = found, work.history.with_marks(marked)
        self._displayer.redisplay()


def _match(table: pd.DataFrame, index: int) -> int | None:
    number = table["match"].get(index)
    return None if pd.isna(number) else int(number) - 1
