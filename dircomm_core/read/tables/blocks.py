"""The fast way through a block of text: Arrow's CSV parser, where it is sure to be right."""

import os
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

from dircomm_core.read.options import WHITESPACE
from dircomm_core.read.tables.dialect import Dialect, split_line
from dircomm_core.read.tables.table import Region

Item = TypeVar("Item")
Result = TypeVar("Result")
_WIDEST = 1000


def parse_block(data: bytes, dialect: Dialect, region: Region) -> list[pa.Array] | None:
    """The region's columns, exactly as `Dialect.rows` would give them.

    None if the block has anything unusual, such as a comment, a ragged row or a stray quote.
    """
    separator, has_quotes = dialect.separator, b'"' in data
    if data and separator == WHITESPACE:
        data = _single_spaced(data, has_quotes)
    if not data or (has_quotes and not _is_well_quoted(data, separator)):
        return None
    first = data[: 1 << 16].lstrip(b"\r\n").partition(b"\n")[0].partition(b"\r")[0]
    count = len(split_line(first.decode(errors="replace"), separator))
    if not max(region.columns) < count < _WIDEST:
        return None
    beyond = range(region.width or count, count)
    columns = _read_columns(data, separator, count, sorted({0, *region.columns, *beyond}))
    if columns is None:
        return None
    pads = (b" \t" if has_quotes or separator != WHITESPACE else b"") + b"\v\f\x1c\x1d\x1e\x1f"
    padded = any(pad in data for pad in pads.replace(separator.encode(), b""))
    if padded or has_quotes or not data.isascii():
        columns = {place: pc.utf8_trim_whitespace(cells) for place, cells in columns.items()}
    if any(pc.max(pc.binary_length(columns[place])).as_py() for place in beyond):
        return None
    if not pc.min(pc.binary_length(columns[region.columns[0]])).as_py():
        return None
    if (b"#" in data or b"%" in data) and _may_hold_comments(data, columns[0], dialect):
        return None
    return [columns[place] for place in region.columns]


def _read_columns(
    data: bytes, separator: str, count: int, wanted: list[int]
) -> dict[int, pa.Array] | None:
    names, has_quotes = [str(place) for place in range(count)], b'"' in data
    try:
        table = csv.read_csv(
            pa.BufferReader(data),
            csv.ReadOptions(column_names=names, use_threads=False, block_size=len(data) + 1),
            csv.ParseOptions(
                delimiter=separator,
                quote_char='"' if has_quotes else False,
                newlines_in_values=has_quotes,
            ),
            csv.ConvertOptions(
                check_utf8=False,
                column_types=dict.fromkeys(names, pa.string()),
                include_columns=[names[place] for place in wanted],
            ),
        )
    except pa.ArrowInvalid:
        return None
    if not table.num_rows:
        return None
    return {place: table[names[place]].combine_chunks() for place in wanted}


def _single_spaced(data: bytes, has_quotes: bool) -> bytes:
    """The block with one space between cells, or nothing if quotes make that unsafe."""
    codes = np.frombuffer(data, np.uint8)
    blank = codes <= ord(" ")
    if b"\t" not in data and not blank[0] and not (blank[1:] & blank[:-1]).any():
        return data
    if has_quotes:
        odd = (b"\t", b"  ", b"\n ", b"\r ", b" \n", b" \r")
        return b"" if blank[0] or any(spacing in data for spacing in odd) else data
    codes = np.frombuffer(b"\n" + data.replace(b"\t", b" "), np.uint8)
    # First every space that has no cell after it, then those that start a line.
    codes = codes[np.append((codes[:-1] != ord(" ")) | (codes[1:] > ord(" ")), True)]
    return codes[1:][(codes[1:] != ord(" ")) | (codes[:-1] > ord(" "))].tobytes()


def _is_well_quoted(data: bytes, separator: str) -> bool:
    stop = rf"\x{ord(separator):02x}"
    cell = rf'(?:"(?:[^"]|"")*"|[^"\r\n{stop}]*)'
    pattern = rf"\A(?:{cell}[\r\n{stop}])*\z"
    return bool(pc.match_substring_regex(pa.array([data], pa.binary()), pattern)[0].as_py())


def _may_hold_comments(data: bytes, first_cells: pa.Array, dialect: Dialect) -> bool:
    if dialect.separator == WHITESPACE and any(end in data for end in (b" # ", b" #\n", b" #\r")):
        return True
    pattern = r"^([#%]+( |$)|%%M|#!/)" if dialect.marked_ids else r"^[#%]"
    return bool(pc.any(pc.match_substring_regex(first_cells, pattern)).as_py())


def map_ahead(work: Callable[[Item], Result], items: Iterable[Item]) -> Iterator[Result]:
    """`map` on a few threads, never far ahead of its reader."""
    threads = min(os.cpu_count() or 1, 4)
    running: deque[Future[Result]] = deque()
    with ThreadPoolExecutor(threads) as pool:
        for item in items:
            running.append(pool.submit(work, item))
            if len(running) > threads:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()
