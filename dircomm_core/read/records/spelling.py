"""Reducing a field to what stays the same however a database spells it."""

import re
import unicodedata
from string import ascii_lowercase, punctuation, whitespace

import pyarrow as pa
import pyarrow.compute as pc

_SIGNS = (punctuation + whitespace).encode()
_TO_SPACES = bytes.maketrans(_SIGNS, b" " * len(_SIGNS))
_NO_ACCENT = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ı": "i", "æ": "ae", "œ": "oe"})
_ACCENTS = re.compile("[\u0300-\u036f]")
_NOT_LETTERS = re.compile(r"[\W_]+")
_SMALL_WORDS = {
    *("the", "of", "and", "on", "in", "for", "to", "an", "its", "with", "amp", "part", "series"),
    *("de", "la", "le", "des", "du", "et", "der", "die", "und", "fur", "fuer"),
}
_NUMERALS = {
    word: str(number)
    for words in ("i ii iii iv v vi vii viii ix x", "one two three four five")
    for number, word in enumerate(words.split(), 1)
}
_NUMERAL = "[ivx]{1,4}|[0-9]{1,2}|one|two|three|four|five|[a-d]"
# Valid for Arrow too. "Part II", "Salt. II. Its uses", "Salt II: its uses" and "Salt II".
PART = (
    rf"(?i:\b(?:part|pt|parte|partie|teil|vol|volume|book)\.? ?({_NUMERAL})\b)"
    r"|[ .:,(–—-]([IVX]{1,4})(?:[.:,]|\)?$| [-–—] )|[.:,–—] ?([1-9])[.:] "
)
_PART = re.compile(PART)
_DIGITS = re.compile(r"\d+")


def words(text: str) -> list[str]:
    """In lower case, without accents or signs."""
    if text.isascii():
        return text.encode().lower().translate(_TO_SPACES).decode().split()
    plain = _ACCENTS.sub("", unicodedata.normalize("NFKD", text).casefold())
    return _NOT_LETTERS.sub(" ", plain.translate(_NO_ACCENT)).split()


def letters(text: str) -> str:
    if text.isascii():
        return text.encode().lower().translate(None, _SIGNS).decode()
    return "".join(words(text))


def letters_of_each(texts: pa.Array) -> pa.Array:
    """`letters`, in one go for all the texts that are plain ASCII."""
    is_plain = pc.ascii_is_printable(texts)
    plain = pa.ListArray.from_arrays([0, len(texts)], pc.if_else(is_plain, texts, ""))
    joined = pc.binary_join(plain, "\0").cast(pa.binary())[0].as_py()
    kept = pa.array([joined.lower().translate(None, _SIGNS)], pa.string())
    is_other = pc.invert(is_plain)
    others = pa.array(map(letters, texts.filter(is_other).to_pylist()), pa.string())
    return pc.replace_with_mask(pc.split_pattern(kept, "\0").flatten(), is_other, others)


def surname_key(surname: str) -> str:
    """Return the part of a surname that databases spell alike.

    Web of Science once kept eight letters. Müller is also written Muller and Mueller.
    """
    return letters(surname).replace("ue", "u").replace("oe", "o").replace("ae", "a")[:8]


def main_words(name: str) -> list[str]:
    found = [word for word in words(name) if word not in _SMALL_WORDS]
    return found[1:] if len(found) > 1 and found[0] == "a" else found


def venue_initials(venue: str) -> str:
    """The same for "J APPL PHYS", "J. Appl. Phys." and "Journal of Applied Physics"."""
    found = main_words(venue.partition("(")[0])
    if len(found) == 2 and venue.isupper() and "-" in venue:  # LAND-BASEL names the town
        found.pop()
    return found[0][:3] if len(found) == 1 else "".join([word[0] for word in found[:3]])


def number_key(text: str) -> str:
    """A volume or page without the letters and zeros that only some databases write."""
    found = _DIGITS.search(text)
    return found[0].lstrip("0") if found else letters(text)


def page_key(page: str) -> str:
    """Return a page number as citations agree on it: R199 is often 199, and 012504 is 12504."""
    key = letters(page)
    return key.lstrip(ascii_lowercase).lstrip("0") or key


def part_number(title: str) -> str:
    found = _PART.search(title)
    numeral = found[found.lastindex or 0].lower() if found else ""
    return _NUMERALS.get(numeral, numeral)


def abbreviates(short: list[str], long: list[str]) -> bool:
    """Whether one name's words start those of another, which may go on."""
    if len(short) > len(long) or (len(short) < 2 and short != long):
        return False
    return all(
        one == other if one.isdecimal() or other in _NUMERALS else other.startswith(one)
        for one, other in zip(short, long, strict=False)
    )
