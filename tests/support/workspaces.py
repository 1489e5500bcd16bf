"""Drive the app's state without a browser."""

import asyncio
import functools
import threading

import pandas as pd

import dircomm_core as dc
from dircomm_app.shell.catalogue import catalogue_from
from dircomm_app.shell.links import link_of
from dircomm_app.shell.visits import Visits
from dircomm_app.state.exports import writer
from dircomm_app.state.offer import Offer
from dircomm_app.state.workspace import Workspace
from dircomm_core.session.work import harvest_of


def on_loop(test):
    @functools.wraps(test)
    def run(**fixtures):
        asyncio.run(asyncio.wait_for(test(**fixtures), 240))

    return run


async def until(condition):
    while not condition():
        await asyncio.sleep(0.005)


async def idle(workspace):
    await until(lambda: not workspace.activity.busy)
    return workspace


async def opened(name):
    workspace = Workspace(catalogue_from(()))
    workspace.open(workspace.catalogue[name])
    await idle(workspace)
    assert not workspace.activity.error
    return workspace


async def showing(result_or_network, link=None):
    workspace = Workspace({"saved": Offer("saved", lambda: result_or_network)})
    workspace.open(workspace.catalogue["saved"], link)
    return await idle(workspace)


async def settled(visit):
    for _ in range(3):  # a view starts its own jobs in the loop's next turn
        await asyncio.sleep(0)
        await idle(visit.workspace)
    return visit


async def arrived(visits=None, file="toy", browser="", wait=True, user=None, **fields):
    listed = {name: [value] for name, value in fields.items()}
    visits = Visits() if visits is None else visits
    visit = visits.arrive(catalogue_from((str(file),)), listed, browser, user)
    return await settled(visit) if wait else visit


def link_fields(visit):
    return {name: values[0] for name, values in link_of(visit.workspace).items()}


def downloaded(workspace, name):
    file = writer(workspace, name)(threading.Event())  # it lasts as long as this name
    return file.path.read_bytes()


def candidate(work):
    """The community at the slider."""
    return work.view.path and work.view.path.candidate


async def keep_a_step(workspace, seed="jazz star 1", step=5):
    work = workspace.work
    work.grower.grow([work.network.labels.get_loc(seed)], "terminal")
    await idle(workspace)
    work.grower.go_to_step(step)
    work.editor.keep()
    await idle(workspace)


def whole_work(workspace):
    """The harvest that Save the work writes."""
    return harvest_of(workspace.as_saved())


def with_crumbs():
    """Three blocks that touch, and enough small components to be counted apart."""
    edges = [(f"{k}{i}", f"{k}*{j}") for k in "abc" for i in range(9) for j in range(5) if i != j]
    edges += [("a0", "b*1"), ("b1", "c*2"), ("c2", "a*3")]
    edges += [(f"from{i}", f"to{i}") for i in range(14)]
    return dc.as_network(pd.DataFrame(edges, columns=["source", "target"]))
