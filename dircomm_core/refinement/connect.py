"""Making every community D-connected."""

import numpy as np

from dircomm_core.community.components import lowest_connected
from dircomm_core.compiled import Array, kernel
from dircomm_core.network.roles import RoleGraph
from dircomm_core.refinement.labels import renumber
from dircomm_core.workers import Workers

_LEAST_SHARE = 0.25  # of a community's largest piece


def connected(graph: RoleGraph, labels: Array, workers: Workers) -> Array:
    """Large pieces of a community become communities; the roles of small ones join a neighbour."""
    pieces = lowest_connected(graph, workers, labels)
    sizes = np.bincount(pieces)[pieces]
    largest = np.zeros(labels.max() + 2, sizes.dtype)
    np.maximum.at(largest, labels, sizes)
    stays = (sizes > 1) & (sizes >= _LEAST_SHARE * largest[labels]) & (labels >= 0)
    loose = np.flatnonzero(~stays & (labels >= 0))
    labels = np.where(stays, pieces, np.int32(-1))
    workers.run(_adopt, graph, labels, loose)
    return renumber(labels)[0]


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
