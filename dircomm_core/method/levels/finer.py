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
from dircomm_core.method.refinement.pieces import scaled_by_block
from dircomm_core.method.refinement.subgraph import batches, subgraph
from dircomm_core.method.refinement.ties import Tie
from dircomm_core.role_graph import RoleGraph, read_only, row_sums
from dircomm_core.workers import Workers


def split(now: Estimate, blocks: Array, workers: Workers) -> Array:
    """Return each role's part within its block, or −1 where the block has no real parts.

    `blocks` gives each role's community, or −1 for a role that is not to be searched.
    """
    jobs, parts, count = batches(now.graph, blocks), np.full_like(blocks, -1), 0
    tie_bonus = now.fit.in_edges(now.tie._replace(chance=constants.PART_CHANCE).nats)
    found = workers.share(now.graph, split_blocks, jobs, blocks, now.tie, tie_bonus, workers)
    for roles, own in zip(jobs, found, strict=True):
        parts[roles] = np.where(own >= 0, own + count, -1)
        count += int(own.max()) + 1
    return parts


def split_blocks(
    graph: RoleGraph, roles: Array, blocks: Array, tie: Tie, tie_bonus: float, workers: Workers
) -> Array:
    """Split a batch of blocks, and return the part of each of their `roles`, or −1.

    `tie_bonus` is the bonus, in edges, for keeping a node's two roles together.
    """
    own = subgraph(graph, roles, blocks, workers)
    inner, blocks = _with_own_dispersion(own.graph, own.blocks), own.blocks
    scaled = scaled_by_block(own._replace(graph=inner))
    parts = improve(
        scaled, afresh(scaled, blocks, 1.0, workers, tie_bonus), 1.0, workers, tie_bonus
    )
    parts = merge_pairs(inner, parts, tie.naming, workers)
    real = np.append(beats_luck(inner, blocks, parts, tie, workers), False)
    if not real.any():
        return np.full_like(roles, -1)
    parts = connected(
        inner, np.where(real[blocks], parts, np.int32(-1)), workers, tied=tie_bonus > 0
    )
    has_edge = np.bincount(parts + 1, inner.degrees)[parts + 1] > 0
    return renumber(np.where(has_edge, parts, np.int32(-1)))[0][own.places]


def _with_own_dispersion(inner: RoleGraph, blocks: Array) -> RoleGraph:
    """Return the graph with each block's weights divided by their dispersion in that block.

    Weights are heavier inside a block, and vary more, so each counts as fewer observations there.
    """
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
