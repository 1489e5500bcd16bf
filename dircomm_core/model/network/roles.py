"""A network's rows, work arrays and scaled weights, by the role numbers of `RoleGraph`."""

from typing import NamedTuple

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.role_graph import RoleGraph

MAX_NODES = 2**30 - 1  # so that a role fits an int32
SMALLEST_RATIO = 1e-20  # keeps products of weights clear of underflow
_CHUNK = 1 << 22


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
