"""The largest communities' edges by period, and the dates of their sources and terminals."""

import textwrap

import numpy as np
from matplotlib.axes import Axes

from dircomm_core.model.harvest.result import Harvest
from dircomm_core.pictures.geometry.timeline import MARKS, ROLES, Chart, bars_of, chart_of, eras_of
from dircomm_core.pictures.static.style import Sheet, marker, short

_LANES = 30
_LANE_INCHES = 0.32
_SHAPES = {"source": "o", "terminal": "D"}


def timeline_figure(
    result: Harvest, attribute: str | None, period: str | int | None, theme: str
) -> Sheet:
    chart = chart_of(result, attribute, period, _LANES)
    lanes = chart["lanes"]
    sheet = Sheet(1.3 + _LANE_INCHES * (len(lanes) + 1), theme)
    palette, axes = sheet.palette, sheet.add_subplot()
    sheet.dress(axes, grid=True)
    axes.yaxis.grid(False)
    bars = bars_of(chart)
    axes.bar(
        bars["left"],
        bars["top"] - bars["bottom"],
        bars["right"] - bars["left"],
        bars["bottom"],
        align="edge",
        color=np.where(bars["position"] < 0, palette.unharvested, palette.harvested),
    )
    colours = {"source": palette.ink, "terminal": palette.comparison}
    for role, colour in colours.items():
        eras = eras_of(chart, role)
        axes.hlines(eras["y"], eras["first"], eras["last"], colour, linewidth=1)
        axes.plot(eras["middle"], eras["y"], _SHAPES[role], color=colour, markersize=2.8)
    _name_lanes(sheet, axes, chart)
    axes.set_xticks(*zip(*chart["ticks"] or [(0, "")], strict=True), **sheet.type(7.5, muted=True))
    axes.xaxis.tick_top()
    axes.set(xlim=(-0.01, 1.01), ylim=(len(lanes) + 1, 0))
    part = f"The {len(lanes)} largest of {chart['communities']:,} communities. "
    notes = f"{part * (len(lanes) < chart['communities'])}{chart['dates']} {chart['rule']}"
    axes.set_xlabel(textwrap.fill(short(notes, 600), 84), **sheet.type(7, muted=True))
    entries = [(ROLES[role], marker(_SHAPES[role], each)) for role, each in colours.items()]
    bar = f"{chart['title']}, each row to its own scale", marker("s", palette.harvested)
    sheet.key([bar, *entries], 3)
    return sheet


def _name_lanes(sheet: Sheet, axes: Axes, chart: Chart) -> None:
    lanes, places = chart["lanes"], np.arange(len(chart["lanes"]) + 1) + 0.45
    names = [f"{short(each['name'], 34)}  {each['position'] + 1:\u2007>2}" for each in lanes]
    axes.set_yticks(places, ["Whole network", *names], **sheet.type(7.5))
    for place, lane in zip(places[1:], lanes, strict=True):
        mark = MARKS[lane["trend"]] and f"  {MARKS[lane['trend']]} {lane['trend']}"
        style = sheet.type(7, muted=lane["trend"] != "rising", va="center")
        axes.text(1.025, place, f"{lane['edges']:,}{mark}", **style)
