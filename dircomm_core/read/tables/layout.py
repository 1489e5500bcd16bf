"""Which column of an edge table is which."""

import re
from dataclasses import dataclass

from dircomm_core.errors import InputError
from dircomm_core.model.network.columns import find_ends, words_of
from dircomm_core.read.options import WHITESPACE, ReadOptions
from dircomm_core.read.tables import id_rules
from dircomm_core.read.tables.adjacency_list import AdjacencyList, find_adjacency_list
from dircomm_core.read.tables.ends import choose_ends
from dircomm_core.read.tables.header import Head, is_value
from dircomm_core.read.tables.list_finding import find_lists
from dircomm_core.read.tables.lists import ListStyle
from dircomm_core.read.tables.posts import answered_posts
from dircomm_core.read.tables.profiles import Profile, profiles_of
from dircomm_core.read.tables.table import Table
from dircomm_core.read.tables.text_table import ragged_row
from dircomm_core.read.tables.time_column import chosen_times, evident_time, time_hints
from dircomm_core.read.tables.vocabulary import names_links
from dircomm_core.read.tables.weight_column import choose_weights
from dircomm_core.read.times import TimeStyle
from dircomm_core.read.weights import find_decimal

UNDIRECTED_WORDS = ("undirected", "mutual")
_KONECT = re.compile(r"%\s*(sym|asym|bip)\b[\s,]*(\w*)")


@dataclass(frozen=True)
class EdgeLayout:
    """Positions of columns, counted from 0, and how to read their cells."""

    source: int
    target: int
    weight: int | None = None
    direction: int | None = None  # Gephi's Type column
    time: int | None = None
    decimal: str | None = None
    time_style: TimeStyle | None = None
    undirected: bool = False
    two_mode: bool = False
    ragged: bool = False  # rows may be longer than the first ones
    adjacency: AdjacencyList | None = None
    lists: tuple[ListStyle | None, ListStyle | None] = (None, None)  # of each end
    posts: int | None = None  # the ids of posts, where a target stands for that post's author
    missing: tuple[str, ...] = ()  # texts that stand for no id
    affixes: tuple[id_rules.Affix, ...] = ()  # to drop from ids
    expects_gaps: bool = False  # it is usual for a row to give no edge
    has_gaps: bool = False  # the first rows, under a header, lack some ids
    notes: tuple[str, ...] = ()
    evident_time: int | None = None  # an unused column of times


def konect_kind(table: Table) -> tuple[str, str] | None:
    """The structure and the kind of weights that a KONECT header declares."""
    found = _KONECT.match(table.comments[0]) if table.comments else None
    return (found[1], found[2]) if found else None


def find_layout(table: Table, head: Head, options: ReadOptions) -> EdgeLayout:
    if not head.body:
        raise InputError("it has a header but no edges.")
    konect, columns = konect_kind(table), profiles_of(head)
    if not konect and (adjacency := find_adjacency_list(table, head, columns, options)):
        return _adjacency_layout(table, adjacency, options)
    if konect and options.source is None and options.target is None and head.width > 1:
        source, target, end_notes = Profile(head, 0), Profile(head, 1), tuple[str, ...]()
    else:
        source, target, end_notes = choose_ends(table, head, columns, options)
    pair, ends = (source, target), [source.place, target.place]
    if table.separator == WHITESPACE and not konect:
        _check_even_rows(head, *ends)
    lists = find_lists(source, target, options.list_separator)
    posts = None if options.two_mode else answered_posts(columns, source, target)
    post_ids = posts.place if posts else None
    kinds = id_rules.Kinds(True) if options.two_mode else id_rules.find_kinds(table, pair)
    optional = any(map(id_rules.is_optional, pair))
    times = chosen_times(head, ends, options)
    taken = ends if times.column is None else [*ends, times.column]
    # In a table of posts, the numbers are about the post and not about the edge.
    about_edges = [] if (optional or target.is_text) and len(columns) > 4 else columns
    weights = choose_weights(head, about_edges, taken, options, konect is not None)
    direction = _direction_column(head, (*taken, weights.column))
    decimal = _find_decimal(table, head, weights.column, options)

    uses = {
        column.place: f"is the {end}" + (f", {style}" if style else "")
        for column, end, style in zip(pair, ("source", "target"), lists.styles, strict=True)
    }
    further = [
        (weights.column, "is the weight" + ", with decimal commas" * (decimal == ",")),
        (times.column, f"is the time, in {times.style or 'dates'}"),
        (direction, "says which edges are undirected"),
        (post_ids, "tells whose post a target names (two mode keeps the posts)"),
    ]
    uses.update({place: use for place, use in further if place is not None})
    unused = [column for column in columns if column.place not in uses]
    notes = [
        *_header_notes(table, head, options, source.place),
        _describe(head, weights.reasons | uses, unused),
        *end_notes,
        *lists.notes,
        *kinds.notes,
        *weights.notes,
        *(time_hints(unused) if options.time is None else times.notes),
    ]
    return EdgeLayout(
        source.place,
        target.place,
        weights.column,
        direction,
        times.column,
        decimal,
        times.style,
        undirected=table.undirected or (konect is not None and konect[0] == "sym"),
        two_mode=kinds.two_mode or (konect is not None and konect[0] == "bip"),
        ragged=konect is not None,
        lists=lists.styles,
        posts=post_ids,
        evident_time=evident_time(unused),
        missing=id_rules.missing_marks(table, pair),
        affixes=() if options.two_mode else id_rules.find_affixes(pair),
        expects_gaps=optional or any(lists.styles),
        has_gaps=head.names is not None and (source.has_gaps or target.has_gaps),
        notes=tuple(notes),
    )


def _adjacency_layout(table: Table, adjacency: AdjacencyList, options: ReadOptions) -> EdgeLayout:
    for name in ("target", "weight", "time", "signs", "list_separator"):
        if getattr(options, name) is not None:
            raise InputError(f"the {name.replace('_', ' ')} option is not for an adjacency list.")
    first = adjacency.targets.start
    note = f"Column {adjacency.source + 1} points at each target from column {first + 1} on."
    return EdgeLayout(
        adjacency.source,
        first,
        undirected=table.undirected,
        two_mode=options.two_mode,
        adjacency=adjacency,
        missing=("NA",) if table.marks_missing else (),
        expects_gaps=True,
        notes=(note,),
    )


def _find_decimal(table: Table, head: Head, weight: int | None, options: ReadOptions) -> str | None:
    decimal = options.decimal or ("." if table.separator is None and table.names else None)
    if weight is None or decimal is not None:
        return decimal
    cells = [row.cell(weight) for row in head.body]
    return find_decimal(cells, table.where(head.body), table.separator)


def _header_notes(table: Table, head: Head, options: ReadOptions, source: int) -> list[str]:
    notes, first, names = list(head.notes), head.body[0], head.names or []
    evident = find_ends(names) or names_links(names)
    if options.header is None and head.names is None and not is_value(first.cell(source)):
        notes.append(
            f"No header was found: {table.unit} {first.line} is an edge. If it names the columns, "
            "set the header option."
        )
    elif options.header is None and head.in_first_row and not evident:
        notes.append(
            "The first row was taken for a header. If it is an edge, say it has no header."
        )
    return notes


def _describe(head: Head, uses: dict[int, str], unused: list[Profile]) -> str:
    parts = [f"{head.title(column)} {use}" for column, use in sorted(uses.items())]
    if titles := [column.title for column in unused if column.place not in uses]:
        shown = ", ".join(titles[:12]) + (f" and {len(titles) - 12} more" * (len(titles) > 12))
        parts.append(f"{shown} {'is' if len(titles) == 1 else 'are'} not used")
    return f"Columns: {'; '.join(parts)}."


def _check_even_rows(head: Head, source: int, target: int) -> None:
    """Between spaces, a row that is a word short is as telling as one that is a word long."""
    for row in head.body:
        if max(source, target) < len(row.cells) < head.width and not is_value(row.cells[source]):
            longer = next((other for other in head.body if len(other.cells) == head.width), None)
            if longer and not is_value(longer.cells[-1]):
                raise InputError(ragged_row(longer, len(row.cells), WHITESPACE))


def _direction_column(head: Head, taken: tuple[int | None, ...]) -> int | None:
    for column, name in enumerate(head.names or []):
        if column not in taken and words_of(name)[-1:] in (("type",), ("direction",)):
            kinds = {cell.casefold() for cell in head.values(column)}
            if kinds & {"directed", "undirected"} or (kinds == {"mutual"} and name == "Type"):
                return column
    return None
