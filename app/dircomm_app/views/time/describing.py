"""What the views of time show. It needs no Panel, so an exported page has the same."""

import json
from typing import Any

import numpy as np

import dircomm_core as dc
from dircomm_core.analysis.time.history import Periods
from dircomm_core.analysis.time.periods import Span
from dircomm_core.pictures.geometry.timeline import chart_of

_MOST_LANES = 500


def chart_text(result: dc.Harvest, periods: Periods) -> str:
    """As JSON, which is quicker than Bokeh's encoding."""
    chart = chart_of(result, periods.dating.attribute, periods.length.name, _MOST_LANES)
    return json.dumps(chart, separators=(",", ":"))


def calendar(network: dc.Network, periods: Periods) -> dict[str, Any]:
    return {
        "ends": [[end.replace("T", " ") for end in span.ends] for span in periods.spans],
        "totals": periods.totals.tolist(),
        "total": network.edge_count,
        "undated": periods.undated,
    }


def covering(periods: Periods | None, span: Span | None) -> list[int] | None:
    """The first and the last of the periods that a window reaches into."""
    if periods is None or span is None:
        return None
    places = np.searchsorted(periods.calendar.bounds, [span.start, span.end - 1], side="right") - 1
    return [int(each) for each in np.clip(places, 0, periods.calendar.count - 1)]
