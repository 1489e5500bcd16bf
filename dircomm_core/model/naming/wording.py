"""Fit lists and values into a name."""

import re
from collections.abc import Iterable

from dircomm_core.model.attributes.words import is_mark

LONGEST_NAME = 48
_MOST_PARTS = 3
_SEPARATORS = (", ", "; ", " | ")  # a list takes the first that is stronger than any in its parts
_NUMBERS = re.compile(r"[\d, .-]*")
_UNNAMED_COLUMN = re.compile(r"(?i)(column|col|unnamed:|field|attribute|v|x)?[ _]?\d+")


def is_numbers(text: str) -> bool:
    return _NUMBERS.fullmatch(text) is not None


def is_code(value: str) -> bool:
    """Whether the value means nothing without the name of its attribute."""
    return is_numbers(value) or value in ("True", "False")


def is_unnamed(attribute: str) -> bool:
    """Whether it is called by its position, as the columns of a table without a header are."""
    return _UNNAMED_COLUMN.fullmatch(attribute) is not None


def in_words(attribute: str, value: str) -> str:
    """A value that can stand alone: "department 4", or the end of Science/Machine_Learning."""
    if is_code(value):
        return f"{'category' if is_unnamed(attribute) else attribute} {value}"
    leaf = value.rstrip("/").rpartition("/")[2]
    is_path = len(leaf) > 2 and not is_numbers(leaf) and not re.search("[<>]", value)
    return " ".join((leaf if is_path else value).replace("_", " ").split()) or value


def listed(parts: Iterable[str], length: int = LONGEST_NAME) -> str:
    """The first part, and as many of the next two as fit whole."""
    distinct = list(dict.fromkeys(filter(None, (" ".join(part.split()) for part in parts))))
    for count in range(min(len(distinct), _MOST_PARTS), 1, -1):
        if len(text := _joined(distinct[:count])) <= length:
            return text
    return shortened(distinct[0], length) if distinct else ""


def whole_parts(name: str, length: int) -> str:
    """The leading parts of a list that fit in this length. Empty if the first does not."""
    if len(name) <= length:
        return name
    separator = _separator_of(name)
    return name[: length + len(separator)].rpartition(separator)[0]


def first_part(name: str) -> str:
    return name.partition(_separator_of(name))[0]


def distinct_starts(names: Iterable[str], length: int) -> list[str]:
    """The start of each name, with the part that tells it from an earlier one that starts so."""
    labels: list[str] = []
    taken: set[str] = set()
    for name in names:
        start, separator = whole_parts(name, length) or first_part(name), _separator_of(name)
        first, *later = name.split(separator)
        pairs = [separator.join([first, part]) for part in later]
        fitting = [each for each in pairs if len(each) <= 1.6 * length]
        choices = [start, *fitting, *(f"…{separator}{part}" for part in later)]
        labels.append(next((each for each in choices if each not in taken), name))
        taken.add(labels[-1])
    return labels


def shortened(text: str, length: int) -> str:
    """At most this length, cut after a word if one ends near."""
    if len(text) <= length:
        return text
    if text.isascii() and " " not in text:  # addresses and paths differ at their ends
        return f"{text[: length // 3]}…{text[length // 3 + 1 - length :]}"
    end = text.rfind(" ", 2 * length // 3, length)
    return cut_short(text, length if end < 0 else end + 1)


def cut_short(text: str, length: int) -> str:
    """The start of a longer text, never cut between a letter and its marks."""
    end = next((at for at in range(length - 1, 0, -1) if not is_mark(text[at])), length - 1)
    return text[:end].rstrip(" ,;:") + "…"


def numbered(name: str, number: int) -> str:
    suffix = f" ({number})"
    room = LONGEST_NAME - len(suffix)
    return (whole_parts(name, room) or shortened(name, room)) + suffix


def unnumbered(name: str) -> str:
    return re.sub(r" \(\d{1,3}\)$", "", name)


def _joined(parts: list[str]) -> str:
    used = [at for at, each in enumerate(_SEPARATORS) if each.strip() in "".join(parts)]
    return _SEPARATORS[min(max(used, default=-1) + 1, len(_SEPARATORS) - 1)].join(parts)


def _separator_of(name: str) -> str:
    return next((each for each in reversed(_SEPARATORS) if each in name), _SEPARATORS[0])
