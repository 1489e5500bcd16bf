"""The real dips of a path's scores, as opposed to its wiggles."""

import numpy as np

from dircomm_core.compiled import Array

LEAST_DEPTH = 0.02  # on a scale where 0 is no cut and 1 is a random set


def dips_in(scores: Array, best: int) -> tuple[int, ...]:
    """The best step, and each at which the score rises on both sides before it next falls lower.

    The smaller of the two rises is the dip's prominence. Of equal dips in one valley, the first
    counts.
    """
    found = {best}
    for step, score in enumerate(scores):
        before, after = scores[:step][::-1], scores[step + 1 :]
        walls = before[np.cumsum(before <= score) == 0], after[np.cumsum(after < score) == 0]
        if min(wall.max(initial=score) for wall in walls) - score >= LEAST_DEPTH:
            found.add(step)
    return tuple(sorted(found))
