"""From edge files to a store, as an outline of its steps."""

import os
from collections.abc import Callable, Sequence
from dataclasses import asdict
from pathlib import Path

import pyarrow as pa

from dircomm_core.errors import InputError
from dircomm_core.model.network.report import UNDIRECTED_NOTE, Report, counted
from dircomm_core.read.options import ReadOptions
from dircomm_core.read.source import FilePath, Source, brief, quoted
from dircomm_core.storage.store.arrays import Maps
from dircomm_core.storage.store.engine import engine_in, require_duckdb
from dircomm_core.storage.store.manifest import Manifest, write_manifest
from dircomm_core.storage.store.numbering import Nodes, number_nodes
from dircomm_core.storage.store.opening import map_network
from dircomm_core.storage.store.replacing import replacing_store
from dircomm_core.storage.store.sorting import Tally, key_edges, write_columns, write_rows
from dircomm_core.storage.store.spooling import Spooled, open_files, spool_edges
from dircomm_core.storage.store.summary import summary_of
from dircomm_core.storage.store.weighing import weigh_roles

DEFAULT_MEMORY = 2 * 10**9
_READING_SHARE = 0.2


def build_store(
    paths: Sequence[FilePath],
    out: FilePath,
    nodes: FilePath | None = None,
    options: ReadOptions | None = None,
    *,
    memory: int = DEFAULT_MEMORY,
    progress: Callable[[str, float], object] = lambda step, share: None,
) -> None:
    """Write the store that opens as the network of these files. `memory` is in bytes."""
    require_duckdb()
    options, store = options or ReadOptions(), Path(out).expanduser().resolve()
    node_file = None if nodes is None else Source.from_path(nodes)
    try:
        with replacing_store(store) as (folder, work), engine_in(work, memory) as engine:
            files = open_files(
                paths, options, lambda done: progress("reading", _READING_SHARE * done)
            )
            spooled = spool_edges(engine, files)
            pa.default_memory_pool().release_unused()
            progress("numbering", _READING_SHARE)
            numbered = number_nodes(engine, spooled, node_file, options, folder)
            pa.default_memory_pool().release_unused()
            progress("joining", 0.35)
            key_edges(engine, spooled, numbered, reverse=options.reverse)
            progress("rows", 0.55)
            tally = write_rows(engine, spooled, numbered.count, options, folder)
            progress("columns", 0.75)
            column_weights = write_columns(engine, tally, numbered.count, folder)
            progress("sealing", 0.95)
            weigh_roles(folder, tally, column_weights)
            name = files[0].name if len(paths) == 1 else store.name
            _seal(folder, name, numbered, tally, _report(spooled, numbered, tally, options))
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno else brief(error)
        raise InputError(f"Cannot build the store {os.fspath(out)}: {cause}.") from error


def _report(spooled: Spooled, nodes: Nodes, tally: Tally, options: ReadOptions) -> Report:
    notes = [*spooled.notes, *nodes.notes]
    if options.reverse:
        notes.append("Every edge was turned around.")
    if spooled.undirected == spooled.rows:
        notes.append(UNDIRECTED_NOTE)
    elif spooled.undirected:
        notes.append(
            f"{counted(spooled.undirected, 'undirected edge')} counted in both directions."
        )
    if options.ignore_weights:
        notes.append("Weights are ignored.")
    if nodes.name_column is not None:
        notes.append(f"Display names come from {quoted(nodes.name_column)}.")
    return Report(
        rows=tally.rows,
        self_loops=tally.self_loops,
        self_loops_kept=options.keep_self_loops,
        repeats=tally.kept - tally.edges,
        repeats_summed=options.sum_repeats,
        zero_weights=tally.zero_weights,
        notes=tuple(notes),
    )


def _seal(folder: Path, name: str, nodes: Nodes, tally: Tally, report: Report) -> None:
    fields: Manifest = {
        "name": name,
        "nodes": nodes.count,
        "edges": tally.edges,
        "attributes": nodes.attributes,
        "name_attribute": nodes.name_column,
        "report": asdict(report),
    }
    network = map_network(Maps(folder), {**fields, "files": os.listdir(folder)})
    fields.update(
        fingerprint=network.internal.fingerprint,
        reciprocity=network.reciprocity,
        total_weight=network.internal.total_weight,
        census=summary_of(network)._asdict(),
    )
    write_manifest(folder, fields)
