import base64
import io

import numpy as np
import pytest
from PIL import Image, ImageColor
from scipy import sparse

import dircomm_core as dc
from dircomm_core.pictures.geometry import raster
from dircomm_core.pictures.geometry.matrix import Window, matrix_layout
from dircomm_core.pictures.geometry.palette import DARK, LIGHT
from dircomm_core.pictures.geometry.shading import SHADES, key_of, lightness, palette_of, unit_of


@pytest.mark.parametrize("many_edges", [0, 10**9], ids=["in bands", "at once"])
@pytest.mark.parametrize("size", [(1000, 1000), (46, 38)], ids=["a pixel a cell", "aggregated"])
def test_each_pixel_has_the_colour_of_its_commonest_kind(monkeypatch, many_edges, size):
    monkeypatch.setattr(raster, "_MANY_EDGES", many_edges)
    network, planted = dc.planted_network(500, 4000, 4, overlap=0.2, terminal_share=0.5)
    layout, window = matrix_layout(network, planted), Window(10, 10 + 46 * 7, 5, 5 + 38 * 5)
    picture = raster.picture_of(layout, window, size)
    inks = palette_of(LIGHT.matrix_colours, LIGHT.surface)
    image = Image.open(io.BytesIO(base64.b64decode(picture.url(inks).partition(",")[2])))
    assert np.array_equal(np.array(image.convert("RGBA")), inks[picture.indices])
    counts = layout.counts(picture.grid.window, *picture.grid.shape)
    filled = counts.any(axis=2)
    assert np.array_equal(picture.amounts, counts) and np.array_equal(picture.indices > 0, filled)
    kinds = np.argmax(counts + np.array([0, 0.2, 0.1]), axis=2)[filled]
    assert np.array_equal((picture.indices[filled] - 1) // (SHADES + 1), kinds)
    assert set(kinds) == {0, 1, 2}


def layout_of(matrix, *blocks):
    network = dc.as_network(sparse.csr_array(matrix.astype(float)))
    count = network.node_count
    roles = [
        np.r_[first:end, count + first : count + end].astype(np.int32) for first, end in blocks
    ]
    return matrix_layout(network, [dc.Community(network, each, "refined") for each in roles])


def tones(picture, palette):
    """How far each dot's lightness lies from the surface's."""
    surface = lightness(np.array(ImageColor.getrgb(palette.surface)))
    drawn = lightness(palette_of(palette.matrix_colours, palette.surface)[:, :3])[picture.indices]
    return np.abs(drawn - surface) * (picture.indices > 0)


@pytest.mark.parametrize("palette", [LIGHT, DARK], ids=["light", "dark"])
@pytest.mark.parametrize("side", [90, 250, 700, 2400])
def test_tone_rises_with_density_whatever_the_kind_and_the_zoom(palette, side):
    # Nodes 0 to 299 are in two communities, so their edges are blue once, and yellow elsewhere.
    densities = np.array([[0.02, 0.005, 0.08], [0.01, 0.16, 0.002], [0.32, 0.001, 0.04]])
    chances = np.kron(densities, np.ones((300, 300)))
    layout = layout_of(
        np.random.default_rng(0).random(chances.shape) < chances, (0, 300), (300, 600), (0, 300)
    )
    picture = raster.picture_of(layout, layout.whole, (side, side))
    drawn, (down, across) = tones(picture, palette), picture.grid.dot
    regions, groups = [], [0, 1, 0, 2]
    for row, column in np.ndindex(4, 4):
        rows = slice(-(-300 * row // down), 300 * (row + 1) // down)
        columns = slice(-(-300 * column // across), 300 * (column + 1) // across)
        kind = picture.amounts[rows, columns].sum(axis=(0, 1)).argmax()
        regions.append((densities[groups[row], groups[column]], drawn[rows, columns].mean(), kind))
    density, tone, kinds = np.array(regions).T
    assert set(kinds) == {0, 1, 2}
    assert (tone[:, None] > tone)[density[:, None] > density].all()
    alike = tone[density == 0.02]  # one blue, and three yellow
    assert alike.max() < 1.1 * alike.min()
    assert tone[density == 0.16].mean() > 4 * tone[density == 0.01].mean()


@pytest.mark.parametrize("palette", [LIGHT, DARK], ids=["light", "dark"])
def test_a_single_edge_is_plain_to_see_in_a_sparse_picture(palette):
    matrix = sparse.random_array((3000, 3000), density=2e-4, rng=0).toarray() > 0
    matrix[:100, :100] = True
    layout = layout_of(matrix, (0, 100))
    picture = raster.picture_of(layout, layout.whole, (600, 600))
    assert tones(picture, palette)[picture.indices > 0].min() > 25


def test_weights_show_and_the_legend_says_so():
    weights = np.geomspace(1, 1e5, 400).reshape(20, 20) * (1 - np.eye(20))
    layout = layout_of(weights, (0, 20))
    picture = raster.picture_of(layout, layout.whole, (600, 600))
    placed = weights[layout.rows.nodes][:, layout.columns.nodes]
    assert np.allclose(picture.amounts.sum(axis=2), placed)
    rising = tones(picture, LIGHT).ravel()[np.argsort(placed.ravel())]
    assert (np.diff(rising) >= 0).all() and len(np.unique(rising)) > 20
    inks = palette_of(LIGHT.matrix_colours, LIGHT.surface)
    assert unit_of(picture.scale, picture.grid.dot) == "Weight of the edge"
    text, colour = key_of(picture.scale, inks)[-1]
    assert text.endswith("K+")
    assert ImageColor.getrgb(colour) == tuple(inks[picture.indices.ravel()[placed.argmax()], :3])
    plain = layout_of(weights > 0, (0, 20))
    assert not key_of(raster.picture_of(plain, plain.whole, (600, 600)).scale, inks)
