"""The columns of each database's tables. Names are in lower case, with spaces for underscores."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from dircomm_core.read.records import databases, references
from dircomm_core.read.records.databases import Database
from dircomm_core.read.records.scopus_references import parse_scopus, split_scopus
from dircomm_core.read.records.translations import IN_ENGLISH
from dircomm_core.read.records.work import Work

_ENDS = ({"source", "target"}, {"citing", "cited"}, {"from", "to"})
# Of a field's columns the first that is filled counts, except that all keywords do.
_USUAL = {
    "doi": "doi",
    "pmid": "pmid|pubmed id|ids.pmid",
    "authors": "authors|author/s|author",
    "year": "year|publication year|pubyear",
    "title": "title",
    "venue": "source title|source title/anthology title|journal",
    "volume": "volume",
    "issue": "issue|issue number",
    "page": "page start|start page|pagination|art. no.|article number",
    "keywords": "author keywords|keywords|index keywords|keywords plus|mesh terms",
}
_SCOPUS_OLD_AUTHORS = re.compile(r"(?<=\.), (?!Jr\.|[A-Z]\.)")
_AT_MARKS = re.compile(r"[;,]")
_is_scopus = re.compile(r" \(\d{4}\)(?:[ ;]|$)").search


def _at_semicolons(cell: str) -> list[str]:
    return cell.split(";")


def _at_bars(cell: str) -> list[str]:
    return cell.split("|")


def _scopus_authors(cell: str) -> list[str]:
    return cell.split(";") if ";" in cell else _SCOPUS_OLD_AUTHORS.split(cell)


@dataclass(frozen=True)
class Columns:
    database: Database
    signs: Sequence[str]  # a header is this database's if it has all the names of any one
    names: Mapping[str, str] = field(default_factory=dict)
    split_references: Callable[[str], list[str]] = _at_semicolons
    parse_reference: Callable[[str], Work] = references.parse_id
    split_authors: Callable[[str], list[str]] = _at_semicolons
    split_keywords: Callable[[str], list[str]] = _at_semicolons

    def places(self, header: list[str]) -> dict[str, list[int]]:
        """For each field, where its columns are."""
        return {
            name: [header.index(column) for column in columns.split("|") if column in header]
            for name, columns in {**_USUAL, **self.names}.items()
        }


_WOS_TAGS = Columns(
    databases.WEB_OF_SCIENCE,
    ["ti|ut|au", "ti|ut|cr", "ti|ut|py", "ti|pt|au", "ti|au|py|cr"],
    {
        "key": "ut",
        "doi": "di",
        "pmid": "pm",
        "authors": "au|ca",
        "year": "py|ea",
        "title": "ti",
        "venue": "so",
        "volume": "vl",
        "issue": "is",
        "page": "bp|ar",
        "keywords": "de|id",
        "references": "cr",
    },
    references.split_wos,
    references.parse_wos,
)
_SCOPUS = Columns(
    databases.SCOPUS,
    [
        "eid|title|references",
        "eid|title|source title",
        "authors|title|source title|references",
        "authors|author(s) id|title",
    ],
    {"key": "eid", "references": "references"},
    split_scopus,
    parse_scopus,
    _scopus_authors,
)
# bibliometrix puts any database's records under Web of Science's tags, and names it in DB.
_BIBLIOMETRIX = replace(
    _WOS_TAGS,
    database=databases.BIBLIOMETRIX,
    split_references=lambda cell: (split_scopus if _is_scopus(cell) else references.split_wos)(
        cell
    ),
    parse_reference=lambda text: (parse_scopus if _is_scopus(text) else references.parse_wos)(text),
)
_KNOWN = [
    _WOS_TAGS,
    Columns(
        databases.WEB_OF_SCIENCE,
        ["article title|ut (unique wos id)", "article title|source title|cited references"],
        {"key": "ut (unique wos id)", "title": "article title", "references": "cited references"},
        references.split_wos,
        references.parse_wos,
    ),
    Columns(
        databases.LENS,
        ["lens id|title|references", "lens id|title|publication year"],
        {
            "key": "lens id",
            "keywords": "keywords|mesh terms|fields of study",
            "references": "references",
        },
        references.LENS_ID.findall,
    ),
    Columns(
        databases.DIMENSIONS,
        ["publication id|cited references", "publication id|title|pubyear"],
        {"key": "publication id", "references": "cited references"},
        references.split_dimensions,
        references.parse_dimensions,
    ),
    _SCOPUS,
    Columns(
        databases.OPENALEX,
        [
            "id|referenced works",
            "id|authorships.author.display name",
            "id|primary location.source.display name",
            "work id|title|doi",
            "work id|referenced works",
        ],
        {
            "key": "id|work id",
            "authors": "authorships.author.display name|author|authors",
            "title": "title|display name",
            "venue": "primary location.source.display name|source",
            "volume": "biblio.volume",
            "issue": "biblio.issue",
            "page": "biblio.first page",
            "keywords": "keywords.display name|keyword|topics.display name"
            "|primary topic.display name|topic",
            "references": "referenced works|references|cites",
        },
        references.OPENALEX_ID.findall,
        split_authors=_at_bars,
        split_keywords=_at_bars,
    ),
    Columns(
        databases.ICITE,
        [
            "pmid|title|references",
            "pmid|title|year|cited by",
            "pmid|relative citation ratio",
            "pmid|year|references|cited by",
        ],
        {"references": "references", "cited_by": "cited by"},
        references.PUBMED_ID.findall,
        references.parse_pmid,
        _AT_MARKS.split,
    ),
    Columns(
        databases.IEEE_XPLORE,
        ["document title|publication title|authors"],
        {
            "title": "document title",
            "venue": "publication title",
            "keywords": "author keywords|ieee terms",
        },
    ),
    Columns(
        databases.PUBMED,
        ["pmid|title|first author|journal/book"],
        {"venue": "journal/book"},
        split_authors=_AT_MARKS.split,
    ),
    Columns(
        databases.OTHER,  # Zotero, Publish or Perish, Springer Link
        ["key|item type|publication title", "cites|authors|title|gsrank", "item title|item doi"],
        {"title": "title|item title", "doi": "doi|item doi", "venue": "publication title|source"},
    ),
]


def plain_names(cells: list[str]) -> list[str]:
    names = (" ".join(cell.replace("_", " ").lower().split()) for cell in cells)
    return [IN_ENGLISH.get(name, name) for name in names]


def find_columns(cells: list[str], below: str = "") -> Columns | None:
    """The database whose header this is. A table that names the two ends of an edge is none's.

    `below` is the start of the file, which may tell what the header does not.
    """
    names = set(plain_names(cells))
    if any(ends <= names for ends in _ENDS):
        return None
    for columns in _KNOWN:
        if any(names.issuperset(sign.split("|")) for sign in columns.signs):
            return _BIBLIOMETRIX if columns is _WOS_TAGS and "db" in names else columns
    is_scopus = {"title", "link", "references"} <= names and "scopus.com/inward/" in below
    return _SCOPUS if is_scopus and "id" not in names else None
