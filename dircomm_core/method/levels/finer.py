"""One level down: each community is searched as a network of its own.

The search is the refinement's, with the community's own edges and degrees, at γ = 1. It cuts any
block, so a split is kept only where it beats luck.
"""

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.method.refinement import constants
from dircomm_core.method.refinement.connect import connected
from dircomm_core.method.refinement.fitting import Estimate
from dircomm_core.method.refinement.labels import renumber
from dircomm_core.method.refinement.luck import beats_luck
from dircomm_core.method.refinement.merges import merge_pairs
from dircomm_core.method.refinement.partition import afresh, improve
from dircomm_core.method.refinement.pieces import each_by_itself
from dircomm_core.method.refinement.subgraph import batches, subgraph
from dircomm_core.method.refinement.ties import Tie
from dircomm_core.model.network.roles import RoleGraph, read_only, row_sums
from dircomm_core.workers import Workers


def split(now: Estimate, blocks: Array, workers: Workers) -> Array:
    """The parts of the blocks that have real ones, and −1 for every other role."""
    jobs, parts, count = batches(now.graph, blocks), np.full_like(blocks, -1), 0
    pull = now.fit.in_edges(now.tie._replace(chance=constants.PART_CHANCE).nats)
    found = workers.share(now.graph, split_blocks, jobs, blocks, now.tie, pull, workers)
    for roles, own in zip(jobs, found, strict=True):
        parts[roles] = np.where(own >= 0, own + count, -1)
        count += int(own.max()) + 1
    return parts


def split_blocks(
    graph: RoleGraph, roles: Array, blocks: Array, tie: Tie, pull: float, workers: Workers
) -> Array:
    """`pull` is what a role gains in its partner's part, in edges."""
    own = subgraph(graph, roles, blocks, workers)
    inner, blocks = _with_own_dispersion(own.graph, own.blocks), own.blocks
    scaled = each_by_itself(own._replace(graph=inner))
    parts = improve(scaled, afresh(scaled, blocks, 1.0, workers, pull), 1.0, workers, pull)
    parts = merge_pairs(inner, parts, tie.naming, workers)
    real = np.append(beats_luck(inner, blocks, parts, tie, workers), False)
    if not real.any():
        return np.full_like(roles, -1)
    parts = connected(inner, np.where(real[blocks], parts, np.int32(-1)), workers, tied=pull > 0)
    has_edge = np.bincount(parts + 1, inner.degrees)[parts + 1] > 0
    return renumber(np.where(has_edge, parts, np.int32(-1)))[0][own.places]


def _with_own_dispersion(inner: RoleGraph, blocks: Array) -> RoleGraph:
    """Weights are heavier inside a block, and vary more, so each is fewer observations there."""
    if not len(inner.weights):
        return inner
    squares = row_sums(inner.offsets, np.square(inner.weights))
    sides, count = blocks.reshape(2, -1) + 1, blocks.max() + 2
    pairs = np.prod([np.bincount(each, minlength=count) for each in sides], axis=0, dtype=float)
    total, squares = (np.bincount(blocks + 1, each, count) / 2 for each in (inner.degrees, squares))
    dispersions = np.maximum(squares / np.maximum(total, 1e-30) - total / np.maximum(pairs, 1), 1)
    divisors = dispersions[blocks + 1].astype(np.float32)
    weights = inner.weights / np.repeat(divisors, np.diff(inner.offsets))
    degrees = row_sums(inner.offsets, weights)
    return inner._replace(weights=read_only(weights), degrees=read_only(degrees))
