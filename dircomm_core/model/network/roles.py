"""The bipartite graph of roles, on which every kernel works.

Of n nodes, node i as a source is role i, and as a terminal role n + i. The edge i → j joins
roles i and n + j, and is listed in the rows of both.
"""

from typing import NamedTuple

import numpy as np

from dircomm_core.compiled import Array

MAX_NODES = 2**30 - 1  # so that a role fits an int32
SMALLEST_RATIO = 1e-20  # keeps products of weights clear of underflow
_CHUNK = 1 << 22


class RoleGraph(NamedTuple):
    """Read-only CSR arrays. Slots 0 to m − 1 are the m edges in the order of the adjacency.

    `weights` average 1 whatever the user's unit, and are empty when all edges weigh the same.
    """

    offsets: Array  # int64[2n + 1]
    neighbours: Array  # int32[2m], ascending within a row
    weights: Array  # float32[2m] or float32[0]
    degrees: Array  # float64[2n], the sums of each row's weights


class Rows(NamedTuple):
    """A network's arrays, of which only the rows that were asked for may be read."""

    graph: RoleGraph
    edge_weights: Array
    volumes: Array


class Scratch(NamedTuple):
    """Work arrays over roles. Kernels leave `sums` and `places` all zero."""

    sums: Array
    places: Array
    touched: Array
    values: Array
    spare: Array
    guard: Array  # whether a path checks the rows that it reads, and which it has: see `guard.py`

    @classmethod
    def for_roles(cls, count: int) -> "Scratch":
        # The system backs these pages only when they are first touched.
        kinds = (np.float64, np.int32, np.int32, np.float64, np.float64, np.int8)
        return cls(*(np.zeros(count + 1, kind) for kind in kinds))


def read_only(array: Array) -> Array:
    """A plain read-only view, so that kernels compile once for memory and for mapped files."""
    view = np.asarray(array).view()
    view.flags.writeable = False
    return view


def weight_scale(edge_weights: Array) -> tuple[float, float]:
    """The largest weight, and the mean ratio to it: the arguments of `scale_weights`."""
    largest = float(edge_weights.max())
    total = sum(
        float(scale_weights(edge_weights[start : start + _CHUNK], largest, 1).sum(dtype=float))
        for start in range(0, len(edge_weights), _CHUNK)
    )
    return largest, total / len(edge_weights)


def scale_weights(weights: Array, largest: float, mean_ratio: float) -> Array:
    """Weights in units of the mean weight.

    Rounding the ratios to float32 first removes the last-digit noise that a change of unit, or of
    the order in which repeated edges were added, would leave.
    """
    ratios = np.maximum(weights / largest, SMALLEST_RATIO).astype(np.float32)
    ratios /= np.float32(mean_ratio)
    return ratios


def row_sums(offsets: Array, values: Array) -> Array:
    """The sum of each row's values, in float64. `offsets` must end at `len(values)`."""
    sums = np.zeros(len(offsets) - 1)
    filled = np.flatnonzero(np.diff(offsets))
    if len(filled):
        sums[filled] = np.add.reduceat(values, offsets[filled], dtype=np.float64)
    return sums
