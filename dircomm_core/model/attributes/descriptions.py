"""Which node attributes hold titles, keywords, authors, venues and years.

A column's name decides where it is a known one. Otherwise a sample of its cells does.
"""

import re
from collections.abc import Callable
from statistics import fmean, median
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from dircomm_core.compiled import Array
from dircomm_core.memo import remembered
from dircomm_core.model.attributes.text import as_text
from dircomm_core.model.attributes.words import is_unspaced
from dircomm_core.model.network.columns import words_of
from dircomm_core.model.network.model import Network

# The likeliest first. A column is of the first kind that it matches, so "source title" is a venue
# and "author keywords" are keywords. Capitals are Web of Science's tags.
_HEADINGS = {
    "other": """id, ids, url, count, number, num, job, type, affiliation, affiliations, address,
        addresses, email, orcid, references, cited, issn, volume, issue, pages, country""",
    "keywords": """keywords, keyword, key words, keyphrases, DE, terms, tags, hashtags, subjects,
        topics, concepts, mesh, descriptors, schlagwörter, schlagworte, stichwörter,
        schlüsselwörter, palabras clave, palavras chave, mots clés, parole chiave, trefwoorden,
        ключевые слова, مفتاحية, 关键词, 关键字, 關鍵詞, 關鍵字, キーワード,
        키워드, คำสำคัญ, कीवर्ड, मुख्य शब्द""",
    "venue": """venue, journal, source title, container title, publication name, booktitle, SO,
        conference, periodical, proceedings, zeitschrift, revista, revue, rivista, журнал, مجلة,
        期刊, 雑誌, 掲載誌, 학술지, วารสาร, पत्रिका, track""",
    "authors": """authors, author, AU, creators, creator, inventors, autor, autoren, autores,
        verfasser, auteur, auteurs, autori, автор, مؤلف, 作者, 著者, 저자, ผู้แต่ง, ผู้เขียน, लेखक""",
    "year": "year, PY, pubyear, jahr, año, ano, année, anno, год, سنة, 年, 연도, ปี, वर्ष, date",
    "title": """title, titles, TI, headline, titel, título, titulo, titre, titolo, tytuł, başlık,
        judul, заголовок, заглавие, название, عنوان, 标题, 標題, 题目, 题名, 篇名, タイトル,
        題名, 題目, 제목, ชื่อเรื่อง, शीर्षक""",
}
_ABSTRACTS = {"abstract", "abstracts", "summary", "description", "resumen", "resumo", "摘要"}
_SAMPLE = 300
_PROSE_WORDS = 5  # a typical title has this many, and a typical name fewer
_TERSE_WORDS = 3
_SEPARATORS = (";", "；", "|", "؛", "、", "，", "،")


class Descriptions(NamedTuple):
    title: str | None
    keywords: tuple[str, ...]
    authors: str | None
    venue: str | None
    year: str | None
    separators: dict[str, str]  # between the items of keywords and of authors; empty if none
    is_terse: bool  # the titles are as short as names, and there are no keywords
    abstract: str | None = None


@remembered
def descriptions_of(network: Network) -> Descriptions:
    samples = {name: _sample(values) for name, values in network.attributes.items()}
    texts = {name: cells for name, cells in samples.items() if _is_wordy(cells)}
    headings = {name: _heading(name) for name in samples}

    def named(kind: str, among: dict[str, list[str]] = texts) -> list[str]:
        matching = [name for name in among if among[name] and headings[name][0] == kind]
        return sorted(matching, key=lambda name: headings[name][1:])

    def looking(test: Callable[[list[str]], bool], *taken: str | None) -> list[str]:
        unknown = (name for name in texts if not headings[name][0] and name not in taken)
        return [name for name in unknown if test(texts[name])]

    title = _first(named("title") or sorted(looking(_is_prose), key=lambda n: _length(texts[n])))
    authors = _first(named("authors") or (looking(_lists_people, title) if title else []))
    keywords = named("keywords") or looking(_lists_terms, title, authors)
    separators = {name: _separator(texts[name]) for name in keywords}
    if title is None:  # one value a node is a category, which needs no cutting up
        keywords = [n for n in keywords if separators[n] or not _repeats(texts[n])]
    if authors is not None:
        separators[authors] = _people_separator(texts[authors])
    return Descriptions(
        title=title,
        keywords=tuple(keywords),
        authors=authors,
        venue=_first(named("venue")) if title or keywords or authors else None,
        year=_first(named("year", samples)),
        separators=separators,
        is_terse=title is not None and not keywords and _length(texts[title]) < _TERSE_WORDS,
        abstract=_first([name for name in texts if name == "AB" or _ABSTRACTS & {*words_of(name)}]),
    )


def cells_at(network: Network, column: str, nodes: Array) -> pa.Array:
    """These nodes' values as text, empty where missing. It reads no id."""
    values = network.attributes[column]
    return as_text(pd.Series(values.array.take(nodes), dtype=values.dtype)).fill_null("")


def split_items(cells: pa.Array, separator: str) -> tuple[pa.Array, Array]:
    """The items of cells that hold lists, and the row of each."""
    lists = pc.split_pattern(cells, separator or "\n")
    items = pc.utf8_trim(lists.flatten(), " \t[]'\"")
    filled = pc.not_equal(items, "")
    return items.filter(filled), pc.list_parent_indices(lists).filter(filled).to_numpy()


def _heading(name: object) -> tuple[str, int, int]:
    """The kind that a column's name tells, if any, and two ranks among columns of that kind."""
    words = words_of(name)
    spaced = f" {' '.join(words)} "
    for kind, known in _HEADINGS.items():
        for rank, heading in enumerate(each.strip() for each in known.split(",")):
            wanted = " ".join(words_of(heading))
            is_latin = heading[0] < "\u0250"  # other scripts join articles and endings to a word
            if heading.isupper():
                if name == heading:
                    return kind, rank, 0
            elif (f" {wanted} " if is_latin else wanted) in spaced:
                return kind, rank, len(words)
    return "", 0, 0


def _sample(values: pd.Series) -> list[str]:
    filled = np.flatnonzero(values.notna().to_numpy())
    cells = values.array.take(filled[:: max(len(filled) // _SAMPLE, 1)])
    return [text for cell in cells if (text := str(cell)[:1000].strip())]


def _first(names: list[str]) -> str | None:
    return names[0] if names else None


def _is_wordy(cells: list[str]) -> bool:
    """Mostly letters, unlike numbers, codes and addresses."""
    text = "".join(cell[:100] for cell in cells)
    is_address = 2 * sum("://" in cell[:12] for cell in cells) > len(cells)
    return sum(map(str.isalpha, text)) > sum(map(str.isdigit, text)) and not is_address


def _length(cells: list[str]) -> float:
    """The words of a typical cell. Without spaces, two or three characters make one."""
    return median(
        len(re.findall(r"[^\s\d,.&]{2,}\S*", cell)) + sum(map(is_unspaced, cell[:100])) / 2.5
        for cell in cells
    )


def _repeats(items: list[str]) -> bool:
    return len(set(items)) < 0.8 * len(items)


def _is_prose(cells: list[str]) -> bool:
    is_list = fmean(cell.count(",") > 1 or ";" in cell or "|" in cell for cell in cells) > 0.5
    return not is_list and not _repeats(cells) and _length(cells) >= _PROSE_WORDS


def _separator(cells: list[str], choices: tuple[str, ...] = (*_SEPARATORS, ",")) -> str:
    return next((each for each in choices if fmean(each in cell for cell in cells) > 0.1), "")


def _people_separator(cells: list[str]) -> str:
    """A comma parts people only where it does not part a surname from initials."""
    commas = [cell.partition(",")[0] for cell in cells if "," in cell]
    parts_people = 2 * sum(" " in first for first in commas) > len(commas)
    return _separator(cells, (*_SEPARATORS, " and ", *([","] if parts_people else []))) or ";"


def _items(cells: list[str]) -> list[str]:
    separator = _separator(cells, _SEPARATORS)
    parts = (part.strip() for cell in cells for part in cell.split(separator))
    return list(filter(None, parts)) if separator else []


def _lists_people(cells: list[str]) -> bool:
    items = _items(cells)
    people = [item for item in items if item.istitle() and 2 <= len(item.split()) <= 4]
    return 2 * len(people) > len(items)


def _lists_terms(cells: list[str]) -> bool:
    items = _items(cells)
    terms = [item for item in items if 3 < len(item) < 50 and not re.search(r"[\d,@/]", item)]
    is_varied = len(set(items)) > min(len(cells) / 2, 30) and len(items) > 1.5 * len(cells)
    are_terms = len(terms) > 0.8 * len(items) and not _lists_people(cells)
    return is_varied and _repeats(items) and are_terms
