"""The data of the timeline and of the window of time."""

from dataclasses import replace
from typing import Any

import numpy as np

from dircomm_app.offline.contents import Contents
from dircomm_app.offline.holding import compact
from dircomm_app.views.time.describing import calendar, chart_text
from dircomm_core.analysis.time.counting import Calendar
from dircomm_core.analysis.time.history import Periods
from dircomm_core.analysis.time.periods import Span
from dircomm_core.analysis.time.windows import filtered
from dircomm_core.memo import remembered
from dircomm_core.pictures.geometry.timeline import covered_periods, usable_periods
from dircomm_core.session.view_state import ViewState


def charts(contents: Contents) -> list[list[str]]:
    """By calendar and by harvest."""
    return [
        [chart_text(display.result, periods) for display in contents.displays]
        for periods in contents.calendars
    ]


def calendars(contents: Contents) -> list[dict[str, Any]]:
    """As `runtime/time.js` takes them."""
    return [
        {
            **calendar(contents.network, periods),
            "repeats": periods.dating.has_repeats,
            **_edge_periods(contents, periods),
        }
        for periods in contents.calendars
    ]


def excerpts(contents: Contents) -> list[dict[str, Any]]:
    """The edges of each window of time that begins or ends within one of the page's periods."""
    listed = []
    for periods, span in _cut_windows(contents):
        inside = Calendar(periods.dating, np.array(span))  # its period 0 is the window
        edges = filtered(contents.network, periods.dating, span).edge_count
        cut = _edge_periods(contents, replace(periods, calendar=inside))
        listed.append({"words": str(span), "edges": edges, **cut})
    return listed


def time_fields(contents: Contents, view: ViewState) -> dict[str, Any]:
    periods, span = window = _window_of(contents, view)
    cut = _cut_windows(contents)
    return {
        "calendar": contents.calendars.index(periods) if periods in contents.calendars else 0,
        "period": covered_periods(periods, span),
        "excerpt": cut.index(window) if window in cut else None,
    }


def _window_of(contents: Contents, view: ViewState) -> tuple[Any, Any]:
    """Its periods and its span. Either can be None."""
    periods = usable_periods(contents.network, view.date_attribute, view.period_length)
    return periods, periods and view.time_window and Span.parse(view.time_window)


@remembered
def _cut_windows(contents: Contents) -> list[tuple[Periods, Span]]:
    windows = dict.fromkeys(_window_of(contents, each.prepared.view) for each in contents.views)
    return [
        (of, span) for of, span in windows if span and not np.isin(span, of.calendar.bounds).all()
    ]


def _edge_periods(contents: Contents, periods: Periods) -> dict[str, Any]:
    """The periods of each of the page's edges, in its order, from their place in `starts` on."""
    edges, numbers, rows = contents.edges, contents.numbers, periods.calendar.rows
    order = np.lexsort((numbers.of[edges.targets], numbers.of[edges.sources]))
    if not periods.dating.is_own:
        return {"starts": None, "periods": rows.moments[edges.sources[order]]}
    slots = edges.slots[order]
    counts = rows.starts[slots + 1] - rows.starts[slots]
    places = np.arange(counts.sum()) + np.repeat(rows.starts[slots + 1] - np.cumsum(counts), counts)
    size = periods.calendar.count + 1
    keys = np.repeat(np.arange(len(slots)), counts) * size + rows.moments[places]
    pairs, pair_of = np.unique(keys, return_inverse=True)
    is_shared = periods.dating.has_repeats and len(contents.network.internal.edge_weights) > 0
    return {
        "amounts": compact(np.bincount(pair_of, rows.weights[places])) if is_shared else None,
        "starts": np.searchsorted(pairs, np.arange(len(slots) + 1) * size),
        "periods": pairs % size,
    }
