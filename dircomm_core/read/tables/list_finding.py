"""Telling a list such as `ann;bob` from an id such as `Doe, J`."""

import re
from collections import Counter
from typing import Literal, NamedTuple

from dircomm_core.errors import Choice
from dircomm_core.read.asking import ask
from dircomm_core.read.options import NO_LISTS, SEPARATOR_NAMES, WHITESPACE
from dircomm_core.read.source import quoted
from dircomm_core.read.tables.lists import (
    BRACKETED,
    BRACKETS,
    FIELD,
    HANDLES,
    ListStyle,
    unquoted,
)
from dircomm_core.read.tables.posts import HANDLE
from dircomm_core.read.tables.profiles import Profile
from dircomm_core.read.tables.vocabulary import PLURALS, relation_of

Verdict = Literal["list", "ask", "warn", "id"]
_SEPARATORS = (";", "|", ",", "\n", WHITESPACE)
_MARKED = re.compile(r"[@#]\w[^\s,;|]*|[^\s,;|@]+@[^\s,;|@]+")  # handle, hashtag or address
_ID_FIELDS = ("screen_name", "username", "acct", "handle", "tag", "text", "id_str", "id", "name")


class Lists(NamedTuple):
    styles: tuple[ListStyle | None, ListStyle | None]  # of the source and of the target
    notes: tuple[str, ...] = ()


def find_lists(source: Profile, target: Profile, separator: str | None) -> Lists:
    """Which ends hold lists. `separator` is the user's, if there is one."""
    if separator == NO_LISTS:
        return Lists((None, None))
    if separator is not None:
        return Lists(_given(source, target, separator))
    first, second = _found(source, target), _found(target, source)
    return Lists((first[0], second[0]), (*first[1], *second[1]))


def _given(source: Profile, target: Profile, mark: str) -> tuple[ListStyle | None, ListStyle]:
    # With commas, `Doe, J` may well be the source of a list.
    in_target = any(mark in cell for cell in target.cells)
    both = not in_target or _judge(source, target, mark) == "list"
    styles = [
        _bracketed(column, other) or ListStyle(mark)
        for column, other in ((source, target), (target, source))
    ]
    return styles[0] if both else None, styles[1]


def _found(column: Profile, other: Profile) -> tuple[ListStyle | None, list[str]]:
    if column.is_numeric and not column.words & PLURALS:
        return None, []
    if style := _bracketed(column, other):
        return style, []
    if column.is_text and not other.is_text and any(map(HANDLE.search, column.some)):
        return ListStyle(HANDLES), []
    for mark in _SEPARATORS:
        verdict = _judge(column, other, mark)
        if verdict == "id":
            continue
        if verdict == "list":
            return ListStyle(mark), []
        example = quoted(next(cell for cell in column.cells if len(_items(cell, mark)) > 1))
        doubt = f"cells of {column.title}, such as {example}, may be lists."
        name = next((name for name, each in SEPARATOR_NAMES.items() if each == mark), mark)
        if verdict == "warn":
            advice = f"Each was taken for one id; to split them, set the list separator to {name}."
            return None, [f"Warning: {doubt} {advice}"]
        split = Choice("Each item gives an edge", {"list_separator": name})
        raise ask(doubt, [split, Choice("Each cell is one id", {"list_separator": NO_LISTS})])
    return None, []


def _items(cell: str, mark: str) -> list[str]:
    return [item for part in cell[:2000].split(mark) if (item := part.strip())]


def _judge(column: Profile, other: Profile, mark: str) -> Verdict:
    cells = [cell for cell in column.distinct if mark in cell]
    lists = [items for cell in sorted(cells)[:500] if len(items := _items(cell, mark)) > 1]
    # What stands whole at both ends is an id.
    if not lists or 4 * len(other.distinct.intersection(cells)) > len(cells):
        return "id"
    counts = Counter(item for items in lists for item in set(items))
    if all(map(_MARKED.fullmatch, counts)):
        return "list"
    whole = column.distinct | other.distinct
    known = sum(item in whole for item in counts) / len(counts)
    named = bool(column.words & PLURALS or relation_of(column.name) in ("mention", "tag"))
    only_here = 10 * sum(mark in cell for cell in other.distinct) <= len(other.distinct)
    sizes = {len(items) for items in lists} | ({1} if len(cells) < len(column.distinct) else set())
    recurring = max(counts.values()) > 1
    if known >= 0.5 and len(lists) > 1 and (only_here or mark in ";|"):
        return "list"
    if mark in ";|":
        if named:
            return "list"
        if only_here and recurring and (len(sizes) > 1 or known):
            return "ask"
        return "warn" if only_here and (known or 20 * len(cells) >= len(column.distinct)) else "id"
    if mark == WHITESPACE:
        coded = all(re.search(r"\d", item) for item in counts) and len(sizes) > 2
        tags = bool(column.words & {"hashtags", "mentions"})
        return "list" if only_here and (tags or (coded and (named or known > 0))) else "id"
    single_words = 10 * sum(" " in item for item in counts) <= len(counts)
    if named:
        unspaced = not any(", " in cell for cell in cells)
        sure = mark == "\n" or unspaced or (single_words and max(sizes) > 2)
        return "list" if sure else "ask" if only_here else "id"
    if only_here and single_words and recurring and max(sizes) > 2 and len(sizes) > 2:
        return "ask"
    return "warn" if only_here and known == 1 else "id"


def _bracketed(column: Profile, other: Profile) -> ListStyle | None:
    cells = [cell for cell in column.cells[:300] if BRACKETED.fullmatch(cell)]
    # R writes a list of one without brackets.
    from_r = any(cell.startswith('c("') for cell in cells)
    if not (from_r or (cells and len(cells) >= 0.9 * len(column.some))):
        return None
    is_list = any(re.search(r"""[,'"]|^..$|\d \d""", cell) for cell in cells)
    if not (is_list or column.words & PLURALS) or other.distinct & set(cells) - {"[]"}:
        return None
    fields: dict[str, set[str]] = {}
    for cell in cells:
        for name, value in FIELD.findall(cell[:2000]):
            fields.setdefault(name, set()).add(unquoted(value))
    likely = [name for name in _ID_FIELDS if name in fields]
    shared = {name: len(fields[name] & other.distinct) for name in (*likely, *fields)}
    return ListStyle(BRACKETS, max(shared, key=shared.__getitem__, default=None))
