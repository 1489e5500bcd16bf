"""References with fixed fields: those of Web of Science and Dimensions, and bare ids."""

import re

from dircomm_core.read.records.people import split_name
from dircomm_core.read.records.work import Work, describe, find_doi, find_year

OPENALEX_ID = re.compile(r"\bW\d+\b")
LENS_ID = re.compile(r"\b\d{3}(?:-\d{3}){3}-\d\d[\dX]\b")
PUBMED_ID = re.compile(r"(?<![\d.])\d+")
_DIMENSIONS_ID = re.compile(r"\bpub\.\d+")
_DIMENSIONS_BREAK = re.compile(r";\s*(?=[\[|]|pub\.\d)")
# Some DOIs end like ;2-X. bibliometrix leaves out the space.
_WOS_BREAK = re.compile(r"; (?!2-[\w#](?:$|[;,\]]))|;(?=[A-Z\[*][^;,\d]*, |\d{4}, )")
_WOS_NUMBER = re.compile(
    r"V(?P<volume>[A-Z]{0,3}[ -]?\d.{0,12}|[IVXLC]+)"
    r"|(?:[Pp]|ARTN |UNSP )(?P<page>[A-Za-z]{0,4}\d\S*|[IVXLC]+)"
    r"|PMID (?P<pmid>\d+)|PII .*"
)
_USUAL_WOS = re.compile(
    r"([^,\d*]++), ([12][0-9]{3}), ([^,]++), V(\d++)(?:, P(\d++))?"
    r"(?:, DOI (10\.\d++/[^\s,%&]++(?<=\w)))?"
)


def split_wos(cell: str) -> list[str]:
    is_plain = "; 2-" not in cell and cell.count(";") == cell.count("; ")
    return cell.split("; ") if is_plain else _WOS_BREAK.split(cell)


def parse_wos(text: str) -> Work:
    """Author, year, source, Vvolume, Ppage, DOI; any of which may be missing."""
    if usual := _USUAL_WOS.fullmatch(text):  # the same as below, but faster
        author, year, venue, volume, page, doi = usual.groups("")
        surname, initial = split_name(author, True)
        named = author if surname else ""
        return Work(
            text, "", doi.lower(), "", named, surname, initial, "", year, "", venue, volume, "",
            page,
        )  # fmt: skip
    return _parse_any_wos(text)


def _parse_any_wos(text: str) -> Work:
    described, _, dois = (", " + text).partition(", DOI ")
    parts = described[2:].split(", ")
    numbers: dict[str | None, str] = {}
    while len(parts) > 1 and (number := _WOS_NUMBER.fullmatch(parts[-1])):
        numbers[number.lastgroup] = number[number.lastgroup or 0]
        parts.pop()
    for place, part in enumerate(parts[:4]):
        if len(part) == 4 and part == find_year(part):
            author, year, venue = ", ".join(parts[:place]), part, parts[place + 1 :]
            break
    else:
        names = 2 if len(parts) > 2 and len(parts[1]) <= 2 else min(len(parts) - 1, 1)
        author, year, venue = ", ".join(parts[:names]), "", parts[names:]
    surname, initial = split_name(author.lstrip("*"), surname_first=True)
    return Work(
        text,
        doi=_wos_dois(dois) if dois else "",
        pmid=numbers.get("pmid", ""),
        authors=author if surname else "",
        surname=surname,
        initial=initial,
        year=year,
        venue=", ".join(venue),
        volume=numbers.get("volume", ""),
        page=numbers.get("page", ""),
    )


def _wos_dois(listed: str) -> str:
    listed = listed.replace("; 2-", ";2-")
    if ", " not in listed:
        return find_doi(listed)
    return " ".join(sorted({find_doi(item) for item in listed.split(", ")} - {""}))


def split_dimensions(cell: str) -> list[str]:
    return _DIMENSIONS_BREAK.split(cell)


def parse_dimensions(text: str) -> Work:
    """[authors]|[their ids]|source|year|volume|issue|pages|DOI|id|times cited."""
    found = _DIMENSIONS_ID.search(text)
    key, fields = found[0] if found else "", text.split("|")
    if len(fields) < 8:
        return describe(text=text, key=key, doi=text.replace("|", " "), venue="" if key else text)
    return describe(
        key=key,
        doi=" ".join(fields[7:]),
        authors=fields[0].strip("[] ").split(";"),
        venue=fields[2],
        year=fields[3],
        volume=fields[4],
        issue=fields[5],
        page=fields[6],
    )


def parse_id(text: str) -> Work:
    return Work(text, key=text)


def parse_pmid(text: str) -> Work:
    return Work(text, pmid=text)
