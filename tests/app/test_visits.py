import gc
import tempfile
import threading
import weakref

import pytest

import dircomm_core as dc
from dircomm_app.shell import visits as visiting
from dircomm_app.shell.catalogue import catalogue_from
from dircomm_app.shell.links import link_of
from dircomm_app.shell.visits import Visits
from dircomm_app.views.frame.downloads import Downloads
from dircomm_core.read import limits
from dircomm_core.session.following import Zoom
from tests.support.workspaces import (
    arrived,
    candidate,
    keep_a_step,
    link_fields,
    on_loop,
    settled,
    until,
    whole_work,
)

IDS = ["007", "7", "1234567890123456789", "1234567890123456790", "<b>&seed=é #"]


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    (tmp_path / "scratch").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "scratch"))
    return tmp_path / "scratch"


@on_loop
async def test_the_upload_limit_holds_whatever_the_browser_declares(scratch):
    visit = await arrived()
    opening, workspace = visit.opening, visit.workspace
    opening.begin("edges", "huge.csv", limits.MAX_UPLOAD_BYTES + 1)
    assert "huge.csv" in workspace.activity.error and "command line" in workspace.activity.error
    assert not opening.receive("edges", 0, b"a,b\n")
    opening.begin("edges", "D:../small.csv", 6)
    assert opening.receive("edges", 0, b"a,b\n")
    assert [each.name for each in scratch.glob("*/*")] == ["file"]
    assert not opening.receive("edges", 4, b"c,d\n")
    assert "D:../small.csv grew" in workspace.activity.error and not list(scratch.iterdir())
    assert workspace.work.network.name == "Toy food web"


@on_loop
async def test_an_upload_goes_with_its_visitor(scratch):
    visits = Visits()
    visit = await arrived(visits)
    visit.opening.begin("edges", "half.csv", 8)
    visit.opening.receive("edges", 0, b"a,b\n")
    visits.leave(visit, visit.page)
    assert not list(scratch.iterdir())


@on_loop
async def test_ids_in_a_link_stay_text(tmp_path):
    file = tmp_path / "ids.csv"
    file.write_text("source,target\n" + "".join(f"{n}{k},{n}\n" for n in IDS for k in "ab"))
    for seed in IDS:
        visit = await arrived(file=file, seed=seed)
        assert list(candidate(visit.workspace.work).terminals) == [seed]
        assert link_of(visit.workspace)["seed"] == [seed]


@on_loop
async def test_a_link_gives_the_path_of_a_harvested_community():
    first = await arrived(file="fans", community="3", omega="2")
    first.workspace.work.grower.open_path()
    await settled(first)
    first.workspace.work.grower.go_to_step(2)
    second = await arrived(**link_fields(first))
    assert second.workspace.work.settings == {"omega": 2} and second.workspace.work.step == 2
    assert list(second.workspace.work.path.path) == list(first.workspace.work.path.path)


@on_loop
async def test_a_link_keeps_the_penalty_that_is_on_the_slider():
    first = await arrived(file="fans", seed="pop star 1")
    first.workspace.work.grower.use_penalty("elastic-net", 1)
    await settled(first)
    second = await arrived(**link_fields(first))
    work = second.workspace.work
    assert (work.path.path.penalty, work.step) == ("elastic-net", 1)


@on_loop
async def test_a_saved_harvest_opens_from_the_command_line(tmp_path):
    dc.save(dc.harvest(dc.example("toy")).renamed(1, "hunters"), tmp_path / "toy.dircomm")
    visit = await arrived(file=tmp_path / "toy.dircomm", community="2")
    assert whole_work(visit.workspace)[visit.workspace.work.selected].name == "hunters"


@on_loop
async def test_each_button_of_the_menu_gives_a_file(scratch):
    workspace = (await arrived()).workspace
    menu, sent = Downloads(workspace), {}
    menu.tell = lambda message: sent.update({message["name"]: message["size"]})
    names = [name for row in menu.describe()["rows"] for name, _, _ in row["files"]]
    for name in names:
        if not name.endswith((".png", ".pdf", ".html")):  # the same call as SVG, but slow
            menu.do_download(name)
            await until(lambda: not workspace.activity.busy)
            assert sent[name] > 100, workspace.activity.error
    assert "path.gif" in sent and not list(scratch.iterdir())


@on_loop
async def test_fifty_idle_visitors_leave_nothing_and_push_out_no_work(monkeypatch):
    visits, threads = Visits(), set(threading.enumerate())
    worker = await arrived(visits)
    worker.touched = True
    visits.leave(worker, worker.page)
    alive = weakref.WeakSet()
    for _ in range(50):
        visit = visits.arrive(catalogue_from(("toy",)), {}, "")
        await until(lambda visit=visit: visit.workspace.work.network is not None)
        alive.add(visit.workspace)
        visits.leave(visit, visit.page)
    await until(lambda: set(threading.enumerate()) <= threads)
    await until(lambda: gc.collect() >= 0 and len(alive) == visiting.MOST_HELD_UNTOUCHED)

    assert await arrived(visits, work=worker.token) is not worker
    assert await arrived(visits, work=worker.token, browser=worker.browser) is worker
    monkeypatch.setattr(visiting, "LIFETIME_SECONDS", 0)
    count = len(visits)
    visits.leave(worker, worker.page)
    await until(lambda: len(visits) < count)
    assert (
        "No work is saved"
        in (
            await arrived(visits, work=worker.token, browser=worker.browser)
        ).workspace.activity.notice
    )


@pytest.mark.parametrize(("cap", "value"), [("MOST_HELD", 2), ("MOST_HELD_EDGES", 50)])
@on_loop
async def test_the_oldest_work_is_freed_beyond_a_cap(cap, value, monkeypatch):
    monkeypatch.setattr(visiting, cap, value)
    visits = Visits()
    three = [await arrived(visits) for _ in range(3)]
    for visit in three:
        visit.touched = True
        visits.leave(visit, visit.page)
    back = [await arrived(visits, work=each.token, browser=each.browser) for each in three]
    assert [each in three for each in back] == [False, True, True]


@on_loop
async def test_a_link_shows_the_same_members_or_says_that_they_are_not_there():
    first = await arrived(file="fans")
    work = first.workspace.work
    await keep_a_step(first.workspace, step=2)
    work.harvester.start()
    outcomes = set()
    for index, community in enumerate((await settled(first)).workspace.work.display.result[:4]):
        work.select(index)
        work.update({"path": None, "zoom": Zoom(work.display.layout.block(index))}, path=None)
        other = (await arrived(**link_fields(first))).workspace
        outcomes.add(is_there := community in other.work.found)
        assert other.work.community == (community if is_there else None)
        assert ("not in this harvest" in other.activity.notice) != is_there
        block = other.work.display.layout.block(other.work.selected) if is_there else None
        assert other.work.zoom_of("harvest") == block
    assert outcomes == {True, False}


@on_loop
async def test_a_link_with_no_view_leaves_what_was_clicked_during_the_harvest():
    visit = await arrived(wait=False, network="toy", omega="2")
    await until(lambda: visit.workspace.work.network is not None)
    visit.workspace.work.choose(1)
    assert (await settled(visit)).workspace.work.view.node == 1
