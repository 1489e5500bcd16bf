"""Each community's edges by period, with the dates of its sources and terminals."""

from typing import Any

from dircomm_app.state.timing import span_of
from dircomm_app.state.workspace import Workspace
from dircomm_app.views.common.background_result import BackgroundResult
from dircomm_app.views.common.view import View
from dircomm_app.views.time.describing import chart_text
from dircomm_core.analysis.time.attributes import date_attributes
from dircomm_core.analysis.time.periods import lengths_for
from dircomm_core.pictures.geometry.timeline import MOST_BARS, covered_periods


class Timeline(View):
    watches = ("view", "tab", "trail", "display", "selected", "periods", "period", "lanes")

    def __init__(self, workspace: Workspace) -> None:
        self._chart = BackgroundResult(workspace.jobs, self.invalidate)
        super().__init__(workspace, sizing_mode="stretch_both")

    def describe(self) -> dict[str, Any] | None:
        work = self._work
        display, periods = work.display, work.periods
        if work.shown_view != "timeline" or display is None or periods is None:
            return None
        dating = periods.dating
        lengths = [each.name for each in lengths_for(dating.span, dating.precision, MOST_BARS)]
        attributes = [*date_attributes(display.result.network), dating.attribute]
        return {
            "chart": self._chart.to(chart_text, display.result, periods),
            "selected": work.selected,
            "lanes": work.lanes,
            "window": covered_periods(periods, span_of(work.period)),
            "length": periods.length.name,
            "lengths": list(dict.fromkeys([*lengths, periods.length.name])),
            "attribute": dating.attribute,
            "attributes": list(dict.fromkeys(filter(None, attributes))),
        }

    def do_select(self, index: int) -> None:
        self._work.select(index)

    def do_lanes(self, name: str | None) -> None:
        self._work.lanes = name and str(name)

    def do_length(self, name: str) -> None:
        self._work.period_length = str(name)

    def do_attribute(self, name: str) -> None:
        self._work.date_attribute = str(name)
