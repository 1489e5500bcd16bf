"""A pair of sources and terminals."""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, wraps
from itertools import pairwise
from typing import Any, Literal, NamedTuple, TypeVar

import numpy as np
import pandas as pd

from dircomm_core.compiled import Array
from dircomm_core.model.community.internal import CommunityInternals
from dircomm_core.model.community.kernels import measure_block, shared_terminals
from dircomm_core.model.naming.groups import NameGroup, NameSlot, Neighbour
from dircomm_core.model.network.model import Network
from dircomm_core.model.network.roles import Rows
from dircomm_core.settings import Settings

Kind = Literal["grown", "refined", "component", "kept", "given"]
Value = TypeVar("Value")


@dataclass(frozen=True, eq=False)
class Route:
    """What decides a path besides its seeds."""

    settings: Settings
    explored: bool  # in the small steps of `grow`, not those of a harvest
    blocks: tuple[Array, ...] = ()  # the roles of communities, in the order they leave Q
    anchored: bool = False  # to the seeds. Harvests, presets and older files are not.

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Route) or hash(self) != hash(other):
            return False
        same_blocks = all(map(np.array_equal, self.blocks, other.blocks))
        same_way = (self.explored, self.anchored) == (other.explored, other.anchored)
        return same_blocks and same_way and self.settings == other.settings

    def __hash__(self) -> int:
        return len(self.blocks)


class Origin(NamedTuple):
    """The path that a community came from."""

    seeds: tuple[int, ...]  # role numbers
    sparsity: float  # η or α
    after: int = 0  # how many blocks of the route had been taken out of Q
    route: Route | None = None  # None is the route of the harvest that holds the community


class Block(NamedTuple):
    edges: int
    inside: float
    leaving: float
    member_weights: Array  # each role's weight inside, in units of the mean edge weight


def _measure(function: Callable[["Community"], Value]) -> cached_property[Value]:
    """A property that is worked out once for a community and all its copies."""

    @wraps(function)
    def shared(community: "Community") -> Value:
        measured = community._measured  # noqa: SLF001 (this decorator is part of the class)
        if function.__name__ not in measured:
            measured[function.__name__] = function(community)
        return measured[function.__name__]

    return cached_property(shared)


@dataclass(frozen=True, eq=False, repr=False)
class Community:
    """Sources S that point at terminals T. Every measure refers to the whole network.

    Attributes:
        network: The network that it is part of.
        kind: `grown` along a path, `refined`, a whole directional `component`, `kept` by hand,
            or `given` by another method.
        new_edges: In a harvest, the internal edges that no earlier community holds.
        stability: After `assess`, how well it comes back when grown from other members (0 to 1).
        above_chance: After `assess`, whether it is tighter than what a shuffled network gives.
    """

    # `CommunityInternals` describes the private fields.
    network: Network
    _roles: Array
    kind: Kind = "given"
    new_edges: int | None = None
    stability: float | None = None
    above_chance: bool | None = None
    _origin: Origin | None = None
    _given_name: str | None = None
    _local: bool = False

    @cached_property
    def sources(self) -> pd.Index:
        """The labels of S, strongest first."""
        return self.network.internal.labels_at(self.internal.ranked("source")[0])

    @cached_property
    def terminals(self) -> pd.Index:
        """The labels of T, strongest first."""
        return self.network.internal.labels_at(self.internal.ranked("terminal")[0])

    @property
    def source_typicality(self) -> pd.Series:
        """How far each source points where the others do, from 0 to 1, the most typical first.

        It is the mean of ln n / ln |S| over the source's edges, where n sources point at the
        edge's terminal. An edge that leaves counts 0. So do as many further edges as the median
        source has, so that one or two edges make no source typical.
        """
        labels = self.network.internal.labels_at(self.internal.leading("source"))
        return pd.Series(-np.sort(-self._typicality), index=labels, name="typicality")

    @property
    def source_strengths(self) -> pd.Series:
        """k · ln(1 + k/e) for each source: k is its weight of edges into T, in units of the mean
        edge weight, and e is what chance would give a node of its degree."""
        return pd.Series(self.internal.ranked("source")[1], index=self.sources, name="strength")

    @property
    def terminal_strengths(self) -> pd.Series:
        """As `source_strengths`, for each terminal's edges from S."""
        return pd.Series(self.internal.ranked("terminal")[1], index=self.terminals, name="strength")

    @cached_property
    def name(self) -> str:
        """The name that the user gave, or else what marks it, or its leading terminals.

        An automatic name has at most 48 characters, and is unique within a harvest.
        """
        if self._given_name is not None:
            return self._given_name
        if self._name_slot is None:
            return NameGroup((self.internal.copy_with(),)).names()[0]
        group, place, typed = self._name_slot
        return group.names(typed)[place]

    @property
    def level(self) -> float | None:
        """The sparsity level, η or α, at which a path gave this community."""
        return None if self._origin is None else self._origin.sparsity

    def size(self, omega: float = 1) -> float:
        """SZ_ω = |S| + ω |T|."""
        return len(self._source_nodes) + omega * len(self._terminal_nodes)

    @property
    def edges(self) -> int:
        """The number of edges from S to T."""
        return self._block.edges

    @_measure
    def volume(self) -> float:
        """Vol(S) + Vol(T): the out-degrees of S plus the in-degrees of T."""
        return float(self._rows.volumes[self._roles].sum())

    @property
    def cut(self) -> float:
        """The weight of the edges that leave S for other terminals, or reach T from elsewhere."""
        offsets = self._rows.graph.offsets
        terminals = self._roles[len(self._source_nodes) :]
        if (offsets[terminals + 1] - offsets[terminals]).sum() == self.edges:
            return self._block.leaving  # exact, where the difference below would leave noise
        arriving = float(self._rows.volumes[terminals].sum()) - self._block.inside
        return self._block.leaving + max(arriving, 0.0)

    @_measure
    def conductance(self) -> float:
        """φ: the cut over the smaller of the volumes inside and outside. Lower is tighter.

        NaN where φ is undefined (0/0): for a community with every edge, or with no volume.
        """
        if self.edges == self.network.edge_count or self.volume == 0:
            return math.nan
        cut = self.cut
        outside = max(2 * self.network.internal.total_weight - self.volume, cut)
        return cut / min(self.volume, outside) if cut else 0.0

    @_measure
    def commonality(self) -> float:
        """|S ∩ T| / |S ∪ T|: the share of members that play both roles. `Harvest.tie` raises it."""
        both = len(np.intersect1d(self._source_nodes, self._terminal_nodes, assume_unique=True))
        return both / max(len(self._roles) - both, 1)

    def __eq__(self, other: object) -> bool:
        """Communities are equal when they have the same sources and the same terminals."""
        if not isinstance(other, Community):
            return NotImplemented
        if self.network is other.network:
            return np.array_equal(self._roles, other.internal.roles)
        same_sources = set(self.sources) == set(other.sources)
        return same_sources and set(self.terminals) == set(other.terminals)

    def __hash__(self) -> int:
        return hash((frozenset(self.sources), frozenset(self.terminals)))

    def __repr__(self) -> str:
        phi = "undefined" if math.isnan(self.conductance) else f"{self.conductance:.3f}"
        return (
            f"<Community {self.name!r}: {len(self._source_nodes):,} sources, "
            f"{len(self._terminal_nodes):,} terminals, φ {phi}>"
        )

    @property
    def internal(self) -> CommunityInternals:
        """For dircomm's own packages. It is not public, and may change."""
        return CommunityInternals(self)

    @cached_property
    def _name_slot(self) -> NameSlot | None:
        """A harvest sets this on its own copies. It is no field, so `replace` drops it."""
        return None

    @cached_property
    def _measured(self) -> dict[str, Any]:
        return {}

    @cached_property
    def _source_nodes(self) -> Array:
        return self._roles[: np.searchsorted(self._roles, self.network.node_count)]

    @cached_property
    def _terminal_nodes(self) -> Array:
        return self._roles[len(self._source_nodes) :] - self.network.node_count

    @cached_property
    def _rows(self) -> Rows:
        if not self._local:
            self.network.internal.check_whole()
        return self.network.internal.rows_of(self._roles)

    @_measure
    def _block(self) -> Block:
        graph, edge_weights, _ = self._rows
        with self.network.internal.scratch() as scratch:
            measures = measure_block(graph, edge_weights, self._roles, scratch)
        return Block(*measures)

    @_measure
    def _strengths(self) -> Array:
        inside, degrees = self._block.member_weights, self._rows.graph.degrees[self._roles]
        split = len(self._source_nodes)
        expected = degrees / self.network.edge_count
        expected[:split] *= degrees[split:].sum()
        expected[split:] *= degrees[:split].sum()
        return inside * np.log1p(inside / np.where(inside > 0, expected, 1))

    @_measure
    def _typicality(self) -> Array:
        graph, count = self._rows.graph, len(self._source_nodes)
        if count < 2 or not self.edges:
            return np.zeros(count)
        with self.network.internal.scratch() as scratch:
            sums = shared_terminals(graph, self._roles, scratch)
        degrees = graph.degrees[self._source_nodes]
        return sums / (degrees + np.median(degrees[degrees > 0])) / math.log(count)


def community_of(network: Network, source_nodes: Array, terminal_nodes: Array) -> Community:
    """The community of these node numbers."""
    terminals = np.asarray(terminal_nodes, np.int64) + network.node_count
    return Community(network, np.union1d(source_nodes, terminals).astype(np.int32))


def named_together(
    communities: tuple[Community, ...], after: Neighbour | None = None
) -> tuple[Community, ...]:
    """Return copies that share one `NameGroup`, so that their automatic names differ.

    If they already make up a whole group in this order, it is kept with the names that it has.
    A new group is named `after` a neighbouring level: by default the one that most of them were.
    """
    slots = [each.internal.name_slot for each in communities]
    group = slots[0].group if slots and slots[0] else None
    if (
        group is None
        or after is not None
        or len(group.communities) != len(slots)
        or any(slot is None or slot[:2] != (group, place) for place, slot in enumerate(slots))
    ):
        # Without their old slots, so that no harvest keeps an earlier one alive.
        bare = tuple(each.internal.copy_with(name_slot=None) for each in communities)
        earlier = Counter(slot and slot.group.after for slot in slots)
        usual = next((each for each, count in earlier.items() if 2 * count > len(slots)), None)
        group = NameGroup(bare, after or usual)
    typed = frozenset(
        each.internal.given_name for each in communities if each.internal.given_name is not None
    )
    return tuple(
        each.internal.copy_with(name_slot=NameSlot(group, place, typed))
        for place, each in enumerate(communities)
    )


def group_roles(roles: Array, groups: Array) -> list[Array]:
    """Split roles by their group number: one sorted array for each group that occurs."""
    keys = np.asarray(groups, np.int64) << 32
    keys |= roles
    keys.sort()
    ordered = keys.astype(np.int32)
    keys >>= 32
    cuts = [0, *(np.flatnonzero(keys[1:] != keys[:-1]) + 1).tolist(), len(roles)]
    return [ordered[first:last] for first, last in pairwise(cuts) if last > first]
