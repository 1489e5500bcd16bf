"""Cut texts of any script into words, all at once.

Chinese, Japanese and Thai put no space between words. There each character, with its marks, counts
as a word, and `phrases.py` finds the runs that belong together.
"""

import tomllib
import unicodedata
from functools import cache
from importlib.resources import files
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dircomm_core.compiled import Array
from dircomm_core.model.attributes.text import TEXT, joined, text_bytes

# Kinds of character. Those from LETTER on make up words.
_BREAK, _SPACE, _HYPHEN, _LETTER, _KATAKANA, _GLYPH, _PREFIX, _MARK = range(8)
_HYPHENS = "-‐‑'’.+&"  # part of a word when they stand between letters
_TRAILING_VOWELS, _LEADING_VOWELS = "ะาำๅๆະາຳ", "เแโใไເແໂໃໄ"
_UNSPACED_SCRIPTS = ("CJK", "IDEOGRAPHIC", "THAI", "LAO", "KHMER", "MYANMAR")
_MARKUP = r"</?[A-Za-z][\w:]*/?>|&#?\w+;"
_ARABIC_VOWELS = "[\u0640\u064b-\u0652]"
ELISION = r"^(?i:[ld]|dell|all|qu)['’]"


class Words(NamedTuple):
    """The words of many texts, end to end."""

    forms: Array  # for each word, its place in `written`
    texts: Array  # for each word, the text that it is in
    follows: Array  # whether only space parts it from the word before
    touches: Array  # whether nothing does
    unspaced: Array  # whether it is a single character of a script without spaces
    written: pa.Array  # the distinct words as they are written


def split_words(texts: pa.Array) -> Words:
    texts = joined(pc.replace_substring_regex(texts, _MARKUP, ""), "\n")
    if not pc.all(pc.string_is_ascii(texts)).as_py():
        parting = "|".join(function_words("unspaced"))
        texts = pc.replace_substring_regex(texts, parting, ",")
    data = text_bytes(texts)
    kinds = _kinds(np.frombuffer(data.decode().encode("utf-32-le"), np.uint32))
    before = np.roll(kinds, 1)
    changes = (kinds != before) & (kinds != _MARK) | (kinds == _GLYPH)
    cuts = np.flatnonzero(changes & (before != _PREFIX) | (kinds < _LETTER) & changes)
    cuts = np.append(0, cuts[cuts > 0])
    pieces = kinds[cuts]
    places = np.flatnonzero(pieces >= _LETTER)

    offsets = np.append(cuts, len(kinds))
    if len(data) > len(kinds):
        is_first_byte = np.frombuffer(data + b" ", np.uint8) & 0xC0 != 0x80
        offsets = np.flatnonzero(is_first_byte)[offsets]
    cut = pa.Array.from_buffers(TEXT, len(cuts), [None, pa.py_buffer(offsets), pa.py_buffer(data)])
    encoded = cut.take(places).dictionary_encode()
    ends = np.cumsum(pc.binary_length(texts).to_numpy())
    counts = np.diff(np.searchsorted(offsets[places], ends), prepend=0)
    gaps = np.diff(places, prepend=-3)
    return Words(
        forms=encoded.indices.to_numpy(),
        texts=np.repeat(np.arange(len(texts), dtype=np.int32), counts),
        follows=(gaps == 1) | (gaps == 2) & (pieces[places - 1] == _SPACE),
        touches=gaps == 1,
        unspaced=np.isin(pieces[places], (_GLYPH, _PREFIX)),
        written=encoded.dictionary,
    )


def folded(words: pa.Array) -> pa.Array:
    """One spelling for words that differ only in case, encoding, vowel signs or an article."""
    if not pc.all(pc.string_is_ascii(words)).as_py():
        words = pc.replace_substring_regex(pc.utf8_normalize(words, "NFKD"), _ARABIC_VOWELS, "")
    return pc.replace_substring_regex(pc.utf8_lower(words), ELISION, "")


@cache
def function_words(kind: str) -> list[str]:
    """The `linking`, `parting` or `unspaced` words of all languages."""
    lists = tomllib.loads((files(__package__) / "function_words.toml").read_text("utf-8"))
    return " ".join(lists[kind].values()).split()


def is_unspaced(character: str) -> bool:
    return _kind(character) in (_GLYPH, _PREFIX, _KATAKANA)


def is_mark(character: str) -> bool:
    """Whether it belongs to the character before it."""
    return _kind(character) == _MARK


def _kinds(points: Array) -> Array:
    table = np.zeros(int(points.max()) + 1, np.uint8)
    table[points] = 1
    present = np.flatnonzero(table)
    table[present] = [_kind(chr(point)) for point in present.tolist()]
    kinds = table[points]
    # A mark on a letter is one more letter. The last character is a break, so none is at an end.
    marks = np.flatnonzero(kinds == _MARK)
    firsts = np.maximum.accumulate(np.where(np.diff(marks, prepend=-2) > 1, marks, 0))
    bases = kinds[firsts - 1]
    kinds[marks] = np.where(bases >= _GLYPH, _MARK, np.where(bases >= _LETTER, bases, _BREAK))
    hyphens = np.flatnonzero(kinds == _HYPHEN)
    inside = (kinds[hyphens - 1] == _LETTER) & (kinds[hyphens + 1] == _LETTER)
    kinds[hyphens] = np.where(inside, _LETTER, _BREAK)
    return kinds


@cache
def _kind(character: str) -> int:
    category, name = unicodedata.category(character), unicodedata.name(character, "")
    if category[0] == "M" or character in f"\u200c\u200d{_TRAILING_VOWELS}":
        return _MARK
    if category == "Zs" or character == "_":
        return _SPACE
    if character in _HYPHENS:
        return _HYPHEN
    if category[0] not in "LN" or name.startswith("HIRAGANA"):  # mostly particles and endings
        return _BREAK
    if "KATAKANA" in name:
        return _KATAKANA
    if character in _LEADING_VOWELS:
        return _PREFIX
    return _GLYPH if name.startswith(_UNSPACED_SCRIPTS) else _LETTER
