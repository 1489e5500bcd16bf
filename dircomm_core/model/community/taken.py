"""Which edges have been taken out of Q: those whose two ends share a block of roles.

Nothing is kept for an edge. Each role has a tag that names its set of blocks, so the record is as
long as the roles, and taking a block reads no edge.
"""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from dircomm_core.compiled import Array, hot_kernel, hot_step, kernel
from dircomm_core.model.network.prefetch import look_through
from dircomm_core.role_graph import RoleGraph
from dircomm_core.workers import Workers

_NEWEST, _EARLIER, _NEXT = range(3)  # the columns of `Taken.sets`


class Taken(NamedTuple):
    """The taken blocks as arrays for kernels: each role's tag names the blocks that hold it.

    A tag is twice a row of `sets`, plus 1 if that set has several blocks. 0 is no block.
    """

    tags: Array  # int32[2n], or empty
    sets: (
        Array  # int32[rows, 3]: the newest block, the tag without it, and the latest with one more
    )


NOTHING_TAKEN = Taken(np.zeros(0, np.int32), np.zeros((1, 3), np.int32))


class Blocks:
    """The blocks that were taken, numbered from 0."""

    def __init__(self, role_count: int, blocks: Iterable[Array] = ()) -> None:
        self.tags, self.count = np.zeros(role_count, np.int32), 0
        self._sets, self._rows = np.zeros((1, 3), np.int32), 1
        for roles in blocks:
            self.add(roles)

    @property
    def taken(self) -> Taken:
        """Its shape seldom changes, so that a cluster is sent only what is new."""
        return Taken(self.tags, self._sets[: 1 << self._rows.bit_length()])

    def add(self, roles: Array) -> None:
        if (needed := self._rows + len(roles)) > len(self._sets):
            larger = np.zeros((2 << needed.bit_length(), 3), np.int32)
            larger[: self._rows] = self._sets[: self._rows]
            self._sets = larger
        self._rows = _tag(self.tags, self._sets, self._rows, roles, self.count)
        self.count += 1

    def newer_than(self, count: int, roles: Array) -> Array:
        """Those of the roles that are in a block after the first `count`."""
        tags = self.tags[roles]
        return roles[(tags > 0) & (self._sets[tags >> 1, _NEWEST] >= count)]

    def new_edges(self, graph: RoleGraph, workers: Workers) -> Array:
        """For each block, the edges that no earlier one holds."""
        sources = np.flatnonzero(self.tags[: len(self.tags) // 2]).astype(np.int32)
        return np.sum(workers.sweep(graph, _first_holders, sources, self.taken, self.count), axis=0)


@hot_step
def tag_of(taken: Taken, role: int) -> int:
    return taken.tags[role] if len(taken.tags) else 0


@hot_step
def is_taken(taken: Taken, tag: int, other: Any) -> bool:
    """Whether the edge is taken between a role with this tag and the role `other`."""
    if tag == 0:
        return False
    theirs = taken.tags[np.uint32(other)]
    if (tag | theirs) & 1 == 0:
        return bool(theirs == tag)
    return _first_shared(taken.sets, tag, theirs, False) >= 0


@hot_kernel
def has_free_edge(graph: RoleGraph, taken: Taken, roles: Array) -> bool:
    for role in roles:
        for slot in range(graph.offsets[role], graph.offsets[role + 1]):
            if not is_taken(taken, tag_of(taken, role), graph.neighbours[slot]):
                return True
    return False


@hot_kernel
def free_edges(graph: RoleGraph, taken: Taken, count: int, roles: Array, places: Array) -> int:
    """How many edges between these sorted roles none of the first `count` blocks holds."""
    nodes, edges = len(graph.degrees) // 2, 0
    for role in roles:
        places[role] = 1
    for place, role in enumerate(roles):
        if role >= nodes:
            break
        look_through(graph, roles, place, places)
        tag = tag_of(taken, role)
        for slot in range(np.uint64(graph.offsets[role]), np.uint64(graph.offsets[role + 1])):
            other = np.uint32(graph.neighbours[slot])
            edges += places[other]
            if tag and places[other]:
                edges -= 0 <= _first_shared(taken.sets, tag, taken.tags[other], True) < count
    for role in roles:
        places[role] = 0
    return edges


@hot_step
def _first_shared(sets: Array, one: int, other: int, earliest: bool) -> int:
    """A block that two tags share, or −1. Finding the `earliest` takes longer."""
    shared = -1
    while one and other and (earliest or shared < 0):
        ours, theirs = sets[one >> 1, _NEWEST], sets[other >> 1, _NEWEST]
        if ours == theirs:
            shared = ours
        if ours >= theirs:
            one = sets[one >> 1, _EARLIER]
        if theirs >= ours:
            other = sets[other >> 1, _EARLIER]
    return shared


@hot_kernel
def _tag(tags: Array, sets: Array, rows: int, roles: Array, block: int) -> int:
    for role in roles:
        old = tags[role]
        new = sets[old >> 1, _NEXT]
        if new == 0 or sets[new >> 1, _NEWEST] != block:
            new = sets[old >> 1, _NEXT] = 2 * rows + (old > 0)
            sets[rows, _NEWEST], sets[rows, _EARLIER] = block, old
            rows += 1
        tags[role] = new
    return rows


@kernel
def _first_holders(graph: RoleGraph, sources: Array, taken: Taken, count: int) -> Array:
    edges = np.zeros(count + 1, np.int64)  # the last is for the edges in no block
    tags, sets, neighbours = taken.tags, taken.sets, graph.neighbours
    for place, source in enumerate(sources):
        look_through(graph, sources, place, tags)
        tag, alike = tags[source], 0
        for slot in range(np.uint64(graph.offsets[source]), np.uint64(graph.offsets[source + 1])):
            theirs = tags[np.uint32(neighbours[slot])]
            alike += theirs == tag
            if (tag | theirs) & 1 and theirs != tag:
                edges[_first_shared(sets, tag, theirs, True)] += 1
        edges[_first_shared(sets, tag, tag, True)] += alike
    return edges[:count]
