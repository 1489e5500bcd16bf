"""How much of a network a page holds: all of it, or a sample of its edges and the main names."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

import dircomm_core as dc
from dircomm_core.analysis.describe import has_works, node_titles
from dircomm_core.compiled import Array
from dircomm_core.pictures.geometry.matrix import MatrixLayout

MOST_EDGES = 1_000_000
MOST_NAMES, MOST_LETTERS = 150_000, 8_000_000
MOST_COMMUNITIES = 10_000
LONGEST_NAME = 300
_MEASURED_NAMES = 2000


class Edges(NamedTuple):
    """Node numbers, in the order of the adjacency. They are a sample if fewer than `total`."""

    sources: Array
    targets: Array
    total: int
    slots: Array  # their numbers in the network


def all_edges(network: dc.Network) -> Edges:
    graph, slots = network.internal.graph, _sample(network.edge_count, MOST_EDGES)
    sources = np.searchsorted(graph.offsets[: network.node_count + 1], slots, side="right") - 1
    return Edges(sources, graph.neighbours[slots] - network.node_count, network.edge_count, slots)


def edges_in(layout: MatrixLayout, share: float) -> Edges:
    """Those between a layout's rows and its columns, within this share of the limit."""
    graph, count = layout.network.internal.graph, layout.network.node_count
    rows, is_column = np.unique(layout.rows.nodes), np.zeros(2 * count, bool)
    is_column[layout.columns.nodes + count] = True
    reached = (np.arange(*graph.offsets[row : row + 2].tolist()) for row in rows)
    inside = [each[is_column[graph.neighbours[each]]] for each in reached]
    sources, slots = np.repeat(rows, list(map(len, inside))), np.concatenate(inside)
    kept = _sample(len(slots), int(share * MOST_EDGES))
    return Edges(sources[kept], graph.neighbours[slots[kept]] - count, len(slots), slots[kept])


def compact(weights: Array) -> Array:
    """As integers if they are, which take far less room in the file."""
    is_whole = bool(np.all((weights == np.floor(weights)) & (weights < 2**30)))
    return weights.astype(int) if is_whole else weights


def held_communities(result: dc.Harvest, needed: Iterable[int] = ()) -> list[int]:
    """The positions of the largest, and of those that are needed."""
    sizes = np.array([len(each.internal.roles) for each in result], int)
    return sorted({*np.argsort(-sizes, kind="stable")[:MOST_COMMUNITIES].tolist(), *needed})


def named_nodes(network: dc.Network, needed: Sequence[int], lists: Iterable[Array]) -> Array:
    """Sorted node numbers: all, or else the needed ones and the start of each list."""
    count, most = network.node_count, _affordable_names(network)
    if count <= most:
        return np.arange(count)
    degrees = np.diff(network.internal.graph.offsets).reshape(2, -1).sum(axis=0)
    ranks = np.empty(count)
    ranks[np.argsort(-degrees, kind="stable")] = np.arange(count)
    for nodes in lists:
        ranks[nodes] = np.minimum(ranks[nodes], np.arange(len(nodes)))
    ranks[list(needed)] = -1
    return np.sort(np.argsort(ranks, kind="stable")[: max(most, len(set(needed)))])


class Numbering:
    """The page's own numbers for the nodes that it holds. Those with a name come first."""

    def __init__(self, network: dc.Network, named: Array, edges: Iterable[Edges]) -> None:
        is_other = np.zeros(network.node_count, bool)
        for each in edges:
            is_other[each.sources] = is_other[each.targets] = True
        is_other[named] = False
        nodes = np.concatenate([named, np.flatnonzero(is_other)])
        self.named, self.nodes, self._weights = named, nodes, network.internal.edge_weights
        self.of = np.full(network.node_count, -1, np.int32)
        self.of[nodes] = np.arange(len(nodes))

    def is_named(self, nodes: Array) -> Array:
        return (self.of[nodes] >= 0) & (self.of[nodes] < len(self.named))

    def edges(self, edges: Edges) -> dict[str, Array | None]:
        sources, targets = self.of[edges.sources], self.of[edges.targets]
        counts = np.bincount(sources, minlength=len(self.nodes))
        order = np.lexsort((targets, sources))
        return {
            "offsets": np.append(0, np.cumsum(counts)),
            "targets": targets[order],
            "weights": compact(self._weights[edges.slots[order]]) if len(self._weights) else None,
        }

    def axes(self, layout: MatrixLayout) -> list[dict[str, Any]]:
        """The rows and the columns, as `runtime/layout.js` takes them."""
        described = []
        for axis in (layout.rows, layout.columns):
            nodes = self.of[axis.nodes[: axis.used]]
            places = np.flatnonzero(nodes >= 0)
            described.append(
                {
                    "places": places,
                    "nodes": nodes[places],
                    "bounds": axis.bounds,
                    "order": axis.drawn,
                    "used": axis.used,
                }
            )
        return described


def _sample(count: int, most: int) -> Array:
    """Each is as likely as any other, so that the matrix keeps its relative densities."""
    if count <= most:
        return np.arange(count)
    return np.sort(np.random.default_rng(0).choice(count, most, replace=False))


def _affordable_names(network: dc.Network) -> int:
    nodes = _sample(network.node_count, _MEASURED_NAMES)
    texts = network.internal.display_names(nodes)
    if has_works(network):
        texts += node_titles(network, nodes)
    letters = sum(min(len(text), LONGEST_NAME) for text in texts) / len(nodes)
    return min(MOST_NAMES, int(MOST_LETTERS / max(letters, 1)))
