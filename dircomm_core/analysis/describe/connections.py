"""How nodes and communities connect to the communities of a harvest."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import sparse

from dircomm_core.analysis.describe.members import inside_shares
from dircomm_core.compiled import Array, kernel
from dircomm_core.memo import remembered
from dircomm_core.model.community.model import Community
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.model import Network, Role
from dircomm_core.model.network.parts import part_of
from dircomm_core.role_graph import RoleGraph


class Flow(NamedTuple):
    """The edges that cross a community's border in one direction."""

    edges: int
    unassigned: int  # of these, the edges whose far end is in no community
    partners: pd.DataFrame  # by community index, most edges first: `name`, `edges`, `share`


class Flows(NamedTuple):
    sent: Flow  # from its sources to other terminals
    received: Flow  # from other sources to its terminals


class Match(NamedTuple):
    position: int  # in the harvest
    shared: int  # the roles that are in both communities
    overlap: float  # their Jaccard index


def flows(result: Harvest, community: Community, limit: int = 10) -> Flows:
    """The communities that it sends edges to, and gets edges from.

    An edge counts for each community that holds its far end, so shares can add up to more than 1.
    """
    network, holding = result.network, holders(result)
    arriving = _count_neighbours(network.internal.graph, community.internal.roles)
    arriving[community.internal.roles] = 0
    far_ends = np.flatnonzero(arriving)
    sources, terminals = np.split(far_ends, [np.searchsorted(far_ends, network.node_count)])

    def flow(roles: Array) -> Flow:
        counts, held = arriving[roles].astype(np.int64), holding[roles]
        totals = held.T @ counts
        top = np.argsort(-totals, kind="stable")[: min(limit, np.count_nonzero(totals))]
        columns = {"edges": totals[top], "share": totals[top] / max(counts.sum(), 1)}
        unassigned = counts[np.diff(held.indptr) == 0].sum()
        return Flow(int(counts.sum()), int(unassigned), _community_table(result, top, columns))

    return Flows(flow(terminals), flow(sources))


def node_communities(result: Harvest, node: int, role: Role) -> pd.DataFrame:
    """By community index, strongest first: `name`, `strength`, and `share` of the node's weight."""
    member = node + result.network.node_count * (role == "terminal")
    indices = holders(result)[[member]].indices
    places = [
        (result[index], np.searchsorted(result[index].internal.roles, member)) for index in indices
    ]
    strengths = np.array([each.internal.strengths[place] for each, place in places])
    shares = np.array([inside_shares(each, np.array([place])) for each, place in places])
    order = np.argsort(-strengths, kind="stable")
    columns = {"strength": strengths[order], "share": shares[order]}
    return _community_table(result, indices[order], columns)


def closest(result: Harvest, community: Community) -> int | None:
    """The index of the community most like this one, if any shares a member with it."""
    match = best_match(result, community)
    return None if match is None else match.position


def best_match(result: Harvest, community: Community) -> Match | None:
    """Return the result's community that overlaps this one most, or None if none overlaps it."""
    shared = np.bincount(holders(result)[community.internal.roles].indices, minlength=len(result))
    sharing = np.flatnonzero(shared)
    if not len(sharing):
        return None
    sizes = np.array([len(result[index].internal.roles) for index in sharing.tolist()])
    either = sizes + len(community.internal.roles) - shared[sharing]
    overlaps = shared[sharing] / either
    best = np.argmax(overlaps)
    return Match(int(sharing[best]), int(shared[sharing[best]]), float(overlaps[best]))


def inside(community: Community, name: str | None = None) -> Network:
    """The network of the edges from its sources to its terminals, with the nodes' attributes."""
    name = name or community.name
    network, sources, terminals = (
        community.network,
        community.internal.source_nodes,
        community.internal.terminal_nodes,
    )
    _, slots = inner_edges(network.internal.graph, community.internal.roles, community.edges)
    note = f"The edges inside the community {name!r} of {network.name}."
    return part_of(network, np.union1d(sources, terminals), slots, name, note)


def _community_table(result: Harvest, indices: Array, columns: dict[str, Array]) -> pd.DataFrame:
    names = [result[index].name for index in indices]
    return pd.DataFrame({"name": names, **columns}, pd.Index(indices, name="index"))


@remembered
def holders(result: Harvest) -> sparse.csr_array:
    """Roles by communities: 1 where the community holds the role."""
    roles = np.concatenate([np.empty(0, np.int32), *(each.internal.roles for each in result)])
    starts = np.cumsum([0, *(len(each.internal.roles) for each in result)])
    shape = (2 * result.network.node_count, len(result))
    return sparse.csc_array((np.ones(len(roles), np.int8), roles, starts), shape).tocsr()


@kernel
def _count_neighbours(graph: RoleGraph, roles: Array) -> Array:
    counts = np.zeros(len(graph.degrees), np.int32)
    for role in roles:
        for slot in range(graph.offsets[role], graph.offsets[role + 1]):
            counts[graph.neighbours[slot]] += 1
    return counts


@kernel
def inner_edges(graph: RoleGraph, roles: Array, count: int) -> tuple[Array, Array]:
    """The source and the slot of each of the `count` edges inside a community of sorted roles."""
    sources, slots = np.empty(count, np.int32), np.empty(count, np.int64)
    held = np.zeros(len(graph.degrees), np.bool_)
    for role in roles:
        held[role] = True
    found = 0
    for role in roles:
        if 2 * role >= len(held):
            break
        for slot in range(graph.offsets[role], graph.offsets[role + 1]):
            if held[graph.neighbours[slot]]:
                sources[found], slots[found] = role, slot
                found += 1
    return sources, slots
