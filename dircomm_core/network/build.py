"""From numbered edges to a network: the one place where edges are checked and merged."""

import numpy as np
import pandas as pd
from scipy import sparse

from dircomm_core.compiled import Array
from dircomm_core.errors import InputError
from dircomm_core.network.lookup import label_order
from dircomm_core.network.model import Network
from dircomm_core.network.report import Report
from dircomm_core.network.roles import (
    MAX_NODES,
    RoleGraph,
    read_only,
    row_sums,
    scale_weights,
    weight_scale,
)


def build_network(
    labels: pd.Index,
    sources: Array,
    targets: Array,
    weights: Array | None = None,
    *,
    attributes: pd.DataFrame | None = None,
    name_column: str | None = None,
    name: str = "network",
    notes: tuple[str, ...] = (),
    keep_self_loops: bool = False,
    sum_repeats: bool = True,
) -> Network:
    """Build a network from edges given as positions in the distinct `labels`.

    `attributes` has a row for each label. Without `sum_repeats`, a repeated edge keeps its largest
    weight. No argument is changed.
    """
    if len(labels) > MAX_NODES:
        raise InputError(f"The network has {len(labels):,} nodes; the limit is {MAX_NODES:,}.")
    rows = len(sources)
    keep = np.ones(rows, bool)
    if weights is not None:
        weights = _checked_weights(labels, sources, targets, weights)
        keep = weights > 0
    zero_weights = rows - int(np.count_nonzero(keep))
    loops = keep & (sources == targets)
    self_loops = int(np.count_nonzero(loops))
    if not keep_self_loops:
        keep &= ~loops
    if not keep.any():
        raise InputError(_why_edgeless(self_loops, zero_weights))
    if not keep.all():
        sources, targets = sources[keep], targets[keep]
        weights = None if weights is None else weights[keep]

    order = label_order(labels)
    if (np.diff(order) < 0).any():
        rank = np.empty(len(order), np.int32)
        rank[order] = np.arange(len(order))
        labels, sources, targets = labels[order], rank[sources], rank[targets]
        attributes = None if attributes is None else attributes.iloc[order]
    matrix = _merged_matrix(len(labels), sources, targets, weights, sum_repeats)
    repeats = len(sources) - matrix.nnz
    del sources, targets, weights
    report = Report(rows, self_loops, keep_self_loops, repeats, sum_repeats, zero_weights, notes)
    table = pd.DataFrame(index=labels) if attributes is None else attributes.set_axis(labels)
    return Network(labels, *role_arrays(matrix), table, name, report, name_column)


def role_arrays(matrix: sparse.csr_array) -> tuple[RoleGraph, Array, Array]:
    """The role graph, edge weights and volumes of a canonical CSR matrix of positive weights."""
    nodes, edges = matrix.shape[0], matrix.nnz
    lightest, heaviest = float(matrix.data.min()), float(matrix.data.max())
    if not np.isfinite(4 * float(matrix.data.sum(dtype=np.float64))):
        raise InputError("The weights are too large to add up. Divide them by a constant.")
    uniform = lightest == heaviest
    carried = np.ones(edges, np.int8) if uniform else matrix.data
    columns = sparse.csr_array((carried, matrix.indices, matrix.indptr), matrix.shape).tocsc()
    offsets = np.concatenate([matrix.indptr, columns.indptr[1:].astype(np.int64) + edges])
    neighbours = np.concatenate([matrix.indices, columns.indices], dtype=np.int32)
    neighbours[:edges] += nodes
    unit = uniform and heaviest == 1
    edge_weights = np.empty(0) if unit else matrix.data.astype(np.float64, copy=False)
    if uniform:
        weights = np.empty(0, np.float32)
        degrees = np.diff(offsets).astype(np.float64)
        volumes = degrees if unit else degrees * heaviest
    else:
        scale = weight_scale(edge_weights)
        weights = np.empty(2 * edges, np.float32)
        weights[:edges] = scale_weights(matrix.data, *scale)
        weights[edges:] = scale_weights(columns.data, *scale)
        degrees = row_sums(offsets, weights)
        volumes = np.concatenate([row_sums(side.indptr, side.data) for side in (matrix, columns)])
    graph = RoleGraph(*map(read_only, (offsets, neighbours, weights, degrees)))
    return graph, read_only(edge_weights), read_only(volumes)


def _checked_weights(labels: pd.Index, sources: Array, targets: Array, weights: Array) -> Array:
    if np.iscomplexobj(weights):
        raise InputError("Weights must be real numbers, not complex ones.")
    try:
        weights = np.asarray(weights, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"Weights must be numbers: {error}.") from error
    usable = np.isfinite(weights) & (weights >= 0)
    if not usable.all():
        row = int(np.argmin(usable))
        raise InputError(
            f"The edge from {labels[sources[row]]} to {labels[targets[row]]} has the weight "
            f"{weights[row]}. Weights must be finite and not negative."
        )
    return weights


def _why_edgeless(self_loops: int, zero_weights: int) -> str:
    dropped = Report(self_loops=self_loops, zero_weights=zero_weights).lines()
    return " ".join(["The network has no edges.", *dropped])


def _merged_matrix(
    nodes: int, sources: Array, targets: Array, weights: Array | None, sum_repeats: bool
) -> sparse.csr_array:
    if weights is not None and not sum_repeats:
        heaviest_first = np.argsort(-weights)
        pairs = sources[heaviest_first].astype(np.int64) * nodes + targets[heaviest_first]
        chosen = heaviest_first[np.unique(pairs, return_index=True)[1]]
        sources, targets, weights = sources[chosen], targets[chosen], weights[chosen]
    values = np.ones(len(sources), np.int32) if weights is None else weights
    ends = (sources.astype(np.int32, copy=False), targets.astype(np.int32, copy=False))
    matrix = sparse.coo_array((values, ends), shape=(nodes, nodes)).tocsr()
    if weights is None and not sum_repeats:
        matrix.data[:] = 1
    return matrix
