"""The bipartite graph of roles, on which every kernel works.

Of n nodes, node i as a source is role i, and as a terminal role n + i. The edge i → j joins
roles i and n + j, and is listed in the rows of both.
"""

from typing import NamedTuple

import numpy as np

from dircomm_core.compiled import Array


class RoleGraph(NamedTuple):
    """Read-only CSR arrays. Slots 0 to m − 1 are the m edges in the order of the adjacency.

    `weights` average 1 whatever the user's unit, and are empty when all edges weigh the same.
    """

    offsets: Array  # int64[2n + 1]
    neighbours: Array  # int32[2m], ascending within a row
    weights: Array  # float32[2m] or float32[0]
    degrees: Array  # float64[2n], the sums of each row's weights


def read_only(array: Array) -> Array:
    """A plain read-only view, so that kernels compile once for memory and for mapped files."""
    view = np.asarray(array).view()
    view.flags.writeable = False
    return view


def row_sums(offsets: Array, values: Array) -> Array:
    """The sum of each row's values, in float64. `offsets` must end at `len(values)`."""
    sums = np.zeros(len(offsets) - 1)
    filled = np.flatnonzero(np.diff(offsets))
    if len(filled):
        sums[filled] = np.add.reduceat(values, offsets[filled], dtype=np.float64)
    return sums
