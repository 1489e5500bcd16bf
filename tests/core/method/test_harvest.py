import threading

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import dircomm_core as dc
from tests.support import dense

METHODS = [{}, {"refine": False}, {"penalty": "elastic-net"}, {"preset": "paper-simulation"}]


@pytest.fixture(scope="module")
def planted():
    return dc.planted_network(3000, 45_000, 20, mixing=0.15, terminal_share=0.5)


def tangled(nodes):
    """Faint communities and many ties, where any dependence on order would show."""
    network = dc.planted_network(
        nodes, 10 * nodes, nodes // 130, mixing=0.45, overlap=0.1, terminal_share=1
    )[0]
    edges = network.adjacency.tocoo()
    weights = np.random.default_rng(0).choice([1, 1, 1, 2, 3.7], edges.nnz)
    ends = {"source": edges.row.astype(str), "target": edges.col.astype(str)}
    return pd.DataFrame({**ends, "weight": weights})


@settings(max_examples=150)
@given(dense.matrices(most_nodes=25), st.sampled_from(METHODS))
def test_communities_are_connected_and_count_their_new_edges(matrix, method):
    result, left = dc.harvest(matrix, **method), matrix > 0
    for community in result:
        block = np.ix_(community.sources, community.terminals)
        assert dense.pieces(matrix, community.sources, community.terminals)[0] == 1
        assert community.new_edges == left[block].sum() > 0
        left[block] = False
    assert result.coverage == pytest.approx(1 - left.sum() / np.count_nonzero(matrix))


@pytest.mark.parametrize("method", METHODS)
def test_row_order_weight_scale_and_threads_change_nothing(method):
    edges = tangled(800 if "preset" in method else 4000)  # a preset grows one seed at a time
    expected = list(dc.harvest(edges, threads=1, **method))
    shuffled = edges.sample(frac=1, random_state=1)
    for scale, threads in ((1e-7 / 3, 2), (12345.6, 5)):
        scaled = shuffled.assign(weight=shuffled.weight * scale)
        assert list(dc.harvest(scaled, threads=threads, **method)) == expected


@pytest.mark.parametrize("penalty", ["l0", "elastic-net"])
def test_the_unrefined_harvest_streams_the_planted_communities(planted, penalty):
    network, truth = planted
    result = dc.harvest(network, penalty=penalty, refine=False)
    assert dc.overlapping_nmi(result, truth) > 0.9
    assert list(dc.iter_harvest(network, penalty=penalty)) == list(result)
    assert result.unrefined is None
    assert list(dc.harvest(network, penalty=penalty).unrefined) == list(result)


@pytest.mark.parametrize("method", METHODS)
def test_limits_end_the_harvest(planted, method):
    assert len(dc.harvest(planted[0], max_communities=3, **method)) == 3
    result = dc.harvest(planted[0], coverage=0.4, **method)
    assert result.coverage - result[-1].new_edges / planted[0].edge_count < 0.4 <= result.coverage


def test_a_preset_seeds_from_the_largest_in_degree_outside_every_t(planted):
    network = planted[0]
    in_degrees = network.adjacency.sum(axis=0)
    for community in dc.harvest(network, preset="paper-simulation", max_communities=6):
        assert community.internal.origin.seeds == (network.node_count + np.argmax(in_degrees),)
        in_degrees[[np.argmax(in_degrees), *community.terminals]] = 0


def test_seeds_can_be_random_or_chosen(planted):
    network, truth = planted

    def first(**seeding):
        return next(dc.iter_harvest(network, **seeding))

    assert first(seeds="random", random_state=1) == first(seeds="random", random_state=1)
    assert len({first(seeds="random", random_state=state) for state in range(5)}) > 1
    for wanted, role in zip(truth, ("source", "terminal"), strict=False):
        node = getattr(wanted, f"{role}s")[0]
        assert dc.overlapping_nmi([first(seeds=[(node, role)])], [wanted]) > 0.8


def test_small_components_come_whole_and_last():
    matrix, parts = dense.blocks(*[(1, 1)] * 20, (2, 2), (9, 9), (8, 8))
    result = dc.harvest(matrix)
    assert dense.members(result) == [parts[21], parts[22], parts[20], *parts[:20]]
    assert [each.kind for each in result] == ["refined"] * 2 + ["component"] * 21


def test_the_path_of_a_community_leads_to_it(planted):
    result = dc.harvest(planted[0])
    grown = result.unrefined
    assert all(dc.path_of(grown, index).best == grown[index] for index in range(len(grown)))
    assert dc.overlapping_nmi([dc.path_of(result, 0).best], result[:1]) > 0.9


@pytest.mark.parametrize("stage", ["harvesting", "refining"])
def test_stopping_keeps_what_was_found(planted, stage):
    stop, seen = threading.Event(), []

    def watch(progress):
        seen[:] = progress.found
        if progress.stage == stage:
            stop.set()

    result = dc.harvest(planted[0], progress=watch, stop=stop)
    assert result.stopped
    assert list(result) == seen != []


def test_memberships_list_the_strongest_first_and_the_unassigned_on_request():
    matrix = np.pad(dense.blocks((8, 8), (8, 8))[0], (0, 1))
    matrix[0, 24:30] = 1
    table = dc.harvest(matrix).memberships(unassigned=True)
    both = table[table.node == 0]
    assert len(both) == 2
    assert both.strength.is_monotonic_decreasing
    assert table[table.community.isna()].node.tolist() == [32]


@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        ({"penalty": "l1"}, "'l0', 'elastic-net'"),
        ({"preset": "cora"}, "paper-cora"),
        ({"max_communities": 0}, "max_communities"),
        ({"coverage": 90}, "coverage"),
        ({"resolution": float("nan")}, "resolution"),
        ({"resolution": 1, "refine": False}, "refine=True"),
        ({"levels": [0.1, 0.2]}, "decrease"),
        ({"seeds": ["a"]}, "pairs"),
        ({"threads": 0}, "threads"),
        ({"gamma": 1}, "no setting 'gamma'"),
    ],
)
def test_bad_settings_are_named(setting, cause):
    with pytest.raises(dc.InputError, match=cause):
        dc.harvest(np.eye(3, k=1), **setting)
