"""Tables in Excel workbooks, NodeXL's included."""

import sys
import warnings
from collections.abc import Iterator, Sequence
from datetime import datetime, time
from typing import IO, Any, cast

from dircomm_core.errors import InputError
from dircomm_core.model.network.columns import find_ends
from dircomm_core.model.network.report import counted
from dircomm_core.read import limits
from dircomm_core.read.source import Source, foreign_parser, listed, quoted
from dircomm_core.read.tables.table import Batch, Row, Table
from dircomm_core.read.tables.workbook_errors import ERRORS, ErrorCells
from dircomm_core.read.tables.workbook_parts import MeasuredParts
from dircomm_core.read.weights import Where

_KIND = "an Excel workbook"
_LAST_ROW = 1 << 20  # Excel's own limit
_EDGE_SHEETS = ("edges", "links", "arcs", "edge list", "edgelist", "ties")
_NODE_SHEETS = ("nodes", "vertices", "node list", "nodelist")
# Columns that NodeXL keeps for drawing and for its own bookkeeping.
NODEXL_COLUMNS = {"ID", "X", "Y", "Dynamic Filter", "Layout Order", "Locked?", "Visibility"}


class Workbook:
    def __init__(self, source: Source) -> None:
        from openpyxl.reader.excel import ExcelReader

        self._limit = source.limit
        with foreign_parser(_KIND), warnings.catch_warnings(action="ignore"):
            stream = source.in_memory().open()
            reader = ExcelReader(stream, read_only=True, data_only=True, keep_links=False)
            reader.archive = MeasuredParts(cast(IO[bytes], stream), source.limit)
            try:
                reader.read()
            except ValueError as error:  # openpyxl wraps a refusal in its own words
                raise (
                    error.__cause__ if isinstance(error.__cause__, InputError) else error
                ) from None
            self._sheets = {sheet.title: sheet for sheet in reader.wb.worksheets}
        self.is_nodexl = {"Edges", "Vertices", "Misc"} <= set(self._sheets)

    def edge_sheet(self, part: str | None) -> "Sheet":
        """The sheet that the user named, or else the one that holds edges."""
        if part is not None and part not in self._sheets:
            names = listed(list(self._sheets), 12)
            raise InputError(f"the workbook has no sheet {quoted(part)}. It has {names}.")
        sheet = self._sheet(part) if part else self._named(_EDGE_SHEETS) or self._find_edges()
        if self.is_nodexl:
            settings = (row.filled for row in self._sheet("Misc").sample)
            sheet.undirected = any(
                "Graph Directedness" in cells and "Undirected" in cells for cells in settings
            )
        return sheet

    def node_sheet(self) -> "Sheet | None":
        return self._named(_NODE_SHEETS)

    def first_table(self) -> "Sheet":
        filled = self._filled_sheets()
        return next((sheet for sheet in filled if sheet.has_columns), filled[0])

    def _sheet(self, title: str) -> "Sheet":
        is_nodexl = self.is_nodexl and title in ("Edges", "Vertices")
        return Sheet(self._sheets[title], is_nodexl, self._limit)

    def _named(self, titles: tuple[str, ...]) -> "Sheet | None":
        found = [title for title in self._sheets if title.strip().casefold() in titles]
        return self._sheet(found[0]) if found else None

    def _filled_sheets(self) -> list["Sheet"]:
        shown = [title for title, sheet in self._sheets.items() if sheet.sheet_state == "visible"]
        samples = limits.Allowance(
            self._limit, "a look at all its sheets", "Choose one with the part option."
        )
        filled = []
        for sheet in map(self._sheet, shown):
            samples.spend(sum(map(_bytes_of, sheet.sample)))
            if sheet.sample:
                filled.append(sheet)
        if not filled:
            raise InputError("the workbook is empty.")
        return filled

    def _find_edges(self) -> "Sheet":
        filled = self._filled_sheets()
        tables = [
            sheet
            for sheet in filled
            if sheet.title.strip().casefold() not in _NODE_SHEETS and sheet.has_columns
        ]
        headed = [sheet for sheet in tables if any(find_ends(r.cells) for r in sheet.sample[:20])]
        found = headed or tables or filled[:1]
        if len(found) > 1:
            names = listed([sheet.title for sheet in found], 12)
            raise InputError(f"the sheets {names} may hold edges. Choose one with the part option.")
        return found[0]


class Sheet(Table):
    def __init__(self, sheet: Any, is_nodexl: bool, limit: int) -> None:
        self._sheet, self.is_nodexl, self.limit = sheet, is_nodexl, limit
        self._skipped: set[int] = set()
        self._errors, self._used_columns = ErrorCells(), set[int]()
        self._visibility: int | None = None
        self.title: str = sheet.title
        self.format = f"sheet {quoted(self.title)} of {'a NodeXL workbook' if is_nodexl else _KIND}"
        sheet.reset_dimensions()  # some programs write wrong ones
        if is_nodexl:
            self.names = next((row.cells for row in self._cells(2)), [])
            if "Visibility" in self.names and self.title == "Edges":
                self._visibility = self.names.index("Visibility")
        self._take_sample(self.rows())
        self.has_columns = any(len(row.filled) > 1 for row in self.sample)

    @property
    def notes(self) -> list[str]:
        notes = self._errors.notes(self._used_columns)
        if self._skipped:
            notes.append(
                f"{counted(len(self._skipped), 'row')} left out, whose Visibility is Skip."
            )
        return notes

    def batch_of(self, rows: list[Row], columns: Sequence[int]) -> Batch:
        self._used_columns.update(columns)
        return super().batch_of(rows, columns)

    def where(self, rows: Sequence[Row]) -> Where:
        return lambda place: f"row {rows[place].line}{self._errors.aside(rows[place].line)}"

    def rows(self, first_line: int = 1) -> Iterator[Row]:
        for row in self._cells(max(first_line, 3 if self.is_nodexl else 1)):
            if self._visibility is not None and row.cell(self._visibility) in ("Skip", "0"):
                self._skipped.add(row.line)
            elif not self.is_nodexl or any(row.cells[:2]):
                yield row

    def _cells(self, first_line: int) -> Iterator[Row]:
        with foreign_parser(_KIND):
            rows = self._sheet.iter_rows(min_row=first_line, max_row=None, values_only=True)
            for line, values in enumerate(rows, first_line):
                if line > _LAST_ROW:
                    raise InputError(f"it has more than the {_LAST_ROW:,} rows of a sheet.")
                # Any number of cells may share one long text.
                length = sum(len(value) for value in values if type(value) is str)
                limits.check_length(length, f"row {line}")
                cells = list(map(_as_text, values))
                if not ERRORS.isdisjoint(cells):
                    self._errors.blank(cells, line)
                while cells and not cells[-1]:
                    cells.pop()
                if cells:
                    yield Row(line, cells)


def _bytes_of(row: Row) -> int:
    return sys.getsizeof(row.cells) + sum(map(sys.getsizeof, row.filled))


def _as_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e21:
        return str(int(value))
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    return str(value).strip()
