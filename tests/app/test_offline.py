"""The interactive page as a file: what it says first, what it holds, and what it refuses."""

import json
import re
from pathlib import Path

import numpy as np
import pytest

import dircomm_app.explorer  # noqa: F401 (it defines the views)
import dircomm_core as dc
from dircomm_app.offline import holding, page
from dircomm_app.offline.contents import Contents
from dircomm_app.views.common.view import View
from dircomm_core.cli.main import main
from dircomm_core.exporting.options import Options
from tests.support.offline_talk import SECRET, data_in, talk_harvest

APP = Path(page.__file__).parents[1]


@pytest.fixture(scope="module")
def result():
    return talk_harvest()[0]


def test_the_names_are_announced_before_anything_is_written(result, tmp_path, caplog, monkeypatch):
    told_first, write = [], page.Page.write
    monkeypatch.setattr(
        page.Page, "write", lambda *given: (told_first.append(caplog.text), write(*given))
    )
    dc.export(result, tmp_path / "talk.html", interactive=True)
    assert "WARNING" in told_first[0] and "the column 'name'" in told_first[0]
    assert "all 700 nodes" in told_first[0] and "5 captions" in told_first[0]
    text = (tmp_path / "talk.html").read_text("utf-8")
    assert SECRET not in json.dumps(data_in(text)) and "remark" not in told_first[0]
    assert text.count("<script") == text.count("</script") == 3 and "<img" not in text


@pytest.mark.parametrize("name", ["talk.html", "interactive.html"])
def test_no_name_brings_a_script_into_the_report(tmp_path, name):
    dc.export(dc.harvest(dc.example("toy")), tmp_path / name)
    assert "<script" not in (tmp_path / name).read_text("utf-8")


def test_wrong_requests_are_refused_and_write_nothing(result, tmp_path):
    toy = dc.example("toy")
    for name, options, cause in [
        ("talk.pdf", {}, "Only an .html file"),
        ("talk.html", {"path": result[0]}, "not a Community"),
        ("talk.html", {"path": dc.path_of(dc.harvest(toy), 0)}, "another network"),
        ("talk.html", {"attribute": "colour"}, "no node attribute 'colour'"),
        ("talk.html", {"theme": "pink"}, "not 'pink'"),
    ]:
        with pytest.raises(dc.InputError, match=cause):
            dc.export(result, tmp_path / name, interactive=True, **options)
    assert not list(tmp_path.iterdir())


def test_the_command_takes_a_seed_and_tells_the_names(tmp_path, capsys):
    out, seed = tmp_path / "talk.html", "pop star 1"
    assert not main(["export", "fans", str(out), "--interactive", "--grow", seed])
    told = capsys.readouterr().err
    assert told.index("The page will contain") < told.index("Wrote")
    paths = data_in(out.read_text("utf-8"))["parts"]["path"]["data"]
    assert paths[0]["title"] == f"{seed} as a terminal"
    for wrong, cause in (("--interactive", ".html"), ("--role=source", "--grow")):
        assert main(["export", "toy", str(tmp_path / "a.csv"), wrong])
        assert cause in capsys.readouterr().err


def test_a_large_network_keeps_its_strongest_names_and_the_edges_of_its_path(result, monkeypatch):
    monkeypatch.setattr(holding, "MOST_EDGES", 1000)
    monkeypatch.setattr(holding, "MOST_NAMES", 200)
    contents = Contents(result, Options())
    named, adjacency = contents.numbers.named, result.network.adjacency
    assert len(named) == 200 and 699 in named
    for role in ("source", "terminal"):
        assert all(each.internal.ranked(role)[0][0] in named for each in result)
    assert len(contents.edges.sources) == 1000
    for edges in (contents.edges, *contents.path_edges):
        assert len(edges.sources) and np.all(adjacency[edges.sources, edges.targets])


def test_each_part_has_its_views_styles_and_answers_its_actions():
    views = {Path(each._esm): each for each in View.__subclasses__() if each._esm}
    for part in page.PARTS:
        script, driver = APP / part.script, (APP / part.driver).read_text("utf-8")
        if part.script != part.driver:
            assert part.shared_styles == views[script].shared_styles
        for action in re.findall(r'(?:send|sender\(model\))\("(\w+)"', script.read_text("utf-8")):
            if action in ("change", "select", "choose"):  # the page answers these for every part
                continue
            answered = rf'(actions: {{|^ +){action}[:(,]|withheld: .*"{action}"'
            assert re.search(answered, driver, re.MULTILINE), f"{part.name} cannot {action}"


def test_a_harvest_that_was_tested_against_chance_gives_a_page(tmp_path):
    network = dc.planted_network(300, 2400, 4, mixing=0.05, terminal_share=1)[0]
    dc.save(assessed := dc.assess(dc.harvest(network)), tmp_path / "tested.dircomm")
    assert not main(
        ["export", *(str(tmp_path / e) for e in ("tested.dircomm", "p.html")), "--interactive"]
    )
    [scatters, *_] = data_in((tmp_path / "p.html").read_text("utf-8"))["parts"]["scatters"]["data"]
    assert [each["size"] for each in scatters["chance"]] == list(assessed.chance["size"]) != []


def test_a_column_that_names_can_quote_is_announced(tmp_path, caplog):
    result = dc.harvest(dc.example("fans"))
    dc.export(result, tmp_path / "page.html", interactive=True, attribute="second genre")
    assert "It quotes from the column 'genre'" in caplog.text
