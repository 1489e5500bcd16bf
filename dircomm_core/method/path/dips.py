"""The real dips of a path's scores, as opposed to its wiggles."""

from itertools import takewhile

from dircomm_core.compiled import Array

LEAST_DEPTH = 0.02  # on a scale where 0 is no cut and 1 is a random set


def dips_in(scores: Array, best: int) -> tuple[int, ...]:
    """The best step, and each at which the score rises on both sides before it next falls lower.

    The smaller of the two rises is the dip's prominence. Of equal dips in one valley, the first
    counts.
    """
    found, values = {best}, scores.tolist()
    for step, score in enumerate(values):
        before = takewhile(score.__lt__, reversed(values[:step]))
        after = takewhile(score.__le__, values[step + 1 :])
        if min(max(before, default=score), max(after, default=score)) - score >= LEAST_DEPTH:
            found.add(step)
    return tuple(sorted(found))
