"""What the refinement estimates: the tie of roles, the use of weights, and the background."""

import numpy as np
import pandas as pd
import pytest

import dircomm_core as dc
from dircomm_core.cli.main import main
from dircomm_core.method.refinement import constants
from dircomm_core.method.refinement.merges import merge_pairs, merge_unsupported
from dircomm_core.method.refinement.ties import Tie
from dircomm_core.method.refinement.weights import Weighing
from dircomm_core.workers import Workers
from tests.support import dense
from tests.support.exported import export_bytes
from tests.support.generated import blocks_in_noise, tied_groups


def with_truth(matrix, sources, terminals):
    network = dc.as_network(matrix)
    parts = (
        [np.flatnonzero(each == group) for each in (sources, terminals)] for group in set(sources)
    )
    return network, [dc.as_community(network, *each) for each in parts]


def score(network, truth, **settings):
    return dc.overlapping_nmi(dc.harvest(network, **settings), truth)


def noisy_weights(spread=2.5):
    matrix, *groups = tied_groups(0, nodes=600, degree=20)
    return matrix * np.random.RandomState(1).lognormal(0, spread, matrix.shape), *groups


@pytest.mark.parametrize("tie", [0, 0.5, 1])
def test_the_tie_is_estimated(tie):
    result = dc.harvest(tied_groups(tie)[0])
    assert result.tie == pytest.approx(tie, abs=0.1 if tie else 0)
    assert result.weight_power is None


def test_the_tie_helps_where_roles_belong_together_and_can_be_overridden():
    network, truth = with_truth(*tied_groups(1))
    assert score(network, truth) > score(network, truth, tie=0) + 0.15
    assert dc.harvest(network, tie=0.25).tie == 0.25


def test_a_cycle_of_groups_is_not_tied():
    groups = np.arange(300) // 100
    chances = np.where(np.equal.outer((groups + 1) % 3, groups), 0.08, 0.005)
    matrix = np.random.RandomState(0).random_sample(chances.shape) < chances
    result = dc.harvest(matrix.astype(float))
    assert (result.tie, len(result)) == (0, 3)
    assert max(each.commonality for each in result) < 0.05


def test_a_tie_is_no_edge():
    matrix = tied_groups(1, degree=3, mixing=0.1)[0]
    np.fill_diagonal(matrix, 0)
    result = dc.harvest(matrix)
    assert result.tie > 0.5 and result.network.edge_count == matrix.sum()
    for community in result:
        sources, terminals = list(community.sources), list(community.terminals)
        inside = matrix[np.ix_(sources, terminals)].sum()
        assert community.edges == inside > 0
        assert community.cut == matrix[sources].sum() + matrix[:, terminals].sum() - 2 * inside


def test_a_small_component_joins_its_nodes_other_roles_and_is_never_cut():
    matrix, groups, _ = tied_groups(1, degree=8)
    citing, cited = np.flatnonzero(groups == 0)[:2]
    matrix[citing], matrix[:, cited] = 0, 0
    matrix[citing, cited] = 1

    def holder(**settings):
        (found,) = (each for each in dc.harvest(matrix, **settings) if citing in each.sources)
        assert cited in found.terminals
        return found

    assert holder().size() > 100
    assert (holder(tie=0).size(), holder(tie=0).kind) == (2, "component")


def test_weights_that_are_noise_count_for_little():
    network, truth = with_truth(*noisy_weights())
    result = dc.harvest(network)
    assert result.weight_power <= 0.2 and dc.overlapping_nmi(result, truth) > 0.95
    assert score(network, truth, weight_power=1) < 0.8


def test_a_complete_network_is_divided_by_its_weights():
    groups = np.arange(160) // 20
    means = np.where(np.equal.outer(groups, groups), 2.0, 1.0)
    matrix = means * np.random.RandomState(0).lognormal(0, 0.5, means.shape)
    network, truth = with_truth(matrix, groups, groups)
    result = dc.harvest(network)
    assert result.weight_power >= 0.5 and dc.overlapping_nmi(result, truth) > 0.9
    assert len(dc.hierarchy(result)) == 1
    assert len(dc.harvest(network, weight_power=0)) == 1


def test_neither_row_order_nor_the_unit_of_weights_matters():
    matrix = noisy_weights(0.7)[0]
    sources, targets = matrix.nonzero()
    table = pd.DataFrame({"source": sources, "target": targets, "weight": matrix[matrix > 0]})
    result = dc.harvest(table)
    other = dc.harvest(table.sample(frac=1, random_state=0).assign(weight=lambda t: t.weight * 1e7))
    assert 0 < result.weight_power == other.weight_power
    assert dense.members(result) == dense.members(other)


def test_observations_match_their_dense_definition(monkeypatch):
    monkeypatch.setattr(constants, "LEVELLING_PASSES", 500)
    random = np.random.RandomState(0)
    matrix = random.lognormal(0, 1, (12, 12)) * (random.random_sample((12, 12)) < 0.6)
    np.fill_diagonal(matrix, 0)
    rows, columns = matrix.nonzero()
    logs = np.log(matrix[rows, columns])
    logs -= logs.mean()
    ends = np.eye(24)[rows] + np.eye(24)[columns + 12]
    values = np.exp(
        0.7 * (logs - ends @ np.linalg.solve(ends.T @ ends + np.eye(24), ends.T @ logs))
    )
    pairs = np.append(values, np.zeros(144 - len(values)))
    with Workers(1) as workers:
        graph = Weighing(dc.as_network(matrix).internal.graph, workers).graph(0.7)
    expected = values / (pairs.var() / pairs.mean())
    np.testing.assert_allclose(graph.weights[: len(values)], expected, rtol=1e-4)


def test_weights_of_any_range_are_survived():
    matrix = tied_groups(0, nodes=300, degree=20)[0]
    matrix *= 10.0 ** np.random.RandomState(0).uniform(-150, 150, matrix.shape)
    assert len(dc.harvest(matrix)) > 1 and len(dc.harvest(matrix, weight_power=1))


@pytest.mark.parametrize(("count", "degree"), [(1, 8), (4, 8), (3, 30)])
def test_tight_groups_in_noise_come_back_at_their_own_size(count, degree):
    matrix, blocks = blocks_in_noise(count, 30, 0.6, degree=degree)
    network = dc.as_network(matrix)
    found = [each for each in dc.harvest(network) if each.kind != "component"]
    assert len(found) == count
    assert dc.overlapping_nmi(found, [dc.as_community(network, *each) for each in blocks]) > 0.95
    assert len(dc.harvest(network, background=False).memberships()) > 2900


def test_sparse_real_communities_keep_their_weak_members_unless_asked():
    network = dc.as_network(tied_groups(0, degree=6)[0])
    linked = np.count_nonzero(network.internal.graph.degrees)
    assert len(dc.harvest(network).memberships()) >= linked
    assert len(dc.harvest(network, background=True).memberships()) < 0.95 * linked


@pytest.mark.parametrize(("degree", "mutual"), [(4, False), (4, True), (30, False)])
def test_a_random_network_has_one_level_and_is_no_better_than_chance(degree, mutual):
    matrix = blocks_in_noise(0, 0, 0, nodes=600, degree=degree)[0]
    result = dc.assess(dc.harvest(np.maximum(matrix, matrix.T) if mutual else matrix))
    assert not any(each.above_chance for each in result)
    assert len(dc.hierarchy(result)) == 1
    assert (len(result) == 1) == (degree == 30)


@pytest.mark.parametrize(
    "settings",
    [
        {"tie": 1.5},
        {"tie": -0.1},
        {"weight_power": np.nan},
        {"weight_power": True},
        {"background": "yes"},
        {"tie": 0, "refine": False},
        {"background": False, "preset": "paper-cora"},
    ],
)
def test_a_wrong_override_is_refused_by_name(settings):
    with pytest.raises(dc.InputError, match=next(iter(settings))):
        dc.harvest(dc.example("toy"), **settings)


def test_the_command_and_the_report_say_what_was_estimated_and_what_was_chosen(tmp_path, capsys):
    sources, targets = (matrix := noisy_weights()[0]).nonzero()
    table = pd.DataFrame({"source": sources, "target": targets, "weight": matrix[matrix > 0]})
    table.to_csv(tmp_path / "edges.csv", index=False)
    flags = f"harvest {tmp_path}/edges.csv --out {tmp_path} --no-assess --weight-power 0"
    assert main([*flags.split(), "--no-background"]) == 0
    result = dc.load(tmp_path / "harvest.dircomm")
    assert result.settings == dc.Settings(weight_power=0, background=False)
    for text in (capsys.readouterr().out, export_bytes(result, "report.html").decode()):
        assert "independently (tie 0). Weights are ignored (power 0), as you chose." in text
        assert f"The resolution is {result.resolution:.2g}." in text


def test_a_small_component_stays_whole_at_any_resolution():
    matrix = np.pad(tied_groups(0, degree=8)[0], (0, 40))
    chain = np.arange(1200, 1219)
    matrix[chain, chain + 20] = matrix[chain + 1, chain + 20] = 1
    last = [each for each in dc.harvest(matrix, resolution=2000) if each.kind == "component"]
    assert [each.edges for each in last] == [38]


def test_the_power_follows_the_communities_and_not_just_the_spread_of_weights():
    matrix, sources, terminals = noisy_weights(0.45)
    assert dc.harvest(matrix).weight_power <= 0.6
    telling = (matrix > 0) * np.where(np.equal.outer(sources, terminals), 30, 1)
    assert dc.harvest(telling).weight_power >= 0.6


def test_heavy_weights_inside_flat_communities_make_no_level():
    groups = np.arange(300) // 30
    means = np.where(np.equal.outer(groups, groups), 3.0, 1.0)
    matrix = means * np.random.RandomState(0).lognormal(0, 0.8, means.shape)
    assert [len(level) for level in dc.hierarchy(dc.harvest(matrix, weight_power=1))] == [10]


def test_faint_communities_stand_together_although_no_two_can_pay_to_stay_apart():
    matrix, *groups = tied_groups(0, groups=4, degree=10, mixing=0.6)
    graph = dc.as_network(matrix).internal.graph
    labels = np.where(graph.degrees > 0, np.concatenate(groups), -1).astype(np.int32)
    with Workers(1) as workers:
        assert merge_pairs(graph, labels, 1.0, workers).max() < 3
        assert merge_unsupported(graph, labels, Tie.of(labels), workers).max() == 3


def test_two_sparse_camps_are_not_cut_into_fragments():
    network, truth = with_truth(*tied_groups(1, nodes=2000, groups=2, degree=6, mixing=0.3))
    result = dc.harvest(network)
    assert len(result) == 2 and dc.overlapping_nmi(result, truth) > 0.8


def test_keeping_a_community_costs_the_others_none_of_their_tied_members():
    network = dc.as_network(tied_groups(1, degree=4, mixing=0.2)[0])
    first = dc.harvest(network)[0]
    odd = dc.as_community(network, first.sources[-1:], first.terminals[-1:])
    members = dc.harvest(network, keep=[odd]).memberships()
    assert (members.strength[members.community > 1] == 0).sum() > 5
