"""Undoing splits that only fit noise.

Modularity will cut even a random block in two, if the block is a large part of the network. Such a
cut explains no more of the edges than it costs to say which role is on which side:

    inside · ln(inside / expected) + between · ln(between / expected)  <  N · H(shares of roles).

This is the minimum description length (Peixoto 2013) of the two communities by themselves.
"""

import numpy as np
from scipy.special import entr, rel_entr

from dircomm_core.compiled import Array
from dircomm_core.method.refinement import constants
from dircomm_core.method.refinement.contraction import contract
from dircomm_core.method.refinement.groups import coarsened, spread
from dircomm_core.method.refinement.labels import label_totals, owners_of, renumber, side_sums
from dircomm_core.method.refinement.luck import beats_luck, holds_up
from dircomm_core.method.refinement.ties import Tie
from dircomm_core.role_graph import RoleGraph
from dircomm_core.workers import Workers


def merge_unsupported(graph: RoleGraph, labels: Array, tie: Tie, workers: Workers) -> Array:
    """Merge communities that are not worth telling apart."""
    groups = merge_pairs(graph, labels, tie.naming, workers)
    if groups.max() == labels.max():
        return groups
    # Many faint communities can be real together, although no two can pay to stay apart.
    real = beats_luck(graph, groups, labels, tie, workers)
    merged = np.bincount(owners_of(labels, groups), minlength=len(real)) > 1
    doubts = np.bincount(groups + 1, graph.degrees)[1:] * (merged & ~real)
    for group in np.argsort(-doubts, kind="stable")[: constants.TESTED_GROUPS]:
        if doubts[group]:
            real[group] = holds_up(graph, groups == group, labels, workers)
    restored = np.append(real, False)[groups]
    return renumber(np.where(restored, labels + np.int32(len(real)), groups))[0]


def merge_pairs(graph: RoleGraph, labels: Array, naming: float, workers: Workers) -> Array:
    """Merge pairs that cannot pay to stay apart, the least distinct first."""
    labels, count = renumber(labels)
    coarse, totals = coarsened(graph, labels, count, workers, 0.0)
    groups, sizes = np.arange(count, dtype=np.int32), side_sums(labels, None, count).sum(axis=0)
    for _ in range(constants.MERGE_ROUNDS):
        targets, free = np.arange(count, dtype=np.int32), np.ones(count, bool)
        for first, second in _unsupported_pairs(coarse, totals, sizes, naming).tolist():
            if free[first] and free[second]:
                targets[second], free[first], free[second] = first, False, False
        if free.all():
            break
        targets, count = renumber(targets)
        coarse, totals = (
            contract(coarse, targets, count, workers),
            label_totals(totals, targets, count),
        )
        groups, sizes = targets[groups], np.bincount(targets, sizes)
    return spread(groups, labels)


def _unsupported_pairs(coarse: RoleGraph, totals: Array, sizes: Array, naming: float) -> Array:
    count = len(sizes)
    rows = np.repeat(np.arange(count), np.diff(coarse.offsets))
    within = np.maximum(totals.sum(axis=1) - np.bincount(rows, coarse.weights, count), 0) / 2
    once = rows < coarse.neighbours
    first, second, between = rows[once], coarse.neighbours[once], coarse.weights[once]

    inside, (sent, received) = within[first] + within[second], totals.T
    shares = [each[first] / (each[first] + each[second]) for each in (sent, received)]
    by_chance = shares[0] * shares[1] + (1 - shares[0]) * (1 - shares[1])
    entangled = between > constants.LEAST_ENTANGLEMENT * (inside + between) * (1 - by_chance)
    first, second, between, inside, by_chance = (
        each[entangled] for each in (first, second, between, inside, by_chance)
    )
    expected = (inside + between) * np.array([by_chance, 1 - by_chance])
    explained = rel_entr([inside, between], expected).sum(axis=0) * (inside > expected[0])

    together = sizes[first] + sizes[second]
    cost = naming * together * (entr(sizes[first] / together) + entr(sizes[second] / together))
    order = np.argsort(explained / cost, kind="stable")
    return np.column_stack([first, second])[order[(explained < cost)[order]]]
