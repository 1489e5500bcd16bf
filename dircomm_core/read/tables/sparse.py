"""Sparse matrices: Matrix Market and SciPy's .npz. A row points at a column."""

import re
from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from scipy import sparse

from dircomm_core.compiled import Array
from dircomm_core.errors import InputError
from dircomm_core.read import limits
from dircomm_core.read.asking import ask
from dircomm_core.read.graphs.signs import signed_weights
from dircomm_core.read.ids import numbered_labels
from dircomm_core.read.options import WHITESPACE, ReadOptions
from dircomm_core.read.parsed import Parsed
from dircomm_core.read.source import Source, foreign_parser, listed, quoted
from dircomm_core.read.tables.table import Batch, Region
from dircomm_core.read.tables.text_table import TextTable
from dircomm_core.read.text import Text
from dircomm_core.read.weights import sign_choices

_COMPLEX = "it has complex values, which cannot be weights."

Entries = tuple[Array, Array, Array | None]


def read_matrix_market(text: Text, options: ReadOptions) -> Parsed:
    """Ids are the file's row numbers, which start at 1."""
    lines = text.lines()
    banner = next(lines, (1, ""))[1].lower().split()
    if len(banner) < 3 or not banner[0].endswith("matrixmarket") or banner[1] != "matrix":
        raise InputError("line 1 is not the banner of a Matrix Market matrix.")
    if "complex" in banner:
        raise InputError(_COMPLEX)
    skew = "skew-symmetric" in banner
    if skew and options.signs is None and not options.ignore_weights:
        raise ask("it is skew-symmetric, so the edges have signs.", sign_choices())
    dense = "array" in banner
    symmetric = any(word.endswith(("symmetric", "hermitian")) for word in banner)
    line, sizes = _sizes(lines, 2 if dense else 3)
    shape = sizes[0], sizes[1]
    if symmetric and shape[0] != shape[1]:
        raise InputError(f"line {line} gives a symmetric matrix that is not square.")
    table = TextTable(text, WHITESPACE)
    if dense:
        entries = _dense_entries(table, line + 1, shape, int(skew) if symmetric else None, options)
    else:
        weighted = "pattern" not in banner and not options.ignore_weights
        entries = _listed_entries(table, line + 1, sizes, weighted, options.signs)
    rows, columns, weights = entries
    if skew and options.signs is not None and weights is not None:
        entries = np.append(rows, columns), np.append(columns, rows), np.append(weights, -weights)
        symmetric = False
    parsed = _from_entries("Matrix Market", shape, entries, 1, options)
    parsed.undirected = symmetric
    return parsed


def _sizes(lines: Iterator[tuple[int, str]], count: int) -> tuple[int, list[int]]:
    for number, line in lines:
        if not line.startswith("%"):
            if not re.fullmatch(rf"([0-9]{{1,18}}(\s+|$)){{{count}}}", line):
                raise InputError(f"line {number} does not give the size of the matrix.")
            return number, [int(word) for word in line.split()]
    raise InputError("it ends before the size of the matrix.")


def _listed_entries(
    table: TextTable, first_line: int, sizes: list[int], weighted: bool, signs: str | None
) -> Entries:
    limits.check_declared_nodes(max(sizes[:2]), sizes[2])

    def numbers(batch: Batch) -> list[Array]:
        ends = [_positions(batch, side, sizes[side]) for side in (0, 1)]
        return [*ends, signed_weights(batch.columns[2], batch.where, signs)] if weighted else ends

    batches, found = [], 0
    for batch in table.map_batches(Region(first_line, range(2 + weighted)), numbers):
        found += len(batch[0])
        if found <= sizes[2]:
            batches.append(batch)
    _check_count(found, sizes[2])
    columns = [np.concatenate(pieces) for pieces in zip(*batches, strict=True)]
    return columns[0], columns[1], columns[2] if weighted else None


def _positions(batch: Batch, side: int, size: int) -> Array:
    cells = batch.columns[side]
    whole = pc.and_(pc.ascii_is_decimal(cells), pc.less(pc.binary_length(cells), 19))
    numbers = pc.if_else(whole, cells, "0").cast(pa.int64()).to_numpy()
    outside = (numbers < 1) | (numbers > size)
    if outside.any():
        place = int(np.argmax(outside))
        raise InputError(
            f"{batch.where(place)} has {quoted(cells[place])} as its "
            f"{('row', 'column')[side]}, which is not a number from 1 to {size}."
        )
    return (numbers - 1).astype(np.int32)


def _dense_entries(
    table: TextTable,
    first_line: int,
    shape: tuple[int, int],
    below: int | None,
    options: ReadOptions,
) -> Entries:
    """If only a triangle is stored, it starts `below` the diagonal by 0 or 1."""

    def numbers(batch: Batch) -> Array:
        cells = batch.columns[0]
        return signed_weights(
            pc.ascii_ltrim(cells, "-") if options.ignore_weights else cells,
            batch.where,
            options.signs,
        )

    side = shape[0] - (below or 0)
    declared = shape[0] * shape[1] if below is None else side * (side + 1) // 2
    places, weights, found = [np.empty(0, np.int64)], [np.empty(0)], 0
    for values in table.map_batches(Region(first_line, [0], 1), numbers):
        if found + len(values) <= declared:
            nonzero = np.flatnonzero(values)
            places.append(found + nonzero)
            weights.append(values[nonzero])
        found += len(values)
    _check_count(found, declared)
    filled = np.concatenate(places)
    # The values run down each column in turn.
    if below is not None:
        starts = np.append(0, np.cumsum(np.arange(side, 0, -1)))
        columns = np.searchsorted(starts, filled, "right") - 1
        rows = below + columns + filled - starts[columns]
    else:
        columns, rows = np.divmod(filled, max(shape[0], 1))
    return rows, columns, np.concatenate(weights)


def _check_count(found: int, declared: int) -> None:
    if found != declared:
        hint = " It may be cut short." if found < declared else ""
        raise InputError(f"it declares {declared:,} entries, but has {found:,}.{hint}")


def read_npz(source: Source, options: ReadOptions) -> Parsed:
    """Ids are row numbers, which start at 0 as in SciPy."""
    with source.open() as stream, foreign_parser("a SciPy sparse matrix"):
        arrays = np.load(stream, allow_pickle=False)
        if "format" not in arrays or "shape" not in arrays:
            raise InputError(
                f"it holds the arrays {listed(arrays.files, 6)}, "
                "and not a matrix saved by scipy.sparse.save_npz."
            )
        sizes = arrays["shape"]
        if sizes.shape != (2,):
            raise InputError(f"it holds an array of {sizes.size:,} dimensions, not a matrix.")
        shape, stored = tuple(map(int, sizes)), arrays["data"].size
        limits.check_declared_nodes(max(shape), stored)
        if arrays["format"].item() in (b"bsr", b"dia", "bsr", "dia"):
            # They store zeros too, and no positions, which SciPy then makes for them all.
            advice = "Save the matrix in the CSR format."
            limits.Allowance(source.limit, "its blocks or diagonals", advice).spend(16 * stored)
        stream.seek(0)
        matrix = sparse.load_npz(stream)
        if hasattr(matrix, "check_format"):
            matrix.check_format(full_check=True)  # SciPy's kernels trust the indices
        entries = sparse.coo_array(matrix)
    weights = None if options.ignore_weights else entries.data
    rows, columns = entries.row, entries.col
    if weights is None:
        rows, columns = rows[entries.data != 0], columns[entries.data != 0]
    elif weights.dtype.kind == "c":
        raise InputError(_COMPLEX)
    elif options.signs is not None or weights.min(initial=0) < 0:
        weights = signed_weights(
            pa.array(weights.astype(float)), lambda place: f"row {rows[place]}", options.signs
        )
    return _from_entries("a SciPy sparse matrix", shape, (rows, columns, weights), 0, options)


def _from_entries(
    format_name: str, shape: tuple[int, ...], entries: Entries, first_id: int, options: ReadOptions
) -> Parsed:
    limits.check_declared_nodes(max(shape), len(entries[0]))
    parsed = Parsed(format_name, numbered_labels(max(shape), first_id), *entries)
    parsed.notes.append(f"A row points at a column. Ids are row numbers, counted from {first_id}.")
    if shape[0] != shape[1] or options.two_mode:
        numbers = np.arange(max(shape))
        parsed.split_modes((numbers < shape[0], numbers < shape[1]))
    return parsed
