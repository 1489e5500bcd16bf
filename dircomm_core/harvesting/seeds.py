"""Which role to grow from next."""

from dataclasses import dataclass, field

import numpy as np

from dircomm_core.compiled import Array, kernel
from dircomm_core.network.model import Network
from dircomm_core.network.roles import RoleGraph
from dircomm_core.settings import Settings

_EXPLAINED_SHARE = 0.5


@dataclass
class SeedQueue:
    """Terminals in their order, behind the seeds that are `waiting` to go first."""

    order: Array
    waiting: list[int] = field(default_factory=list)
    position: int = 0

    @classmethod
    def for_settings(cls, network: Network, settings: Settings) -> "SeedQueue":
        nodes = network.node_count
        degrees = network._graph.degrees
        order = (np.flatnonzero(degrees[nodes:]) + nodes).astype(np.int32)
        if settings.seeds == "random":
            return cls(np.random.default_rng(settings.random_state).permutation(order))
        order = order[np.argsort(-degrees[order], kind="stable")]
        if isinstance(settings.seeds, str):
            return cls(order)
        chosen = [int(network._roles_of([node], role)[0]) for node, role in settings.seeds]  # type: ignore[arg-type]
        chosen = [seed for seed in dict.fromkeys(chosen) if degrees[seed] > 0]
        return cls(order[~np.isin(order, chosen)], chosen)

    def draw(self, count: int, graph: RoleGraph, owners: Array, skip_explained: bool) -> list[int]:
        """Up to `count` seeds; none is a terminal of a community, unless the user chose it."""
        seeds, self.waiting = self.waiting[:count], self.waiting[count:]
        while len(seeds) < count:
            self.position = _next_free(graph, self.order, self.position, owners, skip_explained)
            if self.position == len(self.order):
                break
            seeds.append(int(self.order[self.position]))
            self.position += 1
        return seeds


@kernel
def _next_free(
    graph: RoleGraph, order: Array, position: int, owners: Array, skip_explained: bool
) -> int:
    while position < len(order):
        seed = order[position]
        if owners[seed] == 0 and not (skip_explained and _is_explained(graph, seed, owners)):
            break
        position += 1
    return position


@kernel
def _is_explained(graph: RoleGraph, role: int, owners: Array) -> bool:
    """Whether most of a role's edges lead into one community, so that it is on that one's rim."""
    first, last = graph.offsets[role], graph.offsets[role + 1]
    leader, lead = 0, 0
    for slot in range(first, last):  # Boyer and Moore's majority vote
        owner = owners[graph.neighbours[slot]]
        if lead == 0:
            leader = owner
        lead += 1 if owner == leader else -1
    votes = 0
    for slot in range(first, last):
        votes += owners[graph.neighbours[slot]] == leader
    return leader > 0 and votes > _EXPLAINED_SHARE * (last - first)
