"""How surprising a community is, on a scale that does not follow its size as φ does."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.special import rel_entr

from dircomm_core.compiled import Array
from dircomm_core.model.community.model import Community
from dircomm_core.model.network.model import Network
from dircomm_core.role_graph import row_sums


class Evidence(NamedTuple):
    """One column a community. What it explains and what it costs are in nats.

    It explains the log-likelihood ratio of its S → T edges against sources that choose terminals by
    degree alone. It costs the information that says who is in it. A search can always explain
    something through its freedom to choose the members, but hardly more than that choice costs. So
    in a random network the ratio stays near or below 1, at every size.
    """

    explained: Array  # a row for the edges, and one for their weights where those differ
    cost: Array
    sizes: Array

    @property
    def ratios(self) -> Array:
        return self.explained / self.cost


def evidence_of(network: Network, communities: Sequence[Community]) -> Evidence:
    graph = network.internal.graph
    counts = np.diff(graph.offsets)
    edges = np.array([each.edges for each in communities], float)
    explained = [_explained(edges, _sums(communities, counts), network.edge_count)]
    if len(graph.weights):
        inside = np.array([each.internal.block.member_weights.sum() / 2 for each in communities])
        volumes = _sums(communities, graph.degrees)
        squares = _sums(communities, row_sums(graph.offsets, np.square(graph.weights)))
        # One heavy edge is one observation, not many light ones.
        unit = squares.sum(axis=0) / np.maximum(volumes.sum(axis=0), 1e-30)
        total = float(graph.degrees.sum()) / 2
        explained.append(_explained(inside, volumes, total) / np.maximum(unit, 1))
    active = counts > 0
    candidates = active.reshape(2, -1).sum(axis=1, keepdims=True)
    members = _sums(communities, active)
    cost = -rel_entr(members, candidates) - rel_entr(candidates - members, candidates)
    return Evidence(np.array(explained), np.maximum(cost.sum(axis=0), 1), members.sum(axis=0))


def _sums(communities: Sequence[Community], values: Array) -> Array:
    """The roles' values added up over each community's sources (row 0) and terminals (row 1)."""
    sent, received = values.reshape(2, -1)
    sums = [
        (sent[c.internal.source_nodes].sum(), received[c.internal.terminal_nodes].sum())
        for c in communities
    ]
    return np.array(sums, float).reshape(-1, 2).T


def _explained(inside: Array, volumes: Array, total: float) -> Array:
    """Half the G statistic of the table (from S or not) × (to T or not); 0 without an excess."""
    sent, received = volumes
    observed = [inside, sent - inside, received - inside, total - sent - received + inside]
    margins = [(a, b) for a in (sent, total - sent) for b in (received, total - received)]
    expected = np.array([a * b / total for a, b in margins])
    terms = rel_entr(np.maximum(observed, 0), np.maximum(expected, 1e-9))
    return np.where(inside > expected[0], terms.sum(axis=0), 0)
