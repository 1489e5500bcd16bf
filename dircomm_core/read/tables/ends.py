"""Which two columns hold the ends of the edges. Where the evidence is weak, the user is asked."""

from typing import NamedTuple

from dircomm_core.errors import InputError
from dircomm_core.model.network.columns import weight_rank, words_of
from dircomm_core.read.asking import ask
from dircomm_core.read.options import ReadOptions
from dircomm_core.read.source import quoted
from dircomm_core.read.tables import end_checks
from dircomm_core.read.tables.adjacency_list import check_not_adjacency_list
from dircomm_core.read.tables.header import Head, is_value
from dircomm_core.read.tables.named_ends import Pair, may_be_figures, named_ends, numbered_ends
from dircomm_core.read.tables.posts import Link, find_links
from dircomm_core.read.tables.profiles import Profile, ends_choice
from dircomm_core.read.tables.table import Table
from dircomm_core.read.tables.vocabulary import names_author, names_pointers

_RELATIONS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "->", "-->", "=>", ">", "→"}
_NOT_ENDS = {"", "id", "index", "row", "edge", "edge id", "no", "date", "time", "timestamp", "year"}


class Ends(NamedTuple):
    source: Profile
    target: Profile
    notes: tuple[str, ...] = ()


def choose_ends(table: Table, head: Head, columns: list[Profile], options: ReadOptions) -> Ends:
    if head.width < 2:
        raise InputError(
            f"{table.unit} {head.body[0].line} has only one id, {quoted(head.body[0].filled[0])}, "
            "and an edge needs two. If the row has several columns, set the separator option."
        )
    given = {"weight": options.weight, "time": options.time}
    taken = {head.find(column, name) for name, column in given.items() if column is not None}
    columns = [column for column in columns if column.place not in taken]
    if options.source is None and options.target is None:
        return _found_ends(table, head, columns, options)
    source = None if options.source is None else head.find(options.source, "source")
    target = None if options.target is None else head.find(options.target, "target")
    if source is None or target is None:
        usual = _usual_ends(head, columns, target if source is None else source)
        source = source if source is not None else usual[usual[0] == target]
        target = target if target is not None else usual[usual[1] != source]
    if source == target:
        raise InputError(f"{head.title(source)} cannot be both the source and the target.")
    return Ends(Profile(head, source), Profile(head, target))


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


def _usual_ends(head: Head, columns: list[Profile], given: int | None) -> list[int]:
    """The pair from which to take the end that the user did not give."""
    pair = named_ends(head) or numbered_ends(columns)
    if pair is None:
        links = [link for link in find_links(columns) if given in _places(link.ends)]
        pair = _only_link(links).ends if links else _leading_pair(head, _plausible(columns))
    return _places(pair)


def _found_ends(table: Table, head: Head, columns: list[Profile], options: ReadOptions) -> Ends:
    pair = named_ends(head)
    if pair is None:
        check_not_adjacency_list(table, head, columns, options)
        pair = numbered_ends(columns)
    if pair is not None:
        if may_be_figures(pair):
            _check_no_rival(pair, columns)
        return Ends(*pair)
    plausible = _plausible(columns)
    pair = _leading_pair(head, plausible)
    links = find_links(columns) if len(columns) > 2 else []
    if ends := _linked_ends(pair, links):
        return ends
    if len(plausible) > 2 and pair[1] is plausible[2]:
        return Ends(*pair)
    notes = end_checks.check_leading_pair(table, pair, plausible, columns, options)
    if names_pointers(pair[1].name) and not names_pointers(pair[0].name):
        return Ends(pair[1], pair[0], notes)
    return Ends(*pair, (*notes, *end_checks.check_direction(pair)))


def _plausible(columns: list[Profile]) -> list[Profile]:
    plausible = [
        column
        for column in columns[:50]
        if " ".join(words_of(column.name)) not in _NOT_ENDS and weight_rank(column.name) is None
    ]
    return plausible if len(plausible) > 1 else columns[:50]


def _leading_pair(head: Head, columns: list[Profile]) -> Pair:
    if len(columns) < 2:
        return Profile(head, 0), Profile(head, 1)
    related = len(columns) > 2 and is_relation(*(head.values(c.place) for c in columns[:3]))
    return columns[0], columns[2 if related else 1]


def _linked_ends(leading: Pair, links: list[Link]) -> Ends | None:
    """The ends in a table of posts or works, unless it is an edge list with further columns."""
    if not links:
        return None
    sound = all(column.can_hold_ids and not column.has_gaps for column in leading)
    same = [link for link in links if {*_places(link.ends)} == {*_places(leading)}]
    if sound and (same or (not leading[0].is_numeric and leading[0].shared_with(leading[1]))):
        others = [link for link in links if link.relation != "tag"]
        pair = same[0].ends if same else leading
        return Ends(*pair, _other_links(others, pair, "Warning: "))
    between_nodes = [link for link in links if link.relation != "tag"]
    if not between_nodes:
        if sound and not (leading[0].is_key and len(leading[0].cells) > 1):
            return None
        if sound or not names_author(links[0].own.name):
            raise ask(
                end_checks.MAYBE_NODE_TABLE, [ends_choice(*links[0].ends), ends_choice(*leading)]
            )
    pair = (between_nodes[0] if len(between_nodes) == 1 else _only_link(links)).ends
    return Ends(*pair, _other_links(links, pair, ""))


def _only_link(links: list[Link]) -> Link:
    if len(links) > 1:
        choices = [ends_choice(*link.ends) for link in links]
        raise ask("its rows have several kinds of link.", choices)
    return links[0]


def _other_links(links: list[Link], pair: Pair, start: str) -> tuple[str, ...]:
    """Notes on the links that are passed over, and on a direction that is in doubt."""
    titles = [link.other.title for link in links if link.other.place not in _places(pair)]
    advice = "choose them with the source and target options."
    note = f"{start}There are other links in {', '.join(titles)}; {advice}"
    return (*[note] * bool(titles), *end_checks.direction_warnings(pair))


def _check_no_rival(pair: Pair, columns: list[Profile]) -> None:
    others = [column for column in columns if column.place not in _places(pair)]
    if len(others) < 2 or others[1].place > min(_places(pair)):
        return
    rivals = [link.ends for link in find_links(others) if link.relation != "tag"]
    rivals += [rival for rival in end_checks.sharing_pairs(others) if not rival[0].is_numeric]
    if rivals:
        raise ask(
            f"{pair[0].title} and {pair[1].title} are named like the ends of an edge, but hold "
            "numbers that may not be ids.",
            [ends_choice(*ends) for ends in (*rivals[:4], pair)],
        )


def _places(pair: Pair) -> list[int]:
    return [column.place for column in pair]
