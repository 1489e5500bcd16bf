"""The D-connected piece of a solution. Local optima, unlike global ones, can fall apart."""

import numpy as np

from dircomm_core.compiled import Array, as_int64, kernel, step
from dircomm_core.model.community.kernels import find_root
from dircomm_core.model.network.prefetch import look_ahead
from dircomm_core.model.network.roles import Scratch
from dircomm_core.role_graph import RoleGraph


@kernel
def strongest_piece(
    graph: RoleGraph, sources: Array, u: Array, terminals: Array, v: Array, scratch: Scratch
) -> tuple[Array, int, float, float]:
    """The piece with most of ‖u‖² + ‖v‖²: its roles (sources first), its number of sources, its
    internal weight and its volume. All of the network's edges count, harvested or not."""
    roles = np.concatenate((sources, terminals))
    parents, inside = _link(graph, roles, len(sources), scratch.places)
    masses = np.zeros(len(roles))
    for place in range(len(roles)):
        parents[place] = find_root(parents, place)
        value = u[place] if place < len(sources) else v[place - len(sources)]
        masses[parents[place]] += value * value
    strongest = np.argmax(masses)
    size, source_count, weight, volume = 0, 0, 0.0, 0.0
    for place in range(len(roles)):
        if parents[place] == strongest:
            roles[size] = roles[place]
            source_count += place < len(sources)
            weight += inside[place]
            volume += graph.degrees[roles[size]]
            size += 1
    return roles[:size], source_count, weight, volume


@step
def _link(graph: RoleGraph, roles: Array, split: int, places: Array) -> tuple[Array, Array]:
    """A union-find forest over the block, and each scanned role's internal weight."""
    source_edges = terminal_edges = 0
    for place in range(len(roles)):
        places[roles[place]] = place + 1
        edges = graph.offsets[roles[place] + 1] - graph.offsets[roles[place]]
        source_edges += edges * (place < split)
        terminal_edges += edges * (place >= split)
    # Either side lists every internal edge, so scan the one without the hubs.
    first, last = (0, split) if source_edges <= terminal_edges else (split, len(roles))
    # Entry 0 stands for all roles outside the block, and always seems joined. That saves a branch.
    parents, inside = np.arange(len(roles) + 1), np.zeros(len(roles))
    weighted = len(graph.weights) > 0
    for place in range(first, last):
        look_ahead(graph, roles, place)
        root = parents[0] = place + 1
        weight, count, role = 0.0, 0, roles[place]
        for slot in range(np.uint64(graph.offsets[role]), np.uint64(graph.offsets[role + 1])):
            other = np.uint32(places[np.uint32(graph.neighbours[slot])])
            if weighted:
                weight += graph.weights[slot] * (other > 0)
            count += bool(other > 0)
            if parents[other] != root:
                found = find_root(parents, as_int64(other))
                parents[max(root, found)] = min(root, found)
                root = parents[0] = min(root, found)
        inside[place] = weight if weighted else count
    for role in roles:
        places[role] = 0
    parents -= 1
    return parents[1:], inside
