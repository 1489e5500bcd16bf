import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import minimize

import dircomm_core as dc
from dircomm_core.method.path.dips import dips_in
from dircomm_core.method.path.paper.svd import half_step, regularized_svd
from dircomm_core.method.path.paper.thresholds import hard_threshold, soft_threshold
from dircomm_core.method.path.strongest_piece import strongest_piece
from dircomm_core.model.community.taken import NOTHING_TAKEN, Blocks
from tests.support import dense

vectors = st.lists(st.sampled_from([0.1, 0.5]) | st.floats(0.01, 1), min_size=1, max_size=9)


def spread(count, roles, values):
    vector = np.zeros(count)
    vector[roles % count] = values
    return vector


@pytest.fixture(scope="module")
def planted():
    return dc.planted_network(1500, 20_000, 6, mixing=0.15, terminal_share=0.3)


@given(vectors, st.floats(0, 1))
def test_the_hard_threshold_is_optimal_among_all_supports(entries, rho):
    squares = np.square(entries)
    cutoff, ties = hard_threshold(squares.copy(), rho)
    kept = [*squares[squares > cutoff], *[cutoff] * ties]
    supports = (s for k in range(len(entries) + 1) for s in itertools.combinations(squares, k))
    best = max(math.sqrt(sum(support)) - rho * len(support) for support in supports)
    assert math.sqrt(sum(kept)) - rho * len(kept) == pytest.approx(best, abs=1e-9)


@given(vectors, st.floats(0.01, 0.95))
def test_the_soft_threshold_is_optimal_and_meets_the_constraint(entries, alpha):
    z = np.array(entries)
    d = math.sqrt(soft_threshold(z**2, alpha))
    u = alpha / (2 * d * (1 - alpha)) * np.maximum(z - d, 0)
    slack = {"type": "ineq", "fun": lambda x: 1 - (1 - alpha) * x @ x - alpha * x.sum()}
    numeric = minimize(lambda x: -x @ z, z / 10, bounds=[(0, None)] * len(z), constraints=slack)
    assert slack["fun"](u) == pytest.approx(0, abs=1e-9)
    assert u @ z >= -numeric.fun - 1e-5


@given(dense.matrices(), st.booleans(), st.floats(1e-4, 0.5), st.booleans())
def test_a_half_step_matches_the_dense_one(matrix, elastic, level, harvested):
    network, count = dc.as_network(matrix), len(matrix)
    q, taken = dense.laplacian(matrix), NOTHING_TAKEN
    terminals = np.flatnonzero(matrix.any(axis=0)).astype(np.int32) + count
    v = np.random.default_rng(0).uniform(0.1, 1, len(terminals))
    with network.internal.scratch() as scratch:
        if harvested:
            q[: count // 2, : count // 2] = 0
            corner = dc.as_community(network, range(count // 2), range(count // 2))
            taken = Blocks(2 * count, [corner.internal.roles]).taken
        sources, u, product = half_step(
            network.internal.graph, taken, terminals, v, elastic, level, scratch
        )
        assert not scratch.sums.any()
    z = q @ spread(count, terminals, v)
    expected = (dense.soft_threshold if elastic else dense.hard_threshold)(z, level)
    np.testing.assert_allclose(np.sort(spread(count, sources, u)), np.sort(expected), atol=1e-4)
    assert product == pytest.approx(spread(count, sources, u) @ z, rel=1e-5)


@given(dense.matrices(), st.booleans(), st.floats(1e-4, 0.2), st.floats(0.5, 2))
def test_the_objective_never_falls(matrix, elastic, level, omega):
    network, count = dc.as_network(matrix), len(matrix)
    start = (
        network.internal.graph,
        NOTHING_TAKEN,
        np.array([count + 1], np.int32),
        np.ones(1),
        elastic,
    )
    levels, objectives = np.array([level, level * omega]), []
    for iterations in range(1, 7):
        with network.internal.scratch() as scratch:
            found = regularized_svd(
                *start, levels, iterations, -math.inf, np.zeros(1, bool), scratch
            )
        u, v = spread(count, *found[:2]), spread(count, *found[2:])
        penalty = 0 if elastic else levels @ [len(found[0]), len(found[2])]
        objectives.append(u @ dense.laplacian(matrix) @ v - penalty)
    assert (np.diff(objectives) >= -1e-6).all()


@given(dense.matrices(), st.integers(0, 1000))
def test_the_strongest_piece_matches_the_dense_one(matrix, seed):
    network, count, random = dc.as_network(matrix), len(matrix), np.random.default_rng(seed)
    sources, terminals = (random.permutation(count)[: count // 2].astype(np.int32) for _ in "st")
    u, v = random.random((2, count // 2))
    with network.internal.scratch() as scratch:
        roles, split, inside, volume = strongest_piece(
            network.internal.graph, sources, u, terminals + count, v, scratch
        )
    labels = dense.pieces(matrix, sources, terminals)[1]
    chosen = labels == np.argmax(np.bincount(labels, np.append(u, v) ** 2))
    assert roles.tolist() == np.append(sources, terminals + count)[chosen].tolist()
    unit = matrix[matrix > 0].mean()
    cut, expected = dense.cut_and_volume(matrix / unit, roles[:split], roles[split:] - count)
    assert (volume, volume - 2 * inside) == pytest.approx((expected, cut), abs=1e-4)


@given(dense.matrices(most_nodes=30), st.sampled_from(["l0", "elastic-net"]), st.booleans())
def test_candidates_are_distinct_and_d_connected(matrix, penalty, as_source):
    seed = (0, "source") if as_source else (1, "terminal")
    path = dc.grow(matrix, *seed, penalty=penalty, stop_ratio=math.inf, tie=0)
    assert all(dense.pieces(matrix, each.sources, each.terminals)[0] == 1 for each in path)
    assert all(each.edges for each in path)
    assert all(a != b and a.level > b.level for a, b in itertools.pairwise(path))


@pytest.mark.parametrize("penalty", ["l0", "elastic-net"])
@pytest.mark.parametrize("role", ["source", "terminal"])
def test_growing_finds_the_planted_community_at_a_local_minimum(planted, penalty, role):
    network, truth = planted
    wanted = sorted(truth, key=lambda each: each.size())[3]
    path = dc.grow(network, getattr(wanted, f"{role}s")[0], role, penalty=penalty)
    assert dc.overlapping_nmi([path.best], [wanted]) > (0.85 if penalty == "l0" else 0.75)
    assert path[0].size() < path.best.size() / 10
    assert min(abs(path.best_index - step) for step in path.minima) <= 1
    assert path.to_frame().best.sum() == 1


def test_the_early_stop_and_the_size_limit_end_a_path(planted):
    network, truth = planted
    seed = min(truth, key=lambda each: each.size()).terminals[0]
    whole = dc.grow(network, seed, stop_ratio=math.inf)
    assert len(dc.grow(network, seed, stop_ratio=1.05)) < len(whole)
    assert len(dc.grow(network, seed, stop_ratio=1.05, stop_below=0.01)) == len(whole)
    assert max(each.volume for each in whole) <= network.edge_count
    assert max(each.size() for each in dc.grow(network, seed, max_size=20)) <= 20


@pytest.mark.parametrize(("penalty", "level"), [("l0", 3e-4), ("elastic-net", 0.1)])
def test_sources_and_terminals_can_have_their_own_sparsity(planted, penalty, level):
    network, truth = planted
    seed = sorted(truth, key=lambda each: each.size())[3].terminals[0]

    def terminals(**settings):
        return len(dc.grow(network, seed, penalty=penalty, **settings).best.terminals)

    assert terminals(levels=[level], omega=20) < terminals(levels=[level])
    assert terminals(levels=[(level, 8 * level)]) < terminals(levels=[level])


def test_growing_from_several_nodes_and_after_a_harvest():
    matrix, (first, second, _) = dense.blocks((4, 3), (4, 3), (6, 6))
    matrix[np.ix_(second[0], first[1][:1])] = 1
    network = dc.as_network(matrix)
    assert first in dense.members(dc.grow(network, first[1][1:]))
    after = [dc.as_community(network, *first)]
    assert sorted(dc.grow(network, first[1][0], after=after).best.sources) == second[0]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [((7,), "no node 7"), ((0,), "Try as a source"), ((1, "sink"), "role"), (([],), "at least")],
)
def test_bad_seeds_are_named(arguments, cause):
    with pytest.raises(dc.InputError, match=cause):
        dc.grow(np.eye(3, k=1), *arguments)


@pytest.mark.parametrize(
    ("scores", "best", "dips"),
    [
        ([0.9, 0.5, 0.6, 0.599, 0.6, 0.3, 0.4], 5, (1, 5)),
        ([0.9, 0.5, 0.501, 0.5, 0.7, 0.2], 5, (1, 5)),
        ([0.4, 0.6, 0.3, 0.7, 0.6], 2, (2,)),
        ([0.5], 0, (0,)),
    ],
)
def test_dips_are_prominent_or_best(scores, best, dips):
    assert dips_in(np.array(scores), best) == dips


@pytest.mark.parametrize("preset", [None, "paper-cora"])
def test_one_score_chooses_the_best_and_the_dips(planted, preset):
    network, truth = planted
    path = dc.grow(network, truth[0].terminals[0], preset=preset, levels=np.geomspace(0.01, 1e-5))
    share = 0 if preset else 1 / (2 * network.edge_count)
    expected = [1 - 2 * each.edges / each.volume + share * each.volume for each in path]
    assert path.internal.scores == pytest.approx(expected)
    assert path.best_index == np.argmin(expected) and path.best_index in path.internal.dips
