"""Algorithm 1: the rank-one regularized SVD of Q = D_r^(−1/2) W D_c^(−1/2), on sparse vectors.

A vector is an array of roles and an array of their positive values. `taken` tells which entries of
Q a harvest has zeroed.
"""

import math

import numpy as np

from dircomm_core.compiled import Array, hot_step, kernel
from dircomm_core.method.path.paper.thresholds import hard_threshold, soft_threshold
from dircomm_core.model.community.taken import Taken, is_taken, tag_of
from dircomm_core.model.network.guard import may_read
from dircomm_core.model.network.prefetch import look_ahead, prefetch
from dircomm_core.model.network.roles import Scratch
from dircomm_core.role_graph import RoleGraph

# When a level has converged. Looser stops gave the elastic net a higher φ.
TOLERANCE = 1e-7  # the objective's gain, relative to uᵀQv
MOST_ITERATIONS = 100
_NEGLIGIBLE = 1e-150  # smaller values would underflow to the zero that marks an untouched role


@kernel
def regularized_svd(
    graph: RoleGraph,
    taken: Taken,
    terminals: Array,
    v: Array,
    elastic: bool,
    sparsity: Array,
    iterations: int,
    tolerance: float,
    halt: Array,
    scratch: Scratch,
) -> tuple[Array, Array, Array, Array]:
    """Algorithm 1: a local maximum of uᵀQv − η (‖u‖₀ + ω ‖v‖₀), over unit vectors u and v.

        1  start from the given v
        2  repeat:
        3      z ← Qv, and ρ ← η
        4      u ← the hard threshold of z at ρ, scaled to length 1
        5      z ← Qᵀu, and ρ ← ηω
        6      v ← the hard threshold of z at ρ, scaled to length 1
        7  until u and v have converged
        8  return u, v

    With `elastic`, steps 4 and 6 take the soft threshold, and the objective is uᵀQv alone.
    `sparsity` is (η, ηω) or (α, β). Returns sources, u, terminals and v.
    """
    sources, u, objective = terminals[:0], v[:0], -math.inf
    for _ in range(iterations):  # step 2
        if not may_read(graph, terminals, scratch.guard):
            break
        # Steps 3 and 4.
        sources, u, _product = half_step(graph, taken, terminals, v, elastic, sparsity[0], scratch)
        if halt[0] or not may_read(graph, sources, scratch.guard):
            break
        # Steps 5 and 6.
        terminals, v, product = half_step(graph, taken, sources, u, elastic, sparsity[1], scratch)
        # Step 7: no half step lowers the objective, so wait until it settles.
        before, objective = objective, product
        if not elastic:
            objective -= sparsity[0] * len(sources) + sparsity[1] * len(terminals)
        if len(terminals) == 0 or objective - before <= tolerance * product:
            break
    return sources, u, terminals, v


@kernel
def half_step(
    graph: RoleGraph,
    taken: Taken,
    roles: Array,
    values: Array,
    elastic: bool,
    sparsity: float,
    scratch: Scratch,
) -> tuple[Array, Array, float]:
    """Steps 3 and 4, or 5 and 6: the best vector of the other role for this one, and uᵀQv.

    L0:           u = zʰ / ‖zʰ‖₂, where zʰ keeps the entries of z that `hard_threshold` chooses
    elastic net:  u = α / (2d (1 − α)) · max(z − d, 0), with the d of `soft_threshold`
    """
    count = multiply(graph, taken, roles, values, scratch)
    squares, touched, spare = scratch.values, scratch.touched, scratch.spare
    for place in range(count):
        spare[place] = squares[place]
    soft = elastic and sparsity > 0
    if soft:
        cutoff, ties = soft_threshold(spare[:count], sparsity), 0
    else:
        cutoff, ties = hard_threshold(spare[:count], sparsity)
    kept, total = 0, 0.0
    for place in range(count):
        square = squares[place]
        joins = square > cutoff
        if square == cutoff and ties > 0 and square > 0:
            joins, ties = True, ties - 1
        touched[kept], squares[kept] = touched[place], square
        kept += joins
        total += square * joins
    shift = math.sqrt(cutoff) if soft else 0.0
    scale = sparsity / (2 * shift * (1 - sparsity)) if soft else 1 / math.sqrt(total)
    result = np.empty(kept)
    product = 0.0
    for place in range(kept):
        entry = math.sqrt(squares[place])
        result[place] = scale * (entry - shift)
        product += result[place] * entry
    return touched[:kept].copy(), result, product


@hot_step
def multiply(graph: RoleGraph, taken: Taken, roles: Array, values: Array, scratch: Scratch) -> int:
    """z = Qv or Qᵀu. Leaves its roles in `scratch.touched` and z² in `scratch.values`."""
    neighbours, weights, sums, touched = (
        graph.neighbours,
        graph.weights,
        scratch.sums,
        scratch.touched,
    )
    weighted = len(weights) > 0
    last_slot = np.uint64(len(neighbours) - 1)
    count = np.uint64(0)  # unsigned indices spare numba's check for negative ones
    for place in range(len(roles)):
        look_ahead(graph, roles, place)
        role = roles[place]
        tag = tag_of(taken, role)
        scaled = max(values[place], _NEGLIGIBLE) / math.sqrt(graph.degrees[role])
        for slot in range(np.uint64(graph.offsets[role]), np.uint64(graph.offsets[role + 1])):
            other = np.uint32(neighbours[slot])
            if is_taken(taken, tag, other):
                continue
            prefetch(sums, neighbours[min(slot + np.uint64(12), last_slot)])
            before = sums[other]
            touched[count] = other
            count += np.uint64(before == 0)
            sums[other] = before + (scaled * weights[slot] if weighted else scaled)
    for entry in range(count):
        prefetch(graph.degrees, touched[min(entry + np.uint64(24), count - np.uint64(1))])
        other = np.uint32(touched[entry])
        scratch.values[entry] = sums[other] * sums[other] / graph.degrees[other]
        sums[other] = 0
    return int(count)
