"""Authors' names, in the orders that databases write them."""

import re

_NOBODY = {"[anonymous]", "anonymous", "anon", "[no author name available]", ""}
_SUFFIXES = {"Jr", "Jr.", "JR", "Sr", "Sr.", "II", "III"}
_PARTICLES = {"van", "von", "der", "den", "de", "del", "della", "di", "da", "dos", "du", "la", "le"}
_USUAL = re.compile(r"([A-Za-z-]++),? ([A-Z])(?:[A-Z]{0,2}|(?:\.-?[A-Z])*\.)")
_CUT_SHORT = re.compile(r"([A-Z]{4,8})\.([A-Z])[A-Z]{0,2}")  # BERENDSE.HJ, in old references


def split_name(name: str, surname_first: bool = False) -> tuple[str, str]:
    """The surname and first initial of "Holt, Mia", "Holt M.A.", "Holt MA" or "Mia Holt"."""
    if name.lower() in _NOBODY:
        return "", ""
    if usual := _USUAL.fullmatch(name):
        return usual[1], usual[2]
    surname, comma, given = name.partition(",")
    if comma and given.strip() not in _SUFFIXES:
        return _without_suffix(surname.split()), given.strip()[:1]
    words = surname.split()
    if len(words) > 2 and words[-1] in _SUFFIXES:
        words.pop()
    if len(words) < 2:
        cut = _CUT_SHORT.fullmatch(name)
        return (cut[1], cut[2]) if cut else (surname, "")
    end = len(words)
    while end > 1 and _is_initials(words[end - 1], is_last=end == len(words)):
        end -= 1
    if end < len(words):
        return _without_suffix(words[:end]), words[end][0]
    if surname_first:
        end = 1
        while end < len(words) - 1 and words[end - 1].lower() in _PARTICLES:
            end += 1
        return " ".join(words[:end]), words[end][0]
    start = len(words) - 1
    while start > 1 and words[start - 1].lower() in _PARTICLES:
        start -= 1
    return " ".join(words[start:]), words[0][0]


def coauthor_marks(names: list[str]) -> str:
    """Enough of some names, each with its surname first, to tell two teams apart."""
    return ";".join([name[:4] for name in names])


def _is_initials(word: str, is_last: bool) -> bool:
    return word.isupper() and ("." in word or len(word) <= (4 if is_last else 1))


def _without_suffix(words: list[str]) -> str:
    return " ".join(words[:-1] if len(words) > 1 and words[-1] in _SUFFIXES else words)
