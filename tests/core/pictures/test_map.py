"""The map's layout, and what a picture of it shows."""

from itertools import combinations

import holoviews as hv
import numpy as np
import panel as pn
import pytest
from bokeh.document import Document
from matplotlib.path import Path

import dircomm_core as dc
from dircomm_core.pictures.geometry.labels import Viewport
from dircomm_core.pictures.geometry.map_drawing import CommunityMap, zoom_bounds
from dircomm_core.pictures.geometry.map_places import map_tiers
from dircomm_core.pictures.static.map import map_figure
from tests.support.families import families

WHOLE = zoom_bounds(None)


@pytest.fixture(scope="module")
def thousand():
    return CommunityMap(families(1000, 25))


@pytest.fixture(scope="module")
def small():
    return families(24, 6)


def gaps(tier):
    apart = np.abs(tier.centres[:, None] - tier.centres) - tier.radii[:, None] - tier.radii
    return apart + np.diag(np.full(len(apart), np.inf))


@pytest.mark.parametrize("count", [1, 2, 3, 60])
def test_circles_go_by_size_and_never_overlap(count):
    result = families(count, 1, levels=False)
    [tier] = map_tiers(result)
    sizes = np.array([len(result[index].internal.roles) for index in tier.indices])
    assert np.allclose(tier.radii**2 / sizes, tier.radii[0] ** 2 / sizes[0])
    assert gaps(tier).min() > 0
    assert (np.abs([tier.centres.real, tier.centres.imag]) + tier.radii).max() <= 1


def test_the_layout_is_the_same_each_time(small):
    first, second = (CommunityMap(each).tiers[-1] for each in (small, families(24, 6)))
    assert np.array_equal(first.centres, second.centres)


def test_related_communities_are_near_without_a_hierarchy():
    [tier] = map_tiers(families(120, 10, levels=False))
    nearest = tier.indices[gaps(tier).argmin(axis=1)]
    assert np.mean(nearest // 10 == tier.indices // 10) > 0.6  # by chance, 0.08


def test_a_thousand_communities_lie_in_their_own_regions(thousand):
    regions, circles = thousand.tiers
    assert gaps(circles).min() > 0 and len(regions.outlines) == 40
    points = np.column_stack([circles.centres.real, circles.centres.imag])
    for row, outline in regions.outlines.items():
        inside = Path(np.column_stack([outline.real, outline.imag])).contains_points(points)
        own = circles.indices // 25 == regions.indices[row]
        assert inside[own].all() and inside[~own].sum() <= 2


def test_a_zoom_goes_from_regions_to_communities(thousand):
    whole, close = (thousand.draw(Viewport(box, (50, 50))) for box in (WHOLE, (-1, -1, -0.5, -0.5)))
    assert (whole.depth, close.depth) == (0, 1)
    assert len(whole.labels) > 20 < len(close.labels) and len(close.outlines) > 10


def test_no_name_covers_another_in_the_figure():
    result = families(60, 10)
    for index in range(len(result)):
        result = result.renamed(index, f"WAMM Mammoth workflows {index}")
    figure = map_figure(result, "light")
    boxes = [text.get_window_extent() for text in figure.axes[0].texts]
    assert len(boxes) > 20
    assert not any(first.overlaps(second) for first, second in combinations(boxes, 2))


def test_arrows_end_at_the_receiver_and_the_way_back_lies_apart(small):
    whole = CommunityMap(small)
    tier, drawing = whole.tiers[-1], whole.draw(Viewport(WHOLE, (210, 210)))
    middles = {}
    for row, outline in drawing.outlines.items():
        pair = drawing.flows.senders[row], drawing.flows.receivers[row]
        ends = tier.rows_of(np.array(pair))
        tail_and_tip = outline[[0, len(outline) // 2]]
        assert np.allclose(np.abs(tail_and_tip - tier.centres[ends]), tier.radii[ends], atol=0.004)
        middles[pair] = (outline[6] + outline[-7]) / 2
    both_ways = [(a, b) for a, b in middles if (b, a) in middles]
    assert both_ways and min(abs(middles[a, b] - middles[b, a]) for a, b in both_ways) > 0.01


def test_view_map_composes_and_follows_the_zoom(small):
    view = dc.view_map(small, theme="dark")
    root = pn.panel(view * hv.HLine(0) + dc.view_scatter(small)).get_root(Document())
    circles, arrows, names = (
        root.select_one({"name": name}).data_source for name in ("circles", "arrows", "names")
    )
    assert sorted(circles.data["position"]) == list(range(24))
    table = dc.flows(small).set_index(["from", "to"])["edges"]
    numbers = {each.name: number for number, each in enumerate(small, 1)}
    drawn = list(zip(*(arrows.data[key] for key in ("sender", "receiver", "edges")), strict=True))
    assert drawn and all(table[numbers[a], numbers[b]] == edges for a, b, edges in drawn)
    before = len(names.data["text"])
    view.event(x_range=(-1, 0), y_range=(-1, 0))
    assert 0 < len(names.data["text"]) < before


@pytest.mark.parametrize("count", [0, 1])
def test_a_map_of_nothing_or_one_can_be_drawn(small, count):
    result = dc.Harvest(small.network, small[:count])
    root = pn.panel(dc.view_map(result)).get_root(Document())
    assert len(root.select_one({"name": "circles"}).data_source.data["x"]) == count
    assert len(map_figure(result, "light").axes[0].texts) == 1
