import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import dircomm_core as dc
from dircomm_core.model.community.taken import Blocks, free_edges, has_free_edge
from dircomm_core.workers import Workers
from tests.support import dense


@st.composite
def blocks(draw):
    matrix = draw(dense.matrices())
    part = st.sets(st.integers(0, len(matrix) - 1), min_size=1).map(sorted)
    return matrix, draw(part), draw(part)


@given(blocks())
def test_measures_match_their_definitions(block):
    matrix, sources, terminals = block
    community = dc.as_community(matrix, sources, terminals)
    cut, volume = dense.cut_and_volume(matrix, sources, terminals)
    smaller = min(volume, 2 * matrix.sum() - volume)
    assert (community.cut, community.volume) == pytest.approx((cut, volume))
    assert community.edges == np.count_nonzero(matrix[sources][:, terminals])
    assert community.size(1.5) == len(sources) + 1.5 * len(terminals)
    assert community.commonality == len({*sources} & {*terminals}) / len({*sources, *terminals})
    expected = cut / smaller if smaller > 1e-9 else math.nan
    assert dc.conductance(matrix, sources, terminals) == pytest.approx(expected, nan_ok=True)


@given(blocks())
def test_phi_is_one_minus_twice_u_q_v(block):
    matrix, sources, terminals = block
    community = dc.as_community(matrix, sources, terminals)
    if 0 < community.volume <= matrix.sum():
        u, v = np.zeros((2, len(matrix)))
        u[sources] = np.sqrt(matrix.sum(axis=1)[sources] / community.volume)
        v[terminals] = np.sqrt(matrix.sum(axis=0)[terminals] / community.volume)
        assert community.conductance == pytest.approx(1 - 2 * u @ dc.laplacian(matrix) @ v)


@given(dense.matrices())
def test_sigma_one_has_the_multiplicity_of_the_components(matrix):
    laplacian = dc.laplacian(matrix).toarray()
    np.testing.assert_allclose(laplacian, dense.laplacian(matrix))
    sigmas = np.linalg.svd(laplacian, compute_uv=False)
    components = dc.directional_components(matrix)
    assert sigmas[0] == pytest.approx(1)
    assert np.count_nonzero(sigmas > 1 - 1e-9) == len(components)
    assert sum(each.edges for each in components) == np.count_nonzero(matrix)
    assert all(each.cut == 0 for each in components)


@given(blocks())
def test_strengths_weigh_inside_edges_by_their_surprise(block):
    matrix, sources, terminals = block
    matrix = matrix / matrix[matrix > 0].mean()
    inside = matrix[sources][:, terminals].sum(axis=1)
    expected = matrix[sources].sum(axis=1) * matrix[:, terminals].sum() / matrix.sum()
    strengths = dc.as_community(matrix, sources, terminals).source_strengths
    assert strengths.is_monotonic_decreasing
    reference = inside * np.log1p(inside / (expected + 1e-30))
    np.testing.assert_allclose(strengths[sources], reference, rtol=1e-5)


@given(blocks())
def test_typicality_is_the_mean_over_edges_of_how_many_sources_share_them(block):
    matrix, sources, terminals = block
    matrix = matrix / matrix[matrix > 0].mean()
    inside, degrees = matrix[sources][:, terminals], matrix[sources].sum(axis=1)
    expected = inside @ np.log(np.maximum((inside > 0).sum(axis=0), 1))
    if expected.any():
        expected /= (degrees + np.median(degrees[degrees > 0])) * np.log(len(sources))
    found = dc.as_community(matrix, sources, terminals).source_typicality
    assert found.is_monotonic_decreasing
    np.testing.assert_allclose(found[sources], expected, rtol=1e-5)


def test_neither_the_longest_nor_the_shortest_list_leads_the_sources():
    matrix = np.zeros((50, 50))
    matrix[0, 10:50] = matrix[1, 10] = matrix[2:8, 10:15] = 1
    community = dc.as_community(matrix, range(8), range(10, 50))
    assert set(community.source_typicality.index[:6]) == set(range(2, 8))
    # Programs pair these two by position.
    assert community.sources[0] == 0 and community.sources.equals(community.source_strengths.index)


@given(dense.matrices(), st.integers(0, 999))
def test_an_edge_belongs_to_the_first_block_that_holds_it(matrix, seed):
    network, linked = dc.as_network(matrix), matrix > 0
    graph, members = (
        network.internal.graph,
        np.random.default_rng(seed).random((6, 2, len(matrix))) < 0.6,
    )
    roles = [np.flatnonzero(each).astype(np.int32) for each in members]
    all_six, free, expected = Blocks(2 * len(matrix), roles), linked.copy(), []
    for count, (sources, terminals) in enumerate(members):
        expected.append(np.count_nonzero(free[np.ix_(sources, terminals)]))
        places = np.zeros(2 * len(matrix), np.int32)
        assert free_edges(graph, all_six.taken, count, roles[count], places) == expected[-1]
        assert not places.any()
        free[np.ix_(sources, terminals)] = False
    with Workers(1) as workers:
        assert all_six.new_edges(graph, workers).tolist() == expected
    for role, is_free in enumerate([*free.any(axis=1), *free.any(axis=0)]):
        assert has_free_edge(graph, all_six.taken, np.array([role], np.int32)) == is_free


def test_the_directional_cut_counts_edges_both_ways():
    matrix, (first, second) = dense.blocks((2, 2), (2, 2))
    matrix[0, 6], matrix[4, 2], matrix[2, 4] = 2, 3, 100
    network = dc.as_network(matrix)
    assert dc.directional_cut(*(dc.as_community(network, *part) for part in (first, second))) == 5


def test_phi_of_the_whole_graph_is_said_to_be_undefined():
    (whole,) = dc.directional_components(dense.blocks((2, 3))[0])
    assert math.isnan(whole.conductance)
    assert "undefined" in repr(whole)


@pytest.mark.parametrize(("sources", "cause"), [([], "at least one source"), ([9], "no node 9")])
def test_bad_members_are_named(sources, cause):
    with pytest.raises(dc.InputError, match=cause):
        dc.conductance(np.eye(3, k=1), sources, [1])
