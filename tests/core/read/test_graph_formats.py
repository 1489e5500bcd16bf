import io
import json

import igraph
import networkx as nx
import numpy as np
import pytest
from scipy import sparse

import dircomm_core as dc
from tests.support.reading import edges, edges_of, lines, report, workbook

MARKET = "%%MatrixMarket matrix"
PAJEK = '*Vertices 3 / 1 "a" / 2 "b b" 0.1 0.2 / 3 c'
GRAPHML = """<graphml><key id="w" for="edge" attr.name="weight"><default>2</default></key>
<graph edgedefault="{}"><edge source="a" target="b"/>
<edge source="b" target="c" directed="{}"><data key="w">3</data></edge></graph></graphml>"""
GEXF = """<gexf><graph {}><edges><edge source="a" target="b" weight="2"/>
<edge source="b" target="c" type="{}"/></edges></graph></gexf>"""

READ_RIGHT = {
    # Adjacency matrices.
    ",a,b / a,0,2 / b,1,0": "a>b=2 b>a",
    "name,a,b,c / c,0,2, / a,,,1 / b,0,0,0": "c>b=2 a>c",
    "a b / a 0 2 / b 0 0": "a>b=2",
    "Trade / ;a;b / a;NA;0,5 / b;0;NA": "a>b=0.5",
    ",0,1 / 0,0,1 / 1,0,0": "0>1",
    ",1,2,3 / 1,0,1,0 / 2,0,0,1 / 3,0,0,0": "1>2 2>3",
    "a,b,c / 0,1,0 / 0,0,1 / 0,0,0": "a>b b>c",
    "a,0,1,0 / b,0,0,1 / c,0,0,0": "a>b b>c",
    "0 1 0 / 0 0 2 / 0 0 0": "0>1 1>2=2",
    "0.0e+00 1.0e+00 0.0e+00 / 0.0e+00 0.0e+00 0.0e+00 / 2.0e+00 0.0e+00 0.0e+00": "0>1 2>0=2",
    ",pen,ink,pad / ann,1,0,0 / bob,0,1,1": "ann>pen bob>ink bob>pad",
    ",A,B / a,0,2 / b,1,0": "a>b=2 b>a",
    ",a,b,Total / a,0,2,2 / b,1,0,1 / Total,1,2,3": "a>b=2 b>a",
    ",a,b / a,0,2 / b,1,0 / Sum,1,2": "a>b=2 b>a",
    ",a,b,total / a,0,2,5 / b,1,0,0 / total,0,0,0": "a>b=2 b>a a>total=5",
    ",,To, / ,a,b,c / a,0,2,0 / b,1,0,0 / c,0,0,0": "a>b=2 b>a",
    ",x,1,2 / 1,0,0,1 / 2,0,1,0 / x,0,0,0": "1>2 2>1",
    # SIF, whatever its name.
    "a pp b c / b pd c / z": "a>b a>c b>c",
    "a a\tbinds\tb\tc / b\tbinds\tc": "a_a>b a_a>c b>c",
    "a pp b / c pp d": "a>b c>d",
    # Pajek.
    f"{PAJEK} / *Arcs / 1 2 2.5 c Blue / *Edges / 2 3": "a>b_b=2.5 b_b>c c>b_b",
    f"% note / *Network x / {PAJEK} / *arcslist / 1 2 3": "a>b_b a>c",
    f"{PAJEK} / *Matrix / 0 2 0 / 0 0 0 / 1 0 0": "a>b_b=2 c>a",
    '*Vertices 2 / *Arcs :1 "likes" / 1 2 / *Partition p / *Vertices 2 / 1 / 1': "1>2",
    '*Vertices 2 / 1 "x" / 2 "x" / *Arcs / 1 2': "1>2",
    "*Vertices 3 1 / *Matrix / 1 2": "1>2 1>3=2",
    # Matrix Market.
    f"{MARKET} coordinate real general / % c / 3 3 2 / 1 2 0.5 /  3  1  2": "1>2=0.5 3>1=2",
    f"{MARKET} coordinate pattern symmetric / 2 2 1 / 2 1": "1>2 2>1",
    f"{MARKET} coordinate integer general / 1 2 1 / 1 1 4": "source:1>target:1=4",
    f"{MARKET} array real general / 2 2 / 0 / 3 / 0 / 0": "2>1=3",
    f"{MARKET} array real symmetric / 2 2 / 0 / 3 / 0": "2>1=3 1>2=3",
    # GML.
    'graph[node[id 1 label "a&amp;"]node[id 2 label "c"]edge[source 1 target 2]]': "a&>c c>a&",
    '# c / Creator "x" / graph [edge [source 1 target 2 value 2 g [x 1]] directed 1]': "1>2=2",
    # XML.
    GRAPHML.format("directed", "false"): "a>b=2 b>c=3 c>b=3",
    GRAPHML.format("undirected", "true"): "a>b=2 b>a=2 b>c=3",
    GEXF.format('defaultedgetype="directed"', "mutual"): "a>b=2 b>c c>b",
    GEXF.format("", "directed"): "a>b=2 b>a=2 b>c",
    # JSON.
    '{"directed": false, "edges": [{"source": 7, "target": "007"}]}': "7>007 007>7",
    '{"nodes":[{"name":"a"},{"name":"b"}],"links":[{"source":1,"target":0,"value":2}]}': "b>a=2",
    '{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": "b", "target": "a"}]}': "b>a",
    '{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 1, "target": 0}]}': "b>a",
    '{"nodes": [{"id": 1}, {"id": 0}], "links": [{"source": 1, "target": 0}]}': "1>0",
    '{"elements": {"edges": [{"data": {"source": "a", "target": "b"}}]}}': "a>b",
    '[{"from": 1234567890123456789, "to": 5}]': "1234567890123456789>5",
}

REFUSED = {
    ",a,b / a,0,-1 / b,0,0": "line 2 has the weight '-1'",
    ",a,b,c / a,0,1,0 / b,0,1 / c,0,0,0": "line 3 has 2 entries",
    ",a,b,c,note / a,0,1,0,x / b,0,0,1,y / c,1,0,0,z": "like an adjacency matrix",
    "c,b,a, / 0,1,0,a / 1,0,0,b / 0,0,1,c": "like an adjacency matrix",
    "0 1 0 1 / 1 0 0 1 / 1 1 0 0": "format option",
    "*Vertices 2 / *Arcs / 1 3": "line 3 has the vertex '3'",
    "*Vertices 2 / *Arcs / 1": "line 3 has only one id",
    "*Vertices 2 / *Arcs / 1 2 -1": "line 3 has the weight",
    "*Vertices 2 / *Matrix / 0 1": "only 2 entries",
    "*Vertices 2 / *Arcs / 1 2 / *Vertices 2": "second network",
    f"{MARKET} coordinate pattern general / 2 2 2 / 1 2": "cut short",
    f"{MARKET} coordinate pattern general / 2 2 1 / 0 2": "line 3 has '0' as its row",
    f"{MARKET} coordinate real general / 2 2 1 / 1 2 nan": "line 3 has the weight",
    f"{MARKET} coordinate complex general / 2 2 1 / 1 2 1 1": "complex",
    "graph [ / edge [ source 1 target 2 ]": "cut short",
    "graph [ / edge [ source 1 ] ]": "line 2 has an edge without",
    "graph [ / node [ id 1 ] / node [ id 1 ] ]": "line 3 declares the node '1' again",
    "graph [ / edge [ source 1 target 2 weight -1 ] ]": "line 2 has the weight",
    "graph [ node [ id 1 ] ]": "no edges",
    GRAPHML.replace(">3<", ">-3<"): "line 3 has the weight",
    GRAPHML[:-10]: "not valid XML",
    '<?xml version="1.0"?><svg/>': "neither GraphML nor GEXF",
    '{"links": [{"source": 1, "target": 2}': "not valid JSON",
    '{"links": [{"source": 1, "target": 2, "weight": NaN}]}': "entry 1 has the weight",
    '{"name": "x"}': "not a node-link graph",
}


@pytest.mark.parametrize("text", READ_RIGHT)
def test_format_is_found_and_read_right(read, text):
    assert edges_of(read(lines(text))) == edges(READ_RIGHT[text])


@pytest.mark.parametrize("text", REFUSED)
def test_fault_is_named(read, text):
    with pytest.raises(dc.InputError, match=rf"^edges\.txt: .*{REFUSED[text]}"):
        read(lines(text))


def test_sif_by_name_takes_the_middle_for_the_interaction(read):
    assert edges_of(read("a likes b\n", "x.sif")) == edges("a>b")
    with pytest.raises(dc.InputError, match=r"line 2 .* no target"):
        read("a likes b\na likes\n", "x.sif")


def test_matrix_in_a_workbook(read):
    content = workbook(Sheet=[[None, "a", "b", "c"], ["a", None, 2], ["b"], ["c", 1]])
    assert edges_of(read(content)) == edges("a>b=2 c>a")


def test_weight_attribute_can_be_chosen(read):
    content = json.dumps({"links": [{"source": "a", "target": "b", "weight": 2, "calls": 5}]})
    assert "not used: 'calls'" in report(read(content))
    assert edges_of(read(content, weight="calls")) == edges("a>b=5")
    with pytest.raises(dc.InputError, match="'weight', 'calls'"):
        read(content, weight="visits")


def test_declared_encoding_is_used(read):
    content = '<?xml version="1.0" encoding="KOI8-R"?>' + GEXF.format("", "").replace(
        '"c"', '"Мир"'
    )
    assert "Мир" in read(content.encode("koi8-r")).labels


@pytest.mark.parametrize("writer", [nx.write_graphml, nx.write_gexf, nx.write_gml])
def test_networkx_attributes_and_lone_nodes(tmp_path, writer):
    graph = nx.DiGraph([("a", "b", {"weight": 2.5})])
    graph.add_node("a", age=31, score=0.5, town="Zoë's <b>")
    graph.add_node("alone", age=7)
    writer(graph, tmp_path / "graph")
    network = dc.read_network(tmp_path / "graph")
    assert list(network.labels) == ["a", "alone", "b"]
    assert list(network.attributes.loc["a", ["age", "score", "town"]]) == [31, 0.5, "Zoë's <b>"]
    assert list(network.attributes["age"].isna()) == [False, False, True]


@pytest.mark.parametrize("kind", ["graphml", "gml", "pajek"])
@pytest.mark.parametrize("directed", [True, False])
def test_igraph_names_are_the_ids(tmp_path, kind, directed):
    graph = igraph.Graph([(0, 1), (1, 2)], directed=directed, edge_attrs={"weight": [2, 0.5]})
    graph.vs["name"] = ["z", "007", "y y"]
    if kind == "pajek" and igraph.__version__.startswith("0."):
        graph.vs["id"] = graph.vs["name"]  # the attribute that these versions write as labels
    graph.write(str(tmp_path / "graph"), format=kind)
    assert edges_of(dc.read_network(tmp_path / "graph")) == edges_of(dc.as_network(graph))


def test_gexf_attribute_defaults(read):
    network = read(
        """<gexf><graph defaultedgetype="directed"><attributes class="node">
        <attribute id="0" title="zip" type="string"><default>10</default></attribute></attributes>
        <nodes><node id="a" label="Ann"/><node id="b"><attvalues><attvalue for="0" value="20"/>
        </attvalues></node></nodes><edges><edge source="a" target="b"/></edges></graph></gexf>"""
    )
    assert list(network.attributes["zip"]) == ["10", "20"]
    assert network.internal.display_names([0, 1]) == ["Ann", "b"]


def npz(**arrays):
    buffer = io.BytesIO()
    np.savez(buffer, **arrays)
    return buffer.getvalue()


def test_npz_with_indices_out_of_range_is_refused(read):
    content = npz(format="csr", shape=(2, 2), data=[1], indices=[10**9], indptr=[0, 1, 1])
    with pytest.raises(dc.InputError, match="SciPy sparse matrix"):
        read(content)


def test_npz_keeps_nodes_without_edges(tmp_path):
    sparse.save_npz(tmp_path / "x.npz", sparse.csc_array(([2], ([10], [1])), shape=(12, 12)))
    network = dc.read_network(tmp_path / "x.npz")
    assert list(network.labels) == [str(row) for row in range(12)]
    assert edges_of(network) == edges("10>1=2")
