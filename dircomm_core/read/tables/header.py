"""Telling titles and a header from the first edges."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass, field

from dircomm_core.errors import InputError
from dircomm_core.model.network.columns import find_ends, weight_rank, words_of
from dircomm_core.model.network.report import counted
from dircomm_core.read.options import WHITESPACE, ReadOptions
from dircomm_core.read.source import listed, quoted
from dircomm_core.read.tables.dialect import split_line, usual_width
from dircomm_core.read.tables.table import Row, Table
from dircomm_core.read.tables.vocabulary import MEASURES, TIMES, names_links
from dircomm_core.read.weights import is_number

_MOST_TITLES = 20
_DATE = re.compile(r"\d{1,4}[-/.]\d{1,2}[-/.]\d{1,4}([ T].*)?|\d{1,2}:\d\d(:\d\d.*)?")
_COLUMN_NUMBER = r"(?:column )?([0-9]{1,6})"
_NO_VALUE = {"", "na", "n/a", "#n/a", "null", "none", "-", "?"}
_COLUMN_NOUNS = set(
    """
    id node vertex actor user item person name gene protein author paper page word term account
    member group product customer movie company country city entity subject object head tail left
    right first second col column var field package dependency site link friend hashtag
    source target from to interactor symbol employee manager citing cited follower followed
    label sender receiver origin destination
    """.split()  # noqa: SIM905
)
_OF_VALUES = MEASURES | TIMES
_LETTER_PAIRS = {("u", "v"), ("i", "j"), ("s", "t"), ("x", "y")}

HeaderTest = Callable[[Row, list[Row]], bool]


@dataclass
class Head:
    """A table's column names, if it has any, and the sample rows below them."""

    names: list[str] | None
    body: list[Row]
    width: int
    in_first_row: bool = False
    notes: list[str] = field(default_factory=list)

    def values(self, column: int) -> list[str]:
        """The filled cells of a column."""
        return [cell for row in self.body if (cell := row.cell(column))]

    def name(self, column: int) -> str:
        return self.names[column] if self.names and column < len(self.names) else ""

    def title(self, column: int) -> str:
        return quoted(self.name(column)) if self.name(column) else f"column {column + 1}"

    def find(self, column: str | int, option: str) -> int:
        """The position of a column given by its name, or by its number counted from 1."""
        names, wanted = self.names or [], str(column).strip()
        folded = [name.casefold() for name in names]
        if isinstance(column, str) and wanted and wanted.casefold() in folded:
            return names.index(wanted) if wanted in names else folded.index(wanted.casefold())
        number = re.fullmatch(_COLUMN_NUMBER, wanted)
        if number and 1 <= int(number[1]) <= self.width:
            return int(number[1]) - 1
        known = f"are {listed(names, 20)}, or" if names else "have no header, so give"
        raise InputError(
            f"the {option} option names no column: {quoted(column)}. "
            f"The columns {known} a number from 1 to {self.width}."
        )


def is_value(cell: str) -> bool:
    """Whether a cell is a number or a date, which a column's name is not."""
    return is_number(cell) or _DATE.fullmatch(cell) is not None


def find_head(table: Table, header: bool | None, test: HeaderTest | None = None) -> Head:
    """Split the sample. `test` judges a possible header; by default, as that of an edge table."""
    rows = table.sample
    if table.names is not None:
        return Head(table.names, rows, len(table.names))
    if not rows:
        raise InputError("it has nothing but comments." if table.comments else "it is empty.")
    spaced = table.separator == WHITESPACE
    width = usual_width(len(row.cells) for row in rows)
    top = None
    if header is not False:
        top = _id_header(rows, width, test) if test else _named_header(rows, width, spaced)
    if top is None:
        top = _count_titles(rows, width, spaced)
        first, body = rows[top], rows[top + 1 :]
        if header is None:
            header = bool(body) and (test or _is_edge_header)(first, body)
        if not header and not _are_surely_titles(rows[:top], rows[top:], spaced):
            top = 0
    else:
        header = True
    head = _with_header(rows[top], rows[top + 1 :]) if header else _without_header(table, top)
    if top:
        title = quoted(" ".join(rows[0].filled))
        head.notes.append(f"{counted(top, 'title ' + table.unit)} skipped at the top: {title}.")
    return head


def with_named_columns(table: Table, head: Head, options: ReadOptions) -> Head:
    """A row is the header, whatever it looks like, if options name columns by its cells."""
    given = (options.source, options.target, options.weight, options.time)
    names = {name.strip().casefold() for name in given if isinstance(name, str)}
    names = {name for name in names if not re.fullmatch(_COLUMN_NUMBER, name)}
    if not names or head.names is not None or options.header is False:
        return head
    headed = find_head(table, True)
    return headed if names & {name.casefold() for name in headed.names or []} else head


def _with_header(row: Row, body: list[Row]) -> Head:
    names = [row.cells[0].lstrip("#% ") or row.cells[0], *row.cells[1:]]
    if body and all(len(other.cells) == len(names) + 1 for other in body):
        firsts = [other.cells[0] for other in body]
        counts_rows = firsts == [str(number) for number in range(1, len(body) + 1)]
        ends_in_numbers = all(is_value(other.cells[-1]) for other in body)
        if counts_rows and (len(body) > 4 or not ends_in_numbers or not is_value(body[0].cells[1])):
            names = ["", *names]  # R writes row numbers, and no name for them
        elif ends_in_numbers:
            names = [*names, ""]
    return Head(names, body, len(names), in_first_row=True)


def _without_header(table: Table, top: int) -> Head:
    body = table.sample[top:]
    widths = [len(row.cells) for row in body]
    width = max(widths) if table.separator is None else usual_width(widths)
    for comment in table.comments[-2:][::-1]:
        for separator in (table.separator or ",", ",", "\t", WHITESPACE):
            names = split_line(comment.lstrip("#% \t"), separator)
            named = find_ends(names) or all(map(_is_column_name, names[:2]))
            if len(names) == width and (named or words_of(names[0]) in (("id",), ("index",))):
                return Head(names, body, width)
    return Head(None, body, width)


def _named_header(rows: list[Row], width: int, spaced: bool) -> int | None:
    """The position of a row near the top that names a source and a target column."""
    for top, row in enumerate(rows[:_MOST_TITLES]):
        ends = find_ends(row.cells)
        if ends is None and top and _is_under_headings(rows, top):
            return top
        if ends is None or (spaced and len(row.cells) > width):
            continue
        body = [other for other in rows[top + 1 :] if other.cells != row.cells]
        cells = {cell for other in body for cell in other.filled}
        names = [row.cells[end] for end in ends]
        plain = top == 0 and {name.casefold() for name in names} == {"source", "target"}
        like_ids = cells.intersection(names) or re.search(r"\d", "".join(names))
        if not plain and (like_ids or (body and find_ends(body[0].cells))):
            continue
        above = [other.filled[:2] for other in rows[:top] if len(other.cells) == len(row.cells)]
        like_edges = [pair for pair in above if len(pair) > 1]
        if len(like_edges) > 5 or any(cells.intersection(p[:1]) for p in like_edges):
            return None
        return top
    return None


def _is_under_headings(rows: list[Row], top: int) -> bool:
    """Whether a row names the columns of posts, below sparser rows that name groups of them."""
    names = rows[top].filled
    sparser = all(len(row.filled) < len(names) for row in rows[:top])
    return sparser and _names_posts(names, rows[top + 1 :])


def _names_posts(names: list[str], body: list[Row]) -> bool:
    return names_links(names) and all({*names}.isdisjoint(row.cells) for row in body)


def _id_header(rows: list[Row], width: int, test: HeaderTest) -> int | None:
    """The position of a row near the top that names a column of ids."""
    for top, row in enumerate(rows[:5]):
        named = len(row.cells) == width and any(words_of(cell) == ("id",) for cell in row.cells)
        if named and test(row, rows[top + 1 :]):
            return top
    return None


def _count_titles(rows: list[Row], width: int, spaced: bool) -> int:
    """How many of the first rows do not have the table's shape."""
    for top, row in enumerate(rows[: min(_MOST_TITLES, len(rows) - 1)]):
        if spaced:
            misfit = len(row.cells) != width and not _is_short_header(row, rows[top + 1 :])
        else:
            misfit = len(row.filled) < min(width, 2) and not _is_short_header(row, rows[top + 1 :])
        apart = rows[top + 1].line > row.line + 1 and rows[-1].line - rows[top + 1].line < len(rows)
        prose = (
            apart
            and "\n" not in "".join(row.cells)
            and len(" ".join(row.filled).split()) > len(row.filled) + 1
        )
        if all(map(is_number, row.filled)) or not (misfit or prose):
            return top
    return min(_MOST_TITLES, len(rows) - 1)


def _is_short_header(row: Row, body: list[Row]) -> bool:
    numbered = [other.cells[0] for other in body[:3]] == ["1", "2", "3"]
    return numbered and 1 < len(row.cells) == len(body[0].cells) - 1 and len(row.filled) > 1


def _are_surely_titles(titles: list[Row], body: list[Row], spaced: bool) -> bool:
    """Whether misfit rows above a table with no header are prose, and not edges with a fault."""
    ids = [cell for row in body for cell in row.filled[:2]]
    if all(map(is_number, ids)):
        return all(len(" ".join(row.filled).split()) > 1 for row in titles)
    if any(len(row.filled) == len(body[0].filled) or row.filled[0] in ids for row in titles):
        return False
    if spaced or any(" " in cell for cell in ids):
        return bool(titles) and body[0].line > titles[-1].line + 1
    return all(" " in row.filled[0] for row in titles)


def _is_edge_header(first: Row, body: list[Row]) -> bool:
    columns = [place for place in range(len(first.cells)) if first.cells[place]][:2]
    names = [first.cells[place] for place in columns]
    ids = Counter(cell for row in body for place in columns if (cell := row.cell(place)))
    if first.filled == [str(number) for number in range(len(first.filled))]:
        # pandas numbers the columns that have no name.
        return (not first.cells[0] and bool(body[0].cells[0])) or not any(map(is_number, ids))
    if len(names) < 2 or any(map(is_value, first.filled)) or any(name in ids for name in names):
        return False
    return (
        (not first.cells[0] and all(row.cells[0] for row in body))
        or all(map(is_value, ids))
        or names_values(first, body, skip=2)
        or _names_posts(first.filled, body)
        or _has_column_words(first, names, list(ids))
        or _differs_from_ids(names, body, columns, ids)
    )


def names_values(first: Row, body: list[Row], skip: int = 0) -> bool:
    """Whether a word stands above a column of numbers or dates. The first `skip` may be ids."""
    for place, name in enumerate(first.cells[:50]):
        if not name or is_value(name) or name.casefold() in _NO_VALUE:
            continue
        cells = [
            cell for row in body[:200] if (cell := row.cell(place)).casefold() not in _NO_VALUE
        ]
        maybe_id = place < skip and not (len(first.cells) > 2 and name.casefold() in _OF_VALUES)
        needed = max(len(cells), 5) if maybe_id else max(0.8 * len(cells), 1)
        if sum(map(is_value, cells)) >= needed:
            return True
    return False


def _is_column_name(cell: str) -> bool:
    words = [word for word in words_of(cell) if len(word) > 1 and not word.isdigit()]
    nouns = all(word.removesuffix("s") in _COLUMN_NOUNS for word in words)
    return (bool(words) and nouns) or re.fullmatch(r"[VX][12]", cell) is not None


def _has_column_words(first: Row, names: list[str], ids: list[str]) -> bool:
    if any(weight_rank(cell) == 0 for cell in first.cells[1:]):
        return True
    if (names[0].casefold(), names[1].casefold()) in _LETTER_PAIRS:
        return all(len(cell) > 1 for cell in ids) and len(ids) > 4
    stems = {re.sub(r"\d+", "", cell) for cell in ids}
    if any(re.sub(r"\d+", "", name) in stems for name in names):
        return False
    return all(map(_is_column_name, names)) and not any(map(_is_column_name, ids[:200]))


def _differs_from_ids(
    names: list[str], body: list[Row], columns: list[int], ids: Counter[str]
) -> bool:
    """Whether two plain words stand above many rows that are all unlike them."""
    if not all(re.fullmatch(r"[^\W\d]{3}[^\W\d]*( [^\W\d]+)?", name) for name in names):
        return False
    if len(body) >= 5 and all(re.search(r"[\d@./:]", cell) for cell in ids):
        return True
    # In a network where no other edge stands alone, a first one that does is a header.
    alone = sum(all(ids[row.cell(place)] == 1 for place in columns) for row in body)
    return len(body) >= 50 and not alone
