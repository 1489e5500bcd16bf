"""Open a network from any path: network files, a store, or a saved harvest."""

import os

from dircomm_core.errors import InputError
from dircomm_core.model.network.model import Network
from dircomm_core.read.gathering import Paths, as_paths
from dircomm_core.read.options import Column, ReadOptions
from dircomm_core.read.read import read_files
from dircomm_core.read.source import FilePath, Progress, Source, blame
from dircomm_core.session.saved import load
from dircomm_core.storage.saving import is_saved
from dircomm_core.storage.store import is_store, open_store


def read_network(
    path: Paths,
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
    day_first: bool | None = None,
    signs: str | None = None,
    list_separator: str | None = None,
    only_records: bool = False,
    min_cited: int = 1,
) -> Network:
    """Read a network file. Ids stay text, and `network.report.lines()` says how it was read.

    The file may be an edge table (CSV, TSV, spaces, xlsx, Parquet, SNAP, KONECT), an adjacency
    matrix, SIF, GraphML, GEXF, GML, Pajek, Matrix Market, SciPy's npz or node-link JSON. It may be
    an export of Web of Science, Scopus, OpenAlex or another database, which gives its citations.
    It may be in gz, bz2, xz, zip or tar. An option left at None is found from the content.

    Args:
        path: The file. A list of files, a folder or an archive gives one network. A `.dircomm`
            file and the folder of a store take no options.
        nodes: A table of display names and attributes, joined on ids as text.
        source: The column of sources: its name, or its number counted from 1.
        target: The column of targets.
        weight: The column or edge attribute that holds the weights.
        header: Whether the first row names the columns.
        separator: One character, or "comma", "semicolon", "tab", "bar" or "space".
        encoding: The text encoding, such as "windows-1251".
        decimal: The decimal mark of the weights, "." or ",".
        format: "edges", "adjacency-list", "matrix", "sif", "graphml", "gexf", "gml", "tgf",
            "pajek", "matrix-market" or "json".
        part: The file in an archive or folder, or "*" to join them; the sheet in a workbook; or
            the relation in a Pajek file.
        node_id: The node table's column of ids.
        node_name: The node attribute to show as a name.
        reverse: Turn every edge around.
        ignore_weights: Give every edge the weight 1.
        keep_self_loops: Keep edges from a node to itself.
        sum_repeats: Add up the weights of a repeated edge. If false, keep the largest.
        two_mode: Sources and targets are different kinds of thing, even where ids are equal.
        time: A column of dates or Unix times, to keep on the edges as `network.times`.
        day_first: Whether 01/02/2020 in that column is the first of February.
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
    path: Paths, nodes: FilePath | None, options: ReadOptions, progress: Progress | None = None
) -> Network:
    """Return what `read_network` does, with its keywords given as `options`.

    `progress` is called with the share of the files that has been read, and may raise to stop.
    """
    paths = as_paths(path)
    stored = _stored_network(paths, nodes is not None or options != ReadOptions())
    return read_files(paths, nodes, options, progress) if stored is None else stored


def _stored_network(paths: list[FilePath], has_options: bool) -> Network | None:
    """Return the network of a store or a saved harvest, or None if no path is one of those."""
    for given in paths:
        if not isinstance(given, str | os.PathLike):
            return None
        path = os.path.expanduser(given)
        name, stored = Source.name_of(given), is_store(path)
        with blame(name):
            if not stored and not is_saved(path):
                continue
        what = "a store" if stored else "a saved harvest"
        if len(paths) > 1:
            raise InputError(f"{name} is {what}, which cannot be joined with other files.")
        if has_options:
            raise InputError(f"{name} is {what}, so a node table and reading options do not apply.")
        return open_store(path) if stored else load(path).network
    return None
