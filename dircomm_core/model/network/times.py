"""The dates of edges. A repeated edge is one edge, but keeps each of its dates."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from dircomm_core.compiled import Array


class EdgeTimes(NamedTuple):
    """One entry for each row of the input that became an edge, by edge and then by time."""

    edges: Array  # int64: the edge's place among the entries of the adjacency matrix
    times: Array  # datetime64[s], in UTC; NaT where the row has none
    weights: Array  # float64; empty when every row weighs 1

    @classmethod
    def of(
        cls,
        matrix: sparse.csr_array,
        sources: Array,
        targets: Array,
        weights: Array | None,
        times: Array,
    ) -> "EdgeTimes":
        """From the rows that were merged into a canonical matrix."""
        nodes = matrix.shape[0]
        keys = np.repeat(np.arange(nodes) * nodes, np.diff(matrix.indptr)) + matrix.indices
        edges = np.searchsorted(keys, sources.astype(np.int64) * nodes + targets)
        times = times.astype("datetime64[s]")
        if weights is None or (weights == 1).all():
            order = np.lexsort((times, edges))
            return cls(edges[order], times[order], np.empty(0))
        order = np.lexsort((weights, times, edges))
        return cls(edges[order], times[order], weights[order])

    def in_words(self) -> str:
        known = self.times[~np.isnat(self.times)]
        if not len(known):
            return "Warning: no edge has a date."
        first, last = (each.astype("datetime64[D]") for each in (known.min(), known.max()))
        undated = len(self.times) - len(known)
        return f"Dates run from {first} to {last}" + (f"; {undated:,} blank." if undated else ".")
