"""What every path does with a solution: measure it, record it, and test for the end.

A path returns its distinct candidates as three sequences: their unsorted roles, levels and scores.
"""

import math
from typing import NamedTuple

import numpy as np

from dircomm_core.compiled import Array, inlined_step, step
from dircomm_core.method.path.strongest_piece import strongest_piece
from dircomm_core.model.network.guard import may_read
from dircomm_core.model.network.roles import Scratch
from dircomm_core.role_graph import RoleGraph

Candidates = tuple[list[Array], Array, Array]
NO_CUT = 1e-9  # a cut below this share of the volume is rounding


class Parameters(NamedTuple):
    """The paper's parameters of a path."""

    sparsities: Array  # float64[I, 2], falling: (η, ηω), or (α, β) for the elastic net
    elastic: bool
    stop_ratio: float  # s_p
    stop_below: float  # s_l
    omega: float
    max_size: float  # the largest SZ_ω of a candidate


@inlined_step
def measure(
    graph: RoleGraph,
    sources: Array,
    u: Array,
    terminals: Array,
    v: Array,
    omega: float,
    scratch: Scratch,
) -> tuple[Array, float, float, float]:
    """A solution's D-connected piece, its size SZ_ω, its cut/Vol, and its share Vol/(2m).

    Up to a share of one half, cut/Vol is φ.
    """
    if not (may_read(graph, sources, scratch.guard) and may_read(graph, terminals, scratch.guard)):
        return sources[:0].copy(), math.inf, 1.0, 1.0
    roles, source_count, inside, volume = strongest_piece(graph, sources, u, terminals, v, scratch)
    size = source_count + omega * (len(roles) - source_count)
    return roles, size, max(1 - 2 * inside / volume, 0.0), volume / len(graph.neighbours)


@inlined_step
def record(
    found: list[Array],
    sparsities: Array,
    scores: Array,
    roles: Array,
    sparsity: float,
    score: float,
) -> None:
    """Add a candidate. One that repeats the last keeps the level at which it first came."""
    if not len(found) or fingerprint(found[-1]) != fingerprint(roles):
        sparsities[len(found)] = sparsity
        found.append(roles)
    scores[len(found) - 1] = score


@inlined_step
def stops_early(score: float, best: float, parameters: Parameters) -> bool:
    """The paper's early stop: the minimum is below s_l, and the score is over s_p times it."""
    return best < parameters.stop_below and score > parameters.stop_ratio * best


@inlined_step
def is_exhausted(leak: float, share: float, best: float) -> bool:
    """Whether no larger candidate can win: this one has no cut, or is too much of the network."""
    return leak < NO_CUT or share >= max(best, 0.5)


@step
def fingerprint(roles: Array) -> np.uint64:
    """A 64-bit hash of a set, whatever its order."""
    total = np.uint64(0)
    for role in roles:
        mixed = np.uint64(role + 1) * np.uint64(0x9E3779B97F4A7C15)
        mixed = (mixed ^ (mixed >> np.uint64(31))) * np.uint64(0xBF58476D1CE4E5B9)
        total += mixed ^ (mixed >> np.uint64(29))
    return total
