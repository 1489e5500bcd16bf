"""Kernels over one set of roles. Their cost follows the set's edges."""

import numpy as np

from dircomm_core.compiled import Array, as_int64, hot_kernel, hot_step, kernel
from dircomm_core.network.prefetch import look_ahead
from dircomm_core.network.roles import RoleGraph, Scratch


@kernel
def measure_block(
    graph: RoleGraph, edge_weights: Array, roles: Array, scratch: Scratch
) -> tuple[int, float, float, Array]:
    """For sorted roles: the count and weight of S → T edges, the weight that leaves S for other
    terminals, and each role's scaled weight inside."""
    nodes = len(graph.degrees) // 2
    places = scratch.places
    member_weights = np.zeros(len(roles))
    for place in range(len(roles)):
        places[roles[place]] = place + 1
    edges, inside, leaving = 0, 0.0, 0.0
    for place in range(len(roles)):
        role = roles[place]
        if role >= nodes:
            break
        look_ahead(graph, roles, place, graph.weights)
        for slot in range(graph.offsets[role], graph.offsets[role + 1]):
            other = places[graph.neighbours[slot]]
            weight = edge_weights[slot] if len(edge_weights) else 1.0
            if other:
                scaled = graph.weights[slot] if len(graph.weights) else 1.0
                member_weights[place] += scaled
                member_weights[other - 1] += scaled
                edges += 1
                inside += weight
            else:
                leaving += weight
    for role in roles:
        places[role] = 0
    return edges, inside, leaving, member_weights


@hot_kernel
def take_block(graph: RoleGraph, taken: Array, roles: Array, scratch: Scratch) -> int:
    """Flag every S → T edge as taken, and count those that were free.

    `taken` has a flag for both slots of each edge, or, just for counting, for the first m slots.
    """
    places, neighbours, nodes = scratch.places, graph.neighbours, len(graph.degrees) // 2
    for role in roles:
        places[role] = 1
    edges = 0
    for place, role in enumerate(roles):
        if graph.offsets[role + 1] > len(taken):
            break
        look_ahead(graph, roles, place, taken)
        free = 0
        for slot in range(np.uint64(graph.offsets[role]), np.uint64(graph.offsets[role + 1])):
            inside = places[np.uint32(neighbours[slot])]
            free += inside > taken[slot]
            taken[slot] |= inside
        edges += free * (role < nodes)
    for role in roles:
        places[role] = 0
    return edges


@hot_step
def find_root(parents: Array, item: int) -> int:
    """The representative of an item's set in a union-find forest."""
    while parents[item] != item:
        parents[item] = parents[parents[item]]
        item = parents[item]
    return item


@hot_kernel
def join_components(graph: RoleGraph, labels: Array, parents: Array, first: int, last: int) -> None:
    """Unite the ends of the edges of sources `first` to `last`; a root is its set's lowest role.

    Unless `labels` is empty, only edges between roles of the same label count.
    """
    for source in range(first, last):
        root = find_root(parents, source)
        for slot in range(graph.offsets[source], graph.offsets[source + 1]):
            other = np.uint32(graph.neighbours[slot])
            if (len(labels) == 0 or labels[other] == labels[source]) and parents[other] != root:
                other_root = find_root(parents, as_int64(other))
                parents[max(root, other_root)] = min(root, other_root)
                root = min(root, other_root)
