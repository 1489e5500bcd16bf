"""The shortcuts of large networks, on small ones that are treated as large."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

import dircomm_core as dc
from dircomm_core import workers as threads
from dircomm_core.method.harvesting import driver
from dircomm_core.method.harvesting.seeds import SeedQueue
from dircomm_core.method.path.paper.thresholds import hard_threshold
from dircomm_core.method.refinement import constants
from dircomm_core.method.refinement.partition import improve, move
from dircomm_core.method.refinement.subgraph import batches, subgraph
from dircomm_core.model.network import large_matrices
from dircomm_core.workers import Workers
from tests.support import dense


@pytest.fixture
def as_if_large(monkeypatch):
    monkeypatch.setattr(constants, "THOROUGH_EDGES", 0)
    monkeypatch.setattr(large_matrices, "LARGE_EDGES", 1)
    monkeypatch.setattr(threads, "_FEWEST_JOB_SLOTS", 100)


@pytest.fixture(scope="module")
def planted():
    return dc.planted_network(4000, 60_000, 12, mixing=0.2, terminal_share=0.5)


def labels_of(network, communities):
    labels = np.full(2 * network.node_count, -1, np.int32)
    for number, each in enumerate(communities):
        labels[each.internal.roles] = number
    return labels


def test_the_count_of_threads_changes_nothing(as_if_large, planted):
    matrix = planted[0].adjacency + planted[0].adjacency.T * (np.arange(4000) % 2)
    matrix.data = np.random.default_rng(0).lognormal(0, 0.3, matrix.nnz)
    results = [dc.harvest(matrix, threads=count) for count in (1, 2, 5)]
    assert results[0].weight_power > 0
    assert len({(tuple(each), each.resolution, each.tie) for each in results}) == 1


def test_joined_communities_fall_into_their_pieces(as_if_large, planted):
    network, truth = planted
    labels = labels_of(network, truth)
    with Workers(2) as workers:
        graph, penalty = network.internal.graph, 2 / network.edge_count
        found = move(graph, improve(graph, labels // 3, penalty, workers), penalty, workers)
    parts = [
        dc.Community(network, np.flatnonzero(found == each).astype(np.int32))
        for each in range(found.max() + 1)
    ]
    assert dc.overlapping_nmi(parts, truth) > 0.9


@given(dense.matrices(), st.integers(0, 99))
def test_a_subgraph_holds_the_edges_inside_its_blocks(matrix, seed):
    graph, count = dc.as_network(matrix).internal.graph, len(matrix)
    blocks = np.random.default_rng(seed).integers(-1, 3, 2 * count, dtype=np.int32)
    blocks[0] = 0
    (roles,) = batches(graph, blocks)
    with Workers(1) as workers:
        own = subgraph(graph, roles, blocks, workers)

    def square(each):
        weights = each.weights if len(each.weights) else np.ones(len(each.neighbours))
        shape = (len(each.degrees),) * 2
        return sparse.csr_array((weights, each.neighbours, each.offsets), shape).toarray()

    inside = square(graph)[np.ix_(roles, roles)] * np.equal.outer(blocks[roles], blocks[roles])
    assert np.array_equal(square(own.graph)[np.ix_(own.places, own.places)], inside)
    assert own.graph.degrees[own.places] == pytest.approx(inside.sum(axis=1))
    is_pair = np.equal.outer(own.places + len(own.blocks) // 2, own.places)
    same_block = np.equal.outer(blocks[roles], blocks[roles])
    assert np.array_equal(is_pair, np.equal.outer(roles + count, roles) & same_block)


def spoiled(matrix, fault):
    if fault == "a zero":
        matrix.data[5] = 0
    elif fault == "weights":
        matrix.data[5] = 3
    elif fault == "a repeat":
        matrix.indices[1] = matrix.indices[0]
    elif fault == "disorder":
        matrix.indices[:2] = matrix.indices[1::-1].copy()
    elif fault == "a self-loop":
        matrix = matrix + sparse.eye_array(matrix.shape[0], format="csr")
    return matrix


@pytest.mark.parametrize(
    "fault", [None, "weights", "a zero", "a repeat", "disorder", "a self-loop"]
)
def test_a_large_matrix_gives_the_network_of_a_small_one(planted, request, fault):
    matrix = spoiled(planted[0].adjacency.copy(), fault)
    small = dc.as_network(matrix)
    request.getfixturevalue("as_if_large")
    assert large_matrices.is_tidy(matrix) == (fault in (None, "weights"))
    large = dc.as_network(matrix)
    matrix.data[:], matrix.indices[:] = 7, 0
    assert all(map(np.array_equal, large.internal.graph, small.internal.graph))
    assert (large.report, large.internal.fingerprint) == (small.report, small.internal.fingerprint)


@pytest.mark.parametrize("weight", [-1, np.nan, np.inf])
def test_a_bad_weight_in_a_large_matrix_is_named(as_if_large, planted, weight):
    matrix = planted[0].adjacency.copy()
    matrix.data[5] = weight
    with pytest.raises(dc.InputError, match=f"has the weight {float(weight)}"):
        dc.as_network(matrix)


@pytest.mark.parametrize("rho", [1e-4, 1e-3, 0.01, 0.05, 1])
def test_the_hard_threshold_of_many_entries_is_the_papers(rho):
    squares = np.random.default_rng(0).exponential(0.05, 2000).round(3) ** 2 + 1e-9
    ranked = np.sort(squares)[::-1]
    passes = ranked > rho**2 + 2 * rho * np.sqrt(np.cumsum(ranked) - ranked)
    cutoff, ties = hard_threshold(squares.copy(), rho)
    assert np.count_nonzero(squares > cutoff) + ties == np.count_nonzero(passes)


def test_a_round_takes_its_seeds_from_different_communities():
    network = dc.as_network(np.kron(np.eye(6, k=3), np.ones((10, 10))))
    queue, owners = SeedQueue.for_settings(network, dc.Settings()), np.zeros(120, np.int32)
    assert queue.draw(8, network.internal.graph, owners) == [90, 100, 110]
    owners[[*range(10), *range(90, 100)]] = 1
    assert queue.draw(8, network.internal.graph, owners) == [101, 111]


def test_a_seed_gives_up_among_taken_roles_unless_the_user_chose_it(planted, monkeypatch):
    # The kept community holds every source, and no edge.
    network, grown, grow = (
        dc.as_network(np.kron(np.eye(2, k=1), np.ones((300, 300)))[:400, :400]),
        [],
        driver.grow_seed,
    )
    keep = [dc.as_community(network, range(300), [0])]
    monkeypatch.setattr(driver, "grow_seed", lambda *a: grown.append(grow(*a)) or grown[-1])
    dc.harvest(network, keep=keep, refine=False, seeds=[(300, "terminal")])
    assert grown[0].new_edges == 30_000
    with Workers(1) as workers:
        harvester = driver.Harvester(network, dc.Settings(), workers)
        harvester.keep(keep[0])
        shared = harvester._plan_for([700]), harvester._blocks.taken, 1, workers
        assert grow(network.internal.graph, 700, *shared) is None
