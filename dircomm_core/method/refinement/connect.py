"""Making every community D-connected; or, where roles are tied, connected by edges and ties."""

import numpy as np

from dircomm_core.compiled import Array, kernel
from dircomm_core.method.refinement import constants
from dircomm_core.method.refinement.labels import renumber
from dircomm_core.model.community.connectivity import flatten, lowest_connected
from dircomm_core.model.community.kernels import unite
from dircomm_core.role_graph import RoleGraph
from dircomm_core.workers import Workers


def connected(graph: RoleGraph, labels: Array, workers: Workers, *, tied: bool = False) -> Array:
    """Large pieces of a community become communities; the roles of small ones join a neighbour."""
    pieces = lowest_connected(graph, workers, labels)
    staying = workers.run(_large_pieces, pieces, labels, int(labels.max()) + 1, bool(tied))
    loose = np.flatnonzero((staying < 0) & (labels >= 0)).astype(np.int32)
    if len(loose):
        staying[loose] = workers.whole(graph, adopt, loose, staying)
    return renumber(staying)[0]


@kernel
def _large_pieces(pieces: Array, labels: Array, count: int, tied: bool) -> Array:
    """Each role's piece, named by its lowest role; or −1 if that is small or has no edge."""
    nodes, joined = len(labels) // 2, pieces.copy()
    for node in range(nodes * tied):
        if labels[node] == labels[nodes + node] >= 0 and joined[node] != joined[nodes + node]:
            unite(joined, node, nodes + node)
    flatten(joined)
    sizes, has_edge = np.zeros(len(labels), np.int32), np.zeros(len(labels), np.bool_)
    largest = np.zeros(count + 1, np.int32)  # the last is for label −1
    for role, piece in enumerate(joined):
        sizes[piece] += 1
        has_edge[piece] |= pieces[role] != role
        largest[labels[role]] = max(largest[labels[role]], sizes[piece])
    for role, piece in enumerate(joined):
        is_large = sizes[piece] >= constants.LEAST_PIECE * largest[labels[role]]
        if not (is_large and has_edge[piece] and labels[role] >= 0):
            joined[role] = -1
    return joined


@kernel
def adopt(graph: RoleGraph, loose: Array, settled: Array) -> Array:
    """Spread labels to the loose roles, breadth first. Where none arrives, one founds its own."""
    labels, sums = settled.copy(), np.zeros(len(settled))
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
    chosen = np.empty(len(loose), np.int32)
    for place, role in enumerate(loose):
        chosen[place] = labels[role]
    return chosen
