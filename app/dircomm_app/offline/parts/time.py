"""The data of the timeline and of the window of time."""

from typing import Any

import numpy as np

from dircomm_app.offline.contents import Contents
from dircomm_app.offline.holding import compact
from dircomm_app.state.timing import span_of, usable_periods
from dircomm_app.views.time.describing import calendar, chart_text
from dircomm_core.analysis.time.history import Periods
from dircomm_core.pictures.geometry.timeline import covered_periods
from dircomm_core.session import Scene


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


def scene_fields(contents: Contents, scene: Scene) -> dict[str, Any]:
    periods = usable_periods(contents.network, scene.date_attribute, scene.period_length)
    place = contents.calendars.index(periods) if periods else 0
    return {"calendar": place, "period": covered_periods(periods, span_of(scene.period))}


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
