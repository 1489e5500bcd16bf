"""Figures and the table of flows, with what the app has on screen."""

import numpy as np
import pytest
from matplotlib.colors import to_rgba

import dircomm_core as dc
from dircomm_core.analysis.time.history import periods_of
from dircomm_core.analysis.time.periods import Span
from dircomm_core.analysis.time.windows import filtered
from dircomm_core.exporting.tables import flows_table
from dircomm_core.pictures.geometry.matrix import Window
from dircomm_core.pictures.geometry.palette import LIGHT
from dircomm_core.pictures.geometry.timeline import chart_of
from dircomm_core.pictures.static.map import map_figure
from dircomm_core.pictures.static.matrix import matrix_figure
from dircomm_core.pictures.static.scatter import scatter_figure
from dircomm_core.pictures.static.timeline import timeline_figure

SPAN = Span.parse("2005..2012")


@pytest.fixture(scope="module")
def result():
    return dc.harvest(dc.example("literature"))


@pytest.fixture(scope="module")
def edges(result):
    return filtered(result.network, periods_of(result.network, None, None).dating, SPAN)


def key_of(figure):
    [legend] = figure.legends
    return " ".join(each.get_text() for each in (legend.get_title(), *legend.get_texts()))


def test_the_matrix_shows_a_window_of_time_a_selection_and_a_node(result, edges):
    whole = matrix_figure(result, "light")
    figure = matrix_figure(result, "light", edges=edges, span=SPAN, selected=3, node=500)
    before, after = (each.axes[0].images[0].get_array()[..., 3] > 0 for each in (whole, figure))
    assert 0 < after.sum() < before.sum() / 2 and before[after].all()
    assert "2005–2012" in key_of(figure) and len(figure.axes[0].patches) >= 1
    first = figure.axes[0].texts[0]
    assert first.get_text().startswith("4 · ")
    assert first.get_bbox_patch().get_facecolor()[:3] == to_rgba(LIGHT.selected)[:3]


def test_the_map_shows_a_zoom_and_a_selected_communitys_flows(result, edges):
    zoomed = map_figure(result, "light", zoom=Window(-8000, 0, 0, 8000)).axes[0]
    assert (zoomed.get_xlim(), zoomed.get_ylim()) == ((0, 0.8), (0, -0.8))
    figure = map_figure(result, "light", edges=edges, span=SPAN, selected=0)
    flows = flows_table(result, edges).to_pandas().query("(`from` == 1) != (to == 1)")
    inks = [tuple(each[:3]) for each in figure.axes[0].collections[-1].get_facecolors()]
    assert 0 < len(inks) <= len(flows) and "2005–2012" in key_of(figure)
    assert set(inks) <= {to_rgba(each)[:3] for each in (LIGHT.selected, LIGHT.comparison)}
    arrow = 0, *(flows.nlargest(1, "edges")[["from", "to"]].iloc[0] - 1)
    followed = map_figure(result, "light", arrow=arrow).axes[0].collections[-1]
    assert [*map(tuple, followed.get_facecolors())].count(to_rgba(LIGHT.selected)) == 1


def test_the_timeline_shows_the_chosen_rows_and_the_selected_one(result):
    trends = {each["position"]: each["trend"] for each in chart_of(result, None, None)["lanes"]}
    rising = {position for position, trend in trends.items() if trend == "rising"}
    other = min(trends.keys() - rising)
    axes = timeline_figure(
        result, None, None, "light", lanes="rising", span=SPAN, selected=other
    ).axes[0]
    numbers = {int(each.get_text().split()[-1]) for each in axes.get_yticklabels()[1:]}
    assert rising and numbers == {each + 1 for each in (*rising, other)}
    assert len({bar.get_x() for bar in axes.containers[0] if bar.get_facecolor()[3] == 1}) == 8


def test_the_scatters_ring_the_selected_community(result):
    [ring] = scatter_figure(result, None, "light", selected=3).axes[0].lines
    assert ring.get_xydata().tolist() == [[result[3].size(), result[3].conductance]]


def test_the_table_of_flows_counts_a_windows_edges(result, edges):
    graph, count = edges.internal.graph, edges.node_count
    sources = np.repeat(np.arange(count), np.diff(graph.offsets[: count + 1]))
    terminals = graph.neighbours[: len(sources)] - count
    table = flows_table(result, edges).to_pandas()
    assert 0 < len(table) < len(flows_table(result))
    for start, end, found, expected in table[["from", "to", "edges", "expected"]].itertuples(False):
        sent = np.isin(sources, result[start - 1].internal.source_nodes)
        received = np.isin(terminals, result[end - 1].internal.terminal_nodes)
        assert found == (sent & received).sum()
        assert expected == pytest.approx(sent.sum() * received.sum() / len(sources))
