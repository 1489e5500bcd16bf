"""The graph between groups of items."""

import math

import numpy as np
from scipy import sparse

from dircomm_core.compiled import Array, hot_step, kernel
from dircomm_core.method.refinement import constants
from dircomm_core.method.refinement.labels import grouped, partner_of
from dircomm_core.model.network.prefetch import look_through
from dircomm_core.role_graph import RoleGraph, read_only
from dircomm_core.workers import Workers, even_spans

_PRECISION = 2.0**-52


def is_large(graph: RoleGraph) -> bool:
    """Return whether it is a graph of roles with too many edges for the thorough search."""
    return len(graph.degrees) > 0 and len(graph.neighbours) // 2 > constants.THOROUGH_EDGES


def contract(
    graph: RoleGraph, parts: Array, count: int, workers: Workers, tie: float = 0.0
) -> RoleGraph:
    """Return the graph whose items are the `count` parts, with the weight between each two.

    `parts` gives each item's part. Where the items are roles, a node's two roles count as joined by
    an edge of weight `tie`.
    """
    count, tie = int(count), float(tie)
    if is_large(graph) and count**2 < len(graph.neighbours):
        arrays = _from_sources(graph, parts, count, workers, tie)
    else:
        items, starts, slots = grouped(graph, parts, count)
        jobs = [items[starts[low] : starts[high]] for low, high in even_spans(slots, 0, count)]
        pieces = workers.share(graph, rows_between, jobs or [items], parts, count, tie, 0.0)
        rows, lengths, neighbours, weights = map(np.concatenate, zip(*pieces, strict=True))
        offsets = np.zeros(count + 1, np.int64)
        offsets[rows + 1] = lengths
        arrays = np.cumsum(offsets), neighbours, weights.astype(np.float32)
    return RoleGraph(*map(read_only, (*arrays, np.empty(0))))


def _from_sources(
    graph: RoleGraph, parts: Array, count: int, workers: Workers, tie: float
) -> tuple[Array, Array, Array]:
    """Return the contracted graph's offsets, neighbours and weights from the sources' rows alone.

    This is half the work where parts are few, and each worker reads only its own rows.
    """
    nodes = len(parts) // 2
    # Whole multiples of this add up exactly, so the sums do not depend on the cuts.
    grain = _PRECISION * 2.0 ** math.ceil(math.log2(graph.degrees.sum() + 2 * tie * nodes))
    matrices = workers.sweep(graph, matrix_between, range(nodes), parts, count, tie, grain)
    while len(matrices) > 1:
        pairs = [matrices[first : first + 2] for first in range(0, len(matrices), 2)]
        matrices = workers.map(lambda pair: sum(pair[1:], pair[0]), pairs)
    received = matrices[0].T.tocsr()  # turning a matrix sorts its rows, whatever the cuts were
    both = received + received.T.tocsr()
    return both.indptr.astype(np.int64), both.indices.astype(np.int32), both.data.astype(np.float32)


def matrix_between(
    graph: RoleGraph, roles: Array, parts: Array, count: int, tie: float, grain: float
) -> sparse.csr_array:
    keys = (parts[roles].astype(np.int64) << 32) | roles
    keys.sort()
    items = keys[np.searchsorted(keys, 0) :].astype(np.int32)
    rows, lengths, neighbours, weights = rows_between(graph, items, parts, count, tie, grain)
    offsets = np.zeros(count + 1, np.int32 if len(weights) < 2**31 else np.int64)
    offsets[rows + 1] = lengths
    np.cumsum(offsets, out=offsets)
    return sparse.csr_array((weights, neighbours, offsets), (count, count))


@kernel
def rows_between(
    graph: RoleGraph, items: Array, parts: Array, count: int, tie: float, grain: float
) -> tuple[Array, Array, Array, Array]:
    """For items in the order of their parts: those parts, and their rows' lengths and entries."""
    room = len(items)
    for item in items:
        room += graph.offsets[item + 1] - graph.offsets[item]
    sums, touched = np.zeros(count), np.empty(count + 1, np.int32)
    rows, lengths = np.empty(len(items), np.int32), np.zeros(len(items), np.int32)
    room = min(room, count * count)
    neighbours, weights = np.empty(room, np.int32), np.empty(room)
    row = filled = found = 0
    for place, item in enumerate(items):
        look_through(graph, items, place, parts)
        found = _add_row(graph, parts, item, tie, grain, sums, touched, found)
        if place + 1 < len(items) and parts[items[place + 1]] == parts[item]:
            continue
        rows[row] = parts[item]
        for entry in range(found):
            other = touched[entry]
            if other != parts[item]:
                neighbours[filled], weights[filled] = other, sums[other]
                filled += 1
                lengths[row] += 1
            sums[other] = 0
        row, found = row + 1, 0
    return rows[:row], lengths[:row], neighbours[:filled], weights[:filled]


@hot_step
def _add_row(
    graph: RoleGraph,
    parts: Array,
    item: int,
    tie: float,
    grain: float,
    sums: Array,
    touched: Array,
    found: int,
) -> int:
    count, weighted = np.uint64(found), len(graph.weights) > 0
    for slot in range(np.uint64(graph.offsets[item]), np.uint64(graph.offsets[item + 1])):
        other = np.uint32(parts[np.uint32(graph.neighbours[slot])])
        touched[count] = other
        count += np.uint64(sums[other] == 0)
        sums[other] += _rounded(graph.weights[slot], grain) if weighted else 1.0
    partner = partner_of(parts, item) if tie else -1
    if partner >= 0:
        touched[count] = parts[partner]
        count += np.uint64(sums[parts[partner]] == 0)
        sums[parts[partner]] += _rounded(tie, grain)
    return np.int64(count)  # type: ignore[return-value]


@hot_step
def _rounded(weight: float, grain: float) -> float:
    large = grain / _PRECISION
    return max((weight + large) - large, grain)
