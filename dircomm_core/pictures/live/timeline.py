"""What `view_timeline` returns."""

from typing import Any

import numpy as np
from bokeh.models import CustomJSTickFormatter, FixedTicker, HoverTool

from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.naming.wording import shortened
from dircomm_core.pictures.geometry.palette import Palette
from dircomm_core.pictures.geometry.timeline import MARKS, ROLES, Chart, bars_of, chart_of, eras_of
from dircomm_core.pictures.live.backend import holoviews, layer, layers_of, prepare_notebook
from dircomm_core.pictures.live.linking import link, link_key
from dircomm_core.pictures.live.style import add_legend, add_pointer_tools, coloured, paint

_FIRST_LANES = 20
_WIDTH, _LANE, _MARGINS = 760, 32, 100  # pixels
_LONGEST_NAME = 36
_CORNERS = ["left", "top", "right", "bottom"]
_SHAPES = {"source": "circle", "terminal": "diamond"}
_LANE_TIP = (
    "<b>@name</b><br>@edges{0,0} edges · @trend<br>@change<br>sources @source · terminals @terminal"
)
_BAR_TIP = "@period: @count{0,0} edges"


def timeline_view(
    result: Harvest, attribute: str | None, period: str | int | None, palette: Palette
) -> Any:
    """The largest lanes come first, in the order of time. Dragging down shows the others."""
    chart = chart_of(result, attribute, period)
    chart["lanes"].sort(key=lambda lane: lane["rank"] // _FIRST_LANES)
    prepare_notebook()
    hv, key, rows = holoviews(), link_key(result), min(len(chart["lanes"]), _FIRST_LANES) + 1
    # Axes of one label move together, which suits only timelines of the same lanes.
    axes = [
        hv.Dimension(name, label=f"{name} {key} {attribute} {period}", range=limits)
        for name, limits in (("left", (-0.01, 1.01)), ("top", (0, rows)))
    ]
    box: dict[str, Any] = {
        "width": _WIDTH,
        "height": _MARGINS + _LANE * rows,
        "invert_yaxis": True,
        "xaxis": "top",
        "xlabel": f"{chart['title']}, each row to its own scale",
        "ylabel": "",
        "show_grid": True,
        "show_legend": False,
        "default_tools": ["ypan", "ywheel_zoom", "save", "reset"],
        "active_tools": ["ypan"],
    }

    def rectangles(name: str, columns: dict[str, Any], finish: Any = None, **look: Any) -> Any:
        others = [each for each in columns if each not in _CORNERS]
        corners = [*axes, *_CORNERS[2:]]
        drawn = hv.Rectangles(columns, corners, others, group=name.title(), datatype=["dictionary"])
        return layer(drawn, name, finish, legend_position="bottom", **look, **box)

    def equip(figure: Any) -> None:
        drawn = layers_of(figure)
        paint(figure, palette, palette.surface)
        _name_axes(figure, chart, palette)
        add_pointer_tools(figure, _LANE_TIP, drawn["lanes"])
        figure.add_tools(
            HoverTool(tooltips=_BAR_TIP, renderers=[drawn["bars"]], attachment="above")
        )
        entries = [(ROLES[role], _SHAPES[role], colour) for role, colour in colours.items()]
        marks = [
            ("Share rising", "triangle", palette.ink),
            ("Share fading", "inverted_triangle", palette.ink),
        ]
        add_legend(figure, [*entries, *marks], palette)
        link(figure, key, drawn["lanes"], drawn["selected"])

    bars, lanes = bars_of(chart), _lanes(chart)
    bars["colour"] = np.where(bars["position"] < 0, palette.unharvested, palette.harvested)
    colours = {"source": palette.ink, "terminal": palette.comparison}
    layers = [
        rectangles("lanes", lanes, fill_alpha=0, line_alpha=0),
        rectangles("bars", bars, fill_color="colour", line_alpha=0),
    ]
    for role, colour in colours.items():
        eras, look = eras_of(chart, role), coloured(colour, marker=_SHAPES[role], size=6)
        ends = (eras["first"], eras["y"], eras["last"], eras["y"])
        ranges = hv.Segments(ends, [*axes, *_CORNERS[2:]], group=role.title())
        layers.append(layer(ranges, f"{role} ranges", line_color=colour, line_width=1.5, **box))
        middles = hv.Points((eras["middle"], eras["y"]), axes, group=role.title())
        layers.append(layer(middles, f"{role} medians", **look, **box))
    nothing = {name: values[:0] for name, values in lanes.items()}
    ring = coloured(palette.selected, fill_alpha=0.08, line_width=2)
    return hv.Overlay([*layers, rectangles("selected", nothing, equip, **ring)])


def _lanes(chart: Chart) -> dict[str, Any]:
    lanes, tops = chart["lanes"], np.arange(len(chart["lanes"])) + 1.0
    return {
        "left": np.full(len(lanes), -0.008),
        "top": tops,
        "right": np.full(len(lanes), 1.008),
        "bottom": tops + 1,
        "position": np.array([each["position"] for each in lanes], np.int32),
        "name": [f"{each['position'] + 1} · {each['name']}" for each in lanes],
        "edges": np.array([each["edges"] for each in lanes], float),
        "trend": [each["verdict"] for each in lanes],
        "change": [
            each["shares"]
            and f"{each['shares']} of all edges · {each['rates']} {chart['rate_title']}"
            for each in lanes
        ],
        "source": [era["text"] if (era := each["source"]) else "undated" for each in lanes],
        "terminal": [era["text"] if (era := each["terminal"]) else "undated" for each in lanes],
    }


def _name_axes(figure: Any, chart: Chart, palette: Palette) -> None:
    names = [
        f"{shortened(each['name'], _LONGEST_NAME)} {MARKS.get(each['trend'], '')}".strip()
        for each in chart["lanes"]
    ]
    rows = [(row + 0.5, name) for row, name in enumerate(["Whole network", *names])]
    for axis, ticks in ((figure.xaxis[0], chart["ticks"]), (figure.yaxis[0], rows)):
        places, texts = [place for place, _ in ticks], [text for _, text in ticks]
        axis.ticker = FixedTicker(ticks=places)
        # Unlike a label override, a formatter's text is never read as TeX.
        axis.formatter = CustomJSTickFormatter(
            args={"places": places, "texts": texts}, code="return texts[places.indexOf(tick)] ?? ''"
        )
    figure.yaxis.major_label_text_color = palette.ink
    figure.ygrid.visible = False
