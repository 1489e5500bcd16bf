"""The D-connected piece of a solution. Local optima, unlike global ones, can fall apart."""

import numpy as np

from dircomm_core.community.kernels import find_root
from dircomm_core.compiled import Array, kernel, step
from dircomm_core.network.prefetch import look_ahead
from dircomm_core.network.roles import RoleGraph, Scratch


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
    parents = np.arange(len(roles))
    inside = np.zeros(len(roles))
    weighted = len(graph.weights) > 0
    for place in range(first, last):
        look_ahead(graph, roles, place)
        root, weight = place, 0.0
        for slot in range(graph.offsets[roles[place]], graph.offsets[roles[place] + 1]):
            other = places[np.uint32(graph.neighbours[slot])] - 1
            if other < 0:
                continue
            weight += graph.weights[slot] if weighted else 1.0
            if parents[other] != root:
                other = find_root(parents, other)
                parents[max(root, other)] = min(root, other)
                root = min(root, other)
        inside[place] = weight
    for role in roles:
        places[role] = 0
    return parents, inside
