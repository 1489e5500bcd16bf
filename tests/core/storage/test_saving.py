import contextlib
import datetime as dt
import io
import json
import math
import random
import zipfile
from dataclasses import fields, is_dataclass
from decimal import Decimal
from fractions import Fraction
from uuid import UUID

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import dircomm_core as dc
from dircomm_core.model.community.model import Origin
from dircomm_core.session.saved import read_saved
from dircomm_core.storage.saving import archive, is_saved
from tests.support.exported import export_bytes
from tests.support.places import FIXTURES

VERSION_1 = FIXTURES / "version-1.dircomm"


def by_hand(network):
    ends = [network.labels[[end[0]]] for end in network.adjacency.nonzero()]
    return dc.Harvest(network).internal.holding([dc.as_community(network, *ends)])


def reloaded(result):
    return read_saved(io.BytesIO(export_bytes(result, "x.dircomm")), "x")


def plain(origin):
    return origin and [vars(each) if is_dataclass(each) else each for each in origin]


def assert_same(first, second):
    """Every field, so that one added to a class cannot be forgotten in the file."""
    for ours, theirs in zip(first, second, strict=True):
        for field in fields(dc.Community):
            if field.name not in ("network", "_local", "_origin"):
                np.testing.assert_equal(getattr(ours, field.name), getattr(theirs, field.name))
        np.testing.assert_equal(plain(ours.internal.origin), plain(theirs.internal.origin))
    for field in fields(dc.Harvest):
        ours, theirs = getattr(first, field.name), getattr(second, field.name)
        if isinstance(ours, pd.DataFrame):
            pd.testing.assert_frame_equal(ours, theirs)
        elif isinstance(ours, dc.Harvest):
            assert_same(ours, theirs)
        elif field.name not in ("network", "_communities"):
            assert ours == theirs


def edited(change):
    """The fixture after `change` has edited a dictionary of its members."""
    with zipfile.ZipFile(VERSION_1) as source:
        members = {name: source.read(name) for name in source.namelist()}
    members |= {name: json.loads(data) for name, data in members.items() if name.endswith(".json")}
    change(members)
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as out:
        for name, data in members.items():
            out.writestr(name, data if isinstance(data, bytes) else json.dumps(data))
    return buffer


def test_a_harvest_comes_back_whole(tmp_path):
    network = dc.example("fans")
    kept = dc.grow(network, "opera star 1").best
    result = dc.harvest(
        network, keep=[kept], stop_ratio=math.inf, seeds=[("pop star 1", "terminal")]
    )
    result = result.renamed(1, 'My "own"\nname 名')
    marked = (
        result[0].internal.copy_with(stability=np.float32(0.5), above_chance=np.True_),
        *result[1:],
    )
    chance = pd.DataFrame({"size": [4, 9], "conductance": [0.5, math.nan]})
    result = result.internal.replace(communities=marked, chance=chance, stopped=True)
    dc.save(result, tmp_path / "saved")
    loaded = dc.load(tmp_path / "saved")
    assert is_saved(tmp_path / "saved")
    assert_same(result, loaded)
    assert loaded[0].kind == "kept" and loaded.unrefined is not None
    assert loaded.network.report == network.report and loaded.network.name == network.name
    pd.testing.assert_frame_equal(loaded.network.attributes, network.attributes)
    pd.testing.assert_frame_equal(loaded.to_frame(), result.to_frame())
    assert export_bytes(loaded, "x.dircomm") == (tmp_path / "saved").read_bytes()


def test_the_version_1_file_opens_for_good():
    result = dc.load(VERSION_1)
    network = result.network
    assert list(network.labels) == ["007", "7", "=a", "b\nc", "lonely", "é名"]
    assert network.adjacency.nnz == 6 and network.adjacency[0, 2] == 2.5
    assert network.attributes["age"].tolist() == [1, 2, pd.NA, 4, 5, 2**60 + 1]
    assert network.attributes["extra"].tolist()[:3] == [(1, "x"), dt.date(2020, 1, 2), math.inf]
    assert network.attributes["group"].tolist() == list("aabbab")
    assert network.attributes["seen"].iloc[1] == pd.Timestamp("2020-01-02", tz="UTC")
    assert [(set(c.sources), set(c.terminals), c.kind) for c in result] == [
        ({"007", "7"}, {"=a", "b\nc"}, "kept"),
        ({"é名"}, {"007"}, "refined"),
    ]
    assert [c.name for c in result] == ["Renamed", "Bond"]
    assert result[0].conductance == pytest.approx(1 / 3)
    assert (result[0].stability, result[0].above_chance, result[0].new_edges) == (0.75, True, 4)
    assert result[1].internal.origin == Origin((6,), 0.125, 1)
    assert result.settings == dc.Settings(stop_ratio=math.inf, levels=[(0.5, 0.25)])
    assert result.resolution == 1.5 and len(result.unrefined) == 1
    assert result.chance.to_dict("list") == {"size": [3], "conductance": [0.5]}
    assert network.report.self_loops == 1


@pytest.mark.parametrize(
    "ids",
    [
        [3, -1, 2**62],
        [2**70, 1, 2],
        [0.1, 2.5, math.inf],
        ["", "NA", "\0"],
        [1, "1", (1, ("a", 2.0))],
        [(0, 0), (0, 1), (1, 0)],
        [b"\xff", frozenset({1, 2}), True],
        [dt.date(2020, 1, 1), dt.datetime(2020, 1, 1, 5), dt.time(3)],
        [Decimal("1.10"), Fraction(1, 3), UUID(int=5)],
        [pd.Timestamp("2020-01-01"), pd.Timedelta(5), 1j],
        [pd.Period("2020-03"), pd.Interval(0, 1), np.int32(4)],
    ],
)
def test_ids_of_every_type_come_back(ids):
    edges = [ids[:2], ids[1:]]
    frame = pd.DataFrame({"source": pd.Series(ids[:2]), "target": pd.Series(ids[1:])})
    for network in map(dc.as_network, (nx.DiGraph(edges), frame)):
        loaded = reloaded(by_hand(network))
        assert list(loaded.network.labels) == list(network.labels)
        assert loaded[0] == by_hand(network)[0]


def test_objects_of_other_classes_are_saved_as_distinct_text():
    class Person:
        def __str__(self):
            return "someone"

    network = reloaded(by_hand(dc.as_network(nx.DiGraph([(Person(), Person())])))).network
    assert list(network.labels) == ["someone #1", "someone #2"]
    assert "Values of type Person were saved as text." in network.report.notes


def test_attributes_keep_their_types_and_weights_their_digits():
    network = dc.as_network(np.array([[0, 0.1, 1e-300], [3, 0, 0], [0, 1 / 3, 0]]))
    times = pd.to_datetime(["2020-01-01", None, "2021-06-01"])
    columns = {
        "text": ["a", None, ""],
        "float": [1.5, math.nan, -math.inf],
        "small": np.array([1, 2, 3], np.uint8),
        "whole": pd.array([2**62 + 1, None, 0]),
        "flag": [True, False, True],
        "maybe": pd.array([True, None, False]),
        "kind": pd.Categorical(["y", None, "x"], ["y", "x", "z"], ordered=True),
        "time": times,
        "zoned": times.tz_localize("Europe/Paris"),
        "span": times - times[0],
        "objects": [[1, 2], {"a": {1}}, None],
    }
    network = network.internal.replace(attributes=pd.DataFrame(columns), name_column="text")
    loaded = reloaded(by_hand(network)).network
    pd.testing.assert_frame_equal(loaded.attributes, network.attributes)
    assert (
        loaded.adjacency != network.adjacency
    ).nnz == 0 and loaded.internal.name_column == "text"
    for ours, theirs in zip(loaded.internal.graph, network.internal.graph, strict=True):
        assert np.array_equal(ours, theirs) and ours.dtype == theirs.dtype


def test_large_members_are_stored_and_read_in_chunks(monkeypatch):
    monkeypatch.setattr(archive, "_MOST_PACKED", 0)
    monkeypatch.setattr(archive, "_CHUNK", 7)
    network = dc.example("toy")
    loaded = reloaded(dc.Harvest(network))
    assert len(loaded) == 0 and (loaded.network.adjacency != network.adjacency).nnz == 0


def test_a_failed_save_leaves_the_old_file(tmp_path, monkeypatch):
    def fail(*_):
        raise OSError("No space left on device")

    (tmp_path / "a.dircomm").write_bytes(b"old")
    monkeypatch.setattr("dircomm_core.session.saved.write_harvest", fail)
    with pytest.raises(OSError, match="No space"):
        dc.save(dc.load(VERSION_1), tmp_path / "a.dircomm")
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]


def test_wrong_files_are_named_for_what_they_are(tmp_path):
    whole = VERSION_1.read_bytes()
    for length in range(0, len(whole), 41):
        with pytest.raises(dc.InputError, match="truncated"):
            read_saved(io.BytesIO(whole[:length]), "x")
    with pytest.raises(dc.InputError, match=r"newer dircomm.*version 99"):
        read_saved(edited(lambda members: members["dircomm.json"].update(version=99)), "x")
    with pytest.raises(dc.InputError, match=r"not a \.dircomm file"):
        dc.load(__file__)
    with pytest.raises(dc.InputError, match="No such file"):
        dc.load(tmp_path / "absent")
    with pytest.raises(dc.InputError, match="no folder"):
        dc.save(dc.load(VERSION_1), tmp_path / "absent" / "a.dircomm")


@pytest.mark.parametrize(
    ("member", "values", "message"),
    [
        ("edges/targets", [2, 3, 2, 3, 0, 6], "unknown node"),
        ("edges/targets", [-1, 3, 2, 3, 0, 2], "unknown node"),
        ("edges/targets", [2, 2, 2, 3, 0, 2], "repeats a node"),
        ("edges/counts", [6, -2, 0, 0, 0, 2], "out of range"),
        ("edges/counts", [2, 2, 0, 0, 0, 3], "does not hold"),
        ("edges/weights", [1, 1, 1, 1, 1, math.nan], "weight"),
        ("edges/weights", [1, 1, 1, 1, 1, 0.0], "weight"),
        ("harvest/sources", [1, 0, 5], "out of order"),
        ("harvest/terminals", [2, 3, 2**30], "unknown node"),
    ],
)
def test_numbers_that_kernels_trust_are_checked(member, values, message):
    data = np.array(values, "<f8" if "weights" in member else "<i4").tobytes()
    with pytest.raises(dc.InputError, match=f"damaged.*{message}"):
        read_saved(edited(lambda members: members.update({member: data})), "x")


def test_a_file_that_unpacks_too_far_is_refused(monkeypatch):
    monkeypatch.setattr(archive, "unpacked_limit", lambda _: 2**20)
    with pytest.raises(dc.InputError, match="unpacks to more than 1 MB"):
        read_saved(edited(lambda members: members.update(padding=bytes(2**21))), "x")


def places(value):
    keys = value if isinstance(value, dict) else range(len(value))
    for key in keys:
        yield value, key
        if isinstance(value[key], dict | list):
            yield from places(value[key])


def test_any_edit_gives_an_input_error_or_a_usable_harvest():
    chooser, opened = random.Random(0), 0
    junk = [
        None,
        -1,
        0,
        5,
        2**70,
        1e308,
        math.nan,
        "",
        "\ud800",
        "edges/counts",
        [],
        [99],
        {},
        True,
    ]

    def change(members):
        holder, key = chooser.choice(list(places(members)))
        holder[key] = chooser.choice(junk)

    def flipped():
        data = bytearray(VERSION_1.read_bytes())
        data[chooser.randrange(len(data))] ^= 1 << chooser.randrange(8)
        return io.BytesIO(data)

    for trial in range(300):
        with contextlib.suppress(dc.InputError):
            result = read_saved(edited(change) if trial % 4 else flipped(), "x")
            assert len(result.to_frame()) == len(result)
            assert export_bytes(result, "x.graphml") and export_bytes(result, "x.dircomm")
            opened += 1
            dc.path_of(result, 1)
    assert 0 < opened < 150
