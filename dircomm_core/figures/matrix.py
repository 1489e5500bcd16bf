"""The reordered adjacency matrix."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from dircomm_core.figures.cells import MOST_SQUARES, draw_cells, outline_blocks
from dircomm_core.figures.style import Sheet, marker, short
from dircomm_core.harvesting.result import Harvest
from dircomm_core.layout.matrix import MatrixLayout, matrix_layout

_MOST_NAMES = 24
# Shares of the picture's side.
_SMALLEST_OUTLINE, _SMALLEST_NAMED, _NAME_HEIGHT = 0.002, 0.008, 0.027
_LETTER_WIDTH = 0.0098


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
    _name_blocks(sheet, axes, layout, result, largest[spans[largest] >= _SMALLEST_NAMED].tolist())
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
            size, angle = (9, 0) if axis.used <= 9 else (np.clip(380 / axis.used, 5, 8), angle)
            labels = [short(name, 12 if axis.used <= 9 else 24) for name in names]
            drawn.set_ticks(np.arange(axis.used) + 0.5, labels, **sheet.type(size, rotation=angle))
        else:
            drawn.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]))
            drawn.set_major_formatter(StrMethodFormatter("{x:,.0f}"))


def _name_blocks(
    sheet: Sheet, axes: Axes, layout: MatrixLayout, result: Harvest, largest_first: list[int]
) -> None:
    """Put each name beside its block, where it hides no harvested edge, if there is room."""
    height, width = layout.whole.shape
    plate = {"boxstyle": "round,pad=0.25", "color": sheet.palette.surface, "alpha": 0.88, "lw": 0}
    placed: list[tuple[float, float, float]] = []
    for index in largest_first[: 4 * _MOST_NAMES]:
        block = layout.block(index)
        y = np.clip((block.top + block.bottom) / 2 / height, _NAME_HEIGHT / 2, 1 - _NAME_HEIGHT / 2)
        left, right = block.left / width, block.right / width
        sides = [(1 - right, right + 0.012, "left"), (left, left - 0.012, "right")]
        if max(left, 1 - right) < 0.15:
            sides = [(1.0, right - 0.015, "right")]  # the block fills the picture
        for room, x, align in sorted(sides, reverse=True):
            letters = min(int(room / _LETTER_WIDTH) - 7, 44)
            text = f"{index + 1}  {short(result[index].name, max(letters, 2))}"
            start, end = sorted((x, x + len(text) * _LETTER_WIDTH * (1 if align == "left" else -1)))
            clear = all(abs(y - at) >= _NAME_HEIGHT or end < a or b < start for at, a, b in placed)
            if letters >= 8 and clear and len(placed) < _MOST_NAMES:
                style = sheet.type(ha=align, va="center", bbox=plate, in_layout=False, zorder=4)
                axes.text(x, 1 - y, text, transform=axes.transAxes, **style)
                placed.append((y, start, end))
                break
