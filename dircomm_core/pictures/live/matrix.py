"""What `view_matrix` returns."""

import math
from collections.abc import Callable
from functools import partial
from itertools import zip_longest
from typing import Any

import pandas as pd
from bokeh.core.properties import value
from bokeh.models import NumeralTickFormatter

from dircomm_core.model.harvest.result import Harvest
from dircomm_core.pictures.geometry.labels import Placed, Viewport, shown_labels
from dircomm_core.pictures.geometry.matrix import MatrixLayout, Window
from dircomm_core.pictures.geometry.matrix_labels import block_labels, parent_labels
from dircomm_core.pictures.geometry.nests import Nest, nested_layout, nests, with_parents
from dircomm_core.pictures.geometry.palette import Palette
from dircomm_core.pictures.geometry.raster import Picture, picture_of
from dircomm_core.pictures.geometry.shading import key_of, palette_of, unit_of
from dircomm_core.pictures.live.backend import holoviews, layer, layers_of, prepare_notebook
from dircomm_core.pictures.live.linking import link, link_key
from dircomm_core.pictures.live.matrix_axes import name_nodes
from dircomm_core.pictures.live.points import MEASURES_TIP, columns_of
from dircomm_core.pictures.live.style import FONT, add_legend, add_pointer_tools, coloured, paint

_SIDE = 520  # pixels, until the browser tells
_TYPE = 12  # pixels
_SLIVER = 0.01  # of a cell: what is drawn once the matrix is dragged out of sight
_MOST_SAMPLES = 4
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
    hv, nested, table = holoviews(), with_parents(result), result.to_frame()
    layout, parents = nested_layout(nested), nests(nested)
    names = [*parent_labels(parents, layout), *block_labels(nested, layout)]
    key = link_key(result)
    outlines = [_parents(parents, palette), *_outlines(layout, table, palette, key)]
    # Axes of one label zoom together, which suits only the matrices of one result.
    axes = [("column", f"column of {key}"), ("row", f"row of {key}")]

    def draw(
        x_range: Range, y_range: Range, width: int | None, height: int | None, **_: Any
    ) -> Any:
        top, bottom, down = _span(y_range, layout.rows.used, height or _SIDE)
        left, right, across = _span(x_range, layout.columns.used, width or _SIDE)
        cells = Window(math.floor(top), math.ceil(bottom), math.floor(left), math.ceil(right))
        window, size = layout.clip(cells), (down, across)
        picture = picture_of(layout, window, size)

        def on_axes(figure: Any) -> None:
            name_nodes(figure, layout, window, size)
            _show_scale(figure, picture, palette)

        placed = shown_labels(
            names, Viewport((left, top, right, bottom), (across / _TYPE, down / _TYPE))
        )
        labels = _labels(placed, on_axes, axes, palette)
        return hv.Overlay([_picture(layout, picture, axes, palette), *outlines, labels])

    return hv.DynamicMap(draw, streams=[hv.streams.RangeXY(), hv.streams.PlotSize()], cache_size=1)


def _span(shown: Range, used: int, room: int) -> tuple[float, float, int]:
    """The part of the matrix that an axis shows, and the pixels that it takes."""
    start, end = shown if shown and shown[0] < shown[1] else (0, used)
    first, last = min(max(start, 0), used - _SLIVER), max(min(end, used), _SLIVER)
    return first, last, max(round(room * min((last - first) / (end - start), 1)), 1)


def _show_scale(figure: Any, picture: Picture, palette: Palette) -> None:
    """A second legend tells what the tones stand for at this zoom."""
    samples = key_of(picture.scale, palette_of(palette.matrix_colours, palette.surface))
    legend = figure.select_one({"name": "scale"})
    heading, *items = legend.items
    legend.visible, heading.label = (
        bool(samples),
        value(f"{unit_of(picture.scale, picture.grid.dot)}:"),
    )
    for item, sample in zip_longest(items, samples):
        item.visible = sample is not None
        if sample is not None:
            item.label = value(sample[0])
            item.renderers[0].glyph.update(**coloured(sample[1]))


def _parents(parents: list[Nest], palette: Palette) -> Any:
    corners = [(w.left, w.top, w.right, w.bottom) for w in (each.window for each in parents)]
    look: dict[str, Any] = {"fill_alpha": 0, "line_width": 1.5, "line_dash": "dashed"}
    boxes = holoviews().Rectangles(corners, _CORNERS, group="Parents")
    return layer(boxes, "parents", line_color=palette.outline, **look)


def _picture(layout: MatrixLayout, picture: Picture, axes: list[Any], palette: Palette) -> Any:
    hv, window = holoviews(), picture.grid.window
    inks = palette_of(palette.matrix_colours, palette.surface)
    image = hv.RGB(
        inks[picture.indices[::-1]],  # the highest row number first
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
        height=_SIDE + 110,
        invert_yaxis=True,
        xaxis="top",
    )


def _outlines(layout: MatrixLayout, table: pd.DataFrame, palette: Palette, key: str) -> list[Any]:
    hv, rows, columns = holoviews(), layout.rows.spans, layout.columns.spans
    corners = dict(
        zip(_CORNERS, (columns[:, 0], rows[:, 0], columns[:, 1], rows[:, 1]), strict=True)
    )
    facts = columns_of(table) | {
        name: table[name].to_numpy() for name in ("community", "sources", "terminals")
    }
    blocks = hv.Rectangles(corners | facts, _CORNERS, list(facts), datatype=["dictionary"])
    look: dict[str, Any] = {"fill_alpha": 0, "line_alpha": 0.6}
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
    in_a_row = {"orientation": "horizontal", "location": "center", "margin": 2}
    add_legend(figure, entries, palette, "below", **in_a_row)
    # The first, with no mark to see, is the heading.
    samples = [("", "square", palette.surface)] * (1 + _MOST_SAMPLES)
    add_legend(figure, samples, palette, "below", name="scale", **in_a_row)
    link(figure, key, drawn["blocks"], marker)


def _labels(
    placed: list[Placed], on_axes: Callable[[Any], None], axes: list[Any], palette: Palette
) -> Any:
    return layer(
        holoviews().Labels([(x, y, label.text) for label, x, y, _ in placed], axes, ["text"]),
        "names",
        lambda figure: layers_of(figure)["names"].glyph.update(text_font=value(FONT)),
        hooks=[lambda plot, _: on_axes(plot.state)],
        text_color=palette.ink,
        text_font_size=f"{_TYPE}px",
        text_font_style="bold",
        background_fill_color=palette.surface,
        background_fill_alpha=0.85,
    )
