"""The two thresholds of the regularized SVD, found by quickselect in expected linear time.

Both work on the squares of z, and overwrite the array that they are given.
"""

import math

from dircomm_core.compiled import Array, kernel, step

_MANY = 256  # entries


@kernel
def hard_threshold(squares: Array, rho: float) -> tuple[float, int]:
    """Steps 4 and 6 of Algorithm 1: the support that maximizes uᵀz − ρ‖u‖₀ over ‖u‖₂ ≤ 1.

    It holds the l largest entries zʰ, for the least l with  |z|_(l+1) ≤ √(ρ² + 2ρ ‖zʰ‖₂).
    The paper sorts z and counts l up. Here each pivot is put to the same test.

    Returns a cut-off on z², and how many entries equal to it belong to the support.
    """
    cutoff, ties_kept, kept, count = math.inf, 0, 0.0, len(squares)
    if count > _MANY:
        cutoff, kept, count = _narrow(squares, rho)
    while count:
        pivot, above, _, ties = _split(squares, count)
        if pivot <= rho * rho + 2 * rho * math.sqrt(kept + above):
            count = _keep_side(squares, count, pivot, 1.0)
            continue
        cutoff, ties_kept, kept = pivot, 0, kept + above
        while ties_kept < ties and pivot > rho * rho + 2 * rho * math.sqrt(kept):
            ties_kept += 1
            kept += pivot
        if ties_kept < ties:
            break
        count = _keep_side(squares, count, pivot, -1.0)
    return cutoff, ties_kept


@kernel
def soft_threshold(squares: Array, alpha: float) -> float:
    """Algorithm 4: the d² for which S(z, d) maximizes uᵀz over (1 − α)‖u‖₂² + α‖u‖₁ ≤ 1.

    d solves G(d) = c, where c = (1 − α)/α² for an α above 0. Summed over the k entries above x,
    the paper's G is  G(x) = Σz²/(4x²) − k/4.

        2    for each entry z_k, from the largest down:
        3–5      G_k ← G(z_k), from running sums over the entries before it
        6–8      if G_k > c, return k̂ = k − 1
        11–13  return k̂ = n

    Then d² = Σz² / (4c + k̂), summed over the k̂ largest. G falls as x rises, so here only pivots
    are put to the test of step 6, and z need not be sorted. `budget` is 4c, and `members` is k̂.
    """
    budget = 4 * (1 - alpha) / (alpha * alpha)
    kept, members, count = 0.0, 0, len(squares)
    while count:
        pivot, above, larger, ties = _split(squares, count)
        joins = (kept + above) / pivot - (members + larger) < budget
        if joins:
            kept += above + ties * pivot
            members += larger + ties
        count = _keep_side(squares, count, pivot, -1.0 if joins else 1.0)
    return kept / (budget + members)


@step
def _narrow(squares: Array, rho: float) -> tuple[float, float, int]:
    """Leave only the entries that `hard_threshold` is in doubt about, which are few.

    Returns the bound above which all pass its test, the sum of those, and how many are left.
    """
    total = kept = 0.0
    for square in squares:
        total += square
    high, count = rho * rho + 2 * rho * math.sqrt(total), 0
    for square in squares:
        kept += square * (square > high)
    low = rho * rho + 2 * rho * math.sqrt(kept)
    for square in squares:
        squares[count] = square
        count += (square > low) & (square <= high)
    return high, kept, count


@step
def _split(values: Array, count: int) -> tuple[float, float, int, int]:
    """A pivot, the sum and count of the values above it, and the count of those equal to it."""
    first, second, third = values[count // 5], values[count // 2], values[count * 7 // 9]
    pivot = max(min(first, second), min(max(first, second), third))
    above, larger, ties = 0.0, 0, 0
    for place in range(count):
        value = values[place]
        above += value * (value > pivot)
        larger += value > pivot
        ties += value == pivot
    return pivot, above, larger, ties


@step
def _keep_side(values: Array, count: int, pivot: float, sign: float) -> int:
    """Move the values above (sign 1) or below (−1) the pivot to the front, and count them."""
    kept = 0
    for place in range(count):
        value = values[place]
        values[kept] = value  # stored either way: a branch here would be mispredicted
        kept += sign * (value - pivot) > 0
    return kept
