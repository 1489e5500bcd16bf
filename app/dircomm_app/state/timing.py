"""The dates of the open network, and the edges of its window of time."""

import threading
from contextlib import suppress
from typing import TYPE_CHECKING, Any, NamedTuple

import dircomm_core as dc
from dircomm_app import warmup
from dircomm_core.analysis.time.history import Periods
from dircomm_core.analysis.time.periods import Span
from dircomm_core.analysis.time.windows import filtered
from dircomm_core.pictures.geometry.timeline import drawable_periods

if TYPE_CHECKING:
    from dircomm_app.state.work import Work


class Excerpt(NamedTuple):
    """`edges` has all of the nodes, so that it can be drawn in the whole network's layouts."""

    span: Span
    edges: dc.Network


class Timing:
    """Keeps the work's `periods` and `excerpt` in step with what the visitor has chosen."""

    def __init__(self, work: "Work") -> None:
        self._work = work
        work.param.watch(self.study, ["date_attribute", "period_length"])
        work.param.watch(self._cut, ["period", "periods"])

    def study(self, *_: Any) -> None:
        work = self._work
        if (network := work.network) is None:
            return
        choices = work.date_attribute, work.period_length

        def find(stop: threading.Event) -> Periods | None:
            warmup.wait_to_draw(stop)  # the first community's kernels go first
            if (periods := usable_periods(network, *choices)) is not None:
                periods.calendar.counts(network, [], 0)  # loads the timeline's kernel ahead of it
            return periods

        work.jobs.start("dates", find, lambda found: work.param.update(periods=found))

    def _cut(self, *_: Any) -> None:
        work, span = self._work, span_of(self._work.period)
        network, periods = work.network, work.periods
        if span is None or periods is None or network is None:
            work.jobs.cancel("window")
            if work.excerpt is not None:
                work.excerpt = None
            return
        work.jobs.queue(
            "window",
            lambda _: Excerpt(span, filtered(network, periods.dating, span)),
            lambda excerpt: work.param.update(excerpt=excerpt),
        )


def usable_periods(
    network: dc.Network, attribute: str | None, length: str | None
) -> Periods | None:
    """None for a network without dates. A link or a scene may name what this one does not have."""
    for choices in ((attribute, length), (attribute, None), (None, length), (None, None)):
        with suppress(dc.InputError):
            return drawable_periods(network, *choices)
    return None


def span_of(text: str | None) -> Span | None:
    with suppress(dc.InputError):
        return None if text is None else Span.parse(text)
    return None
