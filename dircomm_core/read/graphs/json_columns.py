"""Edges in JSON as parallel lists: all the sources, then all the targets."""

from collections.abc import Iterable, Iterator
from itertools import islice, zip_longest
from typing import Any

from dircomm_core.errors import InputError
from dircomm_core.model.network.columns import find_ends, weight_rank
from dircomm_core.read import limits
from dircomm_core.read.graphs.json_pieces import Number, check_held
from dircomm_core.read.graphs.json_records import ARRAY, OBJECT, Record
from dircomm_core.read.options import ReadOptions
from dircomm_core.read.weights import is_number

EDGE_KEYS = ("source", "target", "weight")
_LONG = 6  # one edge seldom has this many entries
_ENDED = object()


def are_long_rows(lists: Iterable[Any]) -> bool:
    """Whether lists are the sources and the targets, as in PyTorch Geometric, and not edges."""
    count, length = _shape_if_few(lists)
    if count == 2 and length == len(EDGE_KEYS):
        # A third word that is an id elsewhere is not a weight, nor a kind of edge.
        first, second = (list(islice(row, length)) for row in lists)
        return not is_number(first[2]) and not {first[2], second[2]}.isdisjoint(
            first[:2] + second[:2]
        )
    return length >= _LONG or (count == 2 and length > len(EDGE_KEYS))


def doubts_about(lists: Iterable[Any]) -> list[str]:
    """A warning if the lists are so few and so short that they can be read either way."""
    count, length = _shape_if_few(lists)
    if not count < length < _LONG:
        return []
    if are_long_rows(lists):
        return [
            "Warning: its two lists were read as all the sources and all the targets. If each is "
            "one edge, set the format option to edges."
        ]
    return [
        f"Warning: each of its {count} lists was read as one edge. If they are all the sources and "
        'all the targets, save them as {"source": [...], "target": [...]}.'
    ]


def _shape_if_few(lists: Iterable[Any]) -> tuple[int, int]:
    """The number of lists and their least length, if they are two or three of plain values."""
    rows = list(islice(lists, len(EDGE_KEYS) + 1))
    if not 2 <= len(rows) <= len(EDGE_KEYS) or not all(isinstance(row, ARRAY) for row in rows):
        return 0, 0
    starts = [list(islice(row, _LONG)) for row in rows]
    length, kinds = min(map(len, starts)), [set(map(type, start)) for start in starts]
    if length < _LONG and not all(kind in ({str}, {Number}) for kind in kinds):
        return 0, 0
    return len(rows), length


def named_columns(holder: Any, options: ReadOptions) -> Record:
    """The members of an object that are used as columns, if two of them are the ends."""
    names: list[str] = []
    for name, column in holder.items():
        names += [name] * isinstance(column, ARRAY + OBJECT)
        limits.check_names(len(names), "columns")
    ends = [names[place] for place in find_ends(names) or ()]
    if not ends and not (options.source in names and options.target in names):
        return {}
    chosen = (*ends, options.source, options.target, options.weight, options.time)
    wanted = {str(name).casefold() for name in chosen if name is not None}
    return {
        name: column
        for name, column in holder.items()
        if isinstance(column, ARRAY + OBJECT)
        and (name.casefold() in wanted or weight_rank(name) is not None)
    }


def rows_of(columns: Record) -> Iterator[Record]:
    for number, row in enumerate(zip_longest(*map(_cells, columns.values()), fillvalue=_ENDED)):
        if _ENDED in row:
            raise InputError(f"its lists differ in length: one ends after {number:,} entries.")
        for cell in row:
            check_held(cell)
        yield dict(zip(columns, row, strict=True))


def _cells(column: Any) -> Iterable[Any]:
    """Return a column's cells. pandas writes a column as an object, from row label to cell."""
    return (cell for _, cell in column.items()) if isinstance(column, OBJECT) else column
