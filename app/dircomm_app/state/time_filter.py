"""The dates of the open network, and the edges of its window of time."""

import threading

from dircomm_app import warmup
from dircomm_app.state.work_state import Excerpt, WorkState
from dircomm_core.analysis.time.history import Periods
from dircomm_core.analysis.time.windows import filtered
from dircomm_core.pictures.geometry.timeline import usable_periods


class TimeFilter:
    """Keeps the work's `periods` and `excerpt` in step with its view."""

    def __init__(self, work: WorkState) -> None:
        self._work = work
        work.watch(["date_attribute", "period_length"], lambda _: self.find_periods())
        work.watch(["time_window"], self._cut)

    def find_periods(self) -> None:
        work = self._work
        if (network := work.network) is None:
            return
        choices = work.view.date_attribute, work.view.period_length

        def find(stop: threading.Event) -> Periods | None:
            warmup.wait_to_draw(stop)  # the first community's kernels go first
            if (periods := usable_periods(network, *choices)) is not None:
                periods.calendar.counts(network, [], 0)  # loads the timeline's kernel ahead of it
            return periods

        def adopt(periods: Periods | None) -> None:
            work.periods = periods
            self._cut(set())  # also for the same periods, as leaving the work cancels every job

        work.jobs.start("dates", find, adopt)

    def _cut(self, _: set[str]) -> None:
        work = self._work
        network, periods, span = work.network, work.periods, work.span
        if span is None or periods is None or network is None:
            work.jobs.cancel("window")
            work.excerpt = None
        else:
            work.jobs.queue(
                "window",
                lambda _: Excerpt(span, filtered(network, periods.dating, span)),
                lambda excerpt: work.update(excerpt=excerpt),
            )
