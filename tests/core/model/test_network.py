import igraph
import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import dircomm_core as dc
from dircomm_core.model.network import arrange
from dircomm_core.model.network.build import build_network
from dircomm_core.model.network.lookup import find_labels
from tests.support.reading import edges, edges_of, report

MATRIX = np.array([[1, 2, 0], [0, 0, 3], [0, 0, 0]])


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("sum_repeats", [False, True])
@pytest.mark.parametrize("chunk", [7, 1 << 18])
def test_role_graph_matches_a_dense_reference(monkeypatch, weighted, sum_repeats, chunk):
    monkeypatch.setattr(arrange, "_CHUNK", chunk)
    rng, n = np.random.default_rng(0), 30
    sources, targets = rng.integers(2, n - 2, (2, 400))
    weights = rng.integers(0, 5, 400) / 2 if weighted else None
    dense = np.zeros((n, n))
    (np.add if sum_repeats else np.maximum).at(
        dense, (sources, targets), weights if weighted else 1
    )
    np.fill_diagonal(dense, 0)

    network = build_network(pd.RangeIndex(n), sources, targets, weights, sum_repeats=sum_repeats)

    np.testing.assert_array_equal(network.adjacency.toarray(), dense)
    roles = sparse.block_array(
        [[None, sparse.csr_array(dense)], [sparse.csr_array(dense.T), None]]
    ).tocsr()
    graph, mean = network.internal.graph, roles.data.mean()
    np.testing.assert_array_equal(graph.offsets, roles.indptr)
    np.testing.assert_array_equal(graph.neighbours, roles.indices)
    np.testing.assert_allclose(graph.weights if len(graph.weights) else 1, roles.data / mean, 1e-6)
    np.testing.assert_allclose(graph.degrees, roles.sum(axis=1) / mean, 1e-6)
    np.testing.assert_allclose(network.internal.volumes, roles.sum(axis=1))


@pytest.mark.parametrize(
    "kind", [np.array, sparse.csr_array, sparse.csc_matrix, sparse.coo_array, sparse.dok_array]
)
def test_matrix_is_labelled_by_row_and_left_unchanged(kind):
    matrix = kind(MATRIX)
    network = dc.as_network(matrix)
    assert edges_of(network) == {(0, 1): 2, (1, 2): 3}
    assert network.report.self_loops == 1
    np.testing.assert_array_equal(sparse.csr_array(matrix).toarray(), MATRIX)
    assert dc.as_network(network) is network
    assert dc.as_network(matrix, keep_self_loops=True).edge_count == 3


def test_frame_columns_are_found_by_name_or_given():
    frame = pd.DataFrame({"To": ["b", "b"], "From": ["a", "a"], "weight": [1, 2], "year": [5, 5]})
    before = frame.copy()
    assert edges_of(dc.as_network(frame)) == edges("a>b=3")
    assert edges_of(dc.as_network(frame, sum_repeats=False)) == edges("a>b=2")
    assert edges_of(dc.as_network(frame, source="To", weight="year")) == edges("b>a=10")
    assert edges_of(dc.as_network(frame, ignore_weights=True)) == edges("a>b=2")
    assert "'year' is not used" in report(dc.as_network(frame))
    pd.testing.assert_frame_equal(frame, before)


def test_frame_keeps_long_ids_apart():
    big = 2**63 + 1
    frame = pd.DataFrame({"u": np.array([big, big + 1], np.uint64), "v": [-1, -1]})
    assert set(dc.as_network(frame).labels) == {big, big + 1, -1}


def test_frame_with_the_same_labels_on_both_sides_is_a_matrix():
    frame = pd.DataFrame([[2, 0], [0, 0]], index=["a", "b"], columns=["b", "a"])
    assert edges_of(dc.as_network(frame)) == edges("a>b=2")
    assert edges_of(dc.as_network(pd.DataFrame([[0, 1], [1, 2]]))) == {(0, 1): 1, (1, 2): 1}


def test_networkx_keeps_attributes_lone_nodes_and_any_label():
    graph = nx.MultiGraph([("a", (1, 2), {"weight": 2}), ("a", (1, 2))])
    graph.add_node(5, label="Five", code=2**60 + 1)
    network = dc.as_network(graph)
    assert edges_of(network) == {("a", (1, 2)): 3, ((1, 2), "a"): 3}
    assert "undirected" in report(network)
    five = find_labels(network.labels, [5])
    assert network.internal.display_names(five) == ["Five"]
    assert network.attributes["code"].iloc[five[0]] == 2**60 + 1


def test_igraph_names_are_labels():
    graph = igraph.Graph([(0, 1)], directed=True, edge_attrs={"weight": [2]})
    assert edges_of(dc.as_network(graph)) == {(0, 1): 2}
    graph.vs["name"], graph.vs["age"] = ["z", "a"], [31, 7]
    network = dc.as_network(graph)
    assert edges_of(network) == edges("z>a=2")
    assert network.attributes["age"].to_dict() == {"a": 7, "z": 31}


@pytest.mark.parametrize(
    ("x", "message"),
    [
        ("edges.csv", "read_network"),
        (np.ones((5, 2)), "square"),
        (np.zeros((2, 2)), "no edges"),
        (-MATRIX, "not negative"),
        (MATRIX * np.nan, "finite"),
        (MATRIX * 1j, "complex"),
        (MATRIX * 5e307, "too large"),
        (MATRIX.astype(str), "numbers"),
        (pd.DataFrame({"a": [1]}), "column"),
        (pd.DataFrame({"a": [1, 2], "b": [2, None]}), "Row 1"),
        (pd.DataFrame({"a": [1], "b": [2], "weight": ["heavy"]}), "numbers"),
        (nx.DiGraph(), "no edges"),
    ],
)
def test_bad_input_is_refused(x, message):
    with pytest.raises(dc.InputError, match=message):
        dc.as_network(x)


@pytest.mark.parametrize("ordered", [["2", "10", "007"], ["10", "2", "B", "a", "é"], [-1, 2, 10]])
def test_label_order_does_not_depend_on_the_input(ordered):
    for ids in (ordered, ordered[::-1]):
        network = dc.as_network(pd.DataFrame({"source": ids[1:], "target": ids[:-1]}))
        assert list(network.labels) == ordered
        assert list(find_labels(network.labels, ordered)) == list(range(len(ordered)))


def test_number_for_a_text_id_gets_a_hint():
    with pytest.raises(dc.InputError, match="use '7'"):
        find_labels(pd.Index(["7", "8"]), 7)


@pytest.mark.parametrize("weight", [1.0, 2.5])
def test_a_network_keeps_no_tie_to_the_matrix_it_came_from(weight):
    matrix = sparse.csr_array(weight * np.eye(4, k=1))
    network = dc.as_network(matrix)
    matrix.data[:], matrix.indices[:] = 7, 0
    assert np.array_equal(network.adjacency.toarray(), weight * np.eye(4, k=1))
