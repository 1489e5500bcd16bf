"""How far a node's two roles belong together.

With probability τ a node's terminal role is in the community of its source role, and otherwise in
one drawn by size: P(t | s) = τ·[t = s] + (1 − τ)·π_t. The estimate of τ is Cohen's κ (1960).
"""

import math
from typing import NamedTuple

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.refinement import constants


class Tie(NamedTuple):
    strength: float  # τ
    chance: float  # that the two roles meet by luck: the mean of π
    share: float  # of the roles that have a partner with an edge
    reciprocity: float = 0.0

    @classmethod
    def of(cls, labels: Array, chosen: float | None = None) -> "Tie":
        """From the nodes that have both roles. Agreement that luck can reach counts as none."""
        both = labels.reshape(2, -1)[:, (labels.reshape(2, -1) >= 0).all(axis=0)]
        count = both.shape[1]
        if not count:
            return cls(chosen or 0.0, 1.0, 0.0)
        sources, terminals = (np.bincount(each, minlength=both.max() + 1) for each in both)
        chance = float((sources * (terminals / count)).sum()) / count
        share = 2 * count / np.count_nonzero(labels >= 0)
        if chosen is not None:
            return cls(chosen, max(chance, 1 / count), share)
        surplus = np.count_nonzero(both[0] == both[1]) - chance * count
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
