"""Each community's edges by period, with the dates of its sources and terminals."""

from typing import Any

from dircomm_app.views.common.view import View
from dircomm_app.views.time.describing import chart_text
from dircomm_core.analysis.time.attributes import date_attributes
from dircomm_core.analysis.time.periods import lengths_for
from dircomm_core.pictures.geometry.timeline import MOST_BARS, covered_periods


class Timeline(View):
    sizing = "stretch_both"

    def describe(self) -> dict[str, Any] | None:
        work = self._work
        display, periods = work.display, work.periods
        if work.shown_panel != "timeline" or display is None or periods is None:
            return None
        dating = periods.dating
        lengths = [each.name for each in lengths_for(dating.span, dating.precision, MOST_BARS)]
        attributes = [*date_attributes(display.result.network), dating.attribute]
        return {
            "chart": self.in_background("chart", chart_text, display.result, periods),
            "selected": work.selected,
            "lanes": work.view.lanes,
            "window": covered_periods(periods, work.span),
            "length": periods.length.name,
            "lengths": list(dict.fromkeys([*lengths, periods.length.name])),
            "attribute": dating.attribute,
            "attributes": list(dict.fromkeys(filter(None, attributes))),
        }
