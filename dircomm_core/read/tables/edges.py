"""An edge table, read in batches that are checked and hold ids as text."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

import numpy as np
import pyarrow as pa

from dircomm_core.compiled import Array
from dircomm_core.read import limits
from dircomm_core.read.ids import IdNumbering, compact
from dircomm_core.read.options import ReadOptions
from dircomm_core.read.parsed import Parsed
from dircomm_core.read.tables.edge_rows import EdgeBatch, EdgeRows
from dircomm_core.read.tables.header import Head, with_named_columns
from dircomm_core.read.tables.layout import EdgeLayout, find_layout, konect_kind
from dircomm_core.read.tables.posts import post_id
from dircomm_core.read.tables.table import Batch, Region, Result, Table


class EdgeTable:
    """A table and its layout. Making one reads only the table's first rows."""

    def __init__(
        self, table: Table, head: Head, options: ReadOptions, layout: EdgeLayout | None = None
    ) -> None:
        self.table, self.head = table, with_named_columns(table, head, options)
        if self.head is not head:
            options = replace(options, header=True)
        self.layout = layout or find_layout(table, self.head, options)
        self.format = "a KONECT edge list" if konect_kind(table) else table.format
        if self.layout.adjacency:
            self.format = f"an adjacency list in {table.format}"
        self._options = options
        self._rows = self._new_pass()

    @property
    def notes(self) -> list[str]:
        """How the table was read. Complete only once every batch has been."""
        return [*self.table.notes, *self.layout.notes, *self._rows.notes]

    def batches(self) -> Iterator[EdgeBatch]:
        return self.map_batches(lambda batch: batch)

    def first_batch(self, rows: int) -> EdgeBatch:
        """The edges of the first rows. Those rows may give none, although later ones do."""
        layout, reader, body = self.layout, self._new_pass(), self.head.body
        if layout.adjacency:
            some = layout.adjacency.rows[:rows]
            return reader.edges(next(layout.adjacency.batches(self.table, some)))
        if layout.posts is not None:
            reader.authors = _authors([self.table.batch_of(body, [layout.posts, layout.source])])
        return reader.edges(self.table.batch_of(body[:rows], reader.columns))

    def read(self) -> Parsed:
        numbering, batches, lone = IdNumbering(), [], list[Array | pa.Array]()
        for batch in self.map_batches(compacted):
            numbering.add(batch.sources)
            numbering.add(batch.targets)
            lone += batch.lone
            batches.append(batch._replace(sources=None, targets=None, lone=()))
        for ids in lone:
            numbering.add(ids)
        labels, codes = numbering.finish()
        layout, ends = self.layout, 2 * len(batches)

        def joined(field: str) -> Array:
            return np.concatenate([getattr(batch, field) for batch in batches])

        parsed = Parsed(
            self.format,
            labels,
            np.concatenate(codes[0:ends:2]),
            np.concatenate(codes[1:ends:2]),
            None if layout.weight is None else joined("weights"),
            layout.undirected if layout.direction is None else joined("undirected"),
            notes=self.notes,
            times=None if layout.time is None else joined("times"),
        )
        if layout.two_mode:
            parsed.split_modes(
                (_marked(codes[0::2], len(labels)), _marked(codes[1::2], len(labels)))
            )
        codes.clear()
        batches.clear()
        pa.default_memory_pool().release_unused()
        return parsed

    def _new_pass(self) -> EdgeRows:
        return EdgeRows(self.table, self.head, self.layout, self._options)

    def map_batches(self, work: Callable[[EdgeBatch], Result]) -> Iterator[Result]:
        table, layout = self.table, self.layout
        rows = self._rows = self._new_pass()
        if layout.adjacency:
            batches = layout.adjacency.batches(table, table.rows(layout.adjacency.rows[0].line))
            return (work(rows.edges(batch)) for batch in batches)
        line, width = self.head.body[0].line, None if layout.ragged else self.head.width
        if layout.posts is not None:
            kept = limits.Allowance(table.limit, "the authors of its posts", "Split the table.")
            region = Region(line, [layout.posts, layout.source], width, kept)
            rows.authors = _authors(table.map_batches(region, lambda batch: batch))
        region = Region(line, rows.columns, width, needs_both_ends=not layout.expects_gaps)
        return table.map_batches(region, lambda batch: work(rows.edges(batch)))


def _authors(batches: Iterable[Batch]) -> dict[str, str]:
    return {
        post_id(post): author
        for batch in batches
        for post, author in zip(*(cells.to_pylist() for cells in batch.columns), strict=True)
    }


def _marked(pieces: list[Array], count: int) -> Array:
    marks = np.zeros(count, bool)
    for positions in pieces:
        marks[positions] = True
    return marks


def compacted(batch: EdgeBatch) -> EdgeBatch:
    return batch._replace(
        sources=compact(batch.sources),
        targets=compact(batch.targets),
        lone=tuple(map(compact, batch.lone)),
    )
