"""The refinement, as an outline of its steps."""

from collections.abc import Callable, Sequence

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.method.refinement.background import cores_in_noise
from dircomm_core.method.refinement.beliefs import propagate
from dircomm_core.method.refinement.components import SmallComponents
from dircomm_core.method.refinement.connect import connected
from dircomm_core.method.refinement.descent import descendant
from dircomm_core.method.refinement.fitting import Estimate, Round, fitted
from dircomm_core.method.refinement.kept import without_kept
from dircomm_core.method.refinement.overlap import with_overlap
from dircomm_core.method.refinement.steering import steered
from dircomm_core.method.refinement.text_links import NodeTexts
from dircomm_core.model.community.model import Community, group_roles
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.role_graph import RoleGraph
from dircomm_core.settings import Settings
from dircomm_core.workers import Workers


def refine(
    grown: Harvest,
    workers: Workers,
    report: Callable[[float], object],
    earlier: Round | None = None,
    save: Callable[[Round], object] = lambda _: None,
) -> Harvest:
    """Refine a harvest. Kept communities stay first, and small components last.

    `save` gets the state after each round of the search, and `earlier` is one to go on from.
    """
    network, graph, settings = grown.network, grown.network.internal.graph, grown.settings
    kept = [each for each in grown if each.kind == "kept"]
    small = SmallComponents(grown)
    report(0.0)
    owners = _owners(graph, grown)
    labels = np.where(
        owners >= 0, owners, np.arange(len(grown), len(grown) + len(owners), dtype=np.int32)
    )
    labels[graph.degrees == 0] = -1

    def after_round(state: Round, share: float) -> None:
        save(state)
        report(0.6 * share)

    now = fitted(graph, labels, settings, workers, after_round, earlier)
    report(0.6)
    cores, isolated = workers.run(cores_in_noise, now, settings, workers), None
    cores = None if cores is None else small.made_whole(cores)
    texts = workers.run(NodeTexts.of, network, settings.text) if settings.text else None
    agreeing = texts if texts and texts.weight else None
    if (agreeing or settings.communities) and (cores is None or cores.max() >= 0):
        labels, resolution, isolated = steered(
            now, grown, cores, agreeing, workers, lambda done: report(0.6 + 0.25 * done)
        )
        now = now._replace(resolution=resolution)
        # A further membership, by edges alone, would overrule the text.
        if cores is None and not agreeing:
            memberships = workers.run(with_overlap, now.graph, labels, workers)
        else:
            memberships = _one_each(labels)
    elif cores is None:
        memberships = _memberships(now, small, settings, workers, report)
    else:
        memberships = _one_each(cores)
    blocks = workers.run(group_roles, *memberships)
    report(0.95)
    blocks, components = small.set_apart(without_kept(network, blocks, kept), isolated)
    blocks.sort(key=lambda roles: (-len(roles), roles[0]))
    refined = [descendant(network, roles, grown, owners) for roles in blocks]
    result = workers.run(grown.internal.holding, [*kept, *refined, *components], workers)
    useful = tuple(each for each in result if each.new_edges or each.kind == "kept")
    report(1.0)
    return result.internal.replace(
        communities=useful,
        unrefined=grown,
        resolution=now.resolution,
        tie=now.tie.strength,
        weight_power=now.power,
        text_weight=None if texts is None else texts.weight,
    ).internal.within_limits()


def _memberships(
    now: Estimate,
    small: SmallComponents,
    settings: Settings,
    workers: Workers,
    report: Callable[[float], object],
) -> tuple[Array, Array]:
    """From a partition to every membership: an array of roles, and one of their communities."""
    labels = now.labels
    report(0.7)
    # Beliefs follow the evidence alone, so they would undo a resolution that the user chose.
    if settings.resolution is None:
        believed = workers.run(propagate, now.graph, labels, now.fit, now.tie, workers)
        labels = labels if believed is None else believed
    labels = connected(now.graph, small.made_whole(labels), workers, tied=now.tie.strength > 0)
    report(0.85)
    return workers.run(with_overlap, now.graph, labels, workers)


def _one_each(labels: Array) -> tuple[Array, Array]:
    return np.flatnonzero(labels >= 0), labels[labels >= 0]


def _owners(graph: RoleGraph, grown: Sequence[Community]) -> Array:
    """For each role, the index of the first community that it was grown into, or −1."""
    owners = np.full(len(graph.degrees), -1, np.int32)
    for index in reversed(range(len(grown))):
        owners[grown[index].internal.roles] = index
    return owners
