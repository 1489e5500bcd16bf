"""Directional components: the connected components of the graph of roles."""

import math
from typing import Any

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.model.community.connectivity import lowest_connected
from dircomm_core.model.community.model import Community, group_roles
from dircomm_core.model.network.convert import as_network
from dircomm_core.model.network.model import Network
from dircomm_core.workers import Workers

_LARGEST_SMALL_COMPONENT = 200  # edges


def directional_components(network: Any) -> tuple[Community, ...]:
    """The maximal D-connected pairs of sources and terminals, those with most edges first.

    They partition the edges, and none has an edge to another. These are the components of the
    paper's Algorithm 3, which takes a source (step 3), adds the terminals that S points at and the
    sources that point at T until no edge is left to follow (steps 4 to 11), and starts again
    (steps 12 to 14). Here the two ends of every edge are united, which gives the same pairs.

    Example:
        >>> import dircomm_core as dc, numpy as np
        >>> chain = np.eye(3, k=1)
        >>> [(list(c.sources), list(c.terminals)) for c in dc.directional_components(chain)]
        [([0], [1]), ([1], [2])]
    """
    network = as_network(network)
    with Workers(threads=1) as workers:
        roots, edges = component_roots(network, workers)
    blocks = components_where(roots, edges, edges > 0)
    return tuple(Community(network, roles, "component") for roles in blocks)


def component_roots(network: Network, workers: Workers) -> tuple[Array, Array]:
    """For each role, the lowest role of its component and the edges of that component."""
    nodes, offsets = network.node_count, network.internal.graph.offsets
    roots = lowest_connected(network.internal.graph, workers)
    edges = np.bincount(roots[:nodes], np.diff(offsets[: nodes + 1]), minlength=2 * nodes)
    return roots, edges[roots]


def is_small(network: Network, edges: Array) -> Array:
    """Whether components with these edges are taken whole: below √m, modularity sees no parts."""
    return (edges > 0) & (edges <= min(math.sqrt(network.edge_count), _LARGEST_SMALL_COMPONENT))


def components_where(roots: Array, edges: Array, chosen: Array) -> list[Array]:
    """The components of the chosen roles, those with most edges first."""
    roles = np.flatnonzero(chosen)
    return sorted(group_roles(roles, roots[roles]), key=lambda each: -edges[each[0]])
