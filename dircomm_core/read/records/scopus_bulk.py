"""The commonest shape of a Scopus reference, parsed for many at once.

It gives what `parse_scopus` gives, in a fraction of the time.
"""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dircomm_core.compiled import Array

_AUTHOR = r"[A-Z][A-Za-zÀ-ÖØ-öø-ſ'-]{1,19} (?:[A-Z]\.[ -]?){0,2}[A-Z]\."
_TITLE = r"[A-Za-z][^,;.<(\[\n]{6,}[A-Za-z0-9?]"
_USUAL = (
    rf"^(?:{_AUTHOR}[,;] )*{_AUTHOR}, (?:Et al\., )?(?:{_TITLE}, )?[A-Za-z][A-Za-z .&:-]*"
    r"(?:, \d{1,5}){1,2}(?:, pp\. \w{1,8}(?:-\w{1,8})?)?, \((?:1[4-9]|20)\d\d\)$"
)


def parse_usual(texts: pa.Array) -> tuple[Array, dict[str, pa.Array]]:
    """Which texts have the usual shape, and the fields of `Work` that those fill."""
    is_usual = np.array(pc.match_substring_regex(texts, _USUAL))
    texts = texts.filter(is_usual)
    lists = pc.split_pattern(pc.replace_substring(texts, ";", ","), ", ")
    parts, offsets = lists.flatten(), lists.offsets.to_numpy()
    first, end = offsets[:-1], offsets[1:].copy()

    def pop(is_there: pa.Array | bool = True) -> pa.Array:
        """Take the last part off each reference that has it."""
        taken = pc.if_else(is_there, parts.take(end - 1), "")
        end[:] -= np.asarray(is_there)
        return taken

    def last(count: int = 1) -> pa.Array:
        return parts.take(end - count)

    year = pc.utf8_slice_codeunits(pop(), 1, 5)
    pages = pc.utf8_slice_codeunits(pop(pc.starts_with(last(), "pp. ")), 4)
    issue = pop(pc.ascii_is_decimal(last(2)))
    volume, venue = pop(), pop()
    title = pop(pc.invert(pc.ends_with(last(), ".")))
    pop(pc.equal(last(), "Et al."))
    leader = pc.split_pattern(parts.take(first), " ", max_splits=1)
    coauthors = _lists(parts, first + 1, np.minimum(end, first + 4))
    marks = pc.utf8_slice_codeunits(coauthors.flatten(), 0, 4)
    return is_usual, {
        "text": texts,
        "authors": pc.binary_join(_lists(parts, first, end), "; "),
        "surname": pc.list_element(leader, 0),
        "initial": pc.utf8_slice_codeunits(pc.list_element(leader, 1), 0, 1),
        "coauthors": pc.binary_join(pa.ListArray.from_arrays(coauthors.offsets, marks), ";"),
        "year": year,
        "title": title,
        "venue": venue,
        "volume": volume,
        "issue": issue,
        "page": pc.list_element(pc.split_pattern(pages, "-"), 0),
    }


def _lists(parts: pa.Array, starts: Array, ends: Array) -> pa.ListArray:
    offsets = np.append(0, np.cumsum(ends - starts))
    places = np.arange(offsets[-1]) + np.repeat(starts - offsets[:-1], ends - starts)
    return pa.ListArray.from_arrays(offsets.astype(np.int32), parts.take(places))
