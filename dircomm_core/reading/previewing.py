"""A quick look at how a file would be read, before it is."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from dircomm_core.errors import InputError
from dircomm_core.reading.detect import Document, Rows, detect, open_node_table
from dircomm_core.reading.options import ReadOptions
from dircomm_core.reading.packing import unpack
from dircomm_core.reading.read import parse
from dircomm_core.reading.source import FilePath, Source, blame, quoted
from dircomm_core.reading.tables.edges import EdgeTable
from dircomm_core.reading.tables.header import Head
from dircomm_core.reading.tables.table import SAMPLE_ROWS

_ROWS = 10
_COLUMNS = 50
_QUICK_BYTES = 1 << 21  # a graph file's edges may all be at its end, so only small ones are shown


@dataclass(frozen=True)
class Preview:
    """The first rows of a file, and what would be made of them.

    Attributes:
        name: The file's name.
        format: Its format, in words.
        is_table: Whether the columns can be chosen. If not, `rows` are its first edges.
        columns: Distinct names, each valid as the `source`, `target` or `weight` option.
        rows: The first rows below any header, as text, as long as `columns`.
        header: Whether the first row names the columns.
        separator: The separator of a text table.
        source: The column of sources, before any `reverse`. None if it is not clear.
        target: The column of targets.
        weight: The column of weights.
        example: One edge in words, after any `reverse`.
        notes: How the file would be read.
        problem: Why it cannot be read with these options, if that shows already.
    """

    name: str
    format: str
    is_table: bool = False
    columns: tuple[str, ...] = ()
    rows: tuple[tuple[str, ...], ...] = ()
    header: bool = False
    separator: str | None = None
    source: str | None = None
    target: str | None = None
    weight: str | None = None
    example: str | None = None
    notes: tuple[str, ...] = ()
    problem: str | None = None


def preview(path: FilePath, nodes: FilePath | None = None, **options: Any) -> Preview:
    """Look at the start of a file, with the options of `read_network`.

    Raises `InputError` only when there is nothing to show. Other faults are in `problem`.
    """
    chosen, file = ReadOptions(**options), Source.from_path(path)
    with blame(file.name):
        inner = unpack(file, chosen.part)
        content = detect(inner, chosen)
        is_small = len(inner.head(_QUICK_BYTES + 1)) <= _QUICK_BYTES
    if isinstance(content, Rows):
        shown = _table_rows(file.name, content)
    else:
        shown = Preview(file.name, content.format)
    try:
        with blame(file.name):
            if isinstance(content, Rows):
                edges = EdgeTable(content.table, content.head, chosen)
                shown = _with_columns(shown, edges)
                shown = _with_first_edge(shown, edges, chosen)
            elif is_small:
                shown = _with_edges(shown, content, chosen)
        if nodes is not None:
            node_file = Source.from_path(nodes)
            with blame(node_file.name):
                open_node_table(unpack(node_file), chosen)
    except InputError as error:
        return replace(shown, problem=str(error))
    return shown


def _table_rows(name: str, content: Rows) -> Preview:
    head = content.head
    columns = range(min(head.width, _COLUMNS))
    return Preview(
        name,
        content.table.format,
        is_table=True,
        columns=tuple(_column_name(head, column) for column in columns),
        rows=tuple(tuple(row.cell(column) for column in columns) for row in head.body[:_ROWS]),
        header=head.in_first_row or content.table.names is not None,
        separator=content.table.separator,
    )


def _column_name(head: Head, column: int) -> str:
    name = head.name(column)
    return name if name and head.find(name, "") == column else f"column {column + 1}"


def _with_columns(shown: Preview, edges: EdgeTable) -> Preview:
    layout, head = edges.layout, edges.head
    return replace(
        shown,
        format=edges.format,
        source=_column_name(head, layout.source),
        target=_column_name(head, layout.target),
        weight=None if layout.weight is None else _column_name(head, layout.weight),
        notes=tuple(edges.notes),
    )


def _with_first_edge(shown: Preview, edges: EdgeTable, options: ReadOptions) -> Preview:
    batch = edges.first_batch(SAMPLE_ROWS)
    sources, targets = batch.sources.to_pylist(), batch.targets.to_pylist()
    if not sources:
        raise InputError("it has a header but no edges.")
    place = int(np.argmax([one != other for one, other in zip(sources, targets, strict=True)]))
    weight = None if batch.weights is None else batch.weights[place]
    both = np.broadcast_to(batch.undirected, len(sources))[place]
    return replace(shown, example=_in_words(sources[place], targets[place], weight, both, options))


def _with_edges(shown: Preview, content: Document, options: ReadOptions) -> Preview:
    parsed = parse(content, options)
    weights = None if options.ignore_weights else parsed.weights
    columns = [list(parsed.labels[ends[:_ROWS]]) for ends in (parsed.sources, parsed.targets)]
    if weights is not None:
        columns.append([f"{weight:g}" for weight in weights[:_ROWS]])
    place = int(np.argmax(parsed.sources != parsed.targets))
    source, target = (parsed.labels[ends[place]] for ends in (parsed.sources, parsed.targets))
    both = np.broadcast_to(parsed.undirected, len(parsed.sources))[place]
    return replace(
        shown,
        columns=("source", "target", "weight")[: len(columns)],
        rows=tuple(zip(*columns, strict=True)),
        source="source",
        target="target",
        weight=None if weights is None else "weight",
        example=_in_words(
            source, target, None if weights is None else weights[place], both, options
        ),
        notes=tuple(parsed.notes),
    )


def _in_words(source: str, target: str, weight: Any, both: Any, options: ReadOptions) -> str:
    first, second = map(quoted, (target, source) if options.reverse else (source, target))
    edge = f"{first} and {second} point at each other" if both else f"{first} points at {second}"
    return f"{edge}." if weight is None else f"{edge}, with weight {weight:g}."
