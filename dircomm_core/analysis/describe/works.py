"""Nodes that are works: how each is cited, and the subjects, authors and venues of a community."""

import re
from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np
import pandas as pd

from dircomm_core.compiled import Array
from dircomm_core.model.attributes.descriptions import cells_at, descriptions_of, split_items
from dircomm_core.model.community.model import Community
from dircomm_core.model.naming.marks import marks_of
from dircomm_core.model.naming.terms import marking_terms
from dircomm_core.model.network.model import Network

_MOST_COUNTED = 50_000  # members of each role, the strongest
_AUTHOR_ID = re.compile(r" (?:0\d+|\(\d{6,}\))$")  # by which databases tell namesakes apart
_SUFFIX = re.compile(r" (?:Jr\.?|Sr\.?|II|III)$")
_ANONYMOUS = ("anonymous", "anon", "no author name available")


class Profile(NamedTuple):
    """Texts with the number of members that have each, the leading first."""

    terms: list[tuple[str, int]]
    authors: list[tuple[str, int]]
    venues: list[tuple[str, int]]


def profile(community: Community, limit: int = 8) -> Profile:
    described = descriptions_of(community.network)
    return Profile(
        leading_terms([community], limit)[0],
        _leading(community, described.authors, limit),
        _leading(community, described.venue, limit),
    )


def leading_terms(communities: Sequence[Community], limit: int = 8) -> list[list[tuple[str, int]]]:
    if not communities:
        return []
    members = [each.internal.roles for each in communities]
    return [
        [(term.text, term.members) for term in islice(terms, limit)]
        for terms in marking_terms(communities[0].network, members)
    ]


def subject_words(communities: Sequence[Community]) -> list[list[str]]:
    """What each community is found by besides its name: its leading terms, and its marks."""
    if not communities:
        return []
    marks = marks_of(communities[0].network, [each.internal.roles for each in communities])
    return [
        [*(text for text, _ in terms), *(each.text for each in own)]
        for terms, own in zip(leading_terms(communities), marks, strict=True)
    ]


def node_authors(network: Network, nodes: Array) -> list[list[str]]:
    described = descriptions_of(network)
    authors: list[list[str]] = [[] for _ in nodes]
    if described.authors is not None:
        cells = cells_at(network, described.authors, nodes)
        items, rows = split_items(cells, described.separators[described.authors])
        for item, row in zip(items.to_pylist(), rows.tolist(), strict=True):
            authors[row].append(_AUTHOR_ID.sub("", item))
    return authors


def has_works(network: Network) -> bool:
    """Whether nodes are known by their titles, unlike people with a name and a job title."""
    described = descriptions_of(network)
    is_display_name = network.internal.name_column in (None, described.title)
    return described.title is not None and (is_display_name or described.authors is not None)


def node_titles(network: Network, nodes: Array) -> list[str]:
    """Each work as "Author (year) Title", and any other node by its display name."""
    names, described = network.internal.display_names(nodes), descriptions_of(network)
    if not has_works(network):
        return names
    columns = (
        [""] * len(nodes) if column is None else cells_at(network, column, nodes).to_pylist()
        for column in (described.authors, described.year, described.title)
    )
    separator = described.separators.get(described.authors or "", ";")
    cited = []
    for name, authors, date, title in zip(names, *columns, strict=True):
        year = re.search(r"\d{4}", date)
        if not title or (name != title and title[:20] in name):  # the display name cites it already
            cited.append(name)
        else:
            parts = _surname(authors.split(separator)[0]), year and f"({year[0]})", title
            cited.append(" ".join(filter(None, parts)))
    return cited


def _surname(author: str) -> str:
    """Of "van Wijk, J.", "van Wijk JJ" or "Jarke J. van Wijk"."""
    author = _SUFFIX.sub("", _AUTHOR_ID.sub("", author.strip(" []'\"")))
    words = author.partition(",")[0].split()
    if "," in author or len(words) < 2:
        return " ".join(words)
    if _is_initials(words[-1]):
        return " ".join([words[0], *(word for word in words[1:] if not _is_initials(word))])
    if not words[-1][0].isupper():  # a script without capitals does not tell which is the surname
        return author
    first = next((at for at in range(1, len(words)) if words[at].islower()), -1)
    return " ".join(words[first:])


def _is_initials(word: str) -> bool:
    return word.isupper() and (len(word) <= 3 or "." in word)


def _leading(community: Community, column: str | None, limit: int) -> list[tuple[str, int]]:
    """The commonest items among the members. Of equals, those of stronger members come first."""
    if column is None:
        return []
    network = community.network
    ranked = [community.internal.ranked(role)[0][:_MOST_COUNTED] for role in ("terminal", "source")]
    cells = cells_at(network, column, pd.unique(np.concatenate(ranked)))
    items, _ = split_items(cells, descriptions_of(network).separators.get(column, ""))
    texts = pd.Series(items.to_pandas(), dtype="string")
    # "SMITH J" and "Smith, J." are one.
    keys = texts.str.lower().str.replace(r"[ ,.]+", " ", regex=True).str.strip()
    groups = texts[~keys.isin(_ANONYMOUS)].groupby(keys, sort=False).agg(["first", "size"])
    leading = groups.sort_values("size", ascending=False, kind="stable").head(limit)
    return [(_AUTHOR_ID.sub("", text), int(count)) for text, count in leading.to_numpy().tolist()]
