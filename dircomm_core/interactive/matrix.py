"""What `view_matrix` returns."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import pandas as pd
from bokeh.core.properties import value
from bokeh.models import NumeralTickFormatter

from dircomm_core.harvesting.result import Harvest
from dircomm_core.interactive.backend import holoviews, layer, layers_of, prepare_notebook
from dircomm_core.interactive.linking import link, link_key
from dircomm_core.interactive.matrix_names import Name, block_names, name_nodes
from dircomm_core.interactive.points import MEASURES_TIP, columns_of
from dircomm_core.interactive.style import FONT, add_legend, add_pointer_tools, coloured, paint
from dircomm_core.layout.matrix import MatrixLayout, Window, matrix_layout
from dircomm_core.layout.palette import Palette
from dircomm_core.layout.raster import pixels

_SIDE = 520  # pixels, until the browser tells
_SLIVER = 0.01  # of a cell: what is drawn once the matrix is dragged out of sight
_CORNERS = ["left", "top", "right", "bottom"]
_TIP = f"<b>@community · @name</b><br>@sources{{0,0}} → @terminals{{0,0}}<br>{MEASURES_TIP}"
_KEY = {
    "harvested": "Edge in its community",
    "repeated": "The same edge again",
    "unharvested": "Edge in no community",
}

Range = tuple[float, float] | None


def matrix_view(result: Harvest, palette: Palette) -> Any:
    prepare_notebook()
    hv, layout, table = holoviews(), matrix_layout(result.network, result), result.to_frame()
    names = table["name"].tolist()
    key = link_key(result)
    outlines = _outlines(layout, table, palette, key)
    # Axes of one label zoom together, which suits only the matrices of one result.
    axes = [("column", f"column of {key}"), ("row", f"row of {key}")]

    def draw(
        x_range: Range, y_range: Range, width: int | None, height: int | None, **_: Any
    ) -> Any:
        top, bottom, down = _span(y_range, layout.rows.used, height or _SIDE)
        left, right, across = _span(x_range, layout.columns.used, width or _SIDE)
        cells = Window(math.floor(top), math.ceil(bottom), math.floor(left), math.ceil(right))
        window, size = layout.clip(cells), (down, across)
        on_axes = partial(name_nodes, layout=layout, window=window, size=size)
        placed = block_names(layout, names, (top, bottom, left, right), size)
        labels = _labels(placed, on_axes, axes, palette)
        return hv.Overlay([_picture(layout, window, size, axes, palette), *outlines, labels])

    return hv.DynamicMap(draw, streams=[hv.streams.RangeXY(), hv.streams.PlotSize()], cache_size=1)


def _span(shown: Range, used: int, room: int) -> tuple[float, float, int]:
    """The part of the matrix that an axis shows, and the pixels that it takes."""
    start, end = shown if shown and shown[0] < shown[1] else (0, used)
    first, last = min(max(start, 0), used - _SLIVER), max(min(end, used), _SLIVER)
    return first, last, max(round(room * min((last - first) / (end - start), 1)), 1)


def _picture(
    layout: MatrixLayout, window: Window, size: tuple[int, int], axes: list[Any], palette: Palette
) -> Any:
    hv = holoviews()
    image = hv.RGB(
        pixels(layout, window, size, palette.matrix_colours)[::-1],  # the highest row number first
        axes,
        list("RGBA"),
        bounds=(window.left, window.top, window.right, window.bottom),
    )
    return layer(
        image,
        "edges",
        xlabel="Terminals (pointed at)",
        ylabel="Sources (pointing)",
        xlim=(0, layout.columns.used),
        ylim=(0, layout.rows.used),
        width=_SIDE + 110,
        height=_SIDE + 90,
        invert_yaxis=True,
        xaxis="top",
        legend_position="bottom",
    )


def _outlines(layout: MatrixLayout, table: pd.DataFrame, palette: Palette, key: str) -> list[Any]:
    hv, rows, columns = holoviews(), layout.rows.bounds, layout.columns.bounds
    corners = dict(zip(_CORNERS, (columns[:-1], rows[:-1], columns[1:], rows[1:]), strict=True))
    facts = columns_of(table) | {
        name: table[name].to_numpy() for name in ("community", "sources", "terminals")
    }
    blocks = hv.Rectangles(corners | facts, _CORNERS, list(facts), datatype=["dictionary"])
    look: dict[str, Any] = {"fill_color": palette.harvested, "fill_alpha": 0.05, "line_alpha": 0.6}
    return [
        layer(blocks, "blocks", line_color=palette.outline, **look),
        layer(
            hv.Rectangles([], _CORNERS, group="Selected"),
            "selected",
            partial(_equip, palette, key),
            **coloured(palette.selected, fill_alpha=0, line_width=3),
        ),
    ]


def _equip(palette: Palette, key: str, figure: Any) -> None:
    drawn = layers_of(figure)
    marker = drawn["selected"]
    figure.hspan(y=[], name="row lines", line_color=palette.line, line_alpha=0.6)
    figure.vspan(x=[], name="column lines", line_color=palette.line, line_alpha=0.6)
    # A halo, or a small block would be hard to find.
    halo = marker.glyph.clone(line_width=14, line_alpha=0.25, line_join="round")
    figure.add_glyph(marker.data_source, halo)
    paint(figure, palette, palette.surface)
    figure.outline_line_color = palette.line
    figure.axis.formatter = NumeralTickFormatter(format="0,0")
    add_pointer_tools(figure, _TIP, drawn["blocks"])
    entries = [(text, "square", getattr(palette, kind)) for kind, text in _KEY.items()]
    add_legend(figure, entries, palette)
    link(figure, key, drawn["blocks"], marker)


def _labels(
    placed: list[Name], on_axes: Callable[[Any], None], axes: list[Any], palette: Palette
) -> Any:
    return layer(
        holoviews().Labels(placed, axes, ["text", "align"]),
        "names",
        lambda figure: layers_of(figure)["names"].glyph.update(text_font=value(FONT)),
        hooks=[lambda plot, _: on_axes(plot.state)],
        text_align="align",
        text_color=palette.ink,
        text_font_size="12px",
        text_font_style="bold",
        background_fill_color=palette.surface,
        background_fill_alpha=0.85,
    )
