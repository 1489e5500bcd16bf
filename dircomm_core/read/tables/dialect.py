"""How a text table splits into cells, and which of its lines are comments."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from itertools import islice
from typing import Literal

from dircomm_core.errors import InputError
from dircomm_core.model.network.columns import find_ends
from dircomm_core.read.options import WHITESPACE
from dircomm_core.read.tables.table import SAMPLE_ROWS, Row
from dircomm_core.read.text import Block, count_lines
from dircomm_core.read.weights import is_number

MARKS = ("#", "%")
_LINE = re.compile(r"([^\r\n]*)(?:\r\n|\r|\n|$)")
_BLANK_LINES = re.compile(r"[\r\n]{3,}")
_PLAIN_COMMENT = re.compile(r"[#%]+( |$)|%%MatrixMarket|#!/")
_EXCEL_HINT = re.compile(r'"?sep=(.)"?$')
_SEPARATORS = ("\t", ";", ",", "|")
_QUOTED_CELL = re.compile(r'(?<![^\s,;|])"(?:[^"]++|"")*+"(?![^\s,;|])')
_DECIMAL_COMMA_ROW = re.compile(r"[^\s,;]+\s+[^\s,;]+(\s+[-+]?\d+(,\d+)?)+")


@dataclass(frozen=True)
class Dialect:
    """A separator, and what the rows are like: that tells `#rust,C#` from a comment."""

    separator: str
    width: int = 2
    ids: Literal["numbers", "words", "phrases"] = "words"
    marked_ids: bool = False  # some ids are known to start with a comment mark

    def rows(self, block: Block, on_comment: Callable[[Row], None] | None = None) -> Iterator[Row]:
        """The rows of a block. Its comment lines, each as one cell, go to `on_comment`."""
        text, position, number = block.data.decode(), 0, block.line
        while position < len(text):
            match = _LINE.match(text, position)
            assert match
            line, end, lines = match[1], match.end(), 1
            trimmed = line.strip()
            if trimmed.startswith(MARKS) and self.is_comment(trimmed):
                cells: list[str] = []
                if on_comment is not None:
                    on_comment(Row(number, [trimmed]))
            elif '"' in line:
                cells, end = _split_quoted(text, position, self.separator, number)
                lines = 1 if end == match.end() else count_lines(text[position:end].encode())
            else:
                cells = split_plain(line, self.separator)
            if any(cells):
                yield Row(number, cells)
            elif not line and (gap := _BLANK_LINES.match(text, position)):
                end, lines = gap.end(), count_lines(gap[0].encode())
            position, number = end, number + lines

    def is_comment(self, line: str) -> bool:
        """Whether a line that starts with a mark is a comment, and not a row."""
        if _PLAIN_COMMENT.match(line):
            return True
        cells = split_line(line, self.separator)
        spaced = self.separator == WHITESPACE
        if self.marked_ids:
            return spaced and len(cells) > self.width
        if len(cells) < 2 or not cells[1] or (spaced and len(cells) != self.width):
            return True
        if self.ids == "numbers":
            bare = cells[0].lstrip("#%")
            if not bare or is_number(bare) or (spaced and not is_number(cells[1])):
                return True
        return self.ids != "phrases" and cells[0].count(" ") > 1


def split_plain(line: str, separator: str) -> list[str]:
    if separator != WHITESPACE:
        return [cell.strip() for cell in line.split(separator)]
    cells = [part.strip() for part in line.replace("\t", " ").split(" ") if part]
    return cells[: cells.index("#", 2)] if "#" in cells[2:] else cells


def split_line(line: str, separator: str) -> list[str]:
    """The cells of one line on its own."""
    if '"' in line:
        with suppress(InputError):
            return _split_quoted(line, 0, separator, 0)[0]
    return split_plain(line, separator)


@cache
def _cell_pattern(separator: str) -> re.Pattern[str]:
    if separator == WHITESPACE:
        pad, stop, after = r"[ \t]*+", r" \t", r"(?:[ \t]*+(?P<end>\r\n|\r|\n|\Z)|[ \t]++)"
    else:
        stop = re.escape(separator)
        pad = rf"[^\S\r\n{stop}]*+"
        after = rf"{pad}(?:(?P<end>\r\n|\r|\n|\Z)|{stop})"
    return re.compile(rf'{pad}(?:"(?P<quoted>(?:[^"]++|"")*+)"|(?P<plain>[^\r\n{stop}]*+)){after}')


def _split_quoted(text: str, position: int, separator: str, line: int) -> tuple[list[str], int]:
    """The cells of the row that starts at `position`, and where it ends.

    The csv module would not do: it drops the quotes of `"Al" Smith`, and lets a quote that is never
    closed swallow the rows after it.
    """
    pattern, cells = _cell_pattern(separator), []
    while True:
        match = pattern.match(text, position)
        assert match
        plain = match["plain"]
        if plain is not None and plain.startswith('"') and plain.count('"') == 1:
            raise InputError(f"line {line} opens a quote (\") that is not closed at a cell's end.")
        cells.append((match["quoted"].replace('""', '"') if plain is None else plain).strip())
        position = match.end()
        if match["end"] is not None:
            return cells, position


def excel_hint(line: str) -> str | None:
    """The separator that a first line such as `sep=;` declares."""
    hint = _EXCEL_HINT.match(line)
    return hint[1] if hint and hint[1].isascii() and hint[1] != '"' else None


def find_dialect(block: Block, separator: str | None) -> Dialect:
    """The dialect of a table, from its first block."""
    filled = (line[0].rstrip() for line in re.finditer(r"\S[^\r\n]*", block.data.decode()))
    lines = list(islice((line for line in filled if not _PLAIN_COMMENT.match(line)), SAMPLE_ROWS))
    unmarked = [line for line in lines if not line.startswith(MARKS)]
    separator = separator or _find_separator(unmarked or lines)
    rows = (split_line(line, separator) for line in unmarked or lines)
    shapes = [(len(row), row[:1]) for row in rows]
    firsts = [first[0] for width, first in shapes[len(shapes) > 2 :] if width > 1 and first[0]]
    dialect = Dialect(separator, usual_width(width for width, _ in shapes))
    if firsts and all(map(is_number, firsts)):
        dialect = replace(dialect, ids="numbers")
    elif any(" " in cell for cell in firsts):
        dialect = replace(dialect, ids="phrases")
    return dialect


def usual_width(widths: Iterable[int]) -> int:
    """The commonest number of cells among rows that have several; of equals, the first met."""
    counts = Counter(width for width in widths if width > 1)
    return counts.most_common(1)[0][0] if counts else 1


def _find_separator(lines: list[str]) -> str:
    # Inside quotes nothing separates, whatever the separator turns out to be.
    text = "\n".join(line[:10_000] for line in lines[:200])
    text = _QUOTED_CELL.sub(lambda cell: re.sub(r"\W", "_", cell[0]), text)
    lines = text.split("\n")
    splits = {
        separator: [split_plain(line, separator) for line in lines]
        for separator in (*_SEPARATORS, WHITESPACE)
    }
    likeliest = _likeliest_separator(lines, splits)
    if likeliest == WHITESPACE:
        return likeliest
    rivals = (mark for mark in _SEPARATORS if mark != likeliest and not _pads_another(lines, mark))
    return next((mark for mark in rivals if _outranks(mark, likeliest, lines, splits)), likeliest)


def _outranks(mark: str, other: str, lines: list[str], splits: dict[str, list[list[str]]]) -> bool:
    """Whether `mark` parts the columns, so that `other` only parts the items of lists in cells."""
    widths, others = ([len(row) for row in splits[each]] for each in (mark, other))
    width = usual_width(widths)
    top = widths.index(width) if width > 1 else len(lines)
    if top >= min(len(lines) - 1, 4) or any(count > 1 for count in others[:top]):
        return False
    if widths[top:].count(width) < 0.95 * len(widths[top:]):
        return False
    # `Doe, J` and a title such as `Trade, 2020` have a space after the mark.
    spaced = lines[top].count(mark) == lines[top].count(f"{mark} ")
    if others[top] == 1:
        return not spaced or len(set(others[top + 1 :])) > 1
    decimals = mark == "," and all(re.search(r"[;|]-?\d+,\d", line) for line in lines[top:])
    return other != "\t" and len(set(others[top:])) > 1 and not spaced and not decimals


def _likeliest_separator(lines: list[str], splits: dict[str, list[list[str]]]) -> str:
    shares = {
        separator: sum(len(row) > 1 for row in rows) / max(len(rows), 1)
        for separator, rows in splits.items()
    }
    for separator in _SEPARATORS:
        headed = any(len(row) > 1 and find_ends(row[:50]) for row in splits[separator][:20])
        if headed and shares[separator] >= 0.5 and not _pads_another(lines, separator):
            return separator
    top = splits[WHITESPACE][0]
    only_spaces = all(len(splits[separator][0]) == 1 for separator in _SEPARATORS)
    if only_spaces and {len(row) for row in splits[WHITESPACE]} == {len(top)} and find_ends(top):
        return WHITESPACE
    body = lines[len(lines) > 1 :]
    varied = 2 * len({tuple(row[:2]) for row in splits[WHITESPACE]}) > len(lines)
    if varied and all(map(_DECIMAL_COMMA_ROW.fullmatch, body)) and shares["\t"] < 0.5:
        return WHITESPACE
    usable = [separator for separator in _SEPARATORS if not _pads_another(lines, separator)]
    most = max(shares[separator] for separator in usable)
    best = next(separator for separator in usable if shares[separator] >= 0.9 * most)
    if best == "\t" and _tabs_are_spacing(splits["\t"]):
        return WHITESPACE
    return best if most >= 0.5 or most > shares[WHITESPACE] else WHITESPACE


def _pads_another(lines: list[str], separator: str) -> bool:
    """Whether tabs only line up the cells of a file that commas or semicolons separate."""
    text = "\n".join(lines)
    return separator == "\t" and "\t" in text and not re.search(r"[^,;\s] *\t+ *[^,;\s]", text)


def _tabs_are_spacing(rows: list[list[str]]) -> bool:
    """Whether tabs and spaces are mixed or repeated to line up the same number of words."""
    rows = rows[len(rows) > 2 :]
    words = [" ".join(row).split() for row in rows]
    if len(set(map(len, words))) != 1:
        return False
    if not any(" " in cell for row in rows for cell in row):
        return len(set(map(len, rows))) > 1 or all(row[1:2] == [""] for row in rows)
    # Is `a b`, among rows with tabs, an edge or one id? An edge, if a or b is an id elsewhere.
    untabbed = {word for row in rows if len(row) == 1 for word in row[0].split()}
    known = any(cell in untabbed for row in rows if len(row) > 1 for cell in row)
    return known or all(is_number(word) for row in words for word in row)
