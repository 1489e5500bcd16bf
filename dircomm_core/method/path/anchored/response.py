"""The best vector for a gradient z, under penalties that charge each role by its cost c.

Roles join in the order of z²/c. The tests are those of `paper/thresholds.py`, with costs in place
of counts.
"""

import math

import numpy as np

from dircomm_core.compiled import Array, hot_step, step
from dircomm_core.model.network.roles import Scratch


@step
def best_response(
    count: int, exempt: int, elastic: bool, sparsity: float, scratch: Scratch
) -> tuple[Array, Array, float, float]:
    """Of the gradient in `scratch`, whose first `exempt` entries cost nothing: the vector's roles
    and values, its product with z, and its members' cost."""
    roles, squares, costs = scratch.touched, scratch.values, scratch.spare
    soft, free = elastic and sparsity > 0, 0.0
    for place in range(exempt):
        free, costs[place] = free + squares[place], 0.0
    work = np.empty((2, count - exempt))
    for place in range(exempt, count):
        work[0, place - exempt] = squares[place] / costs[place]
        work[1, place - exempt] = costs[place]
    least, total, cost = _cut_off(work[0], work[1], free, soft, sparsity)
    kept = exempt
    for place in range(exempt, count):
        square, own = squares[place], costs[place]
        roles[kept], squares[kept], costs[kept] = roles[place], square, own
        joins = square / own > least
        if square / own == least and (soft or _pays(least, own, total, sparsity)):
            joins, total, cost = True, total + square, cost + own
        kept += joins
    if kept == 0:
        return roles[:0].copy(), np.empty(0), 0.0, 0.0
    shift = math.sqrt(total / (_budget(sparsity) + cost)) if soft else 0.0
    scale = sparsity / (2 * shift * (1 - sparsity)) if soft else 1 / math.sqrt(total)
    values, product = np.empty(kept), 0.0
    for place in range(kept):
        entry = math.sqrt(squares[place])
        values[place] = scale * (entry - shift * math.sqrt(costs[place]))
        product += values[place] * entry
    return roles[:kept].copy(), values, product, cost


@hot_step
def _pays(ratio: float, cost: float, total: float, sparsity: float) -> bool:
    """Whether a role adds more to √Σz² than the L0 penalty charges for it."""
    return ratio > sparsity * sparsity * cost + 2 * sparsity * math.sqrt(total)


@hot_step
def _budget(alpha: float) -> float:
    return 4 * (1 - alpha) / (alpha * alpha)


@hot_step
def _cut_off(
    ratios: Array, costs: Array, total: float, soft: bool, sparsity: float
) -> tuple[float, float, float]:
    """By quickselect: the least z²/c of a member, and the sums of z² and of c above it."""
    last, cost, count = (math.inf, total, 0.0), 0.0, len(ratios)
    while count:
        first, second, third = ratios[count // 5], ratios[count // 2], ratios[count * 7 // 9]
        pivot = max(min(first, second), min(max(first, second), third))
        above = dearer = equal = 0.0
        ties = 0
        for place in range(count):
            ratio, own = ratios[place], costs[place]
            dearer += own * (ratio > pivot)
            above += own * (ratio > pivot) * ratio
            equal += own * (ratio == pivot)
            ties += ratio == pivot
        if soft:
            joins = (total + above) / pivot - (cost + dearer) < _budget(sparsity)
        else:
            joins = _pays(pivot, equal / ties, total + above, sparsity)
        if joins:
            last = pivot, total + above, cost + dearer
            total, cost = total + above + equal * pivot, cost + dearer + equal
        sign, kept = -1.0 if joins else 1.0, 0
        for place in range(count):
            ratio = ratios[place]
            ratios[kept], costs[kept] = ratio, costs[place]
            kept += sign * (ratio - pivot) > 0
        count = kept
    return last
