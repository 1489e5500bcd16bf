"""GraphML, as networkx, igraph, Gephi and yEd write it."""

from dircomm_core.errors import InputError
from dircomm_core.read import limits
from dircomm_core.read.graphs.builder import GraphBuilder
from dircomm_core.read.graphs.markup import Element, walk_xml
from dircomm_core.read.options import ReadOptions
from dircomm_core.read.parsed import Parsed
from dircomm_core.read.text import Text


def read_graphml(text: Text, options: ReadOptions) -> Parsed:
    reader = _Reader(GraphBuilder("GraphML", options, text.source.limit))
    reader.graph.notes += walk_xml(text, reader.closed)
    # igraph numbers its nodes n0, n1 and so on, and keeps the user's ids in an attribute.
    return reader.graph.finish(names=("name", "id") if reader.numbered else ())


class _Reader:
    def __init__(self, graph: GraphBuilder) -> None:
        self.graph = graph
        self.numbered = True
        self._nodes = self._graphs = 0
        self._names: dict[str, str] = {}
        self._defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}

    def closed(self, element: Element, above: list[Element]) -> None:
        parent = above[-1]
        match element.tag:
            case "data" if element.text:
                key = element.get("key")
                parent.values[self._names.get(key, key)] = element.text
            case "edge":
                self._add_edge(element, parent)
            case "node":
                self.numbered &= element.get("id") == f"n{self._nodes}"
                self._nodes += 1
                values = self._defaults["node"] | element.values
                self.graph.add_node(element.get("id"), element.line, values)
            case "default":
                parent.values["default"] = element.text
            case "key":
                self._add_key(element)
            case "NodeLabel" if element.text:  # yEd
                node = next((other for other in above[::-1] if other.tag == "node"), parent)
                node.values.setdefault("label", element.text)
            case "hyperedge":
                raise InputError(f"line {element.line} has a hyperedge, which is not an edge.")
            case "graph" if parent.tag == "graphml":
                self._graphs += 1
                if self._graphs > 1:
                    raise InputError(f"line {element.line} starts a second graph. Save them apart.")

    def _add_key(self, key: Element) -> None:
        name = self._names[key.get("id")] = key.get("attr.name") or key.get("id")
        limits.check_names(max(len(self._names), len(self.graph.text_attributes)), "attributes")
        for owner, defaults in self._defaults.items():
            if key.get("for", "all") in (owner, "all"):
                if key.values.get("default"):
                    defaults[name] = key.values["default"]
                if owner == "node" and key.get("attr.type") == "string":
                    self.graph.text_attributes.add(name)

    def _add_edge(self, edge: Element, graph: Element) -> None:
        directed = edge.get("directed").lower()
        usually_undirected = graph.get("edgedefault").lower() == "undirected"
        self.graph.add_edge(
            edge.get("source"),
            edge.get("target"),
            edge.line,
            self._defaults["edge"] | edge.values,
            directed in ("false", "0") if directed else usually_undirected,
        )
