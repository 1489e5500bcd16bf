import argparse
import signal
from dataclasses import fields

import pandas as pd
import pytest

import dircomm_core as dc
from dircomm_core.cli import harvesting
from dircomm_core.cli.commands import harvest as harvest_command
from dircomm_core.cli.main import main
from dircomm_core.exporting import tables
from dircomm_core.method.pipeline import harvest_with

FILES = ["communities.csv", "harvest.dircomm", "memberships.csv"]


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    edges = [
        f"@{a},{b}" for ends in (("abc", "xyz"), ("de", "uv")) for a in ends[0] for b in ends[1]
    ]
    (tmp_path / "edges.csv").write_text("\n".join(["source,target", *edges]))
    return lambda line: (main(line.split()), *capsys.readouterr())


def test_harvest_writes_files_that_join_back_to_the_input(run, tmp_path, few_shuffles):
    code, out, err = run("harvest edges.csv --out new/out")
    assert code == 0 and "2 communities hold 100.0% of 13 edges" in out and "chance" in out
    assert "--spreadsheet" in err
    assert sorted(path.name for path in (tmp_path / "new/out").iterdir()) == FILES
    members = pd.read_csv("new/out/memberships.csv")
    assert set(members.node[members.role == "source"]) == set(pd.read_csv("edges.csv").source)
    assert dc.load("new/out/harvest.dircomm").chance is not None
    code, out, _ = run("harvest new/out/harvest.dircomm --out again --no-assess --spreadsheet")
    assert code == 0 and "chance" not in out
    assert pd.read_csv("again/memberships.csv").node[0] == "'@a"


def test_every_setting_has_a_flag():
    parser = argparse.ArgumentParser()
    harvesting.add_harvest_arguments(parser)
    line = """--penalty elastic-net --preset paper-cora --levels 0.5:0.4,0.1:0.1 --omega 2
        --stop-ratio inf --stop-below 0.5 --max-size 9 --coverage 0.5 --max-communities 3 --refine
        --seed-source fox --seed-terminal vole --random-state 4 --resolution 2
        --tie 0 --weight-power 0.5 --no-background --text"""
    chosen = harvesting.chosen_settings(parser.parse_args(line.split()), dc.example("toy"))
    line = "--communities 3 --text-attribute title --text-attribute notes"  # not with --resolution
    steering = harvesting.chosen_settings(parser.parse_args(line.split()))
    assert steering == {"communities": 3, "text": ["title", "notes"]} and chosen["text"] is True
    assert set(chosen | steering) == {field.name for field in fields(dc.Settings)}
    assert chosen["seeds"] == [("fox", "source"), ("vole", "terminal")]
    assert chosen["levels"] == [(0.5, 0.4), (0.1, 0.1)]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("harvest edges.csv --out edges.csv/out", "edges.csv is not a folder"),
        ("harvest edges.csv --out out --coverage 2", "coverage must be"),
        ("harvest absent.csv --out out", "absent.csv"),
        ("harvest toy --out out --reverse", "do not apply"),
        ("harvest absent.dircomm --out out", "Cannot read absent.dircomm"),
        ("grow toy clove", "no node 'clove'. Similar: 'clover'"),
        ("grow toy fox", "Try as a source"),
        ("grow toy clover --out out/path.gif", "no folder out"),
        ("export toy a.csv b.xls", "Cannot tell what to write to b.xls"),
        ("export edges.csv edges.csv", "would replace the input"),
        ("export toy a.png --attribute colour", "no node attribute 'colour'"),
    ],
)
def test_mistakes_are_caught_before_the_work(run, tmp_path, monkeypatch, line, message):
    monkeypatch.delattr(harvesting, "harvest_with")
    code, out, err = run(line)
    assert (code, out) == (2, "") and message in err
    assert [path.name for path in tmp_path.iterdir()] == ["edges.csv"]


def test_ctrl_c_keeps_what_was_found(run, monkeypatch):
    def interrupted(network, settings, keep, progress, stop, *rest):
        def show(state):
            progress(state)
            if state.found and not stop.is_set():
                signal.raise_signal(signal.SIGINT)

        return harvest_with(network, settings, keep, show, stop, *rest)

    monkeypatch.setattr(harvesting, "harvest_with", interrupted)
    monkeypatch.delattr(harvest_command, "assess")
    handler = signal.getsignal(signal.SIGINT)
    code, _, err = run("harvest fans --out out")
    kept = dc.load("out/harvest.dircomm")
    assert code == 130 and "Stopped" in err and signal.getsignal(signal.SIGINT) is handler
    assert kept.stopped and len(kept) == len(pd.read_csv("out/communities.csv")) > 0


def test_a_terminal_gets_a_progress_bar(run, monkeypatch):
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    _, out, err = run("harvest toy --out out --no-assess")
    assert "harvesting" in err and "%|" in err and "%|" not in out


def test_a_failed_write_leaves_the_earlier_results(run, tmp_path, monkeypatch):
    def fail(table, file, **_):
        if "node" in table.column_names:
            raise OSError("No space left on device")

    run("harvest toy --out out --no-assess")
    before = {path.name: path.read_bytes() for path in (tmp_path / "out").iterdir()}
    monkeypatch.setattr(tables, "write_csv", fail)
    assert run("harvest edges.csv --out out --no-assess")[0] == 2
    assert {path.name: path.read_bytes() for path in (tmp_path / "out").iterdir()} == before


def test_grow_prints_the_path_and_the_members(run):
    code, out, _ = run("grow edges.csv @a --role source --members 2 --out members.csv")
    header, *lines = out.splitlines()
    assert code == 0 and header.split()[:3] == ["level", "sources", "terminals"]
    assert [line.split()[1:4] for line in lines if line.endswith("best")] == [["3", "3", "9"]]
    assert "The best has 3 terminals:\n  x\n  y\n  ... and 1 more" in out
    assert pd.read_csv("members.csv").community.count() == 6


def test_export_writes_each_file_from_a_saved_harvest(run, tmp_path):
    dc.save(dc.harvest(dc.example("toy")).renamed(0, "Mine"), "toy.dircomm")
    assert run("export toy.dircomm my-communities.parquet path.svg --community 2")[0] == 0
    assert pd.read_parquet("my-communities.parquet").name[0] == "Mine"
    assert "Growing from" in (tmp_path / "path.svg").read_text()
    assert "no community 9" in run("export toy.dircomm path.gif --community 9")[2]


def test_ctrl_c_before_any_community_leaves_the_folder_alone(run, tmp_path, monkeypatch):
    def interrupted(*arguments):
        signal.raise_signal(signal.SIGINT)
        return harvest_with(*arguments)

    monkeypatch.setattr(harvesting, "harvest_with", interrupted)
    code, _, err = run("harvest toy --out out")
    assert code == 130 and "Nothing was written" in err and not (tmp_path / "out").exists()
