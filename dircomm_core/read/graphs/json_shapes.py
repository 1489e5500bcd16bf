"""Where a JSON document keeps its nodes and its links."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from typing import Any

from dircomm_core.errors import InputError
from dircomm_core.read.graphs.json_columns import (
    EDGE_KEYS,
    are_long_rows,
    doubts_about,
    named_columns,
    rows_of,
)
from dircomm_core.read.graphs.json_pieces import check_held
from dircomm_core.read.graphs.json_records import (
    ARRAY,
    OBJECT,
    Record,
    Records,
    as_record,
    as_text,
    is_element,
)
from dircomm_core.read.options import ReadOptions
from dircomm_core.read.source import listed

_WRAPPERS = ("elements", "graph", "network")
_LINKS = ("links", "edges", "edge_index")
_PARTS = {*_WRAPPERS, *_LINKS, "edge_weight", "nodes", "items", "directed", "options", "type"}
_LIST_KEYS = (*EDGE_KEYS, *(f"column {number}" for number in range(4, 21)))
_SHAPE = 'it is JSON, but not a node-link graph, {"nodes": [...], "links": [...]}, nor a list.'


@dataclass
class JsonGraph:
    nodes: Records
    links: Records
    undirected: bool = False
    id_key: str | None = None  # what links name a node by, where the dialect settles that
    format: str = "node-link JSON"
    notes: list[str] = field(default_factory=list)


def find_graph(document: Any, options: ReadOptions) -> JsonGraph:
    if isinstance(document, ARRAY):
        # Among elements, the keys source and target are what tells an edge from a node.
        is_renamed = {options.source, options.target} - {None, "source", "target"}
        are_elements = is_element(_first(document)) and not is_renamed
        graph = find_graph({"elements" if are_elements else "links": document}, options)
        graph.notes += doubts_about(document)
        return graph
    if not isinstance(document, OBJECT):
        raise InputError(_SHAPE)
    outer = parts = _parts(document, str.lower)
    for wrapper in _WRAPPERS:
        if parts.keys().isdisjoint(_LINKS) and isinstance(parts.get(wrapper), OBJECT):
            parts = _parts(parts[wrapper])
    if parts.keys().isdisjoint(_LINKS) and isinstance(elements := parts.get("elements"), ARRAY):
        graph = JsonGraph(partial(_elements, elements, False), partial(_elements, elements, True))
    else:
        graph = _from_parts(parts, document, options)
    settings, directed = outer.get("options"), parts.get("directed", outer.get("directed"))
    check_held(directed)
    graph.undirected |= as_text(directed).lower() in ("false", "0") or (
        isinstance(settings, OBJECT) and _parts(settings).get("type") == "undirected"
    )
    return graph


def _from_parts(parts: Record, document: Any, options: ReadOptions) -> JsonGraph:
    links = next((parts[name] for name in _LINKS if name in parts), document)
    nodes = parts.get("nodes") or []
    if not isinstance(links, ARRAY + OBJECT) or not isinstance(nodes, ARRAY + OBJECT):
        raise InputError(_SHAPE)
    graph = JsonGraph(partial(_nodes, nodes), partial(_links, links))
    if isinstance(links, OBJECT):
        if not (columns := named_columns(links, options)):
            keys = [name for name, _ in islice(document.items(), 9)]
            raise InputError(f"{_SHAPE} Its keys are: {listed(keys, 8) or 'none'}.")
        graph.links = partial(rows_of, columns)
    elif _are_columns(links, parts):
        columns = dict(zip(EDGE_KEYS, links, strict=False))
        if isinstance(parts.get("edge_weight"), ARRAY):
            columns["weight"] = parts["edge_weight"]
        graph.links = partial(rows_of, columns)
        graph.notes.append("The first list holds the sources, and the second the targets.")
    elif isinstance(parts.get("items"), ARRAY) and "source_id" in next(graph.links(), {}):
        graph.nodes = partial(_vosviewer_items, parts["items"])
        graph.format, graph.undirected = "VOSviewer JSON", True
    # graphology's links name a node's key, whatever ids are among its attributes.
    first = _first(nodes) if isinstance(nodes, ARRAY) else None
    if isinstance(first, dict) and "key" in first and "id" not in first:
        graph.id_key = "key"
    return graph


def _are_columns(links: Any, parts: Record) -> bool:
    if "edge_index" not in parts:
        return are_long_rows(links)
    rows = list(islice(links, 3))
    return len(rows) == 2 and all(isinstance(row, ARRAY) for row in rows)


def _first(entries: Iterable[Any]) -> Any:
    return next(iter(entries), None)


def _parts(value: Any, spelled: Callable[[str], str] = str) -> Record:
    """The members of an object that a graph is made of."""
    return {spelled(name): part for name, part in value.items() if spelled(name) in _PARTS}


def _nodes(nodes: Any) -> Iterator[Record]:
    if isinstance(nodes, OBJECT):
        nodes = ({**as_record(node), "id": name} for name, node in nodes.items())
    return (as_record(node, ("id",)) for node in nodes)


def _links(links: Any) -> Iterator[Record]:
    for link in links:
        if isinstance(link, list) and len(link) == 3 and isinstance(link[2], dict):
            yield link[2] | as_record(link[:2], _LIST_KEYS)  # as networkx lists its edges
        else:
            yield as_record(link, _LIST_KEYS)


def _elements(elements: Iterable[Any], edges: bool) -> Iterator[Record]:
    """The edges or else the nodes, of Cytoscape.js's one array of both."""
    for record in map(as_record, elements):
        group = record.get("group")
        has_ends = "source" in record and "target" in record
        if (group == "edges" or (group != "nodes" and has_ends)) == edges:
            yield record


def _vosviewer_items(items: Iterable[Any]) -> Iterator[Record]:
    """Each weight and score is an attribute, named as in VOSviewer's map files."""
    for item in _nodes(items):
        flat = {name: value for name, value in item.items() if not isinstance(value, dict)}
        for kind in ("weight", "score"):
            if isinstance(values := item.get(f"{kind}s"), dict):
                flat |= {f"{kind}<{name}>": value for name, value in values.items()}
        yield flat
