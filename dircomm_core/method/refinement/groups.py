"""Smart local moving (Waltman and van Eck 2013) on a graph whose items are groups of roles.

`volumes[item]` holds the out-degree of an item's sources and the in-degree of its terminals.
"""

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.method.refinement import constants
from dircomm_core.method.refinement.contraction import contract
from dircomm_core.method.refinement.group_moves import move_items
from dircomm_core.method.refinement.labels import label_totals, owners_of, renumber, side_sums
from dircomm_core.method.refinement.subgraph import batches
from dircomm_core.role_graph import RoleGraph
from dircomm_core.workers import Workers

_NO_WALLS = np.empty(0, np.int32)


def coarsened(
    graph: RoleGraph, parts: Array, count: int, workers: Workers, tie: float
) -> tuple[RoleGraph, Array]:
    """The graph between these parts of the roles, and the parts' volumes."""
    volumes = np.ascontiguousarray(side_sums(parts, graph.degrees, count).T)
    return contract(graph, parts, count, workers, tie), volumes


def improve_groups(
    graph: RoleGraph, volumes: Array, labels: Array, penalty: float, workers: Workers
) -> Array:
    """Move items; cut each community into parts; and do the same to the graph of those parts."""
    labels = renumber(labels)[0]
    totals = label_totals(volumes, labels, 2 * len(labels))  # an item may found a community
    items, steering = np.flatnonzero(labels >= 0).astype(np.int32), (0.0, constants.MOVE_VISITS)
    arguments = graph, volumes, items, labels, totals, _NO_WALLS, penalty, *steering
    workers.run(move_items, *arguments, workers.halt)
    labels = renumber(labels)[0]
    parts, count = fine_parts(graph, volumes, labels, penalty, workers, 0.0)
    if count == len(items):
        parts, count = renumber(labels)
        if count == len(items):
            return labels
    coarse = contract(graph, parts, count, workers), label_totals(volumes, parts, count)
    return spread(improve_groups(*coarse, owners_of(parts, labels), penalty, workers), parts)


def spread(labels: Array, parts: Array) -> Array:
    """Each item's label, from its part's."""
    return np.append(labels, np.int32(-1))[parts]


def fine_parts(
    graph: RoleGraph,
    volumes: Array | None,
    labels: Array,
    penalty: float,
    workers: Workers,
    tie: float,
) -> tuple[Array, int]:
    """Cluster the items of each community afresh, from singletons. Roles need no `volumes`."""
    jobs, parts = batches(graph, labels), np.full(len(labels), -1, np.int32)
    shared = volumes, labels, penalty, float(tie), workers
    for members, found in zip(jobs, workers.share(graph, cluster_anew, jobs, *shared), strict=True):
        parts[members] = found
    return renumber(parts)


def cluster_anew(
    graph: RoleGraph,
    members: Array,
    volumes: Array | None,
    labels: Array,
    penalty: float,
    tie: float,
    workers: Workers,
) -> Array:
    if volumes is None:
        volumes = np.zeros((len(labels), 2))
        volumes[members, (members >= len(labels) // 2).view(np.int8)] = graph.degrees[members]
    parts = np.full(len(labels), -1, np.int32)
    parts[members] = members
    arguments = graph, volumes, members, parts, volumes.copy(), labels, penalty, tie
    move_items(*arguments, constants.PART_VISITS, workers.halt)
    return parts[members]
