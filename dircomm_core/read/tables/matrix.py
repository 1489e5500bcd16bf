"""Adjacency matrices written as tables: a row points at a column."""

import sys
from array import array

import numpy as np
import pyarrow as pa

from dircomm_core.compiled import Array
from dircomm_core.errors import InputError
from dircomm_core.model.network.report import counted
from dircomm_core.read import limits
from dircomm_core.read.graphs.signs import signed_weights
from dircomm_core.read.ids import text_index
from dircomm_core.read.options import ReadOptions
from dircomm_core.read.parsed import Parsed
from dircomm_core.read.source import quoted
from dircomm_core.read.tables.matrix_labels import is_numbering, spelled_like
from dircomm_core.read.tables.matrix_layout import MISSING, TOTALS, TRUTHS, MatrixLayout, is_zero
from dircomm_core.read.tables.table import Row, Table
from dircomm_core.read.weights import find_decimal


def read_matrix(table: Table, layout: MatrixLayout, options: ReadOptions) -> Parsed:
    row_labels, rows, columns, weights = _read_entries(table, layout, options)
    column_labels = layout.column_labels or [str(place) for place in range(layout.size)]
    square = len(row_labels) == layout.size
    if square and layout.has_row_labels != (layout.column_labels is not None):
        row_labels = column_labels = row_labels if layout.has_row_labels else column_labels
    notes = [*table.notes, "A row points at a column."]
    # Where the user says that the columns are other things, V1 is not the row 1.
    if options.two_mode and is_numbering(column_labels):
        column_labels = list(column_labels)
    else:
        column_labels = _spelled_as_rows(row_labels, column_labels, notes)
    for side, labels, places in (("row", row_labels, rows), ("column", column_labels, columns)):
        _check_distinct(labels)
        across = columns if side == "row" else rows
        if _ends_in_totals(labels, places, across, weights):
            notes.append(f"The {side} {quoted(labels.pop())} holds totals, and is skipped.")
    kept = (rows < len(row_labels)) & (columns < len(column_labels))
    nodes = text_index(list(dict.fromkeys(row_labels + column_labels)))
    parsed = Parsed(
        f"an adjacency matrix in {table.format}",
        nodes,
        nodes.get_indexer(row_labels)[rows[kept]],
        nodes.get_indexer(column_labels)[columns[kept]],
        weights[kept],
        notes=notes,
    )
    if options.two_mode or not (square or layout.has_row_labels):
        parsed.split_modes((nodes.isin(row_labels), nodes.isin(column_labels)))
    elif set(row_labels) != set(column_labels):
        shared = len(row_labels) + len(column_labels) - len(nodes)
        notes.append(
            f"Its {counted(len(row_labels), 'row')} and {counted(len(column_labels), 'column')} "
            f"have {counted(shared, 'label')} in common."
        )
    return parsed


def _read_entries(
    table: Table, layout: MatrixLayout, options: ReadOptions
) -> tuple[list[str], Array, Array, Array]:
    """The row labels, and the row, column and value of each entry that is not zero."""
    labels, places, cells = list[str](), array("i"), list[str]()
    kept = limits.Allowance(table.limit, "the matrix", "Save it as a table of edges.")
    for place, row in enumerate(table.rows(layout.body[0].line)):
        values = _values(table, row, layout)
        labels.append(row.cell(layout.start - 1) if layout.has_row_labels else str(place))
        if not labels[-1]:
            raise InputError(f"{table.unit} {row.line} has no label.")
        before = len(cells)
        for column, cell in enumerate(values):
            # Programs leave the diagonal undefined.
            if not is_zero(cell) and not (column == place and cell in MISSING):
                places.extend((place, column, row.line))
                cells.append(cell)
        entries = sum(map(len, cells[before:])) + limits.CELL_BYTES * (len(cells) - before)
        kept.spend(sys.getsizeof(labels[-1]) + entries)
    rows, columns, lines = np.frombuffer(places, np.int32).reshape(-1, 3).T
    if options.ignore_weights:
        # A missing value is no edge, whatever the others weigh.
        present = np.array([cell not in MISSING for cell in cells], bool)
        return labels, rows[present], columns[present], np.ones(present.sum())

    def where(place: int) -> str:
        return f"{table.unit} {lines[place]}"

    decimal = options.decimal or find_decimal(cells[:10_000], where, table.separator)
    weights = signed_weights(
        pa.array(cells, pa.string()), where, options.signs, decimal, table.separator
    )
    return labels, rows, columns, weights


def _values(table: Table, row: Row, layout: MatrixLayout) -> list[str]:
    values = row.cells[layout.start :]
    # Workbooks do not store the blank cells at a row's end.
    short = len(values) < layout.size and table.separator is not None
    if short or any(values[layout.size :]):
        raise InputError(
            f"{table.unit} {row.line} has {len(values):,} entries, "
            f"where the matrix has {counted(layout.size, 'column')}."
        )
    return [TRUTHS.get(cell, cell) for cell in values[: layout.size]]


def _check_distinct(labels: list[str]) -> None:
    index = text_index(labels)
    if not index.is_unique:
        raise InputError(f"the matrix has the label {quoted(index[index.duplicated()][0])} twice.")


def _spelled_as_rows(rows: list[str], columns: list[str], notes: list[str]) -> list[str]:
    spelled = spelled_like(rows, columns)
    for column, row in zip(columns, spelled, strict=True):
        if column.casefold() != row.casefold():
            notes.append(
                f"The header was changed by a program: the column {quoted(column)} is the row "
                f"{quoted(row)}, and so on."
            )
            break
    return spelled


def _ends_in_totals(labels: list[str], places: Array, across: Array, weights: Array) -> bool:
    """Whether the last row or column is named as a total, and does add up the others."""
    if labels[-1].casefold() not in TOTALS or not len(places):
        return False
    last = places == len(labels) - 1
    totals, sums = (
        np.bincount(across[part], weights[part], across.max() + 1) for part in (last, ~last)
    )
    # With the weights ignored there is nothing to add up, so the name decides.
    return bool(last.any() and ((weights == 1).all() or np.allclose(totals, sums, rtol=0.01)))
