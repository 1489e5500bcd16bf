"""GML: nested lists of keys and values."""

import html
import re
from collections.abc import Iterator

from dircomm_core.errors import InputError
from dircomm_core.reading import limits
from dircomm_core.reading.graphs.builder import GraphBuilder
from dircomm_core.reading.options import ReadOptions
from dircomm_core.reading.parsed import Parsed
from dircomm_core.reading.source import quoted
from dircomm_core.reading.text import Text

_GAP = r"(?:\s++|#[^\r\n]*+)*+"
_ITEM = re.compile(rf'{_GAP}(?:(\])|([^\s\[\]"#]++){_GAP}(?:(\[)|"([^"]*+)"|([^\s\[\]"]++))|(\Z))')
_ENTITY = re.compile(r"&(#[0-9]{1,7}|#x[0-9a-fA-F]{1,6}|\w{2,8});")


def read_gml(text: Text, options: ReadOptions) -> Parsed:
    graph, directed, graphs = GraphBuilder("GML", options), False, 0
    for path, line, values in _lists(text.read()):
        if path == ["graph", "edge"]:
            graph.add_edge(values.pop("source", None), values.pop("target", None), line, values)
        elif path == ["graph", "node"]:
            graph.add_node(values.pop("id", None), line, values)
        elif path == ["graph"]:
            directed, graphs = values.get("directed", "0").lower() in ("1", "true"), graphs + 1
            if graphs > 1:
                raise InputError(f"line {line} starts a second graph. Save them apart.")
    parsed = graph.finish(names=("name", "label"))
    parsed.undirected = not directed
    return parsed


def _lists(document: str) -> Iterator[tuple[list[str], int, dict[str, str]]]:
    """Each list as it closes: the keys that lead to it, its first line and its plain values."""
    if "\n" not in document:
        document = document.replace("\r", "\n")
    path: list[str] = []
    opened: list[tuple[int, dict[str, str]]] = [(1, {})]
    position, counted_to, line = 0, 0, 1
    while item := _ITEM.match(document, position):
        closes, key, opens, string, number, end = item.groups()
        if end is not None:
            if path:
                raise InputError(f"it is cut short: the [ of line {opened[-1][0]} is not closed.")
            return
        if closes and not path:
            break
        position = item.end()
        if closes:
            yield path, *opened.pop()
            path.pop()
        elif opens:
            line += document.count("\n", counted_to, item.start(2))
            counted_to = item.start(2)
            path.append(key.lower())
            opened.append((line, {}))
            limits.check_nesting(len(path))
        else:
            name = key.lower() if key.lower() in ("id", "source", "target", "directed") else key
            opened[-1][1][name] = number if string is None else _unescaped(string)
    rest = document[position:].lstrip()
    line = document.count("\n", 0, len(document) - len(rest)) + 1
    raise InputError(f"line {line} is not valid GML: {quoted(rest[:80].splitlines()[0])}.")


def _unescaped(string: str) -> str:
    # Only whole entities: html.unescape alone would change the `&copy=1` of a web address.
    return _ENTITY.sub(lambda entity: html.unescape(entity[0]), string).strip()
