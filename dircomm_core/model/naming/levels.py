"""The names of a level of a hierarchy, given those of the level next to it."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse

from dircomm_core.compiled import Array
from dircomm_core.model.naming.members import Nameable
from dircomm_core.model.naming.names import (
    Whole,
    content_names,
    largest_first,
    made_distinct,
    with_leaders,
)
from dircomm_core.model.naming.wording import first_part, listed, unnumbered


class Named(NamedTuple):
    """A level that has its names."""

    communities: Sequence[Nameable]
    names: Sequence[str]
    taken: frozenset[str]  # its names, and those of the levels that it was named after


def finer_names(parts: Sequence[Nameable], above: Named) -> list[str]:
    """Name each part by what tells it from the rest of its parent. An only part keeps the name."""
    parents = _holders(parts, above.communities).tolist()
    counts = np.bincount([each for each in parents if each >= 0])
    kept = {
        at: above.names[each] for at, each in enumerate(parents) if each >= 0 and counts[each] == 1
    }
    new = [at for at, each in enumerate(parents) if each >= 0 and at not in kept]
    wholes = [
        Whole(above.communities[parents[at]].internal.roles, above.names[parents[at]]) for at in new
    ]
    names = dict(zip(new, content_names([parts[at] for at in new], wholes), strict=True))
    strays = [at for at, each in enumerate(parents) if each < 0]
    names |= zip(strays, content_names([parts[at] for at in strays]), strict=True)
    return _together(parts, kept, names, above.taken)


def coarser_names(wholes: Sequence[Nameable], below: Named) -> list[str]:
    """Name each as usual, or after its largest parts if it would take the start of one's name."""
    parents, parts = _holders(below.communities, wholes), list[list[str]]([] for _ in wholes)
    for at in largest_first(below.communities):
        if parents[at] >= 0:
            parts[parents[at]].append(below.names[at])
    kept = {at: each[0] for at, each in enumerate(parts) if len(each) == 1}
    new = [at for at in range(len(wholes)) if at not in kept]
    names = dict(zip(new, content_names([wholes[at] for at in new]), strict=True))
    for at, name in names.items():
        starts = [first_part(unnumbered(each)) for each in parts[at]]
        if first_part(name) in starts:
            names[at] = listed(starts)
    return _together(wholes, kept, names, below.taken)


def _together(
    level: Sequence[Nameable], kept: dict[int, str], new: dict[int, str], taken: frozenset[str]
) -> list[str]:
    """All names in order. A new one that is taken gets its leading terminals, or a number."""
    seen = set(map(str.casefold, taken))
    for at in largest_first(level):
        if at in new:
            if new[at].casefold() in seen:
                new[at] = with_leaders(new[at], level[at])
            seen.add(new[at].casefold())
    order = largest_first([level[at] for at in new])
    names = kept | dict(zip(new, made_distinct(list(new.values()), order, taken), strict=True))
    return [names[at] for at in range(len(level))]


def _holders(parts: Sequence[Nameable], wholes: Sequence[Nameable]) -> Array:
    """For each part, the index of the whole that has most of its roles, or −1.

    Of wholes that have as many, it is the smallest.
    """

    def incidence(level: Sequence[Nameable]) -> sparse.csr_array:
        roles = [each.internal.roles for each in level]
        starts = np.cumsum([0, *map(len, roles)])
        shape = len(level), 2 * level[0].network.node_count
        return sparse.csr_array((np.ones(starts[-1]), np.concatenate(roles), starts), shape)

    shared = sparse.csr_array(incidence(parts) @ incidence(wholes).T)
    shared.data += 1 / np.array([len(each.internal.roles) + 1 for each in wholes])[shared.indices]
    return np.where(np.diff(shared.indptr) > 0, np.ravel(shared.argmax(axis=1)), -1)
