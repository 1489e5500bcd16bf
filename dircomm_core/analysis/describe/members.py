"""The members of a community, a page at a time."""

from typing import Literal

import numpy as np
import pandas as pd

from dircomm_core.compiled import Array
from dircomm_core.model.attributes.text import unused_name
from dircomm_core.model.community.model import Community
from dircomm_core.model.network.model import Network

Part = Literal["source", "terminal", "both"]


def member_count(community: Community, part: Part) -> int:
    return len(_places(community, part)[0])


def member_page(community: Community, part: Part, start: int = 0, count: int = 50) -> pd.DataFrame:
    """The sources, the terminals, or the nodes that are both, the leading first.

    The index is the node number. The columns are `id` and `name` as text, `strength`, `share` (of
    the node's weight in this role that stays inside), `merit` (by which they are ranked: a
    source's typicality, or else the strength), `both`, and then the attributes.
    """
    nodes, measures = ranked_members(community, part, slice(start, start + count))
    return node_table(community.network, nodes, **measures, both=_plays_both(community, nodes))


def ranked_members(
    community: Community, part: Part, ranks: slice
) -> tuple[Array, dict[str, Array]]:
    """The node numbers, and the `strength`, `share` and `merit` of `member_page`."""
    nodes, places = _places(community, part)
    strengths = community.internal.strengths[places].sum(axis=0)
    merits = community.internal.typicality if part == "source" else strengths
    page = np.lexsort((-strengths, -merits))[ranks]
    shares = inside_shares(community, places[:, page])
    return nodes[page], {"strength": strengths[page], "share": shares, "merit": merits[page]}


def inside_shares(community: Community, places: Array) -> Array:
    """The share of weight that stays inside, for each column of places among its roles."""
    inside = community.internal.block.member_weights[places].sum(axis=0)
    degrees = community.network.internal.graph.degrees[community.internal.roles[places]].sum(axis=0)
    return np.minimum(inside / np.where(degrees > 0, degrees, 1), 1)


def node_table(network: Network, nodes: Array, **measures: Array) -> pd.DataFrame:
    """By node number: `id` and `name` as text, the given measures, and the attributes."""
    ids = [str(label) for label in network.labels[nodes]]
    columns = {"id": ids, "name": network.internal.display_names(nodes), **measures}
    for name, values in network.attributes.items():
        if name != network.internal.name_column:
            columns[unused_name(str(name), columns)] = values.array.take(nodes)
    return pd.DataFrame(columns, index=pd.Index(nodes, name="node"))


def _plays_both(community: Community, nodes: Array) -> Array:
    return np.isin(nodes, community.internal.source_nodes) & np.isin(
        nodes, community.internal.terminal_nodes
    )


def _places(community: Community, part: Part) -> tuple[Array, Array]:
    """The part's nodes, and their places among the community's roles: a row for each role."""
    sources, terminals = community.internal.source_nodes, community.internal.terminal_nodes
    if part == "source":
        return sources, np.arange(len(sources))[None]
    if part == "terminal":
        return terminals, len(sources) + np.arange(len(terminals))[None]
    nodes, first, second = np.intersect1d(sources, terminals, True, return_indices=True)
    return nodes, np.array([first, len(sources) + second])
