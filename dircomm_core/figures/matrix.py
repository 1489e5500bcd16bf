"""The reordered adjacency matrix."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from dircomm_core.figures.cells import MOST_SQUARES, draw_cells, outline_blocks
from dircomm_core.figures.style import Sheet, marker, short
from dircomm_core.harvesting.result import Harvest
from dircomm_core.insight.captions import captions
from dircomm_core.layout.matrix import MatrixLayout, matrix_layout

_MOST_NAMES = 24
# Shares of the picture's side.
_SMALLEST_OUTLINE, _SMALLEST_NAMED, _NAME_HEIGHT = 0.002, 0.012, 0.022
_LETTER_WIDTH, _GAP = 0.0095, 0.01


def matrix_figure(result: Harvest, theme: str) -> Sheet:
    sheet, layout = Sheet(7.0, theme), matrix_layout(result.network, result)
    axes = sheet.add_subplot()
    sheet.dress(axes, "Terminals (pointed at)", "Sources (pointing)")
    axes.xaxis.set_label_position("top")
    axes.xaxis.tick_top()
    # Fewer edges get larger dots, so that a sparse network does not fade away in print.
    dots = int(np.clip(1.7 * math.sqrt(result.network.edge_count), 240, 950))
    draw_cells(axes, layout, sheet.palette.matrix_colours, dots)
    spans = np.maximum(
        *(np.diff(axis.bounds) / axis.used for axis in (layout.rows, layout.columns))
    )
    largest = np.argsort(-spans, kind="stable")
    outlined = largest[spans[largest] >= _SMALLEST_OUTLINE]
    outline_blocks(sheet, axes, [layout.block(index) for index in outlined], 0.5)
    if max(layout.whole.shape) <= MOST_SQUARES:
        _name_in_margin(sheet, axes, layout, result)
    else:
        named = largest[spans[largest] >= _SMALLEST_NAMED]
        _name_blocks(sheet, axes, layout, result, named.tolist())
    _mark_axes(sheet, axes, layout)
    unharvested, harvested, repeated = sheet.palette.matrix_colours
    entries = {
        "An edge in its community": harvested,
        "The same edge elsewhere (shared members)": repeated,
        "An edge in no community": unharvested,
    }
    sheet.key([(text, marker("s", colour)) for text, colour in entries.items()], columns=3)
    return sheet


def _mark_axes(sheet: Sheet, axes: Axes, layout: MatrixLayout) -> None:
    for drawn, axis, angle in ((axes.yaxis, layout.rows, 0), (axes.xaxis, layout.columns, 90)):
        if axis.used <= MOST_SQUARES:
            names = layout.network._display_names(axis.nodes[: axis.used])
            few = axis.used <= 8
            size = 9 if few else np.clip(330 / axis.used, 4.5, 8)
            style = sheet.type(size, rotation=0 if few and max(map(len, names)) <= 10 else angle)
            drawn.set_ticks(np.arange(axis.used) + 0.5, [short(n, 24) for n in names], **style)
        else:
            drawn.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]))
            drawn.set_major_formatter(StrMethodFormatter("{x:,.0f}"))


def _name_blocks(
    sheet: Sheet, axes: Axes, layout: MatrixLayout, result: Harvest, largest_first: list[int]
) -> None:
    """Put each name beside its block, where there is room."""
    plate = {"boxstyle": "round,pad=0.2", "color": sheet.palette.surface, "alpha": 0.85, "lw": 0}
    style = sheet.type(va="center", bbox=plate, in_layout=False, zorder=4, transform=axes.transAxes)
    placed: list[tuple[float, float, float]] = []
    for index in largest_first[: 2 * _MOST_NAMES]:
        for x, y, room in _spots(layout, index):
            letters = min(int(abs(room) / _LETTER_WIDTH) - 7, 40)
            text = f"{index + 1} · {short(captions(result)[index], max(letters, 2))}"
            start, end = sorted((x, x + math.copysign(len(text) * _LETTER_WIDTH, room)))
            clear = all(abs(y - at) >= _NAME_HEIGHT or end < a or b < start for at, a, b in placed)
            if letters >= 8 and clear and len(placed) < _MOST_NAMES:
                axes.text(x, 1 - y, text, ha="left" if room > 0 else "right", **style)
                placed.append((y, start, end))
                break


def _spots(layout: MatrixLayout, index: int) -> list[tuple[float, float, float]]:
    """Where a name can start without hiding a block, the best first: x, y, and signed room."""
    rows, columns = (axis.bounds / axis.used for axis in (layout.rows, layout.columns))
    half = _NAME_HEIGHT / 2
    y = float(np.clip(rows[index : index + 2].mean(), half, 1 - half))
    above, below = np.searchsorted(rows, [y - 0.6 * half, y + 0.6 * half])
    left, right = columns[max(above - 1, 0)], columns[min(below, len(columns) - 1)]
    if max(left, 1 - right) < 0.16:
        return [(right - _GAP, y, -right)]  # the block fills the picture
    spots = [(right + _GAP, y, 1 - right), (left - _GAP, y, -left)]
    return spots if right < 0.66 else spots[::-1]


def _name_in_margin(sheet: Sheet, axes: Axes, layout: MatrixLayout, result: Harvest) -> None:
    """In a small matrix every cell matters, so names go outside it."""
    blocks = [layout.block(index) for index in range(len(result))]
    names = [f"{number} · {short(name, 28)}" for number, name in enumerate(captions(result), 1)]
    margin = axes.secondary_yaxis("right")
    margin.set_ticks([(each.top + each.bottom) / 2 for each in blocks], names, **sheet.type())
    margin.tick_params(length=0, pad=6)
    margin.spines[:].set_visible(False)
    rows, columns = layout.whole.shape
    sheet.set_figheight(float(np.clip(0.9 + 4.7 * rows / columns, 3, 6.5)))
