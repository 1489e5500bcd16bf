"""Infomap and Leiden, through their own packages. Each gives every role a group, or −1."""

import random
import threading

import numpy as np
from scipy import sparse

from dircomm_core.compiled import Array
from dircomm_core.errors import import_extra
from dircomm_core.role_graph import RoleGraph

_REPEATED_EDGES = 500_000  # a search is repeated until it has seen about this many edges
_MOST_REPEATS = 10
# Both packages keep state, such as igraph's random generator, for the whole process.
_ONE_AT_A_TIME = threading.Lock()


def infomap_groups(graph: RoleGraph, seed: int) -> Array:
    """Directed two-level Infomap on the nodes: both roles of a node share its module."""
    return np.tile(_infomap(_node_links(graph), len(graph.degrees) // 2, "--directed", seed), 2)


def infomap_role_groups(graph: RoleGraph, seed: int) -> Array:
    """Undirected two-level Infomap on the graph of roles."""
    return _infomap(_role_links(graph), len(graph.degrees), "", seed)


def leiden_groups(graph: RoleGraph, seed: int) -> Array:
    """Leiden with modularity on the graph of roles."""
    return _leiden(_role_links(graph), len(graph.degrees), seed, weighted=len(graph.weights) > 0)


def leiden_plain_groups(graph: RoleGraph, seed: int) -> Array:
    """Leiden with modularity on the undirected nodes: both roles of a node share its group."""
    links, nodes = _node_links(graph), len(graph.degrees) // 2
    ends = np.sort(links[:, :2].astype(np.int64)).T
    summed = sparse.coo_array((links[:, 2], tuple(ends)), shape=(nodes, nodes))
    summed.sum_duplicates()
    links = np.column_stack([summed.row, summed.col, summed.data])
    return np.tile(_leiden(links, nodes, seed, weighted=True), 2)


def _leiden(links: Array, count: int, seed: int, *, weighted: bool) -> Array:
    igraph = import_extra("igraph", extra="leiden", purpose="The comparison with Leiden")
    undirected = igraph.Graph(count, links[:, :2].astype(np.int64))
    with _ONE_AT_A_TIME:
        igraph.set_random_number_generator(random.Random(seed))
        try:
            clusters = undirected.community_leiden(
                objective_function="modularity",
                weights=links[:, 2].tolist() if weighted else None,
                n_iterations=2 * _repeats(len(links)),
            )
        finally:
            igraph.set_random_number_generator(random)
    return np.array(clusters.membership)


def _infomap(links: Array, count: int, flow: str, seed: int) -> Array:
    infomap = import_extra("infomap", extra="infomap", purpose="The comparison with Infomap")
    options = f"--two-level --silent --seed {seed + 1} --num-trials {_repeats(len(links))} {flow}"
    with _ONE_AT_A_TIME:
        search = infomap.Infomap(options)
        search.add_links(links)
        modules = search.run().modules()
    groups = np.full(count, -1)
    groups[list(modules)] = list(modules.values())
    return groups


def _role_links(graph: RoleGraph) -> Array:
    """One row an edge: its source's role, its terminal's role and its weight."""
    nodes, edges = len(graph.degrees) // 2, len(graph.neighbours) // 2
    links = np.ones((edges, 3))
    links[:, 0] = np.repeat(np.arange(nodes), np.diff(graph.offsets[: nodes + 1]))
    links[:, 1] = graph.neighbours[:edges]
    if len(graph.weights):
        links[:, 2] = graph.weights[:edges]
    return links


def _node_links(graph: RoleGraph) -> Array:
    links = _role_links(graph)
    links[:, 1] -= len(graph.degrees) // 2
    return links


def _repeats(edges: int) -> int:
    return min(max(_REPEATED_EDGES // edges, 1), _MOST_REPEATS)
