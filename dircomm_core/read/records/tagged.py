"""Formats with a tag at the start of each line: Web of Science's plain text, and RIS.

wosfile and rispy stop at the first broken record, and give no line numbers.
"""

import re
from collections.abc import Callable, Iterator, Mapping

from dircomm_core.read import limits
from dircomm_core.read.records.lines import numbered_lines
from dircomm_core.read.records.scopus_references import split_scopus
from dircomm_core.read.records.translations import REFERENCES
from dircomm_core.read.records.work import Broken, Record, describe
from dircomm_core.read.text import Text

Fields = Mapping[str, list[str]]  # the lines under each tag
_WOS_TAG = re.compile(r"([A-Z][A-Z0-9])(?:[ \t]|$)")
_RIS_TAG = re.compile(r"([A-Z][A-Z0-9]) {1,2}-(?: |$)")
_RIS_REFERENCES = re.compile(rf"N1 {{1,2}}- ((?i:{REFERENCES}))[:：]")
_WRAPPED = re.compile(r"\n(?:10\.|DOI)")
_SCOPUS_ID = re.compile(r"2-s2\.0-\d+")
_BETWEEN_RECORDS = ("FN", "VR", "EF")


def wos_entries(text: Text) -> Iterator[Record | Broken]:
    return _entries(text, _WOS_TAG.match, "PT", _wos_record)


def ris_entries(text: Text) -> Iterator[Record | Broken]:
    def match_tag(line: str) -> re.Match[str] | None:
        return _RIS_REFERENCES.match(line) or _RIS_TAG.match(line)

    return _entries(text, match_tag, "TY", _ris_record)


def _entries(
    text: Text,
    match_tag: Callable[[str], re.Match[str] | None],
    opening: str,
    build: Callable[[int, Fields], Record],
) -> Iterator[Record | Broken]:
    fields: dict[str, list[str]] = {}
    values: list[str] = []
    first = size = 0
    for number, line in numbered_lines(text):
        size += len(line) + 1
        if fields and size > limits.MAX_LINE_BYTES:
            limits.check_length(size, f"the record on line {first}")
        found = None if line[:1] == " " else match_tag(line)
        if found is None:
            if fields and (value := line.strip()):
                values.append(value)
            continue
        tag = found[1]
        if fields and tag in ("ER", opening):
            yield build(first, fields) if tag == "ER" else _unended(first, fields)
            fields = {}
        if tag != "ER" and (fields or tag not in _BETWEEN_RECORDS):
            if not fields:
                first, size = number, len(line)
            values = fields.setdefault(tag, [])
            if value := line[found.end() :].strip():
                values.append(value)
    if fields:
        yield _unended(first, fields)


def _unended(line: int, fields: Fields) -> Broken:
    return Broken(line, "is cut short, with no ER at its end", _joined(fields, "TI", "T1"))


def _joined(fields: Fields, *tags: str) -> str:
    """The text under the first of the tags that has any."""
    for tag in tags:
        if lines := fields.get(tag):
            return " ".join(lines)
    return ""


def _wos_record(line: int, fields: Fields) -> Record:
    work = describe(
        key=_joined(fields, "UT"),
        doi=_joined(fields, "DI"),
        pmid=_joined(fields, "PM"),
        authors=fields.get("AU") or fields.get("CA", ()),
        year=_joined(fields, "PY", "EA"),
        title=_joined(fields, "TI"),
        venue=_joined(fields, "SO"),
        volume=_joined(fields, "VL"),
        issue=_joined(fields, "IS"),
        page=_joined(fields, "BP", "AR"),
        keywords=f"{_joined(fields, 'DE')};{_joined(fields, 'ID')}".split(";"),
    )
    return Record(line, work, _unwrapped(fields.get("CR", [])))


def _unwrapped(lines: list[str]) -> list[str]:
    """Join each reference's lines. Old exports break a reference before its DOI."""
    if not _WRAPPED.search("\n".join(lines)):
        return lines
    references: list[str] = []
    for line in lines:
        if (
            references
            and references[-1].endswith((" DOI", ","))
            and line.startswith(("10.", "DOI"))
        ):
            references[-1] += " " + line
        else:
            references.append(line)
    return references


def scopus_id(link: str) -> str:
    found = _SCOPUS_ID.search(link)
    return found[0] if found else ""


def _ris_record(line: int, fields: Fields) -> Record:
    # The one long tag is the word for references.
    # Scopus sometimes writes the next tag straight after the last reference.
    cited, _, link = _joined(fields, *(tag for tag in fields if len(tag) > 2)).partition("UR  - ")
    work = describe(
        key=scopus_id(_joined(fields, "UR") or link),
        doi=_joined(fields, "DO"),
        pmid=_joined(fields, "C2"),
        authors=fields.get("AU") or fields.get("A1", ()),
        year=_joined(fields, "PY", "Y1", "DA"),
        title=_joined(fields, "TI", "T1"),
        venue=_joined(fields, "T2", "JO", "JF", "C3", "J2"),
        volume=_joined(fields, "VL"),
        issue=_joined(fields, "IS"),
        page=_joined(fields, "SP", "C7"),
        keywords=fields.get("KW", ()),
    )
    return Record(line, work, split_scopus(cited))
