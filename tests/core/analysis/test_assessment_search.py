"""`assess` repeats the search that gave the result, with the randomness that it is given."""

import pytest

import dircomm_core as dc
from dircomm_core.analysis.checks.assessment import verdict


@pytest.fixture(scope="module")
def planted():
    return dc.planted_network(300, 3000, 4, mixing=0.25, terminal_share=0.5, random_state=3)


def stabilities(result):
    return [each.stability for each in result]


def test_a_shuffle_is_harvested_with_the_same_settings(planted):
    def sizes(**settings):
        return dc.assess(dc.harvest(planted[0], refine=False, **settings)).chance["size"]

    assert sizes(max_size=25).max() <= 25 < sizes().max()


def test_a_shuffle_is_searched_with_the_same_other_method(planted):
    result = dc.assess(dc.compare(planted[0], "di-sim", communities=3))
    assert len(result.chance) == 3
    assert set(result.chance.kind) == {each.kind for each in result}


def test_random_state_fixes_the_shuffles_and_the_members_to_grow_from(planted):
    result = dc.harvest(planted[0], refine=False, max_communities=4)
    first, again, other = (dc.assess(result, random_state=state) for state in (1, 1, 2))
    assert first.chance.equals(again.chance) and stabilities(first) == stabilities(again)
    assert not first.chance.equals(other.chance) and stabilities(first) != stabilities(other)


@pytest.mark.parametrize("setting", [{"penalty": "elastic-net"}, {"omega": 5}], ids=str)
def test_stability_regrows_with_the_results_penalty_and_omega(planted, setting):
    network, truth = planted
    plain, changed = (
        dc.assess(dc.harvest(network, keep=truth, max_communities=4, refine=False, **each))
        for each in ({}, setting)
    )
    assert list(plain) == list(changed) and stabilities(plain) != stabilities(changed)


def test_the_verdict_counts_only_the_edges_of_communities_above_chance(planted):
    network, truth = planted
    real = max(truth, key=dc.Community.size)
    junk = dc.as_community(network, range(0, 300, 2), range(1, 300, 2))
    result = dc.assess(dc.harvest(network, keep=[junk, real], max_communities=2, refine=False))
    share = real.edges / network.edge_count
    assert verdict(result) == (
        f"1 of 2 communities is better than chance, holding {share:.0%} of the edges."
    )
