"""How far a node's two roles belong together.

With probability τ a node's terminal role is in the community of its source role, and otherwise in
one drawn by size: P(t | s) = τ·[t = s] + (1 − τ)·π_t. The estimate of τ is Cohen's κ (1960).
"""

import math
from typing import NamedTuple

import numpy as np

from dircomm_core.compiled import Array, kernel
from dircomm_core.method.refinement import constants


class Tie(NamedTuple):
    strength: float  # τ
    chance: float  # that the two roles meet by luck: the mean of π
    share: float  # of the roles that have a partner with an edge
    reciprocity: float = 0.0

    @classmethod
    def of(cls, labels: Array, chosen: float | None = None) -> "Tie":
        """Estimate the tie from each role's label, or take τ as `chosen`.

        Only nodes with both roles count. Agreement that chance can reach gives τ = 0.
        """
        sources, terminals, together = _count_agreement(labels, int(labels.max()) + 1)
        count = int(sources.sum())
        if not count:
            return cls(chosen or 0.0, 1.0, 0.0)
        chance = float((sources * (terminals / count)).sum()) / count
        share = 2 * count / np.count_nonzero(labels >= 0)
        if chosen is not None:
            return cls(chosen, max(chance, 1 / count), share)
        surplus = together - chance * count
        luck = constants.TIE_DEVIATIONS * math.sqrt(1 + count * chance * (1 - chance))
        strength = surplus / (count * (1 - chance) + 1) if surplus > luck else 0.0
        return cls(float(strength), max(chance, 1 / count), share)

    @property
    def odds(self) -> float:
        return self.strength / max(1 - self.strength, constants.LEAST_UNTIED)

    @property
    def nats(self) -> float:
        """The log prior odds that a role gains by joining its partner: ln(1 + τ / ((1 − τ) π))."""
        return math.log1p(self.odds / self.chance)

    @property
    def repeats(self) -> float:
        """How often an edge is counted: between tied roles, it and its reverse say the same."""
        return 1 + self.strength * self.reciprocity

    @property
    def naming(self) -> float:
        """What naming a role's community costs, against its edges' evidence; 1 with no tie."""
        return (1 - self.strength * self.share / 2) * self.repeats


@kernel
def _count_agreement(labels: Array, count: int) -> tuple[Array, Array, int]:
    """Count the nodes with both roles by source label, by terminal label, and with equal labels."""
    nodes, together = len(labels) // 2, 0
    sources, terminals = np.zeros(count + 1, np.int64), np.zeros(count + 1, np.int64)
    for node in range(nodes):
        source, terminal = labels[node], labels[nodes + node]
        both = (source >= 0) & (terminal >= 0)
        sources[source] += both
        terminals[terminal] += both
        together += both & (source == terminal)
    return sources[:count], terminals[:count], together
