"""What text files, workbooks and Parquet files have in common."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple, TypeVar

import pyarrow as pa

from dircomm_core.compiled import Array
from dircomm_core.read import limits
from dircomm_core.read.source import quoted
from dircomm_core.read.weights import Where

SAMPLE_ROWS = 2000
BATCH_ROWS = 1 << 17
BATCH_BYTES = 1 << 24
_SAMPLE_CELLS = 200_000
_USUAL_CELL_BYTES = 256
_ROW_BYTES = 32  # what it takes to find a kept row by its id
Result = TypeVar("Result")


class Row(NamedTuple):
    """Trimmed cells, at least one of them filled."""

    line: int
    cells: list[str]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


class Batch(NamedTuple):
    """Some columns of many rows, as trimmed text. An empty cell is ""."""

    columns: list[pa.Array]
    where: Where

    def take(self, places: Array) -> "Batch":
        columns, where = [cells.take(places) for cells in self.columns], self.where
        return Batch(columns, lambda place: where(int(places[place])))


class Region(NamedTuple):
    """The part of a table to read."""

    first_line: int
    columns: Sequence[int]
    width: int | None = None  # a row with more cells than this is an error
    kept: limits.Allowance | None = None  # for a reader that keeps every cell
    needs_both_ends: bool = False  # a line that stops before the first two columns is an error
    separator_option: bool = True  # whether that option applies to this table

    def charge(self, columns: list[pa.Array]) -> None:
        if self.kept is not None:
            spare = _ROW_BYTES + limits.CELL_BYTES // 2 * len(columns)  # beside Arrow's offsets
            self.kept.spend(spare * len(columns[0]) + sum(cells.nbytes for cells in columns))


class LongCells:
    """Bounds the work on a format in which a long text is stored once for many cells."""

    def __init__(self, limit: int) -> None:
        advice = "Shorten them, or choose other columns."
        self._allowance = limits.Allowance(limit, "the long texts that its rows repeat", advice)

    def charge(self, columns: list[pa.Array]) -> None:
        excess = sum(cells.nbytes - _USUAL_CELL_BYTES * len(cells) for cells in columns)
        self._allowance.spend(max(excess, 0))


class Table(ABC):
    """Rows of cells. Layouts are found from `sample`, so that opening a huge table is quick."""

    format: str
    limit: int  # the most bytes that its file may unpack to
    sample: list[Row]
    complete: bool  # whether the sample is the whole table
    unit = "row"
    separator: str | None = None
    names: list[str] | None = None  # column names that the format itself declares
    comments: Sequence[str] = ()  # the comment lines above the first row
    undirected = False
    marks_missing = False  # text is in quotes, so that a bare NA is a missing value, as in R
    weights_are_optional = False  # an edge without one weighs 1, as in the graph formats

    @property
    def notes(self) -> list[str]:
        """What was guessed or skipped in the rows read so far."""
        return []

    @abstractmethod
    def rows(self, first_line: int = 1) -> Iterator[Row]: ...

    def map_batches(self, region: Region, work: Callable[[Batch], Result]) -> Iterator[Result]:
        """`work` of each batch, in order. It may be called from several threads at once."""
        return map(work, self.batches_of(self.rows(region.first_line), region))

    def batches_of(self, rows: Iterable[Row], region: Region) -> Iterator[Batch]:
        long_cells = LongCells(self.limit)
        for some in _grouped(rows, len(region.columns)):
            batch = self.batch_of(some, region.columns)
            long_cells.charge(batch.columns)
            region.charge(batch.columns)
            yield batch

    def batch_of(self, rows: list[Row], columns: Sequence[int]) -> Batch:
        arrays = [pa.array([row.cell(column) for row in rows], pa.string()) for column in columns]
        return Batch(arrays, self.where(rows))

    def where(self, rows: Sequence[Row]) -> Where:
        return lambda place: f"{self.unit} {rows[place].line}"

    def _take_sample(self, rows: Iterator[Row]) -> None:
        self.sample, cells, characters = [], 0, 0
        for row in rows:
            limits.check_names(len(row.cells), "columns")
            self.sample.append(row)
            cells += len(row.cells)
            characters += len("".join(row.cells))
            large = cells > _SAMPLE_CELLS or characters > BATCH_BYTES
            if len(self.sample) >= SAMPLE_ROWS or (large and len(self.sample) > 2):
                self.complete = False
                return
        self.complete = True


def one_id(where: str, cell: str) -> str:
    """The fault of a row that lacks an end."""
    what = f"only one id, {quoted(cell)}" if cell else "no ids"
    hint = " If spaces separate ids, set the separator option." * (" " in cell)
    return f"{where} has {what}, and an edge needs two.{hint}"


def _grouped(rows: Iterable[Row], columns: int) -> Iterator[list[Row]]:
    """Runs of rows that are small both as they are and as this many columns."""
    group, size = list[Row](), 0
    for row in rows:
        group.append(row)
        size += limits.CELL_BYTES * (len(row.cells) + columns) + len("".join(row.cells))
        if len(group) >= BATCH_ROWS or size > BATCH_BYTES:
            yield group
            group, size = [], 0
    if group:
        yield group


def stacked(pieces: Iterable[list[pa.Array]]) -> list[pa.Array]:
    """The columns of several batches, end to end."""
    return [
        column[0] if len(column) == 1 else pa.concat_arrays(column)
        for column in zip(*pieces, strict=True)
    ]
