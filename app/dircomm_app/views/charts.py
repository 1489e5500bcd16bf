"""Bokeh figures in the app's style."""

from collections.abc import Callable
from functools import partial
from typing import Any

import panel as pn
from bokeh.models import ColumnDataSource, TapTool
from bokeh.plotting import figure

from dircomm_app.event_loop import on_loop
from dircomm_app.theme import FONT
from dircomm_core.layout.palette import Palette


def chart(x_label: str, **options: Any) -> Any:
    """A figure with no toolbar, whose first tool picks a point."""
    return figure(
        tools=[TapTool(mode="replace")],
        toolbar_location=None,
        sizing_mode="stretch_both",
        x_axis_label=x_label,
        min_border=2,
        min_border_left=32,
        min_border_right=10,
        **options,
    )


def pane_of(plot: Any) -> pn.pane.Bokeh:
    return pn.pane.Bokeh(plot, sizing_mode="stretch_both", margin=0)


def on_pick(source: ColumnDataSource, choose: Callable[[int], object]) -> None:
    """Call `choose` with the `position` column of a point that is clicked."""

    def picked(attr: str, old: list[int], new: list[int]) -> None:
        positions = source.data["position"]
        if new and new[0] < len(positions):
            on_loop(source.document, partial(choose, int(positions[new[0]])))
            source.selected.indices = []  # so that the same point can be picked again

    source.selected.on_change("indices", picked)


def style_chart(plot: Any, palette: Palette) -> None:
    """The sizes of the type are in page.css, where they follow the page's."""
    plot.update(background_fill_color=None, border_fill_color=None, outline_line_color=None)
    for grid in plot.grid:
        grid.update(grid_line_color=palette.line, grid_line_alpha=0.8)
    for axis in plot.axis:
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
