"""Making every community D-connected."""

import numpy as np

from dircomm_core.community.kernels import find_root
from dircomm_core.compiled import Array, as_int64, hot_kernel, kernel
from dircomm_core.network.roles import RoleGraph
from dircomm_core.refinement.partition import renumber
from dircomm_core.workers import Workers, even_spans

_LEAST_SHARE = 0.25  # of a community's largest piece


def connected(graph: RoleGraph, labels: Array, workers: Workers) -> Array:
    """Large pieces of a community become communities; the roles of small ones join a neighbour."""
    pieces = np.arange(len(labels), dtype=np.int32)
    for span in even_spans(graph.offsets, 0, len(labels) // 2):
        workers.run(_join_within, graph, labels, pieces, *span)
    while not np.array_equal(pieces, grandparents := pieces[pieces]):
        pieces = grandparents
    sizes = np.bincount(pieces)[pieces]
    largest = np.zeros(labels.max() + 2, sizes.dtype)
    np.maximum.at(largest, labels, sizes)
    stays = (sizes > 1) & (sizes >= _LEAST_SHARE * largest[labels]) & (labels >= 0)
    loose = np.flatnonzero(~stays & (labels >= 0))
    labels = np.where(stays, pieces, np.int32(-1))
    workers.run(_adopt, graph, labels, loose)
    return renumber(labels)[0]


@hot_kernel
def _join_within(graph: RoleGraph, labels: Array, parents: Array, first: int, last: int) -> None:
    for source in range(first, last):
        root = find_root(parents, source)
        for slot in range(graph.offsets[source], graph.offsets[source + 1]):
            other = np.uint32(graph.neighbours[slot])
            if labels[other] == labels[source] and parents[other] != root:
                other_root = find_root(parents, as_int64(other))
                parents[max(root, other_root)] = min(root, other_root)
                root = min(root, other_root)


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
