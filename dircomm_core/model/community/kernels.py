"""Kernels over one set of roles. Their cost follows the set's edges."""

import numpy as np

from dircomm_core.compiled import Array, hot_step, kernel
from dircomm_core.model.network.prefetch import look_through
from dircomm_core.model.network.roles import Scratch
from dircomm_core.role_graph import RoleGraph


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
        look_through(graph, roles, place, places)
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


@kernel
def shared_terminals(graph: RoleGraph, roles: Array, scratch: Scratch) -> Array:
    """For each source among sorted roles: the sum, over its edges inside, of the edge's scaled
    weight times the logarithm of how many of the sources point at that terminal."""
    places, sources = scratch.places, np.searchsorted(roles, len(graph.degrees) // 2)
    for place in range(sources, len(roles)):
        places[roles[place]] = place + 1
    counts = np.zeros(len(roles) + 1)  # the first stands for every terminal outside
    for role in roles[:sources]:
        for slot in range(graph.offsets[role], graph.offsets[role + 1]):
            counts[places[graph.neighbours[slot]]] += 1
    counts[0] = 0
    logarithms, sums = np.log(np.maximum(counts, 1)), np.zeros(sources)
    for place in range(sources):
        for slot in range(graph.offsets[roles[place]], graph.offsets[roles[place] + 1]):
            weight = graph.weights[slot] if len(graph.weights) else 1.0
            sums[place] += weight * logarithms[places[graph.neighbours[slot]]]
    for role in roles:
        places[role] = 0
    return sums


@hot_step
def find_root(parents: Array, item: int) -> int:
    """The representative of an item's set in a union-find forest."""
    while parents[item] != item:
        parents[item] = parents[parents[item]]
        item = parents[item]
    return item


@hot_step
def unite(parents: Array, one: int, other: int) -> None:
    """Join two items' sets, under the lower of their roots."""
    one, other = find_root(parents, one), find_root(parents, other)
    parents[max(one, other)] = min(one, other)
