"""The traits by which descriptions are compared, as codes."""

from collections import Counter
from collections.abc import Callable

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dircomm_core.compiled import Array
from dircomm_core.read.records import spelling
from dircomm_core.read.records.collection import Descriptions
from dircomm_core.read.records.grouping import (
    combined,
    encoded,
    is_filled,
    mapped,
    reduced_codes,
    runs,
    varies,
    whole,
)

_LONG_TITLE = 30  # characters; a shorter title, such as "Editorial", is shared by many works
_MOST_RIVALS = 30  # names that are compared in pairs, for one author and year


def find_traits(described: Descriptions) -> dict[str, Array]:
    """Return the codes by which descriptions are compared, and settle their DOIs in place."""
    columns = described.columns
    traits = {name: encoded(columns[name]) for name in ("year", "pmid")}
    traits["title"] = encoded(_title_keys(columns["title"]))
    keys = encoded(columns["key"])
    for origin in np.unique(described.origin[keys > 0]):
        traits[f"key {origin}"] = np.where(described.origin == origin, keys, 0)
    _settle_dois(described, keys, traits["title"])
    traits["doi"] = encoded(columns["doi"])
    for column, reductions in _REDUCTIONS.items():
        codes = reduced_codes(columns[column], *reductions.values())
        traits.update(zip(reductions, codes, strict=True))
    traits.update(_coauthors(columns["coauthors"]))
    is_long = np.asarray(pc.utf8_length(columns["title"])) >= _LONG_TITLE
    traits["long title"] = np.where(is_long, traits["title"], 0)
    traits["name"] = ((traits["title"] > 0) | (traits["venue"] > 0)).astype(np.int8)
    # A book's title stands where a journal's name would.
    is_book = (traits["title"] == 0) & (traits["volume"] == 0)
    traits["part"] = _parts(pc.if_else(is_book, columns["venue"], columns["title"]))
    traits["book"] = _books(columns, traits)
    return traits


def _title_keys(titles: pa.ChunkedArray) -> pa.ChunkedArray:
    keys = []
    for chunk in titles.chunks:
        has_article = pc.or_(pc.starts_with(chunk, "The "), pc.starts_with(chunk, "THE "))
        bare = pc.if_else(has_article, pc.utf8_replace_slice(chunk, 0, 4, ""), chunk)
        keys.append(spelling.letters_of_each(bare))
    return pa.chunked_array(keys, pa.string())


def _coauthors(marks: pa.ChunkedArray) -> dict[str, Array]:
    lists = pc.split_pattern(pc.binary_join_element_wise(marks, ";;", ""), ";")
    return {
        f"author {place + 2}": reduced_codes(pc.list_element(lists, place), _coauthor_key)[0]
        for place in range(3)
    }


def _coauthor_key(mark: str) -> str:
    return spelling.surname_key(mark.partition(" ")[0])[:3]


def _telling_page(page: str) -> str:
    """In a journal that numbers its articles, each starts on page 1."""
    return "" if (key := spelling.page_key(page)) == "1" else key


_REDUCTIONS: dict[str, dict[str, Callable[[str], str]]] = {
    "surname": {
        "author": spelling.surname_key,
        "author's end": lambda surname: spelling.letters(surname)[-4:],
        "author's start": lambda surname: spelling.surname_key(surname)[:3],
    },
    "initial": {"initial": spelling.letters},
    "venue": {
        "venue": spelling.letters,
        "venue's initials": spelling.venue_initials,
        "venue's letter": lambda venue: "".join(spelling.main_words(venue)[:1])[:1],
    },
    "volume": {"volume": spelling.number_key},
    "issue": {"issue": spelling.number_key},
    "page": {"page": spelling.page_key, "telling page": _telling_page},
}


def _settle_dois(described: Descriptions, keys: Array, titles: Array) -> None:
    """Leave each description at most one DOI, and none that stands for several works."""
    dois = whole(described.columns["doi"])
    several = pc.match_substring(dois, " ")
    if pc.any(several).as_py():
        offered = [text.split() for text in dois.filter(several).to_pylist()]
        candidates = pa.array(list({doi for each in offered for doi in each}), dois.type)
        uses = Counter(dois.filter(pc.is_in(dois, candidates)).to_pylist())
        also = Counter(doi for each in offered for doi in each)
        chosen = [
            max(each, key=lambda doi: (uses[doi] > 0, also[doi], len(doi))) for each in offered
        ]
        dois = pc.replace_with_mask(dois, several, pa.array(chosen, dois.type))
    # The chapters of a book, or a meeting's abstracts, may all be given the DOI of the whole.
    rows = described.records[is_filled(dois.take(described.records))]
    groups = combined([encoded(pa.chunked_array([dois.take(rows)])), described.origin[rows]])
    is_shared = np.zeros(len(dois), bool)
    is_shared[rows] = varies(groups, keys[rows]) & varies(groups, titles[rows])
    described.columns["doi"] = pa.chunked_array([pc.if_else(is_shared, "", dois)])


def _parts(titles: pa.ChunkedArray) -> Array:
    has_part = np.asarray(pc.match_substring_regex(titles, spelling.PART))
    codes = np.zeros(len(titles), np.int32)
    codes[has_part] = encoded(mapped(titles.filter(has_part), spelling.part_number))
    return codes


def _books(columns: dict[str, pa.ChunkedArray], traits: dict[str, Array]) -> Array:
    """One code for the names, of a book or of proceedings, that abbreviate each other."""
    books = np.zeros(len(traits["year"]), np.int32)
    needed = ("author", "year", "venue's letter")
    is_candidate = (traits["volume"] == 0) & np.all([traits[name] > 0 for name in needed], axis=0)
    rows = np.flatnonzero(is_candidate)
    groups = combined(traits[name][rows] for name in needed)
    differs = varies(groups, traits["venue"][rows])
    rows, groups = rows[differs], groups[differs]
    venues = whole(columns["venue"]).take(rows).to_pylist()
    for members in runs(groups):
        if len(members) <= _MOST_RIVALS:
            names = [spelling.main_words(venues[member]) for member in members]
            for member, name in zip(members, names, strict=True):
                if (fullest := _fullest(name, names)) is not None:
                    books[rows[member]] = rows[members[fullest]] + 1
    return books


def _fullest(name: list[str], names: list[list[str]]) -> int | None:
    """The place of the longest name that this one abbreviates, unless there are rivals."""
    longer = [other for other in names if spelling.abbreviates(name, other)]
    fullest = max(longer, key=lambda other: (len("".join(other)), other))
    if all(spelling.abbreviates(other, fullest) for other in longer):
        return names.index(fullest)
    return None
