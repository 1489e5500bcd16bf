import json

import pytest

import dircomm_core as dc
from dircomm_app.views.frame.downloads import Downloads
from dircomm_app.views.frame.switch import Switch
from dircomm_app.views.map.chart import chart_data
from dircomm_app.views.map.map import Map
from dircomm_app.views.matrix.matrix import Matrix
from dircomm_app.views.time.timeline import Timeline
from dircomm_app.views.time.window import TimeWindow
from tests.support.workspaces import (
    arrived,
    idle,
    link_fields,
    on_loop,
    opened,
    settled,
    until,
    whole_work,
)


def edges_from(network, first, last):
    return int(network.adjacency[network.attributes.year.between(first, last).to_numpy()].sum())


@on_loop
async def test_a_network_without_dates_offers_no_time():
    workspace = (await arrived(view="timeline", window="2005")).workspace
    assert (workspace.work.view.panel, workspace.work.view.time_window) == ("matrix", None)
    assert TimeWindow(workspace).describe() is None
    assert "imeline" not in str([Switch(workspace).describe(), Downloads(workspace).describe()])


@on_loop
async def test_a_window_filters_the_matrix_and_can_be_harvested_and_left():
    workspace = await opened("literature")
    work, control, matrix = workspace.work, TimeWindow(workspace), Matrix(workspace)
    whole = matrix.subject().layout()
    matrix.do_look(1, [200, 200])
    await until(lambda: matrix.frame != "null")
    picture = json.loads(matrix.frame)["image"]
    control.do_window("2005..2010", first=20, last=25)
    await until(lambda: json.loads(matrix.frame)["image"] != picture)
    layout, wanted = matrix.subject().layout(), edges_from(work.network, 2005, 2010)
    assert layout.rows is whole.rows and layout.columns is whole.columns
    assert layout.network.edge_count == control.describe()["edges"] == wanted
    work.show_panel("map")
    drawn = Map(workspace)
    await until(lambda: drawn.frame != "null")
    assert json.loads(drawn.frame) == json.loads(json.dumps(chart_data(work.chart, layout.network)))
    control.do_harvest()
    await idle(workspace)
    assert workspace.work.display.result.network.edge_count == wanted
    assert "2005–2010" in matrix.describe()["caption"][0]
    workspace.back(0)
    await idle(workspace)
    assert workspace.work is work and matrix.subject().layout().network.edge_count == wanted
    control.do_window("1985..2024")
    control.do_clear()  # before the edges are cut out
    await idle(workspace)
    assert matrix.subject().layout() is whole


@on_loop
async def test_a_link_and_a_saved_scene_hold_the_time(tmp_path):
    fields = {"view": "timeline", "window": "2000..2009", "period": "5 years", "date": "year"}
    fields["lanes"] = "rising"
    visit = await arrived(file="literature", **fields)
    work, timeline = visit.workspace.work, Timeline(visit.workspace)
    assert fields.items() <= link_fields(visit).items()
    await settled(visit)
    assert timeline.describe()["window"] == [3, 4]
    assert json.loads(timeline.describe()["chart"])["periods"][3] == "2000–2004"
    work.scene_editor.add("The noughties")
    dc.save(whole_work(visit.workspace), tmp_path / "talk.dircomm")
    again = await arrived(file=tmp_path / "talk.dircomm")
    again.workspace.work.player.visit(0)
    work = (await settled(again)).workspace.work
    assert (work.shown_panel, work.periods.length.name) == ("timeline", "5 years")
    assert Timeline(again.workspace).describe()["lanes"] == "rising"
    assert work.window_edges.edge_count == edges_from(work.network, 2000, 2009)


@on_loop
async def test_a_link_with_bad_times_opens_on_the_usual_ones():
    visit = await arrived(file="literature", window="soon", period="second", date="title")
    work = visit.workspace.work
    assert (work.view.time_window, work.periods.length.name) == (None, "year")
    assert not visit.workspace.activity.error


@pytest.mark.parametrize(("last", "time"), [("2021-03-20", "sent"), ("soon", None)])
@on_loop
async def test_an_upload_keeps_an_evident_column_of_times_if_it_can(last, time):
    rows = "".join(f"a{each % 9},b{each % 7},2021-03-14\n" for each in range(5000))
    data, opening = f"from,to,sent\n{rows}a1,b1,{last}\n".encode(), (await arrived()).opening
    opening.begin("edges", "mail.csv", len(data))
    opening.receive("edges", 0, data)
    await until(lambda: opening.result is not None or opening.problem)
    assert opening.preview.time == time and (opening.result.times is None) == (time is None)
    opening.choose({"time": None})
    await until(lambda: opening.result is not None)
    assert opening.result.times is None
    opening.cancel()
