"""Putting edges in the order of rows and of columns.

Both orders come from sorting 64-bit keys, which NumPy does with vector instructions. On large
networks that is several times faster than scattering edges to their rows, as SciPy does.
"""

from collections.abc import Callable
from functools import partial
from itertools import pairwise

import numpy as np
from scipy import sparse

from dircomm_core.compiled import Array
from dircomm_core.errors import InputError
from dircomm_core.model.network import large_matrices
from dircomm_core.model.network.roles import scale_weights, weight_scale
from dircomm_core.role_graph import RoleGraph, read_only, row_sums
from dircomm_core.workers import Workers

_LOW_BITS = 33  # a key is a node above a node or an edge's position
_LOW = (1 << _LOW_BITS) - 1
_CHUNK = 1 << 18  # edges at a time, so that temporary arrays stay in the cache


def merged_matrix(
    nodes: int, sources: Array, targets: Array, weights: Array | None, sum_repeats: bool
) -> sparse.csr_array:
    """The canonical adjacency. Without `sum_repeats`, a repeated edge keeps its largest weight."""
    if canonical := _is_canonical(sources, targets):
        offsets = np.searchsorted(sources, np.arange(nodes + 1, dtype=np.int32))
        # Nothing is left to merge. Only weights are copied, as the network keeps those.
        columns = targets.astype(np.int32, copy=False)
        is_unit = weights is None or weights.min() == weights.max() == 1
        values = np.broadcast_to(1.0, len(columns)) if is_unit else np.array(weights)
    elif weights is None:
        keys = _sorted_keys(sources, targets)
        offsets, columns = _row_offsets(keys, nodes), np.empty(len(keys), np.int32)
        np.bitwise_and(keys, _LOW, out=columns, casting="unsafe")
        del keys
        values = np.ones(len(columns), np.int32)
    else:
        offsets, columns, values = _sort_weighted(nodes, sources, targets, weights)
    offsets = offsets.astype(np.int32 if len(columns) < 2**31 else np.int64)
    matrix = sparse.csr_array((values, columns, offsets), shape=(nodes, nodes))
    if canonical:
        return matrix
    matrix.has_sorted_indices = True
    if sum_repeats:
        matrix.sum_duplicates()
        return matrix
    return _heaviest_of_repeats(matrix)


def role_arrays(matrix: sparse.csr_array) -> tuple[RoleGraph, Array, Array]:
    """The role graph, edge weights and volumes of a canonical CSR matrix of positive weights."""
    nodes, edges = matrix.shape[0], matrix.nnz
    lightest, heaviest = float(matrix.data.min()), float(matrix.data.max())
    uniform = lightest == heaviest
    with np.errstate(over="ignore"):
        total = heaviest * edges if uniform else float(matrix.data.sum(dtype=np.float64))
    if not np.isfinite(4 * total):
        raise InputError("The weights are too large to add up. Divide them by a constant.")
    if uniform and edges >= large_matrices.LARGE_EDGES:
        offsets, neighbours = large_matrices.both_sides(matrix)
    else:
        neighbours = np.empty(2 * edges, np.int32)
        # The first half holds each edge's source until the second is filled.
        _for_row_chunks(partial(_list_rows, matrix.indptr, neighbours), matrix.indptr)
        keys = _sorted_keys(matrix.indices, neighbours[:edges] if uniform else None)
        ends = [matrix.indptr, _row_offsets(keys, nodes)[1:] + edges]
        offsets = np.concatenate(ends, dtype=np.int64)
        if uniform:
            np.bitwise_and(keys, _LOW, out=neighbours[edges:], casting="unsafe")
        else:
            weights, degrees, volumes = _weigh_roles(matrix.data, keys, offsets, neighbours)
        del keys
        np.add(matrix.indices, nodes, out=neighbours[:edges], casting="unsafe")
    if uniform:
        weights, degrees = np.empty(0, np.float32), np.diff(offsets).astype(np.float64)
        volumes = degrees if heaviest == 1 else degrees * heaviest
    unit = uniform and heaviest == 1
    edge_weights = np.empty(0) if unit else matrix.data.astype(np.float64, copy=False)
    graph = RoleGraph(*map(read_only, (offsets, neighbours, weights, degrees)))
    return graph, read_only(edge_weights), read_only(volumes)


def _list_rows(offsets: Array, out: Array, start: int, stop: int) -> None:
    lengths = np.diff(offsets[start : stop + 1])
    out[offsets[start] : offsets[stop]] = np.repeat(np.arange(start, stop, dtype=np.int32), lengths)


def _is_canonical(sources: Array, targets: Array) -> bool:
    """Whether the edges are distinct and in order already, as those of a CSR matrix are."""
    for start in range(0, len(sources), _CHUNK):
        rows, columns = (ends[start : start + _CHUNK + 1] for ends in (sources, targets))
        same_row = rows[1:] == rows[:-1]
        if not ((rows[1:] > rows[:-1]) | (same_row & (columns[1:] > columns[:-1]))).all():
            return False
    return True


def _sort_weighted(
    nodes: int, sources: Array, targets: Array, weights: Array
) -> tuple[Array, Array, Array]:
    """A key has no room for a weight, so edges are sorted by row, and then within each row."""
    keys = _sorted_keys(sources, None)
    offsets = _row_offsets(keys, nodes)
    columns, values = np.empty(len(keys), np.int32), np.empty(len(keys))

    def gather(start: int, stop: int) -> None:
        slots = slice(offsets[start], offsets[stop])
        places = keys[slots] & _LOW
        ends = targets.take(places).astype(np.int64)
        # Stable, so that repeats add up in the order of the file, as they do in a store.
        order = np.argsort((keys[slots] & ~_LOW) | ends, kind="stable")
        columns[slots], values[slots] = ends[order], weights.take(places)[order]

    _for_row_chunks(gather, offsets)
    return offsets, columns, values


def _weigh_roles(
    values: Array, keys: Array, offsets: Array, neighbours: Array
) -> tuple[Array, Array, Array]:
    """Weights, degrees and volumes. Also fills in the sources of each terminal."""
    edges, nodes, scale = len(values), len(offsets) // 2, weight_scale(values)
    weights = np.empty(2 * edges, np.float32)
    degrees, volumes = np.empty(2 * nodes), np.empty(2 * nodes)

    def weigh(start: int, stop: int, own: Array) -> None:
        slots, bounds = slice(offsets[start], offsets[stop]), offsets[start : stop + 1]
        weights[slots] = scale_weights(own.astype(np.float64, copy=False), *scale)
        degrees[start:stop] = row_sums(bounds - bounds[0], weights[slots])
        volumes[start:stop] = row_sums(bounds - bounds[0], own)

    def weigh_sources(start: int, stop: int) -> None:
        weigh(start, stop, values[offsets[start] : offsets[stop]])

    def weigh_terminals(start: int, stop: int) -> None:
        first, last = offsets[nodes + start], offsets[nodes + stop]
        places = keys[first - edges : last - edges] & _LOW
        neighbours[first:last] = neighbours.take(places)
        weigh(nodes + start, nodes + stop, values.take(places))

    _for_row_chunks(weigh_sources, offsets[: nodes + 1])
    _for_row_chunks(weigh_terminals, offsets[nodes:] - edges)
    return weights, degrees, volumes


def _sorted_keys(high: Array, low: Array | None) -> Array:
    """Pairs of numbers as sorted keys. Without `low`, each key holds its own position."""
    keys = np.empty(len(high), np.int64)

    def pack(start: int, stop: int) -> None:
        part = keys[start:stop]
        part[:] = high[start:stop]
        part <<= _LOW_BITS
        part |= np.arange(start, stop) if low is None else low[start:stop].astype(np.int64)

    _for_chunks(pack, [*range(0, len(keys), _CHUNK), len(keys)])
    keys.sort()
    return keys


def _row_offsets(keys: Array, nodes: int) -> Array:
    return np.searchsorted(keys, np.arange(nodes + 1) << _LOW_BITS)


def _heaviest_of_repeats(matrix: sparse.csr_array) -> sparse.csr_array:
    if matrix.data.min() == matrix.data.max():
        weight = matrix.data[0]
        matrix.sum_duplicates()
        matrix.data[:] = weight
        return matrix
    is_first = np.append(True, matrix.indices[1:] != matrix.indices[:-1])
    is_first[matrix.indptr[matrix.indptr < matrix.nnz]] = True
    heaviest = np.maximum.reduceat(matrix.data, np.flatnonzero(is_first))
    matrix.sum_duplicates()
    matrix.data = heaviest
    return matrix


def _for_row_chunks(work: Callable[[int, int], None], offsets: Array) -> None:
    """Call `work` with ranges of rows that hold about a chunk of edges each."""
    cuts = np.searchsorted(offsets, np.arange(0, offsets[-1], _CHUNK))
    _for_chunks(work, np.unique(np.append(cuts, len(offsets) - 1)).tolist())


def _for_chunks(work: Callable[[int, int], None], cuts: list[int]) -> None:
    if len(cuts) < 8:
        for start, stop in pairwise(cuts):
            work(start, stop)
        return
    with Workers() as workers:
        workers.map(lambda span: work(*span), pairwise(cuts))
