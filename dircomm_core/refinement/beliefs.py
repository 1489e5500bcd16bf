"""Belief propagation from a partition, with the rates and sizes learned along the way.

For the degree-corrected block model (Decelle, Krzakala, Moore and Zdeborová 2011; Yan and others
2014), role i tells its neighbour j how likely it is in community c, given all its other edges:

    ψ(i→j, c) ∝ π_c · exp(−d_i h_c) · Π over k ≠ j of [1 + (ρ_c^w − 1) ψ(k→i, c)].

π_c is the community's share of the roles, ρ_c its inside rate over the outside rate, w the edge's
weight, and h_c the further edges that the model expects of a member, for each unit of degree. A
node's other role is one more neighbour, with ρ_c = 1 + τ / ((1 − τ) π_c).
"""

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.network.roles import RoleGraph
from dircomm_core.refinement import constants
from dircomm_core.refinement.messages import (
    COUNT,
    VOLUME,
    WITH_DOUBTFUL,
    WITH_SETTLED,
    Beliefs,
    Model,
    update_roles,
)
from dircomm_core.refinement.partition import weights_inside
from dircomm_core.workers import Workers, even_spans


def propagate(
    graph: RoleGraph,
    labels: Array,
    tie_odds: float,
    workers: Workers,
    fewest_sweeps: int = constants.FEWEST_SWEEPS,
) -> Array | None:
    """Each role's likeliest community, where every community has an inside rate of its own.

    None if the beliefs fade: the network is tiny or has no structure, and they would be noise.
    """
    nodes = len(labels) // 2
    inside = weights_inside(graph, labels, 2 * nodes, workers)
    doubtful = _doubtful_roles(graph, labels, inside)
    if not len(doubtful) or labels.max() < 1:
        return labels
    beliefs = _certain_beliefs(graph, labels, doubtful)
    sides = np.split(doubtful, [np.searchsorted(doubtful, nodes)])
    settled = np.where(beliefs.rows < 0, labels, np.int32(-1))
    among_settled = np.tile(weights_inside(graph, settled, nodes, workers), 2)
    fixed = _tally(graph, settled, among_settled, labels.max() + 1)
    counts, volumes, (within, _) = _tally(graph, labels, inside, labels.max() + 1)
    first_surplus = _surplus(volumes, within)
    tallies = np.zeros((2, len(within), 5))
    affordable = min(constants.MESSAGES // len(beliefs.sent), constants.MOST_SWEEPS)
    for sweep in range(max(affordable, fewest_sweeps)):
        change = 0.0
        for side, roles in enumerate(sides):
            model = _fit(counts, volumes, within, side, tie_odds)
            tallies[side], moved = _update_side(graph, roles, beliefs, model, workers)
            change += moved
            counts[side] = fixed[0][side] + tallies[side, :, COUNT]
            volumes[side] = fixed[1][side] + tallies[side, :, VOLUME]
            if sweep or side:
                mixed = tallies[:, :, WITH_SETTLED].sum(axis=0)
                within = fixed[2][0] + mixed + tallies[side, :, WITH_DOUBTFUL]
        if _surplus(volumes, within) < constants.FADED * first_surplus:
            return None
        if change < constants.SETTLED_BELIEFS * len(doubtful):
            break
    return beliefs.labels


def _doubtful_roles(graph: RoleGraph, labels: Array, inside: Array) -> Array:
    """The roles that could change their mind; the least attached ones, if there are too many."""
    roles = np.flatnonzero((labels >= 0) & (2 * inside - graph.degrees < constants.SETTLED_LEAD))
    slots = np.diff(graph.offsets)
    if slots[roles].sum() > constants.MOST_MESSAGE_SLOTS:
        roles = roles[np.argsort(inside[roles], kind="stable")]
        roles = np.sort(roles[np.cumsum(slots[roles]) <= constants.MOST_MESSAGE_SLOTS])
    return roles.astype(np.int32)


def _certain_beliefs(graph: RoleGraph, labels: Array, doubtful: Array) -> Beliefs:
    rows = np.full(len(labels), -1, np.int32)
    rows[doubtful] = np.arange(len(doubtful))
    groups = np.full((len(doubtful), constants.BELIEF_WIDTH), -1, np.int32)
    chances = np.zeros((len(doubtful), constants.BELIEF_WIDTH + 1), np.float32)
    groups[:, 0], chances[:, 0] = labels[doubtful], 1
    starts = np.append(0, np.cumsum(np.diff(graph.offsets)[doubtful] + 1))
    sent = np.ones((starts[-1], constants.BELIEF_WIDTH), np.float32)
    return Beliefs(labels.copy(), rows, groups, chances, starts, sent)


def _tally(graph: RoleGraph, labels: Array, inside: Array, count: int) -> Array:
    """The count, volume and inside weight of each community's sources and of its terminals."""
    bins = labels + 1
    bins[len(labels) // 2 :] += count + 1
    sums = [np.bincount(bins, each, 2 * count + 2) for each in (None, graph.degrees, inside)]
    return np.array(sums, dtype=float).reshape(3, 2, count + 1)[:, :, 1:]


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
