import sys

import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import dircomm_core as dc
from dircomm_core.analysis.checks.comparison import METHODS
from dircomm_core.analysis.checks.comparison.disim import _singular_vectors
from dircomm_core.cli.main import main

ON_ROLES = ["di-sim", "infomap-roles", "leiden"]


@pytest.fixture(scope="module")
def planted():
    return dc.planted_network(500, 9000, 4, mixing=0.1, terminal_share=1, random_state=3)


def compare(network, method, count, **options):
    return dc.compare(network, method, communities=count if method == "di-sim" else None, **options)


@pytest.mark.parametrize("method", ON_ROLES)
def test_finds_planted_communities_quietly_and_repeatably(planted, method, capfd):
    network, truth = planted
    result = compare(network, method, 4)
    assert result.method == method
    assert dc.overlapping_nmi(result, truth) > 0.8
    assert list(result) == list(compare(network, method, 4))
    assert [each.new_edges for each in result] == sorted((c.edges for c in result), reverse=True)
    assert capfd.readouterr() == ("", "")


@pytest.mark.parametrize("method", ["infomap", "leiden-plain"])
def test_methods_on_nodes_keep_two_roles_with_edges_together(method):
    cliques = np.kron(np.eye(3), 1 - np.eye(6))
    assert {each.commonality for each in dc.compare(cliques, method)} == {1}


@pytest.mark.parametrize("method", METHODS)
def test_a_role_without_an_edge_is_no_member(method):
    fans_and_stars = np.kron(np.eye(2), np.kron([[0, 1], [0, 1]], 1 - np.eye(4)))
    found = compare(fans_and_stars, method, 2)
    assert len(found) and max(each.commonality for each in found) <= 0.5
    assert all(fans_and_stars[:, each.terminals].sum(axis=0).all() for each in found)


@pytest.mark.parametrize(("back", "pairs"), [(0, [{0, 3}, {1, 2}]), (1, [{0, 1}, {2, 3}])])
def test_plain_leiden_sums_the_two_directions(back, pairs):
    ring = np.array([[0, 2, 0, 0], [2 * back, 0, 3, 0], [0, 0, 0, 2], [3, 0, 2 * back, 0]])
    for weights in (ring, ring.T):
        found = dc.compare(weights, "leiden-plain")
        assert sorted((set(each.sources) for each in found), key=min) == pairs


def test_plain_leiden_counts_a_mutual_pair_twice_without_weights():
    ring = np.roll(np.eye(4), 1, axis=1)
    for first in (0, 1):
        pairs = [(first + 1, first), ((first + 3) % 4, first + 2)]
        mutual = ring.copy()
        mutual[tuple(zip(*pairs, strict=True))] = 1
        found = {frozenset(each.sources) for each in dc.compare(mutual, "leiden-plain")}
        assert found == set(map(frozenset, pairs))


@pytest.mark.parametrize("method", METHODS)
def test_weights_alone_can_make_communities_in_any_unit(method):
    weights = 1 + 200 * np.kron(np.eye(3), np.ones((8, 8)))
    for unit in (1, 1e-9):
        found = {frozenset(each.sources) for each in compare(weights * unit, method, 3)}
        assert found == {frozenset(range(first, first + 8)) for first in (0, 8, 16)}


def test_disim_is_not_used_up_by_small_components(planted):
    network, truth = planted
    crowded = sparse.block_diag([network.adjacency, *[np.eye(2, k=1)] * 50])
    result = dc.compare(crowded, "di-sim", communities=4)
    assert [each.kind for each in result] == ["given"] * 4 + ["component"] * 50
    cut = [dc.as_community(network, each.sources, each.terminals) for each in result[:4]]
    assert dc.overlapping_nmi(cut, truth) > 0.8


def test_disim_vectors_are_those_of_a_dense_svd(planted):
    block = sparse.csr_array(sparse.block_diag([planted[0].adjacency, np.ones((20, 20))]))
    block = block[block.sum(axis=1) > 0][:, block.sum(axis=0) > 0]
    pieces = (np.arange(block.shape[1]) >= block.shape[1] - 20).astype(int)
    left, right = _singular_vectors(block, pieces, 5, 0)
    q = block.toarray() / np.sqrt(np.outer(block.sum(axis=1), block.sum(axis=0)))
    expected = np.diag(np.linalg.svd(q, compute_uv=False)[:5])
    np.testing.assert_allclose(left.T @ q @ right, expected, atol=1e-3)


@pytest.mark.parametrize("method", METHODS)
def test_one_edge_is_one_community(method):
    assert [each.edges for each in dc.compare(np.eye(2, k=1), method)] == [1]


def test_disim_does_not_cut_a_uniform_block():
    block = np.kron(np.eye(2, k=1), np.ones((9, 9)))
    assert [each.edges for each in dc.compare(block, "di-sim", communities=3)] == [81]


@pytest.mark.parametrize(
    ("method", "options", "cause"),
    [
        ("louvain", {}, "di-sim, infomap"),
        ("leiden", {"communities": 3}, "Only di-sim"),
        ("di-sim", {"communities": 0}, "^communities must be"),
        ("di-sim", {"communities": 7}, "at most 6"),
        ("di-sim", {"random_state": -1}, "random_state"),
    ],
)
def test_bad_requests_name_the_cause(method, options, cause):
    with pytest.raises(dc.InputError, match=cause):
        dc.compare(dc.example("toy"), method, **options)


@pytest.mark.parametrize(("method", "module"), [("infomap", "infomap"), ("leiden", "igraph")])
def test_missing_extra_gives_the_install_line(method, module, monkeypatch):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(dc.InputError, match=f"pip install {module}"):
        dc.compare(dc.example("toy"), method)


def test_command_writes_a_result_folder(tmp_path, capsys):
    edges = [f"{side}{i},{side.upper()}{j}" for side in "ab" for i in range(4) for j in range(4)]
    (tmp_path / "edges.csv").write_text("\n".join(["source,target", *edges, "a0,B0"]))
    arguments = ["compare", str(tmp_path / "edges.csv"), "--out", str(tmp_path / "out")]
    assert main([*arguments, "--method", "di-sim", "--communities", "2"]) == 0
    assert "2 communities hold" in capsys.readouterr().out
    members = pd.read_csv(tmp_path / "out" / "memberships.csv")
    assert (
        members.groupby("community").node.agg(lambda n: n.str[0].str.lower().nunique()).max() == 1
    )
