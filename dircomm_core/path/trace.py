"""The warm-started walk along the levels, with its early stop."""

import math
from typing import NamedTuple

import numpy as np

from dircomm_core.compiled import Array, inlined_step, kernel, step
from dircomm_core.network.guard import DAMAGED, may_read
from dircomm_core.network.roles import RoleGraph, Scratch
from dircomm_core.path.pieces import strongest_piece
from dircomm_core.path.svd import half_step, multiply, solve_level

_GOOD_SCORE = 0.6
_PLATEAU = 1.005  # with less growth than this, the next two levels would show nothing new
_LEAST_KEPT = 0.97
_OPENING_GROWTH = 2.5
_OPENING_HANDICAP = 2.0  # more than any score: an opening step is the best only for want of others


class Rule(NamedTuple):
    """All that decides a path, besides the network and the seed."""

    levels: Array  # float64[count, 2]: for sources, and for terminals
    elastic: bool
    first_iterations: int  # from the seeds
    iterations: int  # from the solution of the level before
    tolerance: float
    opening_share: float  # see `_opening`
    shows_opening: bool
    keeps_growing: bool  # pass over levels at which the candidate would shrink
    corrected: bool  # score by φ + Vol/(2m) rather than by φ
    stop_ratio: float
    stop_below: float
    least_volume: float  # no early stop before a candidate has this volume
    stall: float  # end when a good candidate's volume changes by less than this share in a level
    overshoot: float  # end at this multiple of the best candidate's volume
    omega: float
    max_size: float
    total_volume: float


@kernel
def trace_path(
    graph: RoleGraph, taken: Array, seeds: Array, rule: Rule, halt: Array, scratch: Scratch
) -> tuple[list[Array], Array, Array]:
    """The distinct candidates from seeds of one role: their unsorted roles, levels and scores."""
    levels, scores = np.empty(len(rule.levels)), np.empty(len(rule.levels))
    candidates, first_step = _opening(graph, taken, seeds, rule, levels, scores, halt, scratch)
    terminals, v = seeds[:0].copy(), np.empty(0)
    best, best_volume, largest, fingerprint = math.inf, math.inf, 0, np.uint64(0)
    passed_over = 0
    for level in rule.levels[first_step:]:
        if passed_over:
            passed_over -= 1
            continue
        iterations = rule.iterations if len(terminals) else rule.first_iterations
        if len(terminals) == 0:
            terminals, v = _from_seeds(graph, taken, seeds, rule.elastic, level, scratch)[2:]
        solution = solve_level(
            *(graph, taken, terminals, v, rule.elastic, level),
            *(iterations, rule.tolerance, halt, scratch),
        )
        if halt[0] or scratch.guard[0] == DAMAGED:
            break
        size = len(solution[0]) + len(solution[2])
        if rule.keeps_growing and size < _LEAST_KEPT * largest:
            continue  # it is sliding off towards a few tight leaves; a lower level holds it
        sources, u, terminals, v = solution
        if rule.keeps_growing and size <= _PLATEAU * largest:
            passed_over = 2
        largest = max(largest, size)
        before, fingerprint = fingerprint, _fingerprint(sources) + _fingerprint(terminals)
        if len(terminals) == 0:
            continue
        if fingerprint == before:
            if rule.stall > 0 and best < _GOOD_SCORE:
                break
            continue
        roles, extent, leak, share = _measure(graph, sources, u, terminals, v, rule, scratch)
        if extent > rule.max_size or (share > 0.5 and not rule.corrected):
            break
        score, volume = leak + share * rule.corrected, share * rule.total_volume
        # Past half of the volume φ describes the complement, so only a new best counts there.
        if share <= 0.5 or score < best:
            if not len(candidates) or _fingerprint(candidates[-1]) != _fingerprint(roles):
                levels[len(candidates)] = level[0]
                candidates.append(roles)
            scores[len(candidates) - 1] = score
        stalled = score < _GOOD_SCORE and abs(best_volume / volume - 1) < rule.stall
        if score < best:
            best, best_volume = score, volume
        bounced = best < rule.stop_below and score > rule.stop_ratio * best
        if stalled or (bounced and volume >= rule.least_volume):
            break
        if share >= max(best, 0.5) or leak < 1e-9 or volume > rule.overshoot * best_volume:
            break
    return candidates, levels[: len(candidates)], scores[: len(candidates)]


@inlined_step
def _opening(
    graph: RoleGraph,
    taken: Array,
    seeds: Array,
    rule: Rule,
    levels: Array,
    scores: Array,
    halt: Array,
    scratch: Scratch,
) -> tuple[list[Array], int]:
    """The seeds with more and more of their neighbours, and the level at which to start iterating.

    Iterating from a sliver of the neighbours would drift off to the nearest few leaves, so the
    path waits for `rule.opening_share` of them.
    """
    stars = [seeds.copy()][:0]
    start = _membership_vector(graph, seeds)
    wanted = rule.opening_share * multiply(graph, taken, seeds, start, scratch)
    shown = 0
    for place, level in enumerate(rule.levels):
        sources, u, terminals, v = _from_seeds(graph, taken, seeds, rule.elastic, level, scratch)
        near = len(sources) + len(terminals) - len(seeds)
        if near >= wanted or halt[0]:
            return stars, place
        if rule.shows_opening and near > _OPENING_GROWTH * shown:
            roles, size, leak, share = _measure(graph, sources, u, terminals, v, rule, scratch)
            fresh = not len(stars) or _fingerprint(stars[-1]) != _fingerprint(roles)
            if size <= rule.max_size and fresh:
                levels[len(stars)], scores[len(stars)] = level[0], leak + share + _OPENING_HANDICAP
                stars.append(roles)
                shown = near
    return stars, len(rule.levels) - 1


@step
def _from_seeds(
    graph: RoleGraph, taken: Array, seeds: Array, elastic: bool, level: Array, scratch: Scratch
) -> tuple[Array, Array, Array, Array]:
    """The seeds' membership vector and the best answer to it, as sources, u, terminals and v."""
    start = _membership_vector(graph, seeds)
    if seeds[0] >= len(graph.degrees) // 2:
        near, values, _ = half_step(graph, taken, seeds, start, elastic, level[0], scratch)
        return near, values, seeds.copy(), start
    near, values, _ = half_step(graph, taken, seeds, start, elastic, level[1], scratch)
    return seeds.copy(), start, near, values


@inlined_step
def _measure(
    graph: RoleGraph,
    sources: Array,
    u: Array,
    terminals: Array,
    v: Array,
    rule: Rule,
    scratch: Scratch,
) -> tuple[Array, float, float, float]:
    """A solution's D-connected piece, its size, its cut over its volume, and Vol/(2m)."""
    if not (may_read(graph, sources, scratch.guard) and may_read(graph, terminals, scratch.guard)):
        return sources[:0].copy(), math.inf, 1.0, 1.0
    roles, source_count, inside, volume = strongest_piece(graph, sources, u, terminals, v, scratch)
    size = source_count + rule.omega * (len(roles) - source_count)
    return roles, size, max(1 - 2 * inside / volume, 0.0), volume / rule.total_volume


@step
def _membership_vector(graph: RoleGraph, seeds: Array) -> Array:
    values = np.empty(len(seeds))
    volume = 0.0
    for seed in seeds:
        volume += graph.degrees[seed]
    for place in range(len(seeds)):
        values[place] = math.sqrt(graph.degrees[seeds[place]] / volume)
    return values


@step
def _fingerprint(roles: Array) -> np.uint64:
    """A 64-bit hash of a set, whatever its order."""
    total = np.uint64(0)
    for role in roles:
        mixed = np.uint64(role + 1) * np.uint64(0x9E3779B97F4A7C15)
        mixed = (mixed ^ (mixed >> np.uint64(31))) * np.uint64(0xBF58476D1CE4E5B9)
        total += mixed ^ (mixed >> np.uint64(29))
    return total
