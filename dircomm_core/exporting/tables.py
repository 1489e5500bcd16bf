"""The tables of communities, memberships, flows and bridges, as CSV and Parquet."""

from collections.abc import Callable
from functools import partial
from typing import BinaryIO

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from dircomm_core.analysis.flows.bridges import bridges
from dircomm_core.analysis.flows.flows import flows_among
from dircomm_core.analysis.time.history import timeline
from dircomm_core.compiled import Array
from dircomm_core.model.attributes.text import TEXT, id_text, joined, name_text, text_bytes
from dircomm_core.model.harvest.hierarchy import Hierarchy
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.model import Network

_CHUNK_ROWS = 1 << 18
_FORMULA = r"^[\s\x00]*[=+\-@＝＋－＠]|^[\t\r\n]"
_NUMBER = r"^[+-]?\d+(\.\d+)?$"
# Beyond what CSV demands: what other readers take for a separator, padding or a comment.
_NEEDS_QUOTES = r'[",;\t\r\n]|^[\s#%]|\s$|^$'


def communities_table(result: Harvest | Hierarchy) -> pa.Table:
    return _arrow(result.to_frame())


def memberships_table(result: Harvest | Hierarchy) -> pa.Table:
    """`node`, `role`, `community`, `strength`, and `name` where nodes have display names.

    A node in no community has one row, with no role and no community. A hierarchy has these rows
    for each `level`.
    """
    if isinstance(result, Hierarchy):
        return _by_level(memberships_table, result)
    nodes, rows = result.internal.membership_rows(unassigned=True)
    return _about_nodes(result.network, nodes, rows, "role")


def flows_table(result: Harvest | Hierarchy, edges: Network | None = None) -> pa.Table:
    """The columns of `flows`, and the names of both communities.

    `edges` is the network of a window of time, to count in.
    """
    if isinstance(result, Hierarchy):
        return _by_level(partial(flows_table, edges=edges), result)
    return _with_names(
        _arrow(flows_among(result, result.network if edges is None else edges)), result
    )


def bridges_table(result: Harvest | Hierarchy) -> pa.Table:
    """The columns of `bridges` with ids and communities from 1, and the names of all three."""
    if isinstance(result, Hierarchy):
        return _by_level(bridges_table, result)
    found = bridges(result)
    rows = found.drop(columns="node").assign(**{end: found[end] + 1 for end in ("from", "to")})
    return _with_names(_about_nodes(result.network, found["node"].to_numpy(), rows, "kind"), result)


def _by_level(table_of: Callable[[Harvest], pa.Table], levels: Hierarchy) -> pa.Table:
    return pa.concat_tables(
        table.add_column(0, "level", pa.array(np.full(len(table), number)))
        for number, table in enumerate(map(table_of, levels), 1)
    )


def _with_names(table: pa.Table, result: Harvest) -> pa.Table:
    names = pa.array(["", *(each.name for each in result)], TEXT)
    for end in ("from", "to"):
        table = table.append_column(f"{end}_name", names.take(table[end]))
    return table


def _about_nodes(network: Network, nodes: Array, rows: pd.DataFrame, category: str) -> pa.Table:
    ids = pa.array(network.labels) if network.labels.dtype.kind in "iu" else id_text(network)
    columns = {"node": ids.take(nodes), **{name: pa.array(rows[name]) for name in rows}}
    columns[category] = columns[category].cast(TEXT)
    if network.internal.name_column is not None:
        columns["name"] = name_text(network).take(nodes)
    return pa.table(columns)


def timeline_table(
    date: str | None, period: str | int | None, result: Harvest | Hierarchy
) -> pa.Table:
    if isinstance(result, Hierarchy):
        return _by_level(partial(timeline_table, date, period), result)
    return _arrow(timeline(result, date, period=period))


def write_csv(table: pa.Table, file: BinaryIO, *, spreadsheet: bool) -> None:
    """Write UTF-8. For a spreadsheet, text that would run as a formula gets an apostrophe."""
    texts = [column for column in table.columns if column.type == TEXT]
    if spreadsheet and any(pc.all(pc.string_is_ascii(text)).as_py() is False for text in texts):
        file.write("\ufeff".encode())  # without it, Excel takes UTF-8 for a local code page
    file.write(f"{','.join(table.column_names)}\n".encode())
    for batch in table.to_batches(_CHUNK_ROWS):
        cells = [_cells(column, spreadsheet).fill_null("") for column in batch.columns]
        file.write(text_bytes(joined(joined(*cells, separator=","), "\n")))


def write_parquet(table: pa.Table, file: BinaryIO) -> None:
    from pyarrow import parquet

    parquet.write_table(table, file, compression="zstd")


def has_formulas(result: Harvest) -> bool:
    """Whether a spreadsheet would run an id or a name in the exact CSV files."""
    names = pa.array([each.name for each in result], TEXT)
    texts = (id_text(result.network), name_text(result.network), names)
    return any(pc.any(_is_formula(text)).as_py() for text in texts)


def _arrow(frame: pd.DataFrame) -> pa.Table:
    table = pa.Table.from_pandas(frame, preserve_index=False)
    return table.cast(
        pa.schema((f.name, TEXT if f.type == pa.string() else f.type) for f in table.schema)
    )


def _is_formula(text: pa.Array) -> pa.Array:
    return pc.and_not(*(pc.match_substring_regex(text, each) for each in (_FORMULA, _NUMBER)))


def _cells(column: pa.Array, spreadsheet: bool) -> pa.Array:
    if column.type != TEXT:
        return column.cast(TEXT)
    if spreadsheet:
        column = pc.if_else(_is_formula(column), joined("'", column), column)
    quoted = joined('"', pc.replace_substring(column, '"', '""'), '"')
    return pc.if_else(pc.match_substring_regex(column, _NEEDS_QUOTES), quoted, column)
