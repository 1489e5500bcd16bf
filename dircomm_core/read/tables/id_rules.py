"""What the ids of the two ends mean: blanks, marks for a missing id, and different kinds of id."""

from collections import Counter
from typing import NamedTuple

from dircomm_core.read.ids import MISSING_IDS
from dircomm_core.read.tables import vocabulary
from dircomm_core.read.tables.named_ends import Pair
from dircomm_core.read.tables.profiles import Profile
from dircomm_core.read.tables.table import Table

_PLAIN_ENDS = {"citing", "cited", "citer", "follower", "followed", "following", "recipient"}


class Affix(NamedTuple):
    pattern: str
    note: str


_AT_SIGN = Affix("^@", "The @ before a name was dropped, as only one end has it.")
_POINT_ZERO = Affix(r"\.0$", "The .0 after an id was dropped, as only one end has it.")


class Kinds(NamedTuple):
    two_mode: bool = False
    notes: tuple[str, ...] = ()


def is_optional(column: Profile) -> bool:
    """Whether many rows have nothing to put in such a column, as with `reply_to`."""
    if vocabulary.relation_of(column.name) in (None, vocabulary.ADDRESSEE):
        return False
    return "by" in column.words or not (column.words & _PLAIN_ENDS or column.words == {"parent"})


def missing_marks(table: Table, pair: Pair) -> tuple[str, ...]:
    """The texts that stand for no id in this table. Elsewhere `NA` is a node."""
    optional = [column for column in pair if is_optional(column)]
    marks = {cell for column in pair for cell in column.by_row if cell in MISSING_IDS}
    if not optional and not all(column.is_numeric for column in pair):
        return ("NA",) if table.marks_missing else ()
    for column in optional:
        other = pair[column is pair[0]]
        commonest = {cell for cell, _ in Counter(column.cells).most_common(1)}
        nobody = {"none", "False", *["0"] * bool(column.words & {"reply", "parent"})}
        marks |= MISSING_IDS | ({"-", "-1"} | commonest & nobody) - other.distinct
    return tuple(sorted(marks))


def find_affixes(pair: Pair) -> tuple[Affix, ...]:
    """What one end adds to ids that the other end has bare."""
    return (*[_AT_SIGN] * _has_lone_at_sign(pair), *[_POINT_ZERO] * _has_lone_decimals(pair))


def _has_lone_decimals(pair: Pair) -> bool:
    """Return whether only one end writes 7 as 7.0, as pandas does in a column with gaps."""
    return any(
        column.has_gaps
        and column.is_numeric
        and all(cell.endswith(".0") for cell in column.some)
        and all(cell.isdecimal() for cell in other.some)
        for column, other in (pair, pair[::-1])
    )


def _has_lone_at_sign(pair: Pair) -> bool:
    """Whether one end writes `@ann` for whom the other calls `ann`."""
    first, second = (not c.is_text and any(i.startswith("@") for i in c.items) for c in pair)
    if first == second:
        return False
    marked, bare = pair if first else pair[::-1]
    throughout = all("@" in cell or len(cell) < 3 for cell in marked.some)
    social = vocabulary.relation_of(pair[1].name) in vocabulary.SOCIAL or pair[1].is_text
    return throughout and (social or marked.found_in(bare) > 0)


def find_kinds(table: Table, pair: Pair) -> Kinds:
    """Whether the ends are numbered each on its own, so that user 1 is not film 1."""
    first, second = pair
    kinds = [vocabulary.kind_of_thing(column.name) for column in pair]
    shared = bool(first.distinct & second.distinct)
    numbered = first.is_numeric and second.is_numeric
    if kinds[0] == kinds[1] or not (shared or (numbered and not table.complete)):
        return Kinds()
    names = f"{first.title} and {second.title}"
    if None not in kinds and numbered:
        return Kinds(True, (f"{names} name different kinds of thing, each with its own numbers.",))
    # A role, such as `friend` or `manager`, is played by nodes of the other end's kind.
    nouns = [column.words - vocabulary.IDS for column in pair]
    roles = any(
        len(words) != 1 or min(words).endswith(("er", "or", "ee", "ent", "end", "ed", "to"))
        for words, kind in zip(nouns, kinds, strict=True)
        if kind is None
    )
    with_ids = numbered and all(column.words & vocabulary.IDS for column in pair)
    if not shared or (None in kinds and (roles or not with_ids or is_optional(second))):
        return Kinds()
    warning = (
        f"Warning: {names} may name different kinds of thing, but equal ids were taken for one "
        "node. If they are not, set the two mode option."
    )
    return Kinds(False, (warning,))
