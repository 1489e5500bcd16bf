"""Numbering the ids of a long stream of edges. An id is text: 007 and 7 are two nodes."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from dircomm_core.compiled import Array
from dircomm_core.read.interning import Interner
from dircomm_core.role_graph import read_only

# What programs write for a missing value. Each is an id unless its table shows otherwise.
MISSING_IDS = frozenset(("NA", "N/A", "#N/A", "<NA>", "NaN", "nan", "NULL", "null", "None", "\\N"))
_MANY_IDS = 1 << 23  # fewer are numbered in less time than a kernel takes to compile
_MUCH_TEXT = 1 << 26  # bytes of ids to hold before their repeats are dropped
try:
    _TEXT = pd.StringDtype("pyarrow", na_value=np.nan)
except TypeError:  # pandas 2.2 has the same type under another name
    _TEXT = pd.StringDtype("pyarrow_numpy")


def text_index(labels: pa.Array | list[str]) -> pd.Index:
    """The kind of index that holds the labels of every network read from a file."""
    values = pa.array(labels, pa.large_string()) if isinstance(labels, list) else labels
    return pd.Index(_TEXT.__from_arrow__(values.cast(pa.large_string())))


def numbered_labels(count: int, first: int) -> pd.Index:
    return text_index(pa.array(np.arange(first, first + count)))


def compact(ids: pa.Array) -> Array | pa.Array:
    """The ids as small integers, which are faster, if that loses nothing. Or else as they are."""
    if not len(ids):
        return np.empty(0, np.int32)
    offsets, data = _buffers(ids)
    used = data[offsets[0] : offsets[-1]]
    if len(used) > 10 * len(ids) or used.min() < ord("0") or used.max() > ord("9"):
        return ids
    zero_led = np.flatnonzero(data.take(offsets[:-1]) == ord("0"))
    if (offsets[zero_led + 1] - offsets[zero_led] > 1).any():
        return ids
    try:
        return pc.cast(ids, pa.int32()).to_numpy().copy()
    except pa.ArrowInvalid:
        return ids


class IdNumbering:
    """Takes pieces of ids from `compact`, and gives each piece back as positions in the labels."""

    def __init__(self) -> None:
        self._pieces: list[Array | pa.Array] = []  # ids, or positions once there is an interner
        self._count = self._text_bytes = 0
        self._all_numbers = True
        self._interner: Interner | None = None

    def add(self, ids: Array | pa.Array) -> None:
        self._count += len(ids)
        self._text_bytes += 0 if isinstance(ids, np.ndarray) else ids.nbytes
        self._all_numbers &= isinstance(ids, np.ndarray)
        large = self._count > _MANY_IDS or self._text_bytes > _MUCH_TEXT
        if self._interner is None and not self._all_numbers and large:
            self._interner = Interner()
            for place, piece in enumerate(self._pieces):
                self._pieces[place] = self._interner.number(*_buffers(_as_text(piece)))
        if self._interner is not None:
            ids = self._interner.number(*_buffers(_as_text(ids)))
        self._pieces.append(ids)

    def finish(self) -> tuple[pd.Index, list[Array]]:
        pieces, self._pieces = self._pieces, []
        if (known := self._interner) is not None:
            buffers = map(pa.py_buffer, (known.starts, known.data))
            labels = pa.LargeStringArray.from_buffers(known.count, *buffers)
            return text_index(pa.concat_arrays([labels])), pieces
        if self._all_numbers:
            largest = max((int(ids.max(initial=0)) for ids in pieces), default=0)
            if largest < self._count + 1000:
                return _number_by_table(pieces, largest)
            if self._count > _MANY_IDS:
                return _number_by_bytes(pieces)
        encoded = pa.concat_arrays(list(map(_as_text, pieces))).dictionary_encode()
        cuts = np.cumsum([len(piece) for piece in pieces])[:-1]
        return text_index(encoded.dictionary), np.split(encoded.indices.to_numpy(), cuts)


def _as_text(ids: Array | pa.Array) -> pa.Array:
    return pa.array(ids).cast(pa.string()) if isinstance(ids, np.ndarray) else ids


def _buffers(ids: pa.Array) -> tuple[Array, Array]:
    """The offsets and the bytes of an array of text."""
    _, offsets, data = ids.buffers()
    return (
        read_only(np.frombuffer(offsets, np.int32, len(ids) + 1, 4 * ids.offset)),
        read_only(np.frombuffer(data or b"", np.uint8)),
    )


def _number_by_bytes(pieces: list[Array]) -> tuple[pd.Index, list[Array]]:
    """Number integers that lie far apart, by taking each for a string of four bytes."""
    known = Interner()
    for place, ids in enumerate(pieces):
        offsets = np.arange(0, 4 * len(ids) + 1, 4, dtype=np.int32)
        pieces[place] = known.number(read_only(offsets), read_only(ids.view(np.uint8)))
    return text_index(pa.array(known.data[: 4 * known.count].view(np.int32))), pieces


def _number_by_table(pieces: list[Array], largest: int) -> tuple[pd.Index, list[Array]]:
    """Number small integers with a table that has a slot for each."""
    present = np.zeros(largest + 1, bool)
    for ids in pieces:
        present[ids] = True
    labels = np.flatnonzero(present)
    if len(labels) and labels[-1] - labels[0] == len(labels) - 1:
        for ids in pieces:
            ids -= labels[0]
    else:
        positions = np.cumsum(present, dtype=np.int32) - 1
        for place, ids in enumerate(pieces):
            pieces[place] = positions.take(ids)
    return text_index(pa.array(labels)), pieces
