"""Going on from the fitted partition with what the user knows: the nodes' text, and a count."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.method.refinement import constants
from dircomm_core.method.refinement.components import SmallComponents
from dircomm_core.method.refinement.connect import connected
from dircomm_core.method.refinement.fitting import Estimate
from dircomm_core.method.refinement.partition import Fit, improve
from dircomm_core.method.refinement.placing import with_an_edge_inside
from dircomm_core.method.refinement.requested_count import isolated_roles, with_count
from dircomm_core.method.refinement.role_moves import move
from dircomm_core.method.refinement.text_links import NodeTexts, nearest, with_links
from dircomm_core.method.refinement.weights import Weighing
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.model import Network
from dircomm_core.role_graph import RoleGraph, read_only, row_sums
from dircomm_core.settings import Settings
from dircomm_core.workers import Workers


class Steered(NamedTuple):
    """A partition of the roles that have a real edge."""

    labels: Array
    resolution: float
    isolated: Array | None  # marks the roles of groups that are no part of the count


def steered(
    now: Estimate,
    grown: Harvest,
    cores: Array | None,
    texts: NodeTexts | None,
    workers: Workers,
    report: Callable[[float], object],
) -> Steered:
    """Return the partition that the count and `texts` lead to from `now`.

    If there are `cores`, the other roles are noise, and stay out.
    """
    settings, network, isolated = grown.settings, grown.network, None
    small = SmallComponents(grown)
    graph = now.graph
    if cores is not None or texts:
        now = now._replace(graph=workers.run(_local_graph, now, network, workers))
    if cores is not None:
        now = workers.run(_among_cores, now, cores, workers)
        graph = now.graph
    real = now.labels >= 0
    if texts:
        now = workers.run(_with_text, now, texts, settings, workers)
    if settings.communities is None:
        now = _searched(now, workers, report)
    else:
        kept, counted = [each for each in grown if each.kind == "kept"], real.copy()
        wanted = max(settings.communities - len(kept), 1)
        if cores is None:
            isolated = workers.run(isolated_roles, now, real, network, wanted, workers)
        counted[small.roles if isolated is None else isolated] = False
        for each in kept:
            counted[each.internal.roles] = False
        now = with_count(now, wanted, counted, workers, report)
        if cores is not None:  # further cores, which only noise joins, become part of it
            largest = np.argsort(-np.bincount(now.labels[counted]), kind="stable")[:wanted]
            real &= np.isin(now.labels, largest)
    labels = small.made_whole(np.where(real, now.labels, np.int32(-1)))
    return Steered(with_an_edge_inside(graph, labels, workers), now.resolution, isolated)


def _local_graph(now: Estimate, network: Network, workers: Workers) -> RoleGraph:
    """Return `now.graph` with weights that can be read here. On a cluster, only workers can."""
    if not now.power:
        return now.graph
    with Workers(workers.threads, workers.stop) as local:
        return Weighing(network.internal.graph, local).graph(now.power)


def _among_cores(now: Estimate, cores: Array, workers: Workers) -> Estimate:
    """Return the estimate on the edges between the roles of `cores`."""
    graph, is_core = now.graph, cores >= 0
    stays = np.repeat(is_core, np.diff(graph.offsets)) & is_core[graph.neighbours]
    offsets = np.append(0, np.cumsum(stays))[graph.offsets]
    weights = graph.weights[stays[: len(graph.weights)]]
    degrees = row_sums(offsets, weights) if len(weights) else np.diff(offsets).astype(float)
    graph = RoleGraph(*map(read_only, (offsets, graph.neighbours[stays], weights, degrees)))
    labels = np.where(degrees > 0, cores, -1).astype(np.int32)
    return now._replace(graph=graph, labels=labels, fit=Fit.of(graph, labels, workers))


def _with_text(now: Estimate, texts: NodeTexts, settings: Settings, workers: Workers) -> Estimate:
    """Return the estimate with links between nodes of similar text.

    Nothing is estimated anew from those, because they form clusters even in noise.
    """
    present = np.flatnonzero((now.labels >= 0).reshape(2, -1).any(axis=0)[texts.nodes])
    if not len(present):
        return now
    share, links = constants.TEXT_WEIGHT * texts.weight, nearest(texts.vectors[present], workers)
    graph = with_links(now.graph, texts.nodes[present], links, share)
    # A role that has only text links starts where its node's other role is.
    partners = np.roll(now.labels, len(now.labels) // 2)
    labels = np.where((now.labels < 0) & (graph.degrees > 0), partners, now.labels)
    fit = Fit(now.fit.roles, *((1 + share) * each for each in now.fit[1:]))
    # Text joins fragments that edges leave apart, so γ falls with the edges' share of the weight.
    coarser = max(now.resolution / (1 + share), constants.LEAST_RESOLUTION)
    resolution = settings.resolution or coarser
    return now._replace(graph=graph, labels=labels, fit=fit, resolution=resolution)


def _searched(now: Estimate, workers: Workers, report: Callable[[float], object]) -> Estimate:
    for done in range(constants.TEXT_ROUNDS):
        now = now._replace(labels=now.searched(improve, workers))
        report((done + 1) / constants.TEXT_ROUNDS)
    labels = now.searched(move, workers)
    return now._replace(labels=connected(now.graph, labels, workers, tied=now.tie.strength > 0))
