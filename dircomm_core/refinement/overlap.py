"""Further memberships, where a role's edges are better explained by dividing them.

A role sends a share μ of its edges anywhere, and divides the rest equally between its communities,
as in the benchmark of Lancichinetti and Fortunato (2009). With a set C of communities, each with a
share s_c of the other side's volume, its edges have the log likelihood

    Σ over edges of w · ln(μ + (1 − μ) / (|C| · s_c) · [the edge ends in a community c of C]).

A community is added if that gain outweighs the prior odds against one more. Those are learned from
the network, so one without overlap gains none by chance.
"""

import math
from typing import NamedTuple

import numpy as np

from dircomm_core.compiled import Array, as_int64, hot_step, kernel
from dircomm_core.network.roles import RoleGraph
from dircomm_core.refinement.constants import (
    FEWEST_OVERLAP_EDGES,
    LEAST_BALANCE,
    MOST_MEMBERSHIPS,
    NOISY_ROLE_COST,
    OVERLAP_ROUNDS,
    SETTLED_OVERLAP,
)
from dircomm_core.refinement.partition import weights_inside
from dircomm_core.workers import Workers, even_spans


class Cover(NamedTuple):
    labels: Array  # int32[2n]: the first community
    extra_counts: Array  # uint8[2n]
    extras: Array  # int32[2n, MOST_MEMBERSHIPS − 1]


class Odds(NamedTuple):
    """For the roles of one side."""

    mixing: float  # μ
    shares: Array  # each community's share of the other side's volume
    priors: Array  # each community's share of this side's roles
    log_odds: float  # of one more membership, before the edges are seen


class Tally(NamedTuple):
    """One role's edges."""

    plain: Array  # the weight into each community, at neighbours that have one membership
    shared: Array  # the slots of the other neighbours
    degree: float
    temper: float  # below 1 where a few heavy edges are fewer observations than their weight


def with_overlap(graph: RoleGraph, labels: Array, workers: Workers) -> tuple[Array, Array]:
    """Every membership, as an array of roles and an array of their communities."""
    count, nodes = len(labels), len(labels) // 2
    extras = np.zeros((count, MOST_MEMBERSHIPS - 1), np.int32)
    cover = Cover(labels, np.zeros(count, np.uint8), extras)
    active = np.flatnonzero(labels[:nodes] >= 0)
    weight = graph.degrees[active].sum()
    evidence, inside = np.full(count, np.nan), np.zeros(count)
    inside[:nodes] = weights_inside(graph, labels, nodes, workers)
    log_odds = -math.inf  # so the first round only measures how common overlap is
    for _ in range(OVERLAP_ROUNDS if labels.max() > 0 else 0):
        before = cover.extra_counts.copy()
        mixing = (max(weight - inside[active].sum(), 0) + 1) / (weight + 2)
        for side in (0, 1):
            odds = _odds(graph, cover, side, mixing, log_odds)
            _choose_side(graph, cover, side, odds, evidence, inside, workers)
        log_odds = _likeliest_log_odds(evidence[~np.isnan(evidence)])
        changes, overlapping = map(np.count_nonzero, (before != cover.extra_counts, before))
        if changes <= SETTLED_OVERLAP * overlapping and (
            overlapping or not (evidence > -log_odds).any()
        ):
            break
    return _memberships(cover)


def _memberships(cover: Cover) -> tuple[Array, Array]:
    first, several = np.flatnonzero(cover.labels >= 0), np.flatnonzero(cover.extra_counts)
    rows, places = np.nonzero(np.arange(MOST_MEMBERSHIPS - 1) < cover.extra_counts[several, None])
    roles = several[rows]
    return np.append(first, roles), np.append(cover.labels[first], cover.extras[roles, places])


def _odds(graph: RoleGraph, cover: Cover, side: int, mixing: float, log_odds: float) -> Odds:
    roles, groups = _memberships(cover)
    own = roles // (len(cover.labels) // 2) == side
    volume = graph.degrees[roles] / (1 + cover.extra_counts[roles])
    volumes, counts = np.bincount(groups, volume * ~own), np.bincount(groups, own)
    return Odds(mixing, volumes / volumes.sum(), counts / counts.sum(), log_odds)


def _choose_side(
    graph: RoleGraph,
    cover: Cover,
    side: int,
    odds: Odds,
    evidence: Array,
    inside: Array,
    workers: Workers,
) -> None:
    nodes = len(cover.labels) // 2
    spans = even_spans(graph.offsets, side * nodes, (side + 1) * nodes)
    workers.map(lambda span: _choose(graph, cover, odds, evidence, inside, *span), spans)


def _likeliest_log_odds(evidence: Array) -> float:
    """The share of roles with overlap that best explains their log Bayes factors, as log odds."""
    if not len(evidence):
        return -math.inf
    values, counts = np.unique(np.clip(evidence, -30, 30).round(1), return_counts=True)
    share, against = 0.1, np.exp(-values)
    for _ in range(100):
        expected = (counts / (1 + (1 - share) / share * against)).sum()
        share = min((float(expected) + 0.5) / (len(evidence) + 1), 0.5)
    return math.log(share / (1 - share))


@kernel
def _choose(
    graph: RoleGraph,
    cover: Cover,
    odds: Odds,
    evidence: Array,
    inside: Array,
    first: int,
    last: int,
) -> None:
    """Choose the further communities of roles `first` to `last`, all of one side.

    Also sets each role's log Bayes factor for a second community, and its weight inside its own.
    """
    count = len(odds.shares)
    plain, reached, hits = np.zeros(count), np.zeros(count), np.zeros(count, np.int32)
    touched, chosen = np.empty(count + 1, np.int32), np.empty(MOST_MEMBERSHIPS, np.int32)
    shared = np.empty(graph.offsets[last] - graph.offsets[first], np.int64)
    work = plain, reached, hits, touched, chosen, shared
    _choose_each(graph, cover, odds, evidence, inside, first, last, work)


@hot_step
def _choose_each(
    graph: RoleGraph,
    cover: Cover,
    odds: Odds,
    evidence: Array,
    inside: Array,
    first: int,
    last: int,
    work: tuple[Array, ...],
) -> None:
    plain, reached, hits, touched, chosen, shared = work
    for role in range(first, last):
        if cover.labels[role] < 0:
            continue
        found, shared_count, squares = 0, 0, 0.0
        for slot in range(np.uint64(graph.offsets[role]), np.uint64(graph.offsets[role + 1])):
            other = np.uint32(graph.neighbours[slot])
            weight = graph.weights[slot] if len(graph.weights) else 1.0
            group = np.uint32(cover.labels[other])
            squares += weight * weight
            touched[found] = group
            found += hits[group] == 0 and reached[group] == 0
            hits[group] += 1
            if cover.extra_counts[other] == 0:
                plain[group] += weight
                continue
            shared[shared_count] = slot
            shared_count += 1
            reached[group] += weight
            for place in range(cover.extra_counts[other]):
                extra = np.uint32(cover.extras[other, place])
                touched[found] = extra
                found += hits[extra] == 0 and reached[extra] == 0
                reached[extra] += weight
        own, degree, candidates = cover.labels[role], graph.degrees[role], 0
        chosen[0], size, inside[role] = own, 1, plain[own] + reached[own]
        for place in range(found):  # bring the candidates to the front
            group = touched[place]
            heavy = plain[group] + reached[group] >= LEAST_BALANCE * inside[role]
            if heavy and hits[group] >= FEWEST_OVERLAP_EDGES and group != own:
                touched[place], touched[candidates] = touched[candidates], group
                candidates += 1
        if graph.offsets[role + 1] - graph.offsets[role] >= 2 * FEWEST_OVERLAP_EDGES:
            tally = Tally(plain, shared[:shared_count], degree, degree / squares)
            factor = 0.5 ** (inside[role] * tally.temper)
            if candidates:
                size, inside[role], factor = _extend(
                    graph, cover, odds, tally, touched[:candidates], chosen
                )
            evidence[role] = math.log(factor + 1e-300)
        for place in range(1, size):
            cover.extras[role, place - 1] = chosen[place]
        cover.extra_counts[role] = size - 1
        for group in touched[:found]:
            plain[group], reached[group], hits[group] = 0, 0, 0


@hot_step
def _extend(
    graph: RoleGraph, cover: Cover, odds: Odds, tally: Tally, candidates: Array, chosen: Array
) -> tuple[int, float, float]:
    """Add candidates to `chosen` while the odds favour it.

    Returns the number chosen, the role's weight inside them, and the Bayes factor of a second.
    """
    size, mixing, reach = as_int64(1), odds.mixing, 0.0
    fit, inside = _explain(graph, cover, odds, tally, chosen[:1], size, mixing)
    factor = math.exp(_explain(graph, cover, odds, tally, chosen[:1], size + 1, mixing)[0] - fit)
    while len(candidates) and size < MOST_MEMBERSHIPS:
        reach += odds.shares[chosen[size - 1]]
        own_mixing = min(max((1 - inside / tally.degree) / (1 - reach + 1e-9), mixing), 1.0)
        noisy = _explain(graph, cover, odds, tally, chosen[:size], size, own_mixing)[0]
        best, most, best_fit, best_inside = -1, -math.inf, 0.0, 0.0
        for group in candidates:
            if _holds(chosen[:size], group):
                continue
            chosen[size] = group
            new_fit, new_inside = _explain(
                graph, cover, odds, tally, chosen[: size + 1], size + 1, mixing
            )
            balanced = new_inside - inside >= LEAST_BALANCE * inside / size
            if not balanced or new_fit < noisy - NOISY_ROLE_COST:
                continue
            gain = new_fit - fit + math.log((size + 1) * odds.priors[group])
            factor += math.exp(min(gain, 100.0)) * (size == 1)
            if gain > most:
                best, most, best_fit, best_inside = group, gain, new_fit, new_inside
        if most + odds.log_odds <= 0:
            break
        chosen[size], fit, inside = best, best_fit, best_inside
        size += 1
    return size, inside, factor


@hot_step
def _explain(
    graph: RoleGraph,
    cover: Cover,
    odds: Odds,
    tally: Tally,
    groups: Array,
    ways: int,
    mixing: float,
) -> tuple[float, float]:
    """The log likelihood of a role's edges if divided `ways` ways, and their weight in `groups`."""
    scale = (1 - mixing) / (ways * mixing)
    fit, inside = tally.degree * math.log(mixing), 0.0
    for group in groups:
        fit += tally.plain[group] * math.log1p(scale / odds.shares[group])
        inside += tally.plain[group]
    for slot in tally.shared:
        other, boost = graph.neighbours[slot], 0.0
        extra_count = cover.extra_counts[other]
        for group in groups:
            member = cover.labels[other] == group
            for place in range(extra_count):
                member |= cover.extras[other, place] == group
            boost += member / odds.shares[group]
        if boost:
            weight = graph.weights[slot] if len(graph.weights) else 1.0
            fit += weight * math.log1p(scale * boost / (1 + extra_count))
            inside += weight
    return fit * tally.temper, inside


@hot_step
def _holds(groups: Array, group: int) -> bool:
    found = False
    for each in groups:
        found |= each == group
    return found
