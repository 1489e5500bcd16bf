"""The presets give what a plain dense version of the paper gives, and what they always gave."""

import hashlib
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import dircomm_core as dc
from dircomm_core.method.path.paper.thresholds import soft_threshold
from dircomm_core.settings import with_preset
from tests.support import dense, dense_paper
from tests.support.generated import nested_blocks

PENALTIES = ["l0", "elastic-net"]
NETWORKS = {
    "plain": nested_blocks([60, 50, 40, 30, 20, 20, 15, 10], 0.3, 0.004, 3),
    "plain and apart": nested_blocks([150, 120, 100, 80, 60, 40], 0.2, 0.00003, 4),
    "weighted": nested_blocks([40, 30, 25, 20, 20, 15, 10, 10], 0.3, 0.01, 0, faintness=1),
    "weighted and apart": nested_blocks([30, 25, 20, 20, 15, 10], 0.35, 0.006, 1, faintness=0.02),
}
# The paper breaks ties arbitrarily, so the dense version is given weights. The grids for large
# networks begin with all of a small one, unless its blocks are nearly apart.
PRESETS = [
    ("weighted", "paper-simulation", "l0"),
    ("weighted", "paper-simulation", "elastic-net"),
    ("weighted", "paper-cora", "elastic-net"),
    *(
        ("weighted and apart", preset, penalty)
        for preset in ("paper-simulation", "paper-cora", "paper-social")
        for penalty in PENALTIES
    ),
]
CHANGES = [
    {"stop_ratio": 1.02},
    {"stop_ratio": 1.02, "stop_below": 0.25},
    {"stop_ratio": math.inf},
    {"max_size": 70},
    {"coverage": 0.5},
    {"omega": 2.5, "max_size": 100},
]


def assert_same(found, expected):
    assert dense.members(found) == [each[:2] for each in expected]
    assert [each.level for each in found] == pytest.approx([each.level for each in expected])
    phi = [each.conductance for each in expected]
    assert [each.conductance for each in found] == pytest.approx(phi, abs=1e-9)


def assert_same_paths(matrix, method, **settings):
    network, q, candidates = dc.as_network(matrix), dense.laplacian(matrix), 0
    for seed in np.argsort(-matrix.sum(axis=0))[:120:20].tolist():
        if expected := dense_paper.path(matrix, q, seed, method):
            path = dc.grow(network, seed, **settings)
            assert_same([*path, path.best], [*expected, dense_paper.best(expected)])
            candidates += len(expected)
        else:
            with pytest.raises(dc.InputError, match="No community grows"):
                dc.grow(network, seed, **settings)
    assert candidates


def assert_same_harvest(matrix, method, **settings):
    expected, new_edges = zip(*dense_paper.harvest(matrix, method), strict=True)
    result = dc.harvest(matrix, **settings)
    assert_same(result, expected)
    assert tuple(each.new_edges for each in result) == new_edges
    assert len(result) > 1


@pytest.mark.parametrize("compare", [assert_same_paths, assert_same_harvest])
@pytest.mark.parametrize(("name", "preset", "penalty"), PRESETS)
def test_a_preset_is_the_papers_method(compare, name, preset, penalty):
    matrix = NETWORKS[name]
    method = dense_paper.preset(preset, penalty, len(matrix))
    compare(matrix, method, preset=preset, penalty=penalty)


@pytest.mark.parametrize("compare", [assert_same_paths, assert_same_harvest])
@pytest.mark.parametrize("penalty", PENALTIES)
@pytest.mark.parametrize("change", CHANGES, ids=str)
def test_a_setting_replaces_the_presets_value(compare, penalty, change):
    matrix, omega = NETWORKS["weighted"], change.get("omega", 1)
    method = dense_paper.preset("paper-simulation", penalty, len(matrix))._replace(**change)
    if penalty == "l0":
        levels = [(eta, eta * omega) for eta, _ in method.levels]
    else:
        levels = [(alpha, 1 / (1 + (1 - alpha) / alpha / omega)) for alpha, _ in method.levels]
    compare(
        matrix, method._replace(levels=levels), preset="paper-simulation", penalty=penalty, **change
    )


@pytest.mark.parametrize("compare", [assert_same_paths, assert_same_harvest])
def test_levels_that_give_nothing_are_skipped(compare):
    matrix, levels = NETWORKS["weighted"], [(x, 0.8 * x) for x in np.geomspace(0.9, 1e-4, 16)]
    method = dense_paper.preset("paper-simulation", "l0", len(matrix))._replace(levels=levels)
    compare(matrix, method, preset="paper-simulation", levels=levels)


@pytest.mark.parametrize("penalty", PENALTIES)
@pytest.mark.parametrize("preset", ["paper-simulation", "paper-cora", "paper-social"])
def test_a_preset_has_the_papers_values(preset, penalty):
    """Networks that are small enough for a dense matrix never reach some of them."""
    filled = with_preset(dc.Settings(penalty, preset), 1001)
    paper = dense_paper.preset(preset, penalty, 1001)
    assert filled.levels == pytest.approx([level for level, _ in paper.levels])
    assert (filled.stop_ratio, filled.stop_below, filled.max_size, filled.coverage) == paper[2:6]


@given(dense.matrices())
def test_union_find_gives_the_components_of_algorithm_3(matrix):
    found = dense.members(dc.directional_components(matrix))
    assert sorted(found) == sorted(dense_paper.algorithm_3(matrix))


@given(st.lists(st.floats(0.01, 1), min_size=1, max_size=30), st.floats(0.01, 0.95))
def test_quickselect_gives_the_level_of_algorithm_4(entries, alpha):
    z, c = np.sort(entries)[::-1], (1 - alpha) / alpha**2
    count = dense_paper.algorithm_4(z, c)
    assert soft_threshold(z**2, alpha) == pytest.approx(z[:count] @ z[:count] / (4 * c + count))


def digest(result):
    members = [[list(map(int, part)) for part in each] for each in dense.members(result)]
    return f"{len(result)}:{hashlib.sha256(repr(members).encode()).hexdigest()[:12]}"


# From version 0.1.0, for l0 and the elastic net. People cite these results: never renew a digest.
RELEASED = {
    ("plain", "paper-simulation"): ("7:dbe16d96ac93", "8:986ee653a028"),
    ("plain", "paper-cora"): ("2:fc6ec5bf131d", "7:a79fc48b52de"),
    ("plain", "paper-social"): ("2:fe8a07dc24e1", "2:6620ccb12705"),
    ("plain and apart", "paper-simulation"): ("6:3b107ffee28d", "6:3b107ffee28d"),
    ("plain and apart", "paper-cora"): ("5:9e0594d7b822", "5:115e9eb24e0b"),
    ("plain and apart", "paper-social"): ("4:2a35912998e1", "4:146810088e52"),
    ("weighted", "paper-simulation"): ("8:3bd98cad010b", "8:6130e0ef8646"),
    ("weighted", "paper-cora"): ("0:4f53cda18c2b", "9:5d6102d4a72e"),
    ("weighted and apart", "paper-simulation"): ("6:ee6a25c94ac1", "6:ee6a25c94ac1"),
    ("weighted and apart", "paper-cora"): ("6:ee6a25c94ac1", "6:ee6a25c94ac1"),
    ("weighted and apart", "paper-social"): ("6:ee6a25c94ac1", "6:ee6a25c94ac1"),
}


@pytest.mark.parametrize(("name", "preset"), RELEASED)
def test_a_preset_gives_the_released_communities(name, preset):
    results = (dc.harvest(NETWORKS[name], preset=preset, penalty=each) for each in PENALTIES)
    assert tuple(map(digest, results)) == RELEASED[name, preset]
