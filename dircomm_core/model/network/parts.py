"""A network of some of another's edges."""

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.model.network.build import build_network
from dircomm_core.model.network.model import Network


def part_of(
    network: Network, nodes: Array, rows: Array, name: str, note: str, *, by_time: bool = False
) -> Network:
    """These sorted nodes with their attributes, and these edges with their weights and dates.

    `rows` are the edges' numbers or, with `by_time`, places in `network.internal.times`.
    """
    graph, times = network.internal.graph, network.internal.times
    edges, weights = rows, network.internal.edge_weights
    if times is not None:
        if not by_time:
            is_chosen = np.zeros(network.edge_count, bool)
            is_chosen[rows] = True
            rows = np.flatnonzero(is_chosen[times.edges])
        edges, weights = times.edges[rows], times.weights
    places = np.zeros(network.node_count, np.int32)
    places[nodes] = np.arange(len(nodes))
    return build_network(
        network.labels[nodes],
        places[np.searchsorted(graph.offsets, edges, side="right") - 1],
        places[graph.neighbours[edges] - network.node_count],
        weights[rows] if len(weights) else None,
        attributes=network.attributes.iloc[nodes],
        name_column=network.internal.name_column,
        name=name,
        notes=(note,),
        keep_self_loops=network.report.self_loops_kept,
        sum_repeats=network.report.repeats_summed,
        times=None if times is None else times.times[rows],
    )
