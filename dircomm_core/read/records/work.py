"""What every format is turned into: records, and descriptions of works."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from html import unescape
from typing import Any, NamedTuple
from urllib.parse import unquote

from dircomm_core.read.records.databases import Database
from dircomm_core.read.records.people import coauthor_marks, split_name

_DOI = re.compile(r"10\.\d[\d.]{0,12}/\S+")
_YEAR = re.compile(r"(?<!\d)(?:1[0-9]|20)[0-9][0-9](?!\d)")
_FIRST_PAGE = re.compile(r"\w*")
_MARKUP = re.compile(r"</?(?:i|b|em|su[bp]|inf|scp|italic|bold|mml:\w+)(?: [^<>]{0,200})?>")
_OMISSION = re.compile(r"(?i) ?[(\[](?:equation|formula|figure|table) presented\.?[)\]]")


class Work(NamedTuple):
    """What one record or one reference says of a work. What it does not say is ""."""

    text: str
    key: str = ""  # the database's own id
    doi: str = ""  # a reference may offer several, apart by spaces
    pmid: str = ""
    authors: str = ""
    surname: str = ""  # of the first author
    initial: str = ""
    coauthors: str = ""
    year: str = ""
    title: str = ""
    venue: str = ""
    volume: str = ""
    issue: str = ""
    page: str = ""
    keywords: str = ""


Reference = str | Work  # a text is parsed later, and once however often it is cited


class Record(NamedTuple):
    line: int
    work: Work
    references: Sequence[Reference]
    cited_by: Sequence[Reference] = ()


class Broken(NamedTuple):
    """A record that cannot be used."""

    line: int
    fault: str
    title: str = ""


def as_given(reference: Work) -> Work:
    return reference


@dataclass(frozen=True)
class Export:
    """A recognised file. Nothing beyond its start is read until `entries` is called."""

    database: Database
    dialect: str
    entries: Callable[[], Iterator[Record | Broken]]
    parse_reference: Callable[[Any], Work] = as_given
    may_have_references: bool = True
    notes: Callable[[], list[str]] = list
    unit: str = "line"

    @property
    def format(self) -> str:
        return f"{self.database.export} ({self.dialect})"


def describe(
    *,
    text: str = "",
    key: str = "",
    doi: str = "",
    pmid: str = "",
    authors: Iterable[str] = (),
    year: str = "",
    title: str = "",
    venue: str = "",
    volume: str = "",
    issue: str = "",
    page: str = "",
    keywords: Iterable[str] = (),
) -> Work:
    """A work from the fields that a database gives, tidied."""
    names = _trimmed(authors)
    surname, initial = split_name(names[0]) if names else ("", "")
    doi, year, page = find_doi(doi), find_year(year), first_page(page)
    title, venue = " ".join(without_markup(title).split()), " ".join(venue.split())
    pmid = pmid.rstrip("/").rpartition("/")[2].removesuffix(".0")
    distinct_keywords = {word.casefold(): word for word in reversed(_trimmed(keywords))}
    said = filter(None, (*names[:1], year, title, venue, volume, page, doi))
    return Work(
        text=text or ", ".join(said) or key or pmid,
        key=key,
        doi=doi,
        pmid=pmid if pmid.isdecimal() else "",
        authors="; ".join(names),
        surname=surname,
        initial=initial,
        coauthors=coauthor_marks([split_name(name)[0] for name in names[1:4]]),
        year=year,
        title=title,
        venue=venue,
        volume=volume.removesuffix(".0"),
        issue=issue.removesuffix(".0"),
        page=page,
        keywords="; ".join(reversed(distinct_keywords.values())),
    )


def find_doi(text: str) -> str:
    """The first DOI in a text, in lower case and without the punctuation that follows it."""
    text = unescape(text) if "&" in text else text
    found = _DOI.search(unquote(text) if "%" in text else text)
    if found is None:
        return ""
    doi = found[0].lower().rstrip('.,;]"')
    return doi[:-1] if doi.endswith(")") and doi.count(")") > doi.count("(") else doi


def find_year(text: str) -> str:
    found = _YEAR.search(text)
    return found[0] if found else ""


def first_page(pages: str) -> str:
    found = _FIRST_PAGE.match(pages.strip())
    return found[0] if found else ""


def without_markup(title: str) -> str:
    if "resented" in title:
        title = _OMISSION.sub("", title).strip()
    return _MARKUP.sub("", title) if "<" in title else title


def _trimmed(items: Iterable[str]) -> list[str]:
    return [trimmed for item in items if (trimmed := " ".join(item.split()))]
