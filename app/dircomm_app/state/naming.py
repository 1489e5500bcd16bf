"""The names that a visitor gives. They belong to members, so they outlast any reordering."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

import dircomm_core as dc
from dircomm_core.analysis.describe import closest
from dircomm_core.method.levels.kinship import kinships
from dircomm_core.model.harvest.hierarchy import carried_levels

Names = tuple[tuple[dc.Community, str | None], ...]  # oldest first; None is the automatic name


def names_in(result: dc.Harvest) -> Names:
    everyone = (*(result.unrefined or ()), *chain(*carried_levels(result)))
    return tuple(
        (each, each.internal.given_name)
        for each in everyone
        if each.internal.given_name is not None
    )


def with_names(result: dc.Harvest, names: Names) -> dc.Harvest:
    """A name also goes to the community's counterpart before or after the refinement, and to
    the levels at which it stays whole."""
    if not names:
        return result
    result = _with_counterparts(result, names)
    return result if result.internal.other_levels is None else _at_every_level(result, names)


def _with_counterparts(result: dc.Harvest, names: Names) -> dc.Harvest:
    before = result.unrefined
    if before is None:
        return _named(result, names, None)
    return replace(_named(result, names, before), unrefined=_named(before, names, result))


def _at_every_level(result: dc.Harvest, names: Names) -> dc.Harvest:
    levels = carried_levels(result)
    # A community that is its parent's only part is the same one, and has the same identity.
    identities: list[list[int]] = []
    for kinship in kinships(levels):
        parents, fresh = kinship.parents, sum(map(len, identities))
        is_whole = (parents >= 0) & (np.bincount(parents + 1)[parents + 1] == 1)
        above = np.array([*(identities[-1] if identities else ()), -1])
        identities.append(
            np.where(is_whole, above[parents], fresh + np.arange(len(parents))).tolist()
        )
    identity_of = dict(zip(map(_members, chain(*levels)), chain(*identities), strict=True))
    given: dict[int, str | None] = {}
    for community, name in names:
        identity = identity_of.get(_members(community))
        if (
            identity is None
            and (index := _place_of(community, result, result.unrefined)) is not None
        ):
            identity = identities[levels.position][index]
        if identity is not None:
            given[identity] = name
    named = [
        level.internal.replace(
            communities=tuple(
                each.internal.copy_with(given_name=given[identity]) if identity in given else each
                for each, identity in zip(level, row, strict=True)
            )
        )
        for level, row in zip(levels, identities, strict=True)
    ]
    return dc.Hierarchy(tuple(named), levels.position).internal.as_harvest()


def _members(community: dc.Community) -> bytes:
    return community.internal.roles.tobytes()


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
        if (index := _place_of(community, result, other)) is not None:
            communities[index] = result[index].internal.copy_with(given_name=name)
    return result.internal.replace(communities=tuple(communities))


def _place_of(community: dc.Community, result: dc.Harvest, other: dc.Harvest | None) -> int | None:
    index = closest(result, community)
    return index if index is not None and _stands_for(result[index], community, other) else None


def _stands_for(match: dc.Community, community: dc.Community, other: dc.Harvest | None) -> bool:
    """Whether it is that community, or each of the two is the other's closest."""
    if match == community or other is None or "kept" in (match.kind, community.kind):
        return match == community
    back = closest(other, match)
    return back is not None and other[back] == community
