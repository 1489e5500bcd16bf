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
from dircomm_core.method.refinement.constants import (
    FEWEST_OVERLAP_EDGES,
    LEAST_BALANCE,
    MOST_MEMBERSHIPS,
    NOISY_ROLE_COST,
    OVERLAP_ROUNDS,
    SETTLED_OVERLAP,
)
from dircomm_core.method.refinement.labels import side_sums
from dircomm_core.method.refinement.tallies import (
    Others,
    room_for,
    sort_out,
    strongest_other,
    weights_inside,
)
from dircomm_core.model.network.prefetch import look_through
from dircomm_core.role_graph import RoleGraph
from dircomm_core.workers import Workers

_MOST_TENTHS = 300  # log Bayes factors are counted in tenths, up to this either way


class Cover(NamedTuple):
    labels: Array  # int32[2n]: the first community
    extra_counts: Array  # uint8[2n]
    extras: Array  # int32[2n, MOST_MEMBERSHIPS − 1]; no rows while no role has any


class Odds(NamedTuple):
    """For the roles of one side."""

    mixing: float  # μ
    shares: Array  # each community's share of the other side's volume
    priors: Array  # each community's share of this side's roles
    log_odds: float  # of one more membership, before the edges are seen


class Choice(NamedTuple):
    """For some roles of one side."""

    extra_counts: Array
    extras: Array  # of those that have any, end to end
    inside: Array  # each role's weight inside its communities
    evidence: Array  # how many roles have each log Bayes factor for a second community


class Tally(NamedTuple):
    """One role's edges."""

    plain: Array  # the weight into each community, at neighbours that have one membership
    shared: Array  # the slots of the other neighbours
    degree: float
    temper: float  # below 1 where a few heavy edges are fewer observations than their weight


def with_overlap(graph: RoleGraph, labels: Array, workers: Workers) -> tuple[Array, Array]:
    """Every membership, as an array of roles and an array of their communities."""
    count, nodes = len(labels), len(labels) // 2
    cover = Cover(labels, np.zeros(count, np.uint8), np.zeros((0, MOST_MEMBERSHIPS - 1), np.int32))
    active = labels[:nodes] >= 0
    weight = graph.degrees[:nodes].sum(where=active)
    inside = weights_inside(graph, labels, range(nodes), workers)
    log_odds = -math.inf  # so the first round only measures how common overlap is
    for _ in range(OVERLAP_ROUNDS if labels.max() > 0 else 0):
        before = cover.extra_counts.copy()
        mixing = (max(weight - inside.sum(where=active, dtype=float), 0) + 1) / (weight + 2)
        evidence = np.zeros(2 * _MOST_TENTHS + 1, np.int64)
        for side in (0, 1):
            odds, roles = (
                _odds(graph, cover, side, mixing, log_odds),
                range(side * nodes, (side + 1) * nodes),
            )
            choices = workers.sweep(graph, choose_further, roles, cover, odds)
            cover = _with_choices(cover, roles, choices)
            evidence += sum(each.evidence for each in choices)
            inside = inside if side else np.concatenate([each.inside for each in choices])
        factors = (np.flatnonzero(evidence) - _MOST_TENTHS) / 10
        log_odds = _likeliest_log_odds(factors, evidence[evidence > 0])
        changes, overlapping = map(np.count_nonzero, (before != cover.extra_counts, before))
        if changes <= SETTLED_OVERLAP * overlapping and (
            overlapping or not (factors > -log_odds).any()
        ):
            break
    return _memberships(cover)


def _with_choices(cover: Cover, roles: range, choices: list[Choice]) -> Cover:
    counts = np.concatenate([each.extra_counts for each in choices])
    cover.extra_counts[roles.start : roles.stop] = counts
    if len(several := np.flatnonzero(counts)):
        if not len(cover.extras):
            cover = cover._replace(
                extras=np.zeros((len(cover.labels), MOST_MEMBERSHIPS - 1), np.int32)
            )
        rows, places = np.nonzero(np.arange(MOST_MEMBERSHIPS - 1) < counts[several, None])
        extras = np.concatenate([each.extras for each in choices])
        cover.extras[roles.start + several[rows], places] = extras
    return cover


def _further(cover: Cover) -> tuple[Array, Array]:
    several = np.flatnonzero(cover.extra_counts)
    rows, places = np.nonzero(np.arange(MOST_MEMBERSHIPS - 1) < cover.extra_counts[several, None])
    return several[rows], cover.extras[several[rows], places]


def _memberships(cover: Cover) -> tuple[Array, Array]:
    first, (roles, groups) = np.flatnonzero(cover.labels >= 0), _further(cover)
    return np.append(first, roles), np.append(cover.labels[first], groups)


def _odds(graph: RoleGraph, cover: Cover, side: int, mixing: float, log_odds: float) -> Odds:
    count, (roles, groups) = cover.labels.max() + 1, _further(cover)
    shares = graph.degrees / (1 + cover.extra_counts) if len(roles) else graph.degrees
    own = roles // (len(cover.labels) // 2) == side
    volumes = side_sums(cover.labels, shares, count)[1 - side]
    volumes += np.bincount(groups, shares[roles] * ~own, count)
    counts = side_sums(cover.labels, None, count)[side] + np.bincount(groups, own, count)
    return Odds(float(mixing), volumes / volumes.sum(), counts / counts.sum(), log_odds)


def _likeliest_log_odds(factors: Array, counts: Array) -> float:
    """The share of roles with overlap that best explains their log Bayes factors, as log odds."""
    if not len(factors):
        return -math.inf
    share, against, total = 0.1, np.exp(-factors), int(counts.sum())
    for _ in range(100):
        expected = (counts / (1 + (1 - share) / share * against)).sum()
        share = min((float(expected) + 0.5) / (total + 1), 0.5)
    return math.log(share / (1 - share))


@kernel
def choose_further(graph: RoleGraph, roles: Array, cover: Cover, odds: Odds) -> Choice:
    count = len(odds.shares)
    others = room_for(graph, roles, count)
    plain, reached, hits = np.zeros(count), np.zeros(count), np.zeros(count, np.int32)
    touched, chosen = np.empty(count + 1, np.int32), np.empty(MOST_MEMBERSHIPS, np.int32)
    work = plain, reached, hits, touched, chosen, np.empty(len(others.labels), np.int64)
    choice = Choice(
        np.zeros(len(roles), np.uint8),
        np.empty(len(roles) * (MOST_MEMBERSHIPS - 1), np.int32),
        np.zeros(len(roles), np.float32),
        np.zeros(2 * _MOST_TENTHS + 1, np.int64),
    )
    filled = _choose_each(graph, roles, cover, odds, choice, others, work)
    return Choice(choice.extra_counts, choice.extras[:filled], choice.inside, choice.evidence)


@hot_step
def _choose_each(
    graph: RoleGraph,
    roles: Array,
    cover: Cover,
    odds: Odds,
    choice: Choice,
    others: Others,
    work: tuple[Array, ...],
) -> int:
    filled, chosen = 0, work[4]
    for place, role in enumerate(roles):
        look_through(graph, roles, place, cover.labels)
        if cover.labels[role] < 0:
            continue
        first, last = graph.offsets[role], graph.offsets[role + 1]
        squares = float(last - first) * (len(graph.weights) == 0)
        for slot in range(first, last if len(graph.weights) else first):
            squares += float(graph.weights[slot]) ** 2
        temper, size, inside, factor = graph.degrees[role] / squares, 1, 0.0, -1.0
        is_torn = len(cover.extras) > 0
        if not is_torn:  # while no role has two communities, a quick count settles most
            inside, outside, count = sort_out(graph, cover.labels, role, others)
            least = LEAST_BALANCE * inside
            is_torn = outside >= least and strongest_other(graph, others, count) >= least
        if is_torn:
            size, inside, factor = _memberships_of(graph, cover, odds, role, temper, work)
        if last - first >= 2 * FEWEST_OVERLAP_EDGES:
            nats = math.log(factor + 1e-300) if factor >= 0 else math.log(0.5) * inside * temper
            tenths = min(max(10 * nats, -_MOST_TENTHS), _MOST_TENTHS)
            choice.evidence[int(tenths + _MOST_TENTHS + 0.5)] += 1
        choice.extra_counts[place], choice.inside[place] = size - 1, inside
        for extra in range(1, size):
            choice.extras[filled] = chosen[extra]
            filled += 1
    return filled


@hot_step
def _memberships_of(
    graph: RoleGraph, cover: Cover, odds: Odds, role: int, temper: float, work: tuple[Array, ...]
) -> tuple[int, float, float]:
    """As `_extend`; the factor is −1 if no community is a candidate."""
    plain, reached, hits, touched, chosen, shared = work
    found, shared_count = 0, 0
    for slot in range(np.uint64(graph.offsets[role]), np.uint64(graph.offsets[role + 1])):
        other = np.uint32(graph.neighbours[slot])
        weight = graph.weights[slot] if len(graph.weights) else 1.0
        group = np.uint32(cover.labels[other])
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
    own, candidates = cover.labels[role], 0
    chosen[0], size, inside, factor = own, 1, plain[own] + reached[own], -1.0
    for place in range(found):  # bring the candidates to the front
        group = touched[place]
        heavy = plain[group] + reached[group] >= LEAST_BALANCE * inside
        if heavy and hits[group] >= FEWEST_OVERLAP_EDGES and group != own:
            touched[place], touched[candidates] = touched[candidates], group
            candidates += 1
    if candidates and graph.offsets[role + 1] - graph.offsets[role] >= 2 * FEWEST_OVERLAP_EDGES:
        tally = Tally(plain, shared[:shared_count], graph.degrees[role], temper)
        size, inside, factor = _extend(graph, cover, odds, tally, touched[:candidates], chosen)
    for group in touched[:found]:
        plain[group], reached[group], hits[group] = 0, 0, 0
    return size, inside, factor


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
