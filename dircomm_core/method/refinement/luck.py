"""Whether a split says more than a search finds in noise.

Any block can be cut so that its parts look tight. Two bounds say how far luck goes, and a split
that passes either is real:

- Luck explains no more of the edges than it costs to name each role's part (Peixoto 2013).
- Luck gives a role of degree d a surplus of about √d inside edges (Reichardt and Bornholdt 2006).
  This is the sharper bound where edges are few.

Belief propagation is a slower and finer test: its beliefs about a split of noise fade (Decelle,
Krzakala, Moore and Zdeborová 2011).
"""

import numpy as np
from scipy.special import rel_entr

from dircomm_core.compiled import Array
from dircomm_core.method.refinement import constants
from dircomm_core.method.refinement.beliefs import propagate
from dircomm_core.method.refinement.labels import owners_of, renumber
from dircomm_core.method.refinement.partition import Fit
from dircomm_core.method.refinement.subgraph import subgraph
from dircomm_core.method.refinement.tallies import weights_inside
from dircomm_core.method.refinement.ties import Tie
from dircomm_core.role_graph import RoleGraph
from dircomm_core.workers import Workers


def _explained(inside: Array, expected: Array, total: Array) -> Array:
    """The log likelihood ratio of so much weight inside against chance; 0 without a surplus."""
    outside, expected_outside = np.maximum(total - inside, 0), np.maximum(total - expected, 1e-9)
    nats = rel_entr(inside, np.maximum(expected, 1e-9)) + rel_entr(outside, expected_outside)
    return np.where(inside > expected, nats, 0)


def beats_luck(graph: RoleGraph, blocks: Array, parts: Array, tie: Tie, workers: Workers) -> Array:
    """For each block, whether its parts are real. Only edges inside a block count.

    A role has a part if it has a block, and a part lies in one block.
    """
    nodes, owners = len(blocks) // 2, owners_of(parts, blocks)
    degrees = weights_inside(graph, blocks, range(2 * nodes), workers)

    def by_part(values: Array, side: slice = slice(None)) -> Array:
        return np.bincount(parts[side] + 1, values[side], len(owners) + 1)[1:]

    def by_block(values: Array) -> Array:
        return np.bincount(owners, values, blocks.max() + 1)

    sent, received = by_part(degrees, slice(nodes)), by_part(degrees, slice(nodes, None))
    within = by_block(by_part(weights_inside(graph, parts, range(nodes), workers), slice(nodes)))
    total = np.maximum(by_block(sent), 1e-9)
    expected = by_block(sent * received) / total
    if tie.strength:  # a node whose roles share a part is one choice for luck, and one name
        together = parts[:nodes] == parts[nodes:]
        degrees[:nodes] += degrees[nodes:] * together
        degrees[nodes:] *= ~together
    sizes = by_part(degrees > 0)
    cost = -tie.repeats * by_block(rel_entr(sizes, by_block(sizes)[owners]))
    luck = by_block(by_part(np.sqrt(tie.repeats * degrees))) / 2
    pays = _explained(within, expected, total) > cost + constants.SPARE_NATS
    return pays | (within - expected > constants.MOST_LUCK * luck + constants.SPARE_NATS)


def holds_up(graph: RoleGraph, region: Array, parts: Array, workers: Workers) -> bool:
    """Return whether belief propagation keeps a region's parts, on only the edges within it."""
    roles = np.flatnonzero(region).astype(np.int32)
    return len(roles) > 0 and workers.whole(graph, beliefs_last, roles, parts, workers)


def beliefs_last(graph: RoleGraph, roles: Array, parts: Array, workers: Workers) -> bool:
    region = subgraph(graph, roles, np.zeros_like(parts), workers)
    inner = region.graph
    own = renumber(np.where(inner.degrees > 0, region.carry(parts[roles], -1), np.int32(-1)))[0]
    if own.max() < 1:
        return False
    fit = Fit.of(inner, own, workers)
    if _explained(*np.array([fit.inside, fit.expected, fit.weight])) <= constants.SPARE_NATS:
        return False  # there is nothing that could fade
    believed = propagate(inner, own, fit, Tie.of(own), workers, constants.FADING_SWEEPS)
    # In noise they may also wander from one lucky split to the next.
    return believed is not None and bool((believed == own)[own >= 0].mean() > constants.FADED)
