"""Some blocks of roles as a graph of their own, with just the edges inside each.

A block's roles get neighbouring numbers, so work on it stays in the processor's cache. A node whose
roles lie in two blocks becomes two nodes, so that no tie leads from one block to another.
"""

from typing import NamedTuple

import numpy as np

from dircomm_core.compiled import Array, hot_step, kernel
from dircomm_core.method.refinement.labels import grouped
from dircomm_core.model.network.prefetch import look_through
from dircomm_core.role_graph import RoleGraph, read_only
from dircomm_core.workers import Workers, even_spans


class Subgraph(NamedTuple):
    graph: RoleGraph  # its rows do not rise
    blocks: Array  # for each of its roles, the block from 0; −1 for one that only fills a node
    places: Array  # for each role that was given, its number here

    def carry(self, values: Array, missing: float) -> Array:
        """Return one value for each role here: `values` for the given roles, else `missing`."""
        carried = np.full(len(self.blocks), missing, values.dtype)
        carried[self.places] = values
        return carried


def batches(graph: RoleGraph, blocks: Array) -> list[Array]:
    """The roles block by block, in batches of whole blocks that depend on no count of workers."""
    roles, starts, slots = grouped(graph, blocks, int(blocks.max()) + 1)
    found = (
        roles[starts[low] : starts[high]] for low, high in even_spans(slots, 0, len(slots) - 1)
    )
    return [each for each in found if len(each)]


def subgraph(graph: RoleGraph, roles: Array, blocks: Array, workers: Workers) -> Subgraph:
    """Return the graph of the edges inside the blocks that `roles` make up.

    `roles` come block by block, and ascend within each. `blocks` gives every role's block.
    """
    with workers.borrowed(np.zeros, len(blocks), np.int32) as numbers:
        *arrays, own_blocks, places = _extract(graph, roles, blocks, numbers)
    return Subgraph(RoleGraph(*map(read_only, arrays)), own_blocks, places)


@kernel
def _extract(graph: RoleGraph, roles: Array, blocks: Array, numbers: Array) -> tuple[Array, ...]:
    """Return the arrays of the subgraph's `RoleGraph`, and then its `blocks` and `places`.

    `numbers` is a work array that is 0 before and after. In between, it holds each role's node in
    the subgraph, counted from 1.
    """
    nodes, count, block, slots = len(blocks) // 2, 0, -1, 1
    places, own = np.empty(len(roles), np.int32), np.empty(len(roles), np.int32)
    starts = np.empty(len(roles) + 1, np.int32)  # each block's first node
    for place, role in enumerate(roles):
        if place == 0 or blocks[role] != blocks[roles[place - 1]]:
            block += 1
            starts[block] = count
        node = numbers[role - nodes] if role >= nodes else 0
        if node <= starts[block]:
            count = node = count + 1
        numbers[role], own[place] = node, block
        slots += graph.offsets[role + 1] - graph.offsets[role]
    starts[block + 1] = count
    origins, own_blocks = np.zeros(2 * count, np.int32), np.full(2 * count, -1, np.int32)
    for place, role in enumerate(roles):
        places[place] = numbers[role] - 1 + count * (role >= nodes)
        origins[places[place]], own_blocks[places[place]] = role, own[place]
    weights = np.empty(slots if len(graph.weights) else 0, np.float32)
    arrays = (
        np.zeros(2 * count + 1, np.int64),
        np.empty(slots, np.int32),
        weights,
        np.zeros(2 * count),
    )
    _copy_rows(graph, origins, own_blocks, starts, numbers, *arrays)
    for role in roles:
        numbers[role] = 0
    offsets, neighbours, _, degrees = arrays
    return offsets, neighbours[: offsets[-1]], weights[: offsets[-1]], degrees, own_blocks, places


@hot_step
def _copy_rows(
    graph: RoleGraph,
    origins: Array,
    blocks: Array,
    starts: Array,
    numbers: Array,
    offsets: Array,
    neighbours: Array,
    weights: Array,
    degrees: Array,
) -> None:
    filled, count = np.uint64(0), len(origins) // 2
    for row, role in enumerate(origins):
        look_through(graph, origins, row, numbers)
        if blocks[row] >= 0:
            lowest, size = starts[blocks[row]] + 1, starts[blocks[row] + 1] - starts[blocks[row]]
            shift = count * (row < count) - 1
            for slot in range(np.uint64(graph.offsets[role]), np.uint64(graph.offsets[role + 1])):
                node = numbers[np.uint32(graph.neighbours[slot])]
                neighbours[filled] = node + shift
                if len(weights):
                    weights[filled] = graph.weights[slot]
                filled += np.uint64(np.uint32(node - lowest) < size)
        offsets[row + 1] = filled
        degrees[row] = 0 if len(weights) else offsets[row + 1] - offsets[row]
        for slot in range(offsets[row], offsets[row + 1] if len(weights) else 0):
            degrees[row] += weights[slot]
