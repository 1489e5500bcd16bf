"""How close found communities are to known ones."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse
from sklearn.metrics import adjusted_mutual_info_score

import dircomm_core as dc
from dircomm_core.compiled import Array


def label_agreement(result: dc.Harvest, known: Array) -> float:
    """AMI over the roles that have an edge and a known group, each in its strongest community.

    The roles in no community count as one more group.
    """
    labels = np.tile(known, 2)
    counted = (result.network.internal.graph.degrees > 0) & (labels >= 0)
    return adjusted_mutual_info_score(labels[counted], result.internal.strongest()[counted])


def best_match_f1(found: Sequence[dc.Community], truth: Sequence[dc.Community]) -> float:
    """The mean, over true communities, of the best F1 with a found one. Extra ones cost nothing."""
    if not found:
        return 0.0
    ours, theirs = _incidence(found), _incidence(truth)
    shared = (theirs @ ours.T).tocoo()
    scores = 2 * shared.data / (theirs.sum(axis=1)[shared.row] + ours.sum(axis=1)[shared.col])
    best = np.zeros(len(truth))
    np.maximum.at(best, shared.row, scores)
    return float(best.mean())


def _incidence(communities: Sequence[dc.Community]) -> sparse.csr_array:
    roles = [each.internal.roles for each in communities]
    offsets = np.cumsum([0, *map(len, roles)])
    shape = len(roles), 2 * communities[0].network.node_count
    return sparse.csr_array((np.ones(offsets[-1]), np.concatenate(roles), offsets), shape=shape)
