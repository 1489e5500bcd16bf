"""Moving between the levels of a harvest, without a browser."""

import io
import json
import threading

import numpy as np
import pytest

import dircomm_core as dc
from dircomm_app.shell.links import Link
from dircomm_app.state import levelling
from dircomm_app.state.exports import writer
from dircomm_app.state.facets import captured
from dircomm_app.state.offer import Offer
from dircomm_app.state.workspace import Workspace
from dircomm_app.views.matrix import matrix
from dircomm_app.views.matrix.levels import Levels
from dircomm_core.pictures.geometry.matrix import matrix_layout
from dircomm_core.storage.saving.files import read_saved
from tests.app.test_talk import no_quiet_test, showing  # noqa: F401
from tests.app.test_workspace import idle, on_loop, until


@pytest.fixture(scope="module")
def levels():
    built = dc.hierarchy(dc.harvest(dc.example("literature")))
    assert (len(built), built.position) == (3, 1)
    return built


@pytest.fixture(scope="module")
def result(levels):
    return levels[1]


async def at_level(workspace, level):
    workspace.work.levelling.go_to(level)
    return (await idle(workspace)).work.display.result


def downloaded(workspace, name):
    file = writer(workspace, name)(threading.Event())  # it lasts as long as this name
    return file.path.read_bytes()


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
    assert work.hierarchy.position == 2 and list(work.result) == list(result)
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
    workspace.work.levelling.go_to(-1)
    view.refresh()
    assert len(json.loads(view.frame)["blocks"]) == len(levels[0])


@on_loop
async def test_going_into_a_community_and_back(result, levels):
    workspace = await showing(result)
    work = workspace.work
    work.select(2)
    work.levelling.enter(2)
    await idle(workspace)
    parts = np.flatnonzero(levels.internal.parents(2) == 2)
    inside, zoom = work.display.layout.around(parts), work.zooms["harvest"]
    assert work.level == 1 and inside.within(zoom) == inside
    assert zoom.shape[0] < 1.1 * sum(len(levels[2][each].sources) for each in parts)
    work.levelling.leave()
    await idle(workspace)
    assert (work.level, work.selected, work.zooms) == (0, 2, {})


@on_loop
async def test_names_and_kept_communities_are_at_every_level_and_are_saved(
    result, levels, monkeypatch
):
    workspace = await showing(result)
    work = workspace.work
    work.growing.grow([int(result[0].internal.terminal_nodes[0])], "terminal")
    await idle(workspace)
    work.growing.keep()
    for level in (-1, 1, 0):
        assert (await at_level(workspace, level))[0] == work.kept[0]
        work.rename(2, f"Named at {level}")
    work.rename(0, "Mine")
    await at_level(workspace, 1)
    work.select(5)
    work.zoom("harvest", work.display.layout.block(5))
    work.scripting.add("A part")
    monkeypatch.setattr(levelling, "build_levels", None)  # they come from the file
    saved = read_saved(io.BytesIO(downloaded(workspace, "harvest.dircomm")), "x")
    again = await showing(saved)
    again.work.talking.visit(0)
    assert captured((await idle(again)).work, "A part") == work.scenes[0]
    for level in (-1, 0, 1):
        shown = await at_level(again, level)
        assert list(shown[1:]) == list(levels[level + 1])
        assert (shown[0].name, shown[2].name) == ("Mine", f"Named at {level}")
    assert not again.activity.error


@on_loop
async def test_a_zoom_stays_on_its_members_when_the_levels_arrive(result, monkeypatch):
    may_build, build = threading.Event(), levelling.build_levels
    monkeypatch.setattr(
        levelling, "build_levels", lambda *given: may_build.wait() and build(*given)
    )
    workspace = Workspace({})
    workspace.open(Offer("saved", lambda: result))
    await until(lambda: workspace.work.display is not None)  # the first paint does not wait
    work, first = workspace.work, workspace.work.display.layout
    work.zoom("harvest", first.block(0))
    may_build.set()
    await idle(workspace)
    assert work.display.layout.block(0) != first.block(0)
    assert work.zooms["harvest"] == work.display.layout.block(0)


@on_loop
async def test_a_link_has_the_level_and_an_old_one_zooms_to_the_same_members(result, levels):
    async def following(fields):
        workspace = Workspace({"saved": Offer("saved", lambda: result)})
        link = Link(workspace)
        link.open(fields)
        await until(lambda: "tab" in link.fields() and not workspace.activity.busy)
        return workspace.work, link

    numbered = matrix_layout(result.network, result)
    zoom = "_".join(map(str, numbered.block(0)))
    work, link = await following({"zoom": [zoom]})
    shown = nodes_in(work.display.layout, work.zooms["harvest"])
    assert shown == nodes_in(numbered, numbered.block(0))
    work.levelling.enter(3)
    await until(lambda: work.display.level == 1)
    fields = link.fields()
    other, _ = await following({name: fields[name] for name in fields if name != "tab"})
    assert list(other.display.result) == list(levels[2]) and other.zooms == work.zooms
