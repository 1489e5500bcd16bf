"""From a path to a network: unpack, detect, parse, join the node tables, build."""

from dataclasses import replace

import numpy as np
import pandas as pd

from dircomm_core.errors import InputError
from dircomm_core.model.network.build import both_ways, build_network
from dircomm_core.model.network.model import Network
from dircomm_core.model.network.report import UNDIRECTED_NOTE, counted
from dircomm_core.read import records
from dircomm_core.read.detect import Document, Rows, detect, open_node_table
from dircomm_core.read.gathering import Gathered, export_format, gather
from dircomm_core.read.id_warnings import id_warnings
from dircomm_core.read.joining import joined
from dircomm_core.read.konect import is_entity_file, read_entities
from dircomm_core.read.nodes import join_nodes, read_node_table
from dircomm_core.read.options import ReadOptions
from dircomm_core.read.packing import base_name, node_table_beside, unpack
from dircomm_core.read.parsed import Parsed
from dircomm_core.read.source import FilePath, Progress, Source, blame, listed, quoted
from dircomm_core.read.tables.edges import EdgeTable


def read_files(
    paths: list[FilePath],
    nodes: FilePath | None,
    options: ReadOptions,
    progress: Progress | None = None,
) -> Network:
    """Parse network files into one network. `files.read_with` describes the arguments."""
    node_file = None if nodes is None else Source.from_path(nodes)
    found = gather(paths, options, progress)
    node_file = node_file or found.nodes
    if found.are_records:
        check_record_options(found.name, options)
        parsed = records.read_records(found.files, options)
    else:
        parsed = _read_plain(found, options, node_file is None)
    parsed.notes[:0] = found.notes
    if node_file is not None:
        with blame(node_file.name):
            join_node_file(parsed, node_file, options)
    with blame(found.name):
        return _build(parsed, found.name, options)


def check_record_options(name: str, options: ReadOptions) -> None:
    for option in ("weight", "time", "signs", "two_mode"):
        if getattr(options, option):
            raise InputError(
                f"{name} is a database export, so the {option.replace('_', ' ')} option does not "
                "apply. To read it as a plain table, give the source and target options."
            )


def _read_plain(found: Gathered, options: ReadOptions, wants_nodes: bool) -> Parsed:
    names = [found.name] if len(found.files) == 1 else [each.name for each in found.files]
    parts, each_options = [], replace(options, two_mode=options.two_mode and len(names) == 1)
    for name, file in zip(names, found.files, strict=True):
        with blame(name):
            content = detect(file, each_options)
            parts.append(parse(content, each_options))
            join_node_sheet(parts[-1], content, options, wants_nodes)
    with blame(found.name):
        parsed = joined(names, parts)
        if options.two_mode:
            parsed.split_modes()
        join_packed_tables(parsed, found.files[0], options, wants_nodes)
    return parsed


def open_edge_table(path: FilePath, options: ReadOptions) -> EdgeTable:
    """An edge table to be read in batches, for a network that need not fit in memory.

    The batches follow the file: `reverse`, `layout.two_mode` and `undirected` are the caller's to
    apply. Read them inside `blame(name)`, so that an error names the file.
    """
    file = Source.from_path(path)
    with blame(file.name):
        inner = unpack(file, options.part)
        if found := export_format(inner, options):
            raise InputError(f"it is {found}, not a table with an edge in each row.")
        content = detect(inner, options)
        if isinstance(content, Document):
            raise InputError(f"it is {content.format}, not a table with an edge in each row.")
        return EdgeTable(content.table, content.head, options)


def parse(content: Rows | Document, options: ReadOptions) -> Parsed:
    if options.only_records or options.min_cited > 1:
        raise InputError(
            "it is no database export, so the only records and min cited options do not apply."
        )
    if isinstance(content, Rows):
        parsed = EdgeTable(content.table, content.head, options).read()
    else:
        parsed = content.read()
    parsed.require_edges()
    if options.two_mode:
        parsed.split_modes()
    return parsed


def join_node_file(parsed: Parsed, source: Source, options: ReadOptions) -> None:
    source = unpack(source)
    if is_entity_file(source):
        join_nodes(parsed, read_entities(source, parsed))
    else:
        table = open_node_table(source, options)
        join_nodes(parsed, read_node_table(base_name(source), table, parsed, options))


def join_packed_tables(parsed: Parsed, inner: Source, options: ReadOptions, wanted: bool) -> None:
    """Join the node tables that came with the edges. Nobody asked, so a fault is only a note."""
    files = [other for other in inner.siblings if is_entity_file(other)]
    if wanted and (beside := node_table_beside(inner)):
        files.append(beside)
    for file in files:
        try:
            join_node_file(parsed, file, options)
        except InputError as error:
            parsed.notes.append(f"{base_name(file)} is not used: {error}")


def join_node_sheet(
    parsed: Parsed, content: Rows | Document, options: ReadOptions, wanted: bool
) -> None:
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
    times = parsed.times
    if np.any(parsed.undirected):
        times = (
            None if times is None else both_ways(edges[0], edges[1], times, parsed.undirected)[2]
        )
        edges[:] = both_ways(edges[0], edges[1], edges[2], parsed.undirected)
    if options.ignore_weights:
        edges[2] = None
        notes.append("Weights are ignored.")
    shown = name_column_of(parsed, options)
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
        times=times,
    )


def name_column_of(parsed: Parsed, options: ReadOptions) -> str | None:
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
