"""Matching a matrix's column labels with its rows', where a program has changed the header."""

import re
from collections import Counter
from collections.abc import Callable

_PREFIX = re.compile(r"^[xv.](?=[0-9.])")
_COPY_MARK = re.compile(r"\.[0-9]*$")


def is_numbering(labels: list[str]) -> bool:
    """Whether these are R's names for columns that have none: V1, V2 or X1, X2."""
    return any(
        all(label.upper() == f"{letter}{number}" for number, label in enumerate(labels, 1))
        for letter in "VX"
    )


def spelled_like(row_labels: list[str], column_labels: list[str]) -> list[str]:
    """The column labels, each as its row spells it.

    R, MATLAB and Stata make a header into names of variables: `101` becomes `X101`, and `New York`
    becomes `New.York`. Letter case may differ too.
    """
    rows = set(row_labels)
    if rows <= set(column_labels):
        return list(column_labels)
    if len(row_labels) == len(column_labels) and all(map(_is_made_of, column_labels, row_labels)):
        return list(row_labels)
    spellings = _by_distinct_key(row_labels, str.casefold)
    # Rows 1, 2, 3 under V1, V2 are cases and variables, not the same things.
    variables = {} if is_numbering(column_labels) else _by_distinct_key(row_labels, _dotted)

    def spelled(label: str) -> str:
        if label in rows or label.casefold() in spellings:
            return label if label in rows else spellings[label.casefold()]
        return next((variables[key] for key in _readings(label) if key in variables), label)

    found = list(map(spelled, column_labels))
    return found if len(set(found)) == len(set(column_labels)) else list(column_labels)


def _by_distinct_key(labels: list[str], key_of: Callable[[str], str]) -> dict[str, str]:
    keys = list(map(key_of, labels))
    counts = Counter(keys)
    return {key: label for key, label in zip(keys, labels, strict=True) if counts[key] == 1}


def _dotted(label: str) -> str:
    return re.sub(r"[\W_]", ".", re.sub(r"^(\d+)\.0$", r"\1", label.casefold()))


def _readings(name: str) -> list[str]:
    """What a variable's name may have been made of, with a dot for each sign."""
    if not re.fullmatch(r"[\w.]+", name):
        return []
    return [_dotted(name), _PREFIX.sub("", _dotted(name))]


def _is_made_of(name: str, label: str) -> bool:
    """R also adds a dot to a reserved word, and a number to a name that is taken."""
    readings = _readings(name)
    readings += [_COPY_MARK.sub("", reading) for reading in readings]
    return name == label or _dotted(label) in readings
