import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import dircomm_core as dc
from dircomm_core.community.kernels import take_block
from tests.core import dense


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
def test_taking_a_block_flags_its_edges_once(block):
    community = dc.as_community(*block)
    network = community.network
    taken = np.zeros(2 * network.edge_count, np.uint8)
    with network.internal.scratch() as scratch:
        counts = [
            take_block(network.internal.graph, taken, community.internal.roles, scratch)
            for _ in range(2)
        ]
        assert not scratch.places.any()
    rows, columns = np.nonzero(block[0])
    inside = np.isin(rows, block[1]) & np.isin(columns, block[2])
    assert counts == [inside.sum(), 0]
    assert taken.tolist() == [*inside, *inside[np.lexsort((rows, columns))]]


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
