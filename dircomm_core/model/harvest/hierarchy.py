"""The levels of a harvest, as one value."""

from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Integral
from typing import overload

import numpy as np
import pandas as pd

from dircomm_core.compiled import Array
from dircomm_core.errors import InputError
from dircomm_core.internals import Internals
from dircomm_core.model.community.model import named_together
from dircomm_core.model.harvest.parents import parents_in
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.naming.groups import Neighbour


@dataclass(frozen=True, eq=False, repr=False)
class Hierarchy(Sequence[Harvest]):
    """An unchangeable sequence of harvests, coarsest first. Tables and files number them from 1.

    Roles that share their strongest community at one level do so at every coarser level too.

    Attributes:
        position: The index of the harvest that the levels were built around.
    """

    _levels: tuple[Harvest, ...]
    position: int

    @overload
    def __getitem__(self, index: int) -> Harvest: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Harvest, ...]: ...
    def __getitem__(self, index: int | slice) -> Harvest | tuple[Harvest, ...]:
        return self._levels[index]

    def __len__(self) -> int:
        return len(self._levels)

    def __repr__(self) -> str:
        counts = " > ".join(f"{len(each):,}" for each in self)
        return f"<Hierarchy of {self[0].network.name!r}: {counts} communities>"

    def to_frame(self) -> pd.DataFrame:
        """One row a community: its `level`, its `parent` one level up, and a harvest's columns."""
        frames = [each.to_frame() for each in self]
        for index, frame in enumerate(frames):
            frame.insert(0, "level", index + 1)
            parents = pd.Series(self.internal.parents(index) + 1, dtype="Int64")
            frame.insert(2, "parent", parents.where(parents > 0))
        return pd.concat(frames, ignore_index=True)

    @property
    def internal(self) -> "HierarchyInternals":
        """For dircomm's own packages. It is not public, and may change."""
        return HierarchyInternals(self)


class HierarchyInternals(Internals[Hierarchy]):
    def parents(self, index: int) -> Array:
        """For each community of a level, the index of the one above that holds it, or −1."""
        levels = self._owner
        if not index:
            return np.full(len(levels[0]), -1)
        return parents_in(levels[index - 1], levels[index])

    def as_harvest(self) -> Harvest:
        """Return the level at `position` with the others attached, as a saved file holds them."""
        levels = self._owner
        around = levels[: levels.position], levels[levels.position + 1 :]
        return levels[levels.position].internal.replace(other_levels=around)


def named_around(levels: Sequence[Harvest], position: int) -> tuple[Harvest, ...]:
    """Return the levels, each named after its neighbour on the side of the one at `position`.

    That one keeps its names, so they do not depend on whether the others have been built.
    """
    named = list(levels)
    for at in (*range(position + 1, len(named)), *reversed(range(position))):
        neighbour = named[at - 1 if at > position else at + 1]
        if len(neighbour) and (slot := neighbour[0].internal.name_slot):
            communities = named_together(named[at][:], Neighbour(slot.group, at > position))
            named[at] = named[at].internal.replace(communities=communities)
    return tuple(named)


def chosen_level(result: Harvest | Hierarchy, index: int | None = None) -> Harvest:
    """Return the level at `index`, with the other levels attached.

    With no index, it is the level that the hierarchy was built around. A harvest is returned as it
    is.
    """
    if not isinstance(result, Hierarchy):
        if index is not None:
            raise InputError("A level is chosen from a hierarchy. Give hierarchy(result).")
        return result
    index, count = result.position if index is None else index, len(result)
    if isinstance(index, bool) or not isinstance(index, Integral) or not -count <= index < count:
        raise InputError(f"level must be an index below {count}, not {index!r}.")
    return result.internal.as_harvest().internal.at_depth(index % count - result.position)


def carried_levels(result: Harvest) -> Hierarchy:
    """Return the hierarchy of a harvest and the levels attached to it, which may be none."""
    coarser, finer = result.internal.other_levels or ((), ())
    return Hierarchy((*coarser, result, *finer), len(coarser))
