"""What text files, workbooks and Parquet files have in common."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple, TypeVar

import pyarrow as pa

from dircomm_core.errors import InputError
from dircomm_core.reading.limits import MAX_COLUMNS
from dircomm_core.reading.weights import Where

SAMPLE_ROWS = 2000
BATCH_ROWS = 1 << 17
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


class Region(NamedTuple):
    """The part of a table to read."""

    first_line: int
    columns: Sequence[int]
    width: int | None = None  # a row with more cells than this is an error


class Table(ABC):
    """Rows of cells. Layouts are found from `sample`, so that opening a huge table is quick."""

    format: str
    sample: list[Row]
    complete: bool  # whether the sample is the whole table
    unit = "row"
    separator: str | None = None
    names: list[str] | None = None  # column names that the format itself declares
    comments: Sequence[str] = ()  # the comment lines above the first row
    undirected = False

    @property
    def notes(self) -> list[str]:
        """What was guessed or skipped in the rows read so far."""
        return []

    @abstractmethod
    def rows(self, first_line: int = 1) -> Iterator[Row]: ...

    def map_batches(self, region: Region, work: Callable[[Batch], Result]) -> Iterator[Result]:
        """`work` of each batch, in order. It may be called from several threads at once."""
        rows = self.rows(region.first_line)
        while some := list(islice(rows, BATCH_ROWS)):
            yield work(self.batch_of(some, region.columns))

    def batch_of(self, rows: list[Row], columns: Sequence[int]) -> Batch:
        arrays = [pa.array([row.cell(column) for row in rows], pa.string()) for column in columns]
        return Batch(arrays, self.where(rows))

    def where(self, rows: Sequence[Row]) -> Where:
        return lambda place: f"{self.unit} {rows[place].line}"

    def _take_sample(self, rows: Iterator[Row]) -> None:
        self.sample, cells = [], 0
        for row in rows:
            if len(row.cells) > MAX_COLUMNS:
                raise InputError(f"it has more than {MAX_COLUMNS:,} columns, which is the limit.")
            self.sample.append(row)
            cells += len(row.cells)
            if len(self.sample) >= SAMPLE_ROWS or (cells > 200_000 and len(self.sample) > 2):
                self.complete = False
                return
        self.complete = True
