"""The alternatives for speed, each run on the bipartite graph of source and terminal roles.

`prepare(network)` converts the graph, which is not timed, and gives a function that runs the
method and returns each role's group.
"""

import random
from collections.abc import Callable

import numpy as np
from scipy import sparse

import dircomm_core as dc
from dircomm_core.compiled import Array
from dircomm_core.model.community.model import group_roles
from dircomm_core.workers import usable_cores

Run = Callable[[], Array]


def louvain(network: dc.Network) -> Run:
    from sknetwork.clustering import Louvain

    matrix = sparse.csr_matrix(network.adjacency)

    def run() -> Array:
        options = {"return_probs": False, "return_aggregate": False, "random_state": 0}
        fitted = Louvain(**options).fit(matrix, force_bipartite=True)
        return np.append(fitted.labels_row_, fitted.labels_col_)

    return run


def plm(network: dc.Network) -> Run:
    """NetworKit's parallel Louvain, as it comes, on the threads that a harvest has."""
    import networkit

    networkit.setNumberOfThreads(usable_cores())
    ends, weights = _role_edges(network)
    graph = networkit.Graph(2 * network.node_count, weighted=bool(np.ptp(weights)))
    graph.addEdges((weights, tuple(np.ascontiguousarray(ends.T, np.uint64))))
    del ends, weights

    def run() -> Array:
        search = networkit.community.PLM(graph)
        search.run()
        return np.array(search.getPartition().getVector())

    return run


def leiden(network: dc.Network, **options: float) -> Run:
    import igraph

    ends, weights = _role_edges(network)
    graph = igraph.Graph(2 * network.node_count, ends)
    listed = weights.tolist() if np.ptp(weights) else None
    random.seed(0)
    return lambda: np.array(
        graph.community_leiden("modularity", weights=listed, **options).membership
    )


def infomap(network: dc.Network) -> Run:
    from infomap import Infomap

    search = Infomap("--two-level --silent --seed 1")
    search.add_links(np.column_stack(_role_edges(network)))

    def run() -> Array:
        modules = search.run().modules()
        groups = np.full(2 * network.node_count, -1)
        groups[list(modules)] = list(modules.values())
        return groups

    return run


PEERS: dict[str, Callable[[dc.Network], Run]] = {
    "PLM": plm,
    "Louvain": louvain,
    "Leiden": leiden,
    "Infomap": infomap,
}


def as_harvest(network: dc.Network, groups: Array) -> dc.Harvest:
    """The groups as communities, without the roles that have no edge."""
    roles = np.flatnonzero(network.internal.graph.degrees)
    blocks = group_roles(roles, groups[roles])
    return dc.Harvest(network).internal.holding(dc.Community(network, block) for block in blocks)


def _role_edges(network: dc.Network) -> tuple[Array, Array]:
    edges = network.adjacency.tocoo()
    return np.column_stack([edges.row, edges.col + network.node_count]), edges.data
