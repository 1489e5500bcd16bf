"""The anchored objective. With x on the seeds' side and y on the other, it is

    yᵀQ̃x + κ · aᵀx,   where  Q̃_ij = (W_ijᵖ + t_i · [i and j are one node]) / √(d̃_i d̃_j)
                      and    d̃ = k^(1 − p) · dᵖ + t + padding

for a role with k edges of total weight d. The unit vector a marks the seeds. The penalties are the
paper's, except that a role is charged in proportion to its d̃, and the seeds not at all. So every
solution holds them.

k^(1 − p) · dᵖ bounds the sum of a row of Wᵖ, and unlike that sum is known without reading the row.
"""

import math
from typing import NamedTuple

import numpy as np

from dircomm_core.compiled import Array, hot_step
from dircomm_core.model.community.taken import Taken, is_taken, tag_of
from dircomm_core.model.network.prefetch import look_ahead, prefetch
from dircomm_core.model.network.roles import Scratch
from dircomm_core.role_graph import RoleGraph

# These were tuned on the networks of `benchmarks.path`.
ANCHOR = 0.15  # κ. With less, the vectors drift to a tighter spot; with more, they stay a ball.
DENSE_ANCHOR = 1.5  # κ gains this times √(m / n²), or a dense network would join all at once
PADDING = 2.0  # edges. It keeps a few leaves from looking like a community.
TIE_EDGES = 1.5  # a full tie weighs as much as these,
TIE_SHARE = 0.5  # plus this share of √(out-degree · in-degree)
POWER = 0.5  # p. Full weights let a few heavy edges decide everything.

_NEGLIGIBLE = 1e-150  # smaller values would underflow to the zero that marks an untouched role


class Objective(NamedTuple):
    seeds: Array  # roles of one side
    pulls: Array  # κ · a, for each seed
    elastic: bool
    mean_degree: float  # the d̃ at which a role costs 1
    tie: float  # from 0 to 1
    power: float  # 0 for a network without weights


def objective_for(
    graph: RoleGraph, seeds: Array, elastic: bool, tie: float, power: float | None
) -> Objective:
    edges = graph.offsets[seeds + 1] - graph.offsets[seeds]
    mean_degree = len(graph.neighbours) / len(graph.degrees)
    density = 2 * mean_degree / len(graph.degrees)
    pulls = (ANCHOR + DENSE_ANCHOR * math.sqrt(density)) * np.sqrt(edges / edges.sum())
    power = (POWER if power is None else power) if len(graph.weights) else 0.0
    return Objective(seeds, pulls, elastic, mean_degree, tie, power)


@hot_step
def twin_of(graph: RoleGraph, role: int) -> int:
    """The other role of the same node."""
    nodes = len(graph.degrees) // 2
    return role + nodes if role < nodes else role - nodes


@hot_step
def raised(value: float, power: float) -> float:
    """valueᵖ, quickly for the usual powers."""
    if power == 0.5:
        return math.sqrt(value)
    return value if power == 1 else float(value**power)


@hot_step
def weight_at(graph: RoleGraph, slot: int, power: float) -> float:
    return raised(np.float64(graph.weights[slot]), power) if power else 1.0


@hot_step
def edges_of(graph: RoleGraph, role: int) -> float:
    """k. In a damaged store, the offsets of a row that was not checked may fall."""
    return float(max(graph.offsets[role + 1] - graph.offsets[role], 0))


@hot_step
def _tie_of(graph: RoleGraph, role: int, tie: float) -> float:
    """t, which is 0 for a node with one role."""
    if tie == 0:
        return 0.0
    both = edges_of(graph, role) * edges_of(graph, twin_of(graph, role))
    return tie * (TIE_EDGES * (both > 0) + TIE_SHARE * math.sqrt(both))


@hot_step
def _padded_degree(graph: RoleGraph, role: int, objective: Objective) -> float:
    """d̃."""
    degree = edges_of(graph, role)
    if objective.power:
        degree *= raised(graph.degrees[role] / max(degree, 1.0), objective.power)
    return degree + _tie_of(graph, role, objective.tie) + PADDING


@hot_step
def gradient(
    graph: RoleGraph,
    taken: Taken,
    roles: Array,
    values: Array,
    objective: Objective,
    anchored: int,
    scratch: Scratch,
) -> int:
    """z = Q̃x, or z = Q̃ᵀy + κa if `anchored` is the number of seeds, which then come first.

    Leaves its roles in `scratch.touched`, z² in `scratch.values` and their costs in
    `scratch.spare`, and returns their count.
    """
    neighbours, sums, touched = graph.neighbours, scratch.sums, scratch.touched
    power = objective.power
    last_slot = np.uint64(len(neighbours) - 1)
    for place in range(anchored):
        seed = touched[place] = objective.seeds[place]
        sums[seed] = objective.pulls[place] * math.sqrt(_padded_degree(graph, seed, objective))
    count = np.uint64(anchored)  # unsigned indices spare numba's check for negative ones
    for place in range(len(roles)):
        look_ahead(graph, roles, place)
        role = roles[place]
        tag = tag_of(taken, role)
        scaled = max(values[place], _NEGLIGIBLE) / math.sqrt(_padded_degree(graph, role, objective))
        for slot in range(np.uint64(graph.offsets[role]), np.uint64(graph.offsets[role + 1])):
            if not is_taken(taken, tag, neighbours[slot]):
                prefetch(sums, neighbours[min(slot + np.uint64(12), last_slot)])
                amount = scaled * weight_at(graph, slot, power)
                count = _add(sums, touched, count, np.uint32(neighbours[slot]), amount)
        tie = _tie_of(graph, role, objective.tie)
        if scaled * tie > 0:
            count = _add(sums, touched, count, np.uint32(twin_of(graph, role)), scaled * tie)
    for entry in range(count):
        later = touched[min(entry + np.uint64(24), count - np.uint64(1))]
        prefetch(graph.offsets, later)
        if objective.tie:
            prefetch(graph.offsets, twin_of(graph, later))
        other = touched[entry]
        degree = _padded_degree(graph, other, objective)
        scratch.values[entry] = sums[other] ** 2 / degree
        scratch.spare[entry] = degree / objective.mean_degree
        sums[other] = 0
    return int(count)


@hot_step
def _add(
    sums: Array, touched: Array, count: np.uint64, role: np.uint32, amount: float
) -> np.uint64:
    before = sums[role]
    touched[count], sums[role] = role, before + amount
    return count + np.uint64(before == 0)
