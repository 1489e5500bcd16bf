"""Undoing splits that only fit noise.

Modularity will cut even a random block in two, if the block is a large part of the network. Such a
cut explains no more of the edges than it costs to say which role is on which side.
"""

import numpy as np
from scipy.special import entr, rel_entr

from dircomm_core.compiled import Array
from dircomm_core.network.roles import RoleGraph
from dircomm_core.refinement.labels import label_totals, renumber
from dircomm_core.refinement.partition import contract
from dircomm_core.workers import Workers

_MOST_ROUNDS = 6
_LEAST_ENTANGLEMENT = 0.4  # the weight between two communities, over what chance gives


def merge_unsupported(graph: RoleGraph, volumes: Array, labels: Array, workers: Workers) -> Array:
    """Merge pairs of communities that are not worth telling apart, the least distinct first."""
    for _ in range(_MOST_ROUNDS):
        labels, count = renumber(labels)
        targets, free = np.arange(count + 1, dtype=np.int32), np.ones(count, bool)
        targets[-1] = -1
        for first, second in _unsupported_pairs(graph, volumes, labels, count, workers):
            if free[first] and free[second]:
                targets[second], free[[first, second]] = first, False
        if free.all():
            break
        labels = targets[labels]
    return labels


def _unsupported_pairs(
    graph: RoleGraph, volumes: Array, labels: Array, count: int, workers: Workers
) -> Array:
    coarse, totals = contract(graph, labels, count, workers), label_totals(volumes, labels, count)
    rows = np.repeat(np.arange(count), np.diff(coarse.offsets))
    within = np.maximum(totals.sum(axis=1) - np.bincount(rows, coarse.weights, count), 0) / 2
    once = rows < coarse.neighbours
    first, second, between = rows[once], coarse.neighbours[once], coarse.weights[once]

    inside = within[first] + within[second]
    shares = totals[first] / (totals[first] + totals[second])
    by_chance = shares.prod(axis=1) + (1 - shares).prod(axis=1)
    expected = (inside + between) * np.array([by_chance, 1 - by_chance])
    explained = rel_entr([inside, between], expected).sum(axis=0) * (inside > expected[0])

    sizes = np.bincount(labels + 1)[1:]
    together = sizes[first] + sizes[second]
    cost = together * (entr(sizes[first] / together) + entr(sizes[second] / together))
    # Two trees that barely touch cannot pay either, but they are no cut through one block.
    entangled = between > _LEAST_ENTANGLEMENT * expected[1]
    order = np.argsort(explained / cost, kind="stable")
    return np.column_stack([first, second])[order[((explained < cost) & entangled)[order]]]
