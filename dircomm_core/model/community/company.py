"""Communities that are named together, so that no two have the same name."""

from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from dircomm_core.model.community.model import Community


class Company:
    """It works out the names when the first is asked for."""

    def __init__(self, communities: tuple["Community", ...]) -> None:
        self.communities = communities
        self._latest: tuple[frozenset[str], list[str]] | None = None

    @cached_property
    def _automatic(self) -> list[str]:
        from dircomm_core.analysis.describe.naming.names import automatic_names

        return automatic_names(self.communities)

    def names(self, typed: frozenset[str] = frozenset()) -> list[str]:
        """The automatic names, none of which is one that the user has typed."""
        if not typed:
            return self._automatic
        latest = self._latest
        if latest is None or latest[0] is not typed:
            from dircomm_core.analysis.describe.naming.names import told_apart

            order = range(len(self.communities))
            latest = self._latest = typed, told_apart(self._automatic, order, typed)
        return latest[1]


class Seat(NamedTuple):
    """Where a community of a harvest finds its name."""

    company: Company
    place: int
    typed: frozenset[str]  # the names that the user gave in this harvest


def seated(communities: tuple["Community", ...]) -> tuple["Community", ...]:
    """Copies that are named together. A company of the same members is kept, with its names."""
    seats = [each.internal.seat for each in communities]
    company = seats[0].company if seats and seats[0] else None
    if (
        company is None
        or len(company.communities) != len(seats)
        or any(seat is None or seat[:2] != (company, place) for place, seat in enumerate(seats))
    ):
        # Without their old seats, so that no harvest keeps an earlier one alive.
        company = Company(tuple(each.internal.copy_with(seat=None) for each in communities))
    typed = frozenset(
        each.internal.given_name for each in communities if each.internal.given_name is not None
    )
    return tuple(
        each.internal.copy_with(seat=Seat(company, place, typed))
        for place, each in enumerate(communities)
    )
