"""The map and the Flows tab, as far as Python can see them."""

import json

import numpy as np
import pytest

import dircomm_core as dc
from dircomm_app.views.map import map as map_view
from dircomm_app.views.map.flows import Flows
from dircomm_app.views.map.lists import flow_card
from dircomm_app.views.map.map import Map
from dircomm_core.session.chart import Chart
from dircomm_core.session.following import Arrow
from tests.support.workspaces import arrived, link_fields, on_loop, settled, whole_work


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    path = tmp_path_factory.mktemp("map") / "literature.dircomm"
    dc.save(dc.hierarchy(dc.harvest(dc.example("literature"))), path)
    return path


def arrows_in(view):
    tier = json.loads(view.frame)["tiers"][-1]
    rows = zip(*(tier["arrows"][name] for name in ("from", "to", "edges")), strict=True)
    return tier, {(tier["indices"][a], tier["indices"][b]): edges for a, b, edges in rows}


@on_loop
async def test_a_hidden_map_does_no_work_and_a_window_moves_nothing(saved):
    visit = await arrived(file=saved)
    work, view = visit.workspace.work, Map(visit.workspace)
    await settled(visit)
    assert view.frame == "null" and "tiers" not in vars(work.chart)
    work.show_panel("map")
    await settled(visit)
    whole, _ = arrows_in(view)
    work.change(time_window="2005..2010")
    await settled(visit)
    await settled(visit)
    during, arrows = arrows_in(view)
    assert all(during[name] == whole[name] for name in ("x", "y", "radii"))
    assert whole["shares"] is None and 0 < max(during["shares"]) < 1
    result, dated = work.display.result, work.network.attributes.year.between(2005, 2010).to_numpy()
    assert arrows
    for (sender, receiver), edges in arrows.items():
        sources = result[sender].internal.source_nodes
        rows = work.network.adjacency[sources[dated[sources]]]
        assert rows[:, result[receiver].internal.terminal_nodes].nnz == edges


@on_loop
async def test_a_large_networks_map_is_ready_before_it_is_opened(saved, monkeypatch):
    monkeypatch.setattr(map_view, "_PREPARED_EDGES", 0)
    visit = await arrived(file=saved)
    view = Map(visit.workspace)
    await settled(visit)
    assert view.frame == "null"
    visit.workspace.work.show_panel("map")
    view.refresh()
    assert arrows_in(view)[1]


@on_loop
async def test_a_link_and_a_saved_scene_hold_the_arrow_the_list_and_the_zoom(saved, tmp_path):
    fields = {"view": "map", "flow": "2_1", "list": "edges", "tab": "flows"}
    fields["map-zoom"] = "-5000_0_-4000_1000"
    visit = await arrived(file=saved, **fields)
    work = visit.workspace.work
    assert fields.items() <= link_fields(visit).items()
    work.scene_editor.add("The second draws on the first")
    dc.save(whole_work(visit.workspace), tmp_path / "talk.dircomm")
    again = await arrived(file=tmp_path / "talk.dircomm")
    again.workspace.work.player.visit(0)
    view, tab = Map(again.workspace), Flows(again.workspace)
    await settled(again)
    assert view.describe()["arrow"] == (0, 1, 0)
    assert view.describe()["zoom"] == (-5000, 0, -4000, 1000)
    assert [end["index"] for end in tab.describe()["shown"]["ends"]] == [1, 0]
    assert tab.describe()["listing"] == "edges"


@pytest.mark.parametrize("flow", ["1_1", "0_2", "1_999", "1", "1_2_3", "x"])
@on_loop
async def test_a_bad_arrow_in_a_link_is_skipped(flow):
    visit = await arrived(view="map", flow=flow, **{"map-zoom": "5_1_0_0"})
    work = visit.workspace.work
    assert (work.shown_panel, work.view.flow, work.view.map_zoom) == ("map", None, None)
    assert not visit.workspace.activity.error


@on_loop
async def test_the_pages_of_a_flow_hold_each_of_its_edges_once(saved):
    visit = await arrived(file=saved, view="map", tab="flows")
    work, tab = visit.workspace.work, Flows(visit.workspace)
    await settled(visit)
    heaviest = tab.describe()["shown"]["rows"][0]
    sender, receiver = (end["index"] for end in heaviest["ends"])
    tab.do_follow([0, sender, receiver])
    listed = []
    for start in range(0, heaviest["edges"], 50):
        tab.describe()
        tab.do_page("edges", start)
        await settled(visit)
        listed += [(a[0], b[0]) for a, b, _ in tab.describe()["shown"]["links"]["rows"]]
    sources = work.display.result[sender].internal.source_nodes
    terminals = work.display.result[receiver].internal.terminal_nodes
    rows, columns = work.network.adjacency[sources][:, terminals].nonzero()
    assert len(listed) > 50
    assert sorted(listed) == sorted(zip(sources[rows], terminals[columns], strict=True))
    tab.do_choose(listed[0][0])
    work.choose(None)
    assert work.view.tab == "flows"


def test_a_card_counts_the_edges_that_overlap_puts_inside_a_community():
    network = dc.as_network(np.triu(np.ones((6, 6)), 1))
    parts = ([0, 1], [3, 4]), ([1, 2], [4, 5])
    result = dc.Harvest(network).internal.holding(dc.as_community(network, *s) for s in parts)
    card = flow_card(Chart(result), None, Arrow(0, 0, 1), ())
    assert (card["edges"], card["shared"]) == (4, 3)  # only 0 → 5 lies in neither
