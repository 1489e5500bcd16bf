"""The edges of a window of time. An edge is in it if any of its dates is."""

import numpy as np

from dircomm_core.analysis.time.dating import Dating, Rows
from dircomm_core.analysis.time.periods import Span
from dircomm_core.compiled import Array, kernel
from dircomm_core.errors import InputError
from dircomm_core.model.network.model import Network
from dircomm_core.model.network.parts import part_of
from dircomm_core.role_graph import RoleGraph, read_only, row_sums


def filtered(network: Network, dating: Dating, span: Span) -> Network:
    """All of the nodes, with only the window's edges: to draw in the whole network's layouts.

    An edge has the weight that dates from the window. It is for drawing alone, since it may have no
    edge, and the terminals' rows are left empty: sorting them would take ten times as long.
    """
    count, edges, whole = network.node_count, network.edge_count, network.internal.edge_weights
    offsets, weights = np.zeros(2 * count + 1, np.int64), np.empty(len(whole))
    neighbours = np.zeros(2 * edges, np.int32)  # the system backs only the pages that are written
    graph = network.internal.graph
    _filter(graph, whole, dating.nodes, dating.rows, span, offsets, neighbours, weights)
    offsets[count:] = kept = int(offsets[count])
    weights, unit = weights[:kept], network.internal.total_weight / edges
    volumes = row_sums(offsets, weights) if len(weights) else np.diff(offsets).astype(float)
    scaled = (weights / unit).astype(np.float32)
    arrays: list[Array] = [offsets, neighbours[: 2 * kept], scaled, volumes / unit]
    graph = RoleGraph(*map(read_only, arrays))
    return network.internal.replace(
        graph=graph, edge_weights=read_only(weights), volumes=volumes, times=None, store=None
    )


def during(network: Network, dating: Dating, span: Span) -> Network:
    """The window's edges and their ends as a network of its own, to harvest."""
    graph, count, times = network.internal.graph, network.node_count, network.internal.times
    degrees = np.diff(graph.offsets[: count + 1])
    moments = dating.rows.moments if dating.is_own else np.repeat(dating.nodes, degrees)
    rows = edges = np.flatnonzero((span.start <= moments) & (moments < span.end))
    if not len(rows):
        raise InputError(f"No edge dates from {span}. The dates run from {dating.range_in_words}.")
    if times is not None and dating.is_own:
        edges = times.edges[rows]
    is_end = np.zeros(count, bool)
    is_end[np.searchsorted(graph.offsets, edges, side="right") - 1] = True
    is_end[graph.neighbours[edges] - count] = True
    note = f"The edges of {network.name} that date from {span}."
    name = f"{network.name}, {span}"
    return part_of(network, np.flatnonzero(is_end), rows, name, note, by_time=dating.is_own)


@kernel
def _filter(
    graph: RoleGraph,
    whole: Array,
    moments: Array,
    rows: Rows,
    span: Span,
    offsets: Array,
    neighbours: Array,
    weights: Array,
) -> None:
    kept, (start, end), is_weighted = 0, span, len(whole) > 0
    is_own, has_repeats = len(rows.starts) > 0, len(rows.weights) > 0
    for source in range(len(moments)):
        if is_own or start <= moments[source] < end:
            for slot in range(graph.offsets[source], graph.offsets[source + 1]):
                weight = whole[slot] if is_weighted else 1.0
                if has_repeats:
                    weight = 0.0
                    for row in range(rows.starts[slot], rows.starts[slot + 1]):
                        moment = rows.moments[row]
                        weight += rows.weights[row] * ((start <= moment) & (moment < end))
                elif is_own:
                    weight *= (start <= rows.moments[slot]) & (rows.moments[slot] < end)
                neighbours[kept] = graph.neighbours[slot]
                if is_weighted:
                    weights[kept] = weight
                kept += weight > 0
        offsets[source + 1] = kept
