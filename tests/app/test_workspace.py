import asyncio
import functools
import gc
import queue
import threading
import weakref

import numpy as np
import pytest

import dircomm_core as dc
from dircomm_app.shell.catalogue import catalogue_from
from dircomm_app.state import harvester
from dircomm_app.state.jobs import Jobs
from dircomm_app.state.offer import Offer
from dircomm_app.state.workspace import Workspace
from dircomm_app.views.communities.table import PAGE, Table
from dircomm_app.views.controls.controls import Controls
from dircomm_app.views.controls.settings import FIELDS
from tests.support.generated import tied_groups
from tests.support.workspaces import candidate, idle, on_loop, opened, until, whole_work


@on_loop
async def test_the_harvest_is_the_librarys_and_the_selection_follows_a_flip():
    workspace = await opened("fans")
    expected = dc.harvest(workspace.work.network)
    assert list(workspace.work.display.result) == list(expected)
    workspace.work.select(3)
    workspace.work.show_refined(False)
    await idle(workspace)
    assert list(workspace.work.display.result) == list(expected.unrefined)
    assert expected[3].terminals[0] in workspace.work.community.terminals


@on_loop
async def test_a_blank_display_shows_only_while_a_harvest_has_no_find(monkeypatch):
    workspace, sizes = await opened("fans"), []
    work = workspace.work
    work.watch(["display"], lambda _: sizes.append(len(work.display.result)))
    monkeypatch.setattr(harvester, "_FIRST_FIND_SECONDS", 1e6)
    workspace.work.harvester.start()
    await idle(workspace)
    assert sizes and all(sizes)

    monkeypatch.setattr(harvester, "_FIRST_FIND_SECONDS", 0)
    monkeypatch.setattr(dc, "harvest", lambda *_, stop, **__: stop.wait())
    workspace.work.harvester.start()
    await until(lambda: sizes[-1] == 0)
    assert "harvest" in workspace.activity.busy
    workspace.close()


def test_a_job_that_outlives_the_server_ends_quietly(caplog):
    gone, threads = threading.Event(), queue.SimpleQueue()

    def work(_):
        threads.put(threading.current_thread())
        gone.wait()
        raise RuntimeError("cannot schedule new futures after interpreter shutdown")

    async def serve():
        Jobs(lambda: None, print).start("harvest", work, print)

    asyncio.run(serve())
    gone.set()
    threads.get().join()
    assert not caplog.records


@on_loop
async def test_a_communitys_path_opens_at_the_step_that_was_harvested():
    workspace = await opened("fans")
    workspace.work.show_refined(False)
    await idle(workspace)
    for index in (0, 4):
        workspace.work.select(index)
        workspace.work.grower.open_path()
        await idle(workspace)
        assert candidate(workspace.work) == workspace.work.community
        assert set(dc.path_of(workspace.work.display.result, index)) <= set(
            workspace.work.path.path
        )


@on_loop
async def test_kept_communities_survive_a_harvest_and_undo_restores_the_rest():
    workspace = await opened("fans")
    before = list(workspace.work.display.result)
    workspace.work.grower.grow([workspace.work.network.labels.get_loc("jazz star 1")], "terminal")
    await idle(workspace)
    workspace.work.grower.go_to_step(5)
    chosen = candidate(workspace.work)
    workspace.work.editor.keep()
    workspace.work.editor.keep()
    await idle(workspace)
    assert list(workspace.work.display.result) == [chosen, *before]
    assert workspace.work.selected == 0
    workspace.work.grower.go_to_step(0)
    workspace.work.grower.open_path()
    assert (await idle(workspace)).work.step == 5
    workspace.work.editor.undo()
    assert list((await idle(workspace)).work.display.result) == before
    workspace.work.editor.keep()
    workspace.work.harvester.start()
    first = (await idle(workspace)).work.display.result[0]
    assert (first, first.kind) == (chosen, "kept")


@on_loop
async def test_an_error_in_the_thread_reaches_the_visitor(monkeypatch):
    workspace = await opened("toy")
    monkeypatch.setattr(dc, "harvest", lambda *_, **__: 1 / 0)
    workspace.work.harvester.start()
    assert "ZeroDivisionError" in (await idle(workspace)).activity.error
    assert workspace.work.progress is None


@on_loop
async def test_a_visitor_who_leaves_stops_their_thread_and_is_freed(monkeypatch):
    workspace, ended = await opened("toy"), threading.Event()
    monkeypatch.setattr(dc, "harvest", lambda *_, stop, **__: stop.wait() and ended.set())
    workspace.work.harvester.start()
    workspace.close()
    await until(ended.is_set)
    gone = weakref.ref(workspace)
    del workspace
    await until(lambda: gc.collect() is not None and gone() is None)


@on_loop
async def test_a_named_file_is_read_once_and_the_work_on_it_is_not_shared(tmp_path):
    edges, nodes = tmp_path / "edges.csv", tmp_path / "nodes.csv"
    edges.write_text("source,target\na,x\nb,x\nc,y\n")
    nodes.write_text("id,colour\na,red\nb,blue\n")
    words = (str(edges), "--nodes", str(nodes))
    visitors = [Workspace(catalogue_from(words)) for _ in range(2)]
    for visitor in visitors:
        visitor.open(next(iter(visitor.catalogue.values())))
    first, second = [await idle(visitor) for visitor in visitors]
    assert first.work.network is second.work.network
    assert list(first.work.network.attributes) == ["colour"]
    first.work.harvester.clear()
    assert (len((await idle(first)).work.display.result), len(second.work.display.result)) == (0, 2)


@pytest.mark.parametrize(("words", "cause"), [(("nowhere.csv",), "nowhere"), (("a", "--b"), "--b")])
@on_loop
async def test_a_mistake_on_the_command_line_is_shown(words, cause):
    workspace = Workspace(catalogue_from(words))
    workspace.open(workspace.catalogue["file"])
    assert cause in (await idle(workspace)).activity.error


@on_loop
async def test_of_queued_jobs_only_the_last_runs_and_a_replaced_one_is_dropped():
    results, go = [], threading.Event()
    jobs = Jobs(lambda: None, results.append)
    jobs.start("job", lambda stop: stop.wait() and "replaced", results.append)
    jobs.start("job", lambda _: go.wait() and "first", results.append)
    jobs.queue("job", lambda _: "skipped", results.append)
    jobs.queue("job", lambda _: "last", results.append)
    go.set()
    await until(lambda: not jobs.labels)
    assert results == ["first", "last"]


@on_loop
async def test_the_table_sends_a_page_and_folds_small_components_away(tmp_path):
    workspace = Workspace({})
    lines = [f"fan{i},star{j}" for i in range(20) for j in range(10)]
    lines += [f"from{i},to{i}" for i in range(300)]
    (tmp_path / "pairs.csv").write_text("\n".join(["source,target", *lines]))
    workspace.open(Offer("pairs.csv", functools.partial(dc.read_network, tmp_path / "pairs.csv")))
    table = Table(await idle(workspace))
    assert (len(table.describe()["rows"]), table.describe()["small"]) == (1, 300)
    table.do_change(small_groups=True)
    workspace.work.select(170)
    indices = [row["index"] for row in table.describe()["rows"]]
    assert len(indices) == PAGE and 170 in indices


@pytest.mark.parametrize(("name", "value"), [("tie", 1), ("weight_power", 0), ("background", True)])
@on_loop
async def test_an_estimate_is_shown_and_can_be_overridden(name, value):
    matrix = tied_groups(0.5, nodes=400, degree=8)[0]
    matrix *= np.random.RandomState(0).uniform(1, 2, matrix.shape)
    workspace = await opened("toy")
    workspace.open(Offer("weighted", functools.partial(dc.as_network, matrix)))
    controls, before = Controls(await idle(workspace)), whole_work(workspace)
    assert controls.describe()["fields"]["tie"]["empty"] == f"estimated: {before.tie:.2g}"
    assert "often share a community" in controls.describe()["estimates"]
    controls.do_set(name, FIELDS[name].format(value))
    workspace.work.harvester.start()
    result = whole_work(await idle(workspace))
    assert list(result) == list(dc.harvest(matrix, **{name: value})) != list(before)


@pytest.mark.parametrize("name", sorted(FIELDS.keys() - {"tie", "weight_power", "background"}))
@on_loop
async def test_each_control_steers_the_harvest_until_the_next_network(name):
    workspace = await opened("fans")
    controls, before = Controls(workspace), whole_work(workspace)
    text, value = [("4", 4), *FIELDS[name].choices.items()][-1]
    controls.do_set(name, text)
    assert len(controls.describe()["changed"]) == 1
    workspace.work.harvester.start()
    result = whole_work(await idle(workspace))
    expected = dc.harvest(workspace.work.network, **{name: value})
    assert result.settings == expected.settings and list(result) == list(expected)
    assert [*result, *(result.unrefined or ())] != [*before, *before.unrefined]
    workspace.open(workspace.catalogue["toy"])
    assert whole_work(await idle(workspace)).settings == dc.Settings()
