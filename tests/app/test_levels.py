"""Moving between the levels of a harvest, without a browser."""

import io
import json
import threading

import numpy as np
import pytest

import dircomm_core as dc
from dircomm_app.shell.links import link_of
from dircomm_app.state import level_browser
from dircomm_app.state.offer import Offer
from dircomm_app.state.workspace import Workspace
from dircomm_app.views.matrix import matrix
from dircomm_app.views.matrix.levels import Levels
from dircomm_core.pictures.geometry.matrix import matrix_layout
from dircomm_core.session.saved import read_saved
from tests.support.workspaces import downloaded, idle, on_loop, showing, until, whole_work


@pytest.fixture(scope="module")
def levels():
    built = dc.hierarchy(dc.harvest(dc.example("literature")))
    assert (len(built), built.position) == (3, 1)
    return built


@pytest.fixture(scope="module")
def result(levels):
    return levels[1]


async def at_level(workspace, level):
    workspace.work.levels.go_to(level)
    return (await idle(workspace)).work.display.result


def nodes_in(layout, window):
    rows, columns = layout.rows.nodes, layout.columns.nodes
    return set(rows[window.top : window.bottom]), set(columns[window.left : window.right])


@on_loop
async def test_each_level_is_the_librarys_and_the_selection_follows(result, levels):
    workspace = await showing(result)
    work, control = workspace.work, Levels(workspace)
    assert [text for _, text, _ in control.describe()["levels"]] == [str(len(e)) for e in levels]
    work.select(4)
    control.do_level(-1)
    assert list(work.display.result) == list(levels[0])  # at once: it was prepared
    assert work.selected == levels.internal.parents(1)[4]
    assert list(await at_level(workspace, 1)) == list(levels[2])
    assert downloaded(workspace, "communities.csv").count(b"\n") == len(levels[2]) + 1
    assert work.display.depth == 1 and list(whole_work(workspace)) == list(result)
    assert list(await at_level(workspace, 7)) == list(levels[2])
    work.show_refined(False)
    await idle(workspace)
    assert list(work.display.result) == list(result.unrefined)
    assert len(control.describe()["levels"]) == 1


@on_loop
async def test_the_other_levels_are_drawn_before_they_are_asked_for(result, levels, monkeypatch):
    monkeypatch.setattr(matrix, "_SLOW_EDGES", 0)
    workspace = await showing(result)
    view = matrix.Matrix(workspace)
    view.do_look(1, [400, 400])
    view.refresh()
    await idle(workspace)
    workspace.work.levels.go_to(-1)
    view.refresh()
    assert len(json.loads(view.frame)["blocks"]) == len(levels[0])


@on_loop
async def test_going_into_a_community_and_back(result, levels):
    workspace = await showing(result)
    work = workspace.work
    work.select(2)
    work.levels.enter(2)
    await idle(workspace)
    parts = np.flatnonzero(levels.internal.parents(2) == 2)
    inside, zoom = work.display.layout.around(parts), work.zoom_of("harvest")
    assert work.view.depth == 1 and inside.within(zoom) == inside
    assert zoom.shape[0] < 1.1 * sum(len(levels[2][each].sources) for each in parts)
    work.levels.leave()
    await idle(workspace)
    assert (work.view.depth, work.selected, work.view.zoom) == (0, 2, None)


@on_loop
async def test_names_and_kept_communities_are_at_every_level_and_are_saved(
    result, levels, monkeypatch
):
    workspace = await showing(result)
    work = workspace.work
    work.grower.grow([int(result[0].internal.terminal_nodes[0])], "terminal")
    await idle(workspace)
    work.editor.keep()
    for level in (-1, 1, 0):
        assert (await at_level(workspace, level))[0] == work.edits.kept[0]
        work.editor.rename(2, f"Named at {level}")
    work.editor.rename(0, "Mine")
    await at_level(workspace, 1)
    work.select(5)
    work.zoom("harvest", work.display.layout.block(5))
    work.scene_editor.add("A part")
    monkeypatch.setattr(level_browser, "build_levels", None)  # they come from the file
    saved = read_saved(io.BytesIO(downloaded(workspace, "harvest.dircomm")), "x")
    again = await showing(saved)
    again.work.player.visit(0)
    assert (await idle(again)).work.scene_editor.on_screen("A part") == work.edits.scenes[0]
    for level in (-1, 0, 1):
        shown = await at_level(again, level)
        assert list(shown[1:]) == list(levels[level + 1])
        assert (shown[0].name, shown[2].name) == ("Mine", f"Named at {level}")
    assert not again.activity.error


@on_loop
async def test_a_zoom_stays_on_its_members_when_the_levels_arrive(result, monkeypatch):
    may_build, build = threading.Event(), level_browser.build_levels
    monkeypatch.setattr(
        level_browser, "build_levels", lambda *given: may_build.wait() and build(*given)
    )
    workspace = Workspace({})
    workspace.open(Offer("saved", lambda: result))
    await until(lambda: workspace.work.display is not None)  # the first paint does not wait
    work, first = workspace.work, workspace.work.display.layout
    work.zoom("harvest", first.block(0))
    may_build.set()
    await idle(workspace)
    assert work.display.layout.block(0) != first.block(0)
    assert work.zoom_of("harvest") == work.display.layout.block(0)


@on_loop
async def test_a_link_has_the_level_and_an_old_one_zooms_to_the_same_members(result, levels):
    async def following(fields):
        workspace = await showing(result, fields)
        return workspace.work, workspace

    numbered = matrix_layout(result.network, result)
    zoom = "_".join(map(str, numbered.block(0)))
    work, workspace = await following({"zoom": [zoom]})
    shown = nodes_in(work.display.layout, work.zoom_of("harvest"))
    assert shown == nodes_in(numbered, numbered.block(0))
    work.levels.enter(3)
    await until(lambda: work.display.depth == 1)
    fields = link_of(workspace)
    other, _ = await following({name: fields[name] for name in fields if name != "tab"})
    assert list(other.display.result) == list(levels[2]) and other.view.zoom == work.view.zoom
