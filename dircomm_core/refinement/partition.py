"""Moves, merges and splits under the degree-corrected planted partition model.

For fixed inside and outside rates, that likelihood is bipartite modularity (Barber 2007) at one
resolution γ (Newman 2016). With the prior of `ties`, the search maximizes

    Σ (W_ij − γ d_i d_j / m) over sources i and terminals j of one community
    + `tie` for each node whose two roles share a community.

It is smart local moving (Waltman and van Eck 2013). `labels` gives each role's community, or −1
for a role that takes no part; such a role has no edge to one that does.
"""

import math
from typing import NamedTuple

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.network.roles import RoleGraph, read_only
from dircomm_core.refinement import constants
from dircomm_core.refinement.labels import grouped, label_totals, renumber
from dircomm_core.refinement.moves import contract_rows, inside_weights, move_items
from dircomm_core.workers import Workers, even_spans

_NO_WALLS = np.empty(0, np.int32)


def role_volumes(graph: RoleGraph) -> Array:
    nodes = len(graph.degrees) // 2
    volumes = np.zeros((2 * nodes, 2))
    volumes[:nodes, 0], volumes[nodes:, 1] = graph.degrees[:nodes], graph.degrees[nodes:]
    return volumes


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

    def rates(self) -> tuple[float, float] | None:
        """ω_in and ω_out, as multiples of chance; None if the partition explains nothing."""
        if not 0 < self.expected < self.inside * (1 - 1e-9):
            return None
        # The added edge keeps the outside rate above zero where no edge leaves a community.
        rate_out = (self.weight - self.inside + 1) / (self.weight - self.expected + 1)
        return self.inside / self.expected, rate_out

    def in_edges(self, nats: float) -> float:
        """Evidence as a number of inside edges, each of which is worth ln(ω_in / ω_out)."""
        rate_in, rate_out = self.rates() or (1, 1)
        return nats / max(math.log(rate_in / rate_out), 1.0)

    def resolution(self, naming: float, *, uneven: bool = True) -> float:
        """From γ = (ω_in − ω_out) / ln(ω_in / ω_out), at which modularity is the likelihood.

        That is too fine where communities are large, and so uneven inside, and where edges are too
        few to pay for naming each role's community. `constants` explains both discounts.
        """
        if (rates := self.rates()) is None:
            return 1.0
        rate_in, rate_out = rates
        fitted = (rate_in - rate_out) / math.log(rate_in / rate_out)
        evenness = 1 - uneven * constants.UNEVENNESS * self.expected / self.weight
        even = max(
            rate_out + max(evenness, constants.LEAST_EVENNESS) * (fitted - rate_out),
            constants.LEAST_RESOLUTION,
        )
        paid = 1 - constants.SPARSITY_DISCOUNT * (naming * self.roles / self.inside) ** 2
        return min(even, max(fitted * paid, 1.0))


def improve(
    graph: RoleGraph,
    volumes: Array,
    labels: Array,
    penalty: float,
    workers: Workers,
    tie: float = 0.0,
) -> Array:
    """Move items; cut each community into parts; and do the same to the graph of those parts."""
    labels = move(graph, volumes, labels, penalty, workers, tie)
    parts, count = _parts(graph, volumes, labels, penalty, workers, tie)
    active = np.flatnonzero(labels >= 0)
    if count == len(active):
        parts, count = renumber(labels)
        if count == len(active):
            return labels
    part_labels = np.empty(count, np.int32)
    part_labels[parts[active]] = labels[active]
    coarse = contract(graph, parts, count, workers, tie), label_totals(volumes, parts, count)
    labels[active] = improve(*coarse, part_labels, penalty, workers)[parts[active]]
    return labels


def afresh(
    graph: RoleGraph,
    volumes: Array,
    blocks: Array,
    penalty: float,
    workers: Workers,
    tie: float = 0.0,
) -> Array:
    """Communities from single roles, in a graph that has no edge between blocks."""
    parts, count = _parts(graph, volumes, blocks, penalty, workers, tie)
    coarse = contract(graph, parts, count, workers, tie), label_totals(volumes, parts, count)
    groups = improve(*coarse, np.arange(count, dtype=np.int32), penalty, workers)
    return np.append(groups, np.int32(-1))[parts]


def move(
    graph: RoleGraph,
    volumes: Array,
    labels: Array,
    penalty: float,
    workers: Workers,
    tie: float = 0.0,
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
        tie,
        constants.MOVE_VISITS,
        workers.halt,
    )
    return renumber(labels)[0]


def _parts(
    graph: RoleGraph, volumes: Array, labels: Array, penalty: float, workers: Workers, tie: float
) -> tuple[Array, int]:
    """Cluster the items of each community afresh, from singletons."""
    items, starts, slots = grouped(graph, labels, int(labels.max()) + 1)
    parts = np.where(labels >= 0, np.arange(len(labels), dtype=np.int32), np.int32(-1))
    totals = volumes.copy()

    def cluster(span: tuple[int, int]) -> None:
        members = items[starts[span[0]] : starts[span[1]]]
        move_items(
            graph,
            volumes,
            members,
            parts,
            totals,
            labels,
            penalty,
            tie,
            constants.PART_VISITS,
            workers.halt,
        )

    workers.map(cluster, even_spans(slots, 0, len(slots) - 1))
    return renumber(parts)


def contract(
    graph: RoleGraph, parts: Array, count: int, workers: Workers, tie: float = 0.0
) -> RoleGraph:
    items, starts, slots = grouped(graph, parts, count)

    def rows(span: tuple[int, int]) -> tuple[Array, Array, Array]:
        return contract_rows(
            graph, tie, parts, items, starts, *span, slots[span[1]] - slots[span[0]]
        )

    pieces = zip(*workers.map(rows, even_spans(slots, 0, count)), strict=True)
    lengths, neighbours, weights = map(np.concatenate, pieces)
    offsets = np.append(0, np.cumsum(lengths))
    return RoleGraph(*map(read_only, (offsets, neighbours, weights, np.empty(0))))
