import json
import os
import shutil
import signal
import subprocess
import sys
import threading
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import dircomm_core as dc
from dircomm_core.cli.commands import harvest as command
from dircomm_core.cli.main import main
from dircomm_core.method import checkpoints, pipeline
from dircomm_core.method.harvesting import driver
from dircomm_core.method.refinement import constants, fitting
from tests.support.places import FIXTURES

KILLED_IN_THE_THIRD_ROUND = """
import os, signal, sys
from dircomm_core.method import pipeline
from dircomm_core.cli.main import main
from dircomm_core.method.refinement import constants, fitting
from dircomm_core.method import checkpoints

checkpoints.PAUSE_SECONDS, rounds, progress = 0, [], pipeline.Progress

def counted(*facts):
    rounds.append(facts)
    if len(rounds) == 3:
        os.kill(os.getpid(), signal.SIGKILL)
    return progress(*facts)

pipeline.Progress = counted
main(sys.argv[1:])
"""


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="module")
def network():
    return dc.planted_network(3000, 20_000, 30, mixing=0.3, terminal_share=0.5)[0]


def note(calls, graph, argument, *_):
    """Not of the toy example, which an app test's visitor may still be shuffling in a thread."""
    if len(graph.degrees) > 100:
        calls.append(argument)


@pytest.fixture
def grown(monkeypatch):
    """The seeds that were grown."""
    seeds, grow = [], driver.grow_seed
    monkeypatch.setattr(driver, "grow_seed", lambda *a: note(seeds, *a) or grow(*a))
    return seeds


def as_bytes(result):
    dc.save(result, "result.dircomm")
    return Path("result.dircomm").read_bytes()


def stopped_when(condition, network, **keywords):
    stop = threading.Event()
    progress = lambda state: condition(state) and stop.set()  # noqa: E731
    return dc.harvest(network, checkpoint="saved", stop=stop, progress=progress, **keywords)


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"seeds": "random", "refine": False, "coverage": 0.5},
        {"preset": "paper-simulation", "max_communities": 6},
    ],
)
def test_a_harvest_stopped_after_every_round_is_the_unbroken_one(network, settings, grown):
    keep = [dc.as_community(network, range(50), range(50))]
    whole, seeds = dc.harvest(network, keep=keep, **settings), sorted(grown)
    grown.clear()
    runs = 0
    while True:
        before, runs = len(grown), runs + 1
        result = stopped_when(lambda _: len(grown) > before, network, keep=keep, **settings)  # noqa: B023
        assert os.path.exists("saved") == result.stopped
        if not result.stopped:
            break
    assert runs > 3 and sorted(grown) == seeds and as_bytes(result) == as_bytes(whole)


def test_a_round_that_fails_is_grown_again(network, monkeypatch):
    whole, calls, grow = dc.harvest(network), [None] * 9, driver.grow_seed
    with monkeypatch.context() as patch, pytest.raises(IndexError):
        patch.setattr(driver, "grow_seed", lambda *a: (calls.pop(), grow(*a))[1])
        dc.harvest(network, checkpoint="saved")
    assert os.path.exists("saved")
    assert as_bytes(dc.harvest(network, checkpoint="saved")) == as_bytes(whole)


def test_the_growing_is_saved_before_the_refinement(network, grown):
    whole = dc.harvest(network)
    stopped_when(
        lambda state: state.stage == "refining" and os.link("saved", "copy") is None, network
    )
    grown.clear()
    assert as_bytes(dc.harvest(network, checkpoint="copy")) == as_bytes(whole) and not grown


@pytest.fixture
def searches(monkeypatch):
    """One entry for each round of the refinement's search."""
    calls, improve = [], fitting.improve
    monkeypatch.setattr(fitting, "improve", lambda *a: note(calls, *a) or improve(*a))
    return calls


def in_the_refinement(state):
    return state.stage == "refining" and state.share > 0


@pytest.mark.parametrize("large", [False, True])
@pytest.mark.parametrize("weighted", [False, True])
def test_a_refinement_goes_on_after_its_last_round(network, searches, monkeypatch, large, weighted):
    matrix = network.adjacency.copy()
    matrix.data += weighted * (np.arange(matrix.nnz) % 7)
    if large:
        monkeypatch.setattr(constants, "THOROUGH_EDGES", 0)
    whole, rounds = as_bytes(dc.harvest(matrix)), len(searches)
    searches.clear()
    assert stopped_when(in_the_refinement, matrix).stopped
    searches.clear()
    assert as_bytes(dc.harvest(matrix, checkpoint="saved")) == whole
    assert len(searches) == rounds - 1


def test_a_refinement_with_another_tie_starts_again(network):
    stopped_when(in_the_refinement, network, tie=1)
    resumed = dc.harvest(network, checkpoint="saved", tie=0)
    assert as_bytes(resumed) == as_bytes(dc.harvest(network, tie=0))


@pytest.mark.parametrize("label", [-1, 10**6])
def test_impossible_labels_are_damage(network, monkeypatch, label):
    array = checkpoints.Writer.array

    def spoiled(writer, name, values, kind):
        return array(
            writer, name, np.full_like(values, label) if name == "labels" else values, kind
        )

    monkeypatch.setattr(checkpoints.Writer, "array", spoiled)
    stopped_when(in_the_refinement, network)
    with pytest.raises(dc.InputError, match=r"damaged.*out of range"):
        dc.harvest(network, checkpoint="saved")


@pytest.mark.parametrize("version", [1, 2])
def test_the_checkpoints_of_every_version_open(version, grown, searches):
    """Version 1 was stopped while growing, and version 2 after a round of the refinement."""
    network = dc.load(FIXTURES / "version-2.dircomm").network
    whole, seeds, rounds = dc.harvest(network), len(grown), len(searches)
    grown.clear(), searches.clear()
    shutil.copy(FIXTURES / f"version-{version}.checkpoint", "saved")
    assert dc.overlapping_nmi(dc.harvest(network, checkpoint="saved"), whole) > 0.9
    assert len(grown) < seeds and (len(searches) < rounds) == (version == 2)


def test_a_checkpoint_that_does_not_fit_is_refused_and_kept(network):
    stopped_when(lambda state: state.found, network)
    whole = Path("saved").read_bytes()
    for other, keywords, message in [
        (network.adjacency.T, {}, "another network"),
        (network, {"omega": 2}, r"other settings \(omega was 1.0\)"),
        (network, {"keep": [dc.as_community(network, [0], [1])]}, "other kept"),
    ]:
        with pytest.raises(dc.InputError, match=message):
            dc.harvest(other, checkpoint="saved", **keywords)
        assert Path("saved").read_bytes() == whole
    for content in (whole[:-30], whole[:60] + b"xx" + whole[62:], b"my notes"):
        Path("saved").write_bytes(content)
        with pytest.raises(dc.InputError, match="damaged, or is no checkpoint"):
            dc.harvest(network, checkpoint="saved")
        assert Path("saved").read_bytes() == content
    with zipfile.ZipFile("saved", "w") as archive:
        archive.writestr("checkpoint.json", json.dumps({"version": checkpoints.VERSION + 1}))
    with pytest.raises(dc.InputError, match="newer dircomm"):
        dc.harvest(network, checkpoint="saved")


def test_a_full_disk_does_not_end_the_harvest(network, monkeypatch):
    def fail(*_):
        raise OSError("No space left on device")

    monkeypatch.setattr(checkpoints, "write_harvest", fail)
    with pytest.warns(UserWarning, match="No space left"):
        assert dc.harvest(network, checkpoint="saved").unrefined is not None
    assert not os.listdir()


@pytest.mark.skipif(sys.platform == "win32", reason="there is no SIGKILL")
def test_resuming_after_a_kill_writes_the_same_files(network, grown, monkeypatch, capsys):
    edges = network.adjacency.tocoo()
    pd.DataFrame({"source": edges.row, "target": edges.col}).to_csv("edges.csv", index=False)
    line = ["harvest", "edges.csv", "--no-assess", "--out"]
    assert main([*line, "whole", "--resume"]) == 0
    assert "starts from the beginning" in capsys.readouterr().err
    seeds = len(grown)
    killed = subprocess.run([sys.executable, "-c", KILLED_IN_THE_THIRD_ROUND, *line, "out"])
    assert killed.returncode == -signal.SIGKILL and os.listdir("out") == [command.CHECKPOINT]
    monkeypatch.setattr(command, "_MOST_SECONDS_DISCARDED", 0)
    assert main([*line, "out"]) == 2 and "Add --resume" in capsys.readouterr().err
    assert main([*line, "out", "--resume"]) == 0 and seeds < len(grown) < 2 * seeds
    out, whole = ({f.name: f.read_bytes() for f in Path(n).iterdir()} for n in ("out", "whole"))
    assert out == whole


@pytest.mark.parametrize("pause", [0, 1e9])
def test_ctrl_c_keeps_the_checkpoint_of_a_long_harvest(monkeypatch, capsys, pause):
    def interrupt(*_):
        signal.raise_signal(signal.SIGINT)
        raise pipeline.StoppedError

    monkeypatch.setattr(checkpoints, "PAUSE_SECONDS", pause)
    with monkeypatch.context() as patch:
        patch.setattr(pipeline, "refine", interrupt)
        assert main(["harvest", "toy", "--out", "out", "--no-assess"]) == 130
    kept = Path("out", command.CHECKPOINT)
    assert kept.exists() == ("--resume" in capsys.readouterr().err) == (pause == 0)
    assert main(["harvest", "toy", "--out", "out", "--no-assess", "--omega", "2"]) == 0
    assert not kept.exists()


def test_a_checkpoint_goes_on_with_another_tie_and_stays_version_1(tmp_path):
    network, stop = dc.example("fans"), threading.Event()
    file = tmp_path / "checkpoint"
    dc.harvest(network, checkpoint=file, stop=stop, progress=lambda _: stop.set(), tie=0.5)
    with zipfile.ZipFile(file) as archive:
        assert "tie" not in json.loads(archive.read("harvest.json"))["settings"]
    assert list(dc.harvest(network, checkpoint=file, tie=0)) == list(dc.harvest(network, tie=0))
