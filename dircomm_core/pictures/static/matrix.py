"""The reordered adjacency matrix."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, StrMethodFormatter

from dircomm_core.compiled import Array
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.pictures.geometry.matrix import MatrixLayout, Window
from dircomm_core.pictures.geometry.nests import Nest, nested_layout, nests, with_parents
from dircomm_core.pictures.static.cells import MOST_SQUARES, draw_cells, outline_blocks
from dircomm_core.pictures.static.style import Sheet, marker, short

_MOST_NAMES = 24
# Shares of the picture's side.
_SMALLEST_OUTLINE, _SMALLEST_NAMED, _NAME_HEIGHT = 0.002, 0.012, 0.022
_LETTER_WIDTH, _GAP = 0.0095, 0.01
_Line = tuple[float, float, float]  # of text: its height, start and end


def matrix_figure(result: Harvest, theme: str, window: Window | None = None) -> Sheet:
    """A `window` is one of the harvest's matrix as it stands, with or without its levels."""
    result = with_parents(result) if window is None else result
    sheet, layout = Sheet(7.2, theme), nested_layout(result)
    axes, window = sheet.add_subplot(), layout.clip(window or layout.whole)
    sheet.dress(axes, "Terminals (pointed at)", "Sources (pointing)")
    axes.xaxis.set_label_position("top")
    axes.xaxis.tick_top()
    # Fewer edges get larger dots, so that a sparse network does not fade away in print.
    dots = int(np.clip(1.7 * math.sqrt(result.network.edge_count), 240, 950))
    unit, samples = draw_cells(sheet, axes, layout, window, sheet.palette.matrix_colours, dots)
    heights, widths = map(np.diff, _bounds(layout, window))
    spans = np.maximum(heights, widths) * (heights * widths > 0)
    largest = np.argsort(-spans, kind="stable")
    outlined = largest[spans[largest] >= _SMALLEST_OUTLINE]
    blocks = [layout.block(index).within(window) for index in layout.rows.drawn[outlined]]
    outline_blocks(sheet, axes, blocks, 0.5)
    parents = [each for each in nests(result) if min(each.window.within(window).shape)]
    outline_blocks(sheet, axes, [each.window.within(window) for each in parents], 0.9, "dashed")
    if max(window.shape) <= MOST_SQUARES:
        _name_in_margin(sheet, axes, layout, window, result)
    else:
        named = largest[spans[largest] >= _SMALLEST_NAMED]
        names = {
            rank: (index + 1, result[index].name)
            for rank, index in zip(named.tolist(), layout.rows.drawn[named].tolist(), strict=True)
        }
        placed = _name_parents(sheet, axes, window, parents)
        _name_blocks(sheet, axes, _bounds(layout, window), names, placed)
    _mark_axes(sheet, axes, layout, window)
    unharvested, harvested, repeated = sheet.palette.matrix_colours
    entries = {
        "An edge in its community": harvested,
        "The same edge elsewhere (shared members)": repeated,
        "An edge in no community": unharvested,
    }
    sheet.key([(text, marker("s", colour)) for text, colour in entries.items()], columns=3)
    if samples:
        _add_scale(sheet, axes, unit, samples)
    return sheet


def _add_scale(sheet: Sheet, axes: Axes, unit: str, samples: list[tuple[str, str]]) -> None:
    handles = [marker("", "none"), *(marker("s", colour) for _, colour in samples)]
    texts = [f"{unit}:", *(text for text, _ in samples)]
    spacing: dict[str, Any] = {"handletextpad": 0.1, "columnspacing": 0.6, "borderaxespad": 0.2}
    place: dict[str, Any] = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "ncols": len(texts)}
    legend = axes.legend(handles, texts, frameon=False, fontsize=8, **place, **spacing)
    for text in legend.get_texts():
        text.set(**sheet.type(muted=True))


def _name_parents(sheet: Sheet, axes: Axes, window: Window, parents: list[Nest]) -> list[_Line]:
    """In the lower left corner of each outline that has the room, where no block lies."""
    (height, width), placed = window.shape, list[_Line]()
    style: dict[str, Any] = _plated(sheet, axes) | {"fontweight": "bold"}
    for parent in parents:
        part = parent.window.within(window)
        x, y = (part.left - window.left) / width + _GAP, (part.bottom - window.top) / height
        letters = min(int(part.shape[1] / width / _LETTER_WIDTH) - 4, 40)
        text, y = short(parent.community.name, max(letters, 2)), y - 0.7 * _NAME_HEIGHT
        line = y, x, x + len(text) * _LETTER_WIDTH
        if letters >= 8 and part.shape[0] / height > 4 * _NAME_HEIGHT and _is_clear(line, placed):
            axes.text(x, 1 - y, text, **style)
            placed.append(line)
    return placed


def _plated(sheet: Sheet, axes: Axes) -> dict[str, Any]:
    plate = {"boxstyle": "round,pad=0.2", "color": sheet.palette.surface, "alpha": 0.85, "lw": 0}
    return sheet.type(va="center", bbox=plate, in_layout=False, zorder=4, transform=axes.transAxes)


def _is_clear(line: _Line, placed: list[_Line]) -> bool:
    y, start, end = line
    return all(abs(y - at) >= _NAME_HEIGHT or end < a or b < start for at, a, b in placed)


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
    sheet: Sheet,
    axes: Axes,
    bounds: tuple[Array, Array],
    names: dict[int, tuple[int, str]],
    placed: list[_Line],
) -> None:
    """Put each number and name beside its block, where there is room. The keys count the blocks."""
    style = _plated(sheet, axes)
    for rank, (number, name) in list(names.items())[: 2 * _MOST_NAMES]:
        for x, y, room in _spots(*bounds, rank):
            letters = min(int(abs(room) / _LETTER_WIDTH) - 7, 40)
            text = f"{number} · {short(name, max(letters, 2))}"
            start, end = sorted((x, x + math.copysign(len(text) * _LETTER_WIDTH, room)))
            if letters >= 8 and _is_clear((y, start, end), placed) and len(placed) < _MOST_NAMES:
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
