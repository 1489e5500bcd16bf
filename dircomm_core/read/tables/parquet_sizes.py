"""How large the cells of a Parquet file can be, found without expanding them."""

from collections.abc import Iterable
from itertools import count, islice
from typing import IO, Any

import pyarrow as pa
import pyarrow.compute as pc

from dircomm_core.read import limits

_VALUE_BYTES = 64  # a value as a Python object, beside its text
_SMALL_BYTES = 1 << 12  # a chunk in which the longest value is not worth looking for


class ColumnSizes:
    """Parquet stores a repeated value once, so a column's stored size says little."""

    def __init__(self, stream: IO[bytes], file: Any, limit: int) -> None:
        from pyarrow import parquet

        self._metadata, self._limit = file.metadata, limit
        self._schema = file.schema
        places = count()
        self._fields = {
            field.name: (field.type, list(islice(places, _count_leaves(field.type))))
            for field in file.schema_arrow
        }
        texts = [
            leaf
            for leaf in range(self._metadata.num_columns)
            if self._schema.column(leaf).physical_type == "BYTE_ARRAY"
        ]
        self._coded = parquet.ParquetFile(stream, metadata=self._metadata, read_dictionary=texts)

    def cell_bytes(self, group: int, names: Iterable[str]) -> dict[str, int]:
        """The most that a cell of each column takes in a row group, beyond what is stored.

        Columns that cannot be read within the limit are left out.
        """
        widths, room, chunks = {}, self._limit, self._metadata.row_group(group)
        for name in dict.fromkeys(names):
            kind, leaves = self._fields[name]
            if not _storage(kind).num_fields:
                widths[name] = _VALUE_BYTES + self._longest(group, name, leaves)
                continue
            # One row may hold all the values of a column of lists.
            values = sum(chunks.column(leaf).num_values for leaf in leaves)
            if values * _VALUE_BYTES <= room:
                size = values * (_VALUE_BYTES + self._longest(group, name, leaves))
                if size <= room:
                    widths[name], room = _VALUE_BYTES, room - size
        return widths

    def _longest(self, group: int, name: str, leaves: list[int]) -> int:
        """A bound on the length of the column's values that are stored once for many cells."""
        chunks = [self._metadata.row_group(group).column(leaf) for leaf in leaves]
        fixed = max(self._schema.column(leaf).length or 0 for leaf in leaves)
        texts = [chunk for chunk in chunks if chunk.physical_type == "BYTE_ARRAY"]
        stored = max((chunk.total_uncompressed_size for chunk in texts), default=0)
        encodings = " ".join(encoding for chunk in texts for encoding in chunk.encodings)
        if "DICTIONARY" not in encodings and "DELTA_BYTE_ARRAY" not in encodings:
            return max(fixed, 0)
        if "DELTA_BYTE" in encodings or "DELTA_LENGTH" in encodings or stored < _SMALL_BYTES:
            return max(fixed, stored)
        # Read as codes, the first row comes with the whole dictionary.
        first = next(self._coded.iter_batches(1, [group], [name], use_threads=False), None)
        found = 0 if first is None else longest_value(first[name], coded_only=True)
        return max(fixed, found or min(stored, limits.MAX_LINE_BYTES))


def longest_value(column: pa.Array, coded_only: bool = False) -> int:
    """The bytes of the longest text, at any depth. `coded_only` looks only in dictionaries."""
    kind = column.type
    if isinstance(column, pa.ExtensionArray):
        return longest_value(column.storage, coded_only)
    if pa.types.is_dictionary(kind):
        return longest_value(column.dictionary)
    if pa.types.is_struct(kind):
        return max((longest_value(field, coded_only) for field in column.flatten()), default=0)
    if kind.num_fields:
        return longest_value(column.values, coded_only)
    try:
        return 0 if coded_only else pc.max(pc.binary_length(column)).as_py() or 0
    except pa.ArrowNotImplementedError:  # not text
        return 0


def _storage(kind: pa.DataType) -> pa.DataType:
    return getattr(kind, "storage_type", kind)


def _count_leaves(kind: pa.DataType) -> int:
    """How many of Parquet's columns make up a column of this type."""
    kind = _storage(kind)
    return sum(_count_leaves(kind.field(place).type) for place in range(kind.num_fields)) or 1
