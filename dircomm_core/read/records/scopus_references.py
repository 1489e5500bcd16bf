"""Scopus's references, which are free text in one of three styles.

Lund, I., Oake, T., On salt (1990) Salt J., 4 (2), pp. 1-9
Lund I., Oake T., On salt, Salt J., 4, 2, pp. 1-9, (1990)
Lund I.; Oake T., On salt, Salt J., 4, 2, pp. 1-9, (1990)
"""

import re

from dircomm_core.read.records.people import coauthor_marks, split_name
from dircomm_core.read.records.work import Work, find_doi, first_page, without_markup

_CAPITAL = "[A-ZÀ-ÞĀ-ſΑ-ΩА-Я]"
_WORD = r"[^\s,;.():\d]{1,30}+"
_SUFFIX = r"(?:,? (?:Jr\.?|Sr\.?|III?)(?=[,;]))?"
_DOTTED = rf"{_CAPITAL}[a-z]?(?:-{_CAPITAL})?\.(?:[ -]?-?[^\W\d][a-z]?\.|-?{_CAPITAL}){{0,5}}+"
_NAME = rf"{_WORD}(?: {_WORD}(?![.-])){{0,4}}+(?: Jr\.)?,? {_DOTTED}{_SUFFIX}"
_BARE_NAME = rf"(?:{_WORD} ){{0,3}}{_WORD},? {_CAPITAL}{{1,3}}(?:-{_CAPITAL})?\.?{_SUFFIX}"
_AUTHOR = re.compile(rf"({_NAME})(?:[,;] |,?$)")
_BARE_AUTHOR = re.compile(rf"({_NAME}|{_BARE_NAME})(?:[,;] |,?$)")
_FULL_NAME = re.compile(
    rf"({_WORD}(?: {_WORD})?, {_CAPITAL}[\w-]+(?: {_CAPITAL}[\w.-]*)?), (?=.+, )"
)
_GIVEN_FIRST = re.compile(
    rf"(?:and )?((?:{_CAPITAL}(?:\.[ -]?| )){{1,4}}+)((?:[a-z]{{2,3}} ){{0,2}}+{_CAPITAL}{_WORD})"
    r"(?:, Jr\.)?(?:[,:] | (?=and |et al)|$)"
)
_FEW_WORDS = r"[^\s,;]{1,20}+(?: [^\s,;]{1,20}+){0,2}+"
# Names that lost a dot, a comma or their initials, before one that is whole.
_ODD_NAMES = re.compile(
    rf"({_FEW_WORDS}(?:[,;] {_FEW_WORDS}){{0,2}}?)[,;] (?={_NAME}(?:[,;] |,?$))"
)
_INITIAL = re.compile(rf"\b{_CAPITAL}(?:\.|[,;] )")
_UNDOTTED = re.compile(rf"[^,] {_CAPITAL} {_CAPITAL}\.$")  # as in "Lund I A., Oake T, "
_PHYSICS_STYLE = re.compile(r"(?<=[^\d,]) (\d{1,4}), ([A-Z]?\d{1,6})$")  # Salt J. 4, 17 (1990)
_QUOTED = re.compile(r'(?:[^\s,]+, )?[“"]([^“”"]+?)[,.]?[”"]')  # maybe after a stray surname
_USUAL_AUTHORS = re.compile(r"(?:[A-Z][a-z]++ (?:[A-Z]\.-?){1,3}+[,;] (?!Jr|Sr|II))*+")
_USUAL_NUMBERS = re.compile(r", (\d{1,5}+)(?:, (\d{1,5}+))?+(?:, pp\. (\w++)[\w-]*+)?+$")
_ET_AL = re.compile(r"[Ee]t al\.?(?:[,;] |$)")
# A semicolon after nothing but a name stands between authors.
_REFERENCE = re.compile(
    rf" *+(?:(?=[^;\d]{{3,60}}+; )(?:{_NAME}|{_BARE_NAME}); )*+[^;]++(?:;(?! )[^;]*+)*+"
)
_YEAR = re.compile(r"\(((?:1[4-9]|20)[0-9][0-9])\)(?=[ ,.]|$)")
_DOI = re.compile(r"(?i)(?:https?://(?:dx\.)?doi\.org/|doi:? ?)?\b10\.\d{4,9}(?:/|%2f)\S+")
_VOLUME = re.compile(r"([A-Z]{0,2} ?\d{1,5}[\w/–-]{0,6}(?: [A-Z]{1,5})?)(?: \(([^()]*)\))?")
_ISSUE = re.compile(r"\(.*\)|(?i:suppl|part|pt|spec)\b.{0,12}|\d+ (?i:suppl|part|pt)\b.{0,8}")
_SERIAL = re.compile(r"\d{5}|\d,\d{3}|://|www\.")


def split_scopus(cell: str) -> list[str]:
    # A bracket ends a reference for sure, and in the newer styles it ends nearly all of them.
    *closed, last = cell.rstrip("; ").split("); ")
    references: list[str] = []
    for run in closed:
        if ";" in run:
            references += _split_run(run + ")")
        else:
            references.append(run.lstrip() + ")")
    return references + _split_run(last)


def _split_run(run: str) -> list[str]:
    references: list[str] = []
    for piece in _REFERENCE.findall(run):
        piece = piece.strip()
        if references and references[-1][-1] != ")" and _continues(references[-1], piece):
            references[-1] += "; " + piece
        elif piece:
            references.append(piece)
    return references


def _continues(before: str, piece: str) -> bool:
    """Whether the semicolon between two pieces was one inside a title or a remark."""
    if len(before) > 2000 or _BARE_AUTHOR.match(piece):
        return False
    if not piece or piece.startswith(("http", "www.", "(", "10.")):
        return False
    if _YEAR.search(before):
        return not _YEAR.search(piece) and (piece[0].islower() or piece.count(" ") < 3)
    return piece[0].islower() or bool(_BARE_AUTHOR.match(before) and _YEAR.search(piece))


def parse_scopus(text: str) -> Work:
    rest, doi = without_markup(text), ""
    rest = rest.replace("3.0. CO;2-", "3.0.CO;2-")  # the end of an old DOI, taken for a sentence's
    if "10." in rest and (found := _DOI.search(rest)):
        doi, rest = find_doi(found[0]), (rest[: found.start()] + rest[found.end() :]).rstrip(" ,")
    if rest[-8:-6] == ", " and _YEAR.fullmatch(rest[-6:]):
        year, fields = rest[-5:-1], _with_source_last(rest[:-8])
    elif _YEAR.fullmatch(rest[-6:]) and _PHYSICS_STYLE.search(rest[:-7]):
        year, fields = rest[-5:-1], _with_source_last(_PHYSICS_STYLE.sub(r", \1, p. \2", rest[:-7]))
    elif found := _YEAR.search(rest):
        year, fields = found[1], _around_year(rest[: found.start()], rest[found.end() :])
    elif ", , " in rest:  # no year, and a remark such as an address
        year, fields = "", _around_year(*rest.split(", , ", 1))
    else:
        year, fields = "", _with_source_last(rest)
    names, title, venue, (volume, issue, page) = fields
    if quoted := _QUOTED.fullmatch(title):
        title = quoted[1]
    surname, initial = split_name(names[0]) if names else ("", "")
    authors, coauthors = "; ".join(names), coauthor_marks(names[1:4])
    return Work(
        text, "", doi, "", authors, surname, initial, coauthors, year, title, venue, volume, issue,
        page,
    )  # fmt: skip


_Numbers = tuple[str, str, str]  # volume, issue and first page
_Fields = tuple[list[str], str, str, _Numbers]  # authors, title and source before them


def _with_source_last(text: str) -> _Fields:
    if usual := _USUAL_NUMBERS.search(text, max(len(text) - 40, 0)):
        text, numbers = text[: usual.start()], (usual[1], usual[2] or "", usual[3] or "")
    else:
        parts = text.split(", ")
        numbers = _pop_numbers(parts)
        text = ", ".join(parts)
    # The source is held back, since "Physica B" looks like an author.
    before, _, venue = text.rpartition(", ")
    if not numbers[0] and _AUTHOR.fullmatch(venue.rpartition("; ")[2]):
        before, venue = text, ""
    names, title = _authors(before)
    while ", " in title:  # as in "IEEE Trans. Syst., Man, Cybern."
        before, _, last = title.rpartition(", ")
        if last.count(" ") > 3 or not (last.endswith(".") and last[0].isupper()):
            break
        title, venue = before, f"{last}, {venue}"
    return names, title.rstrip("."), venue, numbers


def _around_year(before: str, after: str) -> _Fields:
    names, title = _authors(before.rstrip())
    source, _, remark = after.replace(", , ", ". , ").partition(". , ")
    parts = source.strip(" ,").split(", ")
    numbers = _pop_numbers(parts)
    venue = ", ".join(parts)
    # A remark is mostly the publisher, but may be all that tells two patents or pages apart.
    if not any(numbers) and (not venue or _SERIAL.search(remark)):
        venue = f"{venue} {remark}".strip()
    return names, title.rstrip(" ,."), venue, numbers


def _authors(text: str) -> tuple[list[str], str]:
    """The authors at the start of a text, and what follows them."""
    usual = _USUAL_AUTHORS.match(text)
    end = usual.end() if usual else 0
    names = text[: end - 2].replace(";", ",").split(", ") if end else []
    if names and text.find(".", end) < 0 and text[end + 1 : end + 5] != "t al":
        return names, text[end:]
    pattern, found = _AUTHOR, _AUTHOR.match(text, end)
    # "Vitamin D" is an author only in a list whose first has no dots either.
    if not (found or names):
        while given_first := _GIVEN_FIRST.match(text, end):
            names.append(f"{given_first[2]} {given_first[1].strip()}")
            end = given_first.end()
    if not (found or names):
        pattern, found = _BARE_AUTHOR, _BARE_AUTHOR.match(text) or _FULL_NAME.match(text + ", ")
    while found or (found := _odd_names(text, end)):
        names.append(found[1])
        end = found.end()
        if _UNDOTTED.search(found[1]):
            pattern = _BARE_AUTHOR
        found = pattern.match(text, end)
    if others := _ET_AL.match(text, end):
        end = others.end()
    return names, text[end:]


def _odd_names(text: str, start: int) -> re.Match[str] | None:
    """What interrupts a list of authors, unless it may be a title before an editor's name."""
    odd = _ODD_NAMES.match(text, start) if start else None
    if odd is None or _INITIAL.search(odd[0]):
        return odd
    following = _AUTHOR.match(text, odd.end())
    return odd if following and _AUTHOR.match(text, following.end()) else None


def _pop_numbers(parts: list[str]) -> _Numbers:
    """Take the volume, issue and pages off the end of a reference's parts."""
    volume = issue = page = ""
    if len(parts) > 1 and parts[-1].startswith(("pp. ", "p. ", "PP. ")):
        page = first_page(parts.pop().partition(" ")[2])
    for _ in range(2):
        if len(parts) < 2:
            break
        if found := _VOLUME.fullmatch(parts[-1].rstrip(".")):
            volume, issue = found[1], found[2] or volume
        elif volume or not _ISSUE.fullmatch(parts[-1]):
            break
        parts.pop()
    return volume, issue, page
