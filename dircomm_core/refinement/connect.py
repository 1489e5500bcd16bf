"""Making every community D-connected; or, where roles are tied, connected by edges and ties."""

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from dircomm_core.community.components import lowest_connected
from dircomm_core.compiled import Array, kernel
from dircomm_core.network.roles import RoleGraph
from dircomm_core.refinement import constants
from dircomm_core.refinement.labels import renumber
from dircomm_core.workers import Workers


def connected(graph: RoleGraph, labels: Array, workers: Workers, *, tied: bool = False) -> Array:
    """Large pieces of a community become communities; the roles of small ones join a neighbour."""
    pieces = lowest_connected(graph, workers, labels)
    has_edge = np.bincount(pieces)[pieces] > 1
    if tied:
        pieces = _joined_by_ties(pieces, labels)
        has_edge = np.bincount(pieces, has_edge)[pieces] > 0
    sizes = np.bincount(pieces)[pieces]
    largest = np.zeros(labels.max() + 2, sizes.dtype)
    np.maximum.at(largest, labels, sizes)
    stays = has_edge & (sizes >= constants.LEAST_PIECE * largest[labels]) & (labels >= 0)
    loose = np.flatnonzero(~stays & (labels >= 0))
    labels = np.where(stays, pieces, np.int32(-1))
    workers.run(_adopt, graph, labels, loose)
    return renumber(labels)[0]


def _joined_by_ties(pieces: Array, labels: Array) -> Array:
    sources, terminals = labels.reshape(2, -1)
    ends = pieces.reshape(2, -1)[:, (sources == terminals) & (sources >= 0)]
    ends = ends[:, ends[0] != ends[1]]
    ties = sparse.coo_array((np.ones(ends.shape[1], bool), ends), (len(pieces),) * 2)
    joined = connected_components(ties, directed=False)[1][pieces]
    # Named by the lowest role, like `pieces`, so that no loose role's own number is taken.
    return np.unique(joined, return_index=True)[1].astype(np.int32)[renumber(joined)[0]]


@kernel
def _adopt(graph: RoleGraph, labels: Array, loose: Array) -> None:
    """Spread labels to the loose roles, breadth first. Where none arrives, one founds its own."""
    sums = np.zeros(len(labels))
    queue, queued = np.empty(len(loose), np.int64), np.zeros(len(labels), np.bool_)
    head = tail = unreached = 0
    for role in loose:
        for slot in range(graph.offsets[role], graph.offsets[role + 1]):
            if labels[graph.neighbours[slot]] >= 0:
                queue[tail], queued[role] = role, True
                tail += 1
                break
    while head < len(loose):
        if head == tail:
            while queued[loose[unreached]]:
                unreached += 1
            queue[tail], queued[loose[unreached]] = loose[unreached], True
            tail += 1
        role, best = queue[head], queue[head]
        head += 1
        for slot in range(graph.offsets[role], graph.offsets[role + 1]):
            other = graph.neighbours[slot]
            if labels[other] >= 0:
                sums[labels[other]] += graph.weights[slot] if len(graph.weights) else 1.0
                if sums[labels[other]] > sums[best]:
                    best = labels[other]
            elif not queued[other]:
                queue[tail], queued[other] = other, True
                tail += 1
        for slot in range(graph.offsets[role], graph.offsets[role + 1]):
            sums[labels[graph.neighbours[slot]]] = 0
        labels[role] = best
