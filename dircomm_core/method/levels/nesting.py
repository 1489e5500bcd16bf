"""Building the levels around a harvest, one step up or down at a time."""

import threading
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.errors import InputError
from dircomm_core.method.cluster.workers import workers_for
from dircomm_core.method.levels.coarser import coarser_groups
from dircomm_core.method.levels.finer import split
from dircomm_core.method.refinement import constants
from dircomm_core.method.refinement.descent import descendant
from dircomm_core.method.refinement.fitting import Estimate, Estimator
from dircomm_core.model.community.model import Community, group_roles
from dircomm_core.model.harvest.hierarchy import Hierarchy, named_around
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.settings import Settings
from dircomm_core.workers import Workers

Step = tuple[Harvest, float]  # a level, and the share by which the count of communities changed


def hierarchy(result: Harvest, *, threads: int | None = None, client: Any = None) -> Hierarchy:
    """The coarser and finer levels that the network supports around a harvest.

    The result is one of the levels, and a flat network has no other. At the other levels, each
    role is in one community. Kept communities and small components are neither split nor merged.

    Args:
        result: A harvest. One that was saved with its levels gives those.
        threads: How many to use. It never changes the levels.
        client: A `dask.distributed.Client`, whose workers then do the search.

    Example:
        >>> import dircomm_core as dc
        >>> [len(level) for level in dc.hierarchy(dc.harvest(dc.example("toy")))]
        [2]
    """
    if not isinstance(result, Harvest):
        raise InputError(f"hierarchy takes the result of a harvest, not a {type(result).__name__}.")
    return build_levels(result, threads, client=client)


def build_levels(
    result: Harvest, threads: int | None, stop: threading.Event | None = None, client: Any = None
) -> Hierarchy:
    coarser, finer = result.internal.other_levels or ((), ())
    if result.internal.other_levels is None and len(result):
        with workers_for(result.network, threads, stop, client) as workers:
            result.network.internal.check_whole(workers.check)
            now = workers.run(_estimate, result, workers)
            coarser = _distinct(_coarser(result, now, workers))[::-1]
            finer = _distinct(_finer(result, now, workers))
        return Hierarchy(named_around((*coarser, result, *finer), len(coarser)), len(coarser))
    return Hierarchy((*coarser, result, *finer), len(coarser))


def coarser_levels(result: Harvest) -> tuple[Harvest, ...]:
    """Return the coarser levels of `hierarchy`, coarsest first, without seeking finer ones."""
    if result.internal.other_levels is not None or len(result) < 3:
        return (result.internal.other_levels or ((), ()))[0]
    with Workers(None) as workers:
        coarser = _distinct(_coarser(result, workers.run(_estimate, result, workers), workers))
    return named_around((*coarser[::-1], result), len(coarser))[:-1]


def _estimate(result: Harvest, workers: Workers) -> Estimate:
    """The result's own tie and power. If it was not refined, they are estimated from it."""
    labels, known = (
        result.internal.strongest(),
        Settings(tie=result.tie, weight_power=result.weight_power),
    )
    estimator = Estimator(result.network.internal.graph, known, workers)
    estimator.reweigh(labels)
    # The model has no role outside every community, so there each is one by itself.
    alone = np.arange(len(labels), dtype=np.int32) + len(result)
    linked = estimator.graph.degrees > 0
    now = estimator.estimate(np.where((labels < 0) & linked, alone, labels))
    return now._replace(labels=labels)


def _distinct(steps: Iterator[Step]) -> tuple[Harvest, ...]:
    """Return the steps' levels. One that differs little from the one before replaces it."""
    levels: list[Harvest] = []
    for level, share in islice(steps, constants.MOST_LEVELS):
        if levels and share < constants.LEAST_CHANGE:
            levels.pop()
        levels.append(level)
    return tuple(levels)


def _coarser(level: Harvest, now: Estimate, workers: Workers) -> Iterator[Step]:
    labels = now.labels
    while True:
        groups = workers.run(coarser_groups, now.graph, labels, _fixed(level), workers)
        merged = np.bincount(groups)[groups] > 1
        if not merged.any():
            return
        changed = np.append(np.where(merged, groups, -1), -1)[labels]
        before = _free_count(level)
        level, labels = _next_level(level, labels, changed, workers)
        yield level, 1 - _free_count(level) / before


def _finer(level: Harvest, now: Estimate, workers: Workers) -> Iterator[Step]:
    labels, is_open = now.labels, ~_fixed(level)
    searched = np.append(is_open, False)[labels]
    while searched.any():
        parts = workers.run(split, now, np.where(searched, labels, np.int32(-1)), workers)
        searched = parts >= 0  # a community that stayed whole would stay whole again
        if searched.any():
            before = _free_count(level)
            level, labels = _next_level(level, labels, parts, workers)
            yield level, 1 - before / _free_count(level)


def _fixed(level: Harvest) -> Array:
    return np.array([each.kind in ("kept", "component") for each in level])


def _free_count(level: Harvest) -> int:
    return int(np.count_nonzero(~_fixed(level)))


def _next_level(
    level: Harvest, labels: Array, changed: Array, workers: Workers
) -> tuple[Harvest, Array]:
    """Return the next level, and the index of each role's community in it.

    `labels` gives each role's community in `level`. `changed` gives its new group, or −1 if its
    community stays.
    """
    network, is_new = level.network, changed >= 0
    found = [
        descendant(network, roles, level, labels)
        for roles in group_roles(np.flatnonzero(is_new), changed[is_new])
    ]
    stays = np.flatnonzero((labels >= 0) & ~np.isin(labels, labels[is_new]))
    for roles in group_roles(stays, labels[stays]):
        old = level[labels[roles[0]]]
        same = old if len(roles) == len(old.internal.roles) else old.internal.replace(roles=roles)
        found.append(same.internal.copy_with(stability=None, above_chance=None))
    found.sort(key=_rank)
    labels = np.full(len(labels), -1, np.int32)
    for index, community in enumerate(found):
        labels[community.internal.roles] = index
    if level.unrefined is None:  # or the new level would lose the order in which they grew
        found = [level.internal.with_route(each) for each in found]
    unmarked = replace(level, chance=None, resolution=None)
    return workers.run(unmarked.internal.holding, found, workers), labels


def _rank(community: Community) -> tuple[int, int]:
    """Return a sort key: kept communities first, then by size, and small components last."""
    if community.kind in ("kept", "component"):
        return (0 if community.kind == "kept" else 2), 0
    return 1, -len(community.internal.roles)
