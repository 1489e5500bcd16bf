"""Node tables: display names and attributes, joined to the network on ids as text."""

import re
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
import pyarrow as pa

from dircomm_core.compiled import Array
from dircomm_core.errors import InputError
from dircomm_core.model.network.columns import find_name_column, words_of
from dircomm_core.model.network.report import counted
from dircomm_core.read import limits
from dircomm_core.read.attributes import text_column, typed_column
from dircomm_core.read.ids import text_index
from dircomm_core.read.options import WHITESPACE, ReadOptions
from dircomm_core.read.parsed import Parsed
from dircomm_core.read.source import listed, quoted
from dircomm_core.read.tables.header import Head, find_head, is_value, names_values
from dircomm_core.read.tables.table import Region, Row, Table, stacked
from dircomm_core.read.tables.workbook import NODEXL_COLUMNS, Sheet

_ID_NAMES = ("id", "node id", "node", "vertex", "vertex id", "key", "index", "name", "shared name")
_HEADER_WORDS = {*_ID_NAMES, "label", "group", "type", "category", "class", "title"}


@dataclass
class NodeTable:
    name: str
    ids: pd.Index
    columns: dict[str, pd.Series]
    limit: int  # the most bytes that its file may unpack to
    name_column: str | None = None
    notes: list[str] = field(default_factory=list)


def read_node_table(name: str, table: Table, parsed: Parsed, options: ReadOptions) -> NodeTable:
    """Read a table whose header and id column are found by comparing it with the network."""
    known = parsed.labels if parsed.other_ids is None else parsed.labels.append(parsed.other_ids)
    sampled = text_index(list({cell for row in table.sample for cell in row.cells[:50]}))
    ids = set(known[known.isin(sampled)])
    head = find_head(table, None, lambda first, body: _is_header(first, body, ids))
    if not head.body:
        raise InputError("the node table has a header but no rows.")
    key = (
        _id_column(head, ids) if options.node_id is None else head.find(options.node_id, "node id")
    )
    skipped = NODEXL_COLUMNS if isinstance(table, Sheet) and table.is_nodexl else set()
    places = [key, *(p for p in range(head.width) if p != key and head.name(p) not in skipped)]
    line, kept = head.body[0].line, table_allowance(table.limit)
    if _is_id_then_name(table, head) and key == 0:
        places, head.names = [0, 1], ["", "name"]
        rows = (Row(n, [first, " ".join(rest)]) for n, (first, *rest) in table.rows(line))
        batches = table.batches_of(rows, Region(line, places, kept=kept))
    else:
        region = Region(line, places, head.width, kept, separator_option=False)
        batches = table.map_batches(region, lambda batch: batch)
    cells = stacked(batch.columns for batch in batches)
    columns = _name_columns(head, dict(zip(places[1:], cells[1:], strict=True)))
    shown = _display_column(head, key, columns, options)
    typed = {
        title: text_column(values)
        if title == shown
        else typed_column(values, table.separator == ";")
        for title, values in columns.items()
    }
    notes = [*table.notes, *head.notes, f"{head.title(key)} holds the ids."]
    notes = [f"{name}: {note}" for note in notes]
    return NodeTable(name, text_index(cells[0]), typed, table.limit, shown, notes)


def table_allowance(limit: int) -> limits.Allowance:
    return limits.Allowance(limit, "the node table", "Leave some rows or columns out.")


def _is_id_then_name(table: Table, head: Head) -> bool:
    """Whether each line is an id, a space, and a name of any number of words."""
    uneven = len({len(row.cells) for row in head.body if len(row.cells) > 1}) > 1
    worded = 2 * sum(is_value(row.cell(1)) for row in head.body) < len(head.body)
    return table.separator == WHITESPACE and head.names is None and uneven and worded


def _is_header(first: Row, body: list[Row], ids: set[str]) -> bool:
    def is_node(place: int) -> bool:
        """A node may be called `id` or `name`. If it has a row below, this is not its row."""
        cell = first.cells[place]
        return cell in ids and all(row.cell(place) != cell for row in body)

    worded = any(_words(cell) in _HEADER_WORDS for cell in first.cells[1:])
    if _words(first.cells[0]) in ("id", "node id"):
        return not is_node(0) or worded or names_values(first, body)
    matches = [
        sum(row.cell(place) in ids for row in body) for place in range(len(first.cells[:50]))
    ]
    place = int(np.argmax(matches))
    key = first.cells[place]
    if is_node(place) or is_value(key) or (key in ids and _words(key) not in _HEADER_WORDS):
        return False
    if not key or names_values(first, body) or worded or _words(first.cells[0]) in _HEADER_WORDS:
        return True
    # An unknown id, among words that never come again, above rows that are mostly known.
    again = any(not set(first.filled).isdisjoint(row.cells) for row in body)
    return 2 * max(matches) >= len(body) and not again and not any(map(is_value, first.filled))


def _words(name: str) -> str:
    return " ".join(words_of(name))


def _id_column(head: Head, ids: set[str]) -> int:
    """The column that matches the most nodes. A name such as `id` settles a near tie."""
    places = range(min(head.width, 50))
    matches = [len(ids.intersection(head.values(place))) for place in places]
    close = [place for place in places if matches[place] >= 0.5 * max(matches)]
    for name in _ID_NAMES:
        for place in close:
            if _words(head.name(place)) == name:
                return place
    named = [place for place in close if head.name(place) and matches[place] == max(matches)]
    return (named or close)[0]


def _name_columns(head: Head, cells: dict[int, pa.Array]) -> dict[str, pa.Array]:
    """The columns that hold anything, under distinct names."""
    columns: dict[str, pa.Array] = {}
    for place, values in cells.items():
        row_numbers = place == 0 and head.names and not head.name(0)
        if not row_numbers and text_column(values).notna().any():
            title = head.name(place) or f"column {place + 1}"
            columns[f"{title} ({place + 1})" if title in columns else title] = values
    return columns


def _display_column(
    head: Head, key: int, columns: dict[str, pa.Array], options: ReadOptions
) -> str | None:
    """A column named like a name, or else distinct words right after the ids."""
    if options.node_name is not None:
        number = re.fullmatch(r"[0-9]+", str(options.node_name))
        wanted = str(options.node_name)
        if number and wanted not in columns:
            place = head.find(options.node_name, "node name")
            wanted = head.name(place) or f"column {place + 1}"
        return wanted if wanted in columns else None
    values = head.values(key + 1)
    distinct = len(values) > 4 and len(set(values)) >= 0.95 * len(head.body)
    wordy = distinct and not any(map(is_value, values)) and max(map(len, values)) < 200
    following = head.name(key + 1) or f"column {key + 2}"
    return find_name_column(list(columns)) or (
        following if wordy and following in columns else None
    )


def join_nodes(parsed: Parsed, table: NodeTable) -> None:
    """Give the network the table's attributes. Its other ids become nodes without edges."""
    usable = ~table.ids.duplicated() & (table.ids != "")
    kept, ids = np.flatnonzero(usable), table.ids[usable]
    rows = _match(parsed, ids)
    if (rows < 0).all():
        raise InputError(
            f"none of the node table's ids ({listed(ids)}) is in the network "
            f"({listed(parsed.labels)}). Choose its column of ids with the node id option."
        )
    used = np.zeros(len(ids), bool)
    used[rows[rows >= 0]] = True
    added = np.flatnonzero(~used & ~ids.isin(parsed.labels))
    limits.check_attribute_cells(len(parsed.labels) + len(added), len(table.columns), table.limit)
    parsed.notes += [*table.notes, *_describe(table, parsed.labels, rows >= 0, ids[added])]
    parsed.labels = parsed.labels.append(ids[added])
    if parsed.other_ids is not None:
        parsed.other_ids = parsed.other_ids.append(ids[added])
    rows = np.concatenate([rows, added])
    nodes = np.flatnonzero(rows >= 0)
    for title, values in table.columns.items():
        title_given = parsed.add_attribute(title, values.iloc[kept[rows[nodes]]].set_axis(nodes))
        if title == table.name_column:
            parsed.name_column = title_given


def _match(parsed: Parsed, ids: pd.Index) -> Array:
    """The table's row for each node, or -1."""
    rows = ids.get_indexer(parsed.labels)
    if parsed.other_ids is not None:
        others = ids.get_indexer(parsed.other_ids)
        if (others >= 0).sum() > (rows >= 0).sum():
            if parsed.other_ids[others >= 0].has_duplicates:
                raise InputError(
                    "the node table's ids fit both kinds of node. Start each id with source: or "
                    f"target:, as in {quoted(parsed.labels[0])}."
                )
            return others
    return rows


def _describe(table: NodeTable, labels: pd.Index, matched: Array, added: pd.Index) -> list[str]:
    notes = [f"{matched.sum():,} of {counted(len(labels), 'node')} matched."]
    if table.columns:
        notes[0] += f" Attributes: {listed(list(table.columns), 12)}."
    if not matched.all():
        missed = labels[~matched]
        notes.append(f"{counted(len(missed), 'node')} not in the table: {listed(missed)}.")
    if len(added):
        notes.append(f"{counted(len(added), 'id')} in no edge, added as nodes: {listed(added)}.")
    repeated = table.ids[table.ids.duplicated() & (table.ids != "")]
    if len(repeated):
        notes.append(f"{counted(len(repeated), 'repeated row')} skipped: {listed(repeated)}.")
    if blank := int((table.ids == "").sum()):
        notes.append(f"{counted(blank, 'row')} without an id skipped.")
    return [f"{table.name}: {note}" for note in notes]
