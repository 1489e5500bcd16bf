"""The HoloViews plots, as far as Python sees them. tests/browser/test_holoviews.py taps them."""

import holoviews as hv
import numpy as np
import panel as pn
import pytest
from bokeh.document import Document
from bokeh.models import GlyphRenderer, Legend, Plot
from PIL import ImageColor

import dircomm_core as dc
from dircomm_core.pictures.geometry.matrix import Window, matrix_layout
from dircomm_core.pictures.geometry.palette import DARK, GROUP_COLOURS, LIGHT
from dircomm_core.pictures.live.scatters import Scatters


@pytest.fixture(autouse=True)
def no_complaint(caplog):
    """HoloViews only logs an error in a hook."""
    logger = hv.param.parameterized.get_logger()
    logger.addHandler(caplog.handler)
    yield
    logger.removeHandler(caplog.handler)
    assert not [each.getMessage() for each in caplog.get_records("call")]


@pytest.fixture(scope="module")
def toy():
    return dc.harvest(dc.example("toy"))


def shown(view):
    return pn.panel(view).get_root(Document())


def data(root, name):
    return root.select_one({"name": name}).data


@pytest.mark.parametrize("view", [dc.view_matrix, dc.view_scatter, dc.view_map])
def test_wrong_arguments_are_named(view, toy):
    with pytest.raises(dc.InputError, match="not a Network"):
        view(toy.network)
    for theme in ("sepia", []):
        with pytest.raises(dc.InputError, match="The theme is 'light' or 'dark'"):
            view(toy, theme=theme)


def test_a_wrong_attribute_is_named(toy):
    for result in (toy, dc.Harvest(toy.network)):
        with pytest.raises(dc.InputError, match="no node attribute 'age'"):
            dc.view_scatter(result, "age")
    with pytest.raises(dc.InputError, match="not a list"):
        dc.view_scatter(toy, ["age"])


def test_views_compose_and_keep_their_looks(toy):
    root = shown(dc.view_matrix(toy) * hv.HLine(2) + dc.view_scatter(toy) * hv.HLine(0.5))
    assert len(list(root.select({"type": Plot}))) == 3
    for points in root.select({"type": GlyphRenderer, "name": "harvest"}):
        assert list(points.data_source.data["conductance"]) == [each.conductance for each in toy]
    blocks = root.select_one({"name": "blocks"}).data_source.data
    assert list(blocks["name"]) == [each.name for each in toy]


def test_the_matrix_draws_each_cell_of_the_window_that_is_zoomed_to(toy):
    matrix, layout = dc.view_matrix(toy, theme="dark"), matrix_layout(toy.network, toy)
    colours = np.array([ImageColor.getrgb(each) for each in DARK.matrix_colours])
    for window in (layout.whole, Window(1, 5, 2, 6), Window(0, 1, 0, 1)):
        matrix.event(x_range=window[2:], y_range=window[:2])
        picture, counts = matrix[()].get(0), layout.counts(window, *window.shape)
        assert picture.bounds.lbrt() == (window.left, window.top, window.right, window.bottom)
        drawn, filled = picture.data[::-1], counts.any(axis=2)
        assert np.array_equal(drawn[..., 3] > 0, filled)
        assert np.array_equal(drawn[filled, :3], colours[counts.argmax(axis=2)][filled])


def test_the_matrix_can_be_dragged_out_of_sight(toy):
    matrix = dc.view_matrix(toy)
    for shown_range in ((-20, -10), (100, 200)):
        matrix.event(x_range=shown_range, y_range=shown_range)
        assert matrix[()].get(0).data.shape == (1, 1, 4)


def test_matrices_of_two_results_zoom_apart(toy):
    other = dc.harvest(np.eye(2, k=1))  # whose φ is undefined
    root = shown(pn.Row(dc.view_matrix(toy), dc.view_matrix(other)))
    ends = sorted(each.x_range.end for each in root.select({"type": Plot}))
    assert ends == [1, matrix_layout(toy.network, toy).columns.used]


def test_a_harvest_with_no_community_is_drawn(toy):
    empty = dc.Harvest(toy.network)
    root = shown(dc.view_matrix(empty) + dc.view_scatter(empty))
    assert len(list(root.select({"type": Plot}))) == 3


def test_an_attribute_colours_the_points_and_has_a_legend():
    edges = [(f"{team}{i}", f"{team}{j}") for team in "ab" for i in range(4) for j in range(4, 8)]
    graph = pytest.importorskip("networkx").DiGraph(edges)
    for node in graph:
        graph.nodes[node]["team"] = node[0]
    root = shown(dc.view_scatter(dc.harvest(graph), "team"))
    assert [item.label.value for item in root.select_one({"type": Legend}).items] == ["a", "b"]
    for points in root.select({"type": GlyphRenderer, "name": "harvest"}):
        drawn = points.data_source.data[points.glyph.fill_color.field]
        assert sorted(drawn) == sorted(GROUP_COLOURS[:2])


def test_scatters_follow_their_parameters_on_every_page(toy):
    table, scatters = toy.to_frame(), Scatters()
    row = pn.Row(*scatters.panes())
    scatters.harvest = table
    pages = [shown(row), shown(row)]
    assert list(data(pages[0], "harvest points")["colour"]) == [LIGHT.harvested] * 2
    scatters.param.update(selected=table.iloc[[1]], groups=np.array([0, -1]), theme="dark")
    for page in pages:
        assert list(data(page, "selected points")["position"]) == [1]
        assert list(data(page, "harvest points")["position"]) == [1, 0]
        assert data(page, "harvest points")["colour"] == [DARK.unharvested, GROUP_COLOURS[0]]
    before = data(pages[0], "harvest points")["size"]
    scatters.param.update(harvest=table, selected=None)
    assert data(pages[0], "harvest points")["size"] is before
    assert not len(data(pages[0], "selected points")["position"])


def test_a_trail_is_drawn_up_to_its_step_and_leaves_the_selection_alone(toy):
    table = toy.to_frame()
    trail = table.iloc[[0, 0, 0]].assign(size=[2, 30, 4000])
    scatters = Scatters(harvest=table, selected=table.iloc[[1]], trail=trail, step=0)
    page = shown(pn.Row(*scatters.panes()))
    scatters.step = 1
    assert list(data(page, "trail points")["size"]) == [2, 30]
    assert list(data(page, "candidate points")["size"]) == [30]
    assert list(data(page, "selected points")["position"]) == [1]
    assert all(plot.x_range.end > 4000 for plot in page.select({"type": Plot}))
    scatters.trail = None
    assert not len(data(page, "candidate points")["size"])
