"""A random network with the same in- and out-degrees."""

import numpy as np
from scipy import sparse

from dircomm_core.compiled import Array, kernel
from dircomm_core.model.network.build import role_arrays
from dircomm_core.model.network.model import Network
from dircomm_core.workers import Workers

_SPAN_TRADES = 1 << 16
_FEWEST_ROUNDS, _MOST_ROUNDS = 5, 30
_MIXING_WORK = 1_000_000  # edges; a network that is cheap to shuffle gets more rounds


def shuffled(network: Network, random: np.random.Generator, workers: Workers) -> Network:
    """Rewire the edges, keeping every node's number of incoming and of outgoing edges.

    No edge is repeated and no self-loop is made. Each source deals its own weights out afresh among
    its new edges, so its total stays; a terminal's total weight does not.
    """
    nodes, edges, graph = network.node_count, network.edge_count, network.internal.graph
    offsets = np.array(graph.offsets[: nodes + 1])
    targets = graph.neighbours[:edges] - np.int32(nodes)
    marks = np.zeros(nodes, np.uint8)
    pool = np.empty(2 * np.diff(offsets).max(), np.int32)
    state = random.integers(2**63, size=1, dtype=np.uint64)
    for _ in range(min(max(_MIXING_WORK // edges, _FEWEST_ROUNDS), _MOST_ROUNDS)):
        pairs = _pairs(offsets, random)
        for first in range(0, len(pairs), _SPAN_TRADES):
            span = pairs[first : first + _SPAN_TRADES]
            workers.run(_trade, offsets, targets, span, marks, pool, state)
    weights = np.ones(edges, np.int8)
    if len(graph.weights):
        # From the scaled weights, so that the user's unit changes nothing.
        weights = graph.weights[:edges].astype(np.float64)
        workers.run(_shuffle_rows, offsets, weights, state)
    matrix = sparse.csr_array((weights, targets, offsets), (nodes, nodes))
    workers.run(matrix.sort_indices)
    graph, edge_weights, volumes = workers.run(role_arrays, matrix)
    return network.internal.replace(
        graph=graph, edge_weights=edge_weights, volumes=volumes, store=None
    )


def _pairs(offsets: Array, random: np.random.Generator) -> Array:
    """Each source with a random one, then with one of like degree: a hub that only ever met
    sources of one edge would keep nearly all of its own."""
    degrees = np.diff(offsets)
    sources = random.permutation(np.flatnonzero(degrees).astype(np.int32))
    half = len(sources) // 2
    rough = np.log2(degrees[sources]) + 2 * random.random(len(sources))
    alike = sources[np.argsort(-rough.astype(np.int8), kind="stable")]
    return np.concatenate([sources[: 2 * half], alike[: 2 * half]]).reshape(-1, 2)


@kernel
def _trade(
    offsets: Array, targets: Array, pairs: Array, marks: Array, pool: Array, state: Array
) -> None:
    """Strona's curveball: two sources deal out afresh the targets that only one of them has."""
    for pair in range(len(pairs)):
        one, other = pairs[pair, 0], pairs[pair, 1]
        first = targets[offsets[one] : offsets[one + 1]]
        second = targets[offsets[other] : offsets[other + 1]]
        for row in (first, second):
            for target in row:
                marks[target] += 1
        marks[one] = marks[other] = 2  # these stay too, or they would become self-loops
        free = 0
        for row in (first, second):
            for target in row:
                pool[free] = target
                free += marks[target] == 1
        for row in (first, second):
            for slot in range(len(row)):
                if marks[row[slot]] == 1:
                    marks[row[slot]] = 0
                    drawn = _below(free, state)
                    free -= 1
                    row[slot], pool[drawn] = pool[drawn], pool[free]
        for target in first:
            marks[target] = 0
        marks[one] = marks[other] = 0


@kernel
def _shuffle_rows(offsets: Array, values: Array, state: Array) -> None:
    for row in range(len(offsets) - 1):
        for slot in range(offsets[row] + 1, offsets[row + 1]):
            other = offsets[row] + _below(slot - offsets[row] + 1, state)
            values[slot], values[other] = values[other], values[slot]


@kernel
def _below(limit: int, state: Array) -> int:
    """A random whole number from 0 to limit − 1, from the top bits of Knuth's MMIX generator."""
    state[0] = state[0] * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return np.int64(((state[0] >> np.uint64(32)) * np.uint64(limit)) >> np.uint64(32))  # type: ignore[return-value]
