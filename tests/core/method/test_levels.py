import itertools

import numpy as np
import pandas as pd
import pytest

import dircomm_core as dc
from dircomm_core.cli.main import main
from tests.support import dense
from tests.support.generated import nested_blocks, tied_groups
from tests.support.places import FIXTURES

VERSION_2 = FIXTURES / "version-2.dircomm"


def topics_in_fields(closeness):
    """Four fields of four topics. The closer the topics, the likelier a harvest finds fields."""
    return nested_blocks([40] * 16, 0.3, 0.003, 0, family=4, closeness=closeness)


@pytest.fixture(scope="module")
def levels():
    return dc.hierarchy(dc.harvest(topics_in_fields(20)))


def strongest(level):
    return (
        level.memberships().drop_duplicates(["node", "role"]).set_index(["node", "role"]).community
    )


def assert_nested(levels):
    for above, below in itertools.pairwise(levels):
        pairs = pd.concat({"below": strongest(below), "above": strongest(above)}, axis=1)
        inside = pairs.dropna(subset="below")
        assert inside.above.notna().all() and len(above) < len(below)
        assert (inside.groupby("below").above.nunique() == 1).all()


@pytest.mark.parametrize(("closeness", "position"), [(5, 1), (25, 0)])
def test_both_planted_levels_are_found_from_either(closeness, position):
    result = dc.harvest(topics_in_fields(closeness))
    levels = dc.hierarchy(result)
    assert [len(level) for level in levels] == [4, 16]
    assert levels.position == position and levels[position] is result
    assert_nested(levels)
    for level, size in zip(levels, (160, 40), strict=True):
        truth = [set(range(first, first + size)) for first in range(0, 640, size)]
        assert dc.overlapping_nmi([each.sources for each in level], truth) > 0.9


@pytest.mark.parametrize(("tie", "degree"), [(0, 20), (1, 3), (1, 20), (0.5, 8)])
def test_a_flat_network_has_one_level(tie, degree):
    result = dc.harvest(tied_groups(tie, degree=degree, mixing=0.2)[0])
    assert list(dc.hierarchy(result)) == [result]


@pytest.fixture(scope="module")
def debian():
    """A quarter of its packages as sources: uneven communities, overlap and small components."""
    edges = dc.example("debian").adjacency.tocoo()
    kept = edges.row % 4 == 0
    return dc.as_network(pd.DataFrame({"source": edges.row[kept], "target": edges.col[kept]}))


@pytest.mark.parametrize("settings", [{}, {"refine": False}, {"max_communities": 30}], ids=str)
def test_levels_nest_around_any_result(debian, settings):
    levels = dc.hierarchy(dc.harvest(debian, **settings))
    assert len(levels) > 1
    assert_nested(levels)


def test_threads_never_change_the_levels(levels):
    alone = dc.hierarchy(levels[levels.position], threads=1)
    assert [dense.members(each) for each in alone] == [dense.members(each) for each in levels]


def test_each_level_is_a_full_harvest(levels, tmp_path):
    (other,) = (each for each in levels if each is not levels[levels.position])
    assert other.coverage == sum(each.edges for each in other) / other.network.edge_count
    assert all(each.above_chance for each in dc.assess(other))
    assert len(dc.path_of(other, 0)) > 1
    dc.save(other, tmp_path / "level.dircomm")
    assert list(dc.load(tmp_path / "level.dircomm")) == list(other)


def test_a_kept_community_and_its_name_are_at_every_level(levels):
    field = levels[0][0]
    result = dc.harvest(field.network, keep=[field]).renamed(0, "Mine")
    around = dc.hierarchy(result)
    assert len(around) == 2
    assert [(level[0], level[0].name, level[0].kind) for level in around] == [
        (field, "Mine", "kept")
    ] * 2


def test_only_the_assessed_level_has_marks(levels):
    network = levels[0].network
    result = dc.harvest(network, keep=[levels[0][0]])
    marked = (each.internal.copy_with(stability=0.9, above_chance=True) for each in result)
    assessed = result.internal.replace(communities=tuple(marked))
    (other,) = (each for each in dc.hierarchy(assessed) if each is not assessed)
    assert other[0] == assessed[0]  # neither split nor merged, so it could keep its marks
    assert {(each.stability, each.above_chance) for each in other} == {(None, None)}


def test_tiny_and_empty_results_have_one_level():
    toy = dc.example("toy")
    assert len(dc.hierarchy(dc.harvest(toy))) == len(dc.hierarchy(dc.Harvest(toy))) == 1
    with pytest.raises(dc.InputError, match="result of a harvest, not a Network"):
        dc.hierarchy(toy)


def test_saved_levels_come_back_without_a_search(levels, tmp_path, monkeypatch):
    dc.save(levels, tmp_path / "levels.dircomm")
    monkeypatch.delattr("dircomm_core.method.levels.nesting.Workers")
    dc.save(dc.load(tmp_path / "levels.dircomm").renamed(0, "Mine"), tmp_path / "again.dircomm")
    loaded = dc.hierarchy(dc.load(tmp_path / "again.dircomm"))
    assert [list(each) for each in loaded] == [list(each) for each in levels]
    assert loaded[levels.position][0].name == "Mine"
    assert [dc.path_of(each, 0).best for each in loaded] == [
        dc.path_of(each, 0).best for each in levels
    ]


def test_the_file_of_version_2_opens_whole():
    result = dc.load(VERSION_2)
    assert result.settings == dc.Settings(
        tie=0.5, weight_power=0.3, background=False, resolution=1.5
    )
    assert (result.tie, result.weight_power, result[0].name) == (0.5, 0.3, "First")
    levels = dc.hierarchy(result)
    assert [len(each) for each in levels] == [3, 9]
    assert_nested(levels)


def test_tables_give_each_communitys_level_and_parent(levels, tmp_path):
    dc.export(levels, tmp_path / "communities.csv")
    dc.export(levels, tmp_path / "memberships.parquet")
    communities = pd.read_csv(tmp_path / "communities.csv")
    members = pd.read_parquet(tmp_path / "memberships.parquet")
    fields, topics = (members[members.level == n].drop_duplicates(["node", "role"]) for n in (1, 2))
    pairs = topics.merge(fields, on=["node", "role"]).groupby("community_x").community_y.first()
    assert communities.parent[communities.level == 2].tolist() == pairs.tolist()
    assert communities.parent[communities.level == 1].isna().tolist() == [True] * 4
    with pytest.raises(dc.InputError, match="only one level"):
        dc.export(levels, tmp_path / "network.gexf")


def test_the_commands_find_and_write_levels(levels, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    edges = np.argwhere(topics_in_fields(20))
    pd.DataFrame(edges, columns=["source", "target"]).to_csv("edges.csv", index=False)
    assert main(["hierarchy", "edges.csv", "--out", "out"]) == 0
    assert "16 communities" in capsys.readouterr().out
    assert pd.read_csv("out/communities.csv").level.value_counts().to_dict() == {1: 4, 2: 16}
    for number, level in enumerate(levels, 1):
        assert main(["export", "out/harvest.dircomm", "communities.csv", f"--level={number}"]) == 0
        assert len(pd.read_csv("communities.csv")) == len(level)
    assert main(["export", "out/harvest.dircomm", "communities.csv", "--level=3"]) == 2
    assert "has 2 levels" in capsys.readouterr().err
    assert main(["hierarchy", "out/harvest.dircomm", "--out", "fine", "--resolution=4"]) == 0
    assert len(dc.load("fine/harvest.dircomm")) == 16
