"""What a picture of a timeline shows, in plain values that every view of it draws from.

Places along the axis are shares of its length, from 0 to 1.
"""

from contextlib import suppress
from typing import Any, TypedDict

import numpy as np

from dircomm_core.analysis.time.counting import ACTIVE, EDGES, GROUP, PERIOD
from dircomm_core.analysis.time.history import History, Periods, history_of, periods_of
from dircomm_core.analysis.time.periods import UNDATED, Span, precision_of, shifted, ticks_in
from dircomm_core.analysis.time.trends import start_of_last, start_of_previous
from dircomm_core.compiled import Array
from dircomm_core.errors import InputError
from dircomm_core.model.harvest.counting import listed_positions
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.model import Network

MOST_BARS = 400
_MOST_LANES, _FEW_LANES = 500, 16
_LEAST_SHARE = 1 / 200  # of the largest: beside it, a community of a few edges is not worth a row
MARKS = {"rising": "▲", "fading": "▼"}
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
    trend: str  # the `share_trend` of `timeline`
    verdict: str  # the same for a reader, such as "share rising"
    shares: str  # of all edges, earlier and recently, such as "2.1% → 7.4%"
    rates: str  # its edges in a period, just before and recently
    rank: int  # by edges; 0 is the largest
    source: Era | None
    terminal: Era | None


class Rows(TypedDict):
    """One choice of the lanes to show."""

    title: str
    positions: list[int]


class Chart(TypedDict):
    periods: list[str]
    bounds: list[float]  # the places at which the periods start, and the last ends
    ticks: list[tuple[float, str]]
    totals: list[int]
    lanes: list[Lane]  # by the median date of their edges
    choices: dict[str, Rows]  # "largest", "rising", "fading", and "all" if that is more
    communities: int  # those without a lane too
    title: str
    rate_title: str
    dates: str  # where they come from, and what is left out
    rule: str  # of the trends


def chart_of(
    result: Harvest, attribute: str | None, period: str | int | None, most: int = _MOST_LANES
) -> Chart:
    """Return the timeline by the dates of `attribute`, with the `most` largest communities."""
    drawable_periods(result.network, attribute, period)
    history = history_of(result, attribute, period)
    periods, listed = history.periods, np.array(listed_positions(result), int)
    count = periods.calendar.count
    groups = history.cells[:, GROUP].astype(int)
    edges = np.bincount(groups, history.cells[:, EDGES], len(result)).astype(int)
    shown = listed[np.argsort(-edges[listed], kind="stable")[:most]]
    counts = _dense(history, shown, len(result))
    axis = _Axis(history, shown)
    verdicts, shares, rates = history.trends
    lanes = [
        Lane(
            position=position,
            name=result[position].name,
            edges=int(edges[position]),
            undated=int(counts[rank, count]),
            counts=counts[rank, :count].tolist(),
            trend=(trend := str(verdicts[position])),
            verdict=f"share {trend}" if trend in (*MARKS, "steady") else trend,
            shares=_change(100 * shares[position], "%"),
            rates=_change(rates[position]),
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
        choices=_choices(lanes, len(listed)),
        communities=len(listed),
        title=f"Edges by {periods.length.name}",
        rate_title=f"edges per {periods.length.name}",
        dates=dates_in_words(periods),
        rule=_rule(periods),
    )


def chosen_rows(chart: Chart, name: str | None, selected: int | None) -> tuple[str, Chart]:
    """Return the title of one of the chart's choices, and the chart with only its lanes.

    The default is "largest". The community at the index `selected` keeps its lane.
    """
    rows = chart["choices"].get(name or "", chart["choices"]["largest"])
    positions = {*rows["positions"], selected}
    lanes = [each for each in chart["lanes"] if each["position"] in positions]
    return rows["title"], {**chart, "lanes": lanes}


def covered_periods(periods: Periods | None, span: Span | None) -> list[int] | None:
    """Return the first and the last of the periods that a window of time reaches into."""
    if periods is None or span is None:
        return None
    places = np.searchsorted(periods.calendar.bounds, [span.start, span.end - 1], side="right") - 1
    return [int(each) for each in np.clip(places, 0, periods.calendar.count - 1)]


def _choices(lanes: list[Lane], communities: int) -> dict[str, Rows]:
    """`lanes` come largest first."""

    def rows(chosen: list[Lane], word: str) -> Rows:
        is_all = len(chosen) == communities and word == "largest"
        title = f"All {len(chosen)}" if is_all else f"The {len(chosen)} {word}"
        return Rows(title=title, positions=[each["position"] for each in chosen])

    few = [each for each in lanes[:_FEW_LANES] if each["edges"] >= _LEAST_SHARE * lanes[0]["edges"]]
    choices = {"largest": rows(few, "largest")}
    for trend in ("rising", "fading"):
        choices[trend] = rows(
            [each for each in lanes if each["trend"] == trend], f"{trend} in share"
        )
    return choices | ({"all": rows(lanes, "largest")} if len(lanes) > len(few) else {})


def drawable_periods(network: Network, attribute: str | None, period: str | int | None) -> Periods:
    periods = periods_of(network, attribute, period)
    if (count := periods.calendar.count) > MOST_BARS:
        raise InputError(
            f"By {periods.length.name}, the dates make {count:,} periods, and a picture has room "
            f"for {MOST_BARS}. Choose a longer period."
        )
    return periods


def usable_periods(network: Network, attribute: str | None, length: str | None) -> Periods | None:
    """The periods nearest to these choices, which a link may get wrong. None without dates."""
    for choices in ((attribute, length), (attribute, None), (None, length), (None, None)):
        with suppress(InputError):
            return drawable_periods(network, *choices)
    return None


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
        f"Counts compare {Span(bounds[start_of_previous(periods.totals)], bounds[recent])} with "
        f"{Span(bounds[recent], bounds[-1])}, and shares all earlier periods with the latter. "
        "Rising and fading are about the share: clearly up by half, or down by a third."
    )


def _change(pair: Array, unit: str = "") -> str:
    """An earlier and a recent figure, to two digits or in whole numbers. Empty if unknown."""
    if np.isnan(pair).any():
        return ""
    texts = (f"{x:,.0f}" if x >= 9.95 else "<0.01" if 0 < x < 0.01 else f"{x:.2g}" for x in pair)
    return " → ".join(text + unit for text in texts)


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
        "period_index": periods,
        "count": counts[rows, periods],
    }


def eras_of(chart: Chart, role: str) -> dict[str, Array]:
    """The `first`, `middle` and `last` of a role's line in each lane, and its `y`."""
    eras = (each["source"] if role == "source" else each["terminal"] for each in chart["lanes"])
    rows = [(*era["places"], row + _LINES[role]) for row, era in enumerate(eras, 1) if era]
    return dict(zip(("first", "middle", "last", "y"), np.reshape(rows, (-1, 4)).T, strict=True))
