"""A download shows what is on screen."""

import re
import threading

import pytest

import dircomm_core as dc
from dircomm_app.shell.views.upload import _report
from dircomm_app.state.exports import writer
from dircomm_app.state.offer import Offer
from dircomm_app.views.controls.checks import Checks
from dircomm_app.views.frame.header import Header
from dircomm_core.cli.outputs import print_summary
from dircomm_core.pictures.geometry.matrix import Window
from dircomm_core.pictures.static.style import ThemedFigure
from dircomm_core.workers import StoppedError
from tests.support.workspaces import candidate, idle, on_loop, opened, whole_work, with_crumbs


@pytest.fixture
def drawn(monkeypatch):
    """Gives the figure that a download would write."""
    sheets = []
    monkeypatch.setattr(ThemedFigure, "write", lambda sheet, *_, **__: sheets.append(sheet))
    return lambda workspace, name: writer(workspace, name)(threading.Event()) and sheets.pop()


def legend(sheet):
    return [text.get_text() for each in sheet.legends for text in each.get_texts()]


@on_loop
async def test_pictures_show_the_step_and_the_zoom_on_screen(drawn):
    workspace = await opened("fans")
    for window in (Window(10, 30, 5, 25), Window(100, 400, 10, 90)):
        workspace.work.zoom("harvest", window)
        axes = drawn(workspace, "matrix.png").axes[0]
        assert (*axes.get_ylim()[::-1], *axes.get_xlim()) == workspace.work.display.layout.clip(
            window
        )
    workspace.work.grower.grow([workspace.work.network.labels.get_loc("jazz star 1")], "terminal")
    (await idle(workspace)).work.grower.go_to_step(2)
    assert workspace.work.path.path.best_index != 2
    workspace.work.zoom("path", Window(0, 3, 0, 2))
    sheet = drawn(workspace, "path.svg")
    assert sheet.texts[1].get_text() == str(len(candidate(workspace.work).sources))
    assert sheet.axes[0].get_xlim() == (0, 2)


@on_loop
async def test_the_scatters_show_chance_and_a_comparison_only_when_the_page_does(drawn, quiet_test):
    workspace = await opened("toy")
    network = dc.planted_network(1000, 8000, 8, mixing=0.05, terminal_share=1)[0]
    workspace.open(Offer("planted", lambda: network))
    assert len((await idle(workspace)).work.display.result.chance)
    assert legend(drawn(workspace, "scatter.png")) == []
    workspace.work.checker.assess()
    workspace.work.checker.compare("di-sim")
    sheet = drawn(await idle(workspace), "scatter.png")
    assert legend(sheet) == ["DI-SIM", "In a shuffled network"]


@on_loop
async def test_the_heat_map_counts_the_role_on_screen(drawn):
    workspace = await opened("fans")
    workspace.work.change(category_role="terminal")
    cells = drawn(workspace, "categories.png").axes[0].texts
    total = sum(len(each.terminals) for each in workspace.work.display.result)
    assert sum(int(each.get_text()) for each in cells) == total


@on_loop
async def test_stop_ends_the_writing_of_a_file():
    stop = threading.Event()
    stop.set()
    with pytest.raises(StoppedError):
        writer(await opened("toy"), "network.gexf")(stop)


@on_loop
async def test_communities_are_counted_the_same_everywhere(capsys):
    workspace = await opened("toy")
    workspace.open(Offer("crumbs", with_crumbs))
    (await idle(workspace)).work.checker.assess()
    result = whole_work(await idle(workspace))
    print_summary(result)
    words = "3 communities and 14 small isolated groups"
    assert all(words in each for each in (repr(result), capsys.readouterr().out))
    assert words in _report(result)["size"]
    assert Header(workspace).describe()["status"].startswith("3 communities")
    file = writer(workspace, "report.html")(threading.Event())
    report = file.path.read_text("utf-8")
    assert "<b>3</b>communities" in report and "14 small isolated groups" in report
    assert "All 3 communities" in report and not re.search(r"\b17 comm", report)


@on_loop
async def test_the_test_against_chance_can_be_completed_after_another_harvest():
    workspace = await opened("fans")
    workspace.work.grower.grow([workspace.work.network.labels.get_loc("jazz star 1")], "terminal")
    for action in (
        workspace.work.editor.keep,
        workspace.work.checker.assess,
        workspace.work.harvester.start,
    ):
        await idle(workspace)
        action()
    checks = Checks(await idle(workspace)).describe()
    assert checks["untested"] and not checks["verdict"]


@pytest.mark.parametrize("settings", [{}, {"penalty": "elastic-net", "omega": 2, "stop_ratio": 3}])
def test_a_kept_candidate_finds_its_path_after_saving(settings, tmp_path):
    network = dc.example("fans")
    other = dc.grow(network, "pop star 1").best
    path = dc.grow(network, "jazz star 1", after=[other], **settings)
    dc.save(dc.harvest(network, keep=[path[3]]), tmp_path / "kept.dircomm")
    assert list(dc.path_of(dc.load(tmp_path / "kept.dircomm"), 0)) == list(path)


def test_a_candidate_kept_without_its_route_is_still_found_on_a_path():
    network = dc.example("fans")
    path = dc.grow(network, "jazz star 1", stop_ratio=2)
    bare = path[3].internal.copy_with(origin=path[3].internal.origin._replace(route=None))
    assert list(dc.path_of(dc.harvest(network, keep=[bare]), 0)) == list(path)
