"""Giving every member an edge inside its community."""

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.method.refinement.connect import adopt
from dircomm_core.method.refinement.labels import renumber
from dircomm_core.method.refinement.tallies import weights_inside
from dircomm_core.role_graph import RoleGraph
from dircomm_core.workers import Workers


def with_an_edge_inside(graph: RoleGraph, labels: Array, workers: Workers) -> Array:
    """Return the labels after each role with no edge in its community has joined a neighbour's."""
    is_loose = (weights_inside(graph, labels, range(len(labels)), workers) <= 0) & (labels >= 0)
    if not is_loose.any():
        return labels
    # `adopt` names a new community by a role, so the others are named by one of theirs too.
    staying, names = np.flatnonzero((labels >= 0) & ~is_loose), np.full(labels.max() + 2, -1)
    names[labels[staying]] = staying
    labels = np.where(is_loose, -1, names[labels]).astype(np.int32)
    loose = np.flatnonzero(is_loose).astype(np.int32)
    labels[loose] = workers.whole(graph, adopt, loose, labels)
    return renumber(labels)[0]
