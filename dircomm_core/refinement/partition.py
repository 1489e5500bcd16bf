"""Moves, merges and splits under the degree-corrected planted partition model.

For fixed inside and outside rates, that likelihood is modularity at one resolution (Newman 2016).
The search is smart local moving (Waltman and van Eck 2013). `labels` gives each role's community,
or −1 for a role that takes no part; such a role has no edge to one that does.
"""

import math
from typing import NamedTuple

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.network.roles import RoleGraph, read_only
from dircomm_core.refinement.labels import grouped, label_totals, renumber
from dircomm_core.refinement.moves import contract_rows, inside_weights, move_items
from dircomm_core.workers import Workers, even_spans

_MOVE_VISITS, _PART_VISITS = 10, 2
_NO_WALLS = np.empty(0, np.int32)


def role_volumes(graph: RoleGraph) -> Array:
    nodes = len(graph.degrees) // 2
    volumes = np.zeros((2 * nodes, 2))
    volumes[:nodes, 0], volumes[nodes:, 1] = graph.degrees[:nodes], graph.degrees[nodes:]
    return volumes


def observations_per_weight(graph: RoleGraph) -> float:
    """Σw/Σw²: 1 for equal weights, and less where a few heavy edges carry most of the weight.

    A heavy edge is one observation, not many, so its evidence is tempered by this factor.
    """
    weights = graph.weights[: len(graph.weights) // 2]
    return len(weights) / np.einsum("i,i", weights, weights, dtype=float) if len(weights) else 1.0


def weights_inside(graph: RoleGraph, labels: Array, rows: int, workers: Workers) -> Array:
    """For each of the first roles, the weight of its edges within its own community."""
    inside = np.zeros(rows)
    spans = even_spans(graph.offsets, 0, rows)
    workers.map(lambda span: inside_weights(graph, labels, inside, *span), spans)
    return inside


class Fit(NamedTuple):
    """All that the planted partition model needs to know of a partition."""

    roles: int
    weight: float
    inside: float
    expected: float  # inside, by chance

    @classmethod
    def of(cls, graph: RoleGraph, volumes: Array, labels: Array, workers: Workers) -> "Fit":
        nodes = len(labels) // 2
        totals = label_totals(volumes, labels, int(labels.max()) + 1)
        weight = float(totals[:, 0].sum())
        inside = float(weights_inside(graph, labels, nodes, workers)[labels[:nodes] >= 0].sum())
        expected = float(np.sum(totals[:, 0] * totals[:, 1])) / weight
        return cls(int(np.count_nonzero(labels >= 0)), weight, inside, expected)

    def modularity(self, resolution: float) -> float:
        return (self.inside - resolution * self.expected) / self.weight

    def resolution(self, temper: float) -> float:
        """The resolution at which modularity is the model's posterior."""
        if not 0 < self.expected < self.inside * (1 - 1e-9):
            return 1.0
        # The added edge keeps the outside rate above zero where no edge leaves a community.
        rate_out = (self.weight - self.inside + 1) / (self.weight - self.expected + 1)
        rate_in = self.inside / self.expected
        fitted = (rate_in - rate_out) / math.log(rate_in / rate_out)
        # Naming a role's community costs about as much as one inside edge explains. Without this
        # discount, the estimate on a sparse network rises until the communities are fragments.
        return max(fitted * (1 - self.roles / (temper * self.inside)), min(fitted, 1.0))


def improve(
    graph: RoleGraph, volumes: Array, labels: Array, penalty: float, workers: Workers
) -> Array:
    """Move items; cut each community into parts; and do the same to the graph of those parts."""
    labels = move(graph, volumes, labels, penalty, workers)
    parts, count = _parts(graph, volumes, labels, penalty, workers)
    active = np.flatnonzero(labels >= 0)
    if count == len(active):
        parts, count = renumber(labels)
        if count == len(active):
            return labels
    part_labels = np.empty(count, np.int32)
    part_labels[parts[active]] = labels[active]
    coarse = contract(graph, parts, count, workers), label_totals(volumes, parts, count)
    labels[active] = improve(*coarse, part_labels, penalty, workers)[parts[active]]
    return labels


def move(
    graph: RoleGraph, volumes: Array, labels: Array, penalty: float, workers: Workers
) -> Array:
    """Move single items to better communities. Groups of roles may also found new ones."""
    labels, count = renumber(labels)
    holds_groups = len(graph.degrees) == 0
    totals = label_totals(volumes, labels, 2 * len(labels) if holds_groups else count)
    items = np.flatnonzero(labels >= 0).astype(np.int32)
    workers.run(
        move_items,
        graph,
        volumes,
        items,
        labels,
        totals,
        _NO_WALLS,
        penalty,
        _MOVE_VISITS,
        workers.halt,
    )
    return renumber(labels)[0]


def _parts(
    graph: RoleGraph, volumes: Array, labels: Array, penalty: float, workers: Workers
) -> tuple[Array, int]:
    """Cluster the items of each community afresh, from singletons."""
    items, starts, slots = grouped(graph, labels, int(labels.max()) + 1)
    parts = np.where(labels >= 0, np.arange(len(labels), dtype=np.int32), np.int32(-1))
    totals = volumes.copy()

    def cluster(span: tuple[int, int]) -> None:
        members = items[starts[span[0]] : starts[span[1]]]
        move_items(
            graph, volumes, members, parts, totals, labels, penalty, _PART_VISITS, workers.halt
        )

    workers.map(cluster, even_spans(slots, 0, len(slots) - 1))
    return renumber(parts)


def contract(graph: RoleGraph, parts: Array, count: int, workers: Workers) -> RoleGraph:
    items, starts, slots = grouped(graph, parts, count)

    def rows(span: tuple[int, int]) -> tuple[Array, Array, Array]:
        return contract_rows(graph, parts, items, starts, *span, slots[span[1]] - slots[span[0]])

    pieces = zip(*workers.map(rows, even_spans(slots, 0, count)), strict=True)
    lengths, neighbours, weights = map(np.concatenate, pieces)
    offsets = np.append(0, np.cumsum(lengths))
    return RoleGraph(*map(read_only, (offsets, neighbours, weights, np.empty(0))))
