"""The harvest, round by round.

The paper's harvesting scheme repeats three steps until enough edges are taken: draw a seed, extract
a community from it (Algorithm 2), and set that community's entries of Q to zero. Under a preset,
`Harvester.rounds` is `strict` and does just that, with one seed a round.

All seeds of a round grow in the same Q and are judged in a fixed order, so the communities do not
depend on how many threads or machines did the growing.
"""

import math
from collections.abc import Generator, Sequence

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.method.harvesting.candidates import Candidate, grow_seed
from dircomm_core.method.harvesting.seeds import SeedQueue, is_open
from dircomm_core.method.path.continuation.pace import HARVEST_PACE
from dircomm_core.method.path.planning import Plan, plan_for
from dircomm_core.model.community.components import (
    component_roots,
    components_where,
    is_small,
)
from dircomm_core.model.community.model import Community, Origin
from dircomm_core.model.community.taken import Blocks, free_edges
from dircomm_core.model.network.model import Network
from dircomm_core.model.network.roles import Scratch
from dircomm_core.settings import Settings, with_preset
from dircomm_core.workers import Workers

# Seeds in a round. Few rounds keep threads and workers busy, but the last one is mostly wasted.
_SMALLEST_ROUND, _USUAL_ROUND, _LARGEST_ROUND = 4, 32, 1024
_CLASH_SHARE = 0.1
_FRESH_SHARE = 0.5
_HOPELESS_SHARE = 0.6  # of a growing candidate's roles in communities: it will not be fresh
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
        self.owners = np.zeros(2 * network.node_count, np.int32)  # the first community, from 1
        self._graph, self._blocks = network.internal.graph, Blocks(2 * network.node_count)

    def rounds(self) -> Generator[Sequence[Community], None, None]:
        """Harvest to the end, yielding what each round adds."""
        small = () if self.strict else self._set_small_components_aside()
        while not self._is_complete() and (seeds := self._draw_seeds()):
            start = len(self.found)
            shared = self._plan_for(seeds), self._blocks.taken, start, self.workers
            grown = self.workers.share(self._graph, grow_seed, seeds, *shared)
            for seed, candidate in zip(seeds, grown, strict=True):
                if not self._is_complete():
                    self._judge(seed, candidate, start)
            yield self.found[start:]
        start = len(self.found)
        for component in small:
            self.workers.check()
            if not self._is_complete() and (new_edges := self._free_edges(component)):
                self.add(Community(self.network, component, "component", new_edges))
        yield self.found[start:]

    def keep(self, community: Community) -> None:
        new_edges = self._free_edges(community.internal.roles)
        self.add(community.internal.copy_with(kind="kept", new_edges=new_edges))

    def add(self, community: Community) -> None:
        """Take a community's edges out of Q. Its `new_edges` are counted already."""
        roles = community.internal.roles
        self.found.append(community)
        self._blocks.add(roles)
        self.edges_taken += community.new_edges or 0
        self.owners[roles[self.owners[roles] <= 0]] = len(self.found)

    def _free_edges(self, roles: Array, blocks: int | None = None) -> int:
        """The edges between the roles that are in Q, or that were after so many blocks."""
        count = len(self.found) if blocks is None else blocks
        with self.workers.borrowed(Scratch.for_roles, len(self.owners)) as scratch:
            return free_edges(self._graph, self._blocks.taken, count, roles, scratch.places)

    def _is_complete(self) -> bool:
        enough_edges = self.edges_taken >= (self.settings.coverage or 1) * self.network.edge_count
        return enough_edges or len(self.found) >= (self.settings.max_communities or math.inf)

    def _set_small_components_aside(self) -> Sequence[Array]:
        """Take each small directional component whole, to be listed after the grown communities.

        Coming last, they never crowd out a larger community.
        """
        roots, edges = component_roots(self.network, self.workers)
        small = is_small(self.network, edges)
        self.owners[small & (self.owners == 0)] = -1
        return components_where(roots, edges, small)

    def _draw_seeds(self) -> list[int]:
        if self.strict:
            return self.seeds.draw_strictly(self.owners)
        if self.settings.coverage is None and self._yield_has_stalled():
            return []
        # The first communities are the largest, and seeds drawn together would land in the same.
        early, late = _SMALLEST_ROUND + len(self.found) // 2, len(self.found) // 6
        count = min(max(min(early, _USUAL_ROUND), late), _LARGEST_ROUND)
        return self.seeds.draw(count, self._graph, self.owners)

    def _plan_for(self, seeds: list[int]) -> Plan:
        if self.plan.pace is None or not self.seeds.chosen.isdisjoint(seeds):
            return self.plan
        return self.plan._replace(pace=self.plan.pace._replace(most_taken=_HOPELESS_SHARE))

    def _yield_has_stalled(self) -> bool:
        """Return whether the last quarter of the seeds added almost no edges."""
        window = max(_PATIENCE, len(self.history) // 4)
        if len(self.history) <= window:
            return False
        return self.history[-1] - self.history[-window - 1] <= _LEAST_YIELD * self.history[-1]

    def _judge(self, seed: int, candidate: Candidate | None, round_start: int) -> None:
        is_wanted = self.strict or seed in self.seeds.chosen
        if not (is_wanted or is_open(self._graph, seed, self.owners)):
            return
        gained = 0
        if candidate is not None:
            owners = self.owners[candidate.roles]
            if np.count_nonzero(owners > round_start) / len(owners) > _CLASH_SHARE:
                self.seeds.waiting.append(seed)  # grown in a Q that has since lost much of it
                return
            if is_wanted or np.count_nonzero(owners > 0) / len(owners) <= 1 - _FRESH_SHARE:
                gained = self._accept(seed, candidate, round_start)
            gained *= candidate.score < _LOOSEST_YIELD
        self.history.append(sum(self.history[-1:]) + gained)

    def _accept(self, seed: int, candidate: Candidate, round_start: int) -> int:
        """Add the candidate if it has edges that this round has not taken since, and count them."""
        new_edges = candidate.new_edges
        if len(shared := self._blocks.newer_than(round_start, candidate.roles)) > 1:
            new_edges -= self._free_edges(shared, round_start) - self._free_edges(shared)
        if new_edges:
            origin = Origin((seed,), candidate.sparsity, round_start)
            self.add(Community(self.network, candidate.roles, "grown", new_edges, _origin=origin))
        return new_edges
