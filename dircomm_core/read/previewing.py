"""A quick look at how a file would be read, before it is."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from dircomm_core.errors import ChoiceError, InputError
from dircomm_core.read import records
from dircomm_core.read.detect import Rows, detect, open_node_table
from dircomm_core.read.gathering import Gathered, Paths, as_paths, gather
from dircomm_core.read.options import ReadOptions
from dircomm_core.read.packing import unpack
from dircomm_core.read.parsed import Parsed
from dircomm_core.read.read import check_record_options, parse
from dircomm_core.read.source import FilePath, Source, blame, quoted
from dircomm_core.read.tables.edges import EdgeTable
from dircomm_core.read.tables.header import Head
from dircomm_core.read.tables.table import SAMPLE_ROWS

MOST_BYTES_DATED = 100_000_000  # dates take memory, so those of a larger file must be asked for
_ROWS = 10
_COLUMNS = 50
_MOST_CHOICES = 8
_QUICK_BYTES = 1 << 21  # a graph file's edges may all be at its end, so only small ones are shown


class Offered(NamedTuple):
    """A choice, with one edge that it would give."""

    title: str
    options: dict[str, Any]
    example: str | None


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
        choices: The ways in which the problem can be settled.
        time: The column of dates.
        is_export: Whether it holds a database's records.
        unused_time: The one other column that evidently holds times.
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
    choices: tuple[Offered, ...] = ()
    time: str | None = None
    is_export: bool = False
    unused_time: str | None = None


def preview(path: Paths, nodes: FilePath | None = None, **options: Any) -> Preview:
    """Look at the start of a file, or of the first of several, with the options of `read_network`.

    Raises `InputError` only when there is nothing to show. Other faults are in `problem`.
    """
    paths = as_paths(path)
    shown, error = _look(paths, nodes, ReadOptions(**options))
    return shown if error is None else with_problem(shown, error, paths, options)


def evident_time(path: Paths, options: dict[str, Any]) -> str | None:
    """A value for the `time` option that adds dates to the edges, and changes nothing else."""
    with suppress(InputError):
        plain, _ = _look(as_paths(path), None, ReadOptions(**options))
        if plain.time is None and plain.unused_time is not None:
            timed = replace(ReadOptions(**options), time=plain.unused_time)
            dated, error = _look(as_paths(path), None, timed)
            if error is None and _edges_of(dated) == _edges_of(plain):
                return plain.unused_time
    return None


def _edges_of(shown: Preview) -> tuple[object, ...]:
    return shown.source, shown.target, shown.weight, shown.header, shown.example


def with_problem(
    shown: Preview, error: InputError, path: Paths, options: dict[str, Any]
) -> Preview:
    """The preview with an error, and with what each of the error's choices would give."""
    offered = []
    for choice in error.choices[:_MOST_CHOICES] if isinstance(error, ChoiceError) else ():
        example = None
        with suppress(InputError):
            chosen, _ = _look(as_paths(path), None, ReadOptions(**options | choice.options))
            example = chosen.example
        offered.append(Offered(choice.title, choice.options, example))
    return replace(shown, problem=str(error), choices=tuple(offered))


def _look(
    paths: list[FilePath], nodes: FilePath | None, options: ReadOptions
) -> tuple[Preview, InputError | None]:
    shown = None
    try:
        found = gather(paths, options)
        looks = _export_looks(found, options) if found.are_records else _plain_looks(found, options)
        for look in looks:
            shown = replace(look, notes=(*found.notes, *look.notes))
        assert shown is not None
        if nodes is not None:
            node_file = Source.from_path(nodes)
            with blame(node_file.name):
                open_node_table(unpack(node_file), options)
    except InputError as error:
        if shown is None and not isinstance(error, ChoiceError):
            raise
        return shown or Preview(Source.name_of(paths[0]), "a file"), error
    return shown, None


def _plain_looks(found: Gathered, options: ReadOptions) -> Iterator[Preview]:
    """Ever fuller previews, so that what came before a fault can still be shown."""
    file = found.files[0]
    with blame(found.name if len(found.files) == 1 else file.name):
        content = detect(file, options)
        if isinstance(content, Rows):
            yield (shown := _table_rows(found.name, content))
            edges = EdgeTable(content.table, content.head, options)
            # Naming columns in the options can reveal a header.
            shown = _table_rows(found.name, replace(content, head=edges.head))
            yield (shown := _with_columns(shown, edges))
            yield _with_first_edge(shown, edges, options)
        else:
            yield (shown := Preview(found.name, content.format))
            if len(file.head(_QUICK_BYTES + 1)) <= _QUICK_BYTES:
                yield _with_edges(shown, parse(content, options), options)


def _export_looks(found: Gathered, options: ReadOptions) -> Iterator[Preview]:
    shown = Preview(found.name, str(found.export_format), is_export=True)
    yield shown
    check_record_options(found.name, options)
    try:
        parsed = records.sample_records(found.files[0], options)
    except InputError:
        if len(found.files) > 1:  # the others may have what this one lacks
            return
        raise
    if not len(parsed.sources):  # the references may start further down
        return
    names = parsed.attributes[parsed.name_column].reindex(range(len(parsed.labels)))
    parsed.labels = pd.Index(names.fillna(pd.Series(parsed.labels)))
    shown = _with_edges(shown, parsed, options)
    yield replace(shown, columns=("citing", "cited"), source="citing", target="cited", notes=())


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
    layout, head, unused = edges.layout, edges.head, edges.layout.evident_time
    return replace(
        shown,
        format=edges.format,
        source=_column_name(head, layout.source),
        target=_column_name(head, layout.target),
        weight=None if layout.weight is None else _column_name(head, layout.weight),
        time=None if layout.time is None else _column_name(head, layout.time),
        unused_time=None if unused is None else _column_name(head, unused),
        notes=tuple(edges.notes),
    )


def _with_first_edge(shown: Preview, edges: EdgeTable, options: ReadOptions) -> Preview:
    batch = edges.first_batch(SAMPLE_ROWS)
    sources, targets = batch.sources.to_pylist(), batch.targets.to_pylist()
    if not sources:
        if not edges.table.complete:
            return shown  # such as where negative edges or replies are rare
        raise InputError("it has a header but no edges.")
    place = int(np.argmax([one != other for one, other in zip(sources, targets, strict=True)]))
    weight = None if batch.weights is None else batch.weights[place]
    both = np.broadcast_to(batch.undirected, len(sources))[place]
    return replace(shown, example=_in_words(sources[place], targets[place], weight, both, options))


def _with_edges(shown: Preview, parsed: Parsed, options: ReadOptions) -> Preview:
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
