"""Which communities rise or fade, against the growth of the whole network.

The *recent* periods are the last ones, which hold about a quarter of the network's dated edges. A
community **rises** if its share of the network's edges is at least 1.5 times as large in them as in
all earlier periods, and no smaller than in the quarter before; or else 3 times as large. It
**fades** in the opposite case.
Shares are not moved by the network's growth, or by a last period that is not complete.

The difference must also be three standard errors. The edges of one source tend to share a date, so
they count as one cluster, and a few busy sources make no trend. A share is called
steady only where a rise by half would have been that clear.
"""

from typing import NamedTuple

import numpy as np

from dircomm_core.analysis.time.counting import ACTIVE, DATED, GROUP, PERIOD, RECENT, Counts
from dircomm_core.compiled import Array

_RECENT_SHARE = 0.25
_RATIO, _PLAIN_RATIO = 1.5, 3
_ERRORS = 3
_TOO_FEW = "too few to tell"


class Trends(NamedTuple):
    """A row for each group. The second of each pair is of the recent periods."""

    verdicts: Array  # on its share: as `share_trend` of `timeline`
    shares: Array  # pairs: of the network's edges; the first is of all earlier periods
    rates: (
        Array  # pairs: its mean edges in a period; the first is of those from `start_of_previous`
    )


def start_of_last(totals: Array, share: float = _RECENT_SHARE) -> int:
    """The period from which on about this share of the edges dates. It is not the first."""
    later = np.cumsum(totals[::-1])[::-1] / totals.sum()
    return 1 + int(np.argmin(np.abs(later[1:] - share))) if len(totals) > 1 else 0


def start_of_previous(totals: Array) -> int:
    """The first of as many periods before the recent ones as those are, or as there are."""
    return max(2 * start_of_last(totals) - len(totals), 0)


def trends(counts: Counts, totals: Array, groups: int, *, by_source: bool) -> Trends:
    """How each group's share and count of edges changed. With one period, the pairs are NaN.

    `totals` are the network's edges by period. With `by_source`, a source's edges have one date.
    """
    recent = start_of_last(totals)
    if not recent:
        unknown = np.full((groups, 2), np.nan)
        return Trends(np.full(groups, _TOO_FEW), unknown, unknown)
    cells, (dated, late) = counts.cells, counts.members[:, [DATED, RECENT]].T.astype(float)

    def edges(first: int, end: int) -> Array:
        chosen = cells[(first <= cells[:, PERIOD]) & (cells[:, PERIOD] < end)]
        return np.bincount(chosen[:, GROUP].astype(int), chosen[:, ACTIVE], groups)

    def share(first: int, end: int) -> Array:
        return edges(first, end) / totals[first:end].sum()

    def summed(values: Array) -> Array:
        return np.bincount(counts.groups, values, groups)

    before = min(start_of_last(totals, 2 * _RECENT_SHARE), np.flatnonzero(totals[:recent])[-1])
    now, earlier, just_before = share(recent, len(totals)), share(0, recent), share(before, recent)
    chance = totals[recent:].sum() / totals.sum()
    excess = late - chance * dated
    # The clusters' own variance is too small for few sources, so that by chance is its floor.
    by_chance = chance * (1 - chance) * summed(dated**2 if by_source else dated)
    least_clear = _ERRORS * np.sqrt(np.maximum(summed(excess**2), by_chance))
    if_risen = (_RATIO * chance / (_RATIO * chance + 1 - chance) - chance) * summed(dated)
    is_clear = np.abs(summed(excess)) > least_clear
    is_up, is_down = now >= _RATIO * earlier, earlier >= _RATIO * now
    cases = {
        "rising": is_clear & is_up & ((now >= just_before) | (now >= _PLAIN_RATIO * earlier)),
        "fading": is_clear & is_down & ((now <= just_before) | (earlier >= _PLAIN_RATIO * now)),
        "past its peak": is_clear & is_up,
        "recovering": is_clear & is_down,
        "steady": ~is_up & ~is_down & (if_risen > least_clear),
    }
    shares = np.column_stack([earlier, now])
    # A mean over all earlier periods would hide a fall behind the years before the group began.
    spans = (start_of_previous(totals), recent), (recent, len(totals))
    rates = np.column_stack([edges(first, end) / (end - first) for first, end in spans])
    return Trends(np.select(list(cases.values()), list(cases), _TOO_FEW), shares, rates)
