"""`dc.explore` from Python, as in a script: no browser, and no event loop."""

import subprocess
import sys
import threading
import time
from types import SimpleNamespace

import numpy as np
import panel as pn
import pytest
from bokeh.document import Document

import dircomm_core as dc
from dircomm_app.shell.server import free_port
from dircomm_app.views.communities.table import Table


@pytest.fixture(scope="module")
def result():
    return dc.harvest(dc.example("toy"))


@pytest.fixture(scope="module")
def path(result):
    return dc.grow(result.network, result[0].terminals[0], role="terminal")


@pytest.fixture
def explorer(result):
    """At rest: its levels and its test against chance each replace the harvest."""
    explorer, deadline = dc.explore(result), time.monotonic() + 240
    while explorer._call(lambda: len(explorer._workspace.jobs.labels)):
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return explorer


def state(explorer):
    return explorer.harvest, explorer.selection, explorer.path, explorer.step, explorer.theme


def test_a_harvest_is_there_at_once_and_a_network_after_waiting(result):
    explorer = dc.explore(result)
    assert list(explorer.harvest) == list(result)
    assert state(explorer)[1:] == (None, None, 0, "light")
    assert list(dc.explore(result.network).wait().harvest) == list(result)


def test_in_a_notebook_a_view_sends_nothing_before_it_is_drawn(explorer, monkeypatch):
    monkeypatch.setitem(sys.modules, "IPython", SimpleNamespace(get_ipython=object))
    table = explorer._call(lambda: Table(explorer._workspace))
    monkeypatch.undo()

    def shown():
        return explorer._call(lambda: table.content["described"]["selected"])

    explorer.selection = 1
    assert shown() is None
    explorer._call(lambda: table.do_ready(table.content["version"]))
    assert shown() == 1


def test_what_is_set_can_be_read_back_at_once(explorer, result, path):
    for chosen, index in ((1, 1), (result[0], 0), (-1, 1), (np.int64(0), 0)):
        explorer.selection = chosen
        assert (explorer.selection, explorer.community) == (index, result[index])
    explorer.selection = None
    assert explorer.community is None

    explorer.path = path
    assert explorer.path is path and explorer.step == path.best_index
    explorer.param.update(step=-1, theme="dark")
    assert (explorer.step, explorer.theme) == (len(path) - 1, "dark")

    explorer.harvest = dc.harvest(np.kron(np.eye(3), np.ones((4, 4))))
    assert (len(explorer.harvest), explorer.path) == (3, None)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *(("selection", each) for each in (2, -3, True, 1.0, "0", np.arange(2))),
        *(("step", each) for each in (10_000, "1", None)),
        *(("theme", each) for each in ("blue", None, [])),
        *(("harvest", each) for each in (None, "toy")),
        ("path", 3),
    ],
)
def test_a_wrong_value_is_refused_and_changes_nothing(explorer, path, name, value):
    explorer.param.update(selection=1, path=path)
    before, seen = state(explorer), []
    explorer.param.watch(seen.append, name)
    with pytest.raises(dc.InputError, match=name):
        setattr(explorer, name, value)
    assert state(explorer) == before and not seen


def test_what_belongs_to_another_network_is_refused(explorer):
    other = dc.harvest(np.ones((4, 4)) - np.eye(4))
    with pytest.raises(dc.InputError, match="not in the harvest"):
        explorer.selection = other[0]
    with pytest.raises(dc.InputError, match="network on screen"):
        explorer.path = dc.grow(other.network, 0, role="terminal")


@pytest.mark.parametrize("wrong", [{"theme": "blue"}, {"height": 10}, {"height": "700"}])
def test_wrong_options_are_refused(result, wrong):
    with pytest.raises(dc.InputError, match=next(iter(wrong))):
        dc.explore(result, **wrong)


def test_a_kept_community_is_in_the_harvest(explorer, path):
    explorer.param.update(path=path, step=0)
    explorer._call(explorer._workspace.work.editor.keep)
    kept = explorer.wait().harvest[0]
    assert (kept, kept.kind, explorer.community) == (path[0], "kept", path[0])


def test_watchers_and_bound_functions_see_each_value_once(explorer, result):
    seen = []
    explorer.param.watch(lambda event: seen.append(event.new), ["selection", "theme"])
    text = pn.pane.Str(pn.bind(lambda index: f"at {index}", explorer.param.selection))
    explorer.selection = result[0]
    explorer.selection = -1
    explorer.theme = "dark"
    assert seen == [0, 1, "dark"] and text.object == "at 1"


def test_a_failing_watcher_is_logged_and_stops_nothing(explorer, result, caplog):
    explorer.param.watch(lambda _: 1 / 0, "selection")
    explorer.selection = 1
    assert explorer.community == result[1] and "ZeroDivisionError" in caplog.text


def test_two_explorers_are_independent_until_they_are_linked(explorer, result):
    other = dc.explore(result, theme="dark")
    explorer.selection = 1
    assert (other.selection, explorer.theme) == (None, "light")
    explorer.param.watch(lambda event: setattr(other, "selection", event.new), "selection")
    other.param.watch(lambda event: setattr(explorer, "selection", event.new), "selection")
    explorer.selection = 0
    assert other.community == result[0]


def test_a_notebooks_messages_are_handled_on_the_thread_of_the_state(explorer, monkeypatch):
    threads = []
    monkeypatch.setattr(
        pn.viewable.Viewable, "_on_msg", lambda *_: threads.append(threading.current_thread())
    )
    pn.panel(explorer)._on_msg("root", None, {})
    assert threads == [explorer._call(threading.current_thread)]


def test_it_can_be_served(result):
    frame = dc.explore(result, height=600).servable()
    assert frame.server_doc(Document()).roots[0].height == 600


def test_a_script_shows_it_and_ends_quietly_while_work_runs():
    script = """
import dircomm_core as dc
from urllib.request import ProxyHandler, build_opener
explorer = dc.explore(dc.example("toy")).wait()
server = explorer.show(open=False, start=False, verbose=False, address="127.0.0.1", port=PORT)
server.start()
page = lambda: build_opener(ProxyHandler({})).open("http://127.0.0.1:PORT").read().decode()
print(server.io_loop.run_sync(lambda: server.io_loop.run_in_executor(None, page)))
explorer.harvest = explorer.harvest.internal.replace(chance=None)  # the test starts anew
""".replace("PORT", str(free_port("127.0.0.1")))
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, timeout=600)
    assert (done.returncode, done.stderr) == (0, b"")
    assert b"<title>dircomm</title>" in done.stdout and b"data-root-id" in done.stdout
