"""Find nodes and communities by what a user types or pastes."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dircomm_core.compiled import Array
from dircomm_core.memo import remembered
from dircomm_core.model.attributes.descriptions import cells_at, descriptions_of
from dircomm_core.model.attributes.text import TEXT, id_text, joined, name_text, text_bytes
from dircomm_core.model.network.model import Network

_MOST_EXACT = 1000
_SAMPLE_BYTES = 1_000_000
# Letters that Unicode does not part from their accents. The app's `matching.js` has the same.
_PLAIN = {"ø": "o", "ł": "l", "đ": "d", "ı": "i", "ß": "ss", "æ": "ae", "ς": "σ", "’": "'"}
_SIGNS_AS_SPACES = bytes(32 if 0 < c < 128 and not chr(c).isalnum() else c for c in range(256))


class Resolved(NamedTuple):
    nodes: Array  # distinct, in the order of the list
    misses: list[str]


class _Column(NamedTuple):
    """Folded texts in one buffer, each between NULs, so that a search is one `bytes.find`."""

    buffer: bytes
    starts: Array  # of the NUL before each row, and of the last NUL

    def rows_with(self, pattern: bytes, first_row: int = 0) -> Iterator[int]:
        place = int(self.starts[first_row])
        while (place := self.buffer.find(pattern, place)) >= 0:
            row = int(np.searchsorted(self.starts, place, side="right")) - 1
            yield row
            place = int(self.starts[row + 1])

    def rows_with_all(self, patterns: list[bytes]) -> Iterator[int]:
        """It scans for the rarest pattern, and seeks the others only in the rows with that."""
        if not patterns:
            return
        buffer, end = self.buffer, 0
        rarest, *others = sorted(patterns, key=lambda each: buffer.count(each, 0, _SAMPLE_BYTES))
        while (place := buffer.find(rarest, end)) >= 0:
            end = buffer.find(b"\0", place)
            text = buffer[buffer.rfind(b"\0", 0, place) : end]
            if all(map(text.__contains__, others)):
                yield int(np.searchsorted(self.starts, place, side="right")) - 1


def search(network: Network, query: str, limit: int = 20) -> Array:
    """The nodes whose id or display name is the query, then starts with it, then has its words.

    The words may come in any order, and from the id, name, title, authors and year. Each starts
    a word there; only if that finds nothing may they lie inside words. Case and accents are
    ignored. In each group, and for an empty query, the best-connected nodes come first.
    The first call on a network builds its index.
    """
    order, columns, everything = _index(network)
    whole = _folded(_column_of([query.strip()]))[0].as_py().encode()
    if not whole:
        return order[:limit]
    exact: list[int] = []
    starting: list[int] = []
    holding: list[int] = []
    for column in columns:
        if rows := list(islice(column.rows_with(whole), limit)):
            holding += rows
            if rows := list(islice(column.rows_with(b"\0" + whole, rows[0]), limit)):
                starting += rows
                exact += islice(column.rows_with(b"\0" + whole + b"\0", rows[0]), _MOST_EXACT)
    exact.sort(key=lambda row: str(network.labels[order[row]]) != query.strip())
    words = _words(query)
    inside = [everything.rows_with_all([b" " + word for word in words]), sorted(holding)]
    if words != [whole]:  # a phrase, or a name with signs in it, counts for more than its words
        inside.reverse()
    found = _first_distinct([exact, sorted(starting), *inside], limit)
    return order[found or _first_distinct([everything.rows_with_all(words)], limit)]


def search_subjects(subjects: list[tuple[str, list[str]]], query: str, limit: int) -> list[int]:
    """The positions of the (name, terms) that have all the query's words, best in the name."""
    words = _words(query)
    starts = [b" " + word for word in words]
    names = _word_column(_column_of([name for name, _ in subjects]))
    texts = _word_column(_column_of([" ".join([name, *terms]) for name, terms in subjects]))
    groups = names.rows_with_all(starts), texts.rows_with_all(starts), texts.rows_with_all(words)
    return _first_distinct(groups, limit)


def resolve(network: Network, text: str) -> Resolved:
    """The nodes of a pasted list, and the entries that match none.

    Entries are ids or display names: one a line, or apart by commas, semicolons, tabs or spaces.
    """
    lines = [line.strip() for line in text.splitlines() if line.strip()]
    cells = {line: [cell.strip(" \"'") for cell in re.split("[,;\t]", line)] for line in lines}
    entries = {cell for listed in cells.values() for cell in listed if cell}
    known = matches(network, [*lines, *entries, *(w for cell in entries for w in cell.split())])
    listed: list[str] = []
    for line in lines:
        for cell in [line] if line in known else filter(None, cells[line]):
            is_list = cell not in known and any(word in known for word in cell.split())
            listed += cell.split() if is_list else [cell]
    nodes = dict.fromkeys(node for entry in listed for node in known.get(entry, ()))
    misses = dict.fromkeys(entry for entry in listed if entry not in known)
    return Resolved(np.array(list(nodes), np.int64), list(misses))


def matches(network: Network, entries: list[str]) -> dict[str, list[int]]:
    """The nodes that each entry names: by id, else by display name, else ignoring case."""
    columns = _texts(network)
    found: dict[str, list[int]] = {}
    for form in (lambda text: text, _folded):
        for column in columns:
            if wanted := [entry for entry in entries if entry not in found]:
                keys, texts = form(_column_of(wanted)), form(column)
                nodes = pc.indices_nonzero(pc.is_in(texts, keys))
                hits: dict[str, list[int]] = {}
                for key, node in zip(texts.take(nodes).to_pylist(), nodes.to_pylist(), strict=True):
                    hits.setdefault(key, []).append(node)
                pairs = zip(wanted, keys.to_pylist(), strict=True)
                found |= {entry: hits[key] for entry, key in pairs if key in hits}
    return found


def _texts(network: Network) -> list[pa.Array]:
    return [
        id_text(network),
        *([] if network.internal.name_column is None else [name_text(network)]),
    ]


@remembered
def _index(network: Network) -> tuple[Array, list[_Column], _Column]:
    """The nodes by degree, and in that order their ids, their names, and all their words."""
    degrees = np.diff(network.internal.graph.offsets).reshape(2, -1).sum(axis=0)
    order = np.argsort(-degrees, kind="stable").astype(np.int32)
    own = [_folded(text).take(order) for text in _texts(network)]
    described = descriptions_of(network)
    cited = [described.title, described.authors, described.year if described.title else None]
    more = [
        _folded(cells_at(network, name, order))
        for name in cited
        if name is not None and name != network.internal.name_column
    ]
    return order, list(map(_packed, own)), _spaced(joined(*own, *more, separator=" "))


def _packed(text: pa.Array) -> _Column:
    rows = joined("\0", text)
    starts = np.append(0, np.cumsum(pc.binary_length(rows).to_numpy()))
    return _Column(text_bytes(rows) + b"\0", starts)


def _spaced(folded: pa.Array) -> _Column:
    """With a space before each word."""
    buffer, starts = _packed(joined(" ", folded))
    return _Column(buffer.translate(_SIGNS_AS_SPACES), starts)


def _word_column(text: pa.Array) -> _Column:
    return _spaced(_folded(text))


def _words(query: str) -> list[bytes]:
    return _word_column(_column_of([query])).buffer.strip(b"\0").split()


def _first_distinct(groups: Iterable[Iterable[int]], limit: int) -> list[int]:
    """Return the first `limit` distinct matches, searching later groups only if needed."""
    rows, found = chain.from_iterable(groups), dict[int, None]()
    while len(found) < limit and (row := next(rows, None)) is not None:
        found[row] = None
    return list(found)


def _column_of(texts: list[str]) -> pa.Array:
    return pa.array([text.encode(errors="replace") for text in texts], TEXT)


def _folded(text: pa.Array) -> pa.Array:
    is_accented = pc.invert(pc.string_is_ascii(text))
    if pc.any(is_accented).as_py():
        parted = pc.utf8_normalize(text.filter(is_accented), "NFKD")
        plain = pc.utf8_lower(pc.replace_substring_regex(parted, "[\u0300-\u036f]", ""))
        written = text_bytes(plain)
        for letter, spelling in _PLAIN.items():
            if letter.encode() in written:  # far quicker than a replacement that finds nothing
                plain = pc.replace_substring(plain, letter, spelling)
        text = pc.replace_with_mask(text, is_accented, plain)
    return pc.replace_substring(pc.ascii_lower(text), "\0", " ")
