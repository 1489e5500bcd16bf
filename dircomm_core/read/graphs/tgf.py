"""The Trivial Graph Format: a node in each line, a line with only #, then an edge in each line."""

from collections.abc import Iterable
from itertools import islice

from dircomm_core.read.graphs.builder import GraphBuilder
from dircomm_core.read.options import ReadOptions
from dircomm_core.read.parsed import Parsed
from dircomm_core.read.text import Text

_DIVIDER = "#"
_MOST_NODES = 200_000  # how far to look for the divider, in a file that is not named as TGF
_SAMPLE_EDGES = 100


def looks_like_tgf(text: Text) -> bool:
    """Whether a list of nodes comes first. An edge list can have an empty comment too."""
    start = [line.strip() for line in text.start().splitlines() if line.strip()]
    if text.source.name.lower().endswith(".tgf"):
        return any(line == _DIVIDER for _, line in text.lines())
    if _DIVIDER not in start and not _are_numbered_names(start[:-1]):
        return False
    lines, labels = (line for _, line in text.lines()), dict[str, str]()
    for line in islice(lines, _MOST_NODES):
        if line == _DIVIDER:
            return _join_nodes(islice(lines, _SAMPLE_EDGES), labels)
        node, label = _split(line, 2)
        if node in labels or node.startswith(("#", "%")):
            break
        labels[node] = label
    return False


def _are_numbered_names(lines: list[str]) -> bool:
    words = [_split(line, 3) for line in lines]
    names = sum(not second.isdecimal() for _, second, _ in words)
    return 2 * names > len(words) and all(first.isdecimal() for first, _, _ in words)


def _join_nodes(lines: Iterable[str], labels: dict[str, str]) -> bool:
    """Whether the lines are edges between the nodes, whose labels are not themselves targets."""
    ends = [end for line in lines for end in _split(line, 3)[:2]]
    targets = sum(_split(label, 2)[0] in labels for node, label in labels.items() if label != node)
    known = sum(end in labels for end in ends)
    return bool(ends) and known >= 0.9 * len(ends) and 2 * targets < len(labels)


def read_tgf(text: Text, options: ReadOptions) -> Parsed:
    graph, in_edges = GraphBuilder("TGF", options, text.source.limit), False
    for number, line in text.lines():
        if line == _DIVIDER:
            in_edges = True
        elif in_edges:
            source, target, label = _split(line, 3)
            graph.add_edge(source, target, number, {"label": label} if label else {})
        else:
            node, label = _split(line, 2)
            graph.add_node(node, number, {"label": label} if label else {})
    return graph.finish(names=("label",))


def _split(line: str, count: int) -> list[str]:
    """The first words and the rest of the line, filled up with blanks."""
    return (line.split(None, count - 1) + [""] * count)[:count]
