"""Whether the nodes around the seeds keep their two roles together.

Where they do, the sources that point at a node k also point at what k points at. So routes
i → k → j have the shortcut i → j more often than chance would give them.
"""

import math

import numpy as np

from dircomm_core.compiled import Array, as_int64, kernel, step
from dircomm_core.method.path.anchored.objective import edges_of
from dircomm_core.model.network.guard import may_read
from dircomm_core.model.network.roles import Scratch
from dircomm_core.role_graph import RoleGraph

_MOST_NODES = 1024
_ENOUGH_ROUTES = 12_000
_WITNESSES = 4  # sources for each node
_LONGEST_ROW = 1000
_RARE = 0.05  # a shortcut counts as 1 / (its chance + this): one between hubs says little
_LEAST_RATIO = 1.15
_LEAST_DEVIATIONS = 2.5


@kernel
def roles_are_tied(graph: RoleGraph, seeds: Array, scratch: Scratch) -> bool:
    """Whether the nearest nodes have clearly more shortcuts than chance."""
    nodes, offsets = len(graph.degrees) // 2, graph.offsets
    seen = expected = variance = 0.0
    routes = 0
    for role in _nearest(graph, seeds, scratch):
        node = as_int64(role % nodes)
        if not (_is_short(graph, nodes + node, scratch) and _is_short(graph, node, scratch)):
            continue
        targets = graph.neighbours[offsets[node] : offsets[node + 1]]
        sources = graph.neighbours[offsets[nodes + node] : offsets[nodes + node + 1]]
        hits = chance = 0.0
        for place in range(0, len(sources), 1 + (len(sources) - 1) // _WITNESSES):
            if _is_short(graph, as_int64(sources[place]), scratch):
                more = _from_source(graph, as_int64(sources[place]), targets)
                hits, chance, routes = hits + more[0], chance + more[1], routes + len(targets)
        seen, expected, variance = seen + hits, expected + chance, variance + (hits - chance) ** 2
        if routes > _ENOUGH_ROUTES:
            break
    return seen > max(_LEAST_RATIO * expected, expected + _LEAST_DEVIATIONS * math.sqrt(variance))


@step
def _nearest(graph: RoleGraph, seeds: Array, scratch: Scratch) -> Array:
    """One role of each of the first nodes that a breadth-first search from the seeds meets."""
    nodes, met = len(graph.degrees) // 2, scratch.places
    queue, head, end = np.empty(_MOST_NODES, np.int32), 0, min(len(seeds), _MOST_NODES)
    for place in range(end):
        queue[place], met[seeds[place] % nodes] = seeds[place], 1
    while head < end < _MOST_NODES and may_read(graph, queue[head : head + 1], scratch.guard):
        for other in graph.neighbours[graph.offsets[queue[head]] : graph.offsets[queue[head] + 1]]:
            if end < _MOST_NODES and not met[other % nodes]:
                queue[end], met[other % nodes], end = other, 1, end + 1
        head += 1
    for role in queue[:end]:
        met[role % nodes] = 0
    return queue[:end]


@step
def _is_short(graph: RoleGraph, role: int, scratch: Scratch) -> bool:
    edges = graph.offsets[role + 1] - graph.offsets[role]
    return 0 < edges <= _LONGEST_ROW and may_read(graph, np.full(1, role, np.int32), scratch.guard)


@step
def _from_source(graph: RoleGraph, source: int, targets: Array) -> tuple[float, float]:
    """The targets that a source's other edges reach, and would reach if ends were shuffled."""
    offsets, nodes = graph.offsets, len(graph.degrees) // 2
    slot, end = offsets[source], offsets[source + 1]
    share = (end - slot - 1) / (len(graph.neighbours) / 2)
    hits = expected = 0.0
    for target in targets:
        while slot < end - 1 and graph.neighbours[slot] < target:
            slot += 1
        if target != source + nodes:
            chance = min(share * max(edges_of(graph, target) - 1, 0), 1.0)
            hits += (graph.neighbours[slot] == target) / (chance + _RARE)
            expected += chance / (chance + _RARE)
    return hits, expected
