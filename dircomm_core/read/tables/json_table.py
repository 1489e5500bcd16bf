"""Tables in JSON: a list of records or of rows, or one of them in each line."""

import json
import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from dircomm_core.model.network.columns import find_ends
from dircomm_core.read import limits
from dircomm_core.read.graphs.json_columns import are_long_rows
from dircomm_core.read.graphs.json_pieces import LongArray, check_held, load_line
from dircomm_core.read.graphs.json_records import ARRAY, as_record, as_text, is_element
from dircomm_core.read.options import ReadOptions
from dircomm_core.read.tables.matrix_layout import find_matrix
from dircomm_core.read.tables.table import SAMPLE_ROWS, Row, Table
from dircomm_core.read.text import Text

_LIST = re.compile(r"\s*\[")
# Inside one document, a comma would part the two.
_TWO_LINES = re.compile(r"\s*[\[{][^\r\n]*[\]}][ \t]*[\r\n]\s*[\[{]")
_FIRST_ENTRIES = 100
_LONGEST_NAME = 200


def find_json_table(text: Text, options: ReadOptions) -> Table | None:
    """The file as a table, unless it is a graph or a plain list of links."""
    start = text.start()
    if _TWO_LINES.match(start):
        return JsonTable(_Lines(text), "JSON Lines", text.source.limit)
    if not (opening := _LIST.match(start)):
        return None
    entries = LongArray(text, len(opening[0].encode()), 1 + opening[0].count("\n"))
    first = next(iter(entries), None)
    is_forced = options.format not in (None, "json") or options.list_separator is not None
    if isinstance(first, dict):
        if not is_forced and (
            is_element(first) or _are_links(entries) or _are_named_links(entries, options)
        ):
            return None
        return JsonTable(entries, "a JSON list of records", text.source.limit)
    if not isinstance(first, ARRAY) or (not is_forced and are_long_rows(entries)):
        return None
    table = JsonTable(entries, "a JSON list of rows", text.source.limit)
    chosen = (options.source, options.target, options.time, options.header)
    has_header = bool(table.sample and find_ends(table.sample[0].cells))
    if is_forced or has_header or any(chosen) or find_matrix(table, options):
        return table
    return None


def _are_links(entries: Iterable[Any]) -> bool:
    """Whether the records name their two ends, and have one node at each."""
    ends: list[str] = []
    for record in map(as_record, islice(entries, _FIRST_ENTRIES)):
        ends = ends or [list(record)[place] for place in find_ends(list(record)) or ()]
        if not ends or any(isinstance(record.get(end), list | None) for end in ends):
            return False
    return True


def _are_named_links(entries: Iterable[Any], options: ReadOptions) -> bool:
    """Whether the options name the ends of links that have whole nodes, or their own direction."""
    ends = (options.source or "source", options.target or "target")
    return any(
        all(end in record for end in ends)
        and (
            any(isinstance(record[str(end)], dict) for end in ends)
            or record.get("undirected") is True
            or record.get("directed") is False
        )
        for record in map(as_record, islice(entries, _FIRST_ENTRIES))
    )


class _Lines:
    def __init__(self, text: Text) -> None:
        self._text = text

    def __iter__(self) -> Iterator[Any]:
        return (load_line(line, number) for number, line in self._text.lines())


class JsonTable(Table):
    """The keys of the first records are the columns. A nested one is named like `user.name`."""

    unit = "entry"

    def __init__(self, entries: Iterable[Any], format_name: str, limit: int) -> None:
        self._entries, self.format, self.limit = entries, format_name, limit
        self._columns: dict[str, int] = {}
        for entry in islice(entries, SAMPLE_ROWS):
            if not isinstance(entry, dict):
                break
            for name in _flattened(entry):
                self._columns.setdefault(name, len(self._columns))
            limits.check_names(len(self._columns), "columns")
        self.names = list(self._columns) or None
        self.weights_are_optional = self.names is not None
        self._take_sample(self.rows())

    def rows(self, first_line: int = 1) -> Iterator[Row]:
        for number, entry in islice(enumerate(self._entries, 1), max(first_line - 1, 0), None):
            check_held(entry)
            if isinstance(entry, dict):
                flat = _flattened(entry)
                cells = [_cell(flat.get(name)) for name in self._columns]
            else:
                cells = list(map(_cell, entry if isinstance(entry, list) else [entry]))
            if any(cells):
                yield Row(number, cells)


def _flattened(record: dict[str, Any], prefix: str = "") -> dict[str, Any]:
    """A list of records, such as a post's mentions, gives a list for each of their keys."""
    flat: dict[str, Any] = {}
    for key, value in (record if prefix else as_record(record)).items():
        name = (prefix + as_text(key))[:_LONGEST_NAME]
        if isinstance(value, dict):
            flat |= _flattened(value, f"{name}.")
        elif isinstance(value, list) and value and all(isinstance(item, dict) for item in value):
            lists: dict[str, list[Any]] = {}
            for item in value:
                for inner, cell in _flattened(item, f"{name}.").items():
                    lists.setdefault(inner, []).append(cell)
            flat |= lists
        else:
            flat[name] = value
    return flat


def _cell(value: Any) -> str:
    if not isinstance(value, list):
        return as_text(value)
    items = [text for item in value if (text := as_text(item))]
    return json.dumps(items, ensure_ascii=False) if items else ""
