"""What `view_map` returns."""

from functools import partial
from typing import Any

from bokeh.core.properties import value
from bokeh.models import HoverTool

from dircomm_core.analysis.flows.arrows import FAVOURED, NOT_FAVOURED
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.pictures.geometry.labels import Viewport
from dircomm_core.pictures.geometry.map_drawing import CommunityMap, MapDrawing, colours_of
from dircomm_core.pictures.geometry.palette import Palette
from dircomm_core.pictures.live.backend import holoviews, layer, layers_of, prepare_notebook
from dircomm_core.pictures.live.linking import link, link_key
from dircomm_core.pictures.live.points import MEASURES_TIP, columns_of
from dircomm_core.pictures.live.style import FONT, add_legend, add_pointer_tools, coloured, paint

_SIDE, _TYPE = 600, 11  # pixels
_REACH = 1.12  # of the whole picture from its centre, in radii of the map
_TIP = f"<b>@community · @name</b><br>{MEASURES_TIP}"
_ARROW_TIP = (
    "<b>@sender</b> → <b>@receiver</b><br>"
    "@edges{0,0} edges; @expected{0,0.0} by chance, given the nodes' degrees"
)

Range = tuple[float, float] | None


def map_view(result: Harvest, palette: Palette) -> Any:
    prepare_notebook()
    hv, whole, key = holoviews(), CommunityMap(result), link_key(result)
    # Axes of one label zoom together, which suits only the maps of one result.
    axes = [hv.Dimension(name, label=f"{name} of the map of {key}") for name in "xy"]
    circles = _circles(whole, axes, palette, key)

    def draw(x_range: Range, y_range: Range) -> Any:
        (left, right), (top, bottom) = (
            sorted(each) if each and each[0] != each[1] else (-_REACH, _REACH)
            for each in (x_range, y_range)
        )
        scale = _SIDE / _TYPE / max(right - left, bottom - top)
        size = (right - left) * scale, (bottom - top) * scale
        drawing = whole.draw(Viewport((left, top, right, bottom), size))
        names = [(x, y, label.text, label.kind != "circle") for label, x, y, _ in drawing.labels]
        arrows = _arrows(whole.tiers[drawing.depth].result, drawing, axes, palette)
        return hv.Overlay([*circles, arrows, _labels(names, axes, palette)])

    return hv.DynamicMap(draw, streams=[hv.streams.RangeXY()], cache_size=1)


def _circles(whole: CommunityMap, axes: list[Any], palette: Palette, key: str) -> list[Any]:
    tier = whole.tiers[-1]
    table = tier.result.to_frame().iloc[tier.indices]
    own: dict[str, Any] = columns_of(table) | {
        "x": tier.centres.real,
        "y": tier.centres.imag,
        "radius": tier.radii,
        "colour": colours_of(tier, palette),
        "community": table["community"].to_numpy(),
    }
    shapes = [
        {"x": outline.real, "y": outline.imag, "colour": colours[row]}
        for each in whole.tiers
        for colours in [colours_of(each, palette)]
        for row, outline in each.outlines.items()
    ]
    regions = holoviews().Polygons(shapes, axes, ["colour"], group="Regions")
    frame: dict[str, Any] = {
        "frame_width": _SIDE,
        "frame_height": _SIDE,
        "xlim": (-_REACH, _REACH),
        "ylim": (-_REACH, _REACH),
        "invert_yaxis": True,
        "xaxis": None,
        "yaxis": None,
        "show_legend": False,
    }

    def discs(name: str, columns: dict[str, Any], finish: Any = None, **look: Any) -> Any:
        others = [each for each in columns if each not in "xy"]
        points = holoviews().Points(
            columns, axes, others, group=name.title(), datatype=["dictionary"]
        )
        return layer(points, name, finish, radius="radius", **look, **frame)

    return [
        layer(regions, "regions", fill_color="colour", fill_alpha=0.1, line_alpha=0, **frame),
        discs("circles", own, **coloured("colour", fill_alpha=0.3, line_alpha=0.9)),
        discs(
            "selected",
            {name: values[:0] for name, values in own.items()},
            partial(_equip, palette, key),
            **coloured(palette.selected, fill_alpha=0.15, line_width=3),
        ),
    ]


def _equip(palette: Palette, key: str, figure: Any) -> None:
    drawn = layers_of(figure)
    paint(figure, palette, palette.surface)
    figure.grid.visible = False
    figure.sizing_mode = None  # the frame has the size, so that the map stays square
    for tool in figure.tools:
        if "match_aspect" in tool.properties():  # or a zoom would squeeze the map
            tool.match_aspect = True
    add_pointer_tools(figure, _TIP, drawn["circles"])
    entries = [
        (FAVOURED, "triangle", palette.outline),
        (NOT_FAVOURED, "triangle", palette.unharvested),
    ]
    add_legend(figure, entries, palette)
    figure.legend.update(location="bottom_center", orientation="horizontal", margin=2, spacing=12)
    link(figure, key, drawn["circles"], drawn["selected"])


def _arrows(level: Harvest, drawing: MapDrawing, axes: list[Any], palette: Palette) -> Any:
    flows, facts = drawing.flows, ["sender", "receiver", "edges", "expected", "ink"]
    shapes = [
        {
            "x": outline.real,
            "y": outline.imag,
            "sender": level[flows.senders[row]].name,
            "receiver": level[flows.receivers[row]].name,
            "edges": flows.edges[row],
            "expected": flows.expected[row],
            "ink": palette.outline if flows.favoured[row] else palette.unharvested,
        }
        for row, outline in drawing.outlines.items()
    ]

    def add_tip(figure: Any) -> None:
        arrows = layers_of(figure)["arrows"]
        figure.add_tools(HoverTool(tooltips=_ARROW_TIP, renderers=[arrows], limit=1))

    def add_facts(plot: Any, _: Any) -> None:
        plot.handles["source"].data.update(
            {name: [each[name] for each in shapes] for name in facts}
        )

    look = {"fill_color": "ink", "fill_alpha": 0.75, "line_alpha": 0, "show_legend": False}
    polygons = holoviews().Polygons(shapes, axes, facts)
    return layer(polygons, "arrows", add_tip, hooks=[add_facts], **look)


def _labels(names: list[tuple[float, float, str, bool]], axes: list[Any], palette: Palette) -> Any:
    rows = [(*at, "bold" if heads else "normal", 0.9 if heads else 0.45) for *at, heads in names]
    return layer(
        holoviews().Labels(rows, axes, ["text", "style", "cover"]),
        "names",
        lambda figure: layers_of(figure)["names"].glyph.update(
            text_font=value(FONT), text_line_height=1
        ),
        text_color=palette.ink,
        text_font_style="style",
        background_fill_color=palette.surface,
        background_fill_alpha="cover",
        text_font_size=f"{_TYPE}px",
    )
