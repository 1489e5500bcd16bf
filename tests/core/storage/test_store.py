import errno
import gzip
import json
import os
import shutil
import sys
import zipfile
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import dircomm_core as dc
from dircomm_core.cli.main import main
from dircomm_core.read import ReadOptions
from dircomm_core.session.saved import load_upload
from dircomm_core.storage.saving import references
from dircomm_core.storage.store import building, engine, manifest, sorting
from dircomm_core.storage.store.building import build_store
from dircomm_core.storage.store.replacing import replacing_store
from tests.support.places import FIXTURES
from tests.support.stores import assert_same

duckdb = pytest.importorskip("duckdb")

VERSION_1 = FIXTURES / "store-version-1"
NODES = """id,name,age,height,member
3,Zoë,31,1.5,true
5,,,,
extra,Idle,7,2.25,false
1,=1+1,-4,0.5,TRUE
"""


@pytest.fixture(autouse=True)
def small_batches(tmp_path, monkeypatch):
    """So that rows, and runs of a repeated edge, lie across batches."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(engine, "BATCH_ROWS", 37)
    monkeypatch.setattr(sorting, "BATCH_ROWS", 37)


def random_table(ids=str, weights=None, rows=600):
    random = np.random.default_rng(0)
    ends = (random.random((2, rows)) ** 2 * 120).astype(int)
    table = pd.DataFrame({"source": map(ids, ends[0]), "target": map(ids, ends[1])})
    return table if weights is None else table.assign(weight=weights(random, rows))


def eighths(random, rows):
    return random.integers(0, 40, rows) / 8


def check(path, nodes=None, **options):
    build_store([path], "store", nodes, ReadOptions(**options))
    stored = dc.read_network("store")
    assert_same(stored, dc.read_network(path, nodes, **options))
    return stored


@pytest.fixture(scope="module")
def original(tmp_path_factory):
    folder = tmp_path_factory.mktemp("it's [a]=folder")
    edges = dc.planted_network(3000, 40_000, 8, terminal_share=0.5)[0].adjacency.tocoo()
    table = pd.DataFrame({"source": edges.row, "target": edges.col, "weight": 1 + edges.row % 3})
    table.to_csv(folder / "edges.csv", index=False)
    build_store([folder / "edges.csv"], folder / "store")
    return folder


@pytest.fixture
def store(original, tmp_path):
    shutil.copytree(original, tmp_path, dirs_exist_ok=True)
    return tmp_path / "store"


def contents(folder):
    return {path: path.is_file() and path.read_bytes() for path in Path(folder).rglob("*")}


@pytest.mark.parametrize(
    ("ids", "weights", "options"),
    [
        (str, None, {}),
        (str, None, {"sum_repeats": False, "keep_self_loops": True}),
        (str, eighths, {"reverse": True}),
        (lambda n: f"{n:0{n % 4}}", eighths, {"sum_repeats": False}),
        (lambda n: str(int(n) * 10**17), eighths, {"ignore_weights": True}),
        (
            lambda n: f"{'aZé中😀A'[n % 6]}{n // 6}",
            lambda random, rows: 2.5,
            {"sum_repeats": False},
        ),
        (lambda n: f"{n // 2}{'.0' * (n % 2)}", None, {}),
        (str, eighths, {"two_mode": True, "reverse": True}),
    ],
)
def test_a_store_is_the_network_of_its_file(ids, weights, options):
    random_table(ids, weights).to_csv("edges.csv", index=False)
    check("edges.csv", **options)


def test_any_weights_in_parquet_are_kept_to_the_last_bit():
    table = random_table(int, lambda random, rows: random.lognormal(0, 9, rows))
    table.groupby(["source", "target"]).head(2).to_parquet("edges.parquet")
    check("edges.parquet")


@pytest.mark.parametrize(
    "text",
    [
        "% sym weighted\n1 2 0.5\n2 1 2\n3 3 1\n3 1 4\n",
        "% bip unweighted\n1 1\n1 2\n2 2\n",
        "Source,Target,Type\na,b,Directed\nb,c,Undirected\nc,c,Undirected\n",
    ],
)
def test_what_a_file_declares_is_followed(text):
    Path("edges.gz").write_bytes(gzip.compress(text.encode()))
    check("edges.gz")


def test_node_tables_are_joined():
    random_table().to_csv("edges.csv", index=False)
    Path("nodes.csv").write_text(NODES, encoding="utf-8")
    assert list(check("edges.csv", "nodes.csv").attributes) == ["name", "age", "height", "member"]
    with zipfile.ZipFile("both.zip", "w") as archive:
        archive.write("edges.csv")
        archive.write("nodes.csv")
    assert check("both.zip").internal.name_column == "name"


def test_parts_in_any_format_make_one_network(capsys):
    table = random_table(weights=eighths)
    table.loc[599, "source"] = "word"
    table.to_csv("whole.csv", index=False)
    table[:200].to_parquet("a.parquet")
    table[200:].iloc[:, ::-1].to_csv("b.tsv", sep="\t", index=False)
    table[:0].to_parquet("empty.parquet")
    Path("blank.csv").touch()
    line = "index a.parquet empty.parquet blank.csv b.tsv --out parts --memory 1G"
    assert main(line.split()) == 0
    stored, read = dc.read_network("parts"), dc.read_network("whole.csv")
    assert (
        stored.labels.equals(read.labels)
        and stored.internal.fingerprint == read.internal.fingerprint
    )
    assert f"{read.edge_count} edges" in capsys.readouterr().out
    assert "b.tsv: Read as tab-separated text." in stored.report.notes


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("plain.csv weighted.csv --out new", "only one has weights"),
        ("plain.csv ./plain.csv --out new", "named twice"),
        ("plain.csv absent.csv --out new", "no file absent.csv"),
        ("weighted.csv faulty.csv --out new", "faulty.csv: line 3 has the weight '-1'"),
        ("loop.csv --out new", "no edges. 1 self-loop dropped"),
        ("graph.gml --out new", "not a table"),
        ("plain.csv --out new --memory 2", "with its unit"),
        ("plain.csv --out new --memory 5MB", "at least"),
        ("plain.csv --out loop.csv", "is not a store"),
        ("plain.csv --out mine.part", "is not a store"),
        ("plain.csv --out mine", "mine.part is in the way"),
        ("plain.csv --out store", "would delete notes.txt"),
    ],
)
def test_mistakes_change_nothing(line, message, capsys):
    shutil.copytree(VERSION_1, "store")
    os.mkdir("mine.part")
    for name, text in {
        "plain.csv": "source,target\na,b\n",
        "weighted.csv": "source,target,weight\na,b,2\n",
        "faulty.csv": "source,target,weight\na,b,2\nb,c,-1\n",
        "loop.csv": "source,target\na,a\n",
        "graph.gml": "graph [ node [ id 1 ] ]",
        "mine.part/notes.txt": "mine",
        "store/notes.txt": "mine",
    }.items():
        Path(name).write_text(text)
    before = contents(".")
    assert main(["index", *line.split()]) == 2 and message in capsys.readouterr().err
    assert contents(".") == before


@pytest.mark.parametrize(
    ("fault", "raised"),
    [
        (KeyboardInterrupt(), KeyboardInterrupt),
        (OSError(errno.ENOSPC, "full"), dc.InputError),
        (duckdb.OutOfMemoryException("Out of Memory Error"), dc.InputError),
    ],
)
def test_a_failed_build_leaves_the_old_store(monkeypatch, fault, raised):
    def fail(*arguments):
        manifest.write_manifest(*arguments)
        raise fault

    shutil.copytree(VERSION_1, "store")
    Path("edges.csv").write_text("source,target\na,b\n")
    before = contents(".")
    monkeypatch.setattr(building, "write_manifest", fail)
    with pytest.raises(raised):
        build_store(["edges.csv"], "store")
    assert contents(".") == before


def test_a_build_clears_up_after_a_killed_one_but_not_a_running_one(tmp_path):
    Path("edges.csv").write_text("source,target\na,b\n")
    with (
        pytest.raises(dc.InputError, match="right now"),
        replacing_store(tmp_path / "store") as (new, _),
    ):
        (new / "offsets").touch()
        shutil.copytree("store.part", "as-if-killed")
        build_store(["edges.csv"], "store")
    os.rename("as-if-killed", "store.part")
    with pytest.raises(dc.InputError):
        dc.read_network("store.part/new")
    check("edges.csv")
    assert sorted(os.listdir()) == ["edges.csv", "store"]


def test_a_missing_duckdb_gives_the_install_line(monkeypatch):
    monkeypatch.setitem(sys.modules, "duckdb", None)
    with pytest.raises(dc.InputError, match="pip install duckdb"):
        build_store(["edges.csv"], "store")
    assert dc.read_network(VERSION_1).edge_count == 4


@pytest.mark.parametrize("harm", ["cut", "changed", "emptied", "deleted"])
def test_damage_to_any_file_is_found_on_opening(store, harm):
    for path in store.iterdir():
        whole = path.read_bytes()
        changed = bytearray(whole)
        changed[len(whole) // 2] ^= 1
        path.unlink()
        if harm != "deleted":
            path.write_bytes({"cut": whole[:-8], "changed": changed, "emptied": b""}[harm])
        with pytest.raises(dc.InputError, match=r"damaged|folder"):
            dc.read_network(store)
        path.write_bytes(whole)


def test_damage_that_left_no_trace_is_found_before_a_harvest(store):
    with (store / "neighbours").open("r+b") as file:
        file.seek(150_000)
        file.write(b"\x7f" * 4)
    os.utime(store / "neighbours", (0, 0))
    network = dc.read_network(store)
    with pytest.raises(dc.InputError, match="neighbours fails its checksum"):
        dc.harvest(network)


def test_opening_and_growing_hold_nothing_as_long_as_the_network(store):
    network = dc.read_network(store)
    assert {"reciprocity", "_total_weight", "_fingerprint", "_summary"} <= vars(network).keys()
    label = network.labels[network.internal.graph.neighbours[0] - network.node_count]
    assert dc.grow(network, label).best == dc.grow(dc.read_network("edges.csv"), label).best
    assert "_engine" not in network.labels._cache and "adjacency" not in vars(network)


def test_commands_take_a_store_and_never_write_to_it(store, capsys):
    before, said = contents(store), {}
    for name in ("store", "edges.csv"):
        for line in (f"info {name}", f"grow {name} 7 --role source"):
            assert main(line.split()) == 0
        assert main(f"harvest {name} --out from-{name} --no-assess".split()) == 0
        said[name] = (
            capsys.readouterr().out,
            list(dict(sorted(contents(f"from-{name}").items())).values()),
        )
    assert said["store"] == said["edges.csv"]
    for line in ("harvest store --out store", "export store store/a.csv", "info store --reverse"):
        assert main(line.split()) == 2
    assert contents(store) == before
    saved = dc.read_network("from-store/harvest.dircomm")
    assert (
        saved.internal.store is None
        and saved.internal.fingerprint == dc.read_network(store).internal.fingerprint
    )


def test_a_harvest_of_a_large_store_is_saved_with_its_address(store, monkeypatch):
    monkeypatch.setattr(references, "MOST_COPIED_EDGES", 1000)
    result = dc.harvest(dc.read_network(store), refine=False)
    dc.save(result, "result.dircomm")
    with zipfile.ZipFile("result.dircomm") as archive:
        assert not [name for name in archive.namelist() if name.startswith(("edges", "nodes"))]
    with pytest.raises(dc.InputError, match="an upload cannot reach"):
        load_upload(Path("result.dircomm"))
    os.mkdir("moved")
    os.rename("result.dircomm", "moved/result.dircomm")
    assert list(dc.load("moved/result.dircomm")) == list(result)
    os.rename("store", "moved/store")
    assert dc.load("moved/result.dircomm").network.internal.store.parent.name == "moved"
    build_store(["edges.csv"], "moved/store", options=ReadOptions(reverse=True))
    with pytest.raises(dc.InputError, match="missing, damaged or changed"):
        dc.load("moved/result.dircomm")


def test_version_1_opens_for_good():
    network = dc.read_network(VERSION_1)
    assert list(network.labels) == ["1", "3", "5", "extra"]
    assert network.adjacency.toarray()[:3, :3].tolist() == [[0, 2.5, 1], [4, 0, 0.5], [0, 0, 0]]
    assert network.internal.display_names(np.arange(4)) == ["=1+1", "Zoë", "5", "Idle"]
    assert network.attributes.loc["extra"].tolist() == ["Idle", 7, 2.25, False]
    assert network.attributes.loc["5"].isna().all() and network.reciprocity == 0.5
    assert dc.harvest(network).coverage > 0


def test_a_newer_store_is_named_as_such(store):
    (store / manifest.MANIFEST).write_text(json.dumps({"version": manifest.VERSION + 1}))
    with pytest.raises(dc.InputError, match="newer dircomm"):
        dc.read_network(store)
