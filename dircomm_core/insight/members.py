"""The members of a community, a page at a time."""

from typing import Literal

import numpy as np
import pandas as pd

from dircomm_core.community.model import Community
from dircomm_core.compiled import Array
from dircomm_core.insight.text import unused_name
from dircomm_core.network.model import Network

Part = Literal["source", "terminal", "both"]


def member_count(community: Community, part: Part) -> int:
    if part == "both":
        return int(_plays_both(community, community._source_nodes).sum())
    return len(community._source_nodes if part == "source" else community._terminal_nodes)


def member_page(community: Community, part: Part, start: int = 0, count: int = 50) -> pd.DataFrame:
    """The sources, the terminals, or the nodes that are both, strongest first.

    The index is the node number. The columns are `id` and `name` as text, `strength`, `share` (of
    the node's weight in this role that stays inside), `both`, and then the attributes.
    """
    network = community.network
    nodes, strengths = _ranked_both(community) if part == "both" else community._ranked(part)
    nodes, strengths = nodes[start : start + count], strengths[start : start + count]
    sent, received = network._graph.degrees.reshape(2, -1)[:, nodes]
    degrees = {"source": sent, "terminal": received, "both": sent + received}[part]
    shares = np.divide(strengths, degrees, out=np.zeros(len(nodes)), where=degrees > 0)
    both = _plays_both(community, nodes)
    return node_table(network, nodes, strength=strengths, share=np.minimum(shares, 1), both=both)


def node_table(network: Network, nodes: Array, **measures: Array) -> pd.DataFrame:
    """By node number: `id` and `name` as text, the given measures, and the attributes."""
    ids = [str(label) for label in network.labels[nodes]]
    columns = {"id": ids, "name": network._display_names(nodes), **measures}
    for name, values in network.attributes.items():
        if name != network._name_column:
            columns[unused_name(str(name), columns)] = values.array.take(nodes)
    return pd.DataFrame(columns, index=pd.Index(nodes, name="node"))


def _plays_both(community: Community, nodes: Array) -> Array:
    return np.isin(nodes, community._source_nodes) & np.isin(nodes, community._terminal_nodes)


def _ranked_both(community: Community) -> tuple[Array, Array]:
    sources, terminals = community._source_nodes, community._terminal_nodes
    nodes, first, second = np.intersect1d(sources, terminals, True, return_indices=True)
    strengths = (
        community._block.strengths[first] + community._block.strengths[len(sources) + second]
    )
    order = np.argsort(-strengths, kind="stable")
    return nodes[order], strengths[order]
