"""Tables in Parquet."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import pyarrow as pa
import pyarrow.compute as pc

from dircomm_core.reading import limits
from dircomm_core.reading.source import Source, foreign_parser
from dircomm_core.reading.tables.blocks import map_ahead
from dircomm_core.reading.tables.table import (
    BATCH_ROWS,
    SAMPLE_ROWS,
    Batch,
    Region,
    Result,
    Row,
    Table,
)

_LEAST_ROW_BYTES = 4  # as in the shortest row of text, since runs of equal values pack to nothing


class ParquetTable(Table):
    format = "Parquet"

    def __init__(self, source: Source) -> None:
        from pyarrow import parquet

        self._source = source.seekable()
        with self._source.open() as stream, foreign_parser("Parquet"):
            file = parquet.ParquetFile(stream)
            self._fields = file.schema_arrow.names
            groups = map(file.metadata.row_group, range(file.num_row_groups))
            size = sum(
                max(group.total_byte_size, _LEAST_ROW_BYTES * group.num_rows) for group in groups
            )
        limits.check_unpacked(size, source.limit)
        self.names = ["" if name.startswith("__index_level_") else name for name in self._fields]
        self._take_sample(self.rows())

    def rows(self, first_line: int = 1) -> Iterator[Row]:
        for line, columns in self._read(range(len(self._fields)), SAMPLE_ROWS):
            texts = [_as_text(column).to_pylist() for column in columns]
            for number, cells in enumerate(zip(*texts, strict=True), line):
                if any(cells):
                    yield Row(number, list(cells))

    def map_batches(self, region: Region, work: Callable[[Batch], Result]) -> Iterator[Result]:
        def work_on_text(piece: tuple[int, list[pa.Array]]) -> Result:
            line, columns = piece
            return work(Batch(list(map(_as_text, columns)), partial(_row_name, line)))

        return map_ahead(work_on_text, self._read(region.columns, BATCH_ROWS))

    def _read(self, columns: Sequence[int], size: int) -> Iterator[tuple[int, list[pa.Array]]]:
        from pyarrow import parquet

        names, line = [self._fields[column] for column in columns], 1
        with self._source.open() as stream, foreign_parser("Parquet"):
            file = parquet.ParquetFile(stream)
            for batch in file.iter_batches(size, columns=list(dict.fromkeys(names))):
                batch.validate(full=True)
                yield line, [batch[name] for name in names]
                line += batch.num_rows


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
