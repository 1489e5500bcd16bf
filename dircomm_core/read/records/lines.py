"""Lines of text, and rows of CSV in which one broken row does not swallow the next."""

import csv
from collections.abc import Iterable, Iterator

from dircomm_core.read import limits
from dircomm_core.read.records.work import Broken
from dircomm_core.read.tables.table import Row
from dircomm_core.read.text import Text

_BLOCK_BYTES = 1 << 19  # small, so that a preview reads little


def numbered_lines(text: Text) -> Iterator[tuple[int, str]]:
    """Every line with its indent, which `Text.lines` would take off."""
    for block in text.blocks(_BLOCK_BYTES):
        lines = block.data.decode()
        if "\r" in lines:
            lines = lines.replace("\r\n", "\n").replace("\r", "\n")
        yield from enumerate(lines.split("\n")[:-1], block.line)


def split_cells(row: str, separator: str) -> list[str]:
    if '"' not in row:
        return row.split(separator)
    if row[0] == row[-1] == '"':  # every cell is often quoted, and then a plain split is faster
        cells = row[1:-1].split(f'"{separator}"')
        if len(row) > 1 and not any('"' in cell for cell in cells):
            return cells
    if len(row) > csv.field_size_limit():
        csv.field_size_limit(limits.MAX_LINE_BYTES + 1)
    return next(csv.reader([row], delimiter=separator, skipinitialspace=True))


def unquoted_rows(lines: Iterable[tuple[int, str]], width: int) -> Iterator[Row]:
    """Rows apart by tabs, in which a quote is text unless a spreadsheet put it around a cell."""
    for number, line in lines:
        cells = line.split("\t")
        if cells[width:] == [""]:  # Web of Science ends a row with a tab
            cells.pop()
        if '"' in line:
            cells = [cell[1:-1].replace('""', '"') if _is_quoted(cell) else cell for cell in cells]
        yield Row(number, cells)


def _is_quoted(cell: str) -> bool:
    return len(cell) > 1 and cell[0] == cell[-1] == '"' and '"' not in cell[1:-1].replace('""', "")


def quoted_rows(
    lines: Iterable[tuple[int, str]], separator: str, width: int
) -> Iterator[Row | Broken]:
    """Rows whose quoted cells may span lines. A line that is a whole row always starts one."""
    unclosed = "has a quote that is never closed"
    held: list[str] = []
    first = size = 0
    for number, line in lines:
        is_odd = line.count('"') % 2
        cells = split_cells(line, separator)
        is_whole = len(cells) >= width and not (is_odd and _ends_in_quotes(line, separator))
        if held and is_whole and not is_odd:
            yield Broken(first, unclosed)
            held = []
        if held:
            held.append(line)
            size += len(line) + 1
            limits.check_length(size, f"the record on line {first}")
            if is_odd:
                yield Row(first, split_cells(" ".join(held), separator))
                held = []
        elif is_odd and not is_whole:
            held, first, size = [line], number, len(line)
        else:
            yield Row(number, cells)
    if held:
        yield Broken(first, unclosed)


def _ends_in_quotes(line: str, separator: str) -> bool:
    return split_cells(line + separator, separator)[-1] != ""
