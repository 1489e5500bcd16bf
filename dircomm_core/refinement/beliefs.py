"""Belief propagation from a partition, with the rates and sizes learned along the way."""

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.network.roles import RoleGraph
from dircomm_core.refinement.messages import (
    COUNT,
    VOLUME,
    WIDTH,
    WITH_DOUBTFUL,
    WITH_SETTLED,
    Beliefs,
    Model,
    update_roles,
)
from dircomm_core.refinement.partition import weights_inside
from dircomm_core.workers import Workers, even_spans

_MOST_SLOTS = 1 << 23
_SETTLED_LEAD = 8
_FEWEST_SWEEPS, _MOST_SWEEPS = 3, 30
_MESSAGES = 600_000  # in all sweeps together, between those bounds
_TOLERANCE = 1e-3
_FADED = 0.5
_PRIOR_VOLUME = 300  # a community with fewer edges is taken to be as tight as the rest


def propagate(graph: RoleGraph, labels: Array, workers: Workers) -> Array:
    """Each role's likeliest community, where every community has an inside rate of its own."""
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
    tallies = np.zeros((2, len(within), 4))
    for sweep in range(np.clip(_MESSAGES // len(beliefs.sent), _FEWEST_SWEEPS, _MOST_SWEEPS)):
        change = 0.0
        for side, roles in enumerate(sides):
            model = _fit(counts, volumes, within, side)
            tallies[side], moved = _update_side(graph, roles, beliefs, model, workers)
            change += moved
            counts[side] = fixed[0][side] + tallies[side, :, COUNT]
            volumes[side] = fixed[1][side] + tallies[side, :, VOLUME]
            if sweep or side:
                mixed = tallies[:, :, WITH_SETTLED].sum(axis=0)
                within = fixed[2][0] + mixed + tallies[side, :, WITH_DOUBTFUL]
        if _surplus(volumes, within) < _FADED * first_surplus:
            # The evidence is too thin to hold any belief: the network is tiny, or has no
            # structure. The likeliest labels would be noise, so the partition stands.
            return labels
        if change < _TOLERANCE * len(doubtful):
            break
    return beliefs.labels


def _doubtful_roles(graph: RoleGraph, labels: Array, inside: Array) -> Array:
    """The roles that could change their mind; the least attached ones, if there are too many."""
    roles = np.flatnonzero((labels >= 0) & (2 * inside - graph.degrees < _SETTLED_LEAD))
    slots = np.diff(graph.offsets)
    if slots[roles].sum() > _MOST_SLOTS:
        roles = roles[np.argsort(inside[roles], kind="stable")]
        roles = np.sort(roles[np.cumsum(slots[roles]) <= _MOST_SLOTS])
    return roles.astype(np.int32)


def _certain_beliefs(graph: RoleGraph, labels: Array, doubtful: Array) -> Beliefs:
    rows = np.full(len(labels), -1, np.int32)
    rows[doubtful] = np.arange(len(doubtful))
    groups = np.full((len(doubtful), WIDTH), -1, np.int32)
    chances = np.zeros((len(doubtful), WIDTH + 1), np.float32)
    groups[:, 0], chances[:, 0] = labels[doubtful], 1
    starts = np.append(0, np.cumsum(np.diff(graph.offsets)[doubtful]))
    sent = np.ones((starts[-1], WIDTH), np.float32)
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


def _fit(counts: Array, volumes: Array, within: Array, side: int) -> Model:
    """The most likely rates for the expected tallies."""
    weight = volumes.sum(axis=1).max()
    priors, shares = ((x + 1e-6) / (x + 1e-6).sum(axis=1, keepdims=True) for x in (counts, volumes))
    expected = shares[0] * shares[1] * weight
    rate_out = (max(weight - within.sum(), 0) + 1) / (weight - expected.sum() + 1)
    # A community keeps a share of its edges inside, beyond what chance would put there.
    volume = weight * shares.mean(axis=0)
    surplus = within - rate_out * expected
    keeps = (surplus + _PRIOR_VOLUME * surplus.sum() / weight) / (volume + _PRIOR_VOLUME)
    rates = rate_out + keeps * volume / np.maximum(expected, volume**2 / weight / 2)
    # Let below the common rate, a community turns into a bin for all that is poorly explained.
    rates = np.maximum(rates, within.sum() / expected.sum())
    ratios = np.maximum(rates / rate_out, 1.001)
    fields = (ratios - 1) * rate_out * shares[1 - side]
    spread = float(np.sum(priors[0] * priors[1] * (ratios - 1)))
    return Model(ratios, priors[side], fields, float(np.sum(priors[side] * fields)), spread)
