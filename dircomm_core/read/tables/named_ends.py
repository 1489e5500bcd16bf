"""Columns whose names make them a pair, and whether their cells bear the names out."""

from itertools import combinations

from dircomm_core.model.network.columns import find_ends, words_of
from dircomm_core.read.tables.header import Head
from dircomm_core.read.tables.profiles import Profile
from dircomm_core.read.tables.vocabulary import IDS, MEASURES

Pair = tuple[Profile, Profile]
_LABELS = {"label", "name"}
_NODE_WORDS = IDS | {"node", "vertex", "station"}
_PLAIN_ENDS = {"source", "src", "citing", "sender"}


def named_ends(head: Head) -> Pair | None:
    """The columns named as a source and a target, passing over `follower_count` and the like."""
    names = list(head.names or [])
    while found := _matched_ends(names):
        pair = Profile(head, found[0]), Profile(head, found[1])
        if head.width == 2 or not _are_no_ids(pair):
            return pair
        names[found[0]] = names[found[1]] = ""
    return None


def numbered_ends(columns: list[Profile]) -> Pair | None:
    """Two columns named alike, as `gene_a` and `gene_b` are."""
    named = [(column, words_of(column.name)) for column in columns[:50]]
    for (first, one), (second, other) in combinations(named, 2):
        alike = one[:-1] == other[:-1] and one[:-1] not in ((), ("column",), ("col",))
        if alike and one[-1:] + other[-1:] in (("1", "2"), ("a", "b")):
            # Far to the right, U1 and U2 are codes for two figures.
            coded = len("".join(one)) == 2 and first.is_numeric and columns.index(first) > 2
            if len(columns) == 2 or not (coded or _are_no_ids((first, second))):
                return first, second
    return None


def may_be_figures(pair: Pair) -> bool:
    """Whether they hold numbers that their names do not call ids, as `start` and `end` may."""
    words = pair[0].words | pair[1].words
    return pair[0].is_numeric and pair[1].is_numeric and not words & (_NODE_WORDS | _PLAIN_ENDS)


def _matched_ends(names: list[str]) -> tuple[int, int] | None:
    """An id is paired with an id, and a label with a label, where the table has both."""
    found = find_ends(names)
    if found is None:
        return None
    labels = [place for place in found if _LABELS.intersection(words_of(names[place]))]
    if len(labels) == 1:
        for left_out in (labels[0], sum(found) - labels[0]):
            other = find_ends(["" if place == left_out else n for place, n in enumerate(names)])
            if other and len({_LABELS.isdisjoint(words_of(names[end])) for end in other}) == 1:
                return other
    return found


def _are_no_ids(pair: Pair) -> bool:
    words = pair[0].words | pair[1].words
    if words & _NODE_WORDS:
        return False
    measured = bool(words & MEASURES) or ("start" in words and bool(words & {"page", "pages"}))
    dated = not words & _PLAIN_ENDS and all(column.is_dates for column in pair)
    return dated or (measured and all(column.is_numeric or not column.cells for column in pair))
