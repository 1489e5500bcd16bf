import base64
import io
import threading

import numpy as np
import pytest
from PIL import Image, ImageColor

import dircomm_core as dc
from dircomm_core.layout import raster
from dircomm_core.layout.matrix import Window, matrix_layout
from dircomm_core.layout.palette import LIGHT


@pytest.mark.parametrize("many_edges", [0, 10**9], ids=["in bands", "at once"])
@pytest.mark.parametrize("size", [(1000, 1000), (46, 38)], ids=["a pixel a cell", "aggregated"])
def test_each_pixel_has_the_colour_of_its_commonest_kind(monkeypatch, many_edges, size):
    monkeypatch.setattr(raster, "_MANY_EDGES", many_edges)
    network, planted = dc.planted_network(500, 4000, 4, overlap=0.2, terminal_share=0.5)
    layout, window = matrix_layout(network, planted), Window(10, 10 + 46 * 7, 5, 5 + 38 * 5)
    url = raster.render(layout, window, size, LIGHT.matrix_colours, threading.Event())
    image = Image.open(io.BytesIO(base64.b64decode(url.partition(",")[2])))
    pixels = np.array(image.convert("RGBA"))
    counts = layout.counts(window, *pixels.shape[:2])
    filled = counts.any(axis=2)
    assert np.array_equal(pixels[..., 3] > 0, filled)
    kinds = np.argmax(counts + np.array([0, 0.2, 0.1]), axis=2)[filled]
    colours = np.array([ImageColor.getrgb(colour) for colour in LIGHT.matrix_colours])
    assert np.array_equal(pixels[filled][:, :3], colours[kinds])
    assert set(kinds) == {0, 1, 2}
