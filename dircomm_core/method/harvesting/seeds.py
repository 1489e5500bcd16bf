"""Which role to grow from next."""

from dataclasses import dataclass, field

import numpy as np

from dircomm_core.compiled import Array, as_int64, hot_kernel, hot_step, kernel
from dircomm_core.model.network.model import Network
from dircomm_core.role_graph import RoleGraph
from dircomm_core.settings import Settings

_MOST_VOTERS = 48
# A seed that shares so many of its first neighbours with one of its round waits for the next.
_FEWEST_SHARED, _LEAST_SHARED = 3, 0.1
_MOST_WAITING = 4  # times the round's size


@dataclass
class SeedQueue:
    """Terminals in their order, behind the seeds that are `waiting` to go first."""

    order: Array
    waiting: list[int] = field(default_factory=list)
    position: int = 0
    chosen: frozenset[int] = frozenset()  # by the user: they are grown whatever came before

    @classmethod
    def for_settings(cls, network: Network, settings: Settings) -> "SeedQueue":
        nodes = network.node_count
        degrees = network.internal.graph.degrees
        order = (np.flatnonzero(degrees[nodes:]) + nodes).astype(np.int32)
        if settings.seeds == "random":
            return cls(np.random.default_rng(settings.random_state).permutation(order))
        order = order[_falling(degrees[order])]
        if isinstance(settings.seeds, str):
            return cls(order)
        chosen = [int(network.internal.roles_of([node], role)[0]) for node, role in settings.seeds]  # type: ignore[arg-type]
        chosen = [seed for seed in dict.fromkeys(chosen) if degrees[seed] > 0]
        return cls(order[~np.isin(order, chosen)], chosen, 0, frozenset(chosen))

    def draw_strictly(self, owners: Array) -> list[int]:
        """The paper's rule: the next terminal that is in no T, if there is one."""
        if self.waiting:
            return [self.waiting.pop(0)]
        while self.position < len(self.order):
            self.position += 1
            if owners[seed := self.order[self.position - 1]] == 0:
                return [int(seed)]
        return []

    def draw(self, count: int, graph: RoleGraph, owners: Array) -> list[int]:
        """Up to `count` open seeds that are unlikely to grow into the same community."""
        if seeds := [seed for seed in self.waiting if seed in self.chosen][:count]:
            self.waiting = [seed for seed in self.waiting if seed not in seeds]
            return seeds
        waiting = np.array(self.waiting, np.int32)
        drawn, deferred, seen = _draw(graph, owners, waiting, self.order[self.position :], count)
        self.waiting = deferred.tolist() + self.waiting[seen:]
        self.position += max(seen - len(waiting), 0)
        return drawn.tolist()


def _falling(degrees: Array) -> Array:
    """Return the stable order of descending degree.

    NumPy sorts 16-bit numbers by radix, which is five times as fast.
    """
    fits = degrees.max() < 2**15 and np.array_equal(small := degrees.astype(np.int16), degrees)
    return np.argsort(-small if fits else -degrees, kind="stable")


@kernel
def _draw(
    graph: RoleGraph, owners: Array, waiting: Array, fresh: Array, count: int
) -> tuple[Array, Array, int]:
    """The seeds, those that must wait, and how many of `waiting` and then `fresh` were seen."""
    seeds, deferred = np.empty(count, np.int32), np.empty(_MOST_WAITING * count, np.int32)
    claims, votes = np.zeros(len(owners), np.uint16), np.zeros(count + 1, np.int32)
    drawn = put_off = seen = 0
    while drawn < count and put_off < len(deferred) and seen < len(waiting) + len(fresh):
        seed = as_int64(waiting[seen] if seen < len(waiting) else fresh[seen - len(waiting)])
        seen += 1
        if not is_open(graph, seed, owners):
            continue
        # Rows rise, so the first neighbours of two seeds are samples of the same range of roles.
        first = graph.offsets[seed]
        sample = graph.neighbours[first : min(graph.offsets[seed + 1], first + _MOST_VOTERS)]
        if _most_claimed(sample, claims, votes) >= max(_FEWEST_SHARED, _LEAST_SHARED * len(sample)):
            deferred[put_off] = seed
            put_off += 1
            continue
        seeds[drawn] = seed
        drawn += 1
        for role in sample:
            claims[role] = drawn
    return seeds[:drawn], deferred[:put_off], seen


@hot_step
def _most_claimed(roles: Array, claims: Array, votes: Array) -> int:
    most = 0
    for role in roles:
        votes[claims[role]] += claims[role] > 0
        most = max(most, votes[claims[role]])
    for role in roles:
        votes[claims[role]] = 0
    return most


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
    if owners[role] > 0:
        owned = 0
        for slot in sample:
            owned += owners[graph.neighbours[slot]] != 0
            if 2 * owned >= len(sample):
                return False
        return len(sample) > 0
    leader, lead = 0, 0
    for slot in sample:  # Boyer and Moore's majority vote
        owner = owners[graph.neighbours[slot]]
        if lead == 0:
            leader = owner
        lead += 1 if owner == leader else -1
    votes = 0
    for slot in sample:
        votes += owners[graph.neighbours[slot]] == leader
    return leader == 0 or 2 * votes <= len(sample)
