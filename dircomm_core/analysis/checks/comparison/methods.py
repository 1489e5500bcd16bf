"""One entry point for all comparisons."""

import threading
from typing import Any

import numpy as np

from dircomm_core.analysis.checks.comparison.apart import call_apart
from dircomm_core.analysis.checks.comparison.disim import disim_groups
from dircomm_core.analysis.checks.comparison.peers import (
    infomap_groups,
    infomap_role_groups,
    leiden_groups,
    leiden_plain_groups,
)
from dircomm_core.compiled import Array
from dircomm_core.errors import InputError
from dircomm_core.model.community.components import component_roots, is_small
from dircomm_core.model.community.model import Community, group_roles
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.convert import as_network
from dircomm_core.model.network.model import Network
from dircomm_core.settings import Settings
from dircomm_core.workers import Workers

METHODS = {
    "di-sim": "DI-SIM",
    "infomap": "Infomap on nodes",
    "infomap-roles": "Infomap on roles",
    "leiden": "Leiden on roles",
    "leiden-plain": "Undirected Leiden",
}
_PEERS = {
    "infomap": infomap_groups,
    "infomap-roles": infomap_role_groups,
    "leiden": leiden_groups,
    "leiden-plain": leiden_plain_groups,
}
_MOST_EDGES_IN_PLACE = 2000  # up to here, any method ends sooner than a new process starts


def compare(
    network: Any, method: str, *, communities: int | None = None, random_state: int = 0
) -> Harvest:
    """The communities that another method finds, those with most edges first.

    `harvest(network).agreement(compare(network, method))` says how far the two agree.

    Args:
        network: A network, or anything that `as_network` takes.
        method: `"di-sim"`; `"infomap"` or the undirected `"leiden-plain"`, which keep a node's
            two roles together; or `"infomap-roles"` or `"leiden"`, on the bipartite graph of
            sources and terminals. With any method, a role without an edge is no member.
        communities: How many DI-SIM looks for, small directional components apart. By default 10,
            or fewer in a tiny network. The other methods choose their own number.
        random_state: The seed.

    Example:
        >>> import dircomm_core as dc
        >>> [sorted(c.terminals) for c in dc.compare(dc.example("toy"), "di-sim")]
        [['berries', 'clover', 'seeds'], ['mouse', 'snail', 'vole']]
    """
    settings = checked_settings(method, communities, random_state)
    return compare_with(as_network(network), method, settings)


def compare_with(
    network: Network, method: str, settings: Settings, stop: threading.Event | None = None
) -> Harvest:
    """`compare`. With `stop`, the method runs in another process, which ends when it is set."""
    small = _small_components(network)
    seed = settings.random_state % (2**31 - 1)
    search: Any = disim_groups if method == "di-sim" else _PEERS[method]
    arguments = (small, settings.max_communities, seed) if method == "di-sim" else (seed,)
    if stop is None or network.edge_count <= _MOST_EDGES_IN_PLACE:
        groups = search(network.internal.graph, *arguments)
    else:
        groups = call_apart(stop, search, network.internal.graph, *arguments)
    return Harvest(network, (), settings, method).internal.holding(
        _communities(network, groups, small)
    )


def checked_settings(method: str, communities: int | None, random_state: int) -> Settings:
    if not isinstance(method, str) or method not in METHODS:
        raise InputError(f"There is no method {method!r}. The methods are: {', '.join(METHODS)}.")
    if communities is not None and method != "di-sim":
        raise InputError(f"Only di-sim takes a number of communities; {method} finds its own.")
    try:
        return Settings(max_communities=communities, random_state=random_state, refine=False)
    except InputError as error:
        raise InputError(str(error).replace("max_communities", "communities")) from None


def _small_components(network: Network) -> Array:
    """For each role of a small directional component, that component's lowest role; else −1."""
    with Workers(threads=1) as workers:
        roots, edges = component_roots(network, workers)
    return np.where(is_small(network, edges), roots, -1)


def _communities(network: Network, groups: Array, small: Array) -> list[Community]:
    """The groups of roles that hold an edge. A role in no group has −1.

    Methods on nodes also place roles without an edge, which would count in sizes and commonality.
    """
    placed = np.flatnonzero((groups >= 0) & (network.internal.graph.degrees > 0))
    found = [Community(network, roles) for roles in group_roles(placed, groups[placed])]
    found = sorted((c for c in found if c.edges), key=lambda c: (-c.edges, c.internal.roles[0]))
    return [
        each.internal.copy_with(kind="component")
        if (small[each.internal.roles] >= 0).all() and not each.cut
        else each
        for each in found
    ]
