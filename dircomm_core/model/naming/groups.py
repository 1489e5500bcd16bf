"""Communities that are named together, so that no two have the same name."""

from functools import cached_property
from typing import NamedTuple

from dircomm_core.model.naming.levels import Named, coarser_names, finer_names
from dircomm_core.model.naming.members import Nameable
from dircomm_core.model.naming.names import automatic_names, made_distinct


class Neighbour(NamedTuple):
    """The level of a hierarchy that another is named after."""

    group: "NameGroup"
    is_above: bool


class NameGroup:
    """The communities of one harvest. Their names are worked out when the first is asked for."""

    def __init__(self, communities: tuple[Nameable, ...], after: Neighbour | None = None) -> None:
        self.communities, self.after = communities, after
        self._latest: tuple[frozenset[str], list[str]] | None = None

    @cached_property
    def _automatic(self) -> list[str]:
        if self.after is None:
            return automatic_names(self.communities)
        other, is_above = self.after
        named = Named(other.communities, other.names(), other.taken())
        return (finer_names if is_above else coarser_names)(self.communities, named)

    def taken(self) -> frozenset[str]:
        """Return its automatic names, and those of the levels that it was named after."""
        return frozenset(self._automatic).union(self.after.group.taken() if self.after else ())

    def names(self, typed: frozenset[str] = frozenset()) -> list[str]:
        """Return the automatic names, numbered where one equals a name that the user `typed`."""
        if not typed:
            return self._automatic
        latest = self._latest
        if latest is None or latest[0] is not typed:
            order = range(len(self.communities))
            latest = self._latest = typed, made_distinct(self._automatic, order, typed)
        return latest[1]


class NameSlot(NamedTuple):
    """Where a community of a harvest finds its automatic name."""

    group: NameGroup
    place: int  # its index in the group
    typed: frozenset[str]  # the names that the user gave in this harvest
