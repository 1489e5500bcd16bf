"""Telling an adjacency matrix from an edge table, and finding its labels."""

from collections.abc import Collection
from dataclasses import dataclass

from dircomm_core.errors import InputError
from dircomm_core.model.network.columns import find_ends, weight_candidates
from dircomm_core.read.options import ReadOptions
from dircomm_core.read.tables.dialect import usual_width
from dircomm_core.read.tables.matrix_labels import is_numbering, spelled_like
from dircomm_core.read.tables.table import Row, Table
from dircomm_core.read.weights import is_number

_NO_EDGE = {"", "0", "0.0", "0,0", "-", "."}
MISSING = {"NA", "N/A", "#N/A", "nan", "NaN"}
TRUTHS = {"true": "1", "True": "1", "TRUE": "1", "false": "0", "False": "0", "FALSE": "0"}
TOTALS = {"total", "totals", "sum", "all", "grand total"}
_CHOOSE = "Set the format option to matrix or to edges."
_WIDE = 5  # an edge list seldom has this many columns of nothing but numbers


@dataclass(frozen=True)
class MatrixLayout:
    body: list[Row]  # the sample rows that hold entries
    start: int  # the column of the first entry; any row labels are just before it
    size: int  # entries in a row
    column_labels: list[str] | None
    has_row_labels: bool


def find_matrix(table: Table, options: ReadOptions) -> MatrixLayout | None:
    """The layout of the table if it is a matrix, or if the format option says so."""
    forced = options.format == "matrix"
    rows = table.sample if table.names is None else [Row(0, table.names), *table.sample]
    while len(rows) > 2 and len(rows[0].filled) == 1 and not is_number(rows[0].filled[0]):
        rows = rows[1:]
    layout = None
    if len(rows) > 1 and (forced or not find_ends(rows[0].cells[:8])):
        if options.header is not False:
            layout = _labelled(rows, table.complete, forced)
            titled = len(rows) > 3 and len(rows[0].filled) < len(rows[1].filled)
            if layout is None and titled and not any(map(is_number, rows[0].cells[:1])):
                layout = _labelled(rows[1:], table.complete, False)
        if layout is None and options.header is not True and table.names is None:
            layout = _bare(rows, table.complete, forced)
        if layout is None and table.names is not None:
            layout = _numbered_columns(table, forced)
        if layout is None and options.header is not False:
            _check_no_near_miss(rows)
    if forced and layout is None:
        raise InputError("it is not a matrix: rows of numbers, with or without labels.")
    return layout


def _numbered_columns(table: Table, forced: bool) -> MatrixLayout | None:
    """A matrix from pandas, which does not store an index that only counts the rows."""
    names = table.names or []
    if all(map(is_number, names)) and _is_square(
        table.sample, 0, len(names), table.complete, forced
    ):
        return MatrixLayout(table.sample, 0, len(names), names, False)
    return None


def _check_no_near_miss(rows: list[Row]) -> None:
    """Stop if the header's names run down a column, rather than take the numbers for ids."""
    names = dict.fromkeys(cell for cell in rows[0].filled if not is_number(cell))
    if len(names) < 3 or _share_of_numbers(rows[1:], 0) < 0.5:
        return
    for column in (0, 1, len(rows[1].cells) - 1):
        cells = {row.cell(column) for row in rows[1:]}
        # V1, V2, V3 above the ids 1, 2, 3 is no sign of a matrix.
        cells -= set(map(str, range(len(rows[0].cells) + 1)))
        if len(cells.intersection(spelled_like(sorted(cells), [*names]))) >= max(
            3, 0.6 * len(names)
        ):
            raise InputError(
                "it looks like an adjacency matrix, but a matrix has labels in its first column "
                "and numbers in all others. If each row is an edge, set the format option to edges."
            )


def _folded(labels: list[str]) -> set[str]:
    return {label.casefold() for label in labels} - TOTALS


def _labelled(rows: list[Row], complete: bool, forced: bool) -> MatrixLayout | None:
    """A matrix under a header. The corner cell may be blank, filled or left out."""
    top, body = rows[0].cells, rows[1:]
    while top and not top[-1]:
        top = top[:-1]
    margin = min(next(place for place, cell in enumerate(row.cells) if cell) for row in body)
    if margin >= len(top):
        return None
    firsts = [row.cell(margin) for row in body]
    distinct = len(set(firsts)) == len(firsts)
    width = usual_width(len(row.cells) for row in body)
    # R names the columns of an edge list V1, V2 as well, and numbers its rows.
    unnamed = is_numbering([cell for cell in top if cell])
    for labels in (top[margin + 1 :], top[margin:]):
        fits = len(labels) > 1 and all(labels) and width <= margin + len(labels) + 2
        respell = fits and (
            not unnamed
            or (
                is_numbering(labels) and _is_square(body, margin + 1, len(labels), complete, forced)
            )
        )
        down, along = _folded(firsts), _folded(spelled_like(firsts, labels) if respell else labels)
        if respell and not complete:
            along |= _folded(spelled_like(firsts, labels[: len(firsts)]))
        same = bool(down) and (down == along if complete else down <= along)
        # `1 2 3 / 2 3 1 / 3 1 2` is three edges, although its labels would fit.
        numbered = all(map(is_number, labels)) and bool(top[margin]) and len(labels) < _WIDE
        full = is_number(top[margin]) or not _share_of_zeros(body, margin + 1, max(len(labels), 1))
        like_edges = numbered and full and not forced
        if (
            fits
            and same
            and distinct
            and not like_edges
            and _share_of_numbers(body, margin + 1, TRUTHS) > 0.7
        ):
            return MatrixLayout(body, margin + 1, len(labels), labels, True)
    if all(map(is_number, top)) and not forced:
        return None
    if forced and all(cell in _NO_EDGE or is_number(cell) for cell in top) and top[0]:
        return None
    return _unmatched(top[margin:], body, margin, complete, forced)


def _unmatched(
    top: list[str], body: list[Row], margin: int, complete: bool, forced: bool
) -> MatrixLayout | None:
    """A matrix whose rows have no labels, or other labels than its columns."""
    if _share_of_numbers(body, margin + 1) < 1 or (weight_candidates(top) and not forced):
        return None
    firsts = [row.cell(margin) for row in body]
    if all(top) and _is_square(body, margin, len(top), complete, forced):
        return MatrixLayout(body, margin, len(top), top, False)
    short = all(len(row.cells) == margin + len(top) + 1 for row in body) and all(top)
    labels = top if short else top[1:]
    named_rows = not any(map(is_number, firsts))
    sparse = _share_of_zeros(body, margin + 1, len(labels)) >= 0.3
    unnamed_corner = short or not top[0]
    likely = (
        (named_rows and unnamed_corner and (len(labels) >= _WIDE or sparse))
        or (sparse and len(labels) >= (3 if named_rows else _WIDE))
        or (
            unnamed_corner and len(labels) >= 3 and 2 * len({*firsts} & {*labels}) > len(labels) > 3
        )
    )
    headed = not is_number(top[-1]) or unnamed_corner or not set(labels) & _NO_EDGE
    if labels and all(labels) and headed and (forced or (likely and len({*firsts}) == len(firsts))):
        if not (forced or named_rows or unnamed_corner):
            raise InputError(f"it may be a matrix, or edges with many more columns. {_CHOOSE}")
        return MatrixLayout(body, margin + 1, len(labels), labels, True)
    return None


def _bare(rows: list[Row], complete: bool, forced: bool) -> MatrixLayout | None:
    """A matrix with no header."""
    width = usual_width(len(row.filled) for row in rows)
    if _is_square(rows, 0, width, complete, forced):
        return MatrixLayout(rows, 0, width, None, False)
    if not is_number(rows[0].cells[0]) and _is_square(rows, 1, width - 1, complete, forced):
        return MatrixLayout(rows, 1, width - 1, None, True)
    if _share_of_numbers(rows, 0) == 1:
        if forced:
            return MatrixLayout(rows, 0, width, None, False)
        if width >= 4 and len(rows) > 2 and all({*row.filled} <= {"0", "1"} for row in rows):
            raise InputError(f"it holds only 0 and 1, like a matrix, but is not square. {_CHOOSE}")
    return None


def _is_square(rows: list[Row], start: int, size: int, complete: bool, forced: bool) -> bool:
    counted_right = len(rows) == size if complete else size >= max(len(rows), 20)
    if not counted_right or any(
        len(row.filled) != size + (start > 0 and bool(row.cell(start - 1))) for row in rows
    ):
        return False
    if _share_of_numbers(rows, start) < 1:
        return False
    hollow = all(is_zero(row.cell(start + place)) for place, row in enumerate(rows))
    sparse = _share_of_zeros(rows, start, size) >= (0.4 if size > 3 else 0.5)
    return forced or size > _WIDE or (size > 2 and (hollow or sparse))


def is_zero(cell: str) -> bool:
    return cell in _NO_EDGE or not cell.partition("e")[0].strip("0.,")


def _share_of_numbers(rows: list[Row], start: int, words: Collection[str] = ()) -> float:
    cells = [cell for row in rows[:50] for cell in row.cells[start : start + 200]]
    known = {*_NO_EDGE, *MISSING, *words}
    good = sum(cell in known or is_number(cell) for cell in cells)
    return good / len(cells) if cells else 0


def _share_of_zeros(rows: list[Row], start: int, size: int) -> float:
    cells = [row.cell(start + place) for row in rows[:50] for place in range(min(size, 200))]
    return sum(map(is_zero, cells)) / max(len(cells), 1)
