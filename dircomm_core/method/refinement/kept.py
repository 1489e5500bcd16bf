"""Making room for the communities that the user kept."""

from collections.abc import Sequence

import numpy as np

from dircomm_core.compiled import Array, kernel
from dircomm_core.method.path.strongest_piece import strongest_piece
from dircomm_core.model.community.model import Community
from dircomm_core.model.community.taken import Blocks, Taken, is_taken
from dircomm_core.model.network.model import Network
from dircomm_core.model.network.roles import Scratch
from dircomm_core.role_graph import RoleGraph


def without_kept(network: Network, blocks: list[Array], kept: Sequence[Community]) -> list[Array]:
    """Take out of each block the roles whose edges in it mostly belong to a kept community."""
    if not kept:
        return blocks
    graph = network.internal.graph
    taken = Blocks(len(graph.degrees), (each.internal.roles for each in kept)).taken
    remaining = []
    with network.internal.scratch() as scratch:
        for roles in blocks:
            rest = roles[_mostly_free(graph, taken, roles, scratch)]
            if 1 < len(rest) < len(roles):
                sources, terminals = np.split(rest, [np.searchsorted(rest, network.node_count)])
                parts = sources, np.ones(len(sources)), terminals, np.ones(len(terminals))
                rest = np.sort(strongest_piece(graph, *parts, scratch)[0])
            if len(rest) > 1:
                remaining.append(rest)
    return remaining


@kernel
def _mostly_free(graph: RoleGraph, taken: Taken, roles: Array, scratch: Scratch) -> Array:
    places, free = scratch.places, np.empty(len(roles), np.bool_)
    for role in roles:
        places[role] = 1
    for place, role in enumerate(roles):
        edges, lost, tag = 0, 0, taken.tags[role]
        for slot in range(graph.offsets[role], graph.offsets[role + 1] if tag else 0):
            if places[graph.neighbours[slot]]:
                edges, lost = edges + 1, lost + is_taken(taken, tag, graph.neighbours[slot])
        free[place] = lost == 0 or 2 * lost < edges
    for role in roles:
        places[role] = 0
    return free
