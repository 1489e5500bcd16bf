"""Kernels for a large CSR matrix. On a small one, compiling them would take longer than NumPy."""

from itertools import pairwise

import numpy as np
from scipy import sparse

from dircomm_core.compiled import Array, hot_kernel, kernel
from dircomm_core.model.network.prefetch import prefetch
from dircomm_core.role_graph import read_only
from dircomm_core.workers import Workers, usable_cores

LARGE_EDGES = 1_000_000
_BATCH, _AHEAD = 4096, 32  # edges


def is_tidy(matrix: sparse.csr_array) -> bool:
    """Whether it is large, and needs no edge dropped, merged or refused."""
    offsets, columns, values = read_only(matrix.indptr), read_only(matrix.indices), matrix.data
    nodes, edges = matrix.shape[0], len(columns)
    is_whole = len(offsets) == nodes + 1 and offsets[0] == 0 and offsets[-1] == edges == len(values)
    if edges < LARGE_EDGES or not is_whole or values.dtype.kind not in "iuf":
        return False
    checks = (
        lambda: _rows_rise(offsets, columns),
        lambda: values.min() > 0 and values.max() < np.finfo(float).max,
    )
    with Workers() as workers:
        return all(workers.map(lambda check: check(), checks))


def both_sides(matrix: sparse.csr_array) -> tuple[Array, Array]:
    """The offsets and neighbours of a canonical matrix's graph of roles.

    Each thread takes a range of the columns, so that no two write to the same part of memory.
    """
    rows, columns, nodes = read_only(matrix.indptr), read_only(matrix.indices), matrix.shape[0]
    offsets, neighbours = np.zeros(2 * nodes + 1, np.int64), np.empty(2 * len(columns), np.int32)
    offsets[: nodes + 1], count = rows, usable_cores()
    with Workers() as workers:
        parts = np.array_split(columns, min(count, 4))
        offsets[nodes + 1 :] = sum(workers.map(lambda part: _counted(part, nodes), parts))
        np.cumsum(offsets[nodes:], out=offsets[nodes:])
        places = offsets[nodes:-1].copy()
        marks = len(columns) + len(columns) * np.arange(count) // count
        ranges = pairwise([*np.searchsorted(places, marks).tolist(), nodes])
        workers.map(lambda ends: _deal(rows, columns, places, neighbours, *ends), ranges)
        halves = zip(parts, np.array_split(neighbours[: len(columns)], len(parts)), strict=True)
        workers.map(lambda pair: np.add(pair[0], nodes, out=pair[1], casting="unsafe"), halves)
    return offsets, neighbours


def _counted(columns: Array, nodes: int) -> Array:
    counts = np.zeros(nodes, np.int32)
    _count(columns, counts)
    return counts


@hot_kernel
def _count(columns: Array, counts: Array) -> None:
    for slot, column in enumerate(columns):
        prefetch(counts, columns[min(slot + 2 * _AHEAD, len(columns) - 1)])
        counts[np.uint32(column)] += 1


@kernel
def _deal(rows: Array, columns: Array, places: Array, out: Array, low: int, high: int) -> None:
    """Edges are picked out a batch at a time, so that their places can be fetched ahead."""
    longest = 0
    for row in range(len(rows) - 1):
        longest = max(longest, rows[row + 1] - rows[row])
    room = _BATCH + longest + 2 * _AHEAD
    sources, targets, count = np.empty(room, np.int32), np.zeros(room, np.uint32), np.uint64(0)
    for row in range(len(rows) - 1):
        for slot in range(np.uint64(rows[row]), np.uint64(rows[row + 1])):
            sources[count], targets[count] = row, columns[slot]
            count += np.uint64((columns[slot] >= low) & (columns[slot] < high))
        if count >= _BATCH or row == len(rows) - 2:
            for edge in range(np.int64(count)):
                prefetch(places, targets[edge + 2 * _AHEAD])
                prefetch(out, places[targets[edge + _AHEAD]])
                out[np.uint64(places[targets[edge]])] = sources[edge]
                places[targets[edge]] += 1
            count = np.uint64(0)


@hot_kernel
def _rows_rise(offsets: Array, columns: Array) -> bool:
    """Return whether each row's columns ascend, lie within the matrix, and avoid its diagonal."""
    nodes, sound = len(offsets) - 1, True
    for row in range(nodes):
        if not offsets[row] <= offsets[row + 1] <= len(columns):
            return False
        before = -1
        for slot in range(np.uint64(offsets[row]), np.uint64(offsets[row + 1])):
            sound &= (columns[slot] > before) & (columns[slot] != row)
            before = columns[slot]
        sound &= before < nodes
    return sound
