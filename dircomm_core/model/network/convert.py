"""Networks from objects in memory."""

import os
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

from dircomm_core.compiled import Array
from dircomm_core.errors import InputError
from dircomm_core.model.network.build import both_ways, build_network, role_arrays
from dircomm_core.model.network.columns import (
    find_ends,
    find_name_column,
    weight_candidates,
    weight_rank,
)
from dircomm_core.model.network.large_matrices import is_tidy
from dircomm_core.model.network.model import Network
from dircomm_core.model.network.report import UNDIRECTED_NOTE, Report, counted
from dircomm_core.model.network.roles import MAX_NODES
from dircomm_core.role_graph import read_only


@dataclass
class _Edges:
    labels: pd.Index
    sources: Array
    targets: Array
    weights: Array | None = None
    attributes: pd.DataFrame | None = None
    undirected: bool = False
    notes: list[str] = field(default_factory=list)


def as_network(
    x: Any,
    *,
    source: Hashable | None = None,
    target: Hashable | None = None,
    weight: Hashable | None = None,
    ignore_weights: bool = False,
    keep_self_loops: bool = False,
    sum_repeats: bool = True,
) -> Network:
    """Make a network from an object in memory, which is left unchanged.

    Args:
        x: A square SciPy sparse matrix or NumPy array, in which a row points at a column and the
            labels are the row numbers; a DataFrame with a row for each edge, or with the same
            labels on its rows and columns; a networkx or igraph graph, with its node attributes.
            An undirected graph gives both directions. A `Network` is returned as it is.
        source: The DataFrame's column of sources. By default it is found by name, or is the first.
        target: Likewise, the column of targets.
        weight: The column or edge attribute that holds weights. By default, one named `weight`.
        ignore_weights: Give every edge the weight 1.
        keep_self_loops: Keep edges from a node to itself.
        sum_repeats: Add up the weights of a repeated edge. If false, keep the largest.

    Example:
        >>> as_network(pd.DataFrame({"from": ["a", "a"], "to": ["b", "c"]}))
        <Network 'network': 3 nodes, 2 edges>
    """
    if isinstance(x, Network):
        return x
    is_square = sparse.issparse(x) and x.format == "csr" and x.shape == (x.shape[0],) * 2
    if is_square and not ignore_weights and x.shape[0] <= MAX_NODES and is_tidy(x):
        return _from_tidy_matrix(x, Report(x.nnz, 0, keep_self_loops, 0, sum_repeats))
    libraries = {kind.__module__.partition(".")[0] for kind in type(x).__mro__}
    if isinstance(x, pd.DataFrame):
        edges = _from_frame(x, source, target, weight, ignore_weights)
    elif sparse.issparse(x) or isinstance(x, np.ndarray):
        edges = _from_matrix(x)
    elif "networkx" in libraries and hasattr(x, "is_directed"):
        edges = _from_networkx(x, weight, ignore_weights)
    elif "igraph" in libraries and hasattr(x, "get_edgelist"):
        edges = _from_igraph(x, weight, ignore_weights)
    else:
        hint = " Open a file with read_network." if isinstance(x, str | os.PathLike) else ""
        raise InputError(
            f"A {type(x).__name__} is not a network. Give a SciPy sparse matrix, a NumPy array, "
            f"a DataFrame of edges, or a networkx or igraph graph.{hint}"
        )
    arrays = (edges.sources, edges.targets, None if ignore_weights else edges.weights)
    if edges.undirected:
        arrays = both_ways(*arrays)
        edges.notes.append(UNDIRECTED_NOTE)
    return build_network(
        edges.labels,
        *arrays,
        attributes=edges.attributes,
        name_column=None if edges.attributes is None else find_name_column(list(edges.attributes)),
        notes=tuple(edges.notes),
        keep_self_loops=keep_self_loops,
        sum_repeats=sum_repeats,
    )


def _from_tidy_matrix(matrix: Any, report: Report) -> Network:
    labels, (graph, weights, volumes) = pd.RangeIndex(matrix.shape[0]), role_arrays(matrix)
    weights = read_only(weights.copy())  # the user may go on to change the matrix
    return Network(labels, graph, weights, volumes, pd.DataFrame(index=labels), report=report)


def _from_matrix(matrix: Any) -> _Edges:
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(
            f"An adjacency matrix must be square, not of shape {matrix.shape}. "
            "Give a list of edges as a DataFrame."
        )
    labels = pd.RangeIndex(matrix.shape[0])
    if sparse.issparse(matrix):
        entries = sparse.coo_array(matrix)
        return _Edges(labels, entries.row, entries.col, entries.data)
    values = np.asarray(np.ma.filled(matrix, 0))
    if values.dtype.kind not in "biufc":
        raise InputError(f"An adjacency matrix must hold numbers, not {values.dtype}.")
    rows, columns = np.nonzero(values)
    return _Edges(labels, rows, columns, values[rows, columns])


def _from_frame(
    frame: pd.DataFrame, source: Hashable, target: Hashable, weight: Hashable, unweighted: bool
) -> _Edges:
    names = list(frame.columns)
    if source is None and target is None and _is_labelled_matrix(frame):
        edges = _from_matrix(frame[list(frame.index)].to_numpy())
        edges.labels = frame.index.copy()
        edges.notes.append("Read as an adjacency matrix: a row points at a column.")
        return edges
    ends = _frame_ends(names, source, target)
    ids = frame.iloc[:, list(ends)]
    missing = ids.isna().any(axis=1).to_numpy()
    if missing.any():
        raise InputError(f"Row {frame.index[missing][0]} of the DataFrame lacks an id.")
    codes, labels = _number_ids(ids.iloc[:, 0], ids.iloc[:, 1])
    edges = _Edges(labels, codes[: len(frame)], codes[len(frame) :])
    place = None if unweighted else _frame_weight(frame, weight, ends)
    uses = [f"{names[ends[0]]!r} is the source", f"{names[ends[1]]!r} is the target"]
    if place is not None:
        column = frame.iloc[:, place]
        if column.dtype.kind in "mM":
            raise InputError(f"The column {names[place]!r} holds times, which are not weights.")
        numeric = column.dtype.kind in "biuf"
        edges.weights = column.to_numpy(float if numeric else object, na_value=np.nan)
        uses.append(f"{names[place]!r} is the weight")
    uses += [f"{name!r} is not used" for i, name in enumerate(names) if i not in (*ends, place)]
    edges.notes.append(f"Columns: {'; '.join(uses)}.")
    return edges


def _is_labelled_matrix(frame: pd.DataFrame) -> bool:
    same_labels = frame.shape[0] == frame.shape[1] and set(frame.index) == set(frame.columns)
    if not same_labels or not frame.index.is_unique or frame.empty:
        return False
    if any(dtype.kind not in "biuf" for dtype in frame.dtypes):
        return False
    # Two or three edges under default column names are square too, but not zero on the diagonal.
    numbered = list(frame.columns) == list(range(len(frame)))
    return not numbered or len(frame) > 3 or not np.diag(frame.to_numpy()).any()


def _frame_ends(names: list[Hashable], source: Hashable, target: Hashable) -> tuple[int, int]:
    if len(names) < 2:
        raise InputError("A DataFrame of edges needs a column of sources and one of targets.")
    given = [
        None if name is None else _place_of(name, names, "column") for name in (source, target)
    ]
    usual = find_ends(names) or (0, 1)
    first = given[0] if given[0] is not None else usual[usual[0] == given[1]]
    second = given[1] if given[1] is not None else usual[usual[1] != first]
    if first == second:
        raise InputError("The source and the target must be different columns.")
    return first, second


def _frame_weight(frame: pd.DataFrame, weight: Hashable, ends: tuple[int, int]) -> int | None:
    names = list(frame.columns)
    if weight is not None:
        return _place_of(weight, names, "column")
    for place in weight_candidates(names):
        numeric = frame.dtypes.iloc[place].kind in "biuf"
        if place not in ends and (numeric or weight_rank(names[place]) == 0):
            return place
    return None


def _place_of(name: Hashable, names: Sequence[Hashable], kind: str) -> int:
    if name not in names:
        raise InputError(f"There is no {kind} {name!r}. There are: {list(names)}.")
    return names.index(name)


def _number_ids(sources: pd.Series, targets: pd.Series) -> tuple[Array, pd.Index]:
    sides = [
        side.astype(side.cat.categories.dtype) if side.dtype == "category" else side
        for side in (sources, targets)
    ]
    if sides[0].dtype != sides[1].dtype:
        # A common numeric type could be float, which rounds long ids together.
        sides = [side.astype(object) for side in sides]
    try:
        codes, labels = pd.factorize(pd.concat(sides, ignore_index=True))
    except TypeError as error:
        raise InputError(f"Ids must be text, numbers or other hashable values: {error}.") from error
    return codes, _label_index(list(labels)) if labels.dtype == object else labels


def _label_index(labels: list[Hashable]) -> pd.Index:
    index = pd.Index(labels, dtype=object, tupleize_cols=False)
    return index.infer_objects() if index.inferred_type in ("string", "integer") else index


def _from_networkx(graph: Any, weight: Hashable, unweighted: bool) -> _Edges:
    places = {node: place for place, node in enumerate(graph)}
    listed = list(graph.edges(data=True))
    ends = np.array([(places[u], places[v]) for u, v, _ in listed], np.int64).reshape(-1, 2)
    edges = _Edges(_label_index(list(places)), *ends.T)
    edges.undirected = not graph.is_directed()
    edges.attributes = _attribute_table([values for _, values in graph.nodes(data=True)])
    names = list(dict.fromkeys(name for _, _, values in listed for name in values))
    chosen = None if unweighted else _weight_attribute(names, weight)
    if chosen is not None:
        _set_weights(edges, chosen, [values.get(chosen) for _, _, values in listed])
    return edges


def _from_igraph(graph: Any, weight: Hashable, unweighted: bool) -> _Edges:
    ends = np.array(graph.get_edgelist(), np.int64).reshape(-1, 2)
    edges = _Edges(pd.RangeIndex(graph.vcount()), *ends.T)
    edges.undirected = not graph.is_directed()
    columns = {name: graph.vs[name] for name in graph.vs.attributes()}
    if "name" in columns:
        names = _label_index(columns["name"])
        if names.is_unique and not names.hasnans:
            edges.labels = names
            del columns["name"]
        else:
            edges.notes.append("Vertex names are missing or repeated, so ids are vertex numbers.")
    edges.attributes = pd.DataFrame(
        {name: _attribute_column(values) for name, values in columns.items()},
        index=range(graph.vcount()),
    )
    chosen = None if unweighted else _weight_attribute(graph.es.attributes(), weight)
    if chosen is not None:
        _set_weights(edges, chosen, graph.es[chosen])
    return edges


def _attribute_table(rows: list[dict[Hashable, Any]]) -> pd.DataFrame:
    names = dict.fromkeys(name for row in rows for name in row)
    columns = {str(name): _attribute_column([row.get(name) for row in rows]) for name in names}
    return pd.DataFrame(columns, index=range(len(rows)))


def _attribute_column(values: list[Any]) -> pd.Series:
    column = pd.Series(values, dtype=object)
    if pd.api.types.infer_dtype(column) == "integer":
        # Left to pandas, a missing value would turn long integers into floats.
        fits = all(abs(value) < 2**63 for value in column.dropna())
        return pd.Series(pd.array(values, "Int64")) if fits else column
    return column.infer_objects()


def _weight_attribute(names: list[Hashable], weight: Hashable) -> Hashable:
    if weight is not None:
        return names[_place_of(weight, names, "edge attribute")]
    return next((name for name in names if weight_rank(name) == 0), None)


def _set_weights(edges: _Edges, name: Hashable, values: list[Any]) -> None:
    edges.weights = np.fromiter((1 if value is None else value for value in values), object)
    edges.notes.append(f"The edge attribute {name!r} is the weight.")
    if missing := sum(value is None for value in values):
        edges.notes.append(f"{counted(missing, 'edge')} without a weight got the weight 1.")
