"""The map as plain data, for `map.js` in the app and in the exported page."""

from typing import Any

import numpy as np

import dircomm_core as dc
from dircomm_app.views.common.wording import parts_and_phi
from dircomm_core.analysis.flows.arrows import FAVOURED, NOT_FAVOURED, RULE
from dircomm_core.compiled import Array
from dircomm_core.memo import remembered
from dircomm_core.pictures.geometry import map_drawing
from dircomm_core.pictures.geometry.map_labels import LINE_HEIGHT, tier_labels
from dircomm_core.pictures.geometry.map_places import Tier, pairs
from dircomm_core.session.chart import Chart

WORDS = {"rule": RULE, "strong": FAVOURED, "pale": NOT_FAVOURED}
_SHAPES = {
    "colours": map_drawing.REGION_COLOURS,
    "lineHeight": LINE_HEIGHT,
    "mostArrows": (map_drawing.MOST_ARROWS, map_drawing.MOST_ARROWS_OF_SELECTED),
    "arrowShape": map_drawing.ARROW.plain(),
}


def chart_data(chart: Chart, edges: dc.Network | None = None) -> dict[str, Any]:
    """Each tier in columns. With `edges`, only those are counted, and nothing moves."""
    tiers = [each | _counts(chart, depth, edges) for depth, each in enumerate(_all_places(chart))]
    is_weighted = len((edges or chart.network).internal.edge_weights) > 0
    return {"tiers": tiers, "weighted": is_weighted, **_SHAPES}


@remembered
def _all_places(chart: Chart) -> list[dict[str, Any]]:
    openings = map_drawing.opening_magnifications(chart.tiers)
    return [_places(chart.tiers, depth, opens) for depth, opens in enumerate(openings)]


def _places(tiers: list[Tier], depth: int, opens: float) -> dict[str, Any]:
    tier = tiers[depth]
    held = [tier.result[index] for index in tier.indices.tolist()]
    return {
        "above": tier.above,
        "opens": opens,
        "count": len(tier.result),
        "indices": tier.indices.tolist(),
        "x": _short(tier.centres.real),
        "y": _short(tier.centres.imag),
        "radii": _short(tier.radii),
        "hues": tier.hues.tolist(),
        "outlines": [[row, _short(pairs(points))] for row, points in tier.outlines.items()],
        "names": [each.name for each in held],
        "labels": [each.plain() for each in tier_labels(tiers, depth)],
        "details": [
            parts_and_phi(
                len(each.internal.source_nodes), len(each.internal.terminal_nodes), each.conductance
            )
            for each in held
        ],
    }


def _counts(chart: Chart, depth: int, edges: dc.Network | None) -> dict[str, Any]:
    tier, flows = chart.tiers[depth], chart.arrows(depth, edges)
    starts, ends = tier.rows_of(flows.senders), tier.rows_of(flows.receivers)
    columns = {
        "from": starts,
        "to": ends,
        "edges": flows.edges,
        "weight": flows.weights,
        "ratio": np.round(flows.edges / flows.expected, 4),
        "share": np.round(flows.shares, 4),
        "strong": flows.favoured.astype(int),
        "matters": flows.matters.astype(int),
    }
    shown = (starts >= 0) & (ends >= 0)
    shares = flows.own / np.maximum(chart.arrows(depth, None).own, 1)
    return {
        "arrows": {name: values[shown].tolist() for name, values in columns.items()},
        "shares": None if edges is None else _short(shares[tier.indices]),
    }


def _short(values: Array) -> list[Any]:
    return values.round(4).tolist()
