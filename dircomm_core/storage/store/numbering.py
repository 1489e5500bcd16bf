"""The dictionary of ids: the store's labels, and the tables that give each id its node."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pyarrow as pa

from dircomm_core.errors import InputError
from dircomm_core.model.network.lookup import label_order
from dircomm_core.model.network.roles import MAX_NODES
from dircomm_core.read import read
from dircomm_core.read.id_warnings import PLACEHOLDERS, TYPED_BY_HAND, id_warnings
from dircomm_core.read.ids import text_index
from dircomm_core.read.konect import is_entity_file
from dircomm_core.read.options import ReadOptions
from dircomm_core.read.packing import node_table_beside
from dircomm_core.read.parsed import Parsed
from dircomm_core.read.source import Source, blame
from dircomm_core.storage.store.arrays import write_attribute, write_text
from dircomm_core.storage.store.engine import Engine
from dircomm_core.storage.store.spooling import Spooled


@dataclass
class Nodes:
    """`source_table` and `target_table` have the columns `id` and `node`."""

    count: int
    notes: list[str]
    source_table: str
    target_table: str
    attributes: list[dict[str, str]] = field(default_factory=list)
    name_column: str | None = None


def number_nodes(
    engine: Engine, spooled: Spooled, node_file: Source | None, options: ReadOptions, folder: Path
) -> Nodes:
    """Write the ids and the attributes, in the order of `label_order`."""
    first = spooled.files[0]
    joins = (
        node_file is not None
        or first.content.node_sheet is not None
        or node_table_beside(first.inner) is not None
        or any(map(is_entity_file, first.inner.siblings))
    )
    in_memory = joins or spooled.two_mode or options.node_name is not None
    count = _find_ids(engine, spooled, bare=spooled.numeric and not in_memory)
    if not spooled.rows:
        raise InputError(f"{first.name}: it has no edges.")
    if in_memory:
        return _number_in_memory(engine, spooled, node_file, options, folder)
    _check_count(count)
    order = "id"
    all_digits = "SELECT bool_and(regexp_full_match(id, '[0-9]+')) FROM ids"
    if not spooled.numeric and engine.row(all_digits)[0]:
        order = "strlen(id), id"
    engine.keep("labels", f"SELECT id FROM ids ORDER BY {order}", ordered=True)
    pieces = engine.batches("SELECT id FROM labels ORDER BY file_row_number")
    write_text(folder, "ids", (piece["id"] for piece in pieces))
    table = "(SELECT id, file_row_number::INTEGER AS node FROM labels)"
    return Nodes(count, [] if spooled.numeric else _warnings(engine), table, table)


def _find_ids(engine: Engine, spooled: Spooled, *, bare: bool) -> int:
    ends = " UNION ALL ".join(
        f"SELECT {end} AS id, {end}_place AS place, {side}::UTINYINT AS side FROM {spooled.query}"
        for side, end in ((1, "source"), (2, "target"))
    )
    lone_id = "id::BIGINT" if spooled.numeric else "id"
    ends += f" UNION ALL SELECT {lone_id}, {2 * spooled.rows} + file_row_number, side FROM lone_ids"
    facts = "" if bare else ", min(place) AS place, bit_or(side) AS sides"
    engine.keep("ids", f"SELECT id {facts} FROM ({ends}) GROUP BY id")
    return int(engine.row("SELECT count(*) FROM ids")[0])


def _warnings(engine: Engine) -> list[str]:
    """Of many ids, only placeholders, decimal fractions and their stems can cause one."""
    placeholders = ", ".join(f"'{text}'" for text in PLACEHOLDERS)
    query = rf"""
        SELECT id FROM ids
        WHERE id IN (SELECT id FROM ids LIMIT {TYPED_BY_HAND + 1})
            OR id IN ({placeholders})
            OR regexp_full_match(id, '[0-9]+\.(0+|[0-9]+[eE]\+[0-9]+)')
            OR id IN (
                SELECT split_part(id, '.', 1) FROM ids WHERE regexp_full_match(id, '[0-9]+\.0+')
            )
        ORDER BY place"""
    return id_warnings(text_index(pa.concat_arrays([each["id"] for each in engine.batches(query)])))


def _number_in_memory(
    engine: Engine, spooled: Spooled, node_file: Source | None, options: ReadOptions, folder: Path
) -> Nodes:
    """Split modes and join node tables with the reader's own code, which holds all ids."""
    # The notes quote ids in the order that `IdNumbering` gives them.
    dense = spooled.numeric and engine.row("SELECT max(id) FROM ids")[0] < 2 * spooled.rows + 1000
    query = f"SELECT id, sides FROM ids ORDER BY {'id' if dense else 'place'}"
    found = pa.Table.from_batches(engine.batches(query))
    sides, first = found["sides"].to_numpy(), spooled.files[0]
    ends = np.flatnonzero(sides & 1), np.flatnonzero(sides & 2)
    # In place of the edges, it gets each id that is a source and each that is a target.
    parsed = Parsed(first.table.format, text_index(found["id"]), *ends)
    if spooled.two_mode:
        parsed.split_modes()
    with blame(first.name):
        read.join_packed_tables(parsed, first.inner, options, node_file is None)
        read.join_node_sheet(parsed, first.content, options, node_file is None)
    if node_file is not None:
        with blame(node_file.name):
            read.join_node_file(parsed, node_file, options)
    with blame(first.name):
        name_column = read.name_column_of(parsed, options)
    _check_count(len(parsed.labels))
    order = label_order(parsed.labels)
    rank = np.empty(len(order), np.int32)
    rank[order] = np.arange(len(order))
    tables = ("source_nodes", "target_nodes")
    for table, before, after in zip(tables, ends, (parsed.sources, parsed.targets), strict=True):
        with engine.spool(table, id=found["id"].type, node=pa.int32()) as spool:
            spool.add({"id": found["id"].take(before), "node": rank[after]})
    write_text(folder, "ids", pa.chunked_array(pa.array(parsed.labels[order])).chunks)
    attributes = [
        {"name": name, "type": write_attribute(folder, f"attribute-{place}", values.reindex(order))}
        for place, (name, values) in enumerate(parsed.attributes.items())
    ]
    notes = [*parsed.notes, *id_warnings(parsed.labels)]
    return Nodes(len(order), notes, *tables, attributes, name_column)


def _check_count(count: int) -> None:
    if count > MAX_NODES:
        raise InputError(f"The network has {count:,} nodes; the limit is {MAX_NODES:,}.")
