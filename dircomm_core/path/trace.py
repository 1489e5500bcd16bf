"""The warm-started walk along the levels, with its early stop."""

import math
from typing import NamedTuple

import numpy as np

from dircomm_core.compiled import Array, kernel
from dircomm_core.network.roles import RoleGraph, Scratch
from dircomm_core.path.pieces import strongest_piece
from dircomm_core.path.svd import half_step, multiply, solve_level

_OPENING_HANDICAP = 2.0  # more than any score: an opening step is the best only for want of others


class Rule(NamedTuple):
    """All that decides a path, besides the network and the seed."""

    levels: Array  # float64[count, 2]: for sources, and for terminals
    elastic: bool
    iterations: int
    tolerance: float
    # Iterating from a sliver of the seed's neighbours drifts off to the nearest few leaves. So
    # the path opens with the seed and its strongest neighbours, until it has this share of them.
    opening_share: float
    shows_opening: bool
    corrected: bool  # score by φ + Vol/(2m) rather than by φ
    stop_ratio: float
    stop_below: float
    overshoot: float  # end at this multiple of the best candidate's volume
    omega: float
    max_size: float
    total_volume: float


@kernel
def trace_path(
    graph: RoleGraph, taken: Array, seeds: Array, rule: Rule, halt: Array, scratch: Scratch
) -> tuple[list[Array], Array, Array]:
    """The distinct candidates from seeds of one role: their unsorted roles, levels and scores."""
    candidates = [seeds[:0].copy()][:0]
    levels, scores = np.empty(len(rule.levels)), np.empty(len(rule.levels))
    start = _membership_vector(graph, seeds)
    from_terminals = seeds[0] >= len(graph.degrees) // 2
    wanted = rule.opening_share * multiply(graph, taken, seeds, start, scratch)
    terminals, v = seeds[:0].copy(), np.empty(0)
    best, best_volume, fingerprint = math.inf, math.inf, np.uint64(0)
    for step in range(len(rule.levels)):
        level, opening = rule.levels[step], False
        if len(terminals) == 0:
            own = level[0] if from_terminals else level[1]
            near, values, _ = half_step(graph, taken, seeds, start, rule.elastic, own, scratch)
            opening = len(near) < wanted
            if len(near) == 0 or (opening and not rule.shows_opening):
                continue
            if from_terminals:
                sources, u, terminals, v = near, values, seeds.copy(), start
            else:
                sources, u, terminals, v = seeds.copy(), start, near, values
        if not opening:
            sources, u, terminals, v = solve_level(
                *(graph, taken, terminals, v, rule.elastic, level),
                *(rule.iterations, rule.tolerance, halt, scratch),
            )
        if halt[0]:
            break
        if len(terminals) == 0:
            continue
        before, fingerprint = fingerprint, _fingerprint(sources) + _fingerprint(terminals)
        if fingerprint == before and not opening:
            continue
        roles, source_count, inside, volume = strongest_piece(
            graph, sources, u, terminals, v, scratch
        )
        if opening:
            terminals, fingerprint = seeds[:0].copy(), np.uint64(0)
        share = volume / rule.total_volume
        if source_count + rule.omega * (len(roles) - source_count) > rule.max_size:
            break
        if share > 0.5 and not rule.corrected:
            break
        leak = max(1 - 2 * inside / volume, 0.0)
        score = leak + share * rule.corrected
        repeated = len(candidates) and _fingerprint(candidates[-1]) == _fingerprint(roles)
        # Past half of the volume φ describes the complement, so only a new best counts there.
        if share <= 0.5 or score < best:
            if not repeated:
                levels[len(candidates)] = level[0]
                candidates.append(roles)
            scores[len(candidates) - 1] = score + _OPENING_HANDICAP * opening
        if opening:
            continue
        if score < best:
            best, best_volume = score, volume
        bounced = best < rule.stop_below and score > rule.stop_ratio * best
        hopeless = share > 0.5 and share >= best
        if bounced or hopeless or leak < 1e-9 or volume > rule.overshoot * best_volume:
            break
    return candidates, levels[: len(candidates)], scores[: len(candidates)]


@kernel
def _membership_vector(graph: RoleGraph, seeds: Array) -> Array:
    values = np.empty(len(seeds))
    volume = 0.0
    for seed in seeds:
        volume += graph.degrees[seed]
    for place in range(len(seeds)):
        values[place] = math.sqrt(graph.degrees[seeds[place]] / volume)
    return values


@kernel
def _fingerprint(roles: Array) -> np.uint64:
    """A 64-bit hash of a set, whatever its order."""
    total = np.uint64(0)
    for role in roles:
        mixed = np.uint64(role + 1) * np.uint64(0x9E3779B97F4A7C15)
        mixed = (mixed ^ (mixed >> np.uint64(31))) * np.uint64(0xBF58476D1CE4E5B9)
        total += mixed ^ (mixed >> np.uint64(29))
    return total
