import itertools
from unittest import mock

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import dircomm_core as dc
from dircomm_core.method.refinement import beliefs, constants, messages, partition
from dircomm_core.method.refinement.connect import connected
from dircomm_core.method.refinement.contraction import contract
from dircomm_core.method.refinement.driver import refine
from dircomm_core.method.refinement.labels import renumber
from dircomm_core.workers import Workers
from tests.support import dense


@pytest.fixture(scope="module")
def workers():
    with Workers(2) as pool:
        yield pool


@pytest.fixture(scope="module")
def planted():
    return dc.planted_network(1000, 25_000, 8, mixing=0.2, terminal_share=0.5)


@st.composite
def labelled(draw):
    matrix = draw(dense.matrices())
    matrix /= matrix[matrix > 0].mean()
    graph = dc.as_network(matrix).internal.graph
    labels = np.random.default_rng(draw(st.integers(0, 99))).integers(3, size=2 * len(matrix))
    return matrix, graph, np.where(graph.degrees > 0, labels, -1).astype(np.int32)


def modularity(matrix, labels, resolution):
    surplus = matrix - resolution * np.outer(matrix.sum(axis=1), matrix.sum(axis=0)) / matrix.sum()
    return surplus[np.equal.outer(*np.split(labels, 2))].sum() / matrix.sum()


def searched_as(large):
    return mock.patch.object(constants, "THOROUGH_EDGES", 0 if large else constants.THOROUGH_EDGES)


@given(labelled(), st.floats(0.3, 3), st.booleans())
def test_moves_merges_and_splits_never_lower_modularity(workers, case, resolution, large):
    matrix, graph, labels = case
    penalty = resolution / matrix.sum()
    before = modularity(matrix, labels, resolution)
    fit = partition.Fit.of(graph, labels, workers)
    assert fit.modularity(resolution) == pytest.approx(before, abs=1e-5)
    moved = partition.move(graph, labels, penalty, workers)
    with searched_as(large):
        improved = partition.improve(graph, moved, penalty, workers)
    scores = [before, *(modularity(matrix, each, resolution) for each in (moved, improved))]
    assert (np.diff(scores) > -1e-5).all()


@given(labelled(), st.booleans())
def test_the_contracted_graph_matches_the_dense_one(workers, case, large):
    matrix, graph, labels = case
    parts, count = renumber(labels)
    with searched_as(large):
        coarse = contract(graph, parts, count, workers)
    actual = np.zeros((count, count))
    actual[np.repeat(np.arange(count), np.diff(coarse.offsets)), coarse.neighbours] = coarse.weights
    rows, columns = np.split(np.equal.outer(parts, np.arange(count)), 2)
    between = rows.T @ matrix @ columns
    np.testing.assert_allclose(actual, (between + between.T) * (1 - np.eye(count)), rtol=1e-5)


@given(labelled())
def test_any_labelling_is_made_connected(workers, case):
    matrix, graph, labels = case
    joined = connected(graph, labels, workers)
    assert ((joined >= 0) == (labels >= 0)).all()
    for label in range(joined.max() + 1):
        sources, terminals = map(np.flatnonzero, np.split(joined == label, 2))
        assert len(sources) and len(terminals)
        assert dense.pieces(matrix, sources, terminals)[0] == 1


def test_belief_propagation_is_exact_on_a_tree():
    """Sources 0 to 2 and terminals 3 and 4 are in doubt, between settled leaves of both groups."""
    matrix = np.zeros((15, 15))
    doubtful = np.array([0, 1, 2, 15 + 3, 15 + 4], np.int32)
    labels = np.full(30, -1, np.int32)
    labels[doubtful] = 0
    matrix[[0, 1, 1, 2], [3, 3, 4, 4]] = 1, 2, 0.5, 1
    for place, role in enumerate(doubtful):
        for group in (0, 1):
            leaf, weight = 5 + 2 * place + group, 0.5 + (place + group) % 3
            matrix[(role, leaf) if role < 15 else (leaf, role - 15)] = weight
            labels[leaf + 15 * (role < 15)] = group
    graph, matrix = dc.as_network(matrix).internal.graph, matrix / matrix[matrix > 0].mean()
    model = messages.Model(
        np.array([3.0, 2]), np.array([0.25, 0.75]), np.array([0.3, 0.1]), 0, 0, 0.0, np.ones(2)
    )
    state = beliefs._certain_beliefs(graph, labels, doubtful, Workers(1))
    for side in [doubtful[:3], doubtful[3:]] * 6:
        messages.update_roles(graph, side, state, model._replace(mean_field=0.0, spread=0.0))

    exact = np.zeros((5, 2))
    for groups in map(np.array, itertools.product((0, 1), repeat=5)):
        labels[doubtful] = groups
        together = matrix * np.equal.outer(*np.split(labels, 2))
        own = model.priors[groups] * np.exp(-model.fields[groups] * graph.degrees[doubtful])
        exact[range(5), groups] += own.prod() * np.prod(model.ratios[labels[:15], None] ** together)
    exact /= exact.sum(axis=1, keepdims=True)
    actual = np.take_along_axis(state.chances[:, :2], np.argsort(state.groups[:, :2]), axis=1)
    np.testing.assert_allclose(actual, exact, atol=1e-4)


def test_a_poor_start_is_split_and_merged(workers, planted):
    network, truth = planted
    lumped = dc.as_community(
        network,
        [node for each in truth[:4] for node in each.sources],
        [node for each in truth[:4] for node in each.terminals],
    )
    halves = [
        dc.as_community(network, each.sources[half::2], each.terminals[half::2])
        for each in truth[4:]
        for half in (0, 1)
    ]
    result = refine(
        dc.Harvest(network).internal.holding([lumped, *halves]), workers, lambda _: None
    )
    assert len(result) == len(truth)
    assert dc.overlapping_nmi(result, truth) > 0.97


def test_refinement_rescues_a_faint_harvest():
    network, truth = dc.planted_network(2000, 20_000, 8, mixing=0.4, terminal_share=0.3)
    result = dc.harvest(network)
    assert dc.overlapping_nmi(result, truth) > max(dc.overlapping_nmi(result.unrefined, truth), 0.8)


@pytest.mark.parametrize("overlap", [0, 0.2])
def test_overlap_is_found_where_it_was_planted_and_not_elsewhere(overlap):
    network, truth = dc.planted_network(3000, 150_000, 20, overlap=overlap, terminal_share=0.5)
    result = dc.harvest(network)
    repeated = result.memberships().duplicated(["node", "role"]).sum()
    assert repeated == pytest.approx(4500 * overlap, abs=10, rel=0.2)
    assert dc.overlapping_nmi(result, truth) > 0.9


def test_a_large_noisy_block_is_not_cut_in_two():
    network, truth = dc.planted_network(10_000, 200_000, 2, mixing=0.4)
    assert len(dc.harvest(network, resolution=1)) > len(dc.harvest(network)) == len(truth)
    assert [each.edges for each in dc.harvest(np.ones((50, 50)))] == [50 * 49]


def test_communities_that_only_the_weights_show_are_found():
    groups = np.arange(120) // 30
    matrix = np.where(np.equal.outer(groups, np.roll(groups, 30)), 8.0, 1.0)
    found = sorted(dense.members(dc.harvest(matrix)))
    assert [sources for sources, _ in found] == [[*range(s, s + 30)] for s in (0, 30, 60, 90)]


def test_resolution_gives_coarser_or_finer_communities(planted):
    coarse, estimated, fine = (dc.harvest(planted[0], resolution=g) for g in (0.2, None, 20))
    assert len(coarse) < len(estimated) < len(fine)
    assert coarse.resolution == 0.2 < estimated.resolution < fine.resolution


def test_kept_communities_stay_as_they_are_and_are_not_found_again(planted):
    network, truth = planted
    odd = dc.as_community(network, truth[0].sources[:5], truth[1].terminals[:3])
    result = dc.harvest(network, keep=[truth[2], odd])
    assert [(each, each.kind) for each in result[:2]] == [(truth[2], "kept"), (odd, "kept")]
    assert len(result) == len(truth) + 1


def test_a_sparse_network_is_recovered_by_weighing_doubtful_roles():
    """Moves alone reach about 0.42 here, and 0.68 with belief propagation."""
    scores = []
    for state in range(3):
        network, truth = dc.planted_network(
            2000, 12_000, 6, mixing=0.4, terminal_share=0.5, random_state=state
        )
        scores.append(dc.overlapping_nmi(dc.harvest(network), truth))
    assert np.mean(scores) > 0.56
