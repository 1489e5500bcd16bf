"""What a picture of a timeline shows, in plain values that every view of it draws from.

Places along the axis are shares of its length, from 0 to 1.
"""

from typing import Any, TypedDict

import numpy as np

from dircomm_core.analysis.time.counting import ACTIVE, EDGES, GROUP, PERIOD
from dircomm_core.analysis.time.history import TRENDS, History, Periods, history_of, periods_of
from dircomm_core.analysis.time.periods import UNDATED, Span, precision_of, shifted, ticks_in
from dircomm_core.analysis.time.trends import start_of_last
from dircomm_core.compiled import Array
from dircomm_core.errors import InputError
from dircomm_core.model.harvest.counting import listed_positions
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.model import Network

MOST_BARS = 400
MARKS = {"rising": "▲", "fading": "▼", "steady": ""}
ROLES = {"source": "Sources' dates", "terminal": "Terminals' dates"}
_TICKS = 9
# Within a row of height 1, from its top.
_BASE, _TALLEST, _LINES = 0.6, 0.52, {"source": 0.72, "terminal": 0.87}
_GAP, _LOWEST = 0.06, 0.04  # as shares of a bar's width and of the tallest


class Era(TypedDict):
    """When the middle half of one end of a community's edges dates from."""

    places: list[float]  # of the three quartiles
    text: str


class Lane(TypedDict):
    position: int
    name: str
    edges: int
    undated: int
    counts: list[int]  # by period, of the edges with a date in it
    trend: str
    rank: int  # by edges; 0 is the largest
    source: Era | None
    terminal: Era | None


class Chart(TypedDict):
    periods: list[str]
    bounds: list[float]  # the places at which the periods start, and the last ends
    ticks: list[tuple[float, str]]
    totals: list[int]
    lanes: list[Lane]  # by the median date of their edges
    communities: int  # those without a lane too
    title: str
    dates: str  # where they come from, and what is left out
    rule: str  # of the trends


def chart_of(result: Harvest, attribute: str | None, period: str | int | None, most: int) -> Chart:
    """With lanes for the `most` largest communities."""
    drawable_periods(result.network, attribute, period)
    history = history_of(result, attribute, period)
    periods, listed = history.periods, np.array(listed_positions(result), int)
    count = periods.calendar.count
    groups = history.cells[:, GROUP].astype(int)
    edges = np.bincount(groups, history.cells[:, EDGES], len(result)).astype(int)
    shown = listed[np.argsort(-edges[listed], kind="stable")[:most]]
    counts = _dense(history, shown, len(result))
    axis = _Axis(history, shown)
    lanes = [
        Lane(
            position=position,
            name=result[position].name,
            edges=int(edges[position]),
            undated=int(counts[rank, count]),
            counts=counts[rank, :count].tolist(),
            trend=TRENDS[history.trends[position]],
            rank=rank,
            source=axis.era(history.eras[position, 0]),
            terminal=axis.era(history.eras[position, 1]),
        )
        for rank, position in enumerate(shown.tolist())
    ]
    return Chart(
        periods=[str(each) for each in periods.spans],
        bounds=axis.places(periods.calendar.bounds),
        ticks=[(axis.places(moment), text) for moment, text in ticks_in(axis.span, _TICKS)],
        totals=periods.totals.tolist(),
        lanes=[lanes[each] for each in np.argsort(_middles(counts[:, :count]), kind="stable")],
        communities=len(listed),
        title=f"Edges by {periods.length.name}",
        dates=dates_in_words(periods),
        rule=_rule(periods),
    )


def drawable_periods(network: Network, attribute: str | None, period: str | int | None) -> Periods:
    periods = periods_of(network, attribute, period)
    if (count := periods.calendar.count) > MOST_BARS:
        raise InputError(
            f"By {periods.length.name}, the dates make {count:,} periods, and a picture has room "
            f"for {MOST_BARS}. Choose a longer period."
        )
    return periods


def dates_in_words(periods: Periods) -> str:
    words = [periods.dating.in_words()]
    if periods.dating.has_repeats:
        words.append("A repeated edge shows in each of its periods.")
    if periods.undated:
        verb = "edge has" if periods.undated == 1 else "edges have"
        words.append(f"{periods.undated:,} {verb} no date.")
    return " ".join(words)


def _rule(periods: Periods) -> str:
    recent, bounds = start_of_last(periods.totals), periods.calendar.bounds.tolist()
    if not recent:
        return "One period shows no trend."
    return (
        f"Rising: its share of all edges in {Span(bounds[recent], bounds[-1])} is up by half or "
        "more. Fading: it is down by a third. Both are beyond chance."
    )


def _dense(history: History, shown: Array, communities: int) -> Array:
    rows = np.full(communities, len(shown))  # the last row takes those that are not shown
    rows[shown] = np.arange(len(shown))
    counts = np.zeros((len(shown) + 1, history.periods.calendar.count + 1), int)
    cells = history.cells.astype(int)
    counts[rows[cells[:, GROUP]], cells[:, PERIOD]] = cells[:, ACTIVE]
    return counts[:-1]


def _middles(counts: Array) -> Array:
    """The median period of each row, with a fraction. Rows with no edge come last."""
    sums = np.cumsum(counts, axis=1)
    below = np.clip((sums[:, -1:] / 2 - sums + counts) / np.maximum(counts, 1e-9), 0, 1)
    return np.where(sums[:, -1] > 0, below.sum(axis=1), np.inf)


class _Axis:
    """It covers the periods, and the older or younger members of the lanes."""

    def __init__(self, history: History, shown: Array) -> None:
        known = history.eras[shown][history.eras[shown] != UNDATED]
        self._unit = precision_of(known)
        if self._unit in "hms" and history.periods.length.unit in "YMD":
            self._unit = "D"
        moments = np.append(history.periods.calendar.bounds, self._ends(known))
        self.span = Span(int(moments.min()), int(moments.max()))

    def places(self, moments: Array | int) -> Any:
        start, end = self.span
        return np.round((np.asarray(moments) - start) / (end - start), 5).tolist()

    def era(self, quartiles: Array) -> Era | None:
        if quartiles[0] == UNDATED:
            return None
        starts, ends = self._ends(quartiles)
        places = self.places(np.array([starts[0], (starts[1] + ends[1]) // 2, ends[2]]))
        return Era(places=places, text=str(Span(int(starts[0]), int(ends[2]))))

    def _ends(self, moments: Array) -> Array:
        """The start and the end of the year, month or day of each moment."""
        units = moments.astype("M8[s]").astype(f"M8[{self._unit}]")
        return np.array([units, shifted(units, 1)]).astype("M8[s]").astype(np.int64)


def bars_of(chart: Chart) -> dict[str, Array]:
    """The bars as rectangles. Row r lies from r down to r + 1, and row 0 is the whole network."""
    counts = np.array([chart["totals"], *(each["counts"] for each in chart["lanes"])])
    rows, periods = np.nonzero(counts)
    bounds, heights = np.array(chart["bounds"]), counts[rows, periods] / counts.max(axis=1)[rows]
    gaps = _GAP * np.diff(bounds)[periods]
    return {
        "left": bounds[periods] + gaps,
        "right": bounds[periods + 1] - gaps,
        "top": rows + _BASE - _TALLEST * np.maximum(heights, _LOWEST),
        "bottom": rows + _BASE,
        "position": np.array([-1, *(each["position"] for each in chart["lanes"])])[rows],
        "period": np.array(chart["periods"])[periods],
        "count": counts[rows, periods],
    }


def eras_of(chart: Chart, role: str) -> dict[str, Array]:
    """The `first`, `middle` and `last` of a role's line in each lane, and its `y`."""
    eras = (each["source"] if role == "source" else each["terminal"] for each in chart["lanes"])
    rows = [(*era["places"], row + _LINES[role]) for row, era in enumerate(eras, 1) if era]
    return dict(zip(("first", "middle", "last", "y"), np.reshape(rows, (-1, 4)).T, strict=True))
