"""Operations on codes: arrays of numbers that stand for texts, with 0 for none."""

from collections.abc import Callable, Iterable

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from dircomm_core.compiled import Array

_SLICE = 1 << 16


def whole(column: pa.ChunkedArray) -> pa.Array:
    large = column.cast(pa.large_string())
    return large.chunk(0) if large.num_chunks == 1 else large.combine_chunks()


def is_filled(column: pa.ChunkedArray | pa.Array) -> Array:
    return np.asarray(pc.not_equal(column, ""))


def encoded(column: pa.ChunkedArray) -> Array:
    """Equal texts get equal codes."""
    chunks = column.dictionary_encode().chunks
    places = np.concatenate([np.empty(0, np.int32), *(chunk.indices for chunk in chunks)])
    return np.where(is_filled(column), places + 1, 0)


def mapped(column: pa.ChunkedArray | pa.Array, reduce: Callable[[str], str]) -> pa.ChunkedArray:
    pieces = (column[start : start + _SLICE].to_pylist() for start in range(0, len(column), _SLICE))
    return pa.chunked_array([list(map(reduce, piece)) for piece in pieces], pa.string())


def reduced_codes(column: pa.ChunkedArray, *reductions: Callable[[str], str]) -> list[Array]:
    """The codes of a column after each reduction, which sees each distinct text once."""
    distinct = whole(column).dictionary_encode()
    places = distinct.indices.to_numpy()
    return [encoded(mapped(distinct.dictionary, reduce))[places] for reduce in reductions]


def combined(codes: Iterable[Array]) -> Array:
    """Groups, numbered from 0, of the rows that are equal in all of some codes."""
    groups, bound = np.zeros(1, np.int64), 1
    for each in codes:
        size = int(each.max(initial=0)) + 1
        if bound * size >= 2**63:
            groups, bound = pd.factorize(groups)[0], len(groups)
        groups, bound = groups * size + each, bound * size
    return pd.factorize(groups)[0]


def varies(groups: Array, codes: Array) -> Array:
    """For each row, whether its group holds two different codes, neither of them 0."""
    largest = np.zeros(groups.max(initial=0) + 1, codes.dtype)
    np.maximum.at(largest, groups, codes)
    differs = np.zeros(len(largest), bool)
    differs[groups[(codes > 0) & (codes != largest[groups])]] = True
    return differs[groups]


def first_in_group(groups: Array, values: Array, count: int, absent: int) -> Array:
    """For each of `count` groups its least value, or `absent`, which is larger than any."""
    least = np.full(count, absent, values.dtype)
    np.minimum.at(least, groups, values)
    return least


def runs(groups: Array) -> list[Array]:
    """The positions of each group's members."""
    order = np.argsort(groups, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(groups[order])) + 1) if len(groups) else []
