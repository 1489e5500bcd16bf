"""One level up: communities that send each other more of their outside edges than chance would.

Only edges between communities count, since those inside would make any grouping look good. A group
is kept if its surplus is large, and explains more than it costs to name its members:

    inside · ln(inside / expected) − inside + expected  >  ln C(K, k),  for k of K communities.
"""

import numpy as np
from scipy.special import gammaln, rel_entr

from dircomm_core.compiled import Array
from dircomm_core.method.refinement import constants
from dircomm_core.method.refinement.contraction import contract
from dircomm_core.method.refinement.groups import improve_groups
from dircomm_core.method.refinement.labels import label_totals, renumber, side_sums
from dircomm_core.method.refinement.tallies import weights_inside
from dircomm_core.role_graph import RoleGraph, read_only
from dircomm_core.workers import Workers


def coarser_groups(graph: RoleGraph, labels: Array, fixed: Array, workers: Workers) -> Array:
    """For each community, the number of its group. Those that are `fixed` stay alone."""
    count = len(fixed)
    between, volumes = _between(graph, labels, fixed, workers)
    weight, alone = volumes[:, 0].sum(), np.arange(count, dtype=np.int32)
    linked = volumes.sum(axis=1) > 0
    if not weight > 0:
        return alone
    groups, best, most = np.where(linked, alone, np.int32(-1)), alone, 0.0
    for resolution in constants.KINSHIP_RESOLUTIONS:
        for _ in range(2):
            groups = improve_groups(between, volumes, groups, resolution / weight, workers)
        gains = _gains(between, volumes, groups, workers)
        if gains.sum() > constants.COARSER_MARGIN * most:
            real = np.append(gains, 0)[groups] > 0
            best, most = np.where(real, groups + np.int32(count), alone), gains.sum()
    return renumber(best)[0]


def _between(
    graph: RoleGraph, labels: Array, fixed: Array, workers: Workers
) -> tuple[RoleGraph, Array]:
    """The graph of the free communities, and what each sends to and receives from the others."""
    count = len(fixed)
    free = (labels >= 0) & ~np.append(fixed, False)[labels]
    parts = np.where(free, labels, np.int32(count))  # one more part takes all the other roles
    to_free = weights_inside(graph, free.astype(np.int32), range(len(labels)), workers)
    outside = (to_free - weights_inside(graph, parts, range(len(labels)), workers)) * free
    volumes = np.ascontiguousarray(side_sums(parts, np.maximum(outside, 0), count + 1).T)
    coarse = contract(graph, parts, count + 1, workers)
    stays = coarse.neighbours[: coarse.offsets[count]] < count
    arrays = (
        np.append(0, np.cumsum(stays))[coarse.offsets[: count + 1]],
        coarse.neighbours[: len(stays)][stays],
        coarse.weights[: len(stays)][stays],
        coarse.degrees,
    )
    return RoleGraph(*map(read_only, arrays)), volumes[:count]


def _gains(between: RoleGraph, volumes: Array, groups: Array, workers: Workers) -> Array:
    """For each group, the nats that it explains beyond its cost; 0 if it is not worth keeping."""
    linked = groups >= 0
    group, sizes = groups[linked], np.bincount(groups[linked])
    inside = weights_inside(between, groups, range(len(groups)), workers)
    inside = np.bincount(group, inside[linked]) / 2
    totals = label_totals(volumes, groups, len(sizes))
    # No edge leads from a community to itself, so each spreads its own over the others.
    others = np.maximum(volumes.sum(axis=0) - volumes[linked], 1e-9)
    reach = (totals[group] - volumes[linked]) / others
    expected = np.bincount(group, (volumes[linked] * reach[:, ::-1]).sum(axis=1)) / 2
    nats = rel_entr(inside, np.maximum(expected, 1e-9)) - inside + expected
    cost = gammaln(sizes.sum() + 1) - gammaln(sizes + 1) - gammaln(sizes.sum() - sizes + 1)
    room = totals.sum(axis=1) / 2 - expected
    large = inside - expected > constants.LEAST_KINSHIP * room
    return np.maximum(nats - cost - constants.SPARE_NATS, 0) * large
