"""The edges of a window of time. An edge is in it if any of its dates is."""

import numpy as np
from scipy import sparse

from dircomm_core.chronology.dating import Dating, Rows
from dircomm_core.chronology.periods import Span
from dircomm_core.compiled import Array, kernel
from dircomm_core.errors import InputError
from dircomm_core.network.build import role_arrays
from dircomm_core.network.model import Network
from dircomm_core.network.parts import part_of
from dircomm_core.network.roles import RoleGraph, read_only


def filtered(network: Network, dating: Dating, span: Span) -> Network:
    """All of the nodes, with only the window's edges: to draw in the whole network's layout.

    An edge has the weight that dates from the window. Unlike any other network, it can be empty.
    """
    count, edges, whole = network.node_count, network.edge_count, network.internal.edge_weights
    offsets, columns = np.zeros(count + 1, np.int64), np.empty(edges, np.int32)
    weights = np.empty(edges if dating.is_own or len(whole) else 0)
    _filter(
        network.internal.graph, whole, dating.nodes, dating.rows, span, offsets, columns, weights
    )
    if kept := int(offsets[-1]):
        values = weights[:kept] if len(weights) else np.ones(kept, np.int8)
        narrow = offsets.astype(np.int32) if kept < 2**31 else offsets
        matrix = sparse.csr_array((values, columns[:kept], narrow), shape=(count, count))
        graph, weights, volumes = role_arrays(matrix)
    else:
        volumes, weights = read_only(np.zeros(2 * count)), read_only(np.empty(0))
        arrays = np.zeros(2 * count + 1, np.int64), columns[:0], np.empty(0, np.float32), volumes
        graph = RoleGraph(*map(read_only, arrays))
    return Network(
        network.labels,
        graph,
        weights,
        volumes,
        network.attributes,
        network.name,
        _name_column=network.internal.name_column,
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
    columns: Array,
    weights: Array,
) -> None:
    kept, is_own = 0, len(rows.starts) > 0
    for source in range(len(moments)):
        if is_own or span.start <= moments[source] < span.end:
            for slot in range(graph.offsets[source], graph.offsets[source + 1]):
                weight = 0.0 if is_own else whole[slot] if len(whole) else 1.0
                if is_own:
                    for row in range(rows.starts[slot], rows.starts[slot + 1]):
                        moment = rows.moments[row]
                        weight += rows.weights[row] * ((span.start <= moment) & (moment < span.end))
                columns[kept] = graph.neighbours[slot] - len(moments)
                if len(weights):
                    weights[kept] = weight
                kept += weight > 0
        offsets[source + 1] = kept
