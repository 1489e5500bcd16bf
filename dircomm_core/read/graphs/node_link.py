"""Node-link JSON, as networkx, D3, vis.js, graphology, Cytoscape.js and VOSviewer write it."""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import islice
from typing import Any

from dircomm_core.errors import InputError
from dircomm_core.model.network.columns import find_ends
from dircomm_core.read import limits
from dircomm_core.read.graphs.builder import GraphBuilder
from dircomm_core.read.graphs.json_pieces import Number, load_json
from dircomm_core.read.graphs.json_records import Record, Records, as_text
from dircomm_core.read.graphs.json_shapes import find_graph
from dircomm_core.read.options import ReadOptions
from dircomm_core.read.parsed import Parsed
from dircomm_core.read.source import listed, quoted
from dircomm_core.read.text import Text

_NODE_BYTES = 64  # charged for a node without an id, which may be a mere {} in the file
_FIRST_REFERENCES = 200


def read_node_link(text: Text, options: ReadOptions) -> Parsed:
    found = find_graph(load_json(text), options)
    nodes, links, undirected = found.nodes, found.links, found.undirected
    graph = GraphBuilder(found.format, options, text.source.limit, unit="entry")
    graph.notes += found.notes
    ends = _end_keys(next(links(), {}), options)
    references = _References(links, ends)
    key = found.id_key or _id_key(nodes, references)
    numbered = limits.Allowance(text.source.limit, "its nodes without ids", "Give them ids.")
    ids: list[str] = []
    if not key:
        for _ in nodes():
            numbered.spend(_NODE_BYTES)
    for place, node in enumerate(nodes()):
        ids.append(as_text(node.get(key)) if key else str(place))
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


def _end_keys(first_link: Record, options: ReadOptions) -> tuple[str, str]:
    keys = list(first_link)
    found = find_ends(keys)
    source, target = (keys[place] for place in found) if found else ("source", "target")
    ends = str(options.source or source), str(options.target or target)
    if keys and (absent := [end for end in ends if end not in keys]):
        raise InputError(
            f"entry 1 has an edge without {quoted(absent[0])}. Its keys are {listed(keys, 12)}. "
            "Name those of the two ends with the source and target options."
        )
    return ends


def _reference(end: Any) -> str:
    """Return the id at one end of a link, where D3 may have put the whole node."""
    if isinstance(end, dict):
        end = next((end[key] for key in ("id", "name", "index") if key in end), None)
    return end if isinstance(end, Number) else as_text(end)


def _id_key(nodes: Records, references: _References) -> str | None:
    """The key of the nodes that links refer to. None means their positions."""
    keys: dict[str, str] = {}
    for node in islice(nodes(), 100):
        keys |= {name.lower(): name for name in node}
        limits.check_names(len(keys), "node attributes")
    usual = keys.get("id", keys.get("key"))
    if usual is not None:
        return _key_in_use(usual, keys.values(), nodes, references)
    if not keys or ("node" not in keys and references.are_positions(sum(1 for _ in nodes()))):
        return None
    for key in keys.values():
        if references.are_among(as_text(node.get(key)) for node in nodes()):
            return key
    return keys.get("name", keys.get("label"))


def _key_in_use(usual: str, keys: Iterable[str], nodes: Records, references: _References) -> str:
    """The usual key, unless the links plainly name the nodes by another."""
    unknown = set(islice(references, _FIRST_REFERENCES))
    for node in nodes():
        unknown.discard(as_text(node.get(usual)))
        if not unknown:
            return usual
    for key in keys:
        if key.lower() in ("key", "name", "label"):
            ids = [as_text(node.get(key)) for node in nodes()]
            if all(ids) and len(set(ids)) == len(ids) and references.are_among(ids):
                return key
    return usual


def _values(record: Record, taken: tuple[str | None, ...]) -> dict[str, str]:
    return {
        as_text(name): as_text(value)
        for name, value in record.items()
        if name not in taken and value is not None
    }
