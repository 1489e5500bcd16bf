"""The rules of docs/method.md for seeds and for the end of a harvest, and what `keep` promises."""

import itertools
import threading

import numpy as np
import pytest

import dircomm_core as dc
from tests.support import dense


@pytest.fixture(scope="module")
def planted():
    return dc.planted_network(1500, 20_000, 10, mixing=0.15, terminal_share=0.5)


@pytest.fixture(scope="module")
def faint():
    return dc.planted_network(3000, 9000, 20, mixing=0.6, terminal_share=1)[0]


def roles(community):
    return {("source", node) for node in community.sources} | set(community.terminals)


def test_the_first_seed_is_the_largest_in_degree(planted):
    network = planted[0]
    hub = int(np.argmax(network.adjacency.sum(axis=0)))
    opening = dc.path_of(dc.harvest(network, refine=False), 0)[0]
    assert list(opening.terminals) == [hub]


def test_a_community_is_mostly_new(faint):
    seen = set()
    for community in dc.harvest(faint, refine=False):
        assert len(roles(community) & seen) <= len(roles(community)) / 2
        seen |= roles(community)


def test_a_chosen_seed_grows_even_inside_a_kept_community(planted):
    network, truth = planted
    whole = max(truth, key=dc.Community.size)
    kept = dc.as_community(network, whole.sources[::3].append(whole.sources[1::3]), whole.terminals)
    seed = whole.terminals[0]
    result = dc.harvest(network, refine=False, keep=[kept], seeds=[(seed, "terminal")])
    assert list(dc.path_of(result, 1)[0].terminals) == [seed]


def test_seeds_of_one_round_do_not_share_a_community(faint):
    result = dc.harvest(faint, refine=False)
    grown = [each for each in result if each.kind == "grown"]
    for start, communities in itertools.groupby(grown, lambda each: each.internal.origin.after):
        earlier, claimed = set().union(*map(roles, result[:start])), set()
        for community in communities:
            assert len(roles(community) & claimed) <= 0.1 * len(roles(community))
            claimed |= roles(community) - earlier


def test_the_harvest_leaves_the_crumbs_unless_a_coverage_asks_for_them():
    matrix, parts = dense.blocks((100, 100), (100, 100), (100, 100), *[(3, 2)] * 200)
    for number, (sources, _) in enumerate(parts[3:]):
        matrix[sources[0], parts[number % 3][1][number // 3]] = 1
    default, thorough = (dc.harvest(matrix, refine=False, coverage=each) for each in (None, 1))
    assert 3 <= len(default) < 100 < len(thorough)


def test_a_preset_grows_small_components_like_any_other():
    matrix, parts = dense.blocks((2, 2), (9, 9), (9, 8), (9, 7))
    result = dc.harvest(matrix, preset="paper-simulation")
    assert dense.members(result) == [*parts[1:], parts[0]]
    assert {each.kind for each in result} == {"grown"}


def test_streaming_begins_with_the_kept_communities(planted):
    network, truth = planted
    streamed = list(dc.iter_harvest(network, keep=truth[:2]))
    assert streamed[:2] == list(truth[:2])
    assert streamed == list(dc.harvest(network, keep=truth[:2], refine=False))


@pytest.mark.parametrize("setting", [{"refine": True}, {"resolution": 1}], ids=str)
def test_streaming_refuses_to_refine(planted, setting):
    with pytest.raises(dc.InputError, match="cannot refine"):
        dc.iter_harvest(planted[0], **setting)


@pytest.mark.parametrize("refine", [True, False])
def test_a_limit_never_drops_a_kept_community(planted, refine):
    network, truth = planted
    result = dc.harvest(network, keep=truth[:3], max_communities=1, refine=refine)
    assert list(result) == list(truth[:3])


def test_a_stopped_harvest_keeps_to_its_limits(planted):
    stop = threading.Event()

    def watch(progress):
        if progress.stage == "refining":
            stop.set()

    result = dc.harvest(planted[0], max_communities=2, progress=watch, stop=stop)
    assert result.stopped and len(result) == 2


def test_progress_counts_the_edges_taken_and_then_the_refinement(planted):
    seen = []
    result = dc.harvest(planted[0], progress=seen.append)
    shares = {
        stage: [each.share for each in reports]
        for stage, reports in itertools.groupby(seen, lambda each: each.stage)
    }
    assert list(shares) == ["harvesting", "refining"]
    assert all(each == sorted(each) for each in shares.values())
    assert (shares["harvesting"][-1], shares["refining"][-1]) == (result.unrefined.coverage, 1)
