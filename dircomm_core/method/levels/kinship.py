"""How the communities of one level lie in those above: their parents, and an order to draw them in.

The order is a seriation. Siblings are clustered by the edges between them, w / √(dᵢ · dⱼ), and the
leaves of that tree are turned so that neighbours are most alike (Bar-Joseph et al., 2001).
"""

from collections.abc import Sequence
from typing import NamedTuple
from weakref import WeakKeyDictionary, ref

import numpy as np
from scipy import sparse

from dircomm_core.compiled import Array
from dircomm_core.method.refinement.contraction import contract
from dircomm_core.model.community.model import group_roles
from dircomm_core.model.harvest.parents import parents_in, strongest_unkept
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.naming.groups import NameGroup
from dircomm_core.workers import Workers

# Turning the leaves takes cubic time, and clustering quadratic memory.
_MOST_TURNED, _MOST_CLUSTERED = 300, 3000


class Kinship(NamedTuple):
    parents: Array  # for each community, the index of the one above that holds it, or −1
    order: Array  # the indices: kept ones first, related ones side by side, small components last


# Copies of a harvest that differ only in names and marks share one `NameGroup`.
_known: WeakKeyDictionary[NameGroup, dict[tuple[object, ...], Kinship]] = WeakKeyDictionary()


def kinships(levels: Sequence[Harvest]) -> list[Kinship]:
    """Return the parents and the drawing order of each level, given coarsest first.

    Each level's result depends only on the levels above it.
    """
    found: list[Kinship] = []
    groups = tuple(map(_name_group, levels))
    for at, (level, group) in enumerate(zip(levels, groups, strict=True)):
        known = {} if group is None else _known.setdefault(group, {})
        # Weakly, since a coarser level refers to the group that it is named after.
        above = tuple(each and ref(each) for each in groups[:at])
        if (kinship := known.get(above)) is None:
            parents = parents_in(levels[at - 1], level) if at else np.full(len(level), -1)
            kinship = Kinship(parents, _order(level, parents, found[-1].order if at else None))
            known.clear()
            known[above] = kinship
        found.append(kinship)
    return found


def kinship_of(result: Harvest) -> Kinship:
    """Return a harvest's parents and drawing order. With no levels attached, that is its own."""
    if result.internal.other_levels is None:
        return Kinship(np.full(len(result), -1), np.arange(len(result)))
    return kinships([*result.internal.other_levels[0], result])[-1]


def _name_group(level: Harvest) -> NameGroup | None:
    slot = level[0].internal.name_slot if len(level) else None
    return None if slot is None else slot.group


def _order(level: Harvest, parents: Array, above: Array | None) -> Array:
    count = len(level)
    if not count:
        return np.arange(0)
    ranks = np.zeros(count, int)  # of each one's family
    if above is not None:
        ranks = np.append(np.argsort(above), len(above))[parents]
    kinds = np.array([each.kind for each in level])
    ranks[kinds == "kept"] = -1
    ties = _ties(level).tocoo()
    # How much more each exchanges with the families after its own than with those before.
    pulls = np.bincount(ties.row, ties.data * np.sign(ranks[ties.col] - ranks[ties.row]), count)
    rows = ties.tocsr()
    is_linked = (np.diff(rows.indptr) > 0) & (kinds != "component")
    places = np.arange(count) + count  # those that are left over follow, by number
    for family in group_roles(np.flatnonzero(is_linked), ranks[is_linked]):
        if len(family) > 1:
            places[_seriated(family[:_MOST_CLUSTERED], rows, pulls)] = np.arange(
                min(len(family), _MOST_CLUSTERED)
            )
    return np.lexsort((places, ranks))


def _ties(level: Harvest) -> sparse.csr_array:
    """The weight between each two communities, both ways, as a share of all that the two have."""
    count, labels = len(level), strongest_unkept(level)
    parts = np.where(labels < 0, np.int32(count), labels)
    with Workers(None) as workers:
        graph = workers.run(contract, level.network.internal.graph, parts, count + 1, workers)
    rows = np.repeat(np.arange(count), np.diff(graph.offsets[: count + 1]))
    columns, weights = graph.neighbours[: len(rows)], graph.weights[: len(rows)].astype(float)
    between = (columns < count) & (columns != rows) & (weights > 0)
    rows, columns, weights = rows[between], columns[between], weights[between]
    totals = np.sqrt(np.bincount(rows, weights, count))
    shares = weights / totals[rows] / totals[columns]
    return sparse.csr_array((shares, (rows, columns)), (count, count))


def _seriated(family: Array, ties: sparse.csr_array, pulls: Array) -> Array:
    from scipy.cluster.hierarchy import leaves_list, linkage  # slow to import

    if len(family) > 2:
        shares = ties[family][:, family].toarray()[np.triu_indices(len(family), 1)]
        distances = 1 - np.sqrt(np.minimum(shares, 1))
        tree = linkage(distances, "average", optimal_ordering=len(family) <= _MOST_TURNED)
        family = family[leaves_list(tree)]
    # Each end faces the families that it is tied to. With none, the low numbers come first.
    along = np.arange(len(family)) - (len(family) - 1) / 2
    lean = along @ pulls[family] or along @ np.log1p(family)
    return family if lean >= 0 else family[::-1]
