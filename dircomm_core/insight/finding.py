"""Find nodes by what a user types or pastes."""

import re
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dircomm_core.compiled import Array
from dircomm_core.insight.memo import remembered
from dircomm_core.insight.text import TEXT, id_text, joined, name_text, text_bytes
from dircomm_core.network.model import Network

_MOST_EXACT = 1000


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


def search(network: Network, query: str, limit: int = 20) -> Array:
    """The nodes whose id or display name is the query, then starts with it, then holds it.

    Case and accents are ignored, and within each group the best-connected nodes come first.
    An empty query gives the best-connected nodes. The first call on a network builds its index.
    """
    order, columns = _index(network)
    word = _folded(_column_of([query.strip()]))[0].as_py().encode()
    if not word:
        return order[:limit]
    exact: list[int] = []
    starting: list[int] = []
    holding: list[int] = []
    for column in columns:
        if rows := list(islice(column.rows_with(word), limit)):
            holding += rows
            if rows := list(islice(column.rows_with(b"\0" + word, rows[0]), limit)):
                starting += rows
                exact += islice(column.rows_with(b"\0" + word + b"\0", rows[0]), _MOST_EXACT)
    exact.sort(key=lambda row: str(network.labels[order[row]]) != query.strip())
    return order[list(dict.fromkeys([*exact, *sorted(starting), *sorted(holding)]))[:limit]]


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
def _index(network: Network) -> tuple[Array, list[_Column]]:
    degrees = np.diff(network.internal.graph.offsets).reshape(2, -1).sum(axis=0)
    order = np.argsort(-degrees, kind="stable").astype(np.int32)
    columns = []
    for text in _texts(network):
        rows = joined("\0", _folded(text).take(order))
        starts = np.append(0, np.cumsum(pc.binary_length(rows).to_numpy()))
        columns.append(_Column(text_bytes(rows) + b"\0", starts))
    return order, columns


def _column_of(texts: list[str]) -> pa.Array:
    return pa.array([text.encode(errors="replace") for text in texts], TEXT)


def _folded(text: pa.Array) -> pa.Array:
    if not pc.all(pc.string_is_ascii(text)).as_py():
        text = pc.replace_substring_regex(pc.utf8_normalize(text, "NFKD"), "[\u0300-\u036f]", "")
    return pc.replace_substring(pc.utf8_lower(text), "\0", " ")
