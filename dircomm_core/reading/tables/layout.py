"""Which column of an edge table is which."""

import re
from dataclasses import dataclass
from itertools import combinations, pairwise

from dircomm_core.errors import InputError
from dircomm_core.network.columns import find_ends, weight_candidates, weight_rank, words_of
from dircomm_core.reading.options import WHITESPACE, ReadOptions
from dircomm_core.reading.source import quoted
from dircomm_core.reading.tables.header import Head, is_value
from dircomm_core.reading.tables.table import Table
from dircomm_core.reading.tables.text_table import ragged_row
from dircomm_core.reading.weights import find_decimal, is_number

UNDIRECTED_WORDS = ("undirected", "mutual")
_KONECT = re.compile(r"%\s*(sym|asym|bip)\b[\s,]*(\w*)")
_RELATIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "->", "-->", "=>", ">", "→"}
_NOT_ENDS = {"", "id", "index", "row", "edge", "edge id", "no", "date", "time", "timestamp", "year"}
_FRACTION = re.compile(r"[0-9]{1,3}[.,][0-9]*[1-9]")
_CHOOSE = "Choose the columns with the source and target options."


@dataclass(frozen=True)
class EdgeLayout:
    """Positions of columns, counted from 0."""

    source: int
    target: int
    weight: int | None
    direction: int | None  # Gephi's Type column
    decimal: str | None
    undirected: bool
    two_mode: bool
    ragged: bool  # rows may be longer than the first ones
    notes: tuple[str, ...]


def konect_kind(table: Table) -> tuple[str, str] | None:
    """The structure and the kind of weights that a KONECT header declares."""
    found = _KONECT.match(table.comments[0]) if table.comments else None
    return (found[1], found[2]) if found else None


def find_layout(table: Table, head: Head, options: ReadOptions) -> EdgeLayout:
    if not head.body:
        raise InputError("it has a header but no edges.")
    konect = konect_kind(table)
    source, target = _choose_ends(table, head, options)
    if table.separator == WHITESPACE and not konect:
        _check_even_rows(head, source, target)
    weight, reasons = _choose_weight(head, options, (source, target), konect is not None)
    direction = _direction_column(head, (source, target, weight))
    decimal = options.decimal or ("." if table.separator is None and table.names else None)
    if weight is not None and decimal is None:
        cells = [row.cell(weight) for row in head.body]
        decimal = find_decimal(cells, table.where(head.body), table.separator)
    uses = {source: "is the source", target: "is the target"}
    if weight is not None:
        uses[weight] = "is the weight" + (", with decimal commas" if decimal == "," else "")
    if direction is not None:
        uses[direction] = "says which edges are undirected"
    return EdgeLayout(
        source,
        target,
        weight,
        direction,
        decimal,
        undirected=table.undirected or (konect is not None and konect[0] == "sym"),
        two_mode=options.two_mode or (konect is not None and konect[0] == "bip"),
        ragged=konect is not None,
        notes=tuple(_describe(table, head, uses | reasons, options, (source, target))),
    )


def _describe(
    table: Table, head: Head, uses: dict[int, str], options: ReadOptions, ends: tuple[int, int]
) -> list[str]:
    notes = list(head.notes)
    first = head.body[0]
    if options.header is None and head.names is None and not is_value(first.cell(ends[0])):
        notes.append(
            f"No header was found: {table.unit} {first.line} is an edge. If it names the columns, "
            "set the header option."
        )
    elif options.header is None and head.in_first_row and not find_ends(head.names or []):
        notes.append(
            "The first row was taken for a header. If it is an edge, say it has no header."
        )
    parts = [f"{head.title(column)} {use}" for column, use in sorted(uses.items())]
    unused = [
        head.title(column)
        for column in range(min(head.width, 200))
        if column not in uses and head.values(column)
    ]
    if unused:
        shown = ", ".join(unused[:12]) + (f" and {len(unused) - 12} more" * (len(unused) > 12))
        parts.append(f"{shown} {'is' if len(unused) == 1 else 'are'} not used")
    return [*notes, f"Columns: {'; '.join(parts)}."]


def _choose_ends(table: Table, head: Head, options: ReadOptions) -> tuple[int, int]:
    if head.width < 2:
        raise InputError(
            f"{table.unit} {head.body[0].line} has only one id, {quoted(head.body[0].filled[0])}, "
            "and an edge needs two. If the row has several columns, set the separator option."
        )
    source = None if options.source is None else head.find(options.source, "source")
    target = None if options.target is None else head.find(options.target, "target")
    if source is None or target is None:
        usual = find_ends(head.names or []) or _unnamed_ends(head, options)
        source = source if source is not None else usual[usual[0] == target]
        target = target if target is not None else usual[usual[1] != source]
    if source == target:
        raise InputError(f"{head.title(source)} cannot be both the source and the target.")
    return source, target


def _unnamed_ends(head: Head, options: ReadOptions) -> tuple[int, int]:
    """The first two columns that can hold ids, unless the values speak against them."""
    columns = [column for column in range(min(head.width, 50)) if head.values(column)]
    if options.weight is not None:
        columns = [column for column in columns if column != head.find(options.weight, "weight")]
    if head.names:
        for first, second in combinations(columns, 2):
            one, other = words_of(head.name(first)), words_of(head.name(second))
            alike = one[:-1] == other[:-1] and one[:-1] not in ((), ("column",), ("col",))
            if alike and one[-1:] + other[-1:] in (("1", "2"), ("a", "b")):
                return first, second
        plausible = [
            column
            for column in columns
            if " ".join(words_of(head.name(column))) not in _NOT_ENDS
            and weight_rank(head.name(column)) is None
        ]
        columns = plausible if len(plausible) > 1 else columns
    if len(columns) < 2:
        return 0, 1
    if len(columns) > 2 and is_relation(*(head.values(column) for column in columns[:3])):
        return columns[0], columns[2]
    if options.source is None and options.target is None:
        _check_shared_ids(head, columns[:8])
        _check_hold_ids(head, columns[0], columns[1])
    return columns[0], columns[1]


def is_relation(before: list[str], middle: list[str], after: list[str]) -> bool:
    """Whether the middle column names a kind of edge, as in `alice knows bob`."""
    kinds, ids = set(middle), set(before) | set(after)
    if not kinds or kinds & ids or any(map(is_value, kinds)):
        return False
    return kinds <= _RELATIONS or (
        len(kinds) < len(set(after))
        and bool(set(before) & set(after))
        and all(map(is_value, before)) == all(map(is_value, after))
    )


def _check_shared_ids(head: Head, columns: list[int]) -> None:
    """The two ends of edges share ids. Stop if the first two columns do not, and others do."""
    values = {column: set(head.values(column)) for column in columns}
    if values[columns[0]] & values[columns[1]]:
        return
    for first, second in combinations(columns, 2):
        shared = values[first] & values[second]
        enough = 20 if all(map(is_value, shared)) else 2
        if len(shared) >= max(enough, 0.3 * max(len(values[first]), len(values[second]))):
            raise InputError(
                f"it is not clear which columns hold the edges: {head.title(first)} and "
                f"{head.title(second)} share ids, and the first two do not. {_CHOOSE}"
            )


def _check_hold_ids(head: Head, first: int, second: int) -> None:
    """Stop if one of the ends is missing, and what stands in its place is plainly not it."""
    fractions = sum(bool(_FRACTION.fullmatch(cell)) for cell in head.values(second))
    after_words = not any(map(is_value, head.values(first)))
    if weight_rank(head.name(second)) == 0 or (after_words and 3 * fractions > len(head.body)):
        raise InputError(f"{head.title(second)} seems to hold weights, not targets. {_CHOOSE}")
    if words_of(head.name(first)) in (("target",), ("to",), ("cited",), ("followed",)):
        raise InputError(f"{head.title(first)} is first, and no column names the source. {_CHOOSE}")


def _check_even_rows(head: Head, source: int, target: int) -> None:
    """Between spaces, a row that is a word short is as telling as one that is a word long."""
    for row in head.body:
        if max(source, target) < len(row.cells) < head.width and not is_value(row.cells[source]):
            longer = next((other for other in head.body if len(other.cells) == head.width), None)
            if longer and not is_value(longer.cells[-1]):
                raise InputError(ragged_row(longer, len(row.cells), WHITESPACE))


def _choose_weight(
    head: Head, options: ReadOptions, ends: tuple[int, int], is_konect: bool
) -> tuple[int | None, dict[int, str]]:
    """The weight column, and the reason for passing over a column that might have been it."""
    if options.ignore_weights:
        return None, {}
    if options.weight is not None:
        column = head.find(options.weight, "weight")
        if column in ends:
            raise InputError(f"{head.title(column)} cannot hold both ids and weights.")
        return column, {}
    for column in weight_candidates(head.names or []):
        cells = head.values(column)
        certain = weight_rank(head.name(column)) == 0 and bool(cells)
        if column not in ends and (certain or _mostly_numbers(cells)):
            return column, {}
    column = max(ends) + 1
    cells = head.values(column)
    if not _mostly_numbers(cells):
        return None, {}
    if head.name(column) and not head.name(column).isdigit():
        if words_of(head.name(column)) in (("id",), ("year",), ("time",), ("timestamp",)):
            return None, {}
        return None, {column: "is not used (the weight option would make it the weight)"}
    if not is_konect and (kind := _kind_of_time(cells)):
        return None, {column: f"is not used, as it looks like {kind} (see the weight option)"}
    return column, {}


def _mostly_numbers(cells: list[str]) -> bool:
    return bool(cells) and 2 * sum(map(is_number, cells)) >= len(cells)


def _kind_of_time(cells: list[str]) -> str | None:
    numbers = [
        float(cell) for cell in cells if re.fullmatch(r"[0-9]+(\.[0-9]+)?(e\+?\d+)?", cell, re.I)
    ]
    if not numbers:
        return None
    whole = all(number.is_integer() for number in numbers)

    def nearly_all(low: float, high: float) -> bool:
        return sum(low <= number <= high for number in numbers) >= 0.95 * len(numbers)

    if whole and nearly_all(1500, 2100):
        return "years"
    if whole and (nearly_all(180001, 210012) or nearly_all(18000101, 21001231)):
        return "dates"
    if nearly_all(1e13, 2.2e13) or any(nearly_all(1e8 * 1e3**k, 4e9 * 1e3**k) for k in range(4)):
        return "timestamps"
    rising = all(earlier <= later for earlier, later in pairwise(numbers))
    return "times, which only rise" if rising and len(set(numbers)) >= 100 else None


def _direction_column(head: Head, taken: tuple[int | None, ...]) -> int | None:
    for column, name in enumerate(head.names or []):
        if column not in taken and words_of(name)[-1:] in (("type",), ("direction",)):
            kinds = {cell.casefold() for cell in head.values(column)}
            if kinds & {"directed", "undirected"} or (kinds == {"mutual"} and name == "Type"):
                return column
    return None
