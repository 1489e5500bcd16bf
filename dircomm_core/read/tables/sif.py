"""Cytoscape's SIF: a source, a kind of interaction, then any number of targets."""

from dircomm_core.errors import InputError
from dircomm_core.read.graphs.builder import GraphBuilder
from dircomm_core.read.options import WHITESPACE, ReadOptions
from dircomm_core.read.parsed import Parsed
from dircomm_core.read.source import listed
from dircomm_core.read.tables.ends import is_relation
from dircomm_core.read.tables.header import Head
from dircomm_core.read.tables.table import Table
from dircomm_core.read.text import Text
from dircomm_core.read.weights import is_number

_KINDS = {"pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"}


def looks_like_sif(table: Table, head: Head) -> bool:
    """Whether a table is SIF. With one target in each row, it reads as an edge table anyway."""
    if head.names is not None or table.separator not in ("\t", WHITESPACE):
        return False
    rows = [row.filled for row in table.sample]
    full = [cells for cells in rows if len(cells) > 2]
    if not full or any(len(cells) == 2 for cells in rows) or all(len(cells) == 3 for cells in rows):
        return False
    sources, kinds = [cells[0] for cells in full], [cells[1] for cells in full]
    targets = [cell for cells in full for cell in cells[2:]]
    if any(map(is_number, targets)) and not any(map(is_number, sources)):
        return False
    even = len({len(cells) for cells in rows}) == 1
    return is_relation(sources, kinds, targets) and (not even or set(kinds) <= _KINDS)


def read_sif(text: Text, options: ReadOptions) -> Parsed:
    # As in Cytoscape: one tab anywhere, and spaces belong to the names.
    tabbed = any("\t" in line for _, line in text.lines())
    separator = options.separator or ("\t" if tabbed else WHITESPACE)
    graph, kinds = GraphBuilder("Cytoscape SIF", options, text.source.limit), dict[str, None]()
    for number, line in text.lines():
        if line.startswith("# "):
            continue
        parts = line.split(None if separator == WHITESPACE else separator)
        cells = [cell for part in parts if (cell := part.strip())]
        if len(cells) == 2:
            raise InputError(f"line {number} has a source and an interaction, but no target.")
        if cells:
            graph.place(cells[0])
        for target in cells[2:]:
            if len(kinds) < 4:  # the note names three
                kinds[cells[1]] = None
            graph.add_edge(cells[0], target, number)
    parsed = graph.finish(declares_nodes=False)
    parsed.notes.append(
        f"The first name in a line is the source. The interaction is not used: {listed([*kinds])}."
    )
    return parsed
