"""Damage that leaves a store's sizes, ends and file times as they were."""

import copy
import os
import shutil
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import dircomm_core as dc
from dircomm_core.cli.main import main
from dircomm_core.exporting.formats import FORMATS
from dircomm_core.storage.saving import references
from dircomm_core.storage.store import arrays, manifest
from dircomm_core.storage.store.building import build_store

pytest.importorskip("duckdb")

NODES, SEED, FAR = 400, 150, 390  # no edge joins the last 40 nodes to the others
NODE = f"n{SEED:03}"
EDGE_FILES = ["offsets", "neighbours", "weights", "degrees", "edge-weights", "volumes"]
TEXT_FILES = ["ids.text", "ids.offsets", "attribute-0.text", "attribute-0.offsets"]
FILES = [*EDGE_FILES, *TEXT_FILES, "attribute-0.present", "attribute-1.values"]
NOISE = [b"\x7f" * 4, b"\xff" * 4, b"\x01\x00\x00\x80"]


@pytest.fixture(scope="module", autouse=True)
def short_ends():
    """So that a small store has a middle, which opening does not read."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(manifest, "_END_BYTES", 8)
        yield


@pytest.fixture(scope="module")
def original(tmp_path_factory, short_ends):
    folder, random = tmp_path_factory.mktemp("sound"), np.random.default_rng(0)
    ids = np.array([f"n{node:03}" for node in range(NODES)])
    sources = np.repeat(np.arange(NODES), 12)
    targets = sources // 40 * 40 + random.integers(40, size=len(sources))
    targets[: 360 * 12 : 12] = random.integers(360, size=360)
    weights = random.integers(1, 9, len(sources)) / 3
    table = pd.DataFrame({"source": ids[sources], "target": ids[targets], "weight": weights})
    table.to_csv(folder / "edges.csv", index=False)
    nodes = pd.DataFrame({"id": ids, "name": np.char.upper(ids), "group": np.arange(NODES) // 40})
    nodes.to_csv(folder / "nodes.csv", index=False)
    build_store([folder / "edges.csv"], folder / "store", folder / "nodes.csv")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(references, "MOST_COPIED_EDGES", 0)
        dc.save(dc.harvest(dc.read_network(folder / "store"), refine=False), folder / "a.dircomm")
    return folder


@pytest.fixture
def store(original, tmp_path, monkeypatch):
    shutil.copytree(original, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(references, "MOST_COPIED_EDGES", 0)
    return tmp_path / "store"


def damage(file, at=None, noise=NOISE[0]):
    with file.open("r+b") as opened:
        opened.seek(file.stat().st_size // 8 * 4 if at is None else at)
        opened.write(noise)
    os.utime(file, (0, 0))


def place_of(store, name, node, role):
    """Where a file holds the most significant bytes of something about this node."""
    slot = int(np.fromfile(store / "offsets", np.int64)[node + role * NODES]) + 1
    if name.endswith(".text"):
        return 4 * node
    if name.endswith(".offsets"):
        return 8 * node + 4
    per_slot = {"neighbours": 4 * slot, "weights": 4 * slot, "edge-weights": 8 * slot + 4}
    return per_slot.get(name, 8 * (node + role * NODES) + 4)


def grown(network, node=NODE, **options):
    path = dc.grow(network, node, "source", **options)
    members = [(each.name, list(each.sources), list(each.terminals)) for each in path]
    names = path.network.internal.display_names(path.best.internal.source_nodes)
    return path.to_frame().to_csv(), members, names, path.best.source_strengths.tolist()


def block(network):
    return dc.as_community(network, ["n001", "n002"], ["n003", "n004"])


def loaded(_):
    return dc.load("a.dircomm")


WAYS_IN = {
    "adjacency": lambda network: network.adjacency,
    "copy": copy.deepcopy,
    "replace": lambda network: replace(network, name="other"),
    "harvest": dc.harvest,
    "iter_harvest": dc.iter_harvest,
    "laplacian": dc.laplacian,
    "directional_components": dc.directional_components,
    "conductance": lambda network: dc.conductance(network, ["n001"], ["n002"]),
    "directional_cut": lambda network: dc.directional_cut(block(network), block(network)),
    "compare": lambda network: dc.compare(network, "di-sim"),
    "assess": lambda network: dc.assess(loaded(network)),
    "path_of": lambda network: dc.path_of(loaded(network), 0),
    "overlapping_nmi": lambda network: dc.overlapping_nmi(loaded(network), loaded(network)),
    "plot_matrix": lambda network: dc.plot_matrix(loaded(network)),
    "plot_scatter": lambda network: dc.plot_scatter(loaded(network)),
    "plot_categories": lambda network: dc.plot_categories(loaded(network), "group"),
    "plot_path": lambda network: dc.plot_path(dc.grow(network, f"n{FAR}")),
    "to_frame": lambda network: loaded(network).to_frame(),
    "memberships": lambda network: loaded(network).memberships(),
    "save": lambda network: dc.save(dc.Harvest(network), "b.dircomm"),
    **{
        member: lambda network, member=member: getattr(block(network), member)
        for member in ("sources", "terminals", "source_strengths", "name", "edges", "volume", "cut")
    },
    **{name: lambda network, name=name: dc.export(loaded(network), name) for name in FORMATS},
}


@pytest.mark.parametrize("way", WAYS_IN)
def test_every_way_in_finds_damage(store, way):
    damage(store / "neighbours")
    network, before = dc.read_network(store), sorted(os.listdir())
    for _ in range(2):
        with pytest.raises(dc.InputError, match=r"^The store store is damaged"):
            WAYS_IN[way](network)
    assert sorted(os.listdir()) == before


@pytest.mark.parametrize("name", FILES)
def test_damage_to_any_file_stops_a_copy_from_being_saved(store, name, monkeypatch):
    monkeypatch.setattr(references, "MOST_COPIED_EDGES", 10**6)
    damage(store / name)
    network = dc.read_network(store)
    with pytest.raises(dc.InputError, match=f"{name} fails its checksum"):
        dc.save(dc.Harvest(network), "b.dircomm")


@pytest.mark.parametrize(
    ("member", "name"),
    [("labels", "ids.offsets"), ("attributes", "ids.text"), ("attributes", "attribute-1.values")],
)
def test_ids_and_attributes_check_their_own_files(store, member, name):
    damage(store / "neighbours")
    assert len(getattr(dc.read_network(store), member)) == NODES
    damage(store / name)
    network = dc.read_network(store)
    with pytest.raises(dc.InputError, match=f"{name} fails its checksum"):
        getattr(network, member)


@pytest.mark.parametrize(
    "line",
    [
        "info store",
        "harvest store --out out",
        "compare store --method di-sim --out out",
        "analyze store --by group",
        "export a.dircomm b.csv b.gexf",
        f"grow store {NODE} --role source",
        f"grow store n{FAR} --out b.csv",
    ],
)
def test_every_command_finds_damage(store, line, capsys):
    damage(store / "neighbours", place_of(store, "neighbours", SEED, 0))
    before = sorted(os.listdir())
    assert main(line.split()) == 2 and "store is damaged" in capsys.readouterr().err
    assert sorted(os.listdir()) == before


@pytest.mark.parametrize("name", [*EDGE_FILES, *TEXT_FILES])
def test_growing_finds_the_damage_that_it_meets(store, name):
    whole, member = (store / name).read_bytes(), SEED + 1
    assert f"n{member}" in dc.grow(dc.read_network(store), NODE, "source").best.sources
    roles = (0,) if name == "edge-weights" or name in TEXT_FILES else (0, 1)
    for node, role in ((node, role) for node in (SEED, member) for role in roles):
        for noise in NOISE[1:] if name == "attribute-0.text" else NOISE:  # a name may be any text
            damage(store / name, place_of(store, name, node, role), noise)
            network = dc.read_network(store)
            with pytest.raises(dc.InputError, match="store is damaged"):
                grown(network)
            damage(store / name, 0, whole)


def test_growing_reads_no_row_of_the_communities_that_it_comes_after(store):
    def path():
        network = dc.read_network(store)
        grown = dc.grow(network, f"n{FAR}", after=[block(network)])
        return [each.internal.roles.tolist() for each in grown]

    sound = path()
    damage(store / "neighbours", place_of(store, "neighbours", 1, 0))
    assert path() == sound


def test_opening_and_growing_read_nothing_far_away(store, monkeypatch, capsys):
    node = f"n{FAR}"
    expected = grown(dc.read_network("edges.csv", "nodes.csv"), node)
    for name in [*TEXT_FILES, *reversed(EDGE_FILES)]:
        damage(store / name, place_of(store, name, 20, 0))
    monkeypatch.delattr(arrays.Maps, "crc")
    network = dc.read_network(store)
    with pytest.raises(dc.InputError, match="store is damaged"):
        dc.grow(network, "n030", "source")
    assert grown(network, node) == expected
    assert main(["grow", "store", node]) == 0 and node.upper() in capsys.readouterr().out


@pytest.mark.parametrize("weights", [None, 2.5, 1e-320, 1e300, "spread", "tiny"])
def test_spot_checks_pass_a_sound_store(original, tmp_path, weights):
    table = pd.read_csv(original / "edges.csv").drop_duplicates(["source", "target"])
    spread = np.random.default_rng(0).lognormal(0, 30, len(table))
    varied = {"spread": spread, "tiny": table.weight * 1e-320}
    table = table.assign(weight=varied.get(weights, weights or 1))
    if weights is None:
        table[["source", "target"]] = table[["source", "target"]].map(lambda id: int(id[1:]))
    table.to_parquet(tmp_path / "edges.parquet")
    build_store([tmp_path / "edges.parquet"], tmp_path / "store")
    network, read = (dc.read_network(tmp_path / name) for name in ("store", "edges.parquet"))
    network.internal.rows_of(np.arange(2 * NODES, dtype=np.int32))
    assert network.internal.labels_at(np.arange(NODES)).equals(read.labels)
    for penalty in ("l0", "elastic-net"):
        ours, theirs = (dc.grow(each, read.labels[7], penalty=penalty) for each in (network, read))
        assert list(ours) == list(theirs)


def test_what_is_checked_is_what_was_opened(store, original):
    sound = dc.read_network(store)
    Path("store").rename("kept")
    shutil.copytree("kept", "store")
    damage(store / "neighbours")
    broken = dc.read_network(store)
    assert sound.adjacency.nnz == sound.edge_count
    Path("store").rename("broken")
    shutil.copytree(original / "store", "store")
    with pytest.raises(dc.InputError, match="neighbours fails its checksum"):
        dc.harvest(broken)
