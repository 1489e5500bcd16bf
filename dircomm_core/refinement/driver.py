"""The refinement, as an outline of its steps."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from dircomm_core.community.model import Community, group_roles
from dircomm_core.compiled import Array
from dircomm_core.harvesting.result import Harvest
from dircomm_core.network.roles import RoleGraph
from dircomm_core.refinement.beliefs import propagate
from dircomm_core.refinement.connect import connected
from dircomm_core.refinement.kept import without_kept
from dircomm_core.refinement.merges import merge_unsupported
from dircomm_core.refinement.overlap import with_overlap
from dircomm_core.refinement.partition import (
    Fit,
    improve,
    move,
    observations_per_weight,
    role_volumes,
)
from dircomm_core.workers import Workers

_MOST_ROUNDS = 4
_SETTLED_RESOLUTION = 0.05
_SETTLED_GAIN = 0.002


def refine(grown: Harvest, workers: Workers, report: Callable[[float], object]) -> Harvest:
    """Refine a harvest. Kept communities stay first, and small components last."""
    network, graph = grown.network, grown.network._graph
    kept = [each for each in grown if each.kind == "kept"]
    components = [each for each in grown if each.kind == "component"]
    report(0.0)
    owners = _owners(graph, grown)
    labels = np.where(owners >= 0, owners, np.arange(len(owners), dtype=np.int32) + len(grown))
    labels[graph.degrees == 0] = -1
    for component in components:
        labels[component._roles] = -1
    blocks, resolution = [], grown.settings.resolution
    if labels.max() >= 0:
        labels, resolution = _settle(graph, labels, resolution, workers, report)
        report(0.6)
        # Beliefs follow the evidence alone, so they would undo a resolution that the user chose.
        if grown.settings.resolution is None:
            labels = workers.run(propagate, graph, labels, workers)
        labels = workers.run(connected, graph, labels, workers)
        report(0.8)
        blocks = workers.run(group_roles, *workers.run(with_overlap, graph, labels, workers))
        report(0.95)
    blocks = sorted(without_kept(network, blocks, kept), key=lambda roles: (-len(roles), roles[0]))
    refined = [_descendant(grown, roles, owners) for roles in blocks]
    result = workers.run(grown._holding, [*kept, *refined, *components])
    useful = tuple(each for each in result if each.new_edges or each.kind == "kept")
    report(1.0)
    return replace(
        result, _communities=useful, unrefined=grown, resolution=resolution
    )._within_limits()


def _owners(graph: RoleGraph, grown: Sequence[Community]) -> Array:
    """For each role, the index of the first community that it was grown into, or −1."""
    owners = np.full(len(graph.degrees), -1, np.int32)
    for index in reversed(range(len(grown))):
        owners[grown[index]._roles] = index
    return owners


def _settle(
    graph: RoleGraph,
    labels: Array,
    chosen: float | None,
    workers: Workers,
    report: Callable[[float], object],
) -> tuple[Array, float]:
    """Move, merge and split, estimating the resolution after each round unless it is chosen."""
    volumes, temper = role_volumes(graph), observations_per_weight(graph)
    weight = volumes[labels >= 0, 0].sum()
    labels = move(graph, volumes, labels, (chosen or 1) / weight, workers)
    fit = Fit.of(graph, volumes, labels, workers)
    for round_number in range(1, _MOST_ROUNDS + 1):
        resolution = chosen or fit.resolution(temper)
        labels = workers.run(improve, graph, volumes, labels, resolution / weight, workers)
        before, fit = fit, Fit.of(graph, volumes, labels, workers)
        report(0.6 * round_number / _MOST_ROUNDS)
        steady = abs((chosen or fit.resolution(temper)) / resolution - 1) < _SETTLED_RESOLUTION
        if steady and fit.modularity(resolution) - before.modularity(resolution) < _SETTLED_GAIN:
            break
    labels = move(graph, volumes, labels, resolution / weight, workers)
    return labels if chosen else merge_unsupported(graph, volumes, labels, workers), resolution


def _descendant(grown: Harvest, roles: Array, owners: Array) -> Community:
    """A refined community, with the path of the grown one that gave it most of its roles."""
    parents, counts = np.unique(owners[roles], return_counts=True)
    parent = parents[np.argmax(counts * (parents >= 0))]
    origin = grown[parent]._origin if parent >= 0 else None
    return Community(grown.network, roles, "refined", _origin=origin)
