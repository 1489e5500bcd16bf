"""How far two results agree, in the library and on the command line."""

import numpy as np
import pandas as pd
import pytest

import dircomm_core as dc
from dircomm_core.cli.commands import compare as compare_command
from dircomm_core.cli.main import main

RING = dc.as_network(np.roll(np.eye(100), 1, axis=1))


def result_of(*groups, network=RING):
    """Each group of nodes is a community in both roles."""
    communities = (dc.as_community(network, list(each), list(each)) for each in groups)
    return dc.Harvest(network).internal.holding(communities)


def rows(table, *columns):
    return table.sort_index()[list(columns)].to_numpy().tolist()


def test_a_result_agrees_with_itself_even_where_communities_nest():
    result = result_of(range(40), range(10), range(30, 60))
    agreement = result.agreement(result)
    assert agreement.score == 1 and "100%" in agreement.summary
    assert rows(agreement.ours, "match", "relation") == [[1, "same"], [2, "same"], [3, "same"]]


def test_a_split_is_a_merge_the_other_way_round():
    whole = result_of(range(90, 100), range(60))
    cut = result_of(range(30), range(30, 50), range(50, 60), range(90, 100))
    agreement = whole.agreement(cut)
    assert agreement.ours.index.tolist() == [1, 0]
    assert rows(agreement.ours, "community", "size", "match", "overlap", "relation", "parts") == [
        [1, 20, 4, 1, "same", 1],
        [2, 120, 1, 0.5, "split", 3],
    ]
    assert rows(agreement.theirs, "match", "relation", "parts") == [
        *[[2, "merged", 3]] * 3,
        [1, "same", 1],
    ]
    assert agreement.score == pytest.approx((40 / 70 + (15 + 20 / 3 + 10 / 6 + 10) / 70) / 2)
    assert agreement.summary.startswith("They partly agree") and "52%" in agreement.summary
    pd.testing.assert_frame_equal(cut.agreement(whole).ours, agreement.theirs)


@pytest.mark.parametrize(
    ("others", "relation"),
    [
        ([range(18)], "same"),
        ([range(12)], "redrawn"),
        ([range(50)], "redrawn"),
        ([range(12), range(12, 13)], "redrawn"),
        ([[*range(10), *range(20, 50)], [*range(10, 20), *range(50, 80)]], "redrawn"),
        ([range(4), range(4, 8)], "missing"),
        ([range(6), range(6), range(6)], "missing"),
        ([range(each, each + 2) for each in range(0, 20, 2)], "split"),
    ],
)
def test_what_becomes_of_a_community(others, relation):
    assert result_of(range(20)).agreement(result_of(*others)).ours.relation.item() == relation


def test_a_stray_neighbour_in_a_larger_match_is_no_merge():
    ours = result_of(range(20), range(20, 22)).agreement(result_of(range(50))).ours
    assert ours.relation[0] == "redrawn"


def test_matches_are_those_of_plain_sets():
    random = np.random.default_rng(0)
    first, second = (
        [set(random.choice(100, size, replace=False).tolist()) for size in range(2, 50, step)]
        for step in (3, 5)
    )
    agreement = result_of(*first).agreement(result_of(*second))
    overlaps = np.array([[len(a & b) / len(a | b) for b in second] for a in first])
    for table, expected in ((agreement.ours, overlaps), (agreement.theirs, overlaps.T)):
        assert table.overlap.sort_index().tolist() == pytest.approx(expected.max(axis=1))
        assert table.match.sort_index().tolist() == (expected.argmax(axis=1) + 1).tolist()
        assert (table["size"] * (1 - table.overlap)).is_monotonic_decreasing


def test_roles_without_an_edge_do_not_count_against_a_method_on_nodes():
    network = dc.as_network(np.kron(np.diag([1, 0, 1], 1), np.ones((5, 5))))
    assert dc.harvest(network).agreement(dc.compare(network, "leiden-plain")).score == 1


def test_nothing_in_common_and_nothing_at_all():
    some, none = result_of(range(10)), result_of()
    for other in (none, result_of(range(50, 60))):
        agreement = some.agreement(other)
        assert agreement.score == other.agreement(some).score == 0
        assert agreement.ours.match.isna().all() and agreement.ours.relation.item() == "missing"
    assert "Only one" in some.agreement(none).summary
    assert none.agreement(none).score == 1 and "Neither" in none.agreement(none).summary
    assert none.agreement(some).ours.dtypes.equals(some.agreement(some).ours.dtypes)


def test_only_results_of_one_network_are_compared(tmp_path):
    result = result_of(range(10))
    dc.save(result, tmp_path / "a.dircomm")
    assert result.agreement(dc.load(tmp_path / "a.dircomm")).score == 1
    relabelled = pd.DataFrame({"source": np.arange(100), "target": np.arange(1, 101) % 100}) + 1
    for other in (RING.adjacency.T, relabelled, dc.example("toy")):
        with pytest.raises(dc.InputError, match="different networks"):
            result.agreement(dc.Harvest(dc.as_network(other)))
    with pytest.raises(dc.InputError, match="not a list"):
        result.agreement(list(result))


@pytest.fixture
def compared(tmp_path, capsys):
    def run(file, *flags, code=0):
        arguments = ["compare", str(file), "--method", "di-sim", "--out", str(tmp_path / "out")]
        assert main([*arguments, *flags]) == code
        return capsys.readouterr().out

    return run


def test_the_command_says_how_far_it_agrees_with_the_harvest(compared):
    network = dc.example("fans")
    agreement = dc.harvest(network).agreement(dc.compare(network, "di-sim", communities=2))
    printed = compared("fans", "--communities", "2")
    assert agreement.summary in printed
    ours, theirs = printed.split("that differ most")[1:]
    assert agreement.ours.name.iloc[0] in ours and "merged with" in ours
    assert agreement.theirs.name.iloc[0] in theirs and "split into" in theirs
    assert "agree" not in compared("fans", "--no-agreement")


def test_the_command_uses_a_saved_harvest_as_it_is(compared, tmp_path):
    saved = dc.harvest(dc.example("fans"), max_communities=1).renamed(0, "mine\x1b[2J")
    dc.save(saved, tmp_path / "a.dircomm")
    printed = compared(tmp_path / "a.dircomm", "--communities", "2")
    assert saved.agreement(dc.load(tmp_path / "out/harvest.dircomm")).summary in printed
    assert "mine\\x1b[2J" in printed


def test_a_saved_comparison_is_not_taken_for_the_harvest(compared, tmp_path):
    dc.save(dc.compare(dc.example("fans"), "di-sim", communities=2), tmp_path / "a.dircomm")
    assert compared(tmp_path / "a.dircomm") == compared("fans")


def test_a_stopped_harvest_gives_no_agreement_and_leaves_the_files(compared, monkeypatch, tmp_path):
    monkeypatch.setattr(compare_command, "harvest", lambda n, **_: dc.Harvest(n, stopped=True))
    assert "agree" not in compared("toy", code=130)
    assert len(dc.load(tmp_path / "out/harvest.dircomm")) == 2
