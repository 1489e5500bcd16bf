"""The counts that describe a network. A store keeps them, since they read every edge."""

from typing import NamedTuple

import numpy as np

from dircomm_core.network.model import Network

_CHUNK = 1 << 20


class Census(NamedTuple):
    sources: int
    terminals: int
    without_edges: int
    lightest: float
    heaviest: float


def census_of(network: Network) -> Census:
    known = vars(network).get("_census")
    if known is not None:
        return known
    nodes, offsets, weights = network.node_count, network._graph.offsets, network._edge_weights
    counts = np.zeros(3, np.int64)
    for first in range(0, nodes, _CHUNK):
        end = min(first + _CHUNK, nodes) + 1
        sends, receives = (np.diff(offsets[at + first : at + end]) > 0 for at in (0, nodes))
        counts += sends.sum(), receives.sum(), (~sends & ~receives).sum()
    lightest, heaviest = (weights.min(), weights.max()) if len(weights) else (1, 1)
    sources, terminals, without_edges = counts.tolist()
    return Census(sources, terminals, without_edges, float(lightest), float(heaviest))
