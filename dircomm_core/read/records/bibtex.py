"""BibTeX as Web of Science and Scopus write it.

Their braces and keys are often invalid, so an entry is cut at its fields' names and not parsed.
"""

import re
from collections.abc import Iterator

from dircomm_core.read import limits
from dircomm_core.read.records.lines import numbered_lines
from dircomm_core.read.records.scopus_references import split_scopus
from dircomm_core.read.records.tagged import scopus_id
from dircomm_core.read.records.work import Broken, Record, describe
from dircomm_core.read.text import Text

ENTRY = re.compile(r"(?im)^[ \t]*+@(?!comment|string|preamble)[a-z ]{2,30}+\{")
_FIELD = re.compile(r",\s*+([A-Za-z][\w-]{0,40}+)\s*+=\s*+(?=[{\"]|\d+\s*[,}])")
_END = re.compile(r"[}\"\d][\s,]*\}\s*$", re.M)
_ESCAPE = re.compile(r"\\([&_%#$])|\\[`'^\"~]|\\text(?:less|greater)")
_SIGNS = {r"\textless": "<", r"\textgreater": ">"}


def bibtex_entries(text: Text) -> Iterator[Record | Broken]:
    held: list[str] = []
    first = size = 0
    for number, line in numbered_lines(text):
        if "@" in line and ENTRY.match(line):
            if held:
                yield _entry(first, "\n".join(held))
            held, first, size = [line], number, len(line)
        elif held:
            held.append(line)
            size += len(line) + 1
            if size > limits.MAX_LINE_BYTES:
                limits.check_length(size, f"the record on line {first}")
    if held:
        yield _entry(first, "\n".join(held))


def _entry(line: int, entry: str) -> Record | Broken:
    _, *pieces = _FIELD.split(entry)
    end = _END.search(pieces[-1]) if pieces else None
    if end:
        pieces[-1] = pieces[-1][: end.start() + 1]
    fields = dict(zip(map(str.lower, pieces[0::2]), pieces[1::2], strict=True))

    def field(*names: str) -> str:
        return next((_plain(fields[name]) for name in names if name in fields), "")

    if end is None:
        return Broken(line, "is cut short, with no closing brace", " ".join(field("title").split()))
    work = describe(
        key=field("unique-id") or scopus_id(field("url")),
        doi=field("doi"),
        pmid=field("pmid", "pubmed_id"),
        authors=" ".join(field("author").split()).split(" and "),
        year=field("year", "earlyaccessdate"),
        title=field("title"),
        venue=field("journal", "booktitle"),
        volume=field("volume"),
        issue=field("number"),
        page=field("pages", "article-number", "art_number"),
        keywords=f"{field('author_keywords', 'keywords')};{field('keywords-plus')}".split(";"),
    )
    cited = [item.strip().removesuffix(".") for item in field("cited-references").split("\n")]
    scopus = split_scopus(" ".join(field("references").split()))
    return Record(line, work, list(filter(None, cited)) or scopus)


def _plain(value: str) -> str:
    value = value.strip()
    value = value[1:-1] if value.startswith('"') else value
    if "\\" in value:
        value = _ESCAPE.sub(lambda found: found[1] or _SIGNS.get(found[0], ""), value)
    return value.replace("{", "").replace("}", "")
