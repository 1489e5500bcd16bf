"""From a batch of a table's rows to checked edges."""

from collections import Counter
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dircomm_core.compiled import Array
from dircomm_core.errors import Choice, InputError
from dircomm_core.model.network.report import counted
from dircomm_core.read.asking import ask
from dircomm_core.read.options import ADJACENCY_LIST, ReadOptions
from dircomm_core.read.source import quoted
from dircomm_core.read.tables.header import Head
from dircomm_core.read.tables.layout import UNDIRECTED_WORDS, EdgeLayout
from dircomm_core.read.tables.lists import expanded, list_allowance
from dircomm_core.read.tables.posts import post_id
from dircomm_core.read.tables.table import Batch, Table, one_id
from dircomm_core.read.times import parse_times
from dircomm_core.read.weights import parse_signed_weights


class EdgeBatch(NamedTuple):
    """Edges in the order and direction of the file. No id is empty, and no weight is negative."""

    sources: pa.Array
    targets: pa.Array
    weights: Array | None
    undirected: Array | bool  # for each edge, or for all
    times: Array | None = None
    lone: tuple[pa.Array, ...] = ()  # the sources, then the targets, of rows that gave no edge


class EdgeRows:
    """One pass over a table. `edges` may be called from several threads at once."""

    def __init__(self, table: Table, head: Head, layout: EdgeLayout, options: ReadOptions) -> None:
        self._table, self._head, self._layout, self._options = table, head, layout, options
        wanted = (layout.source, layout.target, layout.weight, layout.time, layout.direction)
        self.columns = [column for column in wanted if column is not None]
        self.authors: dict[str, str] = {}  # of each post, if the layout has posts
        self._room = list_allowance(table.limit)
        self._counts: list[tuple[str, int]] = []  # appending is safe among threads

    @property
    def notes(self) -> list[str]:
        counts, layout = Counter[str](), self._layout
        for what, count in self._counts:
            counts[what] += count
        notes = [affix.note for affix in layout.affixes]
        if counts["headers"]:
            notes.append(f"{counted(counts['headers'], 'repeat')} of the header skipped.")
        start = "" if layout.expects_gaps else "Warning: "
        if marks := ", ".join(quoted(mark) for mark in layout.missing if counts[f"mark {mark}"]):
            notes.append(f"{start}{marks} was taken for a missing id, not for a node.")
        if counts["unknown posts"]:
            links = counted(counts["unknown posts"], "link")
            notes.append(f"Warning: {links} to posts that are not in the table gave no edge.")
        if counts["gaps"]:
            notes.append(
                f"{start}{counted(counts['gaps'], 'row')} without a source or a target gave no "
                "edge. An id in such a row is still a node."
            )
        if counts["no weight"]:
            notes.append(f"{counted(counts['no weight'], 'edge')} without a weight got 1.")
        if counts["signs"]:
            left_out = counted(counts["signs"], "other edge")
            notes.append(f"Only the {self._options.signs} edges are kept: {left_out} left out.")
        return notes

    def edges(self, batch: Batch) -> EdgeBatch:
        batch = self._with_single_ids(self._without_headers(batch))
        batch, lone = self._without_gaps(batch)
        layout, weights = self._layout, None
        if layout.weight is not None:
            signs, separator = self._options.signs, self._table.separator
            cells = self._weight_cells(batch.columns[2])
            weights = parse_signed_weights(cells, batch.where, layout.decimal, separator, signs)
            if signs is not None:
                batch, lone = self._keep(batch, weights > 0, "signs", lone)
                weights = weights[weights > 0]
                weights = np.ones(len(weights)) if self._options.ignore_weights else weights
        times, both = None, layout.undirected
        if layout.time is not None:
            cells = batch.columns[self.columns.index(layout.time)]
            times = parse_times(cells, batch.where, layout.time_style)
        if layout.direction is not None:
            marked = pc.is_in(pc.utf8_lower(batch.columns[-1]), pa.array(UNDIRECTED_WORDS))
            both = marked.to_numpy(zero_copy_only=False)
        return EdgeBatch(batch.columns[0], batch.columns[1], weights, both, times, lone)

    def _weight_cells(self, cells: pa.Array) -> pa.Array:
        if not self._table.weights_are_optional:
            return cells
        is_blank = pc.equal(cells, "")
        self._counts.append(("no weight", is_blank.true_count))
        return pc.if_else(is_blank, "1", cells)

    def _without_headers(self, batch: Batch) -> Batch:
        """Return the batch without repeats of the header, which files joined end to end have."""
        if not self._head.in_first_row:
            return batch
        repeated = pc.equal(batch.columns[0], self._head.name(self._layout.source))
        if not repeated.true_count:
            return batch
        for column, cells in zip(self.columns, batch.columns, strict=True):
            repeated = pc.and_(repeated, pc.equal(cells, self._head.name(column)))
        self._counts.append(("headers", repeated.true_count))
        return batch.take(np.flatnonzero(~repeated.to_numpy(zero_copy_only=False)))

    def _with_single_ids(self, batch: Batch) -> Batch:
        """Rows in which each end is one id as the network will have it, or a blank."""
        layout = self._layout
        batch = Batch([*map(self._blanked, batch.columns[:2]), *batch.columns[2:]], batch.where)
        for end, style in enumerate(layout.lists):
            if style is not None:
                batch = expanded(batch, end, style, self._room)
        if layout.posts is not None:
            batch.columns[1] = self._authors_of(batch.columns[1])
        for pattern, _ in layout.affixes:
            batch.columns[:2] = [
                pc.replace_substring_regex(ids, pattern, "") for ids in batch.columns[:2]
            ]
        return batch

    def _blanked(self, ids: pa.Array) -> pa.Array:
        if not self._layout.missing:
            return ids
        marked = pc.is_in(ids, pa.array(self._layout.missing))
        self._counts += [(f"mark {mark}", 1) for mark in ids.filter(marked).unique().to_pylist()]
        return pc.if_else(marked, "", ids)

    def _authors_of(self, posts: pa.Array) -> pa.Array:
        authors = [self.authors.get(post_id(post)) if post else "" for post in posts.to_pylist()]
        self._room.spend(sum(len(author) for author in authors if author))
        self._counts.append(("unknown posts", authors.count(None)))
        return self._blanked(pa.array(authors, pa.string()).fill_null(""))

    def _without_gaps(self, batch: Batch) -> tuple[Batch, tuple[pa.Array, ...]]:
        lengths = [pc.binary_length(ids) for ids in batch.columns[:2]]
        if all(pc.min(each).as_py() != 0 for each in lengths):
            return batch, ()
        no_source, no_target = (each.to_numpy() == 0 for each in lengths)
        layout = self._layout
        if self._is_typed_pair() and not no_source.any():
            place = int(np.argmax(no_target))
            lone = Choice("Such a row is a node without an edge", {"format": ADJACENCY_LIST})
            raise ask(one_id(batch.where(place), batch.columns[0][place].as_py()), [lone])
        if not (layout.expects_gaps or layout.has_gaps or layout.missing):
            # A blank target is a node without edges, but beside a weight it is a lost end.
            weighed = (
                layout.weight is not None and pc.binary_length(batch.columns[2]).to_numpy() > 0
            )
            if (faulty := no_source | (no_target & weighed)).any():
                place = int(np.argmax(faulty))
                other = "".join(ids[place].as_py() for ids in batch.columns[:2])
                raise InputError(one_id(batch.where(place), other))
        return self._keep(batch, ~(no_source | no_target), "gaps", ())

    def _is_typed_pair(self) -> bool:
        """In Parquet with only the two ends, a null is as likely the trace of a failed join."""
        names = [name for name in self._table.names or [] if name]
        return len(names) == 2 and self.columns == [0, 1] and not self._layout.expects_gaps

    def _keep(
        self, batch: Batch, kept: Array, why: str, lone: tuple[pa.Array, ...]
    ) -> tuple[Batch, tuple[pa.Array, ...]]:
        """The kept rows, and the ids of the others added to `lone`."""
        self._counts.append((why, int(np.count_nonzero(~kept))))
        others = [ids.filter(~kept).unique() for ids in batch.columns[:2]]
        others = [ids.filter(pc.not_equal(ids, "")) for ids in others]
        joined = (pa.concat_arrays([*lone[end : end + 1], ids]) for end, ids in enumerate(others))
        return batch.take(np.flatnonzero(kept)), tuple(joined)
