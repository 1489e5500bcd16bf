"""The result of a harvest."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import overload

import pandas as pd

from dircomm_core.errors import InputError
from dircomm_core.model.community.model import Community, Route, named_together
from dircomm_core.model.harvest.agreement import Agreement, agreement_of, check_same_network
from dircomm_core.model.harvest.counting import count_in_words
from dircomm_core.model.harvest.internal import HarvestInternals
from dircomm_core.model.network.model import Network
from dircomm_core.settings import Settings


@dataclass(frozen=True, eq=False, repr=False)
class Harvest(Sequence[Community]):
    """An unchangeable sequence of communities. Tables and files number them from 1.

    An edge belongs to the first community that holds it.

    Attributes:
        network: The network that was harvested.
        settings: The settings that it was harvested with.
        method: `"harvest"`, or the name of the comparison that gave the communities.
        unrefined: The harvest before refinement, if it was refined.
        resolution: The resolution that the refinement used.
        tie: How far it took a node's two roles to belong together, from 0 to 1.
        weight_power: How far it went by the weights, from 0 to 1. None without weights.
        text_weight: How far the text agreed with the edges, and so counted, from 0 to 1. None
            without the setting `text`.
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
    _other_levels: tuple[tuple["Harvest", ...], tuple["Harvest", ...]] | None = None
    _attachment: object = None
    text_weight: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "_communities", named_together(self._communities))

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
        communities[index] = communities[index].internal.copy_with(given_name=name)
        return replace(self, _communities=tuple(communities))

    def to_frame(self) -> pd.DataFrame:
        """One row a community, with the columns of `communities.csv`."""
        rows = [
            (
                *(
                    number,
                    each.name,
                    len(each.internal.source_nodes),
                    len(each.internal.terminal_nodes),
                ),
                *(len(each.internal.roles), each.edges, each.new_edges, each.conductance),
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
        nodes, table = self.internal.membership_rows(unassigned)
        table.insert(0, "node", self.network.labels[nodes])
        return table

    def agreement(self, other: "Harvest") -> Agreement:
        """How far another result of this network agrees: `score`, `summary`, `ours`, `theirs`."""
        if not isinstance(other, Harvest):
            raise InputError(
                f"agreement takes the result of harvest or compare, not a {type(other).__name__}."
            )
        check_same_network(self.network, other.network)
        return agreement_of(self.network, self, other)

    @property
    def internal(self) -> HarvestInternals:
        """For dircomm's own packages. It is not public, and may change."""
        return HarvestInternals(self)

    @cached_property
    def _route(self) -> Route:
        grown = self if self.unrefined is None else self.unrefined
        return Route(self.settings, False, tuple(each.internal.roles for each in grown))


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
