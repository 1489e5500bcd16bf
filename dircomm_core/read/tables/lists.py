"""Cells that list several ids, and the edge that each item gives."""

import ast
import json
import re
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dircomm_core.errors import InputError
from dircomm_core.read import limits
from dircomm_core.read.ids import MISSING_IDS
from dircomm_core.read.options import SEPARATOR_NAMES, WHITESPACE
from dircomm_core.read.tables.posts import HANDLE
from dircomm_core.read.tables.table import Batch

BRACKETS, HANDLES = "in brackets", "of the names that follow an @"
BRACKETED = re.compile(r"\[(?!\[)(.*)\]|\{(.*)\}|(?:c|list|set|character)\((.*)\)", re.S)
_QUOTED = r""""(?:[^"\\]|\\.)*+"|'(?:[^'\\]|\\.)*+'"""
_ITEM = re.compile(rf"""{_QUOTED}|[^,;\s][^,;]*""")
FIELD = re.compile(rf"""['"](\w+)['"]\s*:\s*({_QUOTED}|[\w.-]+)""")
_MOST_BATCH_BYTES = 1 << 30  # Arrow's offsets have 32 bits


class ListStyle(NamedTuple):
    separator: str  # or BRACKETS, or HANDLES
    field: str | None = None  # where the items are records, the field that holds the id

    def __str__(self) -> str:
        if self.separator in (BRACKETS, HANDLES):
            return f"a list {self.separator}" + (f", by {self.field!r}" if self.field else "")
        names = {mark: f"{name}s" for name, mark in SEPARATOR_NAMES.items()}
        return f"a list parted by {names.get(self.separator, repr(self.separator))}"

    def split(self, cells: pa.Array) -> pa.Array:
        """A list of items for each cell. Some may be blank or padded."""
        if self.separator == WHITESPACE:
            return pc.utf8_split_whitespace(cells)
        if self.separator not in (BRACKETS, HANDLES):
            return pc.split_pattern(cells, self.separator)
        find = HANDLE.findall if self.separator == HANDLES else self._bracketed_items
        return pa.array([find(cell) for cell in cells.to_pylist()], pa.list_(pa.string()))

    def _bracketed_items(self, cell: str) -> list[str]:
        """The items of a list as Python, JSON, R, NumPy or PostgreSQL writes it."""
        found = BRACKETED.fullmatch(cell)
        if found is None or cell == "character(0)":
            return [] if found else [cell]
        if self.field:
            items = [value for name, value in FIELD.findall(cell) if name == self.field]
        else:
            inner = found[found.lastindex or 0]
            items = inner.split() if re.fullmatch(r"[\d\s]+", inner) else _ITEM.findall(inner)
        return [unquoted(item) for item in items if item not in MISSING_IDS]


def unquoted(item: str) -> str:
    if len(item) < 2 or item[0] != item[-1] or item[0] not in "'\"":
        return item
    if "\\" not in item:
        return item[1:-1]
    try:
        text = json.loads(item) if item[0] == '"' else ast.literal_eval(item)
        return str(text).encode(errors="replace").decode()
    except (ValueError, SyntaxError):
        return item[1:-1]


def list_allowance(limit: int) -> limits.Allowance:
    return limits.Allowance(limit, "the edges that its lists give", "Shorten the lists.")


def expanded(batch: Batch, column: int, style: ListStyle, room: limits.Allowance) -> Batch:
    """A row for each item in the column's lists. An empty list gives a row with a blank."""
    lists = style.split(batch.columns[column])
    items = pc.utf8_trim_whitespace(lists.flatten())
    filled = pc.not_equal(items, "")
    items, rows = items.filter(filled), pc.list_parent_indices(lists).filter(filled).to_numpy()
    counts = np.bincount(rows, minlength=len(lists))
    others = [cells for place, cells in enumerate(batch.columns) if place != column]
    size = sum(int(pc.binary_length(cells).to_numpy() @ counts) for cells in others)
    room.spend(size)
    if size > _MOST_BATCH_BYTES:
        place = batch.where(int(np.argmax(counts)))
        raise InputError(f"the list in {place} gives more edges than can be read at once.")
    empty = np.flatnonzero(counts == 0)
    rows = np.concatenate([rows, empty])
    order = np.argsort(rows, kind="stable")
    items = pa.concat_arrays([items, pa.repeat(pa.scalar("", pa.string()), len(empty))])
    spread = Batch(others, batch.where).take(rows[order])
    spread.columns.insert(column, items.take(order))
    return spread
