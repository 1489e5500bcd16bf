"""The automatic names of communities. `docs/names.md` gives the rules."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from itertools import chain, islice, takewhile
from typing import NamedTuple

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.model.attributes.categories import MISSING, categories_of
from dircomm_core.model.attributes.descriptions import Descriptions, cells_at, descriptions_of
from dircomm_core.model.attributes.grouping import (
    dominant_values,
    tells_only_role,
    usable_attributes,
)
from dircomm_core.model.naming.marks import marks_of, naming_marks
from dircomm_core.model.naming.members import Nameable
from dircomm_core.model.naming.terms import Term, marking_terms
from dircomm_core.model.naming.wording import (
    LONGEST_NAME,
    first_part,
    in_words,
    is_code,
    is_numbers,
    is_unnamed,
    listed,
    numbered,
    shortened,
)

_LEADERS = 3
_TERMS_TRIED = 6
_WEAKEST_TERM = 0.15  # of the first term's score
_TELLING_SHARE = 1 / 3
_TELLING_EXCESS = 1 / 4  # of the way from the network's share to all


class Whole(NamedTuple):
    """The parent of a community that is to be named."""

    roles: Array
    name: str


def automatic_names(communities: Sequence[Nameable]) -> list[str]:
    """Distinct names for communities of one network. The larger has the first choice."""
    if not communities:
        return []
    network = communities[0].network
    if network.internal.store is not None and all(each.internal.local for each in communities):
        # A path in a store reads only its own rows, so there is nothing to compare it with.
        names = [_by_leaders(_leading_terminals(each)) for each in communities]
    else:
        names = content_names(communities)
    return made_distinct(names, largest_first(communities))


def made_distinct(
    names: Sequence[str], order: Sequence[int], typed: Collection[str] = ()
) -> list[str]:
    """Number the names in `order` that repeat an earlier one, or one that the user typed."""
    distinct, seen = list(names), Counter(map(str.casefold, typed))
    taken = {*seen, *map(str.casefold, names)}
    for index in order:
        key = names[index].casefold()
        seen[key] += 1
        if seen[key] > 1:
            while (name := numbered(names[index], seen[key])).casefold() in taken:
                seen[key] += 1
            distinct[index] = name
            taken.add(name.casefold())
    return distinct


def content_names(
    communities: Sequence[Nameable], wholes: Sequence[Whole] | None = None
) -> list[str]:
    """Names that may repeat. With `wholes`, each tells a part from the rest of its parent."""
    if not communities:
        return []
    network, names = communities[0].network, [""] * len(communities)
    members = [each.internal.roles for each in communities]
    around = None if wholes is None else [each.roles for each in wholes]
    terms, marks = marking_terms(network, members, around), marks_of(network, members, around)
    described = descriptions_of(network)
    taken: set[frozenset[str]] = set()
    numbers: dict[int, list[str]] = {}
    for index in largest_first(communities):
        # Labels are cut to a name's start, so a part must not start as its parent does.
        used = "" if wholes is None else first_part(wholes[index].name).casefold()
        fresh = (term for term in terms[index] if term.text.casefold() != used)
        names[index] = _by_terms(fresh, described, taken)
        if not names[index]:
            leaders = _leading_titles(communities[index]) or _leading_terminals(communities[index])
            if all(map(is_numbers, leaders)):
                numbers[index] = leaders
            else:
                leaders = [each for each in leaders if each.casefold() != used] or leaders
                unused = [each for each in marks[index] if each.text.casefold() != used]
                leaders = [*naming_marks(unused, leaders[0]), *leaders]
            names[index] = _by_leaders(leaders)
    for index, (attribute, value) in _categories(communities, list(numbers)).items():
        names[index] = shortened(in_words(attribute, value), LONGEST_NAME)
        if is_code(value) and is_unnamed(attribute) and len(names[index]) < LONGEST_NAME / 2:
            names[index] += f": {_by_leaders(numbers[index], LONGEST_NAME - len(names[index]) - 2)}"
    return names


def with_leaders(name: str, community: Nameable) -> str:
    """Return the name followed by the community's leading terminals, if there is room for them."""
    room = LONGEST_NAME - len(name) - 2
    leaders = [each for each in _leading_terminals(community) if each not in name]
    return f"{name}: {_by_leaders(leaders, room)}" if leaders and room > LONGEST_NAME / 4 else name


def _by_terms(terms: Iterator[Term], described: Descriptions, taken: set[frozenset[str]]) -> str:
    """The first term and the next that fit; later ones if a larger community has those."""
    first = next(terms, None)
    if first is None or (described.is_terse and first.share < _TELLING_SHARE):
        return ""
    strong = takewhile(lambda term: term.score >= _WEAKEST_TERM * first.score, terms)
    chosen, spare = [first.text], []
    for term in islice(strong, _TERMS_TRIED):
        if len(", ".join([*chosen, term.text])) > LONGEST_NAME:
            spare.append(term)
        else:
            chosen.append(term.text)
            if len(chosen) == _LEADERS:
                break
    if described.title and first.members == 2 and len(chosen) == 1 and " " not in first.text:
        return ""  # two titles share one word by chance, and either says more
    others = ([first.text, term.text] for term in chain(spare, terms))
    options = (each for each in chain([chosen], others) if len(", ".join(each)) <= LONGEST_NAME)
    chosen = next((each for each in options if frozenset(each) not in taken), chosen)
    taken.add(frozenset(chosen))
    name = listed(chosen)
    is_plain = name.split()[0].islower() and len(name[0].title()) == 1
    return name[0].title() + name[1:] if is_plain else name


def _by_leaders(leaders: list[str], length: int = LONGEST_NAME) -> str:
    if not "".join(leaders).strip():
        return "unnamed"
    if not all(map(is_numbers, leaders)):
        return listed(leaders, length)
    numbers = listed(leaders, length - len("nodes "))
    return f"{'nodes' if ', ' in numbers or '; ' in numbers else 'node'} {numbers}"


def _leading_terminals(community: Nameable) -> list[str]:
    role = "terminal" if len(community.internal.terminal_nodes) else "source"
    return community.network.internal.display_names(community.internal.leading(role)[:_LEADERS])


def _leading_titles(community: Nameable) -> list[str]:
    """Of its strongest terminals, or else of its sources: cited works often have no title."""
    column = descriptions_of(community.network).title
    if column is None:
        return []
    nodes = np.concatenate([community.internal.leading(role) for role in ("terminal", "source")])
    titles = (each.as_py().strip() for each in cells_at(community.network, column, nodes))
    return list(islice(filter(None, titles), _LEADERS))


def _categories(communities: Sequence[Nameable], indices: list[int]) -> dict[int, tuple[str, str]]:
    """For these, the attribute and value of the finest category that marks each, or is common."""
    network = communities[0].network
    marking: dict[int, tuple[str, str]] = {}
    common: dict[int, tuple[str, str]] = {}
    for attribute in reversed(usable_attributes(network) if indices else []):
        left = [index for index in indices if index not in marking]
        if not left or categories_of(network, attribute).ordered:
            continue
        if tells_only_role(network, attribute):
            continue
        members = [communities[index].internal.roles for index in left]
        marks = dominant_values(network, members, attribute, _TELLING_SHARE).set_axis(left)
        marks = marks[(marks["value"] != MISSING) & (marks["share"] >= _TELLING_SHARE)]
        for index, value, share, usual in marks.itertuples():
            if share - usual >= _TELLING_EXCESS * (1 - usual):
                marking[index] = attribute, value
            elif not is_code(value):
                common.setdefault(index, (attribute, value))
    return common | marking


def largest_first(communities: Sequence[Nameable]) -> list[int]:
    return sorted(
        range(len(communities)), key=lambda index: -len(communities[index].internal.roles)
    )
