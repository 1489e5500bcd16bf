"""The names that a visitor gives. They belong to members, so they outlast any reordering."""

from collections.abc import Sequence
from dataclasses import replace

import dircomm_core as dc
from dircomm_core.insight import closest

Names = tuple[tuple[dc.Community, str | None], ...]  # oldest first; None is the automatic name


def names_in(result: dc.Harvest) -> Names:
    everyone = (*(result.unrefined or ()), *result)
    return tuple(
        (each, each.internal.given_name)
        for each in everyone
        if each.internal.given_name is not None
    )


def with_names(result: dc.Harvest, names: Names) -> dc.Harvest:
    """A name also goes to the community's counterpart before or after the refinement."""
    if not names:
        return result
    before = result.unrefined
    if before is None:
        return _named(result, names, None)
    return replace(_named(result, names, before), unrefined=_named(before, names, result))


def with_exact_names(communities: Sequence[dc.Community], names: Names) -> list[dc.Community]:
    named = list(communities)
    for community, name in names:
        named = [
            each.internal.copy_with(given_name=name) if each == community else each
            for each in named
        ]
    return named


def _named(result: dc.Harvest, names: Names, other: dc.Harvest | None) -> dc.Harvest:
    communities = list(result)
    for community, name in names:
        index = closest(result, community)
        if index is not None and _stands_for(result[index], community, other):
            communities[index] = result[index].internal.copy_with(given_name=name)
    return result.internal.replace(communities=tuple(communities))


def _stands_for(match: dc.Community, community: dc.Community, other: dc.Harvest | None) -> bool:
    """Whether it is that community, or each of the two is the other's closest."""
    if match == community or other is None or "kept" in (match.kind, community.kind):
        return match == community
    back = closest(other, match)
    return back is not None and other[back] == community
