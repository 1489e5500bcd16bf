"""Names, saved work, drilling down and the quiet test against chance, with no browser."""

import numpy as np

import dircomm_core as dc
from dircomm_app.catalogue import Offer
from dircomm_app.state.workspace import Workspace
from dircomm_app.views.controls import Controls
from tests.app.test_workspace import idle, on_loop, opened


def names(workspace):
    return list(workspace.board.table["name"])


async def showing(network):
    workspace = Workspace({})
    workspace.open(Offer("a network", lambda: network))
    return await idle(workspace)


async def keep_a_step(workspace, step=5):
    workspace.grow([workspace.network.labels.get_loc("jazz star 1")], "terminal")
    (await idle(workspace)).go_to_step(step)
    workspace.keep()
    await idle(workspace)


@on_loop
async def test_a_name_survives_the_flip_keep_undo_and_another_harvest():
    workspace = await opened("fans")
    automatic = names(workspace)
    workspace.select(3)
    workspace.rename(3, " Mine ")
    workspace.show_refined(False)
    assert names(await idle(workspace)).count("Mine") == 1
    assert names(workspace)[workspace.selected] == "Mine"
    workspace.rename(workspace.selected, "Ours")
    workspace.show_refined(True)
    await keep_a_step(workspace)
    assert names(workspace).index("Ours") == 4
    workspace.undo()
    workspace.harvest()
    assert names(await idle(workspace)) == [*automatic[:3], "Ours", *automatic[4:]]
    workspace.rename(3, "")
    assert names(await idle(workspace)) == automatic


@on_loop
async def test_saved_work_opens_as_it_was_without_a_harvest(tmp_path, monkeypatch):
    workspace = await opened("fans")
    workspace.configure({"omega": 2, "seeds": [("jazz star 1", "terminal")]})
    workspace.harvest()
    await keep_a_step(await idle(workspace))
    workspace.rename(0, "By hand")
    workspace.rename(2, "Automatic")
    workspace.assess()
    dc.save((await idle(workspace)).result, tmp_path / "work.dircomm")

    monkeypatch.setattr(dc, "harvest", None)
    again = await showing(dc.load(tmp_path / "work.dircomm"))
    assert again.board.table.equals(workspace.board.table) and again.board.assessed
    assert again.settings == {"omega": 2, "seeds": (("jazz star 1", "terminal"),)}
    assert "As saved" in Controls(again).content
    for each in (workspace, again):
        each.show_refined(False)
    assert names(await idle(again)) == names(await idle(workspace))
    again.undo()
    assert "By hand" not in names(await idle(again))


@on_loop
async def test_the_way_back_from_inside_restores_the_outer_work():
    workspace = await opened("fans")
    workspace.rename(1, "Outer")
    await keep_a_step(workspace)
    workspace.select(2)
    network, before, community = workspace.network, names(workspace), workspace.community
    for _ in range(2):
        workspace.drill()
        (await idle(workspace)).select(0)
    middle = workspace.outer[1]["network"]
    assert (middle.name, middle.edge_count) == ("Outer", community.edges)
    assert not workspace.kept and not workspace.hint
    workspace.back(0)
    assert (await idle(workspace)).network is network and not workspace.outer
    assert (names(workspace), workspace.community, len(workspace.kept)) == (before, community, 1)


@on_loop
async def test_only_a_random_network_is_doubted_unasked():
    random = await showing(dc.as_network(np.random.default_rng(0).random((300, 300)) < 0.02))
    assert random.board.doubtful and "nothing better than chance" in random.board.verdict
    real = await opened("fans")
    assert real.board.table["above_chance"].all() and not real.board.tells_chance
