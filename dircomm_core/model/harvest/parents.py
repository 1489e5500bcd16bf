"""Which community of the level above holds each community of a hierarchy's level."""

import numpy as np
from scipy import sparse

from dircomm_core.compiled import Array
from dircomm_core.model.harvest.result import Harvest


def parents_in(above: Harvest, level: Harvest) -> Array:
    """Return for each community of `level` the index of its parent in `above`, or −1.

    The parent holds most of the roles whose strongest community it is. The parent of a kept
    community can only be the same kept community.
    """
    own, holders = strongest_unkept(level), strongest_unkept(above)
    voters = np.flatnonzero((own >= 0) & (holders >= 0))
    ballots = np.ones(len(voters), np.int32), (own[voters], holders[voters])
    votes = sparse.coo_array(ballots, (len(level), len(above) + 1)).tocsr()
    parents = np.where(np.diff(votes.indptr) > 0, np.ravel(votes.argmax(axis=1)), -1)
    kept = {
        each.internal.roles.tobytes(): at for at, each in enumerate(above) if each.kind == "kept"
    }
    for index in np.flatnonzero(parents < 0).tolist():
        if level[index].kind == "kept":
            parents[index] = kept.get(level[index].internal.roles.tobytes(), -1)
        else:  # it is no member's strongest
            parents[index] = np.bincount(holders[level[index].internal.roles] + 1).argmax() - 1
    return parents


def strongest_unkept(level: Harvest) -> Array:
    """For each role, its strongest community of those that were not kept by hand, or −1."""
    free = [index for index, each in enumerate(level) if each.kind != "kept"]
    parts = [level[index].internal.roles for index in free]
    roles = np.concatenate([np.empty(0, np.int32), *parts])
    indices = np.repeat(np.array(free, np.int32), list(map(len, parts)))
    labels = np.full(2 * level.network.node_count, -1, np.int32)
    labels[roles] = indices
    if np.count_nonzero(labels >= 0) < len(roles):
        shared = np.flatnonzero(np.bincount(roles)[roles] > 1)
        strengths = np.concatenate([level[index].internal.strengths for index in free])
        ranked = shared[np.argsort(-strengths[shared], kind="stable")]
        distinct, first = np.unique(roles[ranked], return_index=True)
        labels[distinct] = indices[ranked[first]]
    return labels
