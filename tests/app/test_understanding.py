"""Names, saved work, drilling down and the quiet test against chance, with no browser."""

import numpy as np

import dircomm_core as dc
from dircomm_app.state.offer import Offer
from dircomm_app.state.workspace import Workspace
from dircomm_app.views.controls.controls import Controls
from tests.app.test_workspace import idle, on_loop, opened


def names(workspace):
    return list(workspace.work.display.table["name"])


async def showing(network):
    workspace = Workspace({})
    workspace.open(Offer("a network", lambda: network))
    return await idle(workspace)


async def keep_a_step(workspace, step=5):
    workspace.work.growing.grow([workspace.work.network.labels.get_loc("jazz star 1")], "terminal")
    (await idle(workspace)).work.growing.go_to_step(step)
    workspace.work.growing.keep()
    await idle(workspace)


@on_loop
async def test_a_name_survives_the_flip_keep_undo_and_another_harvest():
    workspace = await opened("fans")
    automatic = names(workspace)
    workspace.work.select(3)
    workspace.work.rename(3, " Mine ")
    workspace.work.show_refined(False)
    assert names(await idle(workspace)).count("Mine") == 1
    assert names(workspace)[workspace.work.selected] == "Mine"
    workspace.work.rename(workspace.work.selected, "Ours")
    workspace.work.show_refined(True)
    await keep_a_step(workspace)
    assert names(workspace).index("Ours") == 4
    workspace.work.growing.undo()
    workspace.work.harvesting.start()
    assert names(await idle(workspace)) == [*automatic[:3], "Ours", *automatic[4:]]
    workspace.work.rename(3, "")
    assert names(await idle(workspace)) == automatic


@on_loop
async def test_saved_work_opens_as_it_was_without_a_harvest(tmp_path, monkeypatch):
    workspace = await opened("fans")
    workspace.work.configure({"omega": 2, "seeds": [("jazz star 1", "terminal")]})
    workspace.work.harvesting.start()
    await keep_a_step(await idle(workspace))
    workspace.work.rename(0, "By hand")
    workspace.work.rename(2, "Automatic")
    workspace.work.checking.assess()
    dc.save((await idle(workspace)).work.result, tmp_path / "work.dircomm")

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
    again.work.growing.undo()
    assert "By hand" not in names(await idle(again))


@on_loop
async def test_the_way_back_from_inside_restores_the_outer_work():
    workspace = await opened("fans")
    workspace.work.rename(1, "Outer")
    await keep_a_step(workspace)
    workspace.work.select(2)
    network, before, community = workspace.work.network, names(workspace), workspace.work.community
    for _ in range(2):
        workspace.drill()
        (await idle(workspace)).work.select(0)
    middle = workspace.outer[1].network
    assert (middle.name, middle.edge_count) == ("Outer", community.edges)
    assert not workspace.work.kept and not workspace.hint
    workspace.back(0)
    assert (await idle(workspace)).work.network is network and not workspace.outer
    assert (names(workspace), workspace.work.community, len(workspace.work.kept)) == (
        before,
        community,
        1,
    )


@on_loop
async def test_only_a_random_network_is_doubted_unasked():
    random = await showing(dc.as_network(np.random.default_rng(0).random((300, 300)) < 0.02))
    assert (
        random.work.display.doubtful and "nothing better than chance" in random.work.display.verdict
    )
    real = await opened("fans")
    assert real.work.display.table["above_chance"].all() and not real.work.display.tells_chance
