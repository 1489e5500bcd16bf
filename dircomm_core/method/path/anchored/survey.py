"""What a solution's members amount to, in one pass over their edges."""

import numpy as np

from dircomm_core.compiled import Array, as_int64, kernel
from dircomm_core.method.path.anchored.objective import Objective, edges_of, twin_of, weight_at
from dircomm_core.model.network.guard import may_read
from dircomm_core.model.network.roles import Scratch
from dircomm_core.role_graph import RoleGraph


@kernel
def survey(
    graph: RoleGraph, roles: Array, objective: Objective, scratch: Scratch
) -> tuple[Array, float, float]:
    """Of roles that start with the seeds: which are linked to a seed by edges and ties, and of
    those, the share of their weight that leaves and their share of the network."""
    reached, places, power = np.zeros(len(roles), np.bool_), scratch.places, objective.power
    if not may_read(graph, roles, scratch.guard):
        return reached, 1.0, 1.0
    queue, end = np.empty(len(roles) + 1, np.int32), len(objective.seeds)
    for place in range(len(roles)):
        places[roles[place]], queue[place] = 2 if place < end else 1, roles[place]
    inside = volume = edges = weight = 0.0
    head = 0
    while head < end:
        role, head = as_int64(queue[head]), head + 1
        for slot in range(np.uint64(graph.offsets[role]), np.uint64(graph.offsets[role + 1])):
            other, amount = np.uint32(graph.neighbours[slot]), weight_at(graph, slot, power)
            state = places[other]
            inside += amount * (state > 0)
            volume += amount
            if state == 1:
                places[other], queue[end], end = 2, other, end + 1
        twin = twin_of(graph, role)
        if objective.tie > 0 and places[twin] == 1:
            places[twin], queue[end], end = 2, twin, end + 1
        edges += edges_of(graph, role)
        weight += graph.degrees[role]
    for place in range(len(roles)):
        reached[place], places[roles[place]] = places[roles[place]] == 2, 0
    share = edges ** (1 - power) * weight**power / len(graph.neighbours)
    return reached, max(1 - inside / volume, 0.0), share
