"""The records and references of some exports, gathered into columns."""

from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
import pyarrow as pa

from dircomm_core.compiled import Array
from dircomm_core.read.records.batches import SCHEMA, as_table
from dircomm_core.read.records.databases import Database
from dircomm_core.read.records.work import Broken, Export, Record, Reference, Work

_BATCH = 1 << 14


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
        self._pending: list[Reference] = []
        self._databases: dict[Database, int] = {}
        self._known: dict[tuple[Database, object], dict[str, int]] = {}
        self._origin = array("b")
        self._records, self._list_sizes = array("i"), array("i")
        self._references, self._cited_by = array("i"), array("i")

    def add(self, export: Export, entries: Iterable[Record | Broken]) -> Tally:
        tally = Tally()
        self._databases.setdefault(export.database, len(self._databases))
        known = self._known.setdefault((export.database, export.parse_reference), {})
        for entry in entries:
            if isinstance(entry, Record) and not _is_named(entry.work):
                entry = Broken(entry.line, "has no id, DOI or title")
            if isinstance(entry, Broken):
                tally.broken += 1
                tally.first_broken = (*tally.first_broken, entry)[:5]
                continue
            row = len(self._origin) + len(self._pending)
            self._pending.append(entry.work)
            self._records.append(row)
            self._list_sizes.append(len(entry.references))
            self._references.extend(self._rows(entry.references, known))
            for citing in self._rows(entry.cited_by, known):
                self._cited_by.extend((citing, row))
            tally.records += 1
            tally.references += len(entry.references) + len(entry.cited_by)
            if len(self._pending) >= _BATCH:
                self._flush(export)
        self._flush(export)
        return tally

    def _rows(self, references: Sequence[Reference], known: dict[str, int]) -> list[int]:
        rows, count = [], len(self._origin) + len(self._pending)
        for reference in references:
            text = reference if isinstance(reference, str) else "\x1f".join(reference)
            rows.append(row := known.setdefault(text, count))
            if row == count:
                self._pending.append(reference)
                count += 1
        return rows

    def _flush(self, export: Export) -> None:
        if self._pending:
            self._batches += as_table(self._pending, export.parse_reference).to_batches()
            self._origin.extend([self._databases[export.database]] * len(self._pending))
            self._pending.clear()

    def finish(self) -> Descriptions:
        """Hand everything over. The collection keeps none of the texts."""
        self._known.clear()
        table = pa.Table.from_batches(self._batches, SCHEMA)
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
