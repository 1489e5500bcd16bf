"""From a path to a network: unpack, detect, parse, join the node tables, build."""

import os

import numpy as np
import pandas as pd

from dircomm_core.errors import InputError
from dircomm_core.network.build import both_ways, build_network
from dircomm_core.network.model import Network
from dircomm_core.network.report import UNDIRECTED_NOTE, counted
from dircomm_core.reading.detect import Document, Rows, detect, open_node_table
from dircomm_core.reading.konect import is_entity_file, read_entities
from dircomm_core.reading.lookalikes import id_warnings
from dircomm_core.reading.nodes import join_nodes, read_node_table
from dircomm_core.reading.options import Column, ReadOptions
from dircomm_core.reading.packing import base_name, node_table_beside, unpack
from dircomm_core.reading.parsed import Parsed
from dircomm_core.reading.source import FilePath, Progress, Source, blame, listed, quoted
from dircomm_core.reading.tables.edges import EdgeTable


def read_network(
    path: FilePath,
    nodes: FilePath | None = None,
    *,
    source: Column | None = None,
    target: Column | None = None,
    weight: Column | None = None,
    header: bool | None = None,
    separator: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    format: str | None = None,
    part: str | None = None,
    node_id: Column | None = None,
    node_name: Column | None = None,
    reverse: bool = False,
    ignore_weights: bool = False,
    keep_self_loops: bool = False,
    sum_repeats: bool = True,
    two_mode: bool = False,
    time: Column | None = None,
    signs: str | None = None,
    list_separator: str | None = None,
    only_records: bool = False,
    min_cited: int = 1,
) -> Network:
    """Read a network file. Ids stay text, and `network.report.lines()` says how it was read.

    The file may be an edge table (CSV, TSV, spaces, xlsx, Parquet, SNAP, KONECT), an adjacency
    matrix, SIF, GraphML, GEXF, GML, Pajek, Matrix Market, SciPy's npz or node-link JSON, and may
    be in gz, bz2, xz, zip or tar. An option left at None is found from the content.

    Args:
        path: The file; or a `.dircomm` file, or the folder of a store, which take no options.
        nodes: A table of display names and attributes, joined on ids as text.
        source: The column of sources: its name, or its number counted from 1.
        target: The column of targets.
        weight: The column or edge attribute that holds the weights.
        header: Whether the first row names the columns.
        separator: One character, or "comma", "semicolon", "tab", "bar" or "space".
        encoding: The text encoding, such as "windows-1251".
        decimal: The decimal mark of the weights, "." or ",".
        format: "edges", "matrix", "sif", "graphml", "gexf", "gml", "pajek", "matrix-market" or
            "json".
        part: The file in an archive, or the sheet in a workbook.
        node_id: The node table's column of ids.
        node_name: The node attribute to show as a name.
        reverse: Turn every edge around.
        ignore_weights: Give every edge the weight 1.
        keep_self_loops: Keep edges from a node to itself.
        sum_repeats: Add up the weights of a repeated edge. If false, keep the largest.
        two_mode: Sources and targets are different kinds of thing, even where ids are equal.
        time: A column of dates or Unix times, to keep on the edges as `network.times`.
        signs: Of signed weights, keep the "positive" or the "negative" edges.
        list_separator: What parts the items where a cell lists several ends, or "none".
        only_records: Of a database export, keep only the works that have a record in the files.
        min_cited: Keep a work without a record only if this many records cite it.

    Raises:
        InputError: The file is faulty, ambiguous or beyond a limit. The message says which.

    Example:
        >>> network = read_network("edges.csv", nodes="nodes.csv")  # doctest: +SKIP
    """
    given = {name: value for name, value in locals().items() if name not in ("path", "nodes")}
    return read_with(path, nodes, ReadOptions(**given))


def read_with(
    path: FilePath, nodes: FilePath | None, options: ReadOptions, progress: Progress | None = None
) -> Network:
    """`read_network`, calling `progress` with the share of the file read. It may raise to stop."""
    if (ready := _ready_network(path, nodes is not None or options != ReadOptions())) is not None:
        return ready
    file = Source.from_path(path, progress)
    node_file = None if nodes is None else Source.from_path(nodes)
    with blame(file.name):
        inner = unpack(file, options.part)
        content = detect(inner, options)
        parsed = parse(content, options)
        if inner.siblings:
            parsed.notes.insert(0, f"The network is {quoted(inner.name)} in the archive.")
        _join_packed_tables(parsed, inner, content, options, node_file is None)
    if node_file is not None:
        with blame(node_file.name):
            _join(parsed, node_file, options)
    with blame(file.name):
        return _build(parsed, file.name, options)


def open_edge_table(path: FilePath, options: ReadOptions) -> EdgeTable:
    """An edge table to be read in batches, for a network that need not fit in memory.

    The batches follow the file: `reverse`, `layout.two_mode` and `undirected` are the caller's to
    apply. Read them inside `blame(name)`, so that an error names the file.
    """
    file = Source.from_path(path)
    with blame(file.name):
        content = detect(unpack(file, options.part), options)
        if isinstance(content, Document):
            raise InputError(f"it is {content.format}, not a table with an edge in each row.")
        return EdgeTable(content.table, content.head, options)


def parse(content: Rows | Document, options: ReadOptions) -> Parsed:
    if isinstance(content, Rows):
        parsed = EdgeTable(content.table, content.head, options).read()
    else:
        parsed = content.read()
    parsed.require_edges()
    if options.two_mode:
        parsed.split_modes()
    return parsed


def _ready_network(path: FilePath, has_options: bool) -> Network | None:
    """The network of a store or of a saved harvest. Both packages build on this one."""
    from dircomm_core.saving import is_saved, load
    from dircomm_core.store import is_store, open_store

    if not isinstance(path, str | os.PathLike):
        return None
    path = os.path.expanduser(path)
    name, stored = os.path.basename(os.path.normpath(path)), is_store(path)
    with blame(name):
        if not stored and not is_saved(path):
            return None
    if has_options:
        what = "a store" if stored else "a saved harvest"
        raise InputError(f"{name} is {what}, so a node table and reading options do not apply.")
    return open_store(path) if stored else load(path).network


def _join(parsed: Parsed, source: Source, options: ReadOptions) -> None:
    source = unpack(source)
    if is_entity_file(source):
        join_nodes(parsed, read_entities(source, parsed))
    else:
        table = open_node_table(source, options)
        join_nodes(parsed, read_node_table(base_name(source), table, parsed, options))


def _join_packed_tables(
    parsed: Parsed, inner: Source, content: Rows | Document, options: ReadOptions, wanted: bool
) -> None:
    """Join the node tables that came with the edges. Nobody asked, so a fault is only a note."""
    files = [other for other in inner.siblings if is_entity_file(other)]
    if wanted and (beside := node_table_beside(inner)):
        files.append(beside)
    for file in files:
        try:
            _join(parsed, file, options)
        except InputError as error:
            parsed.notes.append(f"{base_name(file)} is not used: {error}")
    sheet = content.node_sheet if isinstance(content, Rows) else None
    if wanted and sheet is not None and sheet.sample:
        try:
            join_nodes(parsed, read_node_table("Node sheet", sheet, parsed, options))
        except InputError as error:
            parsed.notes.append(f"The node sheet is not used: {error}")


def _build(parsed: Parsed, name: str, options: ReadOptions) -> Network:
    notes = [f"Read as {parsed.format}.", *parsed.notes, *id_warnings(parsed.labels)]
    edges = parsed.take_edges()
    if options.reverse:
        edges[:2] = edges[1], edges[0]
        notes.append("Every edge was turned around.")
    if np.all(parsed.undirected):
        notes.append(UNDIRECTED_NOTE)
    elif count := int(np.count_nonzero(parsed.undirected)):
        notes.append(f"{counted(count, 'undirected edge')} counted in both directions.")
    if np.any(parsed.undirected):
        edges[:] = both_ways(edges[0], edges[1], edges[2], parsed.undirected)
    if options.ignore_weights:
        edges[2] = None
        notes.append("Weights are ignored.")
    shown = _name_column(parsed, options)
    if shown is not None:
        notes.append(f"Display names come from {quoted(shown)}.")
    return build_network(
        parsed.labels,
        # Popped, so that each array is freed as soon as the builder has replaced it.
        edges.pop(0),
        edges.pop(0),
        edges.pop(0),
        attributes=parsed.attributes.reindex(pd.RangeIndex(len(parsed.labels))),
        name_column=shown,
        name=name,
        notes=tuple(notes),
        keep_self_loops=options.keep_self_loops,
        sum_repeats=options.sum_repeats,
    )


def _name_column(parsed: Parsed, options: ReadOptions) -> str | None:
    wanted = options.node_name
    if wanted in parsed.attributes.columns:
        return str(wanted)
    if wanted is not None and not (str(wanted).isdigit() and parsed.name_column):
        known = listed(list(parsed.attributes), 20) or "none"
        raise InputError(
            f"the node name option names no attribute: {quoted(wanted)}. "
            f"The attributes are: {known}."
        )
    return parsed.name_column
