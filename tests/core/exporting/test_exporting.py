import csv
import io
from dataclasses import replace

import igraph
import networkx as nx
import pandas as pd
import pytest

import dircomm_core as dc
from dircomm_core.exporting import graphs, tables
from dircomm_core.exporting.formats import format_for
from tests.support.exported import export_bytes

SOURCES = ['say "hi", you', "two\nlines", "back\rreturn", " padded ", "007", "=1+1"]
TERMINALS = ["<b>&amp;</b>", "名前", "@alice", "-5", "1234567890123456789", "NA"]


@pytest.fixture(scope="module")
def result():
    graph = nx.DiGraph()
    graph.add_weighted_edges_from((a, b, 0.1) for a in SOURCES for b in TERMINALS[:5])
    graph.add_weighted_edges_from([("007", "NA", 9.0), ("NA", "007", 1.0)])
    graph.add_node("lonely", age=2**60 + 1, score=0.25, flag=True, **{'a"<b>': "x\ty"})
    network = dc.as_network(graph)
    parts = [(SOURCES, TERMINALS[:5]), (["007"], ["NA", "-5"])]
    communities = [dc.as_community(network, *part) for part in parts]
    return dc.Harvest(network).internal.holding(communities).renamed(0, "=HYPERLINK(1)")


def rows(data):
    return list(csv.DictReader(io.StringIO(data.decode("utf-8-sig"), newline="")))


def test_memberships_are_exact_and_strongest_first(result, tmp_path, monkeypatch):
    monkeypatch.setattr(tables, "_CHUNK_ROWS", 4)
    dc.export(result, tmp_path / "memberships.csv")
    data = (tmp_path / "memberships.csv").read_bytes()
    assert data.startswith(b"node,role,community,strength\n")
    listed = [(row["node"], row["role"], row["community"]) for row in rows(data)]
    assert {node for node, _, _ in listed} == {*SOURCES, *TERMINALS, "lonely"}
    assert [number for node, _, number in listed if node == "007"] == ["2", "1"]
    assert listed[-1] == ("lonely", "", "")


def test_downloads_do_not_run_as_formulas(result):
    data = export_bytes(result, "memberships.csv")
    nodes = {row["node"] for row in rows(data)}
    assert nodes - {*SOURCES, *TERMINALS, "lonely"} == {"'=1+1", "'@alice"}
    assert not nodes & {"=1+1", "@alice"}
    assert data.startswith("\ufeff".encode())
    assert rows(export_bytes(result, "communities.csv"))[0]["name"] == "'=HYPERLINK(1)"
    exact = export_bytes(result, "communities.csv", spreadsheet=False)
    assert rows(exact)[0]["name"] == "=HYPERLINK(1)"


def test_parquet_holds_the_same_tables(result):
    members = pd.read_parquet(io.BytesIO(export_bytes(result, "memberships.parquet")))
    expected = result.memberships(unassigned=True)
    assert members.node.tolist() == expected.node.tolist()
    assert members.community.astype("Int64").tolist() == expected.community.tolist()
    listed = pd.read_parquet(io.BytesIO(export_bytes(result, "communities.parquet")))
    assert listed.conductance.tolist() == [each.conductance for each in result]


@pytest.mark.parametrize(("suffix", "read"), [("gexf", nx.read_gexf), ("graphml", nx.read_graphml)])
def test_networkx_reads_the_network_back(result, suffix, read, monkeypatch):
    monkeypatch.setattr(graphs, "_CHUNK", 5)
    graph = read(io.BytesIO(export_bytes(result, f"network.{suffix}")))
    adjacency = nx.to_scipy_sparse_array(graph, list(result.network.labels))
    assert graph.is_directed() and (adjacency != result.network.adjacency).nnz == 0
    lonely = {"label": "lonely", "age": 2**60 + 1, "score": 0.25, "flag": True, 'a"<b>': "x\ty"}
    assert graph.nodes["lonely"] == lonely
    assert graph.nodes["007"]["source_community"] == 2
    assert graph.nodes["007"]["source_communities"] == "2 1"
    assert graph.nodes["名前"]["terminal_community_name"] == "=HYPERLINK(1)"
    owners = [
        graph.edges[ends].get("community") for ends in (("007", "-5"), ("007", "NA"), ("NA", "007"))
    ]
    assert owners == [1, 2, None]


def test_igraph_reads_graphml_back(result, tmp_path):
    dc.export(result, tmp_path / "a.graphml")
    graph = igraph.Graph.Read_GraphML(str(tmp_path / "a.graphml"))
    assert graph.vs["label"] == list(result.network.labels)
    assert graph.es["weight"] == result.network.adjacency.data.tolist()
    assert graph.vs.find(label="007")["source_communities"] == "2 1"


def test_ids_that_print_alike_or_break_xml_stay_apart():
    network = dc.as_network(nx.DiGraph([(1, "1"), ("a\x01", "a\x02")]))
    attributes = pd.DataFrame({"source_community": list("abcd")}, network.labels)
    empty = dc.Harvest(replace(network, attributes=attributes))
    graph = nx.read_graphml(io.BytesIO(export_bytes(empty, "a.graphml")))
    assert len(graph) == 4 and graph.nodes["1"]["source_community (attribute)"] == "a"
    assert len({row["node"] for row in rows(export_bytes(empty, "a.csv"))}) == 4
    assert rows(export_bytes(empty, "communities.csv")) == []


@pytest.mark.parametrize(
    ("name", "chosen"),
    [
        ("out.csv", "memberships.csv"),
        ("scatter/Cora-Communities.CSV", "communities.csv"),
        ("pathways-scatters.pdf", "scatter.pdf"),
        ("pathways.png", "matrix.png"),
        ("fig1_path.svg", "path.svg"),
        ("growing.gif", "path.gif"),
    ],
)
def test_the_name_chooses_the_format(name, chosen):
    assert format_for(name).filename == chosen


@pytest.mark.parametrize("name", ["out", "out.xlsx"])
def test_an_unknown_suffix_lists_the_known_ones(name):
    with pytest.raises(dc.InputError, match=r"\.parquet"):
        format_for(name)
