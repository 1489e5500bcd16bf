"""A list of files, a folder or an archive as one network; and the dates of edges."""

import io
import zipfile

import numpy as np
import pandas as pd
import pytest

import dircomm_core as dc
from dircomm_core.cli.main import main
from dircomm_core.errors import ChoiceError
from dircomm_core.files import read_with
from dircomm_core.read import ReadOptions, preview
from dircomm_core.session.saved import read_saved
from tests.support.exported import export_bytes
from tests.support.web_of_science import EXPORTS, OLD

PARTS = {"part-1.csv": "source,target\na,b\nb,c\n", "part-2.csv": "target,source\nd,c\nb,a\n"}


def written(folder, files):
    folder.mkdir(exist_ok=True)
    for name, text in files.items():
        (folder / name).write_text(text)
    return [folder / name for name in files]


def zipped(path, files):
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in files.items():
            archive.writestr(name, text)
    return path


def edges_of(network):
    matrix = network.adjacency.tocoo()
    ends = network.labels[matrix.row], network.labels[matrix.col]
    return sorted(zip(*ends, matrix.data, strict=True))


@pytest.mark.parametrize(("files", "size"), [(EXPORTS, (5, 4)), (PARTS, (4, 3))])
def test_a_list_a_folder_and_an_archive_give_the_same_network(tmp_path, files, size):
    with_paper = {**files, "README.md": "What this is"}
    paths = written(tmp_path / "folder", with_paper)
    network = dc.read_network(paths[:2])
    assert (network.node_count, network.edge_count) == size
    twice = [paths[0], *paths]
    for given in (paths[::-1], twice, tmp_path / "folder", zipped(tmp_path / "a.zip", with_paper)):
        assert edges_of(dc.read_network(given)) == edges_of(network)


def test_tables_add_up_and_take_the_node_table_among_them(tmp_path):
    files = {**PARTS, "more.csv": "from,to,weight\na,b,5\n", "nodes.csv": "id,name\na,Ann\nd,Dan\n"}
    network = dc.read_network(written(tmp_path, files))
    assert edges_of(network) == [("a", "b", 7), ("b", "c", 1), ("c", "d", 1)]
    assert network.attributes.name.dropna().to_dict() == {"a": "Ann", "d": "Dan"}
    assert any(line.startswith("Warning: only some files") for line in network.report.lines())


def test_two_mode_holds_across_files(tmp_path):
    paths = written(tmp_path, {"a.csv": "source,target\n1,2\n", "b.csv": "source,target\n2,1\n"})
    assert dc.read_network(paths, two_mode=True).node_count == 4


def test_unlike_tables_in_an_archive_are_asked_about(tmp_path):
    archive = zipped(
        tmp_path / "a.zip", dict(zip(("likes.csv", "hates.csv"), PARTS.values(), strict=True))
    )
    with pytest.raises(ChoiceError, match=r"a\.zip: .*part option") as caught:
        dc.read_network(archive)
    counts = [dc.read_network(archive, **each.options).edge_count for each in caught.value.choices]
    assert counts == [3, 2, 2]
    examples = [each.example for each in preview(archive).choices]
    assert examples[1:] == ["'a' points at 'b'.", "'c' points at 'd'."]


def test_files_that_do_not_belong_together_are_named(tmp_path):
    paths = written(tmp_path / "mixed", {**EXPORTS, **PARTS})
    with pytest.raises(dc.InputError, match=r"exports \('first\.txt'.*other files \('part-1\.csv'"):
        dc.read_network(paths)
    lines = dc.read_network(tmp_path / "mixed").report.lines()
    assert any(line.startswith("Warning") and "part-2.csv" in line for line in lines)
    dc.save(dc.harvest(dc.example("toy")), tmp_path / "toy.dircomm")
    (tmp_path / "empty").mkdir()
    for given, cause in [
        ([paths[2], tmp_path / "toy.dircomm"], "cannot be joined"),
        ([], "is empty"),
        ([paths[2], 3], "not a int"),
        (tmp_path / "empty", "the folder holds no file"),
        ([paths[2], *written(tmp_path, {"bad.csv": "source,target\na,b\nc,d,e,f\n"})], "^bad.csv"),
    ]:
        with pytest.raises(dc.InputError, match=cause):
            dc.read_network(given)


@pytest.mark.parametrize("name", ["out.friends", "friends.csv"])
def test_a_data_sets_bibliography_is_not_taken_for_its_network(tmp_path, name):
    cite = "@article{key,\n  title = {On friends},\n  author = {Arno, B.},\n  year = {1990}\n}\n"
    archive = zipped(tmp_path / "a.zip", {name: "1 2\n2 3\n", "README": cite, "cite.bib": cite})
    assert dc.read_network(archive).edge_count == 2


def test_the_preview_waits_for_edges_that_are_rare(tmp_path):
    paths = written(tmp_path, {"a.csv": "from,to,weight\n" + "a,b,1\n" * 30_000 + "a,c,-1\n"})
    assert preview(paths, signs="negative").problem is None


def test_an_option_of_the_other_kind_of_file_is_refused(tmp_path):
    with pytest.raises(dc.InputError, match="weight option does not apply"):
        dc.read_network(written(tmp_path, EXPORTS), weight="PY")
    with pytest.raises(dc.InputError, match="no database export"):
        dc.read_network(written(tmp_path, PARTS), min_cited=2)


def test_progress_covers_all_the_files(tmp_path):
    shares = []
    read_with(written(tmp_path, PARTS), None, ReadOptions(), shares.append)
    assert shares[-1] == pytest.approx(1) and 0.4 < min(shares) < 0.6


def test_commands_take_several_files_and_never_write_over_an_export(tmp_path, monkeypatch, capsys):
    written(tmp_path, EXPORTS)
    monkeypatch.chdir(tmp_path)
    assert main(["info", "first.txt", "second.txt", "--merges"]) == 0
    out = capsys.readouterr().out
    assert "5 nodes, 4 edges" in out and f"  {OLD}\n" in out and "TIDES RES" in out
    assert main(["info", "*.txt", "--min-cited", "2"]) == 0
    assert "4 nodes, 3 edges" in capsys.readouterr().out
    assert main(["harvest", "first.txt", "second.txt", "--out", "out", "--no-assess"]) == 0
    assert dc.load("out/harvest.dircomm").network.edge_count == 4
    (tmp_path / "second.txt").rename("second.csv")
    assert main(["export", "first.txt", "second.csv", "report.html"]) == 2
    assert (tmp_path / "second.csv").read_text() == EXPORTS["second.txt"]


MESSAGES = """source,target,weight,sent,type
b,a,2,2021-03-04,Directed
a,a,1,2021-01-01,Directed
b,a,3,2020-01-02,Directed
c,b,0,2019-01-01,Directed
c,d,1,,Directed
a,c,4,2022-05-06,Undirected
"""


def test_dates_stay_with_their_rows_through_repeats_and_saving(tmp_path):
    (path,) = written(tmp_path, {"messages.csv": MESSAGES})
    network = dc.read_network(path, time="sent")
    rows = [
        ("a", "c", "2022-05-06", 4.0),
        ("b", "a", "2020-01-02", 3.0),
        ("b", "a", "2021-03-04", 2.0),
        ("c", "a", "2022-05-06", 4.0),
        ("c", "d", "NaT", 1.0),
    ]
    expected = [
        [source, target, np.datetime64(day, "s"), weight] for source, target, day, weight in rows
    ]
    assert (
        network.times.astype(str).to_numpy().tolist()
        == pd.DataFrame(expected).astype(str).to_numpy().tolist()
    )
    assert "Dates run from 2020-01-02 to 2022-05-06; 1 blank." in network.report.lines()
    saved = read_saved(io.BytesIO(export_bytes(dc.harvest(network), "x.dircomm")), "x")
    pd.testing.assert_frame_equal(saved.network.times, network.times)
    assert dc.read_network(path, time="sent", reverse=True).times.source.tolist()[:2] == ["a", "a"]
    assert dc.read_network(path).times is None
    both = dc.read_network([path, *written(tmp_path, {"later.csv": MESSAGES})], time="sent")
    assert (both.edge_count, len(both.times)) == (4, 10)


def test_a_graph_files_dates_reach_the_network(tmp_path):
    text = 'graph [ node [ id 1 ] node [ id 2 ] edge [ source 1 target 2 on "2001-02-03" ] ]'
    network = dc.read_network(written(tmp_path, {"a.gml": text}), time="on")
    assert network.times.time.tolist() == [pd.Timestamp("2001-02-03")] * 2
