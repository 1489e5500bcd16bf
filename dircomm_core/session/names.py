"""The names that a user gives. They belong to members, so they outlast a new harvest."""

from collections.abc import Iterable
from itertools import chain

import numpy as np

from dircomm_core.analysis.describe.connections import closest
from dircomm_core.method.levels.kinship import kinships
from dircomm_core.model.community.model import Community
from dircomm_core.model.harvest.hierarchy import Hierarchy, carried_levels
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.session.following import LEAST_SHARED, shared_share

Names = tuple[tuple[Community, str | None], ...]  # oldest first; None is the automatic name


def names_in(result: Harvest) -> Names:
    """The given names at every level, and before the refinement."""
    return _given((*(result.unrefined or ()), *chain(*carried_levels(result))))


def unrefined_names(names: Names, before: Harvest, after: Harvest) -> Names:
    """The names to give before the refinement, once `after` has them at every level.

    A name that found its community only by similarity would otherwise find another here.
    """
    members = set(map(_members, before))
    own = ((each, name) for each, name in names if name is None or _members(each) in members)
    return with_counterparts((*own, *_given(chain(*carried_levels(after)))), before, after)


def with_counterparts(names: Names, form: Harvest, other_form: Harvest | None) -> Names:
    """The names, with those of `other_form` moved to their counterparts in `form`.

    The forms are one harvest before and after its refinement. Two communities are counterparts if
    each is the other's closest. A name that has none stays in its form.
    """
    if other_form is None or not names:
        return names
    own = set(map(_members, chain(*carried_levels(form))))

    def counterpart(community: Community) -> Community:
        if _members(community) in own or (position := closest(form, community)) is None:
            return community
        back = closest(other_form, form[position])
        is_mutual = back is not None and other_form[back] == community
        return form[position] if is_mutual and form[position].kind != "kept" else community

    others = set(map(_members, chain(*carried_levels(other_form)))) - own
    moved = ((counterpart(community), name) for community, name in names)
    return tuple(
        (each, name)
        for each, name in moved
        if name is None or each.kind == "kept" or _members(each) not in others
    )


def with_names(result: Harvest, names: Names) -> Harvest:
    """A copy in which, at every level, exactly these names are given.

    A name goes to the community with its members, or else to the most similar one. It also goes to
    the levels at which that community stays whole. Of two names for one community, that of its
    exact members wins, and then the later.
    """
    if not names:
        return result
    levels = carried_levels(result)
    identities = _identities(levels)
    identity_of = dict(zip(map(_members, chain(*levels)), chain(*identities), strict=True))
    exact: dict[int, str | None] = {}
    similar: dict[int, str | None] = {}
    for community, name in names:
        if (identity := identity_of.get(_members(community))) is not None:
            exact[identity] = name
        elif (place := _most_similar(community, levels)) is not None:
            similar[identities[place[0]][place[1]]] = name
    given = similar | exact
    named = tuple(
        level.internal.replace(communities=tuple(map(_named, level, map(given.get, row))))
        for level, row in zip(levels, identities, strict=True)
    )
    if result.internal.other_levels is None:
        return named[0]
    return Hierarchy(named, levels.position).internal.as_harvest()


def _given(communities: Iterable[Community]) -> Names:
    named = ((each, each.internal.given_name) for each in communities)
    return tuple((community, name) for community, name in named if name is not None)


def _named(community: Community, name: str | None) -> Community:
    is_same = community.internal.given_name == name
    return community if is_same else community.internal.copy_with(given_name=name)


def _identities(levels: Hierarchy) -> list[list[int]]:
    """A number for each community of each level. Its parent's only part has the parent's."""
    if len(levels) == 1:
        return [list(range(len(levels[0])))]
    identities: list[list[int]] = []
    for kinship in kinships(levels):
        parents, fresh = kinship.parents, sum(map(len, identities))
        is_whole = (parents >= 0) & (np.bincount(parents + 1)[parents + 1] == 1)
        above = np.array([*(identities[-1] if identities else ()), -1])
        identities.append(
            np.where(is_whole, above[parents], fresh + np.arange(len(parents))).tolist()
        )
    return identities


def _most_similar(community: Community, levels: Hierarchy) -> tuple[int, int] | None:
    """The level and the position of the community that takes over its name, if any does."""
    if community.kind == "kept":  # it was taken back, and its name with it
        return None
    best, most = None, 0.0
    for at in sorted(range(len(levels)), key=lambda at: abs(at - levels.position)):
        position = closest(levels[at], community)
        if position is not None and (share := shared_share(community, levels[at][position])) > most:
            best, most = (at, position), share
    return best if most >= LEAST_SHARED else None


def _members(community: Community) -> bytes:
    return community.internal.roles.tobytes()
