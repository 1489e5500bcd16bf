"""Which role to grow from next."""

from dataclasses import dataclass, field

import numpy as np

from dircomm_core.compiled import Array, as_int64, hot_kernel
from dircomm_core.network.model import Network
from dircomm_core.network.roles import RoleGraph
from dircomm_core.settings import Settings

_MOST_VOTERS = 48


@dataclass
class SeedQueue:
    """Terminals in their order, behind the seeds that are `waiting` to go first."""

    order: Array
    waiting: list[int] = field(default_factory=list)
    position: int = 0

    @classmethod
    def for_settings(cls, network: Network, settings: Settings) -> "SeedQueue":
        nodes = network.node_count
        degrees = network.internal.graph.degrees
        order = (np.flatnonzero(degrees[nodes:]) + nodes).astype(np.int32)
        if settings.seeds == "random":
            return cls(np.random.default_rng(settings.random_state).permutation(order))
        order = order[np.argsort(-degrees[order], kind="stable")]
        if isinstance(settings.seeds, str):
            return cls(order)
        chosen = [int(network.internal.roles_of([node], role)[0]) for node, role in settings.seeds]  # type: ignore[arg-type]
        chosen = [seed for seed in dict.fromkeys(chosen) if degrees[seed] > 0]
        return cls(order[~np.isin(order, chosen)], chosen)

    def draw(self, count: int, graph: RoleGraph, owners: Array, *, strict: bool) -> list[int]:
        """Up to `count` seeds. The paper's strict rule takes the terminals that are in no T."""
        seeds, self.waiting = self.waiting[:count], self.waiting[count:]
        while len(seeds) < count:
            self.position = _next_seed(graph, self.order, self.position, owners, strict)
            if self.position == len(self.order):
                break
            seeds.append(int(self.order[self.position]))
            self.position += 1
        return seeds


@hot_kernel
def _next_seed(graph: RoleGraph, order: Array, position: int, owners: Array, strict: bool) -> int:
    while position < len(order):
        seed = as_int64(order[position])
        if owners[seed] == 0 if strict else is_open(graph, seed, owners):
            break
        position += 1
    return position


@hot_kernel
def is_open(graph: RoleGraph, role: int, owners: Array) -> bool:
    """Whether a role's neighbours promise a new community.

    They do not when most lie in one community. A hub that was swept into a community does, as
    long as most of its neighbours are in none.
    """
    if owners[role] < 0:
        return False
    first, last = graph.offsets[role], graph.offsets[role + 1]
    sample = range(first, last, 1 + (last - first) // _MOST_VOTERS)
    leader, lead = 0, 0
    for slot in sample:  # Boyer and Moore's majority vote
        owner = owners[graph.neighbours[slot]]
        if lead == 0:
            leader = owner
        lead += 1 if owner == leader else -1
    votes = 0
    for slot in sample:
        votes += owners[graph.neighbours[slot]] == leader
    majority = 2 * votes > len(sample)
    return (majority and leader == 0) or (not majority and owners[role] == 0)
