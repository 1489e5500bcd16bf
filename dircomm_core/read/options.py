"""The choices a user can make about how a file is read."""

import codecs
from dataclasses import dataclass

from dircomm_core.errors import InputError

WHITESPACE = " "
ADJACENCY_LIST = "adjacency-list"
NO_LISTS = "none"
FORMATS = (
    "edges",
    ADJACENCY_LIST,
    "matrix",
    "sif",
    "tgf",
    "graphml",
    "gexf",
    "gml",
    "pajek",
    "matrix-market",
    "json",
)
SIGNS = ("positive", "negative")
SEPARATOR_NAMES = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|", "space": WHITESPACE}
_SEPARATOR_SPELLINGS = {**SEPARATOR_NAMES, "\\t": "\t", "whitespace": WHITESPACE, "pipe": "|"}

Column = str | int  # a name, or a number counted from 1


@dataclass(frozen=True)
class ReadOptions:
    """The options of `read_network`, which describes each. None means: find out from the file."""

    source: Column | None = None
    target: Column | None = None
    weight: Column | None = None
    header: bool | None = None
    separator: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    format: str | None = None
    part: str | None = None
    node_id: Column | None = None
    node_name: Column | None = None
    reverse: bool = False
    ignore_weights: bool = False
    keep_self_loops: bool = False
    sum_repeats: bool = True
    two_mode: bool = False
    time: Column | None = None
    day_first: bool | None = None
    signs: str | None = None
    list_separator: str | None = None
    only_records: bool = False
    min_cited: int = 1

    def __post_init__(self) -> None:
        if self.separator is not None:
            object.__setattr__(self, "separator", _checked_separator(self.separator))
        if self.encoding is not None:
            object.__setattr__(self, "encoding", checked_encoding(self.encoding))
        if self.list_separator is not None:
            object.__setattr__(self, "list_separator", _checked_list_separator(self.list_separator))
        for name, value in (("header", self.header), ("day first", self.day_first)):
            if value is not None and not isinstance(value, bool):
                raise InputError(f"The {name} option is true or false, not {value!r}.")
        if self.day_first is not None and self.time is None:
            raise InputError("The day first option needs a column of dates in the time option.")
        if self.decimal not in (None, ".", ","):
            raise InputError(f"The decimal option is '.' or ',', not {self.decimal!r}.")
        if self.format not in (None, *FORMATS):
            raise InputError(f"The format is one of {', '.join(FORMATS)}; not {self.format!r}.")
        if self.signs not in (None, *SIGNS):
            raise InputError(f"The signs option is {' or '.join(SIGNS)}, not {self.signs!r}.")
        if type(self.min_cited) is not int or self.min_cited < 1:
            raise InputError(f"min_cited is a whole number of at least 1, not {self.min_cited!r}.")
        if self.weight is not None and self.ignore_weights:
            raise InputError("Choose a weight column or ignore the weights, not both.")


def checked_encoding(name: str) -> str:
    """Python's own name for a text encoding."""
    try:
        "a".encode(name)
        return codecs.lookup(name).name
    except (LookupError, TypeError, ValueError):
        raise InputError(
            f"The encoding {name!r} is unknown. Try utf-8, utf-16, windows-1252 or shift-jis."
        ) from None


def _checked_list_separator(given: str) -> str:
    if not isinstance(given, str) or not given:
        names = ", ".join([*SEPARATOR_NAMES, NO_LISTS])
        raise InputError(f"The list separator is some text, or one of {names}; not {given!r}.")
    return _SEPARATOR_SPELLINGS.get(given, given)


def _checked_separator(given: str) -> str:
    separator = _SEPARATOR_SPELLINGS.get(given, given)
    usable = isinstance(separator, str) and len(separator) == 1 and separator.isascii()
    if not usable or separator in '"\r\n\0':
        names = ", ".join(SEPARATOR_NAMES)
        raise InputError(f"The separator is one character, or one of {names}; not {given!r}.")
    return separator
