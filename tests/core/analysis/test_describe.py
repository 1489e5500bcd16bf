import gc
import weakref
from dataclasses import replace

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import dircomm_core as dc
from dircomm_core.analysis import describe
from dircomm_core.model.attributes.categories import categories_of
from dircomm_core.model.attributes.grouping import dominant_values

NODES = 60


@pytest.fixture(scope="module")
def result():
    random = np.random.default_rng(0)
    weights = random.integers(1, 5, (NODES, NODES)) * (random.random((NODES, NODES)) < 0.2)
    weights[:, -1] = 0
    table = pd.DataFrame({"team": ["red"] * 15 + ["blue"] * 40 + [None] * 5})
    network = replace(dc.as_network(weights), attributes=table.assign(share=np.arange(NODES) / 7))
    parts = [(range(20), range(10, 25)), (range(15, 40), range(20, 45)), ([50, 51], range(40, 56))]
    return dc.Harvest(network).internal.holding(dc.as_community(network, *part) for part in parts)


@pytest.fixture(scope="module")
def people():
    graph = nx.DiGraph(
        [("joanna", "anna"), ("joanna", "annabel"), ("joanna", "x"), ("x", "annabel")]
    )
    graph.add_nodes_from([("Anna", {}), ("42", {"name": "Smith, Zoë"}), ("x", {"name": "Ann Lee"})])
    return dc.as_network(graph)


def test_search_gives_exact_then_prefix_then_substring(people):
    def found(query, limit=20):
        return list(people.labels[describe.search(people, query, limit)])

    assert found("anna") == ["anna", "Anna", "annabel", "joanna"]
    assert found(" Anna", 1) == ["Anna"]
    assert found("zoe") == found("42") == ["42"]
    assert found("lee") == ["x"]
    assert found("", 1) == ["joanna"]
    assert found(".*") == found("q\0") == found("\ud800") == []
    assert found("anna\0") == found("anna.")


def test_a_pasted_list_is_resolved_with_its_misses(people):
    nodes, misses = describe.resolve(people, 'Smith, Zoë\n\n"anna", Ann Lee;No One\nJOANNA x ghost')
    assert list(people.labels[nodes]) == ["42", "anna", "x", "joanna"]
    assert misses == ["No One", "ghost"]


def test_members_come_in_pages_strongest_first(result):
    community, dense = result[0], result.network.adjacency.toarray()
    pages = pd.concat(
        describe.member_page(community, "source", start, 8) for start in (0, 8, 16, 24)
    )
    assert list(pages.index) == list(community.source_typicality.index)
    assert pages.merit.is_monotonic_decreasing
    assert np.allclose(pages.share, dense[pages.index, 10:25].sum(1) / dense[pages.index].sum(1))
    assert list(pages["share (attribute)"]) == list(pages.index / 7)
    both = describe.member_page(community, "both")
    assert set(both.index) == set(pages.index[pages.both]) == set(range(10, 20))
    assert describe.member_count(community, "both") == 10


def test_observed_against_expected(result):
    table = describe.enrichment(result[2], "team", "terminal").set_index("value")
    assert table.observed.to_dict() == {"blue": 15, "red": 0, "(missing)": 1}
    # The last node has no incoming edge, so could not have been a terminal.
    assert np.allclose(table.expected, np.array([40, 15, 4]) * 16 / 59)
    assert list(describe.enrichment(result[0], "team", "source", 1).value[:2]) == ["red", "(other)"]
    binned = describe.enrichment(result[0], "share", "source")
    assert list(binned.observed) == [10, 10, 0, 0, 0, 0] and binned.value[0] == "0 to 1.28571"
    with pytest.raises(dc.InputError, match=r"no node attribute 'tema'.*'team'"):
        describe.enrichment(result[0], "tema", "source")


@pytest.mark.parametrize(
    ("values", "count", "first"),
    [
        ([str(1960 + year) for year in range(NODES)], 6, "1960 to 1969"),
        (np.arange(NODES) % 30, 30, "0"),
        (pd.date_range("2020-01-01", periods=NODES), 6, "2020-01-01 to 2020-01-10"),
        ([0] * 45 + list(range(200, 215)), 3, "0"),
        ([np.inf, *np.arange(NODES - 2) * 10.0, np.nan], 6, "0 to 80"),
        ([1.0, np.nan] * 30, 1, "1"),
        ([True, True, False] * 20, 2, "True"),
        ([[1], [1], {}] * 20, 2, "[1]"),
        ([None] * NODES, 0, "(missing)"),
    ],
)
def test_any_attribute_becomes_categories(result, values, count, first):
    network = replace(result.network, attributes=pd.DataFrame({"a": values}))
    codes, names, _, _ = categories_of(network, "a")
    assert (len(names) - 1, names[0]) == (count, first)
    assert (codes == count).sum() == network.attributes["a"].isna().sum()


def names(result):
    return tuple(each.name for each in result)


def test_communities_against_categories(result):
    table = describe.category_table(result, "team")
    assert list(table.index) == [1, 0, 2] and list(table.columns) == ["blue", "red", "(missing)"]
    assert table.to_numpy().tolist() == [[30, 0, 0], [10, 15, 0], [15, 0, 1]]
    assert describe.category_table(dc.Harvest(result.network), "team").empty
    dominant = dominant_values(result.network, [each.internal.roles for each in result], "team")
    assert list(dominant.value) == ["red", "blue", "blue"] and dominant.share[0] == 20 / 35
    assert describe.usable_attributes(result.network) == ["team", "share"]


def test_numbers_give_way_to_a_category_but_a_given_name_does_not(result):
    assert names(result) == ("red", "blue", "blue (2)")
    assert names(result.renamed(1, "2024")) == ("red", "2024", "blue (2)")
    assert names(dc.Harvest(result.network)) == ()


def test_a_value_that_nearly_all_nodes_have_names_nothing(result):
    table = result.network.attributes.assign(status=["new", "odd"] + ["old"] * (NODES - 2))
    network = replace(result.network, attributes=table)
    again = dc.Harvest(network, tuple(each.internal.on(network) for each in result))
    assert names(again)[0] == "red"


def test_exports_and_partners_use_the_same_names(result, tmp_path):
    dc.export(result, tmp_path / "communities.csv")
    assert tuple(pd.read_csv(tmp_path / "communities.csv")["name"]) == names(result)
    assert set(describe.flows(result, result[0]).sent.partners["name"]) == {"blue", "blue (2)"}


def test_a_value_is_put_in_words():
    values = ["Science/Machine_Learning", "4", "12/2020", "<b>bold</b>x", "I/O"]
    words = ["Machine Learning", "team 4", "12/2020", "<b>bold</b>x", "I/O"]
    assert [describe.in_words("team", value) for value in values] == words


def test_flows_count_the_edges_that_cross_the_border(result):
    edges = result.network.adjacency.toarray() > 0
    sent, received = describe.flows(result, result[0])
    assert sent.edges == edges[:20].sum() - result[0].edges
    assert sent.partners.edges.to_dict() == {1: edges[:20, 25:45].sum(), 2: edges[:20, 40:56].sum()}
    assert sent.unassigned == edges[:20, :10].sum() + edges[:20, 56:].sum()
    into = edges[:, 10:25]
    assert received.partners.edges.to_dict() == {1: into[20:40].sum(), 2: into[50:52].sum()}


def test_a_nodes_communities_agree_with_the_memberships(result):
    listed = result.memberships()
    for node, role in [(17, "source"), (22, "terminal"), (59, "source")]:
        table = describe.node_communities(result, node, role)
        expected = listed[(listed.node == node) & (listed.role == role)]
        assert list(table.index + 1) == list(expected.community)
        assert list(table.strength) == list(expected.strength)


def test_inside_holds_only_the_edges_from_sources_to_terminals(result):
    network, expected = describe.inside(result[0]), np.zeros((25, 25))
    expected[:20, 10:] = result.network.adjacency.toarray()[:20, 10:25]
    assert np.array_equal(network.adjacency.toarray(), expected)
    assert network.attributes.equals(result.network.attributes[:25])


def test_indexes_do_not_keep_a_network_alive():
    network = dc.example("toy")
    result = dc.Harvest(network).internal.holding([dc.as_community(network, ["fox"], ["vole"])])
    describe.search(network, "fox")
    describe.flows(result, result[0])
    describe.category_table(result, describe.usable_attributes(network)[0])
    watched = weakref.ref(network)
    del network, result
    gc.collect()
    assert watched() is None
