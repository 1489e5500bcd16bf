"""Tables in text: CSV, TSV and columns separated by spaces."""

import re
from array import array
from bisect import bisect_left
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import islice

from dircomm_core.errors import InputError
from dircomm_core.model.network.report import counted
from dircomm_core.read.netzschleuder import is_declared_undirected
from dircomm_core.read.options import SEPARATOR_NAMES, WHITESPACE
from dircomm_core.read.source import quoted
from dircomm_core.read.tables.blocks import map_ahead, parse_block
from dircomm_core.read.tables.dialect import MARKS, excel_hint, find_dialect
from dircomm_core.read.tables.table import Batch, Region, Result, Row, Table, one_id, stacked
from dircomm_core.read.text import Block, Text

_SAMPLE_BYTES = 1 << 17
# networkx ends each line of an edge list with a Python dict.
_DICT_ROW = re.compile(rb"(?m)^[^\s#%]\S*+[ \t].*[ \t]\{(?:'[^'\n]*+':.*)?\}\r?$")
_DICT_WEIGHT = re.compile(rb"(?m)\{(?:'[^\n{]*)?'weight': (?:np\.\w+\()?([^,})\n]+)[^\n]*")
_DICT = re.compile(rb"(?m)(?<=[ \t])\{(?:'[^\n{]*)?\}(?=\r?$)")
_QUOTED_NAMES = re.compile(rb'("[^"\r\n]*+"[,;\t ]?)++[\r\n]')
_LINE_END = re.compile(rb"\r\n|\r|\n")


class TextTable(Table):
    unit = "line"

    def __init__(self, text: Text, separator: str | None) -> None:
        self._text, self.limit = text, text.source.limit
        self._dict_weight: bytes | None = None  # what stands in for a dict that has no weight
        self._late_comments: dict[int, tuple[int, Row]] = {}
        self._sample_comment_lines = array("q")  # of those below the first row
        self._first_sample_comment: Row | None = None
        self._first_line = 1
        start, self.complete = _first_lines(text)
        hint = excel_hint(start.data[:20].decode(errors="replace").partition("\n")[0].strip())
        if hint:
            self._first_line = 2
        if _DICT_ROW.search(start.data[:4096]):
            self._dict_weight = b"1" if _DICT_WEIGHT.search(start.data) else b""
        start = self._prepared(start, self._first_line)
        self._dialect = find_dialect(start, separator or hint)
        self.separator = self._dialect.separator
        self.format = _format_name(self.separator)
        self._read_sample(start)
        self.undirected |= is_declared_undirected(text.source)
        self.marks_missing = _is_from_r(start.data)

    def _read_sample(self, start: Block) -> None:
        whole, comments = self.complete, list[str]()

        def note_comment(row: Row) -> None:
            if self.sample:
                self._sample_comment_lines.append(row.line)
                self._first_sample_comment = self._first_sample_comment or row
            else:
                comments.append(row.cells[0])

        self._take_sample(self._dialect.rows(start, note_comment))
        self.complete &= whole
        self.comments = comments
        if any(row.cells[0].startswith(MARKS) for row in self.sample[1:]):
            self._dialect = replace(self._dialect, marked_ids=True)
        self._first_line = self.sample[0].line if self.sample else 1
        self.undirected = any(
            re.match(r"[#%]+\s*undirected\b", comment, re.I) for comment in self.comments
        )

    @property
    def notes(self) -> list[str]:
        notes = self._text.notes
        if self.comments:
            notes.append(f"{counted(len(self.comments), 'comment line')} skipped at the top.")
        if self._late_comments:
            count = sum(count for count, _ in self._late_comments.values())
            first = self._late_comments[min(self._late_comments)][1]
            notes.append(
                f"{counted(count, 'comment line')} skipped among the rows, such as line "
                f"{first.line}: {quoted(first.cells[0])}."
            )
        if self._dialect.marked_ids:
            notes.append("Rows whose first id starts with # or % were not taken for comments.")
        return notes

    def rows(self, first_line: int = 1) -> Iterator[Row]:
        for block in self._blocks(first_line):
            yield from self._split(block)

    def map_batches(self, region: Region, work: Callable[[Batch], Result]) -> Iterator[Result]:
        return map_ahead(
            lambda block: work(self._batch(block, region)), self._blocks(region.first_line)
        )

    def _blocks(self, first_line: int) -> Iterator[Block]:
        passed = bisect_left(self._sample_comment_lines, first_line)
        if passed and self._first_sample_comment:
            self._late_comments[0] = (passed, self._first_sample_comment)
        for block in self._text.blocks():
            yield self._prepared(block, max(first_line, self._first_line))

    def _prepared(self, block: Block, first_line: int) -> Block:
        if block.line < first_line:
            ends = islice(_LINE_END.finditer(block.data), first_line - block.line - 1, None)
            end = next(ends, None)
            block = Block(first_line, block.data[end.end() :] if end else b"")
        if self._dict_weight is None:
            return block
        weighted = _DICT_WEIGHT.sub(rb"\1", block.data)
        return Block(block.line, _DICT.sub(self._dict_weight, weighted))

    def _split(self, block: Block) -> Iterator[Row]:
        count, first = 0, None

        def note_comment(row: Row) -> None:
            nonlocal count, first
            count, first = count + 1, first or row

        yield from self._dialect.rows(block, note_comment)
        if first:
            self._late_comments[block.line] = (count, first)

    def _batch(self, block: Block, region: Region) -> Batch:
        columns = parse_block(block.data, self._dialect, region)
        if columns is not None:
            region.charge(columns)
        else:
            batches = self.batches_of(self._even_rows(block, region), region)
            columns = stacked(batch.columns for batch in batches)
            columns = columns or self.batch_of([], region.columns).columns
        return Batch(columns, partial(self._find_line, block))

    def _even_rows(self, block: Block, region: Region) -> Iterator[Row]:
        width, ends = region.width, region.columns[:2]
        least = max(ends) + 1 if region.needs_both_ends else 0
        for row in self._split(block):
            if width is not None and len(row.cells) > width and any(row.cells[width:]):
                raise InputError(ragged_row(row, width, self.separator, region.separator_option))
            if len(row.cells) < least:
                raise InputError(one_id(f"line {row.line}", "".join(map(row.cell, ends))))
            yield row

    def _find_line(self, block: Block, place: int) -> str:
        # Only an error needs a line number, so none is kept.
        return f"line {next(islice(self._dialect.rows(block), place, None)).line}"


def ragged_row(row: Row, width: int, separator: str | None, has_option: bool = True) -> str:
    option = ", or set the separator option" * has_option
    advice = (
        "If ids contain spaces, put them in quotes, or separate the columns with tabs or commas."
        if separator == WHITESPACE
        else f"If a cell contains the separator, put it in quotes{option}."
    )
    cells = counted(len(row.cells), "cell")
    return f"line {row.line} has {cells}, where the table has {width} columns. {advice}"


def _is_from_r(start: bytes) -> bool:
    """Whether all text is in quotes, the header included, except for NA."""
    if not _QUOTED_NAMES.match(start) or b'"NA"' in start:
        return False
    bare = re.sub(rb'"[^"]*+"', b" ", start)
    return not re.search(rb"[A-Za-z]", re.sub(rb"\b(NA|NaN|Inf|TRUE|FALSE)\b|\de", b"", bare))


def _first_lines(text: Text) -> tuple[Block, bool]:
    """Enough lines to show the layout, however long the comments, and whether that is all."""
    data, rows = b"", 0
    for block in text.blocks(_SAMPLE_BYTES):
        if (rows > 2 and len(data) >= _SAMPLE_BYTES // 2) or len(data) > 128 * _SAMPLE_BYTES:
            return Block(1, data), False
        data += block.data
        rows += len(re.findall(rb"(?<![^\r\n])[ \t]*+(?:[^\s#%]|[#%]\w)", block.data))
    return Block(1, data), True


def _format_name(separator: str) -> str:
    names = {character: name for name, character in SEPARATOR_NAMES.items()}
    if separator in names:
        return f"{names[separator]}-separated text"
    return f"text separated by {separator}"
