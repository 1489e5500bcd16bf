"""Tables in Parquet."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

import pyarrow as pa
import pyarrow.compute as pc

from dircomm_core.errors import InputError
from dircomm_core.read import limits
from dircomm_core.read.source import Source, foreign_parser, quoted
from dircomm_core.read.tables.blocks import map_ahead
from dircomm_core.read.tables.parquet_sizes import ColumnSizes, longest_value
from dircomm_core.read.tables.table import (
    BATCH_BYTES,
    BATCH_ROWS,
    SAMPLE_ROWS,
    Batch,
    LongCells,
    Region,
    Result,
    Row,
    Table,
    stacked,
)

_LEAST_ROW_BYTES = 4  # as in the shortest row of text, since runs of equal values pack to nothing
_NOT_SHOWN = "..."
_UNNAMED_INDEX = "__index_level_"

Columns = list[pa.Array]


class ParquetTable(Table):
    format = "Parquet"

    def __init__(self, source: Source, fields: list[str] | None = None) -> None:
        from pyarrow import parquet

        self._source, self.limit = source.seekable(), source.limit
        with self._source.open() as stream, foreign_parser("Parquet"):
            file = parquet.ParquetFile(stream)
            self._schema = file.schema_arrow
            self._fields = fields or self._schema.names
            limits.check_names(file.metadata.num_columns, "columns")
            groups = map(file.metadata.row_group, range(file.num_row_groups))
            size = sum(
                max(group.total_byte_size, _LEAST_ROW_BYTES * group.num_rows) for group in groups
            )
        limits.check_unpacked(size, source.limit)
        self.names = ["" if name.startswith(_UNNAMED_INDEX) else name for name in self._fields]
        if fields is None and self.names[-1:] == [""] and _holds_numbers(self._schema.types[-1]):
            self.names[-1] = "index"  # numbers without a name would be taken for weights
        self._take_sample(_rows(self._read(self._fields, SAMPLE_ROWS, is_sample=True)))

    def labels_first(self) -> "ParquetTable":
        """The table as a matrix is laid out. pandas stores the labels of the rows last."""
        if len(self._fields) < 3 or not all(map(_holds_numbers, self._schema.types[:-1])):
            return self
        last = self._fields[-1]
        with foreign_parser("Parquet"):
            indexes = (self._schema.pandas_metadata or {}).get("index_columns")
        if indexes != [last] and not last.startswith(_UNNAMED_INDEX):
            return self
        return ParquetTable(self._source, [last, *self._fields[:-1]])

    def rows(self, first_line: int = 1) -> Iterator[Row]:
        return _rows(self._read(self._fields, SAMPLE_ROWS))

    def map_batches(self, region: Region, work: Callable[[Batch], Result]) -> Iterator[Result]:
        def work_on_text(run: tuple[int, list[Columns]]) -> Result:
            line, pieces = run
            columns = stacked(list(map(_as_text, piece)) for piece in pieces)
            region.charge(columns)
            return work(Batch(columns, partial(_row_name, line)))

        names = [self._fields[column] for column in region.columns]
        return map_ahead(work_on_text, _runs(self._read(names, BATCH_ROWS)))

    def _read(self, names: Sequence[str], most: int, is_sample: bool = False) -> Iterator[Columns]:
        """The named columns, in pieces that fit in memory however their values repeat."""
        from pyarrow import parquet

        long_cells, room = LongCells(self.limit), self.limit // 8
        with self._source.open() as stream, foreign_parser("Parquet"):
            file = parquet.ParquetFile(stream)
            sizes = ColumnSizes(stream, file, self.limit)
            for group in range(file.num_row_groups):
                widths = sizes.cell_bytes(group, names)
                if not is_sample:
                    _check_all_fit(names, widths)
                size = min(max(room // max(sum(widths.values()), 1), 1), most)
                for batch in file.iter_batches(size, [group], list(widths)):
                    batch.validate(full=True)
                    unread = None if len(widths) == len(names) else [_NOT_SHOWN] * batch.num_rows
                    columns = [
                        _expanded(batch[name], name) if name in widths else pa.array(unread)
                        for name in names
                    ]
                    long_cells.charge(columns)
                    yield columns


def _holds_numbers(kind: pa.DataType) -> bool:
    return any(
        test(kind) for test in (pa.types.is_integer, pa.types.is_floating, pa.types.is_boolean)
    )


def _check_all_fit(names: Sequence[str], widths: dict[str, int]) -> None:
    for name in names:
        if name not in widths:
            raise InputError(
                f"the column {quoted(name)} holds lists or texts that would take too much memory "
                "for a file of its size. Leave that column out."
            )


def _expanded(column: pa.Array, name: str) -> pa.Array:
    if pa.types.is_dictionary(column.type):
        column = column.dictionary_decode()
    if column.nbytes > limits.MAX_LINE_BYTES:
        limits.check_length(longest_value(column), f"a value in the column {quoted(name)}")
    return column


def _rows(pieces: Iterable[Columns]) -> Iterator[Row]:
    line = 0
    for columns in pieces:
        for cells in zip(*(_as_text(column).to_pylist() for column in columns), strict=True):
            line += 1
            if any(cells):
                yield Row(line, list(cells))


def _runs(pieces: Iterable[Columns]) -> Iterator[tuple[int, list[Columns]]]:
    """Pieces gathered to the size of a batch, with the number of their first row."""
    line, run, rows, size = 1, list[Columns](), 0, 0
    for columns in pieces:
        run.append(columns)
        rows += len(columns[0])
        size += sum(max(cells.nbytes, limits.CELL_BYTES * len(cells), 1000) for cells in columns)
        if rows >= BATCH_ROWS or size > BATCH_BYTES:
            yield line, run
            line, run, rows, size = line + rows, [], 0, 0
    if run:
        yield line, run


def _row_name(line: int, place: int) -> str:
    return f"row {line + place}"


def _as_text(column: pa.Array) -> pa.Array:
    if pa.types.is_floating(column.type):
        # pandas stores whole numbers as floats once one is missing; 1e+15 is not the user's id.
        try:
            column = column.cast(pa.int64())
        except pa.ArrowException:
            column = column.cast(pa.float64())
    try:
        text = column.cast(pa.string())
    except pa.ArrowException:
        values = [None if value is None else str(value) for value in column.to_pylist()]
        text = pa.array(values, pa.string())
    text = text.fill_null("")
    return text if pa.types.is_primitive(column.type) else pc.utf8_trim_whitespace(text)
