"""Which descriptions are of the same work.

Rules go from the surest to the weakest. Each joins the descriptions that share some traits, except
where they disagree in others. One that would fit either of two works is joined to neither,
unless one of them is cited in far more ways.
"""

from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from dircomm_core.compiled import Array
from dircomm_core.read.records.collection import Descriptions
from dircomm_core.read.records.grouping import combined, first_in_group, is_filled, varies, whole
from dircomm_core.read.records.traits import find_traits


class Rule(NamedTuple):
    shared: tuple[str, ...]  # both must have these, and the same
    unless: tuple[str, ...] = ()  # where both have these, they must be the same
    alike: tuple[str, ...] = ()  # the same, or missing from both
    favours: bool = False  # whether a work with far more descriptions wins over its rivals


_FAR_MORE = 3
_TEAM = ("initial", "author 2", "author 3", "author 4")
_PLACE = ("volume", "telling page")
_DETAILS = (*_TEAM, "title", "telling page", "issue")
_RULES = [
    Rule(("name",), (*_TEAM, "issue"), ("author", "year", "title", "venue", "volume", "page")),
    Rule(("author", "year", "volume", "telling page"), ("initial", "venue's letter")),
    # Databases differ on where a surname of several words starts.
    Rule(("author's end", "year", "volume", "telling page", "venue's initials"), ("title",)),
    Rule(("author", "year", "title"), ("initial", *_PLACE)),
    Rule(("long title", "year"), ("author's start", *_PLACE)),
    Rule(("long title", "volume"), ("telling page", "venue's letter")),
    Rule(("author", "volume", "telling page", "venue's initials"), ("initial", "title")),
    Rule(
        ("year", "volume", "telling page", "venue's initials"),
        ("author's start", "initial", "title"),
    ),
    Rule(("author", "year", "telling page", "venue's letter"), (*_TEAM, "title", "volume")),
    Rule(
        ("author", "year", "volume", "venue's initials", "author 2"),
        _DETAILS,
    ),
    Rule(("author", "year", "volume", "venue's initials"), _DETAILS),
    Rule(("author", "year", "volume", "venue's initials"), _DETAILS, favours=True),
    Rule(("book",), (*_TEAM, "title", "page")),
]


class Matches(NamedTuple):
    """Rows in an order that no order of files changes, the best description first."""

    rank: Array  # each row's place in that order
    best: Array  # for each row, the rank of the best description of its work


def match(described: Descriptions) -> Matches:
    traits = find_traits(described)
    order = _best_first(described)
    for name in traits:
        traits[name] = traits[name][order]
    ids = ("doi", "pmid", *(name for name in traits if name.startswith("key ")))
    works = _Works(traits, {"part", *ids, *(name for rule in _RULES for name in rule.unless)})
    for name in ids:
        works.apply(Rule((name,)))
    for rule in _RULES:
        works.apply(rule._replace(unless=(*rule.unless, *ids, "part")))
    rank = np.argsort(order).astype(np.int32)
    return Matches(rank, works.best[rank])


def _best_first(described: Descriptions) -> Array:
    """Records, then the references that say most."""
    columns = described.columns
    told = ("doi", "surname", "year", "title", "venue", "volume", "page", "keywords")
    merit = np.sum([is_filled(columns[name]) for name in told], axis=0, dtype=np.int8)
    merit[described.records] += len(told) + 1
    ties = ("text", "key", "authors", "keywords")
    for name in ties:  # many pieces are slow to sort
        columns[name] = pa.chunked_array([whole(columns[name])])
    table = pa.table({"merit": -merit, **{name: columns[name] for name in ties}})
    return np.asarray(pc.sort_indices(table, [(name, "ascending") for name in table.column_names]))


class _Works:
    """Descriptions joined so far. A work goes by its first, and has the first of each trait."""

    def __init__(self, traits: dict[str, Array], compared: set[str]) -> None:
        self._traits = traits
        self._known = {name: traits[name].copy() for name in compared if traits[name].any()}
        self.best = np.arange(len(traits["year"]), dtype=np.int32)

    def apply(self, rule: Rule) -> None:
        rows = np.flatnonzero(np.all([self._traits[name] > 0 for name in rule.shared], axis=0))
        groups = combined(self._traits[name][rows] for name in (*rule.shared, *rule.alike))
        is_open = varies(groups, self.best[rows] + 1)
        works, groups = self.best[rows[is_open]], groups[is_open]
        if not len(works):
            return
        guards = [self._known[name] for name in rule.unless if name in self._known]
        if rule.favours:
            works, groups = self._without_slips(works, groups, guards)
        # A group that disagrees falls apart by the traits in dispute.
        disputed = [np.where(varies(groups, known[works]), known[works], 0) for known in guards]
        works, joined = _linked(works, combined([groups, *disputed]))
        # A work with two spellings can link two groups, which must agree in their turn.
        is_sound = np.ones(len(works), bool)
        for known in guards:
            is_sound &= ~varies(joined, known[works])
        self._join(works[is_sound], joined[is_sound])

    def _without_slips(
        self, works: Array, groups: Array, guards: list[Array]
    ) -> tuple[Array, Array]:
        """Leave out the rare rivals of a much cited work, which are mostly slips in citing it."""
        sizes = np.bincount(self.best)[works]
        order = np.lexsort((works, -sizes))
        count = int(groups.max()) + 1
        leaders = order[
            first_in_group(groups[order], np.arange(len(order)), count, len(order))[groups]
        ]
        is_rival = np.zeros(len(works), bool)
        for known in guards:
            own, leading = known[works], known[works[leaders]]
            is_rival |= (own > 0) & (leading > 0) & (own != leading)
        rivals = np.bincount(groups[is_rival], minlength=count)[groups]
        is_kept = ~is_rival | (sizes[leaders] < _FAR_MORE * rivals)
        return works[is_kept], groups[is_kept]

    def _join(self, works: Array, joined: Array) -> None:
        count, size = int(joined.max(initial=0)) + 1, len(self.best)
        firsts = first_in_group(joined, works, count, size)[joined]
        for known in self._known.values():
            has = known[works] > 0
            donors = first_in_group(joined[has], works[has], count, size)[joined]
            known[firsts[donors < size]] = known[donors[donors < size]]
        renamed = np.arange(size, dtype=np.int32)
        renamed[works] = firsts
        self.best = renamed[self.best]


def _linked(works: Array, groups: Array) -> tuple[Array, Array]:
    """The distinct works, and a number that is the same for those that groups link."""
    distinct, places = np.unique(works, return_inverse=True)
    count = len(distinct)
    firsts = first_in_group(groups, places, int(groups.max()) + 1, count)[groups]
    links = sparse.coo_array((np.ones(len(places), bool), (places, firsts)), (count, count))
    return distinct, connected_components(links, directed=False)[1]
