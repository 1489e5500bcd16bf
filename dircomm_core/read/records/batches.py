"""From works, and references that are still text, to columns with the fields of `Work`."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dircomm_core.read.records.scopus_bulk import parse_usual
from dircomm_core.read.records.scopus_references import parse_scopus
from dircomm_core.read.records.work import Reference, Work

SCHEMA = pa.schema([(name, pa.string()) for name in Work._fields])


def as_table(entries: list[Reference], parse: Callable[[Any], Work]) -> pa.Table:
    if parse is not parse_scopus:
        return _one_by_one(entries, parse)
    texts = pa.array([entry if isinstance(entry, str) else "" for entry in entries], pa.string())
    is_usual, fields = parse_usual(texts)
    usual, others = np.flatnonzero(is_usual), np.flatnonzero(~is_usual)
    blank = pa.repeat("", len(usual))
    tables = [
        pa.table([fields.get(name, blank) for name in Work._fields], schema=SCHEMA),
        _one_by_one([entries[place] for place in others.tolist()], parse),
    ]
    return pa.concat_tables(tables).take(np.argsort(np.append(usual, others), kind="stable"))


def _one_by_one(entries: list[Reference], parse: Callable[[Any], Work]) -> pa.Table:
    def works() -> Iterator[Work]:
        return (parse(entry) if isinstance(entry, str) else entry for entry in entries)

    # Arrow splits one long text much faster than it converts many short ones.
    width = len(Work._fields)
    cells = pc.split_pattern(pa.array(["\0".join(map("\0".join, works()))]), "\0").flatten()
    if len(cells) != width * len(entries):  # a field holds the separator
        cells = pa.array([cell for work in works() for cell in work], pa.string())
    columns = [cells.take(np.arange(place, len(cells), width)) for place in range(width)]
    return pa.table(columns, schema=SCHEMA)
