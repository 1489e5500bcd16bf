"""Personalized PageRank with a sweep, the usual way to find a seed's community."""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

import dircomm_core as dc
from dircomm_core.compiled import Array, kernel

TELEPORTS = (0.03, 0.08, 0.15, 0.3)
_ERROR = 1e-3  # the share of the mass that the exact version leaves unspread


class PageRank:
    """On the graph of roles, or on the nodes with directions dropped. Weights count as wᵖ; as in
    `grow`, their roots do better than they do in full."""

    def __init__(self, network: dc.Network, *, on_roles: bool, power: float = 0.5) -> None:
        matrix = network.adjacency.copy()
        matrix.data = (matrix.data / matrix.data.mean()) ** power
        both = sparse.block_array([[None, matrix], [matrix.T, None]])
        self.matrix = sparse.csr_array(both if on_roles else matrix + matrix.T)
        self.degrees = self.matrix.sum(axis=1)
        self.total = float(self.degrees.sum())
        self.has_edges = network.internal.graph.degrees > 0

    def exact(self, seeds: Array) -> Iterator[Array]:
        """For each of `TELEPORTS`, a column of ranks for each seed."""
        walk = np.zeros((len(self.degrees), len(seeds)), np.float32)
        walk[seeds % len(walk), np.arange(len(seeds))] = 1
        onward = (self.matrix / np.maximum(self.degrees, 1e-300)).tocsr().astype(np.float32)
        ranks = [np.zeros_like(walk) for _ in TELEPORTS]
        for length in range(int(np.log(_ERROR) / np.log(1 - min(TELEPORTS)))):
            for teleport, rank in zip(TELEPORTS, ranks, strict=True):
                if (weight := (1 - teleport) ** length) > _ERROR:
                    rank += np.float32(weight) * walk
            walk = onward @ walk
        return iter(ranks)

    def pushed(self, seed: int, teleport: float, residual: float) -> tuple[Array, Array]:
        """The vertices that the push algorithm of Andersen, Chung and Lang reaches, and ranks."""
        rows = self.matrix.indptr, self.matrix.indices, self.matrix.data
        return _push(*rows, self.degrees, seed % len(self.degrees), teleport, residual)

    def sweep(self, reached: Array, ranks: Array) -> tuple[Array, int]:
        """The vertices by rank over degree, and how many of them have the lowest looseness."""
        order = reached[np.argsort(-ranks / self.degrees[reached], kind="stable")]
        volumes = np.cumsum(self.degrees[order])
        inside = np.cumsum(
            _earlier(self.matrix.indptr, self.matrix.indices, self.matrix.data, order)
        )
        return order, int(np.argmin(volumes / self.total - 2 * inside / volumes)) + 1

    def counts(self, order: Array, roles: Array) -> Array:
        """How many of the flagged roles, among those with an edge, each prefix holds."""
        flags = (roles & self.has_edges).reshape(-1, len(self.degrees))
        return np.cumsum(flags[:, order].sum(axis=0))


@kernel
def _earlier(offsets: Array, columns: Array, weights: Array, order: Array) -> Array:
    """Each vertex's weight to those before it."""
    seen, found = np.zeros(len(offsets), np.bool_), np.zeros(len(order))
    for place, vertex in enumerate(order):
        for slot in range(offsets[vertex], offsets[vertex + 1]):
            found[place] += weights[slot] * seen[columns[slot]]
        seen[vertex] = True
    return found


@kernel
def _push(
    offsets: Array,
    columns: Array,
    weights: Array,
    degrees: Array,
    seed: int,
    teleport: float,
    residual: float,
) -> tuple[Array, Array]:
    ranks, left = np.zeros(len(degrees)), np.zeros(len(degrees))
    left[seed] = 1
    queue, reached = [seed], [seed][:0]
    for vertex in queue:
        if ranks[vertex] == 0:
            reached.append(vertex)
        mass, left[vertex] = left[vertex], 0
        ranks[vertex] += teleport * mass
        mass *= (1 - teleport) / degrees[vertex]
        for slot in range(offsets[vertex], offsets[vertex + 1]):
            other = columns[slot]
            before, left[other] = left[other], left[other] + mass * weights[slot]
            if before < residual * degrees[other] <= left[other]:
                queue.append(np.int64(other))
    found = np.array(reached)
    return found, ranks[found]
