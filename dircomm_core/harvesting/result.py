"""The result of a harvest."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, overload

import numpy as np
import pandas as pd

from dircomm_core.community.company import seated
from dircomm_core.community.kernels import take_block
from dircomm_core.community.model import Community, Route
from dircomm_core.compiled import Array
from dircomm_core.harvesting.counting import count_in_words
from dircomm_core.network.model import Network
from dircomm_core.settings import Settings

if TYPE_CHECKING:
    from dircomm_core.comparison.agreement import Agreement


@dataclass(frozen=True, eq=False, repr=False)
class Harvest(Sequence[Community]):
    """An unchangeable sequence of communities. Tables and files number them from 1.

    An edge belongs to the first community that holds it.

    Attributes:
        method: `"harvest"`, or the name of the comparison that gave the communities.
        unrefined: The harvest before refinement, if it was refined.
        resolution: The resolution that the refinement used.
        tie: How far it took a node's two roles to belong together, from 0 to 1.
        weight_power: How far it went by the weights, from 0 to 1. None without weights.
        stopped: Whether it was stopped before its end.
        chance: After `assess`, `size` and `conductance` of what a shuffled network gives.
    """

    network: Network
    _communities: tuple[Community, ...] = ()
    settings: Settings = field(default_factory=Settings)
    method: str = "harvest"
    unrefined: "Harvest | None" = None
    resolution: float | None = None
    stopped: bool = False
    chance: pd.DataFrame | None = None
    tie: float | None = None
    weight_power: float | None = None
    # The coarser and the finer levels, if it was saved with them.
    _other_levels: tuple[tuple["Harvest", ...], tuple["Harvest", ...]] | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "_communities", seated(self._communities))

    @overload
    def __getitem__(self, index: int) -> Community: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Community, ...]: ...
    def __getitem__(self, index: int | slice) -> Community | tuple[Community, ...]:
        return self._communities[index]

    def __len__(self) -> int:
        return len(self._communities)

    def __repr__(self) -> str:
        return (
            f"<Harvest of {self.network.name!r}: {count_in_words(self)}, "
            f"{self.coverage:.0%} of edges>"
        )

    @property
    def coverage(self) -> float:
        """The share of edges that lie inside a community."""
        return sum(community.new_edges or 0 for community in self) / self.network.edge_count

    def renamed(self, index: int, name: str | None) -> "Harvest":
        """A copy in which `self[index]` has this name. None restores the automatic name."""
        communities = list(self)
        communities[index] = communities[index]._with(_given_name=name)
        return replace(self, _communities=tuple(communities))

    def to_frame(self) -> pd.DataFrame:
        """One row a community, with the columns of `communities.csv`."""
        rows = [
            (
                *(number, each.name, len(each._source_nodes), len(each._terminal_nodes)),
                *(len(each._roles), each.edges, each.new_edges, each.conductance),
                *(each.commonality, each.kind, each.stability, each.above_chance),
            )
            for number, each in enumerate(self, 1)
        ]
        return pd.DataFrame(rows, columns=list(_COLUMNS)).astype(_COLUMNS)

    def memberships(self, *, unassigned: bool = False) -> pd.DataFrame:
        """One row a membership, with `node`, `role`, `community` and `strength`.

        A role's strongest community comes first. With `unassigned`, each node that is in no
        community gets one row with no role and no community.
        """
        nodes, table = self._membership_rows(unassigned)
        table.insert(0, "node", self.network.labels[nodes])
        return table

    def _membership_rows(self, unassigned: bool) -> tuple[Array, pd.DataFrame]:
        """The node numbers of the rows of `memberships`, and its other columns."""
        roles, indices, strengths = self._membership_arrays()
        count = self.network.node_count
        nodes = roles % count
        table = pd.DataFrame(
            {
                "role": pd.Categorical.from_codes(roles // count, ["source", "terminal"]),
                "community": pd.array(indices + 1, dtype="Int64"),
                "strength": strengths,
            }
        )
        if unassigned:
            nodes = np.append(nodes, np.flatnonzero(np.bincount(nodes, minlength=count) == 0))
            table = table.reindex(pd.RangeIndex(len(nodes)))
        return nodes, table

    def agreement(self, other: "Harvest") -> "Agreement":
        """How far another result of this network agrees: `score`, `summary`, `ours`, `theirs`."""
        from dircomm_core.comparison.agreement import agreement_of

        return agreement_of(self, other)

    def _membership_arrays(self) -> tuple[Array, Array, Array]:
        """Roles, community indices and strengths: by node, then role, then strongest first."""
        if not self:
            return np.empty(0, np.int32), np.empty(0, np.int64), np.empty(0)
        roles = np.concatenate([each._roles for each in self])
        sizes = np.array([len(each._roles) for each in self])
        indices = np.repeat(np.arange(len(self)), sizes)
        strengths = np.concatenate([each._strengths for each in self])
        order = np.lexsort((-strengths, roles, roles % self.network.node_count))
        return roles[order], indices[order], strengths[order]

    def _strongest(self) -> Array:
        """For each role, the index of its strongest community, or −1."""
        roles, indices, _ = self._membership_arrays()
        strongest = np.full(2 * self.network.node_count, -1, np.int32)
        first = np.diff(roles, prepend=-1) != 0
        strongest[roles[first]] = indices[first]
        return strongest

    @cached_property
    def _route(self) -> Route:
        """How the harvest grew its own communities."""
        grown = self if self.unrefined is None else self.unrefined
        return Route(self.settings, False, tuple(each._roles for each in grown))

    def _with_route(self, community: Community) -> Community:
        """One of its communities, able to find its path in any other harvest."""
        origin = community._origin
        if origin is None or origin.route is not None or community.kind == "kept":
            return community
        return community._with(_origin=origin._replace(route=self._route))

    def _holding(self, communities: Iterable[Community]) -> "Harvest":
        """A copy with these communities, their new edges counted in this order."""
        graph = self.network._graph
        taken = np.zeros(self.network.edge_count, np.uint8)
        with self.network._scratch() as scratch:
            counted = tuple(
                each._with(new_edges=take_block(graph, taken, each._roles, scratch))
                for each in communities
            )
        return replace(self, _communities=counted, _other_levels=None)

    def _within_limits(self) -> "Harvest":
        """The first communities, up to the settings' count or coverage. Kept ones always stay."""
        count = self.settings.max_communities or len(self)
        if self.settings.coverage is not None:
            covered = np.cumsum([each.new_edges or 0 for each in self])
            wanted = self.settings.coverage * self.network.edge_count
            count = min(count, int(np.searchsorted(covered, wanted)) + 1)
        kept = (each for each in self[count:] if each.kind == "kept")
        return replace(self, _communities=(*self[:count], *kept))


_COLUMNS = {
    "community": "int64",
    "name": "string",
    "sources": "int64",
    "terminals": "int64",
    "size": "int64",
    "edges": "int64",
    "new_edges": "int64",
    "conductance": "float64",
    "commonality": "float64",
    "kind": "string",
    "stability": "float64",
    "above_chance": "boolean",
}
