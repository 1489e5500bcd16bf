"""The flags that are no settings, and the options of `export`, reach the code that they steer."""

from pathlib import Path

import pandas as pd
import pytest

import dircomm_core as dc
from dircomm_core import workers
from dircomm_core.cli.commands import harvest as harvest_command
from dircomm_core.cli.main import main
from dircomm_core.pictures.static.path import PathPicture
from tests.support import dense
from tests.support.exported import export_bytes


@pytest.fixture
def run(tmp_path, monkeypatch, few_shuffles):
    monkeypatch.chdir(tmp_path)
    blocks = ("abc", "xyz"), ("de", "uv")
    edges = [f"@{a},{b}" for sources, terminals in blocks for a in sources for b in terminals]
    Path("edges.csv").write_text("\n".join(["source,target", *edges]))
    nodes = [*(f"@{each}" for each in "abcde"), *"xyzuv"]
    attributes = {"side": list("llllrrrrrr"), "colour": list("rgbrgbrgbr")}
    pd.DataFrame({"id": nodes, **attributes}).to_csv("nodes.csv", index=False)

    def run(line):
        assert main(line.split()) == 0

    return run


@pytest.fixture
def result(run):
    result = dc.harvest(dc.read_network("edges.csv", "nodes.csv"))
    dc.save(result, "in.dircomm")
    return result


@pytest.mark.parametrize("threads", [1, 3])
def test_threads_bound_the_harvest_and_its_assessment(run, monkeypatch, threads):
    sizes, pool = set(), workers.ThreadPoolExecutor

    def recorded(size, *rest):
        sizes.add(size)
        return pool(size, *rest)

    monkeypatch.setattr(workers, "ThreadPoolExecutor", recorded)
    monkeypatch.setattr(workers, "usable_cores", lambda: 7)
    run(f"harvest edges.csv --out out --threads {threads}")
    assert max(sizes) == threads


def test_random_and_named_seeds_exclude_each_other(run, capsys):
    assert main(["harvest", "toy", "--out=out", "--seeds=random", "--seed-source=fox"]) == 2
    assert "not both" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("flags", "most_edges", "assessed"),
    [
        ("", 13, True),
        ("", 12, False),
        ("--assess", 12, True),
        ("--preset paper-simulation", 13, False),
        ("--preset paper-simulation --assess", 13, True),
    ],
)
def test_small_harvests_without_a_preset_are_assessed(
    run, monkeypatch, flags, most_edges, assessed
):
    monkeypatch.setattr(harvest_command, "_MOST_EDGES_ASSESSED", most_edges)
    run(f"harvest edges.csv --out out {flags}")
    assert (dc.load("out/harvest.dircomm").chance is not None) == assessed


def test_reading_options_reach_the_harvest(run):
    run("harvest edges.csv --out out --no-assess --reverse")
    assert sorted(dc.load("out/harvest.dircomm")[0].sources) == list("xyz")


def test_grow_starts_from_all_its_nodes_and_saves_its_settings(run):
    toy = dc.example("toy")
    run("grow toy clover vole --max-size 5 --out best.dircomm")
    saved = dc.load("best.dircomm")
    assert list(saved) == [dc.grow(toy, ["clover", "vole"], max_size=5).best]
    assert saved[0] != dc.grow(toy, "clover", max_size=5).best
    assert saved.settings == dc.Settings(max_size=5)


def test_grow_draws_its_own_path_at_the_best_step_in_the_theme(run):
    run("grow toy clover --theme dark --out path.svg")
    path = dc.grow(dc.example("toy"), "clover")
    with open("expected.svg", "wb") as file:
        PathPicture(path, "dark").draw(path.best_index).write(file, "svg")
    assert path.best_index > 0
    assert Path("path.svg").read_bytes() == Path("expected.svg").read_bytes()


def test_compare_passes_on_its_flags(run):
    run(
        "compare edges.csv --method di-sim --communities 2 --random-state 5 --out out --spreadsheet"
    )
    saved = dc.load("out/harvest.dircomm")
    expected = dc.compare(saved.network, "di-sim", communities=2, random_state=5)
    assert (saved.method, saved.settings) == ("di-sim", expected.settings)
    assert dense.members(saved) == dense.members(expected)
    assert "'@a" in Path("out/memberships.csv").read_text()


@pytest.mark.parametrize(
    ("name", "flags", "options"),
    [
        ("memberships.csv", "--spreadsheet", {"spreadsheet": True}),
        ("matrix.svg", "--theme dark", {"theme": "dark"}),
        ("scatter.svg", "--attribute colour", {"attribute": "colour"}),
        ("categories.svg", "--attribute colour", {"attribute": "colour"}),
        ("report.html", "--attribute colour", {"attribute": "colour"}),
        ("path.gif", "--theme dark", {"theme": "dark"}),
    ],
)
def test_an_option_of_export_changes_the_file(run, result, name, flags, options):
    run(f"export in.dircomm {name} {flags}")
    plain = {"spreadsheet": False}
    expected = export_bytes(result, name, **plain | options)
    assert Path(name).read_bytes() == expected != export_bytes(result, name, **plain)


def test_export_draws_the_chosen_communitys_path(run):
    result = dc.harvest(dc.example("toy"))
    run("export toy path.svg --community 2")
    expected = export_bytes(result, "path.svg", path=dc.path_of(result, 1))
    assert Path("path.svg").read_bytes() == expected != export_bytes(result, "path.svg")
