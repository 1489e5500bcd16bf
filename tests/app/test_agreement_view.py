"""The Agreement tab follows both the comparison and the harvest."""

from dircomm_app.views.communities.agreement import AgreementPane
from dircomm_app.views.matrix.matrix import ComparisonMatrix
from dircomm_core.analysis.checks.comparison import METHODS
from tests.support.workspaces import idle, on_loop, opened


async def compared(method):
    workspace = await opened("fans")
    workspace.work.checker.compare(method)
    return await idle(workspace), AgreementPane(workspace)


@on_loop
async def test_every_method_is_explained_and_has_the_librarys_agreement():
    workspace, pane = await compared(None)
    for method, title in METHODS.items():
        workspace.work.checker.compare(method)
        expected = (await idle(workspace)).work.display.result.agreement(
            workspace.work.compared.result
        )
        shown = pane.describe()
        assert (workspace.work.view.tab, shown["summary"]) == ("agreement", expected.summary)
        assert shown["title"] == title and shown["about"]
    workspace.work.checker.compare(None)
    assert (workspace.work.view.tab, workspace.work.agreement) == ("communities", None)


@on_loop
async def test_the_agreement_follows_the_harvest_on_screen():
    workspace, pane = await compared("di-sim")
    before, first = workspace.work.agreement, pane.describe()["ours"]["rows"][0]
    workspace.work.editor.rename(first["index"], "mine")
    assert (await idle(workspace)).work.agreement is before
    assert pane.describe()["ours"]["rows"][0] == {**first, "name": "mine"}
    workspace.work.select(0)
    workspace.drill()
    assert (await idle(workspace)).work.agreement is None
    workspace.back(0)
    assert (await idle(workspace)).work.agreement.score == before.score
    workspace.work.harvester.clear()
    assert (await idle(workspace)).work.agreement.score == 0
    assert {row["match"] for row in pane.describe()["theirs"]["rows"]} == {None}


@on_loop
async def test_a_row_selects_the_harvests_community_and_marks_its_match():
    workspace, pane = await compared("di-sim")
    beside, shown = ComparisonMatrix(workspace), pane.describe()
    ours = shown["ours"]["rows"][0]
    pane.do_pick("ours", ours["index"])
    assert (workspace.work.selected, workspace.work.view.tab) == (ours["index"], "agreement")
    assert beside.describe()["selected"]["index"] == ours["match"]["index"]
    for theirs in shown["theirs"]["rows"]:
        pane.do_pick("theirs", theirs["index"])
        assert workspace.work.selected == theirs["match"]["index"]
        assert beside.describe()["selected"]["index"] == theirs["index"]
    pane.do_pick("ours", workspace.work.selected)
    assert (
        workspace.work.counterpart
        == workspace.work.agreement.ours.match[workspace.work.selected] - 1
    )
