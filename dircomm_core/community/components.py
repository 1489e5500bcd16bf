"""Directional components: the connected components of the graph of roles."""

import math
from typing import Any

import numpy as np

from dircomm_core.community.kernels import join_components
from dircomm_core.community.model import Community, group_roles
from dircomm_core.compiled import Array
from dircomm_core.network.convert import as_network
from dircomm_core.network.model import Network
from dircomm_core.workers import Workers, even_spans

_LARGEST_SMALL_COMPONENT = 200  # edges


def directional_components(network: Any) -> tuple[Community, ...]:
    """The maximal D-connected pairs of sources and terminals, those with most edges first.

    They partition the edges, and none has an edge to another.

    Example:
        >>> import dircomm_core as dc, numpy as np
        >>> chain = np.eye(3, k=1)
        >>> [(list(c.sources), list(c.terminals)) for c in dc.directional_components(chain)]
        [([0], [1]), ([1], [2])]
    """
    network = as_network(network)
    with Workers(threads=1) as workers:
        roots, edges = component_roots(network, workers)
    return components_where(network, roots, edges, edges > 0)


def component_roots(network: Network, workers: Workers) -> tuple[Array, Array]:
    """For each role, the lowest role of its component and the edges of that component."""
    nodes, offsets = network.node_count, network._graph.offsets
    parents = np.arange(2 * nodes, dtype=np.int32)
    for first, last in even_spans(offsets, 0, nodes):
        workers.run(join_components, network._graph, parents, first, last)
    while not np.array_equal(parents, grandparents := parents[parents]):
        parents = grandparents
    edges = np.bincount(parents[:nodes], np.diff(offsets[: nodes + 1]), minlength=2 * nodes)
    return parents, edges[parents]


def small_component_limit(network: Network) -> float:
    """The most edges of a component that is taken whole: below √m, modularity sees no parts."""
    return min(math.sqrt(network.edge_count), _LARGEST_SMALL_COMPONENT)


def components_where(
    network: Network, roots: Array, edges: Array, chosen: Array
) -> tuple[Community, ...]:
    """The components of the chosen roles, those with most edges first."""
    groups = group_roles(np.flatnonzero(chosen), roots[chosen])
    groups.sort(key=lambda roles: -edges[roles[0]])
    return tuple(Community(network, roles, "component") for roles in groups)
