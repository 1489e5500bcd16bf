"""GEXF, as Gephi and networkx write it."""

import re

from dircomm_core.read import limits
from dircomm_core.read.graphs.builder import GraphBuilder
from dircomm_core.read.graphs.gexf_times import Order, end_of, is_timed, order, start_of, widen
from dircomm_core.read.graphs.markup import Element, walk_xml
from dircomm_core.read.options import ReadOptions
from dircomm_core.read.parsed import Parsed
from dircomm_core.read.text import Text

_ZERO = re.compile(r"[-+]?[0.]*([eE][-+]?\d+)?")


def read_gexf(text: Text, options: ReadOptions) -> Parsed:
    reader = _Reader(GraphBuilder("GEXF", options, text.source.limit), options)
    reader.graph.notes += walk_xml(text, reader.closed)
    if reader.dynamic:
        reader.graph.notes.append(
            "It is dynamic. Every edge counts, whenever it holds. A value that changes takes its "
            "latest one, and on an edge the latest that is not 0."
        )
        if options.time is None:
            reader.graph.notes.append("Set the time option to start, to keep when each edge began.")
    return reader.graph.finish()


class _Reader:
    def __init__(self, graph: GraphBuilder, options: ReadOptions) -> None:
        self.graph = graph
        self.dynamic = False
        self._wants_times = options.time is not None
        self._titles: dict[tuple[str, str], str] = {}
        self._defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}
        # Of the changing values of the node or edge that is open, how the best so far ranks.
        self._ranks: dict[str, tuple[bool, Order]] = {}

    def closed(self, element: Element, above: list[Element]) -> None:
        if element.tag in ("attvalues", "node", "edge"):
            self._ranks.clear()
        match element.tag:
            case "attvalue" if len(above) > 2:
                self._add_value(element, above[-2])
            case "spell" | "slice" if len(above) > 2 and self._wants_times:
                widen(above[-2], element)
            case "edge":
                self._add_edge(element, above)
            case "node":
                label = {"label": element.get("label")} if element.get("label") else {}
                values = label | self._defaults["node"] | element.values
                self.graph.add_node(element.get("id"), element.line, values)
            case "default":
                above[-1].values["default"] = element.text
            case "attribute":
                self._add_attribute(element, above[-1])
            case "graph":
                self.dynamic |= element.get("mode") == "dynamic"

    def _add_value(self, value: Element, owner: Element) -> None:
        key, text = value.get("for") or value.get("id"), value.get("value")
        name = self._titles.get((owner.tag, key), key)
        if is_timed(value):
            self.dynamic = True
            # A weight falls to 0 when its edge ends, and the edge is not to be lost for that.
            holds = owner.tag != "edge" or not _ZERO.fullmatch(text)
            rank = holds, order(start_of(value))
            if self._wants_times and holds:
                widen(owner, value)
            if rank < self._ranks.setdefault(name, rank):
                return
            self._ranks[name] = rank
        owner.values[name] = text

    def _add_attribute(self, attribute: Element, group: Element) -> None:
        owner, title = group.get("class", "node"), attribute.get("title") or attribute.get("id")
        is_weight = group.get("mode") == "dynamic" or attribute.get("id") == "weight"
        if owner == "edge" and is_weight and title.casefold() == "weight":
            title = "weight"  # Gephi's dynamic weight overrides the edge's own
        self._titles[owner, attribute.get("id")] = title
        limits.check_names(len(self._titles), "attributes")
        if owner in self._defaults and attribute.values.get("default"):
            self._defaults[owner][title] = attribute.values["default"]
        if owner == "node" and attribute.get("type") == "string":
            self.graph.text_attributes.add(title)

    def _add_edge(self, edge: Element, above: list[Element]) -> None:
        graph = next((other for other in above if other.tag == "graph"), edge)
        # The format's own default is undirected.
        kind = edge.get("type") or graph.get("defaultedgetype", "undirected")
        own = {"weight": edge.get("weight")}
        if self._wants_times:
            own |= {"start": start_of(edge), "end": end_of(edge), "timestamp": start_of(edge)}
        self.graph.add_edge(
            edge.get("source"),
            edge.get("target"),
            edge.line,
            self._defaults["edge"] | {name: own[name] for name in own if own[name]} | edge.values,
            kind.lower() in ("undirected", "mutual"),
        )
