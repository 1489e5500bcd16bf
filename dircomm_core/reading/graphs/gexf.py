"""GEXF, as Gephi and networkx write it."""

from dircomm_core.reading import limits
from dircomm_core.reading.graphs.builder import GraphBuilder
from dircomm_core.reading.graphs.markup import Element, walk_xml
from dircomm_core.reading.options import ReadOptions
from dircomm_core.reading.parsed import Parsed
from dircomm_core.reading.text import Text


def read_gexf(text: Text, options: ReadOptions) -> Parsed:
    reader = _Reader(GraphBuilder("GEXF", options, text.source.limit))
    walk_xml(text, reader.closed)
    if reader.dynamic:
        reader.graph.notes.append(
            "Times are not used: every edge counts, and a value that changes takes its last one."
        )
    return reader.graph.finish()


class _Reader:
    def __init__(self, graph: GraphBuilder) -> None:
        self.graph = graph
        self.dynamic = False
        self._titles: dict[tuple[str, str], str] = {}
        self._defaults: dict[str, dict[str, str]] = {"node": {}, "edge": {}}

    def closed(self, element: Element, above: list[Element]) -> None:
        match element.tag:
            case "attvalue" if len(above) > 2:
                owner, key = above[-2], element.get("for") or element.get("id")
                owner.values[self._titles.get((owner.tag, key), key)] = element.get("value")
            case "edge":
                self._add_edge(element, above)
            case "node":
                label = {"label": element.get("label")} if element.get("label") else {}
                values = label | self._defaults["node"] | element.values
                self.graph.add_node(element.get("id"), element.line, values)
            case "default":
                above[-1].values["default"] = element.text
            case "attribute":
                self._add_attribute(element, above[-1].get("class", "node"))
            case "graph":
                self.dynamic = element.get("mode") == "dynamic"

    def _add_attribute(self, attribute: Element, owner: str) -> None:
        title = attribute.get("title") or attribute.get("id")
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
        weight = {"weight": edge.get("weight")} if edge.get("weight") else {}
        self.graph.add_edge(
            edge.get("source"),
            edge.get("target"),
            edge.line,
            self._defaults["edge"] | weight | edge.values,
            kind.lower() in ("undirected", "mutual"),
        )
