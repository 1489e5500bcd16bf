"""From numbered edges to a network: the one place where edges are checked and merged."""

import numpy as np
import pandas as pd

from dircomm_core.compiled import Array
from dircomm_core.errors import InputError
from dircomm_core.model.network.arrange import merged_matrix, role_arrays
from dircomm_core.model.network.lookup import label_order
from dircomm_core.model.network.model import Network
from dircomm_core.model.network.report import Report
from dircomm_core.model.network.roles import MAX_NODES
from dircomm_core.model.network.times import EdgeTimes

__all__ = ["both_ways", "build_network", "role_arrays"]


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
    times: Array | None = None,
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
        raise InputError(why_edgeless(self_loops, zero_weights))
    if not keep.all():
        sources, targets = sources[keep], targets[keep]
        weights = None if weights is None else weights[keep]
        times = None if times is None else times[keep]
    del keep, loops

    order = label_order(labels)
    if (np.diff(order) < 0).any():
        rank = np.empty(len(order), np.int32)
        rank[order] = np.arange(len(order))
        labels, sources, targets = labels[order], rank[sources], rank[targets]
        attributes = None if attributes is None else attributes.iloc[order]
    matrix = merged_matrix(len(labels), sources, targets, weights, sum_repeats)
    repeats = len(sources) - matrix.nnz
    dated = None if times is None else EdgeTimes.of(matrix, sources, targets, weights, times)
    notes += () if dated is None else (dated.in_words(),)
    del sources, targets, weights
    report = Report(rows, self_loops, keep_self_loops, repeats, sum_repeats, zero_weights, notes)
    table = pd.DataFrame(index=labels) if attributes is None else attributes.set_axis(labels)
    return Network(labels, *role_arrays(matrix), table, name, report, name_column, _times=dated)


def both_ways(
    sources: Array, targets: Array, weights: Array | None, undirected: Array | bool = True
) -> tuple[Array, Array, Array | None]:
    """The edges, followed by the reverse of each undirected one that is not a self-loop."""
    mirrored = (sources != targets) & undirected
    return (
        np.concatenate([sources, targets[mirrored]]),
        np.concatenate([targets, sources[mirrored]]),
        None if weights is None else np.concatenate([weights, weights[mirrored]]),
    )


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


def why_edgeless(self_loops: int, zero_weights: int) -> str:
    dropped = Report(self_loops=self_loops, zero_weights=zero_weights).lines()
    return " ".join(["The network has no edges.", *dropped])
