"""A window of the matrix as a picture, aggregated and shaded by datashader."""

import base64
import io
import threading
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import pandas as pd
from PIL import Image, ImageColor

from dircomm_core.compiled import Array
from dircomm_core.layout.matrix import KINDS, MatrixLayout, Window
from dircomm_core.workers import Workers

_MANY_EDGES = 1_000_000
_SHADES = 32
_FEW_CELLS = 3  # up to here, a darker pixel would only show where the pixel grid falls
_OPACITIES = ((0.5, 0.9), (0.62, 1.0), (0.75, 1.0))  # of each kind: one edge, and the most
_KIND_TYPE = pd.CategoricalDtype(range(KINDS))
# For the counterpart of this file in exported pages, the app's offline/runtime/raster.js.
LIMITS = {"manyEdges": _MANY_EDGES, "shades": _SHADES, "fewCells": _FEW_CELLS}


def render(
    layout: MatrixLayout,
    window: Window,
    size: tuple[int, int],
    colours: Sequence[str],
    stop: threading.Event,
) -> str | None:
    """A PNG as a data URL, or None for a window with no edge.

    The picture has at most `size` (height, width), and at most a pixel a cell.
    """
    counts = _count(layout, window, size, stop)
    return _encode(_shade(counts), colours) if counts.any() else None


def pixels(
    layout: MatrixLayout, window: Window, size: tuple[int, int], colours: Sequence[str]
) -> Array:
    """The same picture as bytes of red, green, blue and opacity, top row first."""
    return palette_of(colours)[_shade(_count(layout, window, size, threading.Event()))]


def _count(
    layout: MatrixLayout, window: Window, size: tuple[int, int], stop: threading.Event
) -> Array:
    rows, columns = window.shape
    share = rows * columns / np.prod(layout.whole.shape, dtype=float)
    crowded = layout.network.edge_count * share > _MANY_EDGES
    dot = 1 if crowded else 2  # a lone pixel is lost on a projector
    shape = min(rows, max(size[0] // dot, 1)), min(columns, max(size[1] // dot, 1))
    cuts = np.unique(np.linspace(window.top, window.bottom, 5 if crowded else 2).astype(int))
    with Workers(stop=stop) as workers:
        bands = workers.map(
            lambda band: _aggregate(layout, window, band, shape, stop), pairwise(cuts.tolist())
        )
    return sum(bands[1:], bands[0])


def _aggregate(
    layout: MatrixLayout,
    window: Window,
    band: tuple[int, int],
    shape: tuple[int, int],
    stop: threading.Event,
) -> Array:
    """The count of each kind of cell in each pixel, for one band of the window's rows."""
    import datashader as ds  # takes a second, which the frame should not wait for

    canvas = ds.Canvas(
        plot_height=shape[0],
        plot_width=shape[1],
        y_range=(window.top - 0.5, window.bottom - 0.5),
        x_range=(window.left - 0.5, window.right - 0.5),
    )
    counts = np.zeros((*shape, KINDS), np.uint32)
    for cells in layout.cells(window._replace(top=band[0], bottom=band[1])):
        if stop.is_set():
            break
        kinds = pd.Categorical.from_codes(cells.kinds, dtype=_KIND_TYPE, validate=False)
        points = pd.DataFrame({"x": cells.columns, "y": cells.rows, "kind": kinds}, copy=False)
        counts += canvas.points(points, "x", "y", ds.count_cat("kind")).data
    return counts


def _shade(counts: Array) -> Array:
    """Palette indices. A pixel takes its commonest kind, as blue and yellow would mix to grey."""
    import xarray as xr
    from datashader.transfer_functions import shade

    outside, own, other = np.moveaxis(counts, 2, 0)
    total = outside + own + other
    kinds = np.where(own >= np.maximum(outside, other), 1, 2 * (other >= outside))
    if total.max() <= _FEW_CELLS:
        levels = np.full(total.shape, _SHADES - 1)
    else:
        image = shade(xr.DataArray(total, dims=("y", "x")), cmap="black", how="log", min_alpha=0)
        levels = (image.data >> 24) * _SHADES // 256
    return np.where(total > 0, 1 + kinds * _SHADES + levels, 0).astype(np.uint8)


def palette_of(colours: Sequence[str]) -> Array:
    palette = [0, 0, 0, 0]
    for colour, (faintest, fullest) in zip(colours, _OPACITIES, strict=True):
        for opacity in np.linspace(faintest, fullest, _SHADES):
            palette += [*ImageColor.getrgb(colour), round(255 * opacity)]
    return np.array(palette, np.uint8).reshape(-1, 4)


def _encode(indices: Array, colours: Sequence[str]) -> str:
    image, file = Image.fromarray(indices), io.BytesIO()
    image.putpalette(palette_of(colours).tobytes(), "RGBA")
    image.save(file, "png", compress_level=1)
    return "data:image/png;base64," + base64.b64encode(file.getvalue()).decode()
