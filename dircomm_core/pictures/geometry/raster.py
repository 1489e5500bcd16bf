"""A window of the matrix as a picture, aggregated by datashader."""

import base64
import io
import threading
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd
from PIL import Image

from dircomm_core.compiled import Array
from dircomm_core.pictures.geometry import shading
from dircomm_core.pictures.geometry.kernels import KINDS
from dircomm_core.pictures.geometry.matrix import MatrixLayout, Window
from dircomm_core.pictures.geometry.shading import Grid, Scale, shaded
from dircomm_core.workers import Workers

_MANY_EDGES = 1_000_000
_SINGLE_CELL = 4  # pixels: from here on, the eye counts cells and does not blend them
_KIND_TYPE = pd.CategoricalDtype(range(KINDS))
# For the counterpart of this file in exported pages, the app's offline/runtime/raster.js.
LIMITS = {"manyEdges": _MANY_EDGES, "singleCell": _SINGLE_CELL, **shading.LIMITS}


class Picture(NamedTuple):
    grid: Grid
    amounts: Array  # of each kind in each dot: edges, or their weight
    indices: Array  # into `shading.palette_of`, top row first
    scale: Scale

    def url(self, inks: Array) -> str | None:
        """A PNG as a data URL, or None for a window with no edge."""
        if not self.indices.any():
            return None
        image, file = Image.fromarray(self.indices), io.BytesIO()
        image.putpalette(inks.tobytes(), "RGBA")
        image.save(file, "png", compress_level=1)
        return "data:image/png;base64," + base64.b64encode(file.getvalue()).decode()


def picture_of(
    layout: MatrixLayout,
    window: Window,
    size: tuple[int, int],
    stop: threading.Event | None = None,
) -> Picture:
    """For a window that takes `size`, a height and a width, on screen."""
    stop, (rows, columns) = stop or threading.Event(), window.shape
    share = rows * columns / np.prod(layout.whole.shape, dtype=float)
    crowded = layout.network.edge_count * share > _MANY_EDGES
    dot = 1 if crowded else 2  # a lone pixel is lost on a projector
    grid = Grid.over(window, (size[0] / dot, size[1] / dot))
    last = min(grid.window.bottom, layout.rows.used)
    cuts = np.unique(np.linspace(window.top, last, 5 if crowded else 2).astype(int))
    with Workers(stop=stop) as workers:
        bands = workers.map(
            lambda band: _aggregate(layout, grid, band, stop), pairwise(cuts.tolist())
        )
    amounts = sum(bands[1:], bands[0])
    singly = min(size[0] / rows, size[1] / columns) >= _SINGLE_CELL
    return Picture(grid, amounts, *shaded(amounts, weighted=layout.is_weighted, singly=singly))


def _aggregate(
    layout: MatrixLayout, grid: Grid, band: tuple[int, int], stop: threading.Event
) -> Array:
    """The amount of each kind in each dot, for one band of the rows."""
    import datashader as ds  # takes a second, which the frame should not wait for

    window, (height, width), weighted = grid.window, grid.shape, layout.is_weighted
    canvas = ds.Canvas(
        plot_height=height,
        plot_width=width,
        y_range=(window.top - 0.5, window.bottom - 0.5),
        x_range=(window.left - 0.5, window.right - 0.5),
    )
    amounts = np.zeros((height, width, KINDS), np.float64 if weighted else np.uint32)
    for cells in layout.cells(window._replace(top=band[0], bottom=band[1])):
        if stop.is_set():
            break
        if weighted:  # datashader would compile another reduction, while the first picture waits
            amounts += cells.totals(window, height, width)
            continue
        kinds = pd.Categorical.from_codes(cells.kinds, dtype=_KIND_TYPE, validate=False)
        points = pd.DataFrame({"x": cells.columns, "y": cells.rows, "kind": kinds}, copy=False)
        amounts += canvas.points(points, "x", "y", ds.count_cat("kind")).data
    return amounts
