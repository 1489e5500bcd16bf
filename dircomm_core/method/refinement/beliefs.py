"""Belief propagation from a partition, with the rates and sizes learned along the way.

For the degree-corrected block model (Decelle, Krzakala, Moore and Zdeborová 2011; Yan and others
2014), role i tells its neighbour j how likely it is in community c, given all its other edges:

    ψ(i→j, c) ∝ π_c · exp(−d_i h_c) · Π over k ≠ j of [1 + (ρ_c^w − 1) ψ(k→i, c)].

π_c is the community's share of the roles, ρ_c its inside rate over the outside rate, w the edge's
weight, and h_c the further edges that the model expects of a member, for each unit of degree. A
node's other role is one more neighbour, with ρ_c = 1 + τ / ((1 − τ) π_c).
"""

import math

import numpy as np

from dircomm_core.compiled import Array, hot_step, kernel
from dircomm_core.method.refinement import constants
from dircomm_core.method.refinement.labels import partner_of, side_sums
from dircomm_core.method.refinement.messages import (
    COUNT,
    VOLUME,
    WITH_DOUBTFUL,
    WITH_SETTLED,
    Beliefs,
    Model,
    update_roles,
)
from dircomm_core.method.refinement.partition import Fit
from dircomm_core.method.refinement.tallies import (
    Others,
    inside_weights,
    room_for,
    sort_out,
    strongest_other,
)
from dircomm_core.method.refinement.ties import Tie
from dircomm_core.model.network.prefetch import look_through
from dircomm_core.role_graph import RoleGraph
from dircomm_core.workers import Workers, even_spans

_FILLED_BYTES = 1 << 24  # by one thread at a time: fresh memory is slow to come by


def propagate(
    graph: RoleGraph,
    labels: Array,
    fit: Fit,
    tie: Tie,
    workers: Workers,
    fewest_sweeps: int = constants.FEWEST_SWEEPS,
) -> Array | None:
    """Each role's likeliest community, where every community has an inside rate of its own.

    None if the beliefs fade: the network is tiny or has no structure, and they would be noise.
    """
    if labels.max() < 1:
        return labels
    rate_in, rate_out = fit.rates() or (1, 1)
    count = int(labels.max()) + 1
    shared = labels, count, math.log(rate_in / rate_out), tie.nats
    found = zip(*workers.sweep(graph, find_doubtful, range(len(labels)), *shared), strict=True)
    inside, doubtful = map(np.concatenate, found)
    inside = inside.astype(float)
    if not len(doubtful):
        return labels
    doubtful, within = _within_budget(graph, doubtful, inside), side_sums(labels, inside, count)[0]
    believed = workers.whole(
        graph, propagate_among, doubtful, labels, within, tie.odds, fewest_sweeps, workers
    )
    if believed is None:
        return None
    labels = labels.copy()
    labels[doubtful] = believed
    return labels


def propagate_among(
    graph: RoleGraph,
    doubtful: Array,
    labels: Array,
    within: Array,
    tie_odds: float,
    fewest_sweeps: int,
    workers: Workers,
) -> Array | None:
    """Return the labels of the `doubtful` roles after propagation, or None if beliefs fade.

    All other roles keep their labels. `within` is the weight inside each community at first.
    """
    beliefs = _certain_beliefs(graph, labels, doubtful, workers)
    sides = np.split(doubtful, [np.searchsorted(doubtful, len(labels) // 2)])
    settled = labels.copy()
    settled[doubtful] = -1
    counts, volumes, fixed_counts, fixed_volumes = (
        side_sums(each, values, len(within))
        for each in (labels, settled)
        for values in (None, graph.degrees)
    )
    # Less the edges of doubtful sources, and those from settled sources to doubtful terminals.
    settled[sides[1]] = labels[sides[1]]
    among_settled = within - sum(
        np.bincount(labels[roles], inside_weights(graph, roles, others), len(within))
        for roles, others in zip(sides, (labels, settled), strict=True)
    )
    first_surplus = _surplus(volumes, within)
    tallies = np.zeros((2, len(within), 5))
    affordable = min(constants.MESSAGES // len(beliefs.sent), constants.MOST_SWEEPS)
    for sweep in range(max(affordable, fewest_sweeps)):
        change = 0.0
        for side, roles in enumerate(sides):
            model = _fit(counts, volumes, within, side, tie_odds)
            tallies[side], moved = _update_side(graph, roles, beliefs, model, workers)
            change += moved
            counts[side] = fixed_counts[side] + tallies[side, :, COUNT]
            volumes[side] = fixed_volumes[side] + tallies[side, :, VOLUME]
            if sweep or side:
                mixed = tallies[:, :, WITH_SETTLED].sum(axis=0)
                within = among_settled + mixed + tallies[side, :, WITH_DOUBTFUL]
        if _surplus(volumes, within) < constants.FADED * first_surplus:
            return None
        if change < constants.SETTLED_BELIEFS * len(doubtful):
            break
    return beliefs.labels[doubtful]


@kernel
def find_doubtful(
    graph: RoleGraph, roles: Array, labels: Array, count: int, edge_nats: float, tie_nats: float
) -> tuple[Array, Array]:
    """Return each role's weight inside its community, and the roles whose label could change.

    `edge_nats` is the evidence of one inside edge, and `tie_nats` that of the node's other role.
    """
    inside, doubtful = np.zeros(len(roles), np.float32), np.empty(len(roles), np.int32)
    others = room_for(graph, roles, count)
    found = _weigh_each(graph, roles, labels, edge_nats, tie_nats, others, inside, doubtful)
    return inside, doubtful[:found]


@hot_step
def _weigh_each(
    graph: RoleGraph,
    roles: Array,
    labels: Array,
    edge_nats: float,
    tie_nats: float,
    others: Others,
    insides: Array,
    doubtful: Array,
) -> int:
    found = 0
    for place, role in enumerate(roles):
        look_through(graph, roles, place, labels)
        if labels[role] < 0:
            continue
        inside, outside, count = sort_out(graph, labels, role, others)
        insides[place] = inside
        if inside - outside >= constants.SETTLED_LEAD:
            continue
        # The edges that a community expects of a member cost at most a nat for each unit of degree.
        nats = (inside - strongest_other(graph, others, count)) * edge_nats - inside - outside
        partner = partner_of(labels, role) if tie_nats else -1
        if partner >= 0:
            nats += tie_nats if labels[partner] == labels[role] else -tie_nats
        doubtful[found] = role
        found += nats < constants.SETTLED_NATS
    return found


def _within_budget(graph: RoleGraph, doubtful: Array, inside: Array) -> Array:
    """Return the doubtful roles or, if they have too many edges, those with least weight inside."""
    slots = graph.offsets[doubtful + 1] - graph.offsets[doubtful]
    if slots.sum() <= constants.MOST_MESSAGE_SLOTS:
        return doubtful
    order = np.argsort(inside[doubtful], kind="stable")
    return np.sort(doubtful[order[np.cumsum(slots[order]) <= constants.MOST_MESSAGE_SLOTS]])


def _certain_beliefs(graph: RoleGraph, labels: Array, doubtful: Array, workers: Workers) -> Beliefs:
    rows = np.full(len(labels), -1, np.int32)
    rows[doubtful] = np.arange(len(doubtful))
    groups = np.full((len(doubtful), constants.BELIEF_WIDTH), -1, np.int32)
    chances = np.zeros((len(doubtful), constants.BELIEF_WIDTH + 1), np.float32)
    groups[:, 0], chances[:, 0] = labels[doubtful], 1
    starts = np.append(0, np.cumsum(graph.offsets[doubtful + 1] - graph.offsets[doubtful] + 1))
    sent = np.empty((starts[-1], constants.BELIEF_WIDTH), np.float32)
    workers.map(lambda part: part.fill(1), np.array_split(sent, 1 + sent.nbytes // _FILLED_BYTES))
    return Beliefs(labels.copy(), rows, groups, chances, starts, sent)


def _update_side(
    graph: RoleGraph, roles: Array, beliefs: Beliefs, model: Model, workers: Workers
) -> tuple[Array | float, float]:
    if not len(roles):
        return 0.0, 0.0
    spans = even_spans(beliefs.starts[beliefs.rows[roles[0]] :], 0, len(roles))
    parts = workers.map(
        lambda span: update_roles(graph, roles[slice(*span)], beliefs, model), spans
    )
    return sum(part[0] for part in parts), sum(part[1] for part in parts)


def _surplus(volumes: Array, within: Array) -> float:
    """The weight inside communities beyond what chance would put there."""
    return float(within.sum() - np.sum(volumes[0] * volumes[1]) / volumes.sum(axis=1).max())


def _fit(counts: Array, volumes: Array, within: Array, side: int, tie_odds: float) -> Model:
    """The most likely rates for the expected tallies."""
    weight = volumes.sum(axis=1).max()
    priors, shares = ((x + 1e-6) / (x + 1e-6).sum(axis=1, keepdims=True) for x in (counts, volumes))
    expected = shares[0] * shares[1] * weight
    rate_out = (max(weight - within.sum(), 0) + 1) / (weight - expected.sum() + 1)
    # A community keeps a share of its edges inside, beyond what chance would put there.
    volume = weight * shares.mean(axis=0)
    surplus = within - rate_out * expected
    keeps = (surplus + constants.PRIOR_VOLUME * surplus.sum() / weight) / (
        volume + constants.PRIOR_VOLUME
    )
    rates = rate_out + keeps * volume / np.maximum(expected, volume**2 / weight / 2)
    # Let below the common rate, a community turns into a bin for all that is poorly explained.
    rates = np.maximum(rates, within.sum() / expected.sum())
    ratios = np.maximum(rates / rate_out, 1.001)
    fields = (ratios - 1) * rate_out * shares[1 - side]
    spread = float(np.sum(priors[0] * priors[1] * (ratios - 1)))
    mean_field, tie_ratios = (
        float(np.sum(priors[side] * fields)),
        1 + tie_odds / priors.mean(axis=0),
    )
    return Model(ratios, priors[side], fields, mean_field, spread, tie_odds, tie_ratios)
