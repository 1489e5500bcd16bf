"""Random sequences of actions, after each of which all views and downloads must agree."""

import asyncio
import io
import re
import threading
from functools import partial

import pandas as pd
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

import dircomm_core as dc
from dircomm_app.shell.views.upload import _report
from dircomm_app.state.exports import writer
from dircomm_app.state.offer import Offer
from dircomm_app.state.workspace import Workspace
from dircomm_app.views.communities.table import Table
from dircomm_app.views.controls.checks import Checks
from dircomm_app.views.controls.controls import Controls
from dircomm_app.views.frame.header import Header
from tests.support.workspaces import candidate, idle, with_crumbs

OFFERS = [Offer("toy", partial(dc.example, "toy")), Offer("crumbs", with_crumbs)]
CHANGES = [
    {"max_communities": 1},
    {"refine": False},
    {"penalty": "elastic-net"},
    {"omega": 4},
    {"preset": "paper-simulation"},
]
some = st.integers(0, 999)


class Visitor(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.runner = asyncio.Runner()
        self.paths = {}  # of each kept community: the candidates, and the step that was kept

    def teardown(self):
        self.runner.close()

    def do(self, action, *arguments):
        async def act():
            outcome = action(*arguments)
            await idle(self.workspace)
            return outcome

        outcome = self.runner.run(act())
        assert "went wrong" not in self.workspace.activity.error
        return outcome

    def download(self, name):
        file = writer(self.workspace, name)(threading.Event())
        return file.path.read_bytes()

    @initialize(offer=st.sampled_from(OFFERS))
    def arrive(self, offer):
        async def start():
            self.workspace = Workspace({})
            self.views = {each: each(self.workspace) for each in (Header, Table, Controls, Checks)}

        self.runner.run(start())
        self.open(offer)

    @rule(offer=st.sampled_from(OFFERS))
    def open(self, offer):
        self.do(self.workspace.open, offer)
        self.paths = {}
        assert list(self.workspace.work.display.result) == list(dc.harvest(offer.network()))
        assert self.views[Controls].describe()["changed"] == []

    @rule(change=st.sampled_from([{}, *CHANGES]))
    def harvest(self, change):
        workspace = self.workspace
        self.do(workspace.work.configure, change)
        self.do(workspace.work.harvester.start)
        expected = dc.harvest(
            workspace.work.network, keep=workspace.work.edits.kept, **workspace.work.settings
        )
        assert list(workspace.work.found) == list(expected) == list(workspace.work.display.result)
        assert not workspace.work.display.assessed
        assert len(self.views[Header].describe()["settings"]) == len(workspace.work.settings)

    @rule()
    def clear(self):
        self.do(self.workspace.work.harvester.clear)

    @rule(refined=st.booleans())
    def flip(self, refined):
        self.do(self.workspace.work.show_refined, refined)

    @rule(node=some, step=some, from_community=st.booleans())
    def keep(self, node, step, from_community):
        workspace = self.workspace
        if from_community and len(workspace.work.display.result):
            self.do(workspace.work.select, node % len(workspace.work.display.result))
            self.do(workspace.work.grower.open_path)
        else:
            pointed_at = workspace.work.network.adjacency.indices
            self.do(
                workspace.work.grower.grow, [int(pointed_at[node % len(pointed_at)])], "terminal"
            )
        if not workspace.activity.error:
            self.do(workspace.work.grower.go_to_step, step % len(workspace.work.path.path))
            if candidate(workspace.work) not in workspace.work.edits.kept:
                self.paths[candidate(workspace.work)] = (
                    list(workspace.work.path.path),
                    workspace.work.step,
                )
            self.do(workspace.work.editor.keep)

    @precondition(lambda self: self.paths)
    @rule()
    def remove_the_last_kept(self):
        last = self.workspace.work.edits.kept[-1]
        del self.paths[last]
        self.do(self.workspace.work.editor.remove_kept, last)

    @precondition(lambda self: self.workspace.work.history.done)
    @rule()
    def undo_and_redo(self):
        work = self.workspace.work
        before, scenes = work.display.table, work.edits.scenes
        self.do(work.editor.undo)
        self.do(work.editor.redo)
        columns = ["name", "sources", "terminals", "new_edges"]
        assert work.display.table[columns].equals(before[columns]) and work.edits.scenes == scenes

    @precondition(lambda self: len(self.workspace.work.display.result))
    @rule(index=some, name=st.sampled_from(["ours", "<b>é", ""]))
    def rename(self, index, name):
        index %= len(self.workspace.work.display.result)
        self.do(self.workspace.work.editor.rename, index, name)
        assert self.workspace.work.display.result[index].internal.given_name == (name or None)

    @precondition(lambda self: len(self.workspace.work.display.result))
    @rule()
    def test_against_chance(self):
        self.do(self.workspace.work.checker.assess)
        assert not self.views[Checks].describe()["untested"]

    @rule(replayed=st.booleans())
    def save_a_scene(self, replayed):
        work = self.workspace.work
        if replayed:
            self.do(work.player.replay)
        self.do(work.scene_editor.add, f"scene {len(work.edits.scenes)}")
        self.do(work.player.end)
        assert work.edits.scenes[-1].replay == replayed

    @precondition(lambda self: self.workspace.work.edits.scenes)
    @rule(clicks=st.integers(0, 12))
    def give_the_talk(self, clicks):
        work = self.workspace.work
        self.do(self.workspace.present, True)
        for _ in range(clicks):
            self.do(work.player.advance, 1)
        assert work.current_scene.scene.caption == f"scene {work.current_scene.click.scene}"
        self.the_table_and_its_download_agree()
        self.do(self.workspace.present, False)

    @rule()
    def save_and_reopen(self):
        workspace = self.workspace
        captions = [each.caption for each in workspace.work.edits.scenes]
        self.do(workspace.work.show_refined, True)
        before, paths = workspace.work.display, self.paths_on_screen()
        file = writer(workspace, "harvest.dircomm")(threading.Event())
        reopened = dc.load(file.path)
        assert self.status().startswith(re.search(r"\d+ communit", _report(reopened)["size"])[0])
        self.do(workspace.open, Offer("saved", lambda: reopened))
        columns = [name for name in before.table if before.tells_chance or name != "above_chance"]
        pd.testing.assert_frame_equal(workspace.work.display.table[columns], before.table[columns])
        assert self.paths_on_screen() == paths
        assert [each.caption for each in workspace.work.edits.scenes] == captions

    def paths_on_screen(self):
        workspace, paths = self.workspace, []
        for index in workspace.work.display.listed.index[:5]:
            self.do(workspace.work.select, index)
            self.do(workspace.work.grower.open_path)
            paths.append(
                workspace.activity.error or (list(workspace.work.path.path), workspace.work.step)
            )
        return paths

    def status(self):
        return self.views[Header].describe()["status"]

    @invariant()
    def kept_communities_come_first_and_remember_their_paths(self):
        workspace = self.workspace
        assert list(workspace.work.display.result[: len(self.paths)]) == list(self.paths)
        for index, path in enumerate(self.paths.values()):
            self.do(workspace.work.select, index)
            self.do(workspace.work.grower.open_path)
            assert (list(workspace.work.path.path), workspace.work.step) == path

    @invariant()
    def the_table_and_its_download_agree(self):
        display = self.workspace.work.display
        rows = self.views[Table].describe()["rows"]
        table = pd.read_csv(io.BytesIO(self.download("communities-exact.csv")))
        assert self.status().startswith(f"{len(rows)} communit")
        for row in rows:
            written = table.iloc[row["index"]]
            assert (row["name"], int(row["sources"])) == (written["name"], written["sources"])
            assert row["chance"] == (written["above_chance"] in [False])
        assert display.tells_chance or table["above_chance"].isna().all()

    @invariant()
    def the_test_can_be_completed(self):
        checks, table = self.views[Checks].describe(), self.workspace.work.display.table
        if table["stability"].hasnans or table["above_chance"].hasnans:
            assert checks["untested"] and checks["testable"]

    @invariant()
    def changed_settings_are_in_sight(self):
        assert len(self.views[Controls].describe()["changed"]) == len(self.workspace.work.settings)


TestSequences = Visitor.TestCase
TestSequences.settings = settings(
    max_examples=10, stateful_step_count=14, suppress_health_check=list(HealthCheck)
)
