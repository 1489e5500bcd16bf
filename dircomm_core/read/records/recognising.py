"""Which database's export a file is, from its content."""

import re
from collections.abc import Iterator
from functools import partial

from dircomm_core.errors import InputError
from dircomm_core.read.options import ReadOptions
from dircomm_core.read.packing import ZIP_MAGIC, base_name, zip_document
from dircomm_core.read.records import databases
from dircomm_core.read.records.bibtex import ENTRY, bibtex_entries
from dircomm_core.read.records.json_records import json_export
from dircomm_core.read.records.references import parse_wos
from dircomm_core.read.records.scopus_references import parse_scopus
from dircomm_core.read.records.tabular import sheet_export, text_table_export
from dircomm_core.read.records.tagged import ris_entries, wos_entries
from dircomm_core.read.records.work import Export, Record
from dircomm_core.read.source import Source
from dircomm_core.read.tables.workbook import Workbook
from dircomm_core.read.text import Text

_WOS = re.compile(
    r"\A\s*+FN .{0,40}(?:Web of|ISI|Clarivate|Thomson)|\A\s*+FN .*\nVR \d"
    r"|\A(?:.*\n){0,5}?PT [A-Z] *\n(?:.*\n){0,200}?TI \S+ \S",
)
_RIS = re.compile(r"(?:.*\n){0,10}?TY {1,2}- \w+ *\n\s*+[A-Z][A-Z0-9] {1,2}- ")
_BIBTEX_FIELD = re.compile(r"(?i)\b(?:author|title)\s*=\s*[{\"]")
_FROM_WOS = re.compile(r"(?i)\b(?:cited-references|unique-id)\s*=|(?:WOS|ISI):\w{10}")
_FROM_SCOPUS = re.compile(r"(?i)scopus|N1 +- References:|\breferences\s*=")
_WITHOUT_REFERENCES = [
    (re.compile(r"\s*PMID- \d+\n[A-Z]{2,4} *- "), databases.PUBMED, "MEDLINE"),
    (re.compile(r"\s*%0 [A-Z][a-z]+.*\n%[A-Z] "), databases.OTHER, "EndNote"),
]
_SCOPUS_TEXT = re.compile(r"\s*Scopus\s+EXPORT DATE:")


def recognise(source: Source, options: ReadOptions) -> str | None:
    """The format of an unpacked database export, in words. None for any other file."""
    try:
        export = open_export(source, options)
    except InputError:  # the reader of its real format will name the fault
        return None
    return None if export is None else export.format


def open_export(source: Source, options: ReadOptions) -> Export | None:
    if source.head(8).startswith(ZIP_MAGIC):
        return _workbook_export(source, options) if zip_document(source) == "xlsx" else None
    text = Text(source, options.encoding)
    start = text.start().replace("\r\n", "\n").replace("\r", "\n")
    if start.lstrip().startswith(("{", "[")):
        return json_export(text, start)
    return _tagged_export(text, start) or text_table_export(text, start, options.separator)


def _workbook_export(source: Source, options: ReadOptions) -> Export | None:
    book, part = Workbook(source), None if options.part == base_name(source) else options.part
    try:
        return sheet_export(book.edge_sheet(part))
    except InputError:
        if part is not None:
            raise
        return sheet_export(book.first_table())


def _tagged_export(text: Text, start: str) -> Export | None:
    export = partial(Export, notes=lambda: text.notes)
    if _WOS.match(start):
        return export(databases.WEB_OF_SCIENCE, "plain text", partial(wos_entries, text), parse_wos)
    if _RIS.match(start):
        return export(_origin(start), "RIS", partial(ris_entries, text), parse_scopus)
    if ENTRY.search(start, 0, 2000) and _BIBTEX_FIELD.search(start):
        database = _origin(start)
        parse = parse_wos if database is databases.WEB_OF_SCIENCE else parse_scopus
        return export(database, "BibTeX", partial(bibtex_entries, text), parse)
    if _SCOPUS_TEXT.match(start) and not ENTRY.search(start):
        return export(databases.SCOPUS_TEXT, "plain text", _nothing, may_have_references=False)
    for pattern, database, dialect in _WITHOUT_REFERENCES:
        if pattern.match(start):
            return export(database, dialect, _nothing, may_have_references=False)
    return None


def _origin(start: str) -> databases.Database:
    if _FROM_WOS.search(start):
        return databases.WEB_OF_SCIENCE
    return databases.SCOPUS if _FROM_SCOPUS.search(start) else databases.OTHER


def _nothing() -> Iterator[Record]:
    return iter(())
