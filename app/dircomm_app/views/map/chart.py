"""The map as plain data, for `map.js` in the app and in the exported page."""

from typing import Any

import numpy as np

import dircomm_core as dc
from dircomm_app.state.charting import Chart
from dircomm_app.views.common.wording import parts_and_phi
from dircomm_core.analysis.flows.arrows import ABOVE_CHANCE, AS_CHANCE, RULE
from dircomm_core.compiled import Array
from dircomm_core.memo import remembered
from dircomm_core.pictures.geometry.map_drawing import REGION_COLOURS, opening_magnifications
from dircomm_core.pictures.geometry.map_labels import _short_names as short_names
from dircomm_core.pictures.geometry.map_places import Tier

WORDS = {"rule": RULE, "strong": ABOVE_CHANCE, "pale": AS_CHANCE}


def chart_data(chart: Chart, edges: dc.Network | None = None) -> dict[str, Any]:
    """Each tier in columns. With `edges`, only those are counted, and nothing moves."""
    tiers = [each | _counts(chart, depth, edges) for depth, each in enumerate(_all_places(chart))]
    is_weighted = len((edges or chart.network).internal.edge_weights) > 0
    return {"tiers": tiers, "colours": REGION_COLOURS, "weighted": is_weighted}


@remembered
def _all_places(chart: Chart) -> list[dict[str, Any]]:
    return list(
        map(_places, chart.tiers, [25 * each for each in opening_magnifications(chart.tiers)])
    )


def _places(tier: Tier, opens: float) -> dict[str, Any]:
    held = [tier.result[index] for index in tier.indices.tolist()]
    return {
        "above": tier.above,
        "opens": float(opens),
        "count": len(tier.result),
        "indices": tier.indices.tolist(),
        "x": _short(tier.centres.real),
        "y": _short(tier.centres.imag),
        "radii": _short(tier.radii),
        "hues": tier.hues.tolist(),
        "outlines": [
            [row, _short(points.real), _short(points.imag)] for row, points in tier.outlines.items()
        ],
        "names": [each.name for each in held],
        "labels": short_names(tier),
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
        "ratio": np.round(flows.edges / flows.expected, 2),
        "share": np.round(flows.shares, 4),
        "strong": flows.above_chance.astype(int),
        "matters": flows.matters.astype(int),
    }
    shown = (starts >= 0) & (ends >= 0)
    shares = flows.own / np.maximum(chart.arrows(depth, None).own, 1)
    return {
        "arrows": {name: values[shown].tolist() for name, values in columns.items()},
        "shares": None if edges is None else _short(shares[tier.indices]),
    }


def _short(values: Array) -> list[float]:
    return values.round(4).tolist()
