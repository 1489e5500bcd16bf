"""What the Flows tab lists, as plain data. Each may take a moment to work out."""

from typing import Any

import numpy as np
import pandas as pd

import dircomm_core as dc
from dircomm_app.views.common.breakdowns import PAGE
from dircomm_core.analysis.describe import node_titles
from dircomm_core.analysis.flows.bridges import bridges, bridges_in_words
from dircomm_core.analysis.flows.flows import edges_behind, expected_edges, tally
from dircomm_core.session.chart import Chart
from dircomm_core.session.following import Arrow

Starts = tuple[tuple[str, int], ...]  # where each list's page starts


def arrow_list(
    chart: Chart, edges: dc.Network | None, selected: int | None, starts: Starts
) -> dict[str, Any]:
    """The arrows that matter, or all of the selected community's, heaviest first."""
    flows, result = chart.arrows(len(chart.tiers) - 1, edges), chart.result
    own = (flows.senders == selected) | (flows.receivers == selected)
    rows = np.flatnonzero(flows.matters if selected is None else own)
    rows = rows[np.argsort(-flows.weights[rows], kind="stable")]
    page, shown = _page(len(rows), starts, "arrows")
    listed = [
        {
            "ends": [_named(result, each[row]) for each in (flows.senders, flows.receivers)],
            "edges": int(flows.edges[row]),
            "ratio": round(float(flows.edges[row] / flows.expected[row]), 4),
            "strong": bool(flows.favoured[row]),
        }
        for row in rows[shown].tolist()
    ]
    return {"kind": "arrows", "page": page, "rows": listed}


def bridge_list(chart: Chart, relays: bool, selected: int | None, starts: Starts) -> dict[str, Any]:
    kind = "relays" if relays else "bridges"
    rows = bridges_among(bridges(chart.result), relays, selected)
    page, shown = _page(len(rows), starts, kind)
    return {"kind": kind, "page": page, "rows": bridges_in_words(chart.result, rows[shown])}


def bridges_among(table: pd.DataFrame, relays: bool, selected: int | None) -> pd.DataFrame:
    wanted = (table["kind"] == "relays") == relays
    if selected is not None:
        wanted &= (table["from"] == selected) | (table["to"] == selected)
    return table[wanted]


def flow_card(
    chart: Chart, edges: dc.Network | None, arrow: Arrow, starts: Starts
) -> dict[str, Any]:
    """One flow's figures, and a page each of its sources, its terminals and its edges."""
    level, network = chart.level(arrow.above), chart.network
    found = edges_behind(level, arrow.sender, arrow.receiver, edges)
    is_weighted = len((edges or network).internal.edge_weights) > 0

    shared = found["terminal"].isin(level[arrow.sender].internal.terminal_nodes)
    shared |= found["source"].isin(level[arrow.receiver].internal.source_nodes)

    def named(nodes: Any) -> list[tuple[int, str]]:
        return list(zip(nodes.tolist(), node_titles(network, np.asarray(nodes)), strict=True))

    def ends(role: str) -> dict[str, Any]:
        counts = found[role].value_counts(sort=False).sort_index()
        counts = counts.sort_values(ascending=False, kind="stable")
        page, shown = _page(len(counts), starts, role)
        listed = zip(named(counts.index[shown]), counts.iloc[shown].tolist(), strict=True)
        return {"page": page, "rows": [(*node, count) for node, count in listed]}

    page, shown = _page(len(found), starts, "edges")
    rows = found[shown]
    weights = rows["weight"].tolist() if is_weighted else [None] * len(rows)
    listed = zip(named(rows["source"]), named(rows["terminal"]), weights, strict=True)
    return {
        "kind": "flow",
        "ends": [_named(level, index) for index in arrow[1:]],
        "selects": arrow.above == 0,
        **_figures(level, arrow, edges),
        "weight": float(found["weight"].sum()) if is_weighted else None,
        "shared": int(shared.sum()),
        "note": "",
        "source": ends("source"),
        "terminal": ends("terminal"),
        "links": {"page": page, "rows": list(listed)},
    }


def _figures(level: dc.Harvest, arrow: Arrow, edges: dc.Network | None) -> dict[str, Any]:
    flows = tally(level, edges).between
    sent = flows.senders == arrow.sender
    own = sent & (flows.receivers == arrow.receiver)
    if not own.any():
        return {"edges": 0, "ratio": None, "share": 0}
    return {
        "edges": int(flows.edges[own][0]),
        "ratio": float(flows.edges[own][0] / expected_edges(level, flows.rows(own), edges)[0]),
        "share": float(flows.weights[own][0] / flows.weights[sent].sum()),
    }


def _named(level: dc.Harvest, index: Any) -> dict[str, Any]:
    return {"index": int(index), "name": level[index].name}


def _page(total: int, starts: Starts, name: str) -> tuple[dict[str, int], slice]:
    start = max(min(dict(starts).get(name, 0), total - 1), 0) // PAGE * PAGE
    return {"start": start, "size": PAGE, "total": total}, slice(start, start + PAGE)
