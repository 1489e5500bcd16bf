"""The edges in the order of rows and of columns, sorted on disk and merged as they stream by.

An edge is a key: its row above its column.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

import numpy as np
import pyarrow as pa

from dircomm_core.compiled import Array
from dircomm_core.errors import InputError
from dircomm_core.model.network.build import why_edgeless
from dircomm_core.read.options import ReadOptions
from dircomm_core.storage.store.arrays import Maps, append
from dircomm_core.storage.store.engine import BATCH_ROWS, Engine
from dircomm_core.storage.store.numbering import Nodes
from dircomm_core.storage.store.spooling import Spooled

_BITS = 32
_LOW = (1 << _BITS) - 1
_MIRRORED_POSITION = 1 << 62  # after every row of the files

Edges = tuple[Array, Array]  # keys and weights


@dataclass
class Tally:
    rows: int = 0
    self_loops: int = 0
    zero_weights: int = 0
    kept: int = 0  # before repeats are merged
    edges: int = 0
    lightest: float = math.inf
    heaviest: float = 0.0
    total: float = 0.0

    @property
    def uniform(self) -> bool:
        return self.lightest == self.heaviest


def key_edges(engine: Engine, spooled: Spooled, nodes: Nodes, *, reverse: bool) -> None:
    """Make the table `keyed`, and free the disk of the rows that it comes from."""
    row, column = ("t", "s") if reverse else ("s", "t")
    columns = [f"({row}.node::BIGINT << {_BITS}) | {column}.node AS key", *spooled.extras]
    engine.keep(
        "keyed",
        f"""SELECT {", ".join(columns)} FROM {spooled.query} AS e
        JOIN {nodes.source_table} AS s ON e.source = s.id
        JOIN {nodes.target_table} AS t ON e.target = t.id""",
    )
    engine.drop("numeric_rows", "text_rows")


def write_rows(
    engine: Engine, spooled: Spooled, nodes: int, options: ReadOptions, folder: Path
) -> Tally:
    """The sources' half of the graph, and the edges' weights unless all are 1."""
    tally = Tally()
    edges = _cleaned(_batches(engine, _by_row(spooled)), tally, options.keep_self_loops)
    with (
        (folder / "offsets").open("xb") as offsets,
        (folder / "neighbours").open("xb") as neighbours,
        (folder / "edge-weights").open("xb") as weights_file,
    ):
        rows = _RowWriter(offsets, neighbours)
        for keys, weights in _merged(edges, options.sum_repeats):
            rows.add(keys >> _BITS, (keys & _LOW) + nodes)
            if weights_file.tell() or (weights != 1).any():
                _fill(weights_file, 1, tally.edges, "float64")
                append(weights_file, weights, "float64")
            _count(tally, weights)
        rows.end_at(nodes)
    engine.drop("keyed")
    if not tally.edges:
        raise InputError(why_edgeless(tally.self_loops, tally.zero_weights))
    if not math.isfinite(4 * tally.total):
        raise InputError("The weights are too large to add up. Divide them by a constant.")
    if tally.uniform and tally.heaviest == 1:
        (folder / "edge-weights").unlink()
    return tally


def write_columns(engine: Engine, tally: Tally, nodes: int, folder: Path) -> Path:
    """The terminals' half of the graph. Returns a file of the weights in that order."""
    extras = {} if tally.uniform else {"weight": pa.float64()}
    with engine.spool("turned", key=pa.int64(), **extras) as spool:
        for keys, weights in _turned(folder, nodes, tally):
            spool.add({"key": keys, "weight": weights})
    query = f"SELECT {', '.join(['key', *extras])} FROM turned ORDER BY key"
    path = engine.folder / "column-weights"
    with (
        (folder / "offsets").open("ab") as offsets,
        (folder / "neighbours").open("ab") as neighbours,
        path.open("xb") as weights_file,
    ):
        rows = _RowWriter(offsets, neighbours)
        for keys, weights in _batches(engine, query):
            rows.add((keys >> _BITS) + nodes, keys & _LOW)
            if not tally.uniform:
                append(weights_file, weights, "float64")
        rows.end_at(2 * nodes)
    engine.drop("turned")
    return path


def row_spans(offsets: Array, first: int, last: int) -> Iterator[tuple[int, int]]:
    """Ranges of at most a batch of rows and a batch of edges, or else of one row."""
    while first < last:
        fitting = int(np.searchsorted(offsets, offsets[first] + BATCH_ROWS, side="right")) - 1
        stop = max(min(fitting, first + BATCH_ROWS, last), first + 1)
        yield first, stop
        first = stop


class _RowWriter:
    """Adds sorted edges to the two files of a CSR graph."""

    def __init__(self, offsets: BinaryIO, neighbours: BinaryIO) -> None:
        self._offsets, self._neighbours = offsets, neighbours

    def add(self, rows: Array, neighbours: Array) -> None:
        slots, end = self._neighbours.tell() // 4, int(rows[-1]) + 1
        for start in range(self._offsets.tell() // 8, end, BATCH_ROWS):
            begun = np.arange(start, min(start + BATCH_ROWS, end))
            append(self._offsets, slots + np.searchsorted(rows, begun), "int64")
        append(self._neighbours, neighbours, "int32")

    def end_at(self, row: int) -> None:
        _fill(self._offsets, self._neighbours.tell() // 4, row + 1, "int64")


def _fill(file: BinaryIO, value: int, length: int, dtype: str) -> None:
    """Bring a file up to `length` values."""
    for start in range(file.tell() // np.dtype(dtype).itemsize, length, BATCH_ROWS):
        append(file, np.full(min(BATCH_ROWS, length - start), value), dtype)


def _by_row(spooled: Spooled) -> str:
    """Repeats come in the order of the files, so that their sum is the same in every build."""
    extras = ", weight, position" if spooled.weighted else ""
    rows = f"SELECT key {extras} FROM keyed"
    if spooled.undirected:
        later = f"{extras} + {_MIRRORED_POSITION}" if extras else ""
        turned = f"((key & {_LOW}) << {_BITS}) | (key >> {_BITS})"
        rows += (
            f" UNION ALL SELECT {turned} {later} FROM keyed WHERE mirrored AND key <> ({turned})"
        )
    if spooled.weighted:
        return f"SELECT key, weight FROM ({rows}) ORDER BY key, position"
    return f"SELECT key FROM ({rows}) ORDER BY key"


def _batches(engine: Engine, query: str) -> Iterator[Edges]:
    for batch in engine.batches(query):
        keys = batch["key"].to_numpy()
        yield keys, batch["weight"].to_numpy() if batch.num_columns > 1 else np.ones(len(keys))


def _cleaned(edges: Iterable[Edges], tally: Tally, keep_self_loops: bool) -> Iterator[Edges]:
    for keys, weights in edges:
        keep = weights > 0
        loops = keep & (keys >> _BITS == keys & _LOW)
        tally.rows += len(keys)
        tally.zero_weights += len(keys) - int(np.count_nonzero(keep))
        tally.self_loops += int(np.count_nonzero(loops))
        if not keep_self_loops:
            keep &= ~loops
        tally.kept += int(np.count_nonzero(keep))
        if keep.any():
            yield keys[keep], weights[keep]


def _merged(edges: Iterable[Edges], sum_repeats: bool) -> Iterator[Edges]:
    """Each edge once. A batch's last is held back, since the next batch may repeat it."""
    keys: Array = np.empty(0, np.int64)
    weights: Array = np.empty(0)
    for more_keys, more_weights in edges:
        keys, weights = np.append(keys[-1:], more_keys), np.append(weights[-1:], more_weights)
        is_first = np.append(True, keys[1:] != keys[:-1])
        if not is_first.all():
            keys = keys[is_first]
            if sum_repeats:
                weights = np.bincount(np.cumsum(is_first) - 1, weights)  # one by one, as SciPy adds
            else:
                weights = np.maximum.reduceat(weights, np.flatnonzero(is_first))
        if len(keys) > 1:
            yield keys[:-1], weights[:-1]
    if len(keys):
        yield keys[-1:], weights[-1:]


def _count(tally: Tally, weights: Array) -> None:
    tally.edges += len(weights)
    tally.lightest = min(tally.lightest, float(weights.min()))
    tally.heaviest = max(tally.heaviest, float(weights.max()))
    with np.errstate(over="ignore"):
        tally.total += float(weights.sum())


def _turned(folder: Path, nodes: int, tally: Tally) -> Iterator[Edges]:
    maps = Maps(folder)
    offsets, targets = maps.array("offsets", "int64"), maps.array("neighbours", "int32")
    weights = np.empty(0) if tally.uniform else maps.array("edge-weights", "float64")
    for first, last in row_spans(offsets, 0, nodes):
        slots = slice(offsets[first], offsets[last])
        sources = np.repeat(np.arange(first, last), np.diff(offsets[first : last + 1]))
        yield (targets[slots] - nodes).astype(np.int64) << _BITS | sources, weights[slots]
