"""The counts that describe a network. A store keeps them, since they read every edge."""

from typing import NamedTuple

import numpy as np

from dircomm_core.model.network.model import Network

_CHUNK = 1 << 20


class Summary(NamedTuple):
    sources: int
    terminals: int
    without_edges: int
    lightest: float
    heaviest: float


def summary_of(network: Network) -> Summary:
    known = vars(network).get("_summary")
    if known is not None:
        return known
    nodes, offsets, weights = (
        network.node_count,
        network.internal.graph.offsets,
        network.internal.edge_weights,
    )
    counts = np.zeros(3, np.int64)
    for first in range(0, nodes, _CHUNK):
        end = min(first + _CHUNK, nodes) + 1
        sends, receives = (np.diff(offsets[at + first : at + end]) > 0 for at in (0, nodes))
        counts += sends.sum(), receives.sum(), (~sends & ~receives).sum()
    lightest, heaviest = (weights.min(), weights.max()) if len(weights) else (1, 1)
    sources, terminals, without_edges = counts.tolist()
    return Summary(sources, terminals, without_edges, float(lightest), float(heaviest))
