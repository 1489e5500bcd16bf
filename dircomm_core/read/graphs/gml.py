"""GML: nested lists of keys and values."""

import html
import re
from array import array
from collections.abc import Iterator
from itertools import chain

import numpy as np

from dircomm_core.errors import InputError
from dircomm_core.read import limits
from dircomm_core.read.graphs.builder import GraphBuilder
from dircomm_core.read.options import ReadOptions
from dircomm_core.read.parsed import Parsed
from dircomm_core.read.source import quoted
from dircomm_core.read.text import Text

_CHUNK_BYTES = 1 << 20
_DIRECTED = {"1": True, "true": True, "0": False, "false": False}
_UNMARKED = -1
_GAP = r"(?:\s++|#[^\r\n]*+)*+"
_ITEM = re.compile(rf'{_GAP}(?:(\])|([^\s\[\]"#]++){_GAP}(?:(\[)|"([^"]*+)"|([^\s\[\]"]++))|(\Z))')
_UNFINISHED = re.compile(rf'{_GAP}(?:[^\s\[\]"#]++{_GAP}(?:"[^"]*+)?)?\Z')
_ENTITY = re.compile(r"&(#[0-9]{1,7}|#x[0-9a-fA-F]{1,6}|\w{2,8});")


def read_gml(text: Text, options: ReadOptions) -> Parsed:
    graph, directed, graphs = GraphBuilder("GML", options, text.source.limit), False, 0
    marks = array("b")
    for path, line, values in _lists(text):
        if path == ["graph", "edge"]:
            # Gephi marks each edge of a mixed graph.
            mark = values.get("directed", "").lower()
            marks.append(_DIRECTED.get(mark, _UNMARKED))
            if mark in _DIRECTED:
                del values["directed"]
            graph.add_edge(values.pop("source", None), values.pop("target", None), line, values)
        elif path == ["graph", "node"]:
            graph.add_node(values.pop("id", None), line, values)
        elif path == ["graph"]:
            directed, graphs = _DIRECTED.get(values.get("directed", "").lower(), False), graphs + 1
            if graphs > 1:
                raise InputError(f"line {line} starts a second graph. Save them apart.")
    parsed = graph.finish(names=("name", "label"))
    own = np.frombuffer(marks, np.int8)
    parsed.undirected = np.where(own == _UNMARKED, directed, own) == 0
    return parsed


def _lists(text: Text) -> Iterator[tuple[list[str], int, dict[str, str]]]:
    """Each list as it closes: the keys that lead to it, its first line and its plain values."""
    path: list[str] = []
    opened: list[tuple[int, dict[str, str]]] = [(1, {})]
    window, line, only_returns = "", 1, "\n" not in text.start() and "\r" in text.start()
    for chunk in chain(text.chunks(_CHUNK_BYTES), [None]):
        window += chunk.data.decode() if chunk else ""
        if only_returns:
            window = window.replace("\r", "\n")
        position = counted_to = 0
        # An item at the window's end may go on in the next chunk.
        while (item := _ITEM.match(window, position)) and not (chunk and item.end() == len(window)):
            closes, key, opens, string, number, end = item.groups()
            if end is not None:
                if path:
                    raise InputError(
                        f"it is cut short: the [ of line {opened[-1][0]} is not closed."
                    )
                return
            if closes and not path:
                item = None
                break
            position = item.end()
            if closes:
                yield path, *opened.pop()
                path.pop()
            elif opens:
                line += window.count("\n", counted_to, item.start(2))
                counted_to = item.start(2)
                path.append(key.lower())
                opened.append((line, {}))
                limits.check_nesting(len(path))
            else:
                name = key.lower() if key.lower() in ("id", "source", "target", "directed") else key
                opened[-1][1][name] = number if string is None else _unescaped(string)
        rest = window[position:].lstrip()
        line += window.count("\n", counted_to, len(window) - len(rest))
        window = rest
        if item is None and not (chunk and _UNFINISHED.match(rest)):
            raise InputError(f"line {line} is not valid GML: {quoted(rest[:80].splitlines()[0])}.")
        limits.check_length(len(rest), f"the value or comment on line {line}")
        limits.check_names(sum(len(values) for _, values in opened), "attributes")


def _unescaped(string: str) -> str:
    # Only whole entities: html.unescape alone would change the `&copy=1` of a web address.
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), string).strip()
