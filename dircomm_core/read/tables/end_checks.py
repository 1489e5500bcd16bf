"""What speaks against taking the first two columns for the ends, when no name says so."""

import re
from itertools import combinations

from dircomm_core.errors import Choice, InputError
from dircomm_core.model.network.columns import weight_rank
from dircomm_core.read.asking import ask
from dircomm_core.read.options import SEPARATOR_NAMES, ReadOptions
from dircomm_core.read.tables import vocabulary
from dircomm_core.read.tables.header import is_value
from dircomm_core.read.tables.named_ends import Pair
from dircomm_core.read.tables.profiles import Profile, ends_choice
from dircomm_core.read.tables.table import Table

_FRACTION = re.compile(r"[0-9]{1,3}[.,][0-9]*[1-9]")
_NODE_IDS = ({"id"}, {"node"}, {"node", "id"}, {"vertex"}, {"name"}, {"label"})
_ATTRIBUTES = {
    *("label", "name", "title", "group", "type", "category", "class", "community", "cluster"),
    *("color", "colour", "gender", "sex", "age", "size", "lat", "latitude", "x", "description"),
}
_NEAR = 8  # columns further right share a few values by chance
_WIDE = 6
_UNCLEAR = "it is not clear which columns hold the edges:"
MAYBE_NODE_TABLE = (
    "no column links its rows to each other, so it may be a node table, to be given beside the "
    "file of edges. Or it is a network of two kinds of thing."
)
_CHOOSE = "Choose the columns with the source and target options."


def check_leading_pair(
    table: Table, pair: Pair, plausible: list[Profile], columns: list[Profile], options: ReadOptions
) -> tuple[str, ...]:
    """Stop if the pair is unlikely, and give warnings if it is only in doubt."""
    first, second = pair
    if first.shared_with(second) or (not first.name and first.distinct & second.distinct):
        _check_not_weights(pair)
        return _third_end_warnings(pair, plausible)
    if options.separator is None and not first.name:
        _check_separator(table, first)
    if rivals := sharing_pairs(plausible):
        raise ask(
            f"{_UNCLEAR} {rivals[0][0].title} and {rivals[0][1].title} share ids, and the first "
            "two do not.",
            [ends_choice(*ends) for ends in (*rivals[:4], pair)],
        )
    _check_not_weights(pair)
    if _is_node_table(pair, columns):
        raise InputError(
            "it looks like a node table: each row describes one node, and no column names another. "
            "Open the file of edges, and give this one as its node table. If two columns here do "
            "hold edges, name them with the source and target options."
        )
    _check_hold_ids(pair, columns)
    _check_not_categories(pair, columns[0])
    unshared = f"Warning: {first.title} and {second.title} were taken for the ends, but share no id"
    if table.complete and len(first.cells) >= 10 and first.is_key and second.is_key:
        return (f"{unshared}, and no two edges meet. This may be a node table.",)
    return (f"{unshared}. {_CHOOSE}",) if len(plausible) >= _WIDE else ()


def sharing_pairs(columns: list[Profile]) -> list[Pair]:
    """Pairs of columns with many ids in common, as the two ends of edges have."""
    pairs = []
    for (_, first), (place, second) in combinations(enumerate(columns[:50]), 2):
        shared = first.shared_with(second)
        if len(shared) < max(2, 0.3 * len(first.distinct), 0.3 * len(second.distinct)):
            continue
        numbers = all(map(is_value, shared))
        enough = 20 if numbers else 2 if place < _NEAR else 5
        usable = first.can_hold_ids and second.can_hold_ids
        if len(shared) >= enough and usable and (place < _NEAR or not numbers):
            pairs.append((first, second))
    return pairs


def check_direction(pair: Pair) -> tuple[str, ...]:
    first, second = pair
    pointed_at = vocabulary.names_pointed_at(first.name)
    if pointed_at and not vocabulary.names_pointed_at(second.name):
        doubt = f"{first.title} is first, and no column names the source."
    elif second.words - vocabulary.IDS in ({"from"}, {"sender"}, {"src"}):
        doubt = f"{second.title} is second, and no column names the target."
    else:
        return direction_warnings(pair)
    raise ask(doubt, [ends_choice(second, first), ends_choice(first, second)])


def direction_warnings(pair: Pair) -> tuple[str, ...]:
    first, second = pair
    if not second.words & {"by", "citation", "citations", "source"} or first.words & {"by"}:
        return ()
    return (
        f"Warning: {first.title} was taken to point at {second.title}, whose name may mean the "
        "opposite. If it does, set the reverse option.",
    )


def _third_end_warnings(pair: Pair, columns: list[Profile]) -> tuple[str, ...]:
    if len(columns) < 3 or columns[2].is_numeric or columns[2].by_row == pair[1].by_row:
        return ()
    third, ids = columns[2], pair[0].distinct | pair[1].distinct
    if 2 * len(third.distinct & ids) <= len(third.distinct):
        return ()
    return (f"Warning: {third.title} also holds ids of nodes, but gives no edges. {_CHOOSE}",)


def _check_separator(table: Table, first: Profile) -> None:
    """Stop if another separator splits every row too, and gives ends that share ids."""
    names = {mark: name for name, mark in SEPARATOR_NAMES.items() if mark in ",;|"}
    for mark, name in names.items():
        if table.separator not in names or mark == table.separator:
            continue
        if first.some and all(mark in cell and f"{mark} " not in cell for cell in first.some):
            starts, rests = zip(*(cell.split(mark, 1) for cell in first.some), strict=True)
            if {*starts} & {*rests} and len({*starts}) > 1:
                marks = (name, names[table.separator])
                raise ask(
                    f"every row has both a {marks[0]} and a {marks[1]}.",
                    [Choice(f"A {each} parts the columns", {"separator": each}) for each in marks],
                )


def _check_not_weights(pair: Pair) -> None:
    first, second = pair
    fractions = sum(bool(_FRACTION.fullmatch(cell)) for cell in second.cells)
    after_words = 3 * fractions > len(first.by_row) and not any(map(is_value, first.cells))
    if weight_rank(second.name) == 0 or after_words:
        raise InputError(f"{second.title} seems to hold weights, not targets. {_CHOOSE}")


def _is_node_table(pair: Pair, columns: list[Profile]) -> bool:
    first, second = pair
    linking = any(vocabulary.relation_of(c.name) and not c.words & vocabulary.LOOSE for c in pair)
    if len(first.by_row) < 2 or linking:
        return False
    if not first.name:
        numbered_names = first.is_numeric and not any(map(is_value, second.some))
        return numbered_names and first.is_key and second.is_key and len(first.cells) >= 10
    keys = [c for c in columns if c.place <= first.place and c.is_key and c.words in _NODE_IDS]
    described = [c for c in pair if c.words and c.words <= _ATTRIBUTES and c not in keys[:1]]
    if not keys or not (first.is_key or first in described):
        return False
    return bool(described) or (len(columns) > 2 and len(first.cells) >= 5)


def _check_not_categories(pair: Pair, key: Profile) -> None:
    """After a column of ids, two columns with few values each are likely attributes of nodes."""
    if key in pair or key.words not in _NODE_IDS or not key.is_key or len(key.cells) < 10:
        return
    few = all(3 * len(column.distinct) <= len(key.cells) for column in pair)
    if few and vocabulary.kind_of_thing(pair[0].name) is None:
        raise ask(MAYBE_NODE_TABLE, [ends_choice(*pair), ends_choice(key, pair[0])])


def _check_hold_ids(pair: Pair, columns: list[Profile]) -> None:
    first = pair[0]
    unfit = next((column for column in pair if not column.can_hold_ids and column.cells), None)
    if unfit is not None and (len(columns) > 2 or unfit.is_dates or unfit.is_measure):
        what = "dates" if unfit.is_dates else "text" if unfit.is_text else "values"
        doubt = f"{unfit.title} holds {what}, not ids."
    elif first.name and first.is_key and len(first.cells) >= 5 and len(columns) >= _WIDE:
        doubt = f"each row has its own {first.title}, and no column is named like a link."
    else:
        return
    usable = [column for column in columns if column.can_hold_ids]
    repeating = [column for column in usable if not column.is_key]
    others = list(combinations((repeating if len(repeating) > 1 else usable)[:3], 2))
    raise ask(f"{_UNCLEAR} {doubt}", [ends_choice(*ends) for ends in (*others, pair)])
