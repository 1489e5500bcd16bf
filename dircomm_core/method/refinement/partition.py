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
from dircomm_core.method.refinement import constants
from dircomm_core.method.refinement.contraction import is_large
from dircomm_core.method.refinement.groups import coarsened, fine_parts, improve_groups, spread
from dircomm_core.method.refinement.labels import owners_of, renumber, side_sums
from dircomm_core.method.refinement.pieces import pieces
from dircomm_core.method.refinement.role_moves import move
from dircomm_core.method.refinement.tallies import weights_inside
from dircomm_core.role_graph import RoleGraph
from dircomm_core.workers import Workers


class Fit(NamedTuple):
    """All that the planted partition model needs to know of a partition."""

    roles: int
    weight: float
    inside: float
    expected: float  # inside, by chance

    @classmethod
    def of(cls, graph: RoleGraph, labels: Array, workers: Workers) -> "Fit":
        nodes = len(labels) // 2
        sent, received = side_sums(labels, graph.degrees, labels.max() + 1)
        inside = weights_inside(graph, labels, range(nodes), workers).sum(where=labels[:nodes] >= 0)
        expected = float(np.sum(sent * received) / sent.sum())
        return cls(int(np.count_nonzero(labels >= 0)), float(sent.sum()), float(inside), expected)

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
        """Convert evidence in nats to a number of inside edges, each worth ln(ω_in / ω_out)."""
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
    graph: RoleGraph, labels: Array, penalty: float, workers: Workers, tie: float = 0.0
) -> Array:
    """Move roles; cut each community into parts; and do the same to the graph of those parts."""
    labels = move(graph, labels, penalty, workers, tie)
    if is_large(graph):
        parts, count = pieces(graph, labels, penalty, workers, tie)
    else:
        parts, count = fine_parts(graph, None, labels, penalty, workers, tie)
    if count == np.count_nonzero(labels >= 0):
        parts, count = renumber(labels)
    coarse = coarsened(graph, parts, count, workers, tie)
    return spread(improve_groups(*coarse, owners_of(parts, labels), penalty, workers), parts)


def afresh(
    graph: RoleGraph, blocks: Array, penalty: float, workers: Workers, tie: float = 0.0
) -> Array:
    """Cluster each block from singletons, and return each role's community.

    The graph must have no edge between blocks.
    """
    parts, count = fine_parts(graph, None, blocks, penalty, workers, tie)
    coarse = coarsened(graph, parts, count, workers, tie)
    return spread(
        improve_groups(*coarse, np.arange(count, dtype=np.int32), penalty, workers), parts
    )
