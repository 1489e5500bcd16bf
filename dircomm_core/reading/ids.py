"""Numbering the ids of a long stream of edges. An id is text: 007 and 7 are two nodes."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from dircomm_core.compiled import Array

_PENDING_IDS = 1 << 22  # hashing starts again from the known labels, so it waits for many ids


def text_index(labels: pa.Array | list[str]) -> pd.Index:
    """The kind of index that holds the labels of every network read from a file."""
    values = pa.array(labels, pa.large_string()) if isinstance(labels, list) else labels
    dtype = pd.StringDtype("pyarrow", na_value=np.nan)
    return pd.Index(dtype.__from_arrow__(values.cast(pa.large_string())))


def numbered_labels(count: int, first: int) -> pd.Index:
    return text_index(pa.array(np.arange(first, first + count)))


def compact(ids: pa.Array) -> Array | pa.Array:
    """The ids as integers if that loses nothing, for speed and memory; otherwise as they are."""
    if not len(ids):
        return np.empty(0, np.int32)
    offsets = np.frombuffer(ids.buffers()[1], np.int32, len(ids) + 1, 4 * ids.offset)
    data = np.frombuffer(ids.buffers()[2], np.uint8)
    used = data[offsets[0] : offsets[-1]]
    if used.min() < ord("0") or used.max() > ord("9"):
        return ids
    zero_led = np.flatnonzero(data.take(offsets[:-1]) == ord("0"))
    if (offsets[zero_led + 1] - offsets[zero_led] > 1).any():
        return ids
    try:
        numbers = pc.cast(ids, pa.int64()).to_numpy()
    except pa.ArrowInvalid:
        return ids
    return numbers.astype(np.int32) if numbers.max() < 2**31 else numbers


class IdNumbering:
    """Takes pieces of ids from `compact`, and gives each piece back as positions in the labels."""

    def __init__(self) -> None:
        self._pending: list[Array | pa.Array] = []
        self._pending_count = 0
        self._coded: list[Array] = []
        self._labels = pa.array([], pa.int64())

    def add(self, ids: Array | pa.Array) -> None:
        self._pending.append(ids)
        self._pending_count += len(ids)
        small = not len(self._labels) and isinstance(ids, np.ndarray) and ids.dtype == np.int32
        if not small and self._pending_count > max(_PENDING_IDS, 8 * len(self._labels)):
            self._hash_pending()

    def finish(self) -> tuple[pd.Index, list[Array]]:
        numbers = [ids for ids in self._pending if isinstance(ids, np.ndarray)]
        if not self._coded and len(numbers) == len(self._pending):
            largest = max((int(ids.max(initial=0)) for ids in numbers), default=0)
            if largest < 2 * self._pending_count + 1000:
                self._pending = []
                return _number_by_table(numbers, largest)
        del numbers
        self._hash_pending()
        coded, self._coded = self._coded, []
        return text_index(self._labels), coded

    def _hash_pending(self) -> None:
        pieces = [self._labels, *(pa.array(ids) for ids in self._pending)]
        self._pending, self._pending_count = [], 0
        numeric = all(pa.types.is_integer(piece.type) for piece in pieces)
        kind = pa.int64() if numeric else pa.string()
        # The known labels go first, so they keep their positions.
        encoded = pa.chunked_array([piece.cast(kind) for piece in pieces], kind).dictionary_encode()
        codes = iter(chunk.indices.to_numpy() for chunk in encoded.chunks if len(chunk))
        coded = [next(codes) if len(piece) else np.empty(0, np.int32) for piece in pieces]
        self._coded += coded[1:]
        if encoded.num_chunks:
            self._labels = encoded.chunks[-1].dictionary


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
