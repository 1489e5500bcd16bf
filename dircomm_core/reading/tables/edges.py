"""An edge table, read in batches that are checked and hold ids as text."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dircomm_core.compiled import Array
from dircomm_core.errors import InputError
from dircomm_core.network.report import counted
from dircomm_core.reading.ids import IdNumbering, compact
from dircomm_core.reading.options import ReadOptions
from dircomm_core.reading.parsed import Parsed
from dircomm_core.reading.source import quoted
from dircomm_core.reading.tables.header import Head
from dircomm_core.reading.tables.layout import (
    UNDIRECTED_WORDS,
    EdgeLayout,
    find_layout,
    konect_kind,
)
from dircomm_core.reading.tables.table import Batch, Region, Result, Table
from dircomm_core.reading.weights import parse_weights


class EdgeBatch(NamedTuple):
    """Edges in the order and direction of the file. No id is empty, and no weight is negative."""

    sources: pa.Array
    targets: pa.Array
    weights: Array | None
    undirected: Array | bool  # for each edge, or for all


class EdgeTable:
    """A table and its layout. Making one reads only the table's first rows."""

    def __init__(
        self, table: Table, head: Head, options: ReadOptions, layout: EdgeLayout | None = None
    ) -> None:
        self.table, self.head = table, head
        self.layout = layout or find_layout(table, head, options)
        self.format = "a KONECT edge list" if konect_kind(table) else table.format
        self._repeated_headers: list[int] = []

    @property
    def notes(self) -> list[str]:
        """How the table was read. Complete only once every batch has been."""
        notes = [*self.table.notes, *self.layout.notes]
        if repeats := sum(self._repeated_headers):
            notes.append(f"{counted(repeats, 'repeat')} of the header skipped.")
        return notes

    def batches(self) -> Iterator[EdgeBatch]:
        return self._map(lambda batch: batch)

    def first_batch(self, rows: int) -> EdgeBatch:
        return self._check(self.table.batch_of(self.head.body[:rows], self._columns()))

    def read(self) -> Parsed:
        numbering, weights, undirected = IdNumbering(), [], []
        for batch in self._map(_compacted):
            numbering.add(batch.sources)
            numbering.add(batch.targets)
            weights.append(batch.weights)
            undirected.append(batch.undirected)
        labels, codes = numbering.finish()
        parsed = Parsed(
            self.format,
            labels,
            np.concatenate(codes[0::2]),
            np.concatenate(codes[1::2]),
            None if self.layout.weight is None else np.concatenate(weights),  # type: ignore[arg-type]
            self.layout.undirected if self.layout.direction is None else np.concatenate(undirected),
            notes=self.notes,
        )
        del codes, weights
        pa.default_memory_pool().release_unused()
        if self.layout.two_mode:
            parsed.split_modes()
        return parsed

    def _columns(self) -> list[int]:
        layout = self.layout
        wanted = (layout.source, layout.target, layout.weight, layout.direction)
        return [column for column in wanted if column is not None]

    def _map(self, work: Callable[[EdgeBatch], Result]) -> Iterator[Result]:
        self._repeated_headers = []
        width = None if self.layout.ragged else self.head.width
        region = Region(self.head.body[0].line, self._columns(), width)
        return self.table.map_batches(region, lambda batch: work(self._check(batch)))

    def _check(self, batch: Batch) -> EdgeBatch:
        batch = self._without_headers(batch)
        sources, targets = batch.columns[:2]
        for ends, others in ((targets, sources), (sources, targets)):
            if pc.min(pc.binary_length(ends)).as_py() == 0:
                place = pc.index(ends, "").as_py()
                other = others[place].as_py()
                what = f"only one id, {quoted(other)}" if other else "no ids"
                hint = " If spaces separate ids, set the separator option." * (" " in other)
                raise InputError(f"{batch.where(place)} has {what}, and an edge needs two.{hint}")
        layout, weights = self.layout, None
        if layout.weight is not None:
            cells = batch.columns[2]
            weights = parse_weights(cells, batch.where, layout.decimal, self.table.separator)
        if layout.direction is None:
            return EdgeBatch(sources, targets, weights, layout.undirected)
        both = pc.is_in(pc.utf8_lower(batch.columns[-1]), pa.array(UNDIRECTED_WORDS))
        return EdgeBatch(sources, targets, weights, both.to_numpy(zero_copy_only=False))

    def _without_headers(self, batch: Batch) -> Batch:
        """Files that were joined end to end have their header again at each seam."""
        if not self.head.in_first_row:
            return batch
        repeated = pc.equal(batch.columns[0], self.head.name(self.layout.source))
        if not repeated.true_count:
            return batch
        for column, cells in zip(self._columns(), batch.columns, strict=True):
            repeated = pc.and_(repeated, pc.equal(cells, self.head.name(column)))
        self._repeated_headers.append(repeated.true_count)
        kept = np.flatnonzero(~repeated.to_numpy(zero_copy_only=False))
        columns = [cells.take(kept) for cells in batch.columns]
        return Batch(columns, lambda place: batch.where(int(kept[place])))


def _compacted(batch: EdgeBatch) -> EdgeBatch:
    return batch._replace(sources=compact(batch.sources), targets=compact(batch.targets))
