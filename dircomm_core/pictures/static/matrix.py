"""The reordered adjacency matrix."""

import math
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from dircomm_core.analysis.time.periods import Span
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.model import Network
from dircomm_core.pictures.geometry.labels import Label, Viewport, shown_labels
from dircomm_core.pictures.geometry.matrix import MatrixLayout, Window
from dircomm_core.pictures.geometry.matrix_labels import block_labels, parent_labels
from dircomm_core.pictures.geometry.nests import nested_layout, nests, with_parents
from dircomm_core.pictures.static.cells import MOST_SQUARES, draw_cells, outline_blocks
from dircomm_core.pictures.static.style import ThemedFigure, ems, marker, short

_TYPE = 8  # points
_SIDE = 1000  # the dots that decide which blocks are large enough for an outline


def matrix_figure(
    result: Harvest,
    theme: str,
    window: Window | None = None,
    *,
    edges: Network | None = None,
    span: Span | None = None,
    selected: int | None = None,
    node: int | None = None,
) -> ThemedFigure:
    """Return the matrix as the app shows it.

    Args:
        result: The harvest.
        theme: "light" or "dark".
        window: The part to show, of the matrix as it stands, with or without its levels.
        edges: The network of a window of time, to draw in place of the harvest's.
        span: That window, to name it.
        selected: The index of a community to outline.
        node: The number of a node whose rows and columns are marked.
    """
    result = with_parents(result) if window is None else result
    figure, layout = ThemedFigure(7.2, theme), nested_layout(result)
    axes, window = figure.add_subplot(), layout.clip(window or layout.whole)
    figure.dress(axes, "Terminals (pointed at)", "Sources (pointing)")
    axes.xaxis.set_label_position("top")
    axes.xaxis.tick_top()
    # Fewer edges get larger dots, so that a sparse network does not fade away in print.
    dots = int(np.clip(1.7 * math.sqrt(result.network.edge_count), 240, 950))
    drawn = layout if edges is None else replace(layout, network=edges)
    unit, samples = draw_cells(figure, axes, drawn, window, figure.palette.matrix_colours, dots)
    blocks = layout.visible_blocks(window, (_SIDE, _SIDE))
    outline_blocks(figure, axes, [layout.block(index).within(window) for index in blocks], 0.5)
    parents = [each for each in nests(result) if min(each.window.within(window).shape)]
    outline_blocks(figure, axes, [each.window.within(window) for each in parents], 0.9, "dashed")
    _mark_axes(figure, axes, layout, window)
    unharvested, harvested, repeated = figure.palette.matrix_colours
    entries = [
        ("An edge in its community", marker("s", harvested)),
        ("The same edge elsewhere (shared members)", marker("s", repeated)),
        ("An edge in no community", marker("s", unharvested)),
    ]
    if selected is not None and min((part := layout.block(selected).within(window)).shape):
        outline_blocks(figure, axes, [part], 1.8, colour=figure.palette.selected)
    if node is not None:
        entries.append(_mark_node(figure, axes, layout, node))
    figure.key(entries, 3 if node is None else 2, "" if span is None else f"The edges of {span}")
    if samples:
        _add_scale(figure, axes, unit, samples)
    labels = block_labels(result, layout)
    if max(window.shape) <= MOST_SQUARES:
        _name_in_margin(figure, axes, layout, window, labels)
    else:
        marked = [] if selected is None else [labels[selected]]
        _draw_labels(figure, axes, window, [*parent_labels(parents, layout), *labels], marked)
    return figure


def _add_scale(figure: ThemedFigure, axes: Axes, unit: str, samples: list[tuple[str, str]]) -> None:
    handles = [marker("", "none"), *(marker("s", colour) for _, colour in samples)]
    texts = [f"{unit}:", *(text for text, _ in samples)]
    spacing: dict[str, Any] = {"handletextpad": 0.1, "columnspacing": 0.6, "borderaxespad": 0.2}
    place: dict[str, Any] = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "ncols": len(texts)}
    legend = axes.legend(handles, texts, frameon=False, fontsize=8, **place, **spacing)
    for text in legend.get_texts():
        text.set(**figure.type(muted=True))


def _mark_node(
    figure: ThemedFigure, axes: Axes, layout: MatrixLayout, node: int
) -> tuple[str, Any]:
    """Tint a node's rows and columns, and return its entry in the key."""
    colour = figure.palette.comparison
    look: dict[str, Any] = {"facecolor": (colour, 0.14), "edgecolor": (colour, 0.8), "lw": 0.5}
    rows, columns = layout.marks_of(node)
    for row in rows:
        axes.axhspan(row, row + 1, **look)
    for column in columns:
        axes.axvspan(column, column + 1, **look)
    name = layout.network.internal.display_names(np.array([node]))[0]
    return short(name, 48), marker("_", colour)


def _draw_labels(
    figure: ThemedFigure, axes: Axes, window: Window, labels: list[Label], marked: list[Label]
) -> None:
    if (engine := figure.get_layout_engine()) is not None:
        engine.execute(figure)  # gives the axes their size
    palette, (width, height) = figure.palette, axes.get_position().size * figure.get_size_inches()
    bounds = window.left, window.top, window.right, window.bottom
    view = Viewport(bounds, (ems(width, _TYPE), height * 72 / _TYPE))
    for label, x, y, is_marked in shown_labels(labels, view, marked):
        ground, ink = palette.accent_soft, palette.ink
        if is_marked or label.kind == "parent":
            ground, ink = palette.selected if is_marked else palette.outline, palette.surface
        plate = {"boxstyle": "round,pad=0.2", "color": ground, "alpha": 0.92, "lw": 0}
        look = figure.type(_TYPE, ha="center", va="center", weight="bold", color=ink, bbox=plate)
        axes.text(x, y, short(label.text, 60), in_layout=False, zorder=4, **look)


def _mark_axes(figure: ThemedFigure, axes: Axes, layout: MatrixLayout, window: Window) -> None:
    for drawn, axis, places, angle in (
        (axes.yaxis, layout.rows, np.arange(window.top, window.bottom), 0),
        (axes.xaxis, layout.columns, np.arange(window.left, window.right), 90),
    ):
        if len(places) <= MOST_SQUARES:
            names = layout.network.internal.display_names(axis.nodes[places])
            few = len(places) <= 8
            size = 9 if few else np.clip(330 / len(places), 4.5, 8)
            style = figure.type(size, rotation=0 if few and max(map(len, names)) <= 10 else angle)
            drawn.set_ticks(places + 0.5, [short(n, 24) for n in names], **style)
        else:
            drawn.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]))
            drawn.set_major_formatter(StrMethodFormatter("{x:,.0f}"))


def _name_in_margin(
    figure: ThemedFigure, axes: Axes, layout: MatrixLayout, window: Window, labels: list[Label]
) -> None:
    """In a small matrix every cell matters, so names go outside it."""
    parts = ((index, layout.block(index).within(window)) for index in range(len(labels)))
    blocks = {index: part for index, part in parts if min(part.shape)}
    names = [short(labels[index].text, 60) for index in blocks]
    middles = [(each.top + each.bottom) / 2 for each in blocks.values()]
    margin = axes.secondary_yaxis("right")
    margin.set_ticks(middles, names, **figure.type())
    margin.tick_params(length=0, pad=6)
    margin.spines[:].set_visible(False)
    rows, columns = window.shape
    figure.set_figheight(float(np.clip(0.9 + 4.7 * rows / columns, 3, 6.5)))
