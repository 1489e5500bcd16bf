"""Fitting the partition and its three estimates in turn: the power, the tie and the resolution."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.method.refinement import constants
from dircomm_core.method.refinement.contraction import is_large
from dircomm_core.method.refinement.labels import crossed
from dircomm_core.method.refinement.luck import beats_luck, holds_up
from dircomm_core.method.refinement.merges import merge_pairs, merge_unsupported
from dircomm_core.method.refinement.partition import Fit, improve
from dircomm_core.method.refinement.role_moves import move
from dircomm_core.method.refinement.ties import Tie
from dircomm_core.method.refinement.weights import Weighing
from dircomm_core.role_graph import RoleGraph
from dircomm_core.settings import Settings
from dircomm_core.workers import Workers


class Estimate(NamedTuple):
    """A partition, and what it says about the network."""

    labels: Array
    graph: RoleGraph  # with weights as observations
    power: float | None  # None without weights
    fit: Fit
    tie: Tie
    resolution: float

    def searched(self, step: Callable[..., Array], workers: Workers) -> Array:
        """The labels after `move` or `improve` under these estimates."""
        penalty, tie = self.resolution / self.fit.weight, self.fit.in_edges(self.tie.nats)
        return workers.run(step, self.graph, self.labels, penalty, workers, tie)


class Round(NamedTuple):
    """All that the search needs to go on after a round."""

    done: int
    settled: bool
    labels: Array
    power: float | None


class Estimator:
    """Estimates what the settings leave open."""

    def __init__(self, graph: RoleGraph, settings: Settings, workers: Workers) -> None:
        self._settings, self._workers = settings, workers
        self._weighing = Weighing(graph, workers)
        chosen = settings.weight_power
        self.weigh(self._weighing.first_power() if chosen is None else chosen)

    def reweigh(self, labels: Array) -> bool:
        """Take the power at which these communities stand out most. Says whether it is new."""
        if not self._weighing.is_weighted or self._settings.weight_power is not None:
            return False
        best = self._weighing.best_power(labels)
        if best is None or best == self._power:
            return False
        self.weigh(best)
        return True

    def estimate(self, labels: Array) -> Estimate:
        fit = Fit.of(self.graph, labels, self._workers)
        tie = Tie.of(labels, self._settings.tie)
        if tie.strength:
            tie = tie._replace(reciprocity=self._weighing.reciprocity(self._power))
        resolution = self._settings.resolution or fit.resolution(tie.naming)
        power = self._power if self._weighing.is_weighted else None
        return Estimate(labels, self.graph, power, fit, tie, resolution)

    def weigh(self, power: float) -> None:
        self._power, self.graph = power, self._weighing.graph(power)


def fitted(
    graph: RoleGraph,
    labels: Array,
    settings: Settings,
    workers: Workers,
    after_round: Callable[[Round, float], object],
    earlier: Round | None = None,
) -> Estimate:
    """Move, merge and split, and estimate anew after each round; from `earlier` on, if given.

    `after_round` also gets the share of the rounds that are done.
    """
    estimator, thorough, start = Estimator(graph, settings, workers), not is_large(graph), labels
    if thorough or earlier is None:  # a thorough search may come back to its start
        penalty = (settings.resolution or 1) / estimator.graph.degrees[: len(labels) // 2].sum()
        start = workers.run(move, estimator.graph, labels, penalty, workers)
    done, settled, labels, power = earlier or Round(0, False, start, None)
    if power is not None:
        estimator.weigh(power)
    now = workers.run(estimator.estimate, labels)
    if thorough and settings.resolution is None and not done:
        now = _at_higher_resolution(now)
    rounds = constants.THOROUGH_ROUNDS if thorough else constants.QUICK_ROUNDS
    while done < rounds and not settled:
        before, now = now, workers.run(estimator.estimate, now.searched(improve, workers))
        done, settled = done + 1, _is_settled(before, now)
        if estimator.reweigh(now.labels):
            now, settled = estimator.estimate(now.labels), settled and not thorough
        after_round(Round(done, settled, now.labels, now.power), done / rounds)
    if thorough and settings.resolution is None:
        now = now._replace(labels=_small_ones_split(now, workers))
    now = now._replace(labels=now.searched(move, workers))
    if settings.resolution is not None:
        return now
    if thorough and (groups := _large_groups(now, workers)) is not None:
        return estimator.estimate(groups)._replace(resolution=constants.LARGE_GROUP_RESOLUTION)
    if thorough and now.resolution > 1 and _is_luck(now, workers):
        return _at_plain_resolution(now._replace(labels=start), workers)
    return now._replace(
        labels=workers.run(merge_unsupported, now.graph, now.labels, now.tie, workers)
    )


def _small_ones_split(now: Estimate, workers: Workers) -> Array:
    """Return the labels after searching the small communities again at the undiscounted γ.

    The discount allows for uneven density inside a community, which only large ones have.
    """
    full = now._replace(resolution=now.fit.resolution(now.tie.naming, uneven=False))
    shares = np.bincount(now.labels + 1, now.graph.degrees) / (2 * now.fit.weight)
    small = (shares[now.labels + 1] < constants.SMALL_SHARE) & (now.labels >= 0)
    if not small.any() or full.resolution < (1 + constants.SETTLED_ESTIMATE) * now.resolution:
        return now.labels
    return crossed(now.labels, full.searched(improve, workers) * small)


def _large_groups(now: Estimate, workers: Workers) -> Array | None:
    """Return the labels of a few large groups, if the communities only cut those up by chance.

    Otherwise return None. In a sparse network, γ = 1 scores such fragments higher than the groups
    themselves.
    """
    if now.resolution != 1.0:  # the floor, at which the discount for sparse networks ends
        return None
    coarse = now._replace(resolution=constants.LARGE_GROUP_RESOLUTION)
    for _ in range(2):
        coarse = coarse._replace(labels=coarse.searched(improve, workers))
    shares = np.bincount(coarse.labels + 1, now.graph.degrees)[1:] / (2 * now.fit.weight)
    large = np.flatnonzero(shares > constants.SMALL_SHARE)
    if not 2 <= len(large) <= constants.TESTED_GROUPS or 2 * len(large) > now.labels.max():
        return None
    parts = crossed(coarse.labels, now.labels)
    if beats_luck(now.graph, coarse.labels, parts, now.tie, workers)[large].any():
        return None
    if not holds_up(now.graph, now.labels >= 0, coarse.labels, workers):
        return None
    real_parts = (holds_up(now.graph, coarse.labels == group, parts, workers) for group in large)
    return None if any(real_parts) else coarse.labels


def _is_luck(now: Estimate, workers: Workers) -> bool:
    whole = np.minimum(now.labels, 0)
    if beats_luck(now.graph, whole, now.labels, now.tie, workers)[0]:
        return False
    return not holds_up(now.graph, whole == 0, now.labels, workers)


def _at_plain_resolution(now: Estimate, workers: Workers) -> Estimate:
    """Return the estimate after a new search at γ = 1.

    A γ that was estimated from a chance partition would leave noise in many fragments.
    """
    now = now._replace(resolution=1.0)
    for _ in range(2):
        now = now._replace(labels=now.searched(improve, workers))
    return now._replace(labels=merge_pairs(now.graph, now.labels, now.tie.naming, workers))


def _at_higher_resolution(now: Estimate) -> Estimate:
    """Return the estimate with a higher γ, but well below ω_in, where communities fall apart."""
    rate_in, _ = now.fit.rates() or (1, 1)
    higher = constants.FIRST_ROUND_FACTOR * now.resolution
    return now._replace(resolution=min(higher, math.sqrt(now.resolution * rate_in)))


def _is_settled(before: Estimate, now: Estimate) -> bool:
    gain = now.fit.modularity(before.resolution) - before.fit.modularity(before.resolution)
    return (
        abs(now.resolution / before.resolution - 1) < constants.SETTLED_ESTIMATE
        and abs(now.tie.strength - before.tie.strength) < constants.SETTLED_ESTIMATE
        and gain < constants.SETTLED_GAIN
    )
