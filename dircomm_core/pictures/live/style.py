"""The look and the tools that all plots share."""

from collections.abc import Iterable
from math import nan
from typing import Any

from bokeh.core.properties import value
from bokeh.models import HoverTool, TapTool
from bokeh.models.annotations.legends import Legend, LegendItem

from dircomm_core.pictures.geometry.palette import Palette

FONT = 'Inter, system-ui, -apple-system, "Segoe UI", Roboto, "Helvetica Neue", Arial, sans-serif'


def coloured(colour: str, **look: Any) -> dict[str, Any]:
    return {"fill_color": colour, "line_color": colour, **look}


def paint(figure: Any, palette: Palette, ground: str | None = None) -> None:
    """With no ground, the page shows through."""
    figure.update(background_fill_color=ground, border_fill_color=ground, outline_line_color=None)
    figure.title.update(text_color=palette.ink, text_font=FONT)
    for grid, axis in ((figure.xgrid[0], figure.xaxis[0]), (figure.ygrid[0], figure.yaxis[0])):
        grid.update(grid_line_color=palette.line, grid_line_alpha=0.8, axis=axis, ticker=None)
    for axis in figure.axis:
        axis.update(
            axis_line_color=None,
            major_tick_line_color=None,
            minor_tick_line_color=None,
            major_tick_out=0,
            minor_tick_out=0,
            major_label_text_color=palette.muted,
            major_label_text_font=FONT,
            axis_label_text_color=palette.muted,
            axis_label_text_font=FONT,
            axis_label_text_font_style="normal",
            axis_label_standoff=2,
        )


def add_legend(
    figure: Any,
    entries: Iterable[tuple[str, str, str]],
    palette: Palette,
    place: str = "center",
    **look: Any,
) -> None:
    """Each entry is a text, a marker and a colour. The option `legend_position` places it."""
    items = [
        LegendItem(
            label=value(text),
            renderers=[figure.scatter([nan], [nan], marker=marker, color=colour, size=9)],
        )
        for text, marker, colour in entries
    ]
    type_: dict[str, Any] = {"label_text_color": palette.ink, "label_text_font": FONT}
    plain: dict[str, Any] = {"background_fill_color": None, "border_line_color": None, "padding": 0}
    if items:
        legend = Legend(label_text_font_size="11px", **type_, **plain, **look)
        legend.update(items=items)
        figure.add_layout(legend, place)


def add_pointer_tools(figure: Any, tip: str, tapped: Any, *also_hovered: Any) -> None:
    """`tip` is HTML, so users' text may enter it only as an `@column`, which Bokeh escapes."""
    figure.add_tools(HoverTool(tooltips=tip, renderers=[tapped, *also_hovered], limit=1))
    earlier = next((tool for tool in figure.tools if tool.name == "pick"), None)
    if earlier is None:
        figure.add_tools(TapTool(mode="replace", renderers=[tapped], name="pick"))
    else:  # only one tap tool of a figure is active
        earlier.renderers = [*earlier.renderers, tapped]
