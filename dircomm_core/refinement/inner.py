"""The graph of just the edges inside blocks."""

import numpy as np

from dircomm_core.compiled import Array, hot_kernel
from dircomm_core.network.roles import RoleGraph, read_only
from dircomm_core.refinement.partition import weights_inside
from dircomm_core.workers import Workers, even_spans


def inner_graph(graph: RoleGraph, blocks: Array, workers: Workers) -> RoleGraph:
    """The same roles, with only the edges whose ends share a block. −1 is no block."""
    count, unweighted = len(blocks), graph._replace(weights=graph.weights[:0])
    lengths = weights_inside(unweighted, blocks, count, workers) * (blocks >= 0)
    offsets = np.append(0, np.cumsum(lengths, dtype=np.int64))
    neighbours = np.empty(offsets[-1], np.int32)
    weights = np.empty(offsets[-1] if len(graph.weights) else 0, np.float32)
    workers.map(
        lambda span: _copy_inside(graph, blocks, offsets, neighbours, weights, *span),
        even_spans(graph.offsets, 0, count),
    )
    degrees = lengths
    if len(graph.weights):
        degrees = weights_inside(graph, blocks, count, workers) * (blocks >= 0)
    return RoleGraph(*map(read_only, (offsets, neighbours, weights, degrees)))


@hot_kernel
def _copy_inside(
    graph: RoleGraph,
    blocks: Array,
    offsets: Array,
    neighbours: Array,
    weights: Array,
    first: int,
    last: int,
) -> None:
    for role in range(first, last):
        place = offsets[role]
        for slot in range(graph.offsets[role], graph.offsets[role + 1] * (blocks[role] >= 0)):
            if blocks[graph.neighbours[slot]] == blocks[role]:
                neighbours[place] = graph.neighbours[slot]
                if len(weights):
                    weights[place] = graph.weights[slot]
                place += 1
