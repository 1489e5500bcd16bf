"""The control of the window of time."""

from typing import Any

from dircomm_app.views.common.view import View
from dircomm_app.views.time.describing import calendar
from dircomm_core.pictures.geometry.timeline import covered_periods


class TimeWindow(View):
    def describe(self) -> dict[str, Any] | None:
        work, span = self._work, self._work.span
        periods, excerpt = work.periods, work.excerpt
        if periods is None or work.network is None or work.is_on_path:  # no window filters a path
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

    def do_window(self, text: str, **_: int) -> None:
        """By its dates, since the page may still number the periods of another length."""
        self.do_change(time_window=text)

    def do_clear(self) -> None:
        self._work.change(time_window=None)

    def do_harvest(self) -> None:
        self._workspace.harvest_window()
