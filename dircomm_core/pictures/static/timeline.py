"""The largest communities' edges by period, and the dates of their sources and terminals."""

import textwrap

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba_array

from dircomm_core.analysis.time.history import periods_of
from dircomm_core.analysis.time.periods import Span
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.pictures.geometry.timeline import (
    MARKS,
    ROLES,
    Chart,
    bars_of,
    chart_of,
    chosen_rows,
    covered_periods,
    eras_of,
)
from dircomm_core.pictures.static.style import ThemedFigure, marker, short

_LANE_INCHES, _THIN_LANE_INCHES, _MANY_LANES = 0.32, 0.16, 60
_OUTSIDE = 0.28  # the opacity of bars outside the window of time
_SHAPES = {"source": "o", "terminal": "D"}


def timeline_figure(
    result: Harvest,
    attribute: str | None,
    period: str | int | None,
    theme: str,
    *,
    lanes: str | None = None,
    span: Span | None = None,
    selected: int | None = None,
) -> ThemedFigure:
    """Return the timeline as the app shows it.

    Args:
        result: The harvest.
        attribute: The node attribute with dates, or None for the likeliest.
        period: The length of a period, or None for one that suits the dates.
        theme: "light" or "dark".
        lanes: "rising", "fading", "all", or None for the largest communities.
        span: A window of time. The bars outside it are faint.
        selected: The index of a community to mark. It has a row under any choice of lanes.
    """
    title, chart = chosen_rows(chart_of(result, attribute, period), lanes, selected)
    positions = [each["position"] for each in chart["lanes"]]
    lane_inches = _LANE_INCHES if len(positions) <= _MANY_LANES else _THIN_LANE_INCHES
    figure = ThemedFigure(1.3 + lane_inches * (len(positions) + 1), theme)
    palette, axes = figure.palette, figure.add_subplot()
    figure.dress(axes, grid=True)
    axes.yaxis.grid(False)
    bars = bars_of(chart)
    inks = to_rgba_array(np.where(bars["position"] < 0, palette.unharvested, palette.harvested))
    if window := covered_periods(periods_of(result.network, attribute, period), span):
        inks[(bars["period_index"] < window[0]) | (bars["period_index"] > window[1]), 3] = _OUTSIDE
    if selected in positions:
        row = positions.index(selected) + 1
        axes.axhspan(row, row + 1, fc=(palette.selected, 0.08), ec=palette.selected, lw=0.8)
    axes.bar(
        bars["left"],
        bars["top"] - bars["bottom"],
        bars["right"] - bars["left"],
        bars["bottom"],
        align="edge",
        color=inks,
    )
    colours = {"source": palette.ink, "terminal": palette.comparison}
    for role, colour in colours.items():
        eras = eras_of(chart, role)
        axes.hlines(eras["y"], eras["first"], eras["last"], colour, linewidth=1)
        axes.plot(eras["middle"], eras["y"], _SHAPES[role], color=colour, markersize=2.8)
    _name_lanes(figure, axes, chart)
    axes.set_xticks(*zip(*chart["ticks"] or [(0, "")], strict=True), **figure.type(7.5, muted=True))
    axes.xaxis.tick_top()
    axes.set(xlim=(-0.01, 1.01), ylim=(len(positions) + 1, 0))
    part = "" if title.startswith("All") else f"{title} of {chart['communities']:,} communities. "
    part += "" if span is None else f"Bars outside {span} are faint. "
    notes = f"{part}{chart['dates']} {chart['rule']}"
    axes.set_xlabel(textwrap.fill(short(notes, 600), 84), **figure.type(7, muted=True))
    entries = [(ROLES[role], marker(_SHAPES[role], each)) for role, each in colours.items()]
    bar = f"{chart['title']}, each row to its own scale", marker("s", palette.harvested)
    figure.key([bar, *entries], 3)
    return figure


def _name_lanes(figure: ThemedFigure, axes: Axes, chart: Chart) -> None:
    lanes, places = chart["lanes"], np.arange(len(chart["lanes"]) + 1) + 0.45
    names = [f"{short(each['name'], 34)}  {each['position'] + 1:\u2007>2}" for each in lanes]
    axes.set_yticks(places, ["Whole network", *names], **figure.type(7.5))
    rows = [(chart["rate_title"].replace(" per ", "\nper "), "share of\nall edges", "")]
    rows += [(each["rates"], each["shares"], each["trend"]) for each in lanes]
    for place, (rates, shares, trend) in zip(places, rows, strict=True):
        style = figure.type(6.5, muted=trend != "rising", va="center", textcoords="offset points")
        for text, points in ((rates, 5), (f"{shares}  {_marked(trend)}", 62)):
            axes.annotate(text, (1.01, place), (points, 0), annotation_clip=False, **style)


def _marked(trend: str) -> str:
    return f"{MARKS[trend]} {trend}" if trend in MARKS else trend
