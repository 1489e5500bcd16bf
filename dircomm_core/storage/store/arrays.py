"""Arrays and columns as bare files, which are mapped to be read.

They are never mapped to be written: on a full disk that ends the process with SIGBUS.
"""

import mmap
import zlib
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, BinaryIO

import numpy as np
import pandas as pd
import pyarrow as pa

from dircomm_core.compiled import Array
from dircomm_core.read.ids import text_index
from dircomm_core.role_graph import read_only

_CHUNK_BYTES = 1 << 22
_MASKED = {"int64": pd.arrays.IntegerArray, "bool": pd.arrays.BooleanArray}


def append(file: BinaryIO, values: Any, dtype: str) -> None:
    file.write(np.ascontiguousarray(values, np.dtype(dtype).newbyteorder("<")).data)


def write_text(folder: Path, name: str, pieces: Iterable[pa.Array]) -> None:
    """All texts end to end, and where each starts: Arrow's own layout."""
    with (
        (folder / f"{name}.text").open("xb") as data,
        (folder / f"{name}.offsets").open("xb") as offsets,
    ):
        append(offsets, [0], "int64")
        for piece in pieces:
            text = piece.cast(pa.large_string()).fill_null("")
            bounds = np.frombuffer(text.buffers()[1], np.int64, len(text) + 1, 8 * text.offset)
            append(offsets, bounds[1:] - bounds[0] + data.tell(), "int64")
            data.write((text.buffers()[2] or b"")[int(bounds[0]) : int(bounds[-1])])


def write_attribute(folder: Path, name: str, values: pd.Series) -> str:
    """Write a column of a node table, and return its type."""
    missing = values.isna().to_numpy()
    kind = {"i": "int64", "b": "bool", "f": "float64"}.get(values.dtype.kind, "text")
    if kind == "text":
        write_text(folder, name, pa.chunked_array(pa.array(values, pa.large_string())).chunks)
        (folder / f"{name}.present").write_bytes(np.packbits(~missing, bitorder="little").data)
        return kind
    with (folder / f"{name}.values").open("xb") as file:
        append(file, values.to_numpy(kind, na_value=0 if kind in _MASKED else np.nan), kind)
    if kind in _MASKED:
        (folder / f"{name}.missing").write_bytes(missing.tobytes())
    return kind


class Maps:
    """The files of a folder, as read-only arrays. Mapping one reads no page of it."""

    def __init__(self, folder: Path, *, read_ahead: bool = True) -> None:
        self.folder, self._read_ahead = folder, read_ahead
        self._maps: dict[str, mmap.mmap] = {}

    def array(self, name: str, dtype: str, count: int | None = None) -> Array:
        kind = np.dtype(dtype).newbyteorder("<")
        values = np.empty(0, kind)
        if (self.folder / name).stat().st_size:
            with (self.folder / name).open("rb") as file:
                pages = self._maps[name] = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
            _advise(pages, self._read_ahead)
            values = np.frombuffer(pages, kind)
        if count not in (None, len(values)):
            raise ValueError(f"its file {name} does not hold {count:,} values")
        return read_only(values)

    def text(self, name: str, count: int, present: Array | None = None) -> pd.Index:
        offsets = self.array(f"{name}.offsets", "int64", count + 1)
        data = pa.py_buffer(self.array(f"{name}.text", "uint8", int(offsets[-1])))
        bits = None if present is None else pa.py_buffer(present)
        return text_index(
            pa.LargeStringArray.from_buffers(count, pa.py_buffer(offsets), data, bits)
        )

    def attribute(self, name: str, kind: str, count: int) -> Any:
        if kind == "text":
            present = self.array(f"{name}.present", "uint8", (count + 7) // 8)
            return self.text(name, count, present).array
        values = self.array(f"{name}.values", kind, count)
        if kind not in _MASKED:
            return values
        return _MASKED[kind](values, self.array(f"{name}.missing", "bool", count))

    def read_ahead(self) -> None:
        for pages in self._maps.values():
            _advise(pages, read_ahead=True)

    def crc(self, name: str, between: Callable[[], object]) -> int | None:
        """Return the checksum of a file's mapped bytes, or None if the file was cut short.

        They are the bytes that were mapped, even if another file has taken the name since.
        """
        pages, crc = self._maps.get(name), 0
        if pages is not None:
            if pages.size() < len(pages):
                return None
            _advise(pages, read_ahead=True)  # whoever needs all of it checked reads much of it
            for start in range(0, len(pages), _CHUNK_BYTES):
                between()
                crc = zlib.crc32(memoryview(pages)[start : start + _CHUNK_BYTES], crc)
        return crc


def _advise(pages: mmap.mmap, read_ahead: bool) -> None:
    """With `read_ahead`, touching a page also reads its surroundings, which may be megabytes."""
    if hasattr(mmap, "MADV_RANDOM"):
        pages.madvise(mmap.MADV_NORMAL if read_ahead else mmap.MADV_RANDOM)
