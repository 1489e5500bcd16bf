"""Making a talk and giving it, without a browser."""

import threading
from dataclasses import replace

import pytest

import dircomm_core as dc
from dircomm_app.state.exports import writer
from dircomm_app.views.matrix.matrix import Matrix
from dircomm_app.views.talk.narrator import Narrator
from dircomm_app.views.talk.presenting import Presenting
from dircomm_app.views.talk.scene_list import SceneList
from dircomm_core.session.scene import Scene
from dircomm_core.session.view_state import ViewState
from dircomm_core.session.work import scenes_of, with_scenes
from tests.support.workspaces import candidate, idle, on_loop, showing, whole_work


@pytest.fixture(scope="module")
def result():
    return dc.harvest(dc.example("fans"))


def view(work):
    """All that is on screen."""
    shown = list(work.display.result), candidate(work), work.compared, work.selected
    return [*shown, replace(work.view, community=None, path=None), work.replay_step]


async def with_talk(result):
    """The overview, a zoomed community, three steps of a path, and a replay with two blocks."""
    workspace = await showing(result)
    work = workspace.work
    work.scene_editor.add("All")
    work.select(1)
    work.zoom("harvest", work.display.layout.block(1))
    work.change(aspect="neighbours")
    work.scene_editor.add("One")
    work.grower.open_path()
    await idle(workspace)
    work.grower.go_to_step(2)
    work.scene_editor.add("Growing")
    work.player.replay()
    work.player.advance(2)
    await idle(workspace)
    work.scene_editor.add("<b>Again</b>")
    work.player.end()
    return await idle(workspace)


async def given(workspace):
    """The view and the words at each click."""
    keys, words, seen = Presenting(workspace), Narrator(workspace), []
    keys.do_present(True)
    while True:
        await idle(workspace)
        if seen and words.describe() == seen[-1][1]:
            return seen
        seen.append((view(workspace.work), words.describe()))
        keys.do_advance(1)


@on_loop
async def test_a_talk_shows_what_was_saved_and_going_back_is_exact(result):
    workspace = await with_talk(result)
    work, seen = workspace.work, await given(workspace)
    assert [told["caption"] for _, told in seen] == [
        *("All", "One", *["Growing"] * 3, *["<b>Again</b>"] * 5)
    ]
    selected, one = seen[1][0][3:5]
    assert (selected, one.tab, one.aspect) == (1, "selected", "neighbours")
    assert one.zoom.window == work.display.layout.block(1)
    assert [each[1] for each, _ in seen[2:5]] == list(work.edits.scenes[2].view.path.regrown()[:3])
    grown = list(result.unrefined)
    assert [each[0] for each, _ in seen[5:]] == [[], grown[:1], grown[:2], grown, list(result)]
    for shown, _ in reversed(seen[:-1]):
        work.player.advance(-1)
        assert view((await idle(workspace)).work) == shown

    for by in (-1, 1, 1, 1, 1, 1, -1, 1, 1, 1):  # with no wait between them
        work.player.advance(by)
    assert view((await idle(workspace)).work) == seen[7][0]
    workspace.present(False)
    assert list((await idle(workspace)).work.display.result) == list(result)
    workspace.present(True, work.player.left_at)
    assert view((await idle(workspace)).work) == seen[5][0]


@on_loop
async def test_scenes_are_part_of_the_work(result):
    workspace = await with_talk(result)
    assert workspace.loss() == "4 scenes"
    seen = await given(workspace)
    workspace.work.player.advance(-4)  # to where a replay shows no block
    await idle(workspace)
    file = writer(workspace, "harvest.dircomm")(threading.Event())
    reopened = await showing(dc.load(file.path))
    again = await given(reopened)
    assert [(each[3:], told) for each, told in again] == [(each[3:], told) for each, told in seen]

    assert reopened.loss() == ""
    reopened.present(False)
    for _ in range(4):
        reopened.work.scene_editor.delete(0)
    assert scenes_of(whole_work(reopened)) == () and reopened.loss() == "your changes"


@on_loop
async def test_a_scene_outlasts_a_harvest_that_lacks_its_community(result):
    workspace = await with_talk(result)
    work, listed, words = workspace.work, SceneList(workspace), Narrator(workspace)
    for limit, is_gone in ((1, True), (None, False)):
        work.configure({"max_communities": limit})
        work.harvester.start()
        await idle(workspace)
        assert listed.describe()["scenes"][1]["gone"] == is_gone
        workspace.present(True, 1)
        await idle(workspace)
        assert ("not in the present" in words.describe()["sentence"]) == is_gone
        assert work.community == (None if is_gone else result[1])
        workspace.present(False)


@on_loop
async def test_every_change_to_the_list_can_be_undone(result):
    workspace = await with_talk(result)
    work, listed, states = workspace.work, SceneList(workspace), []
    work.select(2)
    for change, *arguments in [
        (listed.do_caption, 0, " A\n title \ud83d"),
        (listed.do_update, 0),
        (listed.do_pace, 2, 1),
        (listed.do_pace, 3, 7),
        (listed.do_move, 0, 2),
        (listed.do_delete, 0),
    ]:
        states.append(work.edits.scenes)
        change(*arguments)
    growing, first, replay = work.edits.scenes
    assert (
        first.caption,
        result.index(first.view.community),
        growing.first_step,
        replay.singly,
    ) == (
        "A title",
        2,
        1,
        7,
    )
    listed.do_delete(3), listed.do_move(0, -1)
    with pytest.raises(dc.InputError, match="at most 200 characters"):
        listed.do_add("x" * 201)
    for state in reversed(states):
        work.editor.undo()
        assert work.edits.scenes == state


@on_loop
async def test_other_work_ends_a_replay_and_never_takes_it_for_the_harvest(result):
    workspace = await showing(result)
    work = workspace.work

    def keep():
        work.grower.go_to_step(1)
        work.editor.keep()

    for action in (lambda: work.show_refined(True), work.harvester.start, keep):
        work.player.replay()
        work.player.advance(1)
        await idle(workspace)
        work.checker.assess()
        work.editor.rename(0, "Mine")
        work.grower.open_path()
        await idle(workspace)
        assert [each.name for each in work.display.result] == ["Mine"]
        assert work.found.chance is None and work.found.unrefined.chance is None
        action()
        await idle(workspace)
        assert work.current_scene is None and not work.player.is_playing
        assert list(work.display.result) == [*work.edits.kept, *result]


@on_loop
async def test_a_late_word_from_the_browser_does_not_zoom_the_next_scene(result):
    workspace = await with_talk(result)
    work, matrix = workspace.work, Matrix(workspace)
    workspace.present(True, 1)
    zoom_version = (await idle(workspace)).work.zoom_version
    work.player.advance(-1)
    await idle(workspace)
    matrix.do_look(1, [90, 90], "harvest", [0, 5, 0, 5], [90, 90], zoom_version)
    assert work.view.zoom is None
    matrix.do_look(2, [90, 90], "harvest", [0, 5, 0, 5], [90, 90], work.zoom_version)
    assert work.zoom_of("harvest") == (0, 5, 0, 5)


def test_an_explorer_hands_its_scenes_to_python(result):
    talk = with_scenes(
        result, [Scene("One", ViewState(community=result[1])), Scene("Two", replay=True)]
    )
    explorer = dc.explore(talk)
    work = explorer._workspace.work
    explorer._call(lambda: work.scene_editor.move(0, 1))
    explorer._call(work.player.replay)
    shown = explorer.wait().harvest
    assert [each.caption for each in scenes_of(shown)] == ["Two", "One"]
    assert len(work.display.result) == 0 and list(shown) == list(result.unrefined)


@on_loop
async def test_scenes_without_captions_are_told_apart_and_found_at_their_level():
    workspace = await showing(dc.harvest(dc.example("literature")))
    work, listed = workspace.work, SceneList(workspace)
    for choices in ({}, {"panel": "map"}, {"panel": "timeline"}, {"time_window": "2001"}):
        work.change(**choices)
        work.scene_editor.add("")
    for change in ({"depth": 1}, {"depth": -1}, {"depth": 0, "refined": False}):
        work.change(**change)
        (await idle(workspace)).work.select(3)
        work.scene_editor.add("")
    work.show_refined(True)
    for depth in (0, 1, -1):
        (await idle(workspace)).work.levels.go_to(depth)
        rows = listed.describe()["scenes"]
        assert len({each["about"] for each in rows}) == 7
        assert not any(each["gone"] or "One community" in each["about"] for each in rows)
