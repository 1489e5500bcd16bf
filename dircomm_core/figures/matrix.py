"""The reordered adjacency matrix."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from dircomm_core.compiled import Array
from dircomm_core.figures.cells import MOST_SQUARES, draw_cells, outline_blocks
from dircomm_core.figures.style import Sheet, marker, short
from dircomm_core.harvesting.result import Harvest
from dircomm_core.layout.matrix import MatrixLayout, Window, matrix_layout

_MOST_NAMES = 24
# Shares of the picture's side.
_SMALLEST_OUTLINE, _SMALLEST_NAMED, _NAME_HEIGHT = 0.002, 0.012, 0.022
_LETTER_WIDTH, _GAP = 0.0095, 0.01


def matrix_figure(result: Harvest, theme: str, window: Window | None = None) -> Sheet:
    sheet, layout = Sheet(7.0, theme), matrix_layout(result.network, result)
    axes, window = sheet.add_subplot(), layout.clip(window or layout.whole)
    sheet.dress(axes, "Terminals (pointed at)", "Sources (pointing)")
    axes.xaxis.set_label_position("top")
    axes.xaxis.tick_top()
    # Fewer edges get larger dots, so that a sparse network does not fade away in print.
    dots = int(np.clip(1.7 * math.sqrt(result.network.edge_count), 240, 950))
    draw_cells(axes, layout, window, sheet.palette.matrix_colours, dots)
    heights, widths = map(np.diff, _bounds(layout, window))
    spans = np.maximum(heights, widths) * (heights * widths > 0)
    largest = np.argsort(-spans, kind="stable")
    outlined = largest[spans[largest] >= _SMALLEST_OUTLINE]
    outline_blocks(sheet, axes, [layout.block(index).within(window) for index in outlined], 0.5)
    if max(window.shape) <= MOST_SQUARES:
        _name_in_margin(sheet, axes, layout, window, result)
    else:
        named = largest[spans[largest] >= _SMALLEST_NAMED]
        _name_blocks(sheet, axes, _bounds(layout, window), result, named.tolist())
    _mark_axes(sheet, axes, layout, window)
    unharvested, harvested, repeated = sheet.palette.matrix_colours
    entries = {
        "An edge in its community": harvested,
        "The same edge elsewhere (shared members)": repeated,
        "An edge in no community": unharvested,
    }
    sheet.key([(text, marker("s", colour)) for text, colour in entries.items()], columns=3)
    return sheet


def _bounds(layout: MatrixLayout, window: Window) -> tuple[Array, Array]:
    """Where the blocks begin and end among the rows and the columns, as shares of the window."""
    height, width = window.shape
    return (
        np.clip((layout.rows.bounds - window.top) / height, 0, 1),
        np.clip((layout.columns.bounds - window.left) / width, 0, 1),
    )


def _mark_axes(sheet: Sheet, axes: Axes, layout: MatrixLayout, window: Window) -> None:
    for drawn, axis, places, angle in (
        (axes.yaxis, layout.rows, np.arange(window.top, window.bottom), 0),
        (axes.xaxis, layout.columns, np.arange(window.left, window.right), 90),
    ):
        if len(places) <= MOST_SQUARES:
            names = layout.network.internal.display_names(axis.nodes[places])
            few = len(places) <= 8
            size = 9 if few else np.clip(330 / len(places), 4.5, 8)
            style = sheet.type(size, rotation=0 if few and max(map(len, names)) <= 10 else angle)
            drawn.set_ticks(places + 0.5, [short(n, 24) for n in names], **style)
        else:
            drawn.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]))
            drawn.set_major_formatter(StrMethodFormatter("{x:,.0f}"))


def _name_blocks(
    sheet: Sheet, axes: Axes, bounds: tuple[Array, Array], result: Harvest, largest_first: list[int]
) -> None:
    """Put each name beside its block, where there is room."""
    plate = {"boxstyle": "round,pad=0.2", "color": sheet.palette.surface, "alpha": 0.85, "lw": 0}
    style = sheet.type(va="center", bbox=plate, in_layout=False, zorder=4, transform=axes.transAxes)
    placed: list[tuple[float, float, float]] = []
    for index in largest_first[: 2 * _MOST_NAMES]:
        for x, y, room in _spots(*bounds, index):
            letters = min(int(abs(room) / _LETTER_WIDTH) - 7, 40)
            text = f"{index + 1} · {short(result[index].name, max(letters, 2))}"
            start, end = sorted((x, x + math.copysign(len(text) * _LETTER_WIDTH, room)))
            clear = all(abs(y - at) >= _NAME_HEIGHT or end < a or b < start for at, a, b in placed)
            if letters >= 8 and clear and len(placed) < _MOST_NAMES:
                axes.text(x, 1 - y, text, ha="left" if room > 0 else "right", **style)
                placed.append((y, start, end))
                break


def _spots(rows: Array, columns: Array, index: int) -> list[tuple[float, float, float]]:
    """Where a name can start without hiding a block, the best first: x, y, and signed room."""
    half = _NAME_HEIGHT / 2
    y = float(np.clip(rows[index : index + 2].mean(), half, 1 - half))
    above, below = np.searchsorted(rows, [y - 0.6 * half, y + 0.6 * half])
    left, right = columns[max(above - 1, 0)], columns[min(below, len(columns) - 1)]
    if max(left, 1 - right) < 0.16:
        return [(right - _GAP, y, -right)]  # the block fills the picture
    spots = [(right + _GAP, y, 1 - right), (left - _GAP, y, -left)]
    return spots if right < 0.66 else spots[::-1]


def _name_in_margin(
    sheet: Sheet, axes: Axes, layout: MatrixLayout, window: Window, result: Harvest
) -> None:
    """In a small matrix every cell matters, so names go outside it."""
    parts = ((index, layout.block(index).within(window)) for index in range(len(result)))
    blocks = {index: part for index, part in parts if min(part.shape)}
    names = [f"{index + 1} · {short(result[index].name, 28)}" for index in blocks]
    middles = [(each.top + each.bottom) / 2 for each in blocks.values()]
    margin = axes.secondary_yaxis("right")
    margin.set_ticks(middles, names, **sheet.type())
    margin.tick_params(length=0, pad=6)
    margin.spines[:].set_visible(False)
    rows, columns = window.shape
    sheet.set_figheight(float(np.clip(0.9 + 4.7 * rows / columns, 3, 6.5)))
