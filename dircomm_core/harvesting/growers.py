"""Growing a round of seeds, each to its best candidate."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.network.model import Network
from dircomm_core.path.planning import Plan
from dircomm_core.workers import Workers


class Candidate(NamedTuple):
    roles: Array
    level: float
    score: float


class Grower(Protocol):
    def __call__(self, seeds: Sequence[int], blocks: Sequence[Array]) -> list[Candidate | None]:
        """Grow each seed in Q without the `blocks`: the roles of all communities so far."""


def best_candidate(
    network: Network, taken: Array, seed: int, plan: Plan, halt: Array
) -> Candidate | None:
    with network.internal.scratch() as scratch:
        seeds = np.array([seed], np.int32)
        found, levels, scores = plan.trace(network.internal.graph, taken, seeds, halt, scratch)
    if not found:
        return None
    best = int(np.argmin(scores))
    return Candidate(np.sort(found[best]), float(levels[best]), float(scores[best]))


def thread_grower(network: Network, taken: Array, plan: Plan, workers: Workers) -> Grower:
    """Grow in this process, where the driver keeps `taken` up to date."""

    def grow_round(seeds: Sequence[int], blocks: Sequence[Array]) -> list[Candidate | None]:
        return workers.map(
            lambda seed: best_candidate(network, taken, seed, plan, workers.halt), seeds
        )

    return grow_round
