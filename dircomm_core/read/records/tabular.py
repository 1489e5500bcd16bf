"""Exports with a record in each row, as text or in a workbook."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, dropwhile

from dircomm_core.read import limits
from dircomm_core.read.records import databases
from dircomm_core.read.records.columns import Columns, find_columns, plain_names
from dircomm_core.read.records.lines import (
    numbered_lines,
    quoted_rows,
    split_cells,
    unquoted_rows,
)
from dircomm_core.read.records.work import Broken, Export, Record, describe, find_year
from dircomm_core.read.tables.table import Row, Table
from dircomm_core.read.text import Text

_HEADER_ROWS = 10  # a title or a notice may stand above the header
_DIALECTS = {",": "CSV", "\t": "tab-separated", ";": "CSV with semicolons", "|": "bar-separated"}
_MISSING = {"", "NA", "N/A", "#N/A", "NaN", "nan", "NULL", "null", "None"}
_ROUNDED = re.compile(r"\d(?:[.,]\d+)?[Ee]\+?\d+")


def text_table_export(text: Text, start: str, separator: str | None) -> Export | None:
    for number, line in enumerate(start.encode().splitlines()[:_HEADER_ROWS], 1):
        for mark in [separator] if separator else _DIALECTS:
            header = split_cells(line.decode(), mark)
            if columns := find_columns(header, start):
                return _text_export(text, columns, Row(number, header), mark)
    return None


def _text_export(text: Text, columns: Columns, header: Row, separator: str) -> Export:
    reader = _RowReader(columns, header.cells)

    def entries() -> Iterator[Record | Broken]:
        below = dropwhile(lambda line: line[0] <= header.line, numbered_lines(text))
        if separator == "\t" and columns.database is databases.WEB_OF_SCIENCE:
            return reader.entries(unquoted_rows(below, reader.width))
        return reader.entries(quoted_rows(below, separator, reader.width))

    dialect = _DIALECTS.get(separator, "text")
    return Export(
        columns.database,
        dialect,
        entries,
        columns.parse_reference,
        reader.has_references,
        lambda: text.notes,
    )


def sheet_export(sheet: Table) -> Export | None:
    found = ((row, find_columns(row.cells)) for row in sheet.sample[:_HEADER_ROWS])
    header, columns = next(((row, columns) for row, columns in found if columns), (None, None))
    if header is None or columns is None:
        return None
    reader = _RowReader(columns, header.cells)

    def rows(first_line: int) -> Iterator[Row]:
        repeated = limits.Allowance(sheet.limit, "the texts of its rows", "Save it as CSV.")
        for row in sheet.rows(first_line):
            repeated.spend(sum(map(len, row.cells)))
            yield Row(row.line, row.cells + [""] * (reader.width - len(row.cells)))

    return Export(
        columns.database,
        "Excel",
        lambda: reader.entries(rows(header.line + 1)),
        columns.parse_reference,
        reader.has_references,
        unit="row",
    )


class _RowReader:
    def __init__(self, columns: Columns, header: list[str]) -> None:
        while not header[-1].strip():
            header = header[:-1]
        self._columns, self._header, self.width = columns, header, len(header)
        names = plain_names(header)
        self._places = columns.places(names)
        lists = [*self._places.get("references", ()), *self._places.get("cited_by", ())]
        self.has_references = bool(lists)
        self._least_width = max([0, *lists, *self._places.get("key", ())]) + 1
        funding = [place for place, name in enumerate(names) if name.startswith("funding text")]
        self._after_funding = funding[-1] + 1 if funding and names[-1] == "eid" else None

    def entries(self, rows: Iterable[Row | Broken]) -> Iterator[Record | Broken]:
        for row in rows:
            if isinstance(row, Broken):
                yield row
            # Files that were joined end to end repeat their header.
            elif any(map(str.strip, row.cells)) and row.cells[: self.width] != self._header:
                limits.check_names(len(row.cells), "columns")
                yield self._entry(row.line, self._aligned(row.cells))

    def _aligned(self, cells: list[str]) -> list[str]:
        """Return a row's cells lined up with the header.

        Scopus gives each paragraph on funding a cell, whether or not the header has one.
        """
        spare, cut = len(cells) - self.width, self._after_funding
        if spare > 0 and cut and cells[-1].startswith("2-s2.0-"):
            return cells[:cut] + cells[cut + spare :]
        return cells

    def _entry(self, line: int, cells: list[str]) -> Record | Broken:
        filled: dict[str, list[str]] = {}
        for name, places in self._places.items():
            for place in places:
                if place < len(cells) and (cell := cells[place].strip()) not in _MISSING:
                    filled.setdefault(name, []).append(cell)

        def first(name: str) -> str:
            return filled[name][0] if name in filled else ""

        def listed(name: str) -> list[str]:
            items = columns.split_references(first(name)) if name in filled else ()
            return list(filter(None, map(str.strip, items)))

        columns, year = self._columns, first("year")
        is_shifted = len(cells) != self.width and year and not find_year(year)
        if len(cells) < self._least_width or any(cells[self.width :]) or is_shifted:
            fault = f"has {len(cells):,} of the header's {self.width:,} cells"
            if len(cells) > self.width:
                fault = f"has {len(cells):,} cells, where the header has {self.width:,}"
            return Broken(line, fault, first("title"))
        ids = map(first, ("pmid", "references", "cited_by"))
        if columns.database is databases.ICITE and any(map(_ROUNDED.fullmatch, ids)):
            return Broken(line, "has an id that a spreadsheet rounded", first("title"))
        work = describe(
            key=first("key").removeprefix("https://openalex.org/"),
            authors=columns.split_authors(first("authors")),
            keywords=chain.from_iterable(map(columns.split_keywords, filled.get("keywords", ()))),
            **{
                name: first(name)
                for name in ("doi", "pmid", "year", "title", "venue", "volume", "issue", "page")
            },
        )
        return Record(line, work, listed("references"), listed("cited_by"))
