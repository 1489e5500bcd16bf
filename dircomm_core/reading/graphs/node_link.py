"""Node-link JSON, as networkx, D3, vis.js, graphology and Cytoscape.js write it."""

import json
import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from itertools import islice
from typing import Any

from dircomm_core.errors import InputError
from dircomm_core.network.columns import find_ends
from dircomm_core.reading import limits
from dircomm_core.reading.graphs.builder import GraphBuilder
from dircomm_core.reading.graphs.json_pieces import (
    LongArray,
    LongObject,
    Number,
    check_held,
    load_json,
)
from dircomm_core.reading.options import ReadOptions
from dircomm_core.reading.parsed import Parsed
from dircomm_core.reading.text import Text

Record = dict[str, Any]
Records = Callable[[], Iterator[Record]]  # each call starts from the first again
_ARRAY, _OBJECT = (list, LongArray), (dict, LongObject)
_PARTS = {"elements", "graph", "links", "edges", "nodes", "directed", "options", "type"}
_LONE_SURROGATE = re.compile("[\ud800-\udfff]")
_SHAPE = 'it is JSON, but not a node-link graph: {"nodes": [...], "links": [...]}.'
_NODE_BYTES = 64  # charged for a node without an id, which may be a mere {} in the file


def read_node_link(text: Text, options: ReadOptions) -> Parsed:
    nodes, links, undirected = _find_graph(load_json(text))
    graph = GraphBuilder("node-link JSON", options, text.source.limit, unit="entry")
    ends = _end_keys(next(links(), {}), options)
    references = _References(links, ends)
    key = _id_key(nodes, references)
    numbered = limits.Allowance(text.source.limit, "its nodes without ids", "Give them ids.")
    ids: list[str] = []
    if not key:
        for _ in nodes():
            numbered.spend(_NODE_BYTES)
    for place, node in enumerate(nodes()):
        ids.append(_text(node.get(key)) if key else str(place))
        graph.add_node(ids[-1], place + 1, _values(node, (key,)))
        graph.text_attributes.update(name for name, value in node.items() if type(value) is str)
    by_position = references.are_positions(len(ids)) and not references.are_among(ids)
    for number, link in enumerate(links(), 1):
        pair = [_reference(link.get(end)) for end in ends]
        source, target = [ids[int(end)] for end in pair] if by_position else map(str, pair)
        both = link.get("undirected") is True or link.get("directed") is False or undirected
        graph.add_edge(source, target, number, _values(link, ends), both)
    return graph.finish(names=() if key else ("name", "label"))


class _References:
    """What the links give as their ends. The links are walked only as far as a question needs."""

    def __init__(self, links: Records, ends: tuple[str, str]) -> None:
        self._links, self._ends = links, ends
        self._positions = cache(self._find_positions)

    def __iter__(self) -> Iterator[str]:
        return (_reference(link.get(end)) for link in self._links() for end in self._ends)

    def are_positions(self, count: int) -> bool:
        """Whether they could all be positions in a list of `count` nodes."""
        positions = self._positions() if count else None
        return bool(positions) and max(map(int, positions or ())) < count

    def are_among(self, ids: Iterable[str]) -> bool:
        return set(ids).issuperset(self._positions() or self)

    def _find_positions(self) -> set[str] | None:
        found: set[str] = set()
        for end in self:
            if not (isinstance(end, Number) and end.isdigit() and len(end) < 19):
                return None
            found.add(end)
        return found


def _find_graph(document: Any) -> tuple[Records, Records, bool]:
    """The nodes, the links, and whether the graph says that it is undirected."""
    if isinstance(document, _ARRAY):
        document = {"links": document}
    if not isinstance(document, _OBJECT):
        raise InputError(_SHAPE)
    outer = parts = _parts(document, str.lower)
    for wrapper in ("elements", "graph"):
        if not {"links", "edges"} & set(parts) and isinstance(parts.get(wrapper), _OBJECT):
            parts = _parts(parts[wrapper])
    links, nodes = parts.get("links", parts.get("edges")), parts.get("nodes") or []
    if not isinstance(links, _ARRAY) or not isinstance(nodes, _ARRAY + _OBJECT):
        raise InputError(_SHAPE)
    settings, directed = outer.get("options"), parts.get("directed", outer.get("directed"))
    check_held(directed)
    undirected = _text(directed).lower() in ("false", "0") or (
        isinstance(settings, _OBJECT) and _parts(settings).get("type") == "undirected"
    )
    return partial(_nodes, nodes), partial(_links, links), undirected


def _parts(value: Any, spelled: Callable[[str], str] = str) -> Record:
    """The members of an object that a graph is made of."""
    return {spelled(name): part for name, part in value.items() if spelled(name) in _PARTS}


def _nodes(nodes: Any) -> Iterator[Record]:
    if isinstance(nodes, _OBJECT):
        nodes = ({**_record(node, ()), "id": name} for name, node in nodes.items())
    return (_record(node, ("id",)) for node in nodes)


def _links(links: Iterable[Any]) -> Iterator[Record]:
    return (_record(link, ("source", "target", "weight")) for link in links)


def _record(entry: Any, keys: tuple[str, ...]) -> Record:
    """An entry as a flat dict. A bare value or list fills `keys` in turn."""
    if not isinstance(entry, dict):
        check_held(entry)
        return dict(zip(keys, entry if isinstance(entry, list) else [entry], strict=False))
    for wrapper in ("data", "attributes", "metadata"):
        if isinstance(entry.get(wrapper), dict):
            entry = entry[wrapper] | {name: got for name, got in entry.items() if name != wrapper}
    return entry


def _end_keys(first_link: Record, options: ReadOptions) -> tuple[str, str]:
    keys = list(first_link)
    found = find_ends(keys)
    source, target = (keys[place] for place in found) if found else ("source", "target")
    return str(options.source or source), str(options.target or target)


def _reference(end: Any) -> str:
    """D3 replaces the ends of a link by the nodes themselves."""
    if isinstance(end, dict):
        end = next((end[key] for key in ("id", "name", "index") if key in end), None)
    return end if isinstance(end, Number) else _text(end)


def _id_key(nodes: Records, references: _References) -> str | None:
    """The key of the nodes that links refer to. None means their positions."""
    keys: dict[str, str] = {}
    for node in islice(nodes(), 100):
        keys |= {name.lower(): name for name in node}
        limits.check_names(len(keys), "node attributes")
    for name in ("id", "key"):
        if name in keys:
            return keys[name]
    if not keys or ("node" not in keys and references.are_positions(sum(1 for _ in nodes()))):
        return None
    for key in keys.values():
        if references.are_among(_text(node.get(key)) for node in nodes()):
            return key
    return keys.get("name", keys.get("label"))


def _values(record: Record, taken: tuple[str | None, ...]) -> dict[str, str]:
    return {
        _text(name): _text(value)
        for name, value in record.items()
        if name not in taken and value is not None
    }


def _text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, list):
        return f"[{', '.join(map(_text, value))}]"
    text = value.strip() if isinstance(value, str) else json.dumps(value, ensure_ascii=False)
    return text if text.isascii() else _LONE_SURROGATE.sub("\ufffd", text)
