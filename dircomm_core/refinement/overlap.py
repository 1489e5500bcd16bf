"""Further memberships, where a role's edges are better explained by dividing them.

A role sends a share μ of its edges anywhere, and divides the rest equally between its communities.
How common it is to have a further community is learned from the network, so one without overlap
gains none by chance.
"""

import math
from typing import NamedTuple

import numpy as np

from dircomm_core.compiled import Array, hot_kernel, kernel
from dircomm_core.network.roles import RoleGraph
from dircomm_core.workers import Workers, even_spans

MOST_MEMBERSHIPS = 4
_FEWEST_EDGES = 2  # into each community
_ROUNDS = 5
_LEAST_BALANCE = 0.5  # a further community's weight, over the mean of the earlier ones'
_NOISY_ROLE_COST = 2.0  # log odds against a role that merely has more stray edges than most
_TOLERANCE = 1e-3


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
    cover = Cover(
        labels, np.zeros(count, np.uint8), np.zeros((count, MOST_MEMBERSHIPS - 1), np.int32)
    )
    evidence, outside = np.full(count, np.nan), np.zeros(count)
    mixing, log_odds = 0.5, -math.inf
    # The first two rounds only measure μ, and how common overlap is.
    for round_number in range(_ROUNDS + 2 if labels.max() > 0 else 0):
        before = cover.extra_counts.copy()
        for side in (0, 1) if round_number else (0,):
            odds = _odds(graph, cover, side, mixing, log_odds)
            _update_side(graph, cover, side, odds, evidence, outside, workers)
        mixing = (outside[:nodes].sum() + 1) / (
            graph.degrees[:nodes][labels[:nodes] >= 0].sum() + 2
        )
        if round_number == 0:
            continue
        log_odds = _likeliest_log_odds(evidence[~np.isnan(evidence)])
        changes = np.count_nonzero(before != cover.extra_counts)
        if round_number > 1 and changes <= _TOLERANCE * np.count_nonzero(before):
            break
        if not (evidence + log_odds > 0).any() and not before.any():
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


def _update_side(
    graph: RoleGraph,
    cover: Cover,
    side: int,
    odds: Odds,
    evidence: Array,
    outside: Array,
    workers: Workers,
) -> None:
    nodes = len(cover.labels) // 2
    spans = even_spans(graph.offsets, side * nodes, (side + 1) * nodes)
    workers.map(lambda span: _choose(graph, cover, odds, evidence, outside, *span), spans)


def _likeliest_log_odds(evidence: Array) -> float:
    """The share of roles with overlap that best explains their log Bayes factors, as log odds."""
    if not len(evidence):
        return -math.inf
    values, counts = np.unique(np.clip(evidence, -30, 30).round(1), return_counts=True)
    share = 0.1
    for _ in range(100):
        chances = 1 / (1 + np.exp(-values) * (1 - share) / share)
        share = min((np.sum(counts * chances) + 0.5) / (len(evidence) + 1), 0.5)
    return math.log(share / (1 - share))


@kernel
def _choose(
    graph: RoleGraph,
    cover: Cover,
    odds: Odds,
    evidence: Array,
    outside: Array,
    first: int,
    last: int,
) -> None:
    """Choose the further communities of roles `first` to `last`, all of one side.

    Also sets each role's log Bayes factor for a second community, and its weight outside its own.
    """
    count = len(odds.shares)
    plain, hits = np.zeros(count), np.zeros(count, np.int32)
    touched, chosen = np.empty(count + 1, np.int32), np.empty(MOST_MEMBERSHIPS, np.int32)
    shared = np.empty(np.max(np.diff(graph.offsets[first : last + 1])), np.int64)
    work = plain, hits, touched, chosen, shared
    _choose_each(graph, cover, odds, evidence, outside, first, last, work)


@hot_kernel
def _choose_each(
    graph: RoleGraph,
    cover: Cover,
    odds: Odds,
    evidence: Array,
    outside: Array,
    first: int,
    last: int,
    work: tuple[Array, Array, Array, Array, Array],
) -> None:
    plain, hits, touched, chosen, shared = work
    for role in range(first, last):
        if cover.labels[role] < 0:
            continue
        found, shared_count, shared_weight, squares = 0, 0, 0.0, 0.0
        for slot in range(graph.offsets[role], graph.offsets[role + 1]):
            other = np.uint32(graph.neighbours[slot])
            weight = graph.weights[slot] if len(graph.weights) else 1.0
            group = np.uint32(cover.labels[other])
            squares += weight * weight
            touched[found] = group
            found += hits[group] == 0
            hits[group] += 1
            if cover.extra_counts[other]:
                shared[shared_count] = slot
                shared_count += 1
                shared_weight += weight
            else:
                plain[group] += weight
        degree, candidates = graph.degrees[role], 0
        chosen[0], size, inside = cover.labels[role], 1, plain[cover.labels[role]]
        for place in range(found):  # bring the candidates to the front
            group = touched[place]
            within_reach = plain[group] + shared_weight >= _LEAST_BALANCE**2 * inside
            if hits[group] >= _FEWEST_EDGES and group != chosen[0] and within_reach:
                touched[place], touched[candidates] = touched[candidates], group
                candidates += 1
        eligible = graph.offsets[role + 1] - graph.offsets[role] >= 2 * _FEWEST_EDGES
        if shared_count or (eligible and candidates):
            tally = Tally(plain, shared[:shared_count], degree, degree / squares)
            size, inside, factor = _extend(
                graph, cover, odds, tally, touched[: candidates * eligible], chosen
            )
        else:
            factor = 0.5 ** (inside * degree / squares)
        if eligible:
            evidence[role] = math.log(factor + 1e-300)
        for place in range(1, size):
            cover.extras[role, place - 1] = chosen[place]
        cover.extra_counts[role], outside[role] = size - 1, degree - inside
        for place in range(found):
            plain[touched[place]], hits[touched[place]] = 0, 0


@hot_kernel
def _extend(
    graph: RoleGraph, cover: Cover, odds: Odds, tally: Tally, candidates: Array, chosen: Array
) -> tuple[int, float, float]:
    """Add candidates to `chosen` while the odds favour it.

    Returns the number chosen, the role's weight inside them, and the Bayes factor of a second.
    """
    size, mixing, reach = 1, odds.mixing, 0.0
    fit, inside = _explain(graph, cover, odds, tally, chosen[:1], 1, mixing)
    factor = math.exp(_explain(graph, cover, odds, tally, chosen[:1], 2, mixing)[0] - fit)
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
            balanced = new_inside - inside >= _LEAST_BALANCE * inside / size
            if not balanced or new_fit < noisy - _NOISY_ROLE_COST:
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


@hot_kernel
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


@hot_kernel
def _holds(groups: Array, group: int) -> bool:
    found = False
    for each in groups:
        found |= each == group
    return found
