"""Adjacency lists: each row has a source, and then a cell for each of its targets."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import pyarrow as pa

from dircomm_core.errors import Choice
from dircomm_core.model.network.columns import words_of
from dircomm_core.read import limits
from dircomm_core.read.asking import ask
from dircomm_core.read.options import ADJACENCY_LIST, ReadOptions
from dircomm_core.read.tables.header import Head, is_value
from dircomm_core.read.tables.profiles import Profile, ends_choice
from dircomm_core.read.tables.table import BATCH_BYTES, Batch, Row, Table
from dircomm_core.read.tables.text_table import ragged_row

AS_ADJACENCY_LIST = Choice(
    "The first cell of a row points at each of the others", {"format": ADJACENCY_LIST}
)


class AdjacencyList(NamedTuple):
    rows: list[Row]  # the sample, without any header
    source: int
    targets: slice
    colons: bool  # each source ends in one

    def batches(self, table: Table, rows: Iterable[Row]) -> Iterator[Batch]:
        """Sources and targets. A source that has no target stands beside a blank."""
        room = limits.Allowance(table.limit, "the ids that its rows repeat", "Shorten them.")
        sources, targets, origins, size = list[str](), list[str](), list[Row](), 0
        for row in rows:
            source, cells = row.cell(self.source), row.cells[self.targets]
            if self.colons:
                source, _, first = f"{source} ".partition(": ")
                source, cells = source.strip(), [cell.strip(" ,") for cell in (first, *cells)]
            cells = [cell for cell in cells if cell] or [""]
            room.spend(max(len(source) - limits.CELL_BYTES, 0) * (len(cells) - 1))
            size += (len(source) + 8 * limits.CELL_BYTES) * len(cells) + sum(map(len, cells))
            sources += [source] * len(cells)
            targets += cells
            origins += [row] * len(cells)
            if size > BATCH_BYTES:
                yield _batch(table, sources, targets, origins)
                sources, targets, origins, size = [], [], [], 0
        yield _batch(table, sources, targets, origins)


def find_adjacency_list(
    table: Table, head: Head, columns: list[Profile], options: ReadOptions
) -> AdjacencyList | None:
    """The layout, if the format option asks for it or the rows can be nothing else."""
    headed = table.names is not None or (head.in_first_row and options.header is not False)
    rows = head.body if headed else table.sample
    colons = all(": " in f"{row.cells[0]} " for row in rows)
    if options.format != ADJACENCY_LIST:
        evident = _is_open(options) and not headed and _is_evident(rows, colons)
        return AdjacencyList(rows, 0, slice(1, None), colons) if evident else None
    numbered = _numbered_run(columns)
    if options.source is not None:
        source = head.find(options.source, "source")
    else:
        source = _owner(columns, numbered).place if numbered else columns[0].place if headed else 0
    places = slice(numbered[0].place, numbered[-1].place + 1) if numbered else None
    # Parquet keeps the index of a DataFrame in a last column without a name.
    stop = -1 if table.names and not table.names[-1] else None
    return AdjacencyList(rows, source, places or slice(source + 1, stop), colons and not source)


def check_not_adjacency_list(
    table: Table, head: Head, columns: list[Profile], options: ReadOptions
) -> None:
    """Ask, if taking two columns would pass over others that hold targets just as well."""
    if not _is_open(options) or len(columns) < 2:
        return
    numbered = _numbered_run(columns)
    if head.names is None and table.separator is not None:
        longer = next((row for row in head.body if any(row.cells[head.width :])), None)
        if longer and columns[0].is_key:
            raise ask(
                f"{ragged_row(longer, head.width, table.separator)} Or it is an adjacency list.",
                [AS_ADJACENCY_LIST],
            )
    if head.names is not None and not numbered:
        return
    own, others = (_owner(columns, numbered), numbered) if numbered else (columns[0], columns[1:])
    if len(others) < 2 or (not numbered and not own.is_key):
        return
    if others[0].distinct.isdisjoint(own.distinct | others[1].distinct):
        return
    ids = own.distinct | (set() if numbered else others[0].distinct)
    # A third column of numbers is a weight, and a row's number matches ids by chance.
    if own.is_numeric and (len(others) < 3 or len(own.cells) < 5 or not _all_differ(head.body)):
        return
    if all(2 * len(other.distinct & ids) >= len(other.distinct) > 0 for other in others[1:]):
        pair = others[:2] if numbered else (own, others[0])
        raise ask(
            f"{others[1].title} holds ids too, as in an adjacency list.",
            [AS_ADJACENCY_LIST, ends_choice(*pair)],
        )


def _batch(table: Table, sources: list[str], targets: list[str], origins: list[Row]) -> Batch:
    return Batch([pa.array(ids, pa.string()) for ids in (sources, targets)], table.where(origins))


def _is_open(options: ReadOptions) -> bool:
    chosen = (options.format, options.source, options.target, options.weight, options.time)
    return all(option is None for option in chosen)


def _is_evident(rows: list[Row], colons: bool) -> bool:
    """Rows of many lengths, each with its own first cell, whose other cells are first cells."""
    firsts = {row.cells[0].partition(": ")[0].removesuffix(":") for row in rows}
    lengths = {len(row.filled) for row in rows}
    if len(firsts) < len(rows) or len(lengths) < 3 - colons or len(rows) < 5 - 3 * colons:
        return False
    later = {cell for row in rows for cell in row.filled[2 - colons :]}
    whole_numbers = all(cell.isdecimal() for cell in (*firsts, *later))
    many_lengths = whole_numbers and len(lengths) > 4
    return many_lengths or (bool(later) and 2 * len(later & firsts) >= len(later))


def _all_differ(rows: list[Row]) -> bool:
    return all(len({*row.filled[1:]}) == len(row.filled) - 1 for row in rows)


def _numbered_run(columns: list[Profile]) -> list[Profile]:
    """Columns such as `friend1`, `friend2` and `friend3`, after at least one other."""
    run: list[Profile] = []
    for column in columns[1:]:
        words = words_of(column.name)
        stem = words_of(run[0].name)[:-1] if run else words[:-1]
        if stem and words == (*stem, str(len(run) + 1)) and column.can_hold_ids:
            run.append(column)
        elif run:
            break
    decimals = any(is_value(cell) and not cell.isdecimal() for c in run for cell in c.some)
    return run if len(run) > 1 and not decimals else []


def _owner(columns: list[Profile], run: list[Profile]) -> Profile:
    """The column before the run whose ids the run names most."""
    return max((column for column in columns if column.place < run[0].place), key=run[0].found_in)
