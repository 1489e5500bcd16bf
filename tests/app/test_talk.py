"""Making a talk and giving it, without a browser."""

import threading
from dataclasses import fields

import pytest

import dircomm_core as dc
from dircomm_app.state import checking
from dircomm_app.state.exports import writer
from dircomm_app.state.facets import captured
from dircomm_app.state.offer import Offer
from dircomm_app.state.workspace import Workspace
from dircomm_app.views.common.unsaved_work import loss
from dircomm_app.views.matrix.matrix import Matrix
from dircomm_app.views.talk.narrator import Narrator
from dircomm_app.views.talk.presenting import Presenting
from dircomm_app.views.talk.scene_list import SceneList
from dircomm_core.analysis.checks.comparison import methods
from dircomm_core.session import Scene
from tests.app.test_workspace import idle, on_loop


@pytest.fixture(autouse=True)
def no_quiet_test(monkeypatch):
    monkeypatch.setattr(checking, "_MOST_EDGES_UNASKED", 0)


@pytest.fixture(scope="module")
def result():
    return dc.harvest(dc.example("fans"))


async def showing(result):
    workspace = Workspace({})
    workspace.open(Offer("saved", lambda: result))
    return await idle(workspace)


def view(work):
    """All that is on screen."""
    names = "selected", "tab", "node", "zooms", "refined", "coloured", "aspect", "stage"
    shown = list(work.display.result), work.candidate, work.comparison
    return [*shown, *(getattr(work, name) for name in names)]


async def with_talk(result):
    """The overview, a zoomed community, three steps of a path, and a replay with two blocks."""
    workspace = await showing(result)
    work = workspace.work
    work.scripting.add("All")
    work.select(1)
    work.zoom("harvest", work.display.layout.block(1))
    work.aspect = "neighbours"
    work.scripting.add("One")
    work.growing.open_path()
    await idle(workspace)
    work.growing.go_to_step(2)
    work.scripting.add("Growing")
    work.talking.replay()
    work.talking.advance(2)
    await idle(workspace)
    work.scripting.add("<b>Again</b>")
    work.talking.end()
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
    assert seen[1][0][3:10] == [
        *(1, "selected", None, {"harvest": work.display.layout.block(1)}, True, False, "neighbours")
    ]
    assert [each[1] for each, _ in seen[2:5]] == list(work.scenes[2].path()[:3])
    grown = list(result.unrefined)
    assert [each[0] for each, _ in seen[5:]] == [[], grown[:1], grown[:2], grown, list(result)]
    for shown, _ in reversed(seen[:-1]):
        work.talking.advance(-1)
        assert view((await idle(workspace)).work) == shown

    for by in (-1, 1, 1, 1, 1, 1, -1, 1, 1, 1):  # with no wait between them
        work.talking.advance(by)
    assert view((await idle(workspace)).work) == seen[7][0]
    workspace.present(False)
    assert list((await idle(workspace)).work.display.result) == list(result)
    workspace.present(True, work.talking.left_at)
    assert view((await idle(workspace)).work) == seen[5][0]


@on_loop
async def test_scenes_are_part_of_the_work(result):
    workspace = await with_talk(result)
    assert loss(workspace) == "your talk of 4 scenes"
    seen = await given(workspace)
    workspace.work.talking.advance(-4)  # to where a replay shows no block
    await idle(workspace)
    file = writer(workspace, "harvest.dircomm")(threading.Event())
    reopened = await showing(dc.load(file.path))
    again = await given(reopened)
    assert [(each[3:], told) for each, told in again] == [(each[3:], told) for each, told in seen]

    reopened.present(False)
    for _ in range(4):
        reopened.work.scripting.delete(0)
    assert reopened.work.result.internal.scenes == () and loss(reopened) == ""


@on_loop
async def test_a_scene_outlasts_a_harvest_that_lacks_its_community(result):
    workspace = await with_talk(result)
    work, listed, words = workspace.work, SceneList(workspace), Narrator(workspace)
    for limit, is_gone in ((1, True), (None, False)):
        work.configure({"max_communities": limit})
        work.harvesting.start()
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
        states.append(work.scenes)
        change(*arguments)
    growing, first, replay = work.scenes
    assert (first.caption, first.selected, growing.first_step, replay.singly) == (
        "A title",
        2,
        1,
        7,
    )
    listed.do_delete(3), listed.do_move(0, -1)
    with pytest.raises(dc.InputError, match="at most 200 characters"):
        listed.do_add("x" * 201)
    for state in reversed(states):
        listed.do_undo()
        assert work.scenes == state


@on_loop
async def test_a_scene_brings_back_every_field(result, monkeypatch):
    monkeypatch.setattr(methods, "_MOST_EDGES_IN_PLACE", 10**6)  # a new process takes seconds
    workspace = await showing(result)
    work = workspace.work
    work.checking.compare("di-sim")
    work.show_refined(False)
    await idle(workspace)
    work.select(1)
    work.growing.open_path()
    await idle(workspace)
    work.growing.go_to_step(2)
    block = work.display.layout.block(1)
    work.param.update(node=3, coloured=True, aspect="both", category_role="source")
    work.zooms = {"harvest": block, "path": block}
    work.scripting.add("All at once")
    saved = work.scenes[0]
    unused = [each.name for each in fields(Scene) if getattr(saved, each.name) == each.default]
    # The tests of the map, of time and of the levels bring back theirs, on networks that have them.
    others = "view flow listing map_zoom period period_length date_attribute lanes level"
    assert unused == ["replay", "singly", *others.split()]

    other = await showing(work.result)  # it has to make the comparison and the path anew
    other.work.talking.visit(0)
    assert captured((await idle(other)).work, saved.caption) == saved


@on_loop
async def test_other_work_ends_a_replay_and_never_takes_it_for_the_harvest(result):
    workspace = await showing(result)
    work = workspace.work

    def keep():
        work.growing.go_to_step(1)
        work.growing.keep()

    for action in (lambda: work.show_refined(True), work.harvesting.start, keep):
        work.talking.replay()
        work.talking.advance(1)
        await idle(workspace)
        work.checking.assess()
        work.rename(0, "Mine")
        work.growing.open_path()
        await idle(workspace)
        assert [each.name for each in work.display.result] == ["Mine"]
        assert work.found.chance is None and work.found.unrefined.chance is None
        action()
        await idle(workspace)
        assert work.told is None and not work.talking.is_playing
        assert list(work.display.result) == [*work.kept, *result]


@on_loop
async def test_a_late_word_from_the_browser_does_not_zoom_the_next_scene(result):
    workspace = await with_talk(result)
    work, matrix = workspace.work, Matrix(workspace)
    workspace.present(True, 1)
    cue = (await idle(workspace)).work.cue
    work.talking.advance(-1)
    await idle(workspace)
    matrix.do_look(1, [90, 90], "harvest", [0, 5, 0, 5], [90, 90], cue)
    assert work.zooms == {}
    matrix.do_look(2, [90, 90], "harvest", [0, 5, 0, 5], [90, 90], work.cue)
    assert work.zooms == {"harvest": (0, 5, 0, 5)}


def test_an_explorer_hands_its_scenes_to_python(result):
    talk = result.internal.with_scenes([Scene("One", 1), Scene("Two", replay=True)])
    explorer = dc.explore(talk)
    work = explorer._workspace.work
    explorer._call(lambda: work.scripting.move(0, 1))
    explorer._call(work.talking.replay)
    shown = explorer.wait().harvest
    assert [each.caption for each in shown.internal.scenes] == ["Two", "One"]
    assert len(work.display.result) == 0 and list(shown) == list(result.unrefined)
