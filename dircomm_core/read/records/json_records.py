"""Records in JSON: OpenAlex, Semantic Scholar, Crossref, iCite and Lens."""

import re
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from dircomm_core.read.records import databases, references
from dircomm_core.read.records.databases import Database
from dircomm_core.read.records.json_stream import Entry, json_entries
from dircomm_core.read.records.scopus_references import parse_scopus
from dircomm_core.read.records.work import Broken, Export, Record, Work, as_given, describe
from dircomm_core.read.text import Text

_SIGN = re.compile(r'"(?:referenced_works|paperId|DOI|pmid|lens_id)"\s*:|openalex\.org\\?/W\d')
_GRAPH = re.compile(r'"(?:nodes|elements|edges|vertices)"\s*:\s*[\[{]')
_LINES = re.compile(r"\}[ \t\r]*\n\s*\{")
_HALF_PAIR = re.compile("[\ud800-\udfff]")
_FIRST_ENTRIES = 5  # the first may be broken


def _at(value: Any, *path: str) -> Any:
    for name in path:
        value = value.get(name) if isinstance(value, dict) else None
    return value


def _text(value: Any, *path: str) -> str:
    """The text at a path, or the first of a list there. Anything else is no text."""
    value = _at(value, *path)
    while isinstance(value, list) and value:
        value = value[0]
    if isinstance(value, float):  # pandas writes a year so
        return f"{value:.0f}" if value.is_integer() else ""
    if not isinstance(value, str):
        return ""
    return value.strip() if value.isascii() else _HALF_PAIR.sub("\ufffd", value.strip())


def _items(value: Any, *path: str) -> list[Any]:
    value = _at(value, *path)
    return value if isinstance(value, list) else []


def _names(items: list[Any], *path: str) -> list[str]:
    return [_text(item, *path) or _text(item) for item in items]


def _ids(pattern: re.Pattern[str], value: Any) -> list[str]:
    """The ids in a list, or in one text."""
    return pattern.findall(" ".join(map(_text, value)) if isinstance(value, list) else _text(value))


def _openalex(line: int, entry: Entry) -> Record:
    keywords = _items(entry, "keywords") or _items(entry, "topics") or _items(entry, "concepts")
    work = describe(
        key=_text(entry, "id").rpartition("/")[2],
        doi=_text(entry, "doi") or _text(entry, "ids", "doi"),
        pmid=_text(entry, "ids", "pmid"),
        authors=_names(_items(entry, "authorships"), "author", "display_name"),
        year=_text(entry, "publication_year"),
        title=_text(entry, "title") or _text(entry, "display_name"),
        venue=_text(entry, "primary_location", "source", "display_name")
        or _text(entry, "host_venue", "display_name"),
        volume=_text(entry, "biblio", "volume"),
        issue=_text(entry, "biblio", "issue"),
        page=_text(entry, "biblio", "first_page"),
        keywords=_names(keywords, "display_name"),
    )
    return Record(line, work, _ids(references.OPENALEX_ID, entry.get("referenced_works")))


def _semantic_scholar(line: int, entry: Entry) -> Record:
    cited, citing = (
        [_paper(_at(item, wrapper) or item) for item in _items(entry, name)]
        for name, wrapper in (("references", "citedPaper"), ("citations", "citingPaper"))
    )
    return Record(line, _paper(entry), cited, citing)


def _paper(entry: Any) -> Work:
    return describe(
        key=_text(entry, "paperId"),
        doi=_text(entry, "externalIds", "DOI") or _text(entry, "doi"),
        pmid=_text(entry, "externalIds", "PubMed"),
        authors=_names(_items(entry, "authors"), "name"),
        year=_text(entry, "year"),
        title=_text(entry, "title"),
        venue=_text(entry, "journal", "name") or _text(entry, "venue"),
        volume=_text(entry, "journal", "volume"),
        page=_text(entry, "journal", "pages"),
        keywords=_names(_items(entry, "fieldsOfStudy")),
    )


def _crossref(line: int, entry: Entry) -> Record:
    authors = [
        ", ".join(filter(None, (_text(author, "family"), _text(author, "given"))))
        or _text(author, "name")
        for author in _items(entry, "author")
    ]
    work = describe(
        doi=_text(entry, "DOI"),
        authors=authors,
        year=_text(entry, "issued", "date-parts") or _text(entry, "published", "date-parts"),
        title=_text(entry, "title"),
        venue=_text(entry, "container-title"),
        volume=_text(entry, "volume"),
        issue=_text(entry, "issue"),
        page=_text(entry, "page") or _text(entry, "article-number"),
        keywords=_names(_items(entry, "subject")),
    )
    return Record(line, work, list(map(_crossref_reference, _items(entry, "reference"))))


def _crossref_reference(item: Any) -> Work:
    work = describe(
        doi=_text(item, "DOI"),
        authors=[_text(item, "author")],
        year=_text(item, "year"),
        title=_text(item, "article-title"),
        venue=_text(item, "journal-title")
        or _text(item, "volume-title")
        or _text(item, "series-title"),
        volume=_text(item, "volume"),
        issue=_text(item, "issue"),
        page=_text(item, "first-page"),
    )
    written = " ".join(_text(item, "unstructured").split())
    if work.title or work.venue or not written:
        return work
    free = parse_scopus(written)
    return free._replace(doi=work.doi or free.doi, year=work.year or free.year)


def _icite(line: int, entry: Entry) -> Record:
    work = describe(
        doi=_text(entry, "doi"),
        pmid=_text(entry, "pmid"),
        authors=_names(_items(entry, "authors"), "fullName") or _text(entry, "authors").split(","),
        year=_text(entry, "year") or _text(entry, "pubYear"),
        title=_text(entry, "title"),
        venue=_text(entry, "journal"),
    )
    cited = entry.get("references") or entry.get("citedPmids")
    citing = entry.get("cited_by") or entry.get("citedByPmids")
    return Record(line, work, _ids(references.PUBMED_ID, cited), _ids(references.PUBMED_ID, citing))


def _lens(line: int, entry: Entry) -> Record:
    ids = {_text(item, "type"): _text(item, "value") for item in _items(entry, "external_ids")}
    work = describe(
        key=_text(entry, "lens_id"),
        doi=ids.get("doi", ""),
        pmid=ids.get("pmid", ""),
        authors=[
            f"{_text(author, 'last_name')}, {_text(author, 'first_name')}".strip(", ")
            for author in _items(entry, "authors")
        ],
        year=_text(entry, "year_published"),
        title=_text(entry, "title"),
        venue=_text(entry, "source", "title"),
        volume=_text(entry, "volume"),
        issue=_text(entry, "issue"),
        page=_text(entry, "start_page"),
        keywords=_names(_items(entry, "keywords") or _items(entry, "fields_of_study")),
    )
    return Record(line, work, list(filter(None, _names(_items(entry, "references"), "lens_id"))))


def _is_openalex(entry: Entry) -> bool:
    return "referenced_works" in entry or "openalex.org/W" in _text(entry, "id")


def _has(name: str, *one_of: str) -> Callable[[Entry], bool]:
    return lambda entry: name in entry and any(other in entry for other in one_of)


class _Kind(NamedTuple):
    database: Database
    is_record: Callable[[Entry], bool]
    build: Callable[[int, Entry], Record]
    parse_reference: Callable[[Any], Work]


_LISTS = ("referenced_works", "references", "citations", "reference", "cited_by", "citedPmids")
_KINDS = [
    _Kind(databases.OPENALEX, _is_openalex, _openalex, references.parse_id),
    _Kind(
        databases.SEMANTIC_SCHOLAR, _has("paperId", "title", *_LISTS), _semantic_scholar, as_given
    ),
    _Kind(
        databases.CROSSREF,
        _has("DOI", "container-title", "reference", "issued", "reference-count"),
        _crossref,
        as_given,
    ),
    _Kind(databases.LENS, _has("lens_id", "title", "references"), _lens, references.parse_id),
    _Kind(
        databases.ICITE,
        _has("pmid", "references", "cited_by", "citedPmids", "relative_citation_ratio"),
        _icite,
        references.parse_pmid,
    ),
]


def _kind_of(entry: Entry) -> _Kind | None:
    if {"source", "target"} <= entry.keys():
        return None
    return next((kind for kind in _KINDS if kind.is_record(entry)), None)


def _lists_references(entry: Entry) -> bool:
    return any(name in entry for name in _LISTS)


def json_export(text: Text, start: str) -> Export | None:
    sign = _SIGN.search(start)
    if sign is None or _GRAPH.search(start, 0, sign.start()):
        return None
    first = json_entries(text, lambda entry: bool(_kind_of(entry)), _lists_references)
    found = (entry for _, entry in zip(range(_FIRST_ENTRIES), first, strict=False))
    kind = next((_kind_of(each[1]) for each in found if not isinstance(each, Broken)), None)
    if kind is None:
        return None

    def entries() -> Iterator[Record | Broken]:
        for entry in json_entries(text, kind.is_record, _lists_references):
            yield entry if isinstance(entry, Broken) else kind.build(*entry)

    dialect = "JSON Lines" if _LINES.search(start) else "JSON"
    return Export(kind.database, dialect, entries, kind.parse_reference, notes=lambda: text.notes)
