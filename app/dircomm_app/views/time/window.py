"""The control of the window of time."""

from typing import Any

from dircomm_app.state.timing import span_of
from dircomm_app.views.common.view import View
from dircomm_app.views.time.describing import calendar
from dircomm_core.analysis.time.periods import Span
from dircomm_core.pictures.geometry.timeline import covered_periods


class TimeWindow(View):
    watches = ("periods", "period", "excerpt", "tab", "trail")

    def describe(self) -> dict[str, Any] | None:
        work, span = self._work, span_of(self._work.period)
        periods, excerpt = work.periods, work.excerpt
        on_path = work.tab == "path" and work.trail is not None  # which no window filters
        if periods is None or work.network is None or on_path:
            return None
        if span is None and periods.calendar.count == 1:
            return None
        return {
            **calendar(work.network, periods),
            "chosen": covered_periods(periods, span),
            "words": str(span),
            "edges": None if excerpt is None else excerpt.edges.edge_count,
            "settled": excerpt is not None and excerpt.span == span,
            "harvests": True,
        }

    def do_choose(self, text: str, **_: int) -> None:
        """By its dates, since the page may still number the periods of another length."""
        self._work.period = Span.parse(text).text

    def do_clear(self) -> None:
        self._work.period = None

    def do_harvest(self) -> None:
        self._workspace.harvest_window()
