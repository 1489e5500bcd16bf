import threading
from collections import Counter

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import dircomm_core as dc
from dircomm_core.analysis.checks.assessment import verdict
from dircomm_core.analysis.checks.assessment.evidence import evidence_of
from dircomm_core.analysis.checks.assessment.shuffle import shuffled
from dircomm_core.workers import Workers

NOTHING = "nothing better than chance"


def random_network(nodes, edges, tail=None, spread=None):
    random = np.random.default_rng(nodes + edges)
    appeal = 1 + random.pareto(tail, (2, nodes)) if tail else np.ones((2, nodes))
    ends = [random.choice(nodes, edges, p=side / side.sum()) for side in appeal]
    table = pd.DataFrame({"source": ends[0], "target": ends[1]})
    if spread:
        table["weight"] = random.lognormal(0, spread, edges)
    return dc.as_network(table, sum_repeats=False)


def shuffles(network, count=1):
    random = np.random.default_rng(1)
    with Workers(1) as workers:
        return [shuffled(network, random, workers) for _ in range(count)]


@pytest.fixture(scope="module")
def planted():
    return dc.planted_network(600, 9000, 4, mixing=0.15, terminal_share=0.5, random_state=3)


@pytest.fixture(scope="module")
def assessed(planted):
    return dc.assess(dc.harvest(planted[0]))


def test_shuffle_keeps_degrees_and_each_sources_weights():
    network = random_network(300, 3000, tail=1.5, spread=1)
    before, after = network.adjacency.toarray(), shuffles(network)[0].adjacency.toarray()
    for axis in (0, 1):
        np.testing.assert_array_equal((before > 0).sum(axis), (after > 0).sum(axis))
    assert not after.diagonal().any()
    np.testing.assert_allclose(np.sort(before / before.sum()), np.sort(after / after.sum()), 1e-5)
    assert ((before > 0) & (after > 0)).sum() < 0.3 * network.edge_count


def test_shuffle_draws_every_graph_about_equally():
    ring = dc.as_network(np.roll(np.eye(4), 1, axis=1))
    drawn = Counter(tuple(twin.adjacency.indices) for twin in shuffles(ring, 135))
    assert len(drawn) == 9  # the derangements of four nodes
    assert stats.chisquare(list(drawn.values())).pvalue > 0.001


def test_evidence_is_half_the_g_statistic(planted):
    network, (community, *_) = planted
    matrix = network.adjacency.toarray()
    rows, columns = (network.labels.isin(p) for p in (community.sources, community.terminals))
    table = [[matrix[r][:, c].sum() for c in (columns, ~columns)] for r in (rows, ~rows)]
    g = stats.chi2_contingency(table, correction=False, lambda_="log-likelihood").statistic
    assert evidence_of(network, [community]).explained[0, 0] == pytest.approx(g / 2)


@pytest.mark.parametrize(
    "shape",
    [
        (20, 50),
        (100, 4000),
        (600, 700),
        (500, 2500),
        (800, 3000, 1.2),
        (400, 2000, None, 2),
    ],
)
@pytest.mark.parametrize("method", ["harvest", "unrefined", "leiden"])
def test_random_networks_have_nothing_better_than_chance(shape, method):
    network = random_network(*shape)
    if method == "leiden":
        result = dc.compare(network, method)
    else:
        result = dc.harvest(network, refine=method == "harvest")
    assert NOTHING in verdict(dc.assess(result))


def test_planted_communities_are_stable_and_above_chance(assessed):
    large = [each for each in assessed if each.size() > 30]
    assert len(large) >= 3
    assert all(each.above_chance and each.stability > 0.6 for each in large)
    assert NOTHING not in verdict(assessed)
    assert assessed.to_frame().stability.between(0, 1).all()


def test_weak_planted_communities_are_above_chance():
    network, _ = dc.planted_network(1000, 6000, 8, mixing=0.4, terminal_share=1)
    result = dc.assess(dc.harvest(network))
    assert sum(each.new_edges for each in result if each.above_chance) > 0.3 * network.edge_count
    assert result.chance.conductance.between(0, 1).all() and len(result.chance)


def test_communities_of_weight_alone_are_stable_and_above_chance():
    blocks = 1 + 8 * np.kron(np.roll(np.eye(3), 1, axis=1), np.ones((20, 20)))
    weights = np.random.default_rng(0).exponential(blocks)
    result = dc.assess(dc.compare(weights, "leiden"))
    assert [(each.above_chance, each.stability > 0.8) for each in result] == [(True, True)] * 3


def test_toy_is_better_than_chance():
    result = dc.assess(dc.harvest(dc.example("toy")))
    assert verdict(result) == "Both communities are better than chance, holding 88% of the edges."


def test_kept_communities_are_judged_on_their_merits(planted):
    network, truth = planted
    junk = dc.as_community(network, range(0, 600, 5), range(1, 600, 5))
    real = max(truth, key=dc.Community.size)
    first, second, *_ = dc.assess(dc.harvest(network, keep=[junk, real]))
    assert (first.above_chance, second.above_chance) == (False, True)
    assert first.stability < 0.2 < 0.8 < second.stability


def test_threads_change_nothing_and_the_input_stays(planted, assessed):
    result, seen = dc.harvest(planted[0]), []
    again = dc.assess(result, threads=1, progress=seen.append)
    pd.testing.assert_frame_equal(again.to_frame(), assessed.to_frame())
    pd.testing.assert_frame_equal(again.chance, assessed.chance)
    assert list(again) == list(result) and result[0].stability is None
    assert seen[-1][:2] == ("regrowing", 1)


def test_stop_gives_no_verdict_from_half_a_shuffle(planted):
    stop = threading.Event()
    result = dc.assess(
        dc.harvest(planted[0]), stop=stop, progress=lambda now: now.share and stop.set()
    )
    assert result[0].above_chance is None
    assert "not been compared" in verdict(result)


def test_empty_result_and_wrong_argument(planted):
    assert NOTHING in verdict(dc.assess(dc.Harvest(planted[0])))
    with pytest.raises(dc.InputError, match="result of harvest"):
        dc.assess(planted[0])


def test_cora_is_better_than_chance_and_its_shuffle_is_not(shared_data):
    cora = dc.read_network(shared_data / "networks" / "cora" / "out.subelj_cora_cora")
    result = dc.assess(dc.harvest(cora, refine=False, max_communities=20))
    assert sum(each.above_chance for each in result) >= 15
    twin = dc.harvest(shuffles(cora)[0], refine=False, max_communities=20)
    assert NOTHING in verdict(dc.assess(twin))
