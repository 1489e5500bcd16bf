"""Draw the cells of a layout on Matplotlib axes."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PatchCollection, PolyCollection
from matplotlib.patches import Rectangle

from dircomm_core.pictures.geometry.matrix import MatrixLayout, Window
from dircomm_core.pictures.geometry.shading import Grid, key_of, palette_of, shaded, unit_of
from dircomm_core.pictures.static.style import ThemedFigure

MOST_SQUARES = 64  # up to this many rows and columns, cells are drawn one by one
_MOST_SINGLE = 160  # and up to this many, they are seen one by one


def draw_cells(
    figure: ThemedFigure,
    axes: Axes,
    layout: MatrixLayout,
    window: Window,
    colours: tuple[str, ...],
    dots: int,
) -> tuple[str, list[tuple[str, str]]]:
    """Fill the axes with a window, in about `dots` dots a side. Gives the tones' unit and key."""
    top, bottom, left, right = window
    grid, inks = Grid.over(window, (dots, dots)), palette_of(colours, figure.palette.surface)
    amounts = layout.counts(grid.window, *grid.shape)
    singly = max(window.shape) <= _MOST_SINGLE
    indices, scale = shaded(amounts, weighted=layout.is_weighted, singly=singly)
    if max(window.shape) <= MOST_SQUARES:
        y, x = np.nonzero(indices)
        corners = np.column_stack([x + left, y + top])[:, None] + [
            (0.07, 0.07),
            (0.93, 0.07),
            (0.93, 0.93),
            (0.07, 0.93),
        ]
        faces = inks[indices[y, x]] / 255
        axes.add_collection(PolyCollection(list(corners), facecolors=faces, linewidths=0))
    else:
        extent = left, grid.window.right, grid.window.bottom, top
        axes.imshow(
            inks[indices], extent=extent, origin="upper", aspect="auto", interpolation="none"
        )
    axes.set(xlim=(left, right), ylim=(bottom, top))
    return unit_of(scale, grid.dot), key_of(scale, inks)


def outline_blocks(
    figure: ThemedFigure,
    axes: Axes,
    blocks: Sequence[Window],
    width: float,
    style: str = "solid",
    colour: str | None = None,
) -> None:
    boxes = [Rectangle((each.left, each.top), *each.shape[::-1]) for each in blocks]
    line = PatchCollection(
        boxes, facecolor="none", edgecolor=colour or figure.palette.outline, zorder=3
    )
    line.set(linewidth=width, linestyle=style, clip_on=False)
    axes.add_collection(line)
