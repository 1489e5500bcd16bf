"""The pieces into which each community of a large network falls by itself.

A job takes whole communities and returns only their pieces, which are few. Clustering from single
roles would cost several passes, and leave a graph of parts that is nearly as large as the network.
So each community is first flooded into cells, whose borders then move to where it is thinnest.
The cells that hold on to each other are joined, and one that could be better off elsewhere is not.
"""

import numpy as np

from dircomm_core.compiled import Array, kernel
from dircomm_core.method.refinement import constants
from dircomm_core.method.refinement.groups import coarsened, improve_groups
from dircomm_core.method.refinement.labels import grouped, renumber, side_sums
from dircomm_core.method.refinement.role_moves import move
from dircomm_core.method.refinement.subgraph import Subgraph, batches, subgraph
from dircomm_core.role_graph import RoleGraph, read_only, row_sums
from dircomm_core.workers import Workers


def pieces(
    graph: RoleGraph, labels: Array, penalty: float, workers: Workers, tie: float
) -> tuple[Array, int]:
    """Each role's piece, and their count."""
    jobs, parts, count = batches(graph, labels), np.full(len(labels), -1, np.int32), 0
    found = workers.share(graph, cut_into_pieces, jobs, labels, penalty, tie, workers)
    for roles, (own, own_count) in zip(jobs, found, strict=True):
        parts[roles] = own + np.int32(count)
        count += own_count
    return parts, count


def cut_into_pieces(
    graph: RoleGraph, roles: Array, labels: Array, penalty: float, tie: float, workers: Workers
) -> tuple[Array, int]:
    own = subgraph(graph, roles, labels, workers)
    cells = cells_of(own, workers, tie)
    count, degrees = int(cells.max()) + 1, own.carry(graph.degrees[roles], 0)
    between, volumes = coarsened(
        own.graph._replace(degrees=read_only(degrees)), cells, count, workers, tie
    )
    alone = np.arange(count, dtype=np.int32)
    groups = improve_groups(between, volumes, alone, constants.PIECE_FACTOR * penalty, workers)
    outward = side_sums(cells, degrees - own.graph.degrees, count).sum(axis=0)
    may_leave = outward > constants.MOST_OUTWARD * row_sums(between.offsets, between.weights)
    groups, count = renumber(np.where(may_leave, alone + np.int32(count), groups))
    return groups[cells[own.places]], count


def scaled_by_block(own: Subgraph) -> RoleGraph:
    """Return the graph with degrees scaled so that each block is scored as a network of its own.

    A penalty of 1 then gives each block its modularity at γ = 1.
    """
    weights = side_sums(own.blocks, own.graph.degrees, own.blocks.max() + 1)[0]
    scales = 1 / np.sqrt(np.append(np.where(weights > 0, weights, 1), 1))
    return own.graph._replace(degrees=read_only(own.graph.degrees * scales[own.blocks]))


def cells_of(own: Subgraph, workers: Workers, tie: float) -> Array:
    roles, starts, slots = grouped(own.graph, own.blocks, int(own.blocks.max()) + 1)
    members, slots = np.diff(starts), np.diff(slots) + 1
    sizes = np.minimum(
        members / (constants.CELLS_A_ROOT * np.sqrt(slots)),
        constants.CELL_SIZE_FACTOR * (slots / members) ** 2,
    )
    cells = _nearest_seed_cells(own.graph, roles, starts, np.ceil(sizes).astype(np.int64))
    # Without the price of a block's own modularity, one cell would swallow the rest.
    return move(scaled_by_block(own), cells, 1.0, workers, tie, constants.CELL_TURNS)


@kernel
def _nearest_seed_cells(graph: RoleGraph, roles: Array, starts: Array, strides: Array) -> Array:
    """Return each role's cell: that of the nearest seed, by breadth-first search in its block.

    Every `strides[block]`-th role is a seed. A role that no search reaches becomes one more.
    """
    cells, queue = np.full(len(graph.degrees), -1, np.int32), np.empty(len(roles) + 1, np.int32)
    count = 0
    for block, stride in enumerate(strides):
        first, size, head, tail = starts[block], starts[block + 1] - starts[block], 0, 0
        for place in range(first, first + size, stride):
            queue[tail], cells[roles[place]] = roles[place], count
            tail, count = tail + 1, count + 1
        while tail < size:
            if head == tail:
                while cells[roles[first]] >= 0:
                    first += 1
                queue[tail], cells[roles[first]] = roles[first], count
                tail, count = tail + 1, count + 1
            role = queue[head]
            head += 1
            for slot in range(np.uint64(graph.offsets[role]), np.uint64(graph.offsets[role + 1])):
                other = np.uint32(graph.neighbours[slot])
                if cells[other] < 0:
                    queue[tail], cells[other] = other, cells[role]
                    tail += 1
    return cells
