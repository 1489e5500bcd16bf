"""Which roles are connected, without reading most edges (Sutton, Ben-Nun and Barak 2018).

Two edges of each role already join nearly all of a large piece. Only the roles outside the largest
piece then need all their edges read.
"""

import numpy as np

from dircomm_core.compiled import Array, as_int64, hot_kernel, kernel
from dircomm_core.model.community.kernels import unite
from dircomm_core.model.network.prefetch import prefetch
from dircomm_core.role_graph import RoleGraph
from dircomm_core.workers import Workers

_ROLES_AHEAD = 24
_NO_LABELS = np.empty(0, np.int32)


def lowest_connected(graph: RoleGraph, workers: Workers, labels: Array = _NO_LABELS) -> Array:
    """For each role, the lowest role that it is connected to; with `labels`, within its label."""
    count = len(graph.degrees)
    roots = np.arange(count, dtype=np.int32)
    workers.run(_join, roots, workers.sweep(graph, _outer_edges, range(count), labels))
    strays = workers.run(_outside_the_largest, graph, roots, labels)
    if len(strays):
        workers.run(_join, roots, workers.sweep(graph, _crossing_edges, strays, labels, roots))
    return roots


def _join(roots: Array, batches: list[Array]) -> None:
    for edges in batches:
        _unite_all(roots, edges)
    flatten(roots)


@hot_kernel
def _unite_all(parents: Array, edges: Array) -> None:
    for row in range(len(edges)):
        for column in range(1, edges.shape[1]):
            prefetch(parents, edges[min(row + _ROLES_AHEAD, len(edges) - 1), column])
            if parents[edges[row, 0]] != parents[edges[row, column]]:
                unite(parents, as_int64(edges[row, 0]), as_int64(edges[row, column]))


@hot_kernel
def flatten(parents: Array) -> None:
    """Point each item at its root. No parent lies above its child."""
    for item in range(len(parents)):
        parents[item] = parents[parents[item]]


@kernel
def _outer_edges(graph: RoleGraph, roles: Array, labels: Array) -> Array:
    """Each role that has a neighbour in its label, with the first and the last such."""
    edges, count = np.empty((len(roles), 3), np.int32), 0
    neighbours, labelled = graph.neighbours, len(labels) > 0
    for place, role in enumerate(roles):
        if len(labels) and place + _ROLES_AHEAD < len(roles):
            later = graph.offsets[roles[place + _ROLES_AHEAD]]
            prefetch(labels, neighbours[min(later, len(neighbours) - 1)])
            prefetch(labels, neighbours[later - 1])
        first, last = graph.offsets[role], graph.offsets[role + 1] - 1
        while labelled and first <= last and labels[neighbours[first]] != labels[role]:
            first += 1
        if first <= last:
            while labelled and labels[neighbours[last]] != labels[role]:
                last -= 1
            edges[count, 0] = role
            edges[count, 1], edges[count, 2] = neighbours[first], neighbours[last]
            count += 1
    return edges[:count]


@kernel
def _outside_the_largest(graph: RoleGraph, roots: Array, labels: Array) -> Array:
    """The roles with further edges that are not in the largest piece of their label."""
    sizes, largest = np.zeros(len(roots), np.int32), 0
    for root in roots:
        sizes[root] += 1
    for label in labels:
        largest = max(largest, label)
    leaders = np.full(largest + 2, -1, np.int32)  # the last is for label −1
    for role in range(len(roots)):
        label = labels[role] if len(labels) else 0
        if sizes[role] and (leaders[label] < 0 or sizes[role] > sizes[leaders[label]]):
            leaders[label] = role
    strays, count = sizes, 0
    for role in range(len(roots)):
        strays[count] = role
        is_led = roots[role] == leaders[labels[role] if len(labels) else 0]
        count += not is_led and graph.offsets[role + 1] - graph.offsets[role] > 2
    return strays[:count].copy()


@kernel
def _crossing_edges(graph: RoleGraph, roles: Array, labels: Array, roots: Array) -> Array:
    """Pairs of roots that the roles' edges join."""
    slots = 0
    for role in roles:
        slots += graph.offsets[role + 1] - graph.offsets[role]
    edges, count = np.empty((slots, 2), np.int32), 0
    met = np.full(len(roots), -1, np.int32)  # the root that each was last paired with
    for role in roles:
        own = roots[role]
        for slot in range(graph.offsets[role], graph.offsets[role + 1]):
            other = graph.neighbours[slot]
            root = roots[other]
            if (
                root != own
                and met[root] != own
                and not (len(labels) and labels[other] != labels[role])
            ):
                edges[count, 0], edges[count, 1], met[root] = own, root, own
                count += 1
    return edges[:count].copy()
