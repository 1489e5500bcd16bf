"""Draw the cells of a layout on Matplotlib axes."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PatchCollection, PolyCollection
from matplotlib.colors import to_rgba_array
from matplotlib.patches import Rectangle

from dircomm_core.compiled import Array
from dircomm_core.figures.style import Sheet
from dircomm_core.layout.matrix import MatrixLayout, Window

MOST_SQUARES = 64  # up to this many rows and columns, cells are drawn one by one
_FAINTEST, _FULLEST = np.array([0.4, 0.55, 0.7]), np.array([0.85, 1.0, 1.0])  # for each kind


def draw_cells(
    axes: Axes, layout: MatrixLayout, window: Window, colours: Sequence[str], dots: int
) -> None:
    """Fill the axes with a window of the matrix, in at most `dots` dots a side."""
    (top, bottom, left, right), (rows, columns) = window, window.shape
    if max(rows, columns) <= MOST_SQUARES:
        counts = layout.counts(window, rows, columns)
        y, x, kinds = np.nonzero(counts)
        corners = np.column_stack([x + left, y + top])[:, None] + [
            (0.07, 0.07),
            (0.93, 0.07),
            (0.93, 0.93),
            (0.07, 0.93),
        ]
        faces = to_rgba_array(list(colours))[kinds]
        axes.add_collection(PolyCollection(list(corners), facecolors=faces, linewidths=0))
    else:
        counts = layout.counts(window, min(rows, dots), min(columns, dots))
        pixels, extent = _shaded(counts, colours), (left, right, bottom, top)
        axes.imshow(pixels, extent=extent, origin="upper", aspect="auto", interpolation="none")
    axes.set(xlim=(left, right), ylim=(bottom, top))


def outline_blocks(sheet: Sheet, axes: Axes, blocks: Sequence[Window], width: float) -> None:
    boxes = [Rectangle((each.left, each.top), *each.shape[::-1]) for each in blocks]
    tint = PatchCollection(boxes, facecolor=sheet.palette.accent_soft, linewidth=0, zorder=-1)
    line = PatchCollection(boxes, facecolor="none", edgecolor=sheet.palette.outline, zorder=3)
    line.set(linewidth=width, clip_on=False)
    axes.add_collection(tint)
    axes.add_collection(line)


def _shaded(counts: Array, colours: Sequence[str]) -> Array:
    """RGBA. A dot takes its commonest kind, since blue and yellow would mix to grey."""
    kinds = np.array([1, 2, 0])[counts[..., [1, 2, 0]].argmax(axis=2)]
    total = counts.sum(axis=2)
    crowded = np.quantile(total[total > 0], 0.97) if total.any() else 1
    level = np.log(total.clip(1, crowded)) / np.log(crowded) if crowded > 1 else 1.0
    pixels = to_rgba_array(list(colours))[kinds]
    pixels[..., 3] = (total > 0) * (_FAINTEST[kinds] + (_FULLEST - _FAINTEST)[kinds] * level)
    return np.round(255 * pixels).astype(np.uint8)
