"""Node-link JSON, as networkx, D3, vis.js, graphology and Cytoscape.js write it."""

import json
import re
from typing import Any

import numpy as np

from dircomm_core.errors import InputError
from dircomm_core.network.columns import find_ends
from dircomm_core.reading import limits
from dircomm_core.reading.graphs.builder import GraphBuilder
from dircomm_core.reading.options import ReadOptions
from dircomm_core.reading.parsed import Parsed
from dircomm_core.reading.text import Text

Record = dict[str, Any]
_STRING = re.compile(r'"(?:[^"\\]++|\\.)*+"?', re.S)
_LONE_SURROGATE = re.compile("[\ud800-\udfff]")
_SHAPE = 'it is JSON, but not a node-link graph: {"nodes": [...], "links": [...]}.'


class _Number(str):
    """A JSON number with its digits as written."""


def read_node_link(text: Text, options: ReadOptions) -> Parsed:
    nodes, links, undirected = _find_graph(_load(text.read()))
    graph = GraphBuilder("node-link JSON", options, unit="entry")
    ends = _end_keys(links, options)
    references = [_reference(link.get(end)) for link in links for end in ends]
    key = _id_key(nodes, references)
    ids = [_text(node.get(key)) if key else str(place) for place, node in enumerate(nodes)]
    if nodes and _are_positions(references, ids):
        references = [ids[int(reference)] for reference in references]
    for number, (node, values) in enumerate(zip(ids, nodes, strict=True), 1):
        graph.add_node(node, number, _values(values, (key,)))
        graph.text_attributes.update(name for name, value in values.items() if type(value) is str)
    for place, link in enumerate(links):
        source, target = map(str, references[2 * place : 2 * place + 2])
        both = link.get("undirected") is True or link.get("directed") is False or undirected
        graph.add_edge(source, target, place + 1, _values(link, ends), both)
    return graph.finish(names=() if key else ("name", "label"))


def _load(document: str) -> Any:
    bare = np.frombuffer(_STRING.sub("", document).encode(), np.uint8) | 32  # [ to {, and ] to }
    steps = np.where(bare[(bare == ord("{")) | (bare == ord("}"))] == ord("{"), 1, -1)
    limits.check_nesting(int(np.cumsum(steps).max(initial=0)))
    try:
        return json.loads(document, parse_int=_Number, parse_float=_Number, parse_constant=_Number)
    except json.JSONDecodeError as error:
        raise InputError(
            f"line {error.lineno} is not valid JSON, or it is cut short ({error.msg})."
        ) from None


def _find_graph(document: Any) -> tuple[list[Record], list[Record], bool]:
    """The nodes, the links, and whether the graph says that it is undirected."""
    if isinstance(document, list):
        document = {"links": document}
    if not isinstance(document, dict):
        raise InputError(_SHAPE)
    outer = parts = {name.lower(): value for name, value in document.items()}
    for wrapper in ("elements", "graph"):
        if not {"links", "edges"} & set(parts) and isinstance(parts.get(wrapper), dict):
            parts = parts[wrapper]
    links, nodes = parts.get("links", parts.get("edges")), parts.get("nodes") or []
    if isinstance(nodes, dict):
        nodes = [{**_record(node, ()), "id": name} for name, node in nodes.items()]
    if not isinstance(links, list) or not isinstance(nodes, list):
        raise InputError(_SHAPE)
    settings = outer.get("options")
    undirected = _text(parts.get("directed", outer.get("directed"))).lower() in ("false", "0") or (
        isinstance(settings, dict) and settings.get("type") == "undirected"
    )
    return (
        [_record(node, ("id",)) for node in nodes],
        [_record(link, ("source", "target", "weight")) for link in links],
        undirected,
    )


def _record(entry: Any, keys: tuple[str, ...]) -> Record:
    """An entry as a flat dict. A bare value or list fills `keys` in turn."""
    if not isinstance(entry, dict):
        return dict(zip(keys, entry if isinstance(entry, list) else [entry], strict=False))
    for wrapper in ("data", "attributes", "metadata"):
        if isinstance(entry.get(wrapper), dict):
            entry = entry.pop(wrapper) | entry
    return entry


def _end_keys(links: list[Record], options: ReadOptions) -> tuple[str, str]:
    keys = list(links[0]) if links else []
    found = find_ends(keys)
    source, target = (keys[place] for place in found) if found else ("source", "target")
    return str(options.source or source), str(options.target or target)


def _reference(end: Any) -> str:
    """D3 replaces the ends of a link by the nodes themselves."""
    if isinstance(end, dict):
        end = next((end[key] for key in ("id", "name", "index") if key in end), None)
    return end if isinstance(end, _Number) else _text(end)


def _id_key(nodes: list[Record], references: list[str]) -> str | None:
    """The key of the nodes that links refer to. None means their positions."""
    keys = {name.lower(): name for node in nodes[:100] for name in node}
    for name in ("id", "key"):
        if name in keys:
            return keys[name]
    if "node" not in keys and _are_positions(references, [""] * len(nodes)):
        return None
    wanted = set(references)
    fitting = [key for key in keys.values() if wanted <= {_text(node.get(key)) for node in nodes}]
    return fitting[0] if fitting else keys.get("name", keys.get("label"))


def _are_positions(references: list[str], ids: list[str]) -> bool:
    return not set(references) <= set(ids) and all(
        isinstance(end, _Number) and end.isdigit() and len(end) < 19 and int(end) < len(ids)
        for end in references
    )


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
