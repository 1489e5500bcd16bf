"""Flows and bridges against direct counts on the dense matrix."""

from itertools import product

import numpy as np
import pandas as pd
import pytest

import dircomm_core as dc
from dircomm_core.analysis.flows.arrows import arrows_of
from dircomm_core.analysis.flows.bridges import bridges
from dircomm_core.analysis.flows.flows import edges_behind
from dircomm_core.cli.main import main
from tests.support.generated import nested_blocks


def overlapping(weighted):
    """Random communities that share members and leave some out, in a network with self-loops."""
    random = np.random.RandomState(1)
    matrix = (random.random_sample((60, 60)) < 0.15) * 1.0
    if weighted:
        matrix *= random.uniform(0.5, 40, matrix.shape)
    network = dc.as_network(matrix, keep_self_loops=True)
    assert network.adjacency.diagonal().any()
    parts = [[random.choice(60, 12, replace=False) for _ in "ST"] for _ in range(7)]
    found = tuple(dc.as_community(network, *each) for each in parts)
    return dc.Harvest(network).internal.holding(found)


def direct(result):
    matrix = result.network.adjacency.toarray()
    present, rows = matrix > 0, []
    for (a, first), (b, second) in product(enumerate(result, 1), repeat=2):
        sources, terminals = first.internal.source_nodes, second.internal.terminal_nodes
        counts = [each[np.ix_(sources, terminals)].sum() for each in (present, matrix)]
        chances = [
            each[sources].sum() * each[:, terminals].sum() / each.sum()
            for each in (present, matrix)
        ]
        if counts[0]:
            rows.append((a, b, *counts, *chances))
    return pd.DataFrame(
        rows, columns=["from", "to", "edges", "weight", "expected", "expected_weight"]
    )


def assert_direct(result):
    pd.testing.assert_frame_equal(dc.flows(result).iloc[:, :6], direct(result), check_dtype=False)


@pytest.fixture(scope="module")
def blocks():
    return dc.harvest(dc.as_network(nested_blocks([30] * 6, 0.4, 0.01, 0)))


@pytest.mark.parametrize("weighted", [False, True])
def test_flows_are_the_direct_counts(weighted):
    assert_direct(overlapping(weighted))


def test_a_kept_community_has_flows_like_any(blocks):
    kept = dc.as_community(blocks.network, blocks[0].sources[:20], blocks[0].terminals[:20])
    result = dc.harvest(blocks.network, keep=[kept])
    assert result[0].kind == "kept"
    assert_direct(result)


def test_a_store_gives_the_same_flows(tmp_path):
    pytest.importorskip("duckdb")
    matrix = nested_blocks([30] * 4, 0.4, 0.01, 0, faintness=0.5)
    sources, targets = matrix.nonzero()
    edges = pd.DataFrame({"source": sources, "target": targets, "weight": matrix[sources, targets]})
    edges.to_csv(tmp_path / "edges.csv", index=False)
    assert main(["index", str(tmp_path / "edges.csv"), "--out", str(tmp_path / "store")]) == 0
    assert_direct(dc.harvest(dc.read_network(tmp_path / "store")))


def test_an_empty_harvest_has_the_columns_and_no_row(blocks):
    empty = dc.Harvest(blocks.network)
    assert dc.flows(empty).empty and bridges(empty).empty
    assert dc.flows(empty).dtypes.equals(dc.flows(blocks).dtypes)
    with pytest.raises(dc.InputError, match="not a Network"):
        dc.flows(blocks.network)


def test_chance_between_communities_keeps_what_each_sends_and_receives():
    table = dc.flows(overlapping(False))
    between = table[table["from"] != table["to"]]
    assert len(between) == 7 * 6 and table["expected_between"].isna().sum() == 7
    for end in ("from", "to"):
        sums = between.groupby(end)[["edges", "expected_between"]].sum()
        assert np.allclose(sums["edges"], sums["expected_between"])


def test_only_the_planted_families_are_favoured(blocks):
    flows = arrows_of(blocks)
    family = np.array([np.median(each.internal.source_nodes) // 60 for each in blocks])
    assert np.array_equal(flows.favoured, family[flows.senders] == family[flows.receivers])
    sent = np.bincount(flows.senders, flows.edges)[flows.senders]
    assert flows.matters[flows.edges >= 0.15 * sent].all() and not flows.matters.all()


def test_two_camps_that_avoid_each_other_are_below_chance():
    matrix = np.kron(np.eye(2), 1 - np.eye(10))
    matrix[0, 10:13] = matrix[10, 0] = 1
    network, camps = dc.as_network(matrix), (range(10), range(10, 20))
    result = dc.Harvest(network, tuple(dc.as_community(network, each, each) for each in camps))
    flows = arrows_of(result)
    assert flows.edges.tolist() == [3, 1] and not flows.favoured.any()
    assert np.allclose(flows.expected, [93 * 93 / 184, 91 * 91 / 184])


def test_the_edges_behind_a_flow_are_those_that_it_counts():
    result = overlapping(True)
    matrix = result.network.adjacency.toarray()
    for sender, receiver, edges, weight in dc.flows(result).iloc[:, :4].itertuples(index=False):
        found = edges_behind(result, sender - 1, receiver - 1)
        assert len(found.drop_duplicates(["source", "terminal"])) == len(found) == edges
        assert np.array_equal(found["weight"], matrix[found["source"], found["terminal"]])
        assert np.isclose(found["weight"].sum(), weight)
        assert found["weight"].is_monotonic_decreasing


def test_bridges_are_the_nodes_that_a_direct_search_finds():
    result = overlapping(False)
    matrix, home = (
        result.network.adjacency.toarray() > 0,
        result.internal.strongest().reshape(2, -1),
    )
    holds = np.zeros((2, len(result), 60), bool)
    for index, each in enumerate(result):
        holds[0, index, each.internal.source_nodes] = holds[
            1, index, each.internal.terminal_nodes
        ] = 1
    wanted = set()
    for node in range(60):
        owns = []
        for side, (kind, far) in enumerate(
            [("sends", matrix[node]), ("receives", matrix[:, node])]
        ):
            at_home = holds[1 - side, home[side, node]]
            own, away = (far & at_home).sum(), (far & ~at_home & holds[1 - side]).sum(axis=1).max()
            owns.append(own * (home[side, node] >= 0))
            if min(owns[-1], away) >= 2:
                wanted.add((node, kind, *((own, away), (away, own))[side]))
        if all(owns) and not holds[0, home[1, node], node] and not holds[1, home[0, node], node]:
            wanted.add((node, "relays", *owns[::-1]))
    found = bridges(result)
    assert set(found[["node", "kind", "from_edges", "to_edges"]].itertuples(False, None)) == wanted
    assert set(found["kind"]) == {"sends", "receives", "relays"}
    for node, kind, start, end in found.iloc[:, :4].itertuples(index=False):
        assert (
            start != end and holds[int(kind != "sends"), end if kind == "receives" else start, node]
        )
    assert found[["from_edges", "to_edges"]].min(axis=1).is_monotonic_decreasing


@pytest.mark.parametrize(("at_home", "is_bridge"), [(20, True), (21, False)])
def test_two_stray_edges_make_no_bridge_of_a_hub(at_home, is_bridge):
    matrix = np.zeros((40, 40))
    matrix[0, 10 : 10 + at_home] = matrix[:2, 38:] = 1
    network = dc.as_network(matrix)
    parts = ([0], range(10, 10 + at_home)), ([1], [38, 39])
    found = bridges(dc.Harvest(network, tuple(dc.as_community(network, *each) for each in parts)))
    assert found[found["kind"] == "sends"]["node"].tolist() == [0] * is_bridge


def test_the_command_writes_flows_bridges_and_the_map(blocks, tmp_path):
    dc.save(blocks, tmp_path / "h.dircomm")
    files = [
        tmp_path / name for name in ("h.dircomm", "flows.csv", "my-bridges.parquet", "map.svg")
    ]
    assert main(["export", *map(str, files)]) == 0
    table, names = pd.read_csv(files[1]), np.array([each.name for each in blocks])
    pd.testing.assert_frame_equal(table.iloc[:, :7], dc.flows(blocks), check_dtype=False)
    assert list(table["to_name"]) == list(names[table["to"] - 1])
    written = pd.read_parquet(files[2])
    assert list(written["from"] - 1) == list(bridges(blocks)["from"]) != []
    assert list(written["node"]) == list(blocks.network.labels[bridges(blocks)["node"]])
    assert "Community, by size" in files[3].read_text()
    dc.export(dc.hierarchy(blocks), files[1])
    assert set(pd.read_csv(files[1])["level"]) == {1, 2}
