"""A network as its ids, its attributes and its list of edges."""

from dataclasses import asdict

import numpy as np
import pandas as pd
from scipy import sparse

from dircomm_core.compiled import Array
from dircomm_core.model.network.build import role_arrays
from dircomm_core.model.network.model import Network
from dircomm_core.model.network.report import Report
from dircomm_core.model.network.roles import MAX_NODES
from dircomm_core.model.network.times import EdgeTimes
from dircomm_core.read.limits import check_declared_nodes
from dircomm_core.storage.saving.archive import Reader, Writer, entry, require
from dircomm_core.storage.saving.columns import (
    Record,
    read_column,
    read_table,
    write_column,
    write_table,
)
from dircomm_core.storage.saving.values import from_json, to_json

_REPORT_FIELDS = {
    **dict.fromkeys(("rows", "self_loops", "repeats", "zero_weights"), int),
    **dict.fromkeys(("self_loops_kept", "repeats_summed"), bool),
}


def write_network(out: Writer, network: Network) -> Record:
    nodes, edges, graph = network.node_count, network.edge_count, network.internal.graph
    unknown: set[str] = set()
    record = {
        "name": network.name,
        "nodes": nodes,
        "edges": edges,
        "ids": write_column(out, "nodes/ids", _storable_ids(network.labels, unknown), unknown),
        "attributes": write_table(out, "nodes/attributes", network.attributes, unknown),
        "name_attribute": network.internal.name_column,
        "counts": out.array("edges/counts", np.diff(graph.offsets[: nodes + 1]), "int32"),
        "targets": out.array("edges/targets", graph.neighbours[:edges], "int32", minus=nodes),
    }
    if len(network.internal.edge_weights):
        record["weights"] = out.array("edges/weights", network.internal.edge_weights, "float64")
    if network.internal.times is not None:
        record["times"] = _write_times(out, network.internal.times)
    report = asdict(network.report)
    notes = [
        *report["notes"],
        *(f"Values of type {n} were saved as text." for n in sorted(unknown)),
    ]
    counts = {name: kind(report[name]) for name, kind in _REPORT_FIELDS.items()}
    return record | {"report": counts | {"notes": notes}}


def read_network(source: Reader, record: Record) -> Network:
    nodes, edges = entry(record, "nodes", int), entry(record, "edges", int)
    require(0 < nodes <= MAX_NODES and edges > 0, "the network has no edges, or too many nodes")
    if 4 * nodes > source.file_size:
        check_declared_nodes(nodes, edges)
    matrix = _read_edges(source, record, nodes, edges)
    ids = read_column(source, entry(record, "ids", dict), nodes)
    labels = pd.Index(ids, dtype=ids.dtype, tupleize_cols=False)
    require(
        labels.dtype == object or labels.dtype.kind == "f" or not labels.hasnans, "an id is missing"
    )
    require(labels.is_unique, "two nodes have the same id")
    if labels.dtype == object:
        hash(tuple(labels))
    attributes = read_table(source, entry(record, "attributes", list), nodes).set_axis(labels)
    name_column = entry(record, "name_attribute", str, None)
    require(name_column in (None, *attributes.columns), "the attribute of names is missing")
    name, report = entry(record, "name", str), _read_report(entry(record, "report", dict))
    dated = entry(record, "times", dict, None)
    times = None if dated is None else _read_times(source, dated, edges)
    network = Network(labels, *role_arrays(matrix), attributes, name, report, name_column)
    return network.internal.replace(times=times)


def read_runs(source: Reader, name: str, counts: Array, nodes: int) -> tuple[Array, Array]:
    """Runs of ascending node numbers with these lengths, and where each run starts.

    Kernels index with these numbers unchecked, so this is what keeps a damaged file harmless.
    """
    require(((counts >= 0) & (counts <= nodes)).all(), f"a count for {name} is out of range")
    starts = np.append(0, np.cumsum(counts, dtype=np.int64))
    numbers = source.array(name, "int32", int(starts[-1]))
    if len(numbers):
        require(numbers.min() >= 0 and numbers.max() < nodes, f"{name} names an unknown node")
        rising = np.concatenate([[True], numbers[1:] > numbers[:-1], [True]])
        rising[starts] = True
        require(rising.all(), f"{name} is out of order, or repeats a node")
    return numbers, starts


def _read_edges(source: Reader, record: Record, nodes: int, edges: int) -> sparse.csr_array:
    counts = source.array(entry(record, "counts", str), "int32", nodes)
    targets, starts = read_runs(source, entry(record, "targets", str), counts, nodes)
    require(len(targets) == edges, "the number of edges is wrong")
    weights: Array = np.ones(edges, np.int8)
    if name := entry(record, "weights", str, None):
        weights = source.array(name, "float64", edges)
        require(
            weights.min() > 0 and np.isfinite(weights.max()), "a weight is not positive and finite"
        )
    starts = starts.astype(np.int32 if edges < 2**31 else np.int64)
    return sparse.csr_array((weights, targets, starts), shape=(nodes, nodes))


def _write_times(out: Writer, times: EdgeTimes) -> Record:
    record = {
        "counts": out.array("edges/times/counts", np.bincount(times.edges), "int64"),
        "seconds": out.array("edges/times/seconds", times.times.view(np.int64), "int64"),
    }
    if len(times.weights):
        record["weights"] = out.array("edges/times/weights", times.weights, "float64")
    return record


def _read_times(source: Reader, record: Record, edges: int) -> EdgeTimes:
    counts = source.array(entry(record, "counts", str), "int64", edges)
    require(
        counts.min() > 0 and counts.sum(dtype=float) < 2**50, "a count of dates is out of range"
    )
    seconds = source.array(entry(record, "seconds", str), "int64", int(counts.sum()))
    weights = np.empty(0)
    if name := entry(record, "weights", str, None):
        weights = source.array(name, "float64", len(seconds))
        require(weights.min() > 0 and np.isfinite(weights.max()), "a dated weight is out of range")
    return EdgeTimes(np.repeat(np.arange(edges), counts), seconds.view("datetime64[s]"), weights)


def _read_report(record: Record) -> Report:
    notes = tuple(entry(record, "notes", list))
    require(all(isinstance(note, str) for note in notes), "a note is not text")
    counts = {name: entry(record, name, kind) for name, kind in _REPORT_FIELDS.items()}
    return Report(notes=notes, **counts)


def _storable_ids(labels: pd.Index, unknown: set[str]) -> pd.Series:
    """The ids as they will be read back, numbered if their texts would not tell them apart."""
    if labels.dtype != object:
        return pd.Series(labels)
    ids = [from_json(to_json(label, unknown)) for label in labels]
    if len(set(ids)) < len(ids):
        ids = [f"{label} #{number}" for number, label in enumerate(ids, 1)]
    return pd.Series(np.fromiter(ids, object, len(ids)), dtype=object)
