"""The history of a harvest's communities: edges by period, the dates of members, and trends."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from dircomm_core.analysis.time.counting import (
    ACTIVE,
    EDGES,
    GROUP,
    INNER,
    PERIOD,
    WEIGHT,
    Calendar,
    Counts,
)
from dircomm_core.analysis.time.dating import Dating, dating_of
from dircomm_core.analysis.time.periods import UNDATED, Length, Span
from dircomm_core.analysis.time.trends import Trends, start_of_last, trends
from dircomm_core.compiled import Array
from dircomm_core.errors import InputError
from dircomm_core.memo import remembered
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.model import Network

_QUARTILES = np.array([0.25, 0.5, 0.75])


@dataclass(frozen=True, eq=False)
class Periods:
    """A network's edges by period. `totals` counts an edge in each period that it has a date in."""

    dating: Dating
    length: Length
    calendar: Calendar
    totals: Array
    undated: int

    @property
    def spans(self) -> list[Span]:
        return [Span(*each) for each in pairwise(self.calendar.bounds.tolist())]


@dataclass(frozen=True, eq=False)
class History:
    periods: Periods
    cells: Array  # as in `Counts`, with a community's index as the group
    trends: Trends
    eras: Array  # by community, role and quartile: the dates of the ends of its edges


def periods_of(network: Network, attribute: str | None, period: str | int | None) -> Periods:
    if attribute is not None and not isinstance(attribute, str):
        raise InputError(f"Give the name of a node attribute, not a {type(attribute).__name__}.")
    dating = dating_of(network, attribute)
    return _periods(network, dating, dating.length(period))


def history_of(result: Harvest, attribute: str | None, period: str | int | None) -> History:
    return _history(result, periods_of(result.network, attribute, period))


def timeline(
    result: Harvest, attribute: str | None = None, *, period: str | int | None = None
) -> pd.DataFrame:
    """Each community's edges by period: a row for each community and period that has any.

    An edge's date is its own, or else its source's. Undated edges have a row with an empty period,
    so a community's `edges` add up to `Community.edges`. An edge that several communities hold
    counts in each.

    | column | holds |
    |---|---|
    | `community`, `name` | Its number, from 1, and its name. |
    | `period`, `start`, `end` | Such as `"2005"` or `"2005-03"`; its start, and that of the next. |
    | `edges` | The edges whose first date is in the period. |
    | `active` | The edges with any date in it. It differs only where edges are repeated. |
    | `weight` | The weight that dates from it. |
    | `share` | `active`, as a share of the whole network's in the period. |
    | `trend` | `share_trend` if that is `rising` or `fading`, and otherwise `steady`. |
    | `source_date`, `terminal_date` | Of the community: the median dates of its edges' ends. |
    | `share_trend` | One of those, `past its peak`, `recovering` or `too few to tell`. |
    | `earlier_share`, `recent_share` | Its share before the recent periods, and in them. |
    | `previous_active`, `recent_active` | Mean `active` in them, and in as many just before. |

    Args:
        result: A harvest.
        attribute: The node attribute with years or dates. By default, the likeliest.
        period: Such as `"week"`, `"month"`, `"year"` or `"5 years"`. By default, the shortest
            usual length that gives at most 64 periods.

    Raises:
        InputError: If the network has no dates.

    Example:
        >>> import dircomm_core as dc
        >>> result = dc.harvest(dc.example("literature"))
        >>> table = dc.timeline(result, period="decade")
        >>> int(table.query("community == 1")["edges"].sum()) == result[0].edges
        True
    """
    if not isinstance(result, Harvest):
        raise InputError(f"timeline takes the result of a harvest, not a {type(result).__name__}.")
    history = history_of(result, attribute, period)
    cells, periods = history.cells, history.periods
    groups, places = cells[:, GROUP].astype(np.int64), cells[:, PERIOD].astype(np.int64)
    bounds, used = periods.calendar.bounds, np.unique(places[places < periods.calendar.count])
    labels = np.full(len(bounds), None)
    labels[used] = [str(Span(*bounds[each : each + 2].tolist())) for each in used]
    names = pd.array([each.name for each in result], dtype="string")
    verdicts, shares, rates = history.trends
    three_ways = np.where(np.isin(verdicts, ("rising", "fading")), verdicts, "steady")
    return pd.DataFrame(
        {
            "community": groups + 1,
            "period": pd.array(labels, dtype="string")[places],
            "edges": cells[:, EDGES].astype(np.int64),
            "active": cells[:, ACTIVE].astype(np.int64),
            "weight": cells[:, WEIGHT],
            "share": cells[:, ACTIVE] / np.append(periods.totals, np.nan)[places],
            "start": np.append(bounds[:-1], UNDATED)[places].view("M8[s]"),
            "end": np.append(bounds[1:], UNDATED)[places].view("M8[s]"),
            "name": names[groups],
            "trend": pd.array(three_ways, dtype="string")[groups],
            "source_date": history.eras[groups, 0, 1].view("M8[s]"),
            "terminal_date": history.eras[groups, 1, 1].view("M8[s]"),
            "share_trend": pd.array(verdicts, dtype="string")[groups],
            "earlier_share": shares[groups, 0],
            "recent_share": shares[groups, 1],
            "previous_active": rates[groups, 0],
            "recent_active": rates[groups, 1],
        }
    )


@remembered
def _periods(network: Network, dating: Dating, length: Length) -> Periods:
    calendar = Calendar(dating, length.bounds(dating.span))
    totals = calendar.totals(network)
    return Periods(dating, length, calendar, totals[:-1], int(totals[-1]))


@remembered
def _history(result: Harvest, periods: Periods) -> History:
    groups, dating = [each.internal.roles for each in result], periods.dating
    counts = periods.calendar.counts(result.network, groups, start_of_last(periods.totals))
    marks = trends(counts, periods.totals, len(result), by_source=not dating.is_own)
    return History(periods, counts.cells, marks, _eras(counts, dating.nodes, len(result)))


def _eras(counts: Counts, moments: Array, groups: int) -> Array:
    """A member counts once for each of its edges inside, so a classic outweighs a stray."""
    is_terminal, nodes = np.divmod(counts.roles, len(moments))
    ranks, dates = pd.factorize(moments, sort=True)
    weights = counts.members[:, INNER] * (moments[nodes] != UNDATED)
    parts = 2 * counts.groups + is_terminal
    order = np.argsort(parts * len(dates) + ranks[nodes])
    sums = np.bincount(parts, weights, 2 * groups)
    wanted = (np.cumsum(sums) - sums)[:, None] + sums[:, None] * _QUARTILES
    eras = np.full(wanted.shape, UNDATED)
    places = np.searchsorted(np.cumsum(weights[order]), wanted[sums > 0])
    eras[sums > 0] = moments[nodes[order[places]]]
    return eras.reshape(groups, 2, len(_QUARTILES))
