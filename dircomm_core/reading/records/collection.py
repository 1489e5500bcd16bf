"""The records and references of some exports, gathered into columns."""

from array import array
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyarrow as pa

from dircomm_core.compiled import Array
from dircomm_core.reading.records.databases import Database
from dircomm_core.reading.records.work import Broken, Export, Record, Reference, Work

_BATCH = 1 << 10  # few, so that the garbage collector never finds them old
_SCHEMA = pa.schema([(name, pa.string()) for name in Work._fields])


@dataclass
class Tally:
    """What one file held."""

    records: int = 0
    references: int = 0
    broken: int = 0
    first_broken: tuple[Broken, ...] = ()


@dataclass
class Descriptions:
    """A row for each record, and for each distinct reference. Pairs of rows are citations."""

    columns: dict[str, pa.ChunkedArray]  # the fields of `Work`
    databases: list[Database]
    origin: Array  # for each row, a position in `databases`
    records: Array  # the rows that are records
    list_sizes: Array  # how many references each of them has
    references: Array  # their rows, list after list
    cited_by: Array  # pairs of a citing row and a record's row, from lists of citing works


class Collection:
    def __init__(self) -> None:
        self._batches: list[pa.RecordBatch] = []
        self._pending: list[Work] = []
        self._databases: dict[Database, int] = {}
        self._known: dict[tuple[Database, object], dict[str, int]] = {}
        self._origin = array("b")
        self._records, self._list_sizes = array("i"), array("i")
        self._references, self._cited_by = array("i"), array("i")

    def add(self, export: Export, entries: Iterable[Record | Broken]) -> Tally:
        tally, parse = Tally(), export.parse_reference
        origin = self._databases.setdefault(export.database, len(self._databases))
        known = self._known.setdefault((export.database, parse), {})
        for entry in entries:
            if isinstance(entry, Record) and not _is_named(entry.work):
                entry = Broken(entry.line, "has no id, DOI or title")
            if isinstance(entry, Broken):
                tally.broken += 1
                tally.first_broken = (*tally.first_broken, entry)[:5]
                continue
            row = len(self._origin)
            self._pending.append(entry.work)
            self._origin.append(origin)
            self._records.append(row)
            self._list_sizes.append(len(entry.references))
            self._references.extend(self._rows(entry.references, known, parse, origin))
            for citing in self._rows(entry.cited_by, known, parse, origin):
                self._cited_by.extend((citing, row))
            tally.records += 1
            tally.references += len(entry.references) + len(entry.cited_by)
            if len(self._pending) >= _BATCH:
                self._flush()
        return tally

    def _rows(
        self,
        references: Sequence[Reference],
        known: dict[str, int],
        parse: Callable[[Any], Work],
        origin: int,
    ) -> list[int]:
        rows = []
        for reference in references:
            text = reference if isinstance(reference, str) else "\x1f".join(reference)
            row = known.setdefault(text, count := len(self._origin))
            if row == count:
                self._pending.append(parse(reference))
                self._origin.append(origin)
            rows.append(row)
        return rows

    def _flush(self) -> None:
        if self._pending:
            columns = [pa.array(cells, pa.string()) for cells in zip(*self._pending, strict=True)]
            self._batches.append(pa.record_batch(columns, schema=_SCHEMA))
            self._pending.clear()

    def finish(self) -> Descriptions:
        """Hand everything over. The collection keeps none of the texts."""
        self._flush()
        self._known.clear()
        table = pa.Table.from_batches(self._batches, _SCHEMA)
        self._batches = []
        return Descriptions(
            {name: table[name] for name in Work._fields},
            list(self._databases),
            np.array(self._origin),
            np.array(self._records),
            np.array(self._list_sizes),
            np.array(self._references),
            np.array(self._cited_by).reshape(-1, 2),
        )


def _is_named(work: Work) -> bool:
    return bool(work.key or work.doi or work.pmid or work.title or (work.surname and work.year))
