"""Names, kept communities, Undo, saved work, and work inside a community."""

import io

import numpy as np

import dircomm_core as dc
from dircomm_app.views.controls.controls import Controls
from dircomm_app.views.frame.downloads import Downloads
from dircomm_app.views.frame.history import HistoryButtons
from dircomm_core.session.saved import read_saved
from tests.support.exported import export_bytes
from tests.support.places import FIXTURES, ROOT
from tests.support.workspaces import (
    downloaded,
    idle,
    keep_a_step,
    on_loop,
    opened,
    showing,
    whole_work,
)


def names(workspace):
    return list(workspace.work.display.table["name"])


async def reopened(workspace):
    return await showing(read_saved(io.BytesIO(downloaded(workspace, "harvest.dircomm")), "x"))


@on_loop
async def test_a_name_survives_the_flip_keep_undo_and_another_harvest():
    workspace = await opened("fans")
    automatic = names(workspace)
    workspace.work.select(3)
    workspace.work.editor.rename(3, " Mine ")
    workspace.work.show_refined(False)
    assert names(await idle(workspace)).count("Mine") == 1
    assert names(workspace)[workspace.work.selected] == "Mine"
    workspace.work.editor.rename(workspace.work.selected, "Ours")
    workspace.work.show_refined(True)
    await keep_a_step(workspace)
    assert names(workspace).index("Ours") == 4
    workspace.work.editor.undo()
    workspace.work.harvester.start()
    assert names(await idle(workspace)) == [*automatic[:3], "Ours", *automatic[4:]]
    workspace.work.editor.rename(3, "")
    assert names(await idle(workspace)) == automatic


@on_loop
async def test_saved_work_opens_as_it_was_without_a_harvest(tmp_path, monkeypatch):
    workspace = await opened("fans")
    workspace.work.configure({"omega": 2, "seeds": [("jazz star 1", "terminal")]})
    workspace.work.harvester.start()
    await keep_a_step(await idle(workspace))
    workspace.work.editor.rename(0, "By hand")
    workspace.work.editor.rename(2, "Automatic")
    workspace.work.checker.assess()
    dc.save(whole_work(await idle(workspace)), tmp_path / "work.dircomm")

    monkeypatch.setattr(dc, "harvest", None)
    again = await showing(dc.load(tmp_path / "work.dircomm"))
    assert (
        again.work.display.table.equals(workspace.work.display.table)
        and again.work.display.assessed
    )
    assert again.work.settings == {"omega": 2, "seeds": (("jazz star 1", "terminal"),)}
    assert Controls(again).describe()["fields"]["seeds"]["text"] == "a list of 1"
    for each in (workspace, again):
        each.work.show_refined(False)
    assert names(await idle(again)) == names(await idle(workspace))
    again.work.editor.remove_kept(again.work.edits.kept[0])
    assert "By hand" not in names(await idle(again))


@on_loop
async def test_the_way_back_from_inside_restores_the_outer_work():
    workspace = await opened("fans")
    workspace.work.editor.rename(1, "Outer")
    await keep_a_step(workspace)
    workspace.work.select(2)
    network, before, community = workspace.work.network, names(workspace), workspace.work.community
    for _ in range(2):
        workspace.drill()
        (await idle(workspace)).work.select(0)
    middle = workspace.outer[1].network
    assert (middle.name, middle.edge_count) == ("Outer", community.edges)
    assert not workspace.work.edits.kept and not workspace.hint
    workspace.back(0)
    assert (await idle(workspace)).work.network is network and not workspace.outer
    assert (names(workspace), workspace.work.community, len(workspace.work.edits.kept)) == (
        before,
        community,
        1,
    )


@on_loop
async def test_only_a_random_network_is_doubted_unasked(quiet_test):
    random = await showing(dc.as_network(np.random.default_rng(0).random((300, 300)) < 0.02))
    assert (
        random.work.display.doubtful and "nothing better than chance" in random.work.display.verdict
    )
    real = await opened("fans")
    assert real.work.display.table["above_chance"].all() and not real.work.display.tells_chance


@on_loop
async def test_a_name_follows_its_members_into_a_harvest_that_differs():
    workspace = await opened("fans")
    work = workspace.work
    place = next(at for at, name in enumerate(names(workspace)) if "jazz" in name)
    before = work.found[place]
    work.editor.rename(place, "Mine")
    await keep_a_step(workspace, step=3)
    work.harvester.start()
    named = (await idle(workspace)).work.display.result[names(workspace).index("Mine")]
    assert named != before and named.terminals[0] in before.terminals
    work.editor.remove_kept(work.edits.kept[0])
    work.editor.rename(
        names(await idle(workspace)).index("Mine"), "Ours"
    )  # the name that it took over does not come back
    assert [name for _, name in work.edits.names] == ["Ours"]

    work.configure({"max_communities": 1})
    work.harvester.start()
    assert "Ours" not in names(await idle(workspace))
    again = await reopened(workspace)
    again.work.configure({"max_communities": None})
    again.work.harvester.start()
    assert names(await idle(again)).index("Ours") == place


@on_loop
async def test_one_history_takes_back_every_kind_of_edit_and_brings_it_again():
    workspace = await opened("fans")
    work, buttons, states = workspace.work, HistoryButtons(workspace), []

    async def state():
        return names(await idle(workspace)), [each.caption for each in work.edits.scenes]

    states.append(await state())
    await keep_a_step(workspace)
    for edit in (
        lambda: work.editor.rename(0, "Kept"),
        lambda: work.scene_editor.add("One"),
        lambda: work.editor.rename(3, "Mine"),
        lambda: work.editor.remove_kept(work.edits.kept[0]),
        work.checker.assess,  # which is no edit
    ):
        states.append(await state())
        edit()
    assert buttons.describe() == {"undo": "remove a kept community", "redo": ""}
    for expected in [*states[-2::-1], states[0]]:
        await idle(workspace)
        buttons.do_undo()
        assert await state() == expected
    for expected in states[1:]:
        buttons.do_redo()
        assert await state() == expected
    buttons.do_undo()
    work.scene_editor.add("Two")
    assert buttons.describe() == {"undo": "add scene 2", "redo": ""}


@on_loop
async def test_only_what_no_file_holds_counts_as_a_loss():
    workspace = await opened("fans")
    await keep_a_step(workspace)
    workspace.work.editor.rename(2, "One")
    workspace.work.scene_editor.add("")
    assert workspace.loss() == "1 kept community, 1 name and 1 scene"
    again = await reopened(workspace)
    again.work.checker.assess()
    assert (await idle(again)).loss() == ""
    again.work.scene_editor.add("Another")
    again.drill(again.work.display.result[2])
    (await idle(again)).work.scene_editor.add("Inside")
    assert (again.loss(), again.loss(1)) == ("2 scenes", "1 scene")
    Downloads(again).do_download("harvest.dircomm")
    assert (await idle(again)).loss() == ""


@on_loop
async def test_a_file_saved_inside_a_community_has_the_work_around_it():
    workspace = await opened("fans")
    workspace.work.editor.rename(1, "Outer")
    (await idle(workspace)).work.select(1)
    workspace.work.scene_editor.add("Around")
    workspace.drill()
    (await idle(workspace)).work.editor.rename(0, "Inner")
    saved = read_saved(io.BytesIO(downloaded(workspace, "harvest.dircomm")), "x")
    assert saved[1].name == "Outer"
    again = await showing(read_saved(io.BytesIO(export_bytes(saved, "x.dircomm")), "x"))
    assert names(again)[0] == "Inner" and again.work.meaning == workspace.work.meaning
    again.back(0)
    work = (await idle(again)).work
    assert (work.community.name, work.edits.scenes[0].caption) == ("Outer", "Around")


@on_loop
async def test_version_4_opens_for_good():
    workspace = await showing(dc.load(FIXTURES / "version-4.dircomm"))
    assert names(workspace)[0] == "Inner"
    workspace.back(0)
    work = (await idle(workspace)).work
    assert (work.community.name, work.display.result[0].kind) == ("<é名>", "kept")
    assert (work.edits.scenes[0].caption, work.view.aspect) == ("One", "neighbours")


@on_loop
async def test_the_name_of_a_coarser_community_does_not_pass_to_its_part():
    workspace = await showing(dc.read_network(ROOT / "docs" / "tutorial" / "savedrecs1.txt"))
    automatic = names(workspace)
    workspace.work.levels.go_to(-1)
    merged = (await idle(workspace)).work.display.part_counts.argmax()
    workspace.work.editor.rename(merged, "Both")
    workspace.work.levels.go_to(0)
    again = await reopened(await idle(workspace))
    assert names(again) == automatic
    again.work.levels.go_to(-1)
    assert names(await idle(again))[merged] == "Both"
    again.work.show_refined(False)
    assert "Both" not in names(await idle(again))


@on_loop
async def test_the_replay_of_a_file_leaves_out_what_was_kept_after_the_harvest():
    workspace = await opened("fans")
    await keep_a_step(workspace)
    again = await reopened(workspace)
    again.work.player.replay()
    again.work.player.skip()
    assert list((await idle(again)).work.display.result) == list(workspace.work.found.unrefined)
