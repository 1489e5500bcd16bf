"""The harvest, round by round.

The paper's harvesting scheme repeats three steps until enough edges are taken: draw a seed, extract
a community from it (Algorithm 2), and set that community's entries of Q to zero. Under a preset,
`Harvester.rounds` is `strict` and does just that, with one seed a round.

All seeds of a round grow in the same Q and are judged in a fixed order, so the communities do not
depend on how many threads or machines did the growing.
"""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from dircomm_core.community.components import (
    component_roots,
    components_where,
    is_small,
)
from dircomm_core.community.kernels import take_block
from dircomm_core.community.model import Community, Origin
from dircomm_core.compiled import Array
from dircomm_core.harvesting.growers import Candidate, Grower, thread_grower
from dircomm_core.harvesting.seeds import SeedQueue, is_open
from dircomm_core.network.model import Network
from dircomm_core.path.continuation.pace import HARVEST_PACE
from dircomm_core.path.planning import plan_for
from dircomm_core.settings import Settings, with_preset
from dircomm_core.workers import Workers

_LARGEST_ROUND = 32
_CLASH_SHARE = 0.1
_FRESH_SHARE = 0.5
_PATIENCE = 64  # seeds
_LEAST_YIELD = 0.03
_LOOSEST_YIELD = 0.75  # a community that scores above this is hardly better than a random set


class Harvester:
    """The state of one harvest. `found`, `seeds` and `history` determine the rest."""

    def __init__(self, network: Network, settings: Settings, workers: Workers) -> None:
        self.network, self.workers = network, workers
        self.settings = with_preset(settings, network.node_count)
        self.plan = plan_for(network, settings, HARVEST_PACE)
        self.strict = settings.preset is not None
        self.found: list[Community] = []
        self.seeds = SeedQueue.for_settings(network, settings)
        self.history: list[int] = []  # after each seed, the edges that count as yield so far
        self.edges_taken = 0
        self.taken = np.zeros(2 * network.edge_count, np.uint8)
        self.owners = np.zeros(2 * network.node_count, np.int32)  # the first community, from 1
        self.grower: Grower = thread_grower(network, self.taken, self.plan, workers)
        self._blocks: list[Array] = []
        self._chosen = set(self.seeds.waiting)

    def rounds(self) -> Iterator[Sequence[Community]]:
        """Harvest to the end, yielding what each round adds."""
        small = () if self.strict else self._set_small_components_aside()
        while not self._is_complete() and (seeds := self._draw_seeds()):
            start = len(self.found)
            for seed, candidate in zip(seeds, self.grower(seeds, self._blocks), strict=True):
                if not self._is_complete():
                    self._judge(seed, candidate, start)
            yield self.found[start:]
        start = len(self.found)
        for component in small:
            self.workers.check()
            if not self._is_complete():
                self.add(component, only_if_new=True)
        yield self.found[start:]

    def add(self, community: Community, *, only_if_new: bool = False) -> None:
        """Take a community's edges out of Q."""
        roles = community.internal.roles
        with self.network.internal.scratch() as scratch:
            new_edges = take_block(self.network.internal.graph, self.taken, roles, scratch)
        if only_if_new and new_edges == 0:
            return
        self.found.append(community.internal.copy_with(new_edges=new_edges))
        self._blocks.append(roles)
        self.edges_taken += new_edges
        self.owners[roles[self.owners[roles] <= 0]] = len(self.found)

    def _is_complete(self) -> bool:
        enough_edges = self.edges_taken >= (self.settings.coverage or 1) * self.network.edge_count
        return enough_edges or len(self.found) >= (self.settings.max_communities or math.inf)

    def _set_small_components_aside(self) -> Sequence[Community]:
        """They need no growing, and come last, so that they never crowd out a larger community."""
        roots, edges = component_roots(self.network, self.workers)
        small = is_small(self.network, edges)
        self.owners[small & (self.owners == 0)] = -1
        return components_where(self.network, roots, edges, small)

    def _draw_seeds(self) -> list[int]:
        if self.strict:
            return self.seeds.draw(1, self.network.internal.graph, self.owners, strict=True)
        if self.settings.coverage is None and self._only_crumbs_are_left():
            return []
        # The first communities are the largest, and seeds drawn together would land in the same.
        count = min(2 + 2 * (len(self.found) // 8), _LARGEST_ROUND)
        return self.seeds.draw(count, self.network.internal.graph, self.owners, strict=False)

    def _only_crumbs_are_left(self) -> bool:
        """Whether the last quarter of the seeds added next to nothing."""
        window = max(_PATIENCE, len(self.history) // 4)
        if len(self.history) <= window:
            return False
        return self.history[-1] - self.history[-window - 1] <= _LEAST_YIELD * self.history[-1]

    def _judge(self, seed: int, candidate: Candidate | None, round_start: int) -> None:
        chosen = seed in self._chosen
        if not (self.strict or chosen or is_open(self.network.internal.graph, seed, self.owners)):
            return
        if candidate is not None and self._share(candidate, round_start) > _CLASH_SHARE:
            self.seeds.waiting.append(seed)  # grown in a Q that has since lost much of it
            return
        before = self.edges_taken
        if candidate is not None and (
            self.strict or chosen or self._share(candidate, 0) <= 1 - _FRESH_SHARE
        ):
            origin = Origin((seed,), candidate.level, round_start)
            community = Community(self.network, candidate.roles, "grown")
            self.add(community.internal.copy_with(origin=origin), only_if_new=True)
        counts = candidate is not None and candidate.score < _LOOSEST_YIELD
        self.history.append(sum(self.history[-1:]) + counts * (self.edges_taken - before))

    def _share(self, candidate: Candidate, after: int) -> float:
        """The share of a candidate's roles whose first community has an index from `after`."""
        return np.count_nonzero(self.owners[candidate.roles] > after) / len(candidate.roles)
