"""One visitor cannot take the server from the others."""

import os
import threading
import time

import psutil
import pytest

import dircomm_core as dc
from dircomm_app.shell import limits
from dircomm_app.shell.visits import Visits
from dircomm_app.state import turns
from dircomm_app.state.jobs import Jobs
from dircomm_app.state.offer import Offer
from dircomm_app.state.turns import Limit
from dircomm_app.views.frame.header import Header
from dircomm_core.analysis.checks.comparison.apart import call_apart
from dircomm_core.analysis.checks.comparison.methods import _PEERS
from tests.support.workspaces import arrived, idle, on_loop, opened, settled, until

ANN, BOB, CY = "a" * 22, "b" * 22, "c" * 22


@on_loop
async def test_slow_jobs_wait_their_turn_and_say_why(monkeypatch):
    monkeypatch.setattr(turns, "JOBS", Limit(1, 2))
    go, begun = threading.Event(), []
    ann, bob, cy = (Jobs(lambda: None, print, each) for each in (ANN, BOB, CY))

    def start(jobs, name):
        jobs.start(name, lambda _: begun.append(name) or go.wait(), print, "Working")

    try:
        start(ann, "first")
        await until(lambda: begun)
        ann.cancel("first")  # its thread goes on, and so it still counts
        start(ann, "second")
        start(bob, "bob's")
        await until(lambda: "your limit" in ann.waiting and len(begun) == 2)
        start(cy, "cy's")
        workspace = (await arrived(file="nowhere.csv", wait=False)).workspace
        await until(lambda: "server" in cy.waiting and workspace.activity.waiting)
        assert "limit of 2 jobs" in Header(workspace).describe()["status"]
        cy.cancel_all()
        assert begun == ["first", "bob's"]
    finally:
        go.set()
    await until(lambda: not ann.labels and not workspace.activity.busy)
    assert begun == ["first", "bob's", "second"] and not workspace.activity.waiting


@on_loop
async def test_open_pages_are_bounded(monkeypatch):
    monkeypatch.setattr(limits, "PAGES", Limit(2, 3))
    visits = Visits()
    first = await arrived(visits, browser=ANN)
    await arrived(visits, browser=ANN, work=first.token)
    with pytest.raises(dc.InputError, match="You have 2 pages"):
        await arrived(visits, browser=ANN)
    await arrived(visits, browser=BOB)
    with pytest.raises(dc.InputError, match="The server has 3 pages"):
        await arrived(visits, browser=CY)
    visits.leave(first, 1)
    assert (await arrived(visits, browser=CY)).workspace.work.display is not None


@on_loop
async def test_uploads_are_bounded_while_sent_and_while_open(monkeypatch):
    monkeypatch.setattr(limits, "UPLOAD_BYTES", Limit(12, 20))
    visits = Visits()
    first, second, bobs, cys = [await arrived(visits, browser=b) for b in (ANN, ANN, BOB, CY)]
    first.opening.begin("edges", "D:x.csv", 8)
    first.opening.receive("edges", 0, b"a,b\nc,b\n")
    first.opening.confirm()
    await until(lambda: not first.opening.uploads)
    assert (await settled(first)).workspace.work.network.name == "D:x.csv"
    for visit, refusal in [(second, "one visitor"), (bobs, ""), (cys, "the server would")]:
        visit.opening.begin("edges", "more.csv", 8)
        assert refusal in visit.workspace.activity.error and bool(visit.opening.uploads) != bool(
            refusal
        )
    visits.leave(bobs, bobs.page)
    cys.opening.begin("edges", "more.csv", 8)
    assert cys.opening.uploads


def endless(*_):
    time.sleep(600)


@on_loop
async def test_a_comparison_runs_in_a_process_that_stop_ends(monkeypatch):
    workspace, network = await opened("toy"), dc.example("fans")
    workspace.open(Offer("fans", lambda: network))
    (await idle(workspace)).work.checker.compare("infomap")
    assert list((await idle(workspace)).work.compared.result) == list(
        dc.compare(network, "infomap")
    )
    monkeypatch.setitem(_PEERS, "infomap-roles", endless)
    before = set(psutil.Process().children())
    workspace.work.checker.compare("infomap-roles")
    await until(lambda: set(psutil.Process().children()) - before)
    workspace.stop()
    await until(lambda: set(psutil.Process().children()) <= before)
    assert workspace.work.view.comparison is None
    assert workspace.work.compared is None and not workspace.activity.error


def test_a_fault_in_the_other_process_is_a_clear_error():
    with pytest.raises(dc.InputError, match="no example"):
        call_apart(threading.Event(), dc.example, "nothing")
    with pytest.raises(dc.InputError, match="code 3"):
        call_apart(threading.Event(), os._exit, 3)
