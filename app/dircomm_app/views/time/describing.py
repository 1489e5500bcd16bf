"""What the views of time show. It needs no Panel, so an exported page has the same."""

import json
from typing import Any

import dircomm_core as dc
from dircomm_core.analysis.time.history import Periods
from dircomm_core.pictures.geometry.timeline import chart_of


def chart_text(result: dc.Harvest, periods: Periods) -> str:
    """As JSON, which is quicker than Bokeh's encoding."""
    chart = chart_of(result, periods.dating.attribute, periods.length.name)
    return json.dumps(chart, separators=(",", ":"))


def calendar(network: dc.Network, periods: Periods) -> dict[str, Any]:
    return {
        "ends": [[end.replace("T", " ") for end in span.ends] for span in periods.spans],
        "totals": periods.totals.tolist(),
        "total": network.edge_count,
        "undated": periods.undated,
    }
