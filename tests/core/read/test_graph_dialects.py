"""The ways in which real programs write Pajek, TGF, GML, GEXF, GraphML and Matrix Market."""

import pytest

import dircomm_core as dc
from dircomm_core.read.graphs import markup
from tests.support.reading import edges, edges_of, lines, report

VERTICES = '*Vertices 3 / 1 "x" / 2 "y" / 3 "z"'
RELATIONS = f'{VERTICES} / *Arcs :1 "advises" / 1 2 / *Arcs :2 "avoids" / 1 2 3 / 2 3'
MIXED = (
    "edge [source 1 target 2 directed 0] edge [source 2 target 3 directed 1] "
    "edge [source 3 target 4]"
)


def dynamic(*values, own=""):
    attvalues = "".join(f'<attvalue for="w" {value}/>' for value in values)
    return (
        '<gexf><graph mode="dynamic" defaultedgetype="directed">'
        '<attributes class="edge" mode="dynamic"><attribute id="w" title="Weight"/></attributes>'
        f'<edges><edge source="x" target="y" {own}><attvalues>{attvalues}</attvalues></edge>'
        '<edge source="y" target="z" weight="4"/></edges></graph></gexf>'
    )


READ_RIGHT = {
    # TGF.
    "1 New York / 2 Oslo / 3 Rome / # / 1 2 flies to / 3 1": "New_York>Oslo Rome>New_York",
    "x / y / z / # / x y / y z": "x>y y>z",
    "1 same / 2 same / # / 2 1": "2>1",
    # An edge list with an empty comment is not TGF.
    "1 2 / 2 3 / 3 1 / # / 1 3": "1>2 2>3 3>1 1>3",
    "# / 1 2 / 2 3": "1>2 2>3",
    # Pajek and Infomap.
    f"Who asks whom / wave 2, 1998 /  / {VERTICES} / *Arcs / 1 3": "x>z",
    f"*** Wave 2 *** / {VERTICES} / *Arcs / 1 3": "x>z",
    f"{VERTICES} / *Links 2 / # source target weight / 1 2 0.5 / 3 1 1": "x>y=0.5 z>x",
    '*Vertices / 10 "x" / 30 "y" / *Links / 30 10': "y>x",
    '*Vertices 2 / 10 "x" / 30 "y" / *Links / 30 10': "y>x",
    '*Vertices 2 / 0 "x" / 1 "y" / *Arcs / 1 0': "y>x",
    "# links only / *Links / 0 7 2 / 7 3": "0>7=2 7>3",
    f"{VERTICES} / *Bipartite 3 / 1 3 2 / 2 3": "x>z=2 y>z",
    f"{VERTICES} / *Intra / 1 1 2 2 / 2 2 3 / *Inter / 1 2 2 0.4": "x>y=2 y>z",
    f"{VERTICES} / *Multilayer / 1 1 1 2 2 / 1 2 2 3 5": "x>y=2 y>z=5",
    f'{VERTICES} / *States / 1 3 "z1" / 2 3 / 3 1 / *Links / 1 3 2 / 2 3 1': "z>x=3",
    # GML, in which Gephi marks the edges of a mixed graph.
    f"graph [ directed 1 {MIXED} ]": "1>2 2>1 2>3 3>4",
    f"graph [ {MIXED} directed 0 ]": "1>2 2>1 2>3 3>4 4>3",
    # Matrix Market.
    "%%MatrixMarket matrix coordinate integer Hermitian / 2 2 1 / 2 1 4": "2>1=4 1>2=4",
    "%%MatrixMarket matrix array real hermitian / 2 2 / 0 / 3 / 0": "2>1=3 1>2=3",
    # Weights that change.
    dynamic('value="2" timestamp="1"', own='weight="8"'): "x>y=2 y>z=4",
    dynamic('value="3" start="1" end="2"', 'value="0.0" start="3"'): "x>y=3 y>z=4",
    dynamic('value="6" start="10"', 'value="2" start="9" end="10"'): "x>y=6 y>z=4",
    dynamic('value="6" start="2020-02-01"', 'value="2" end="2020-01-31"'): "x>y=6 y>z=4",
}
REFUSED = {
    '*Vertices 3 / 1 "x" / 7 "y" / *Arcs / 1 7': "line 3 has the vertex '7'",
    '*Vertices 2 / 5 "x" / 7 "y" / *Arcs / 5 6': "line 5 has the vertex '6', but it is not",
    f"{VERTICES} / *States / 1 3 / *Links / 1 2": "line 8 has the state '2'",
    "*Vertices / 1 x / *Matrix / 0": "matrix before the number of vertices",
}


@pytest.mark.parametrize("text", READ_RIGHT)
def test_dialect_is_read_right(read, text):
    assert edges_of(read(lines(text))) == edges(READ_RIGHT[text])


@pytest.mark.parametrize("text", REFUSED)
def test_fault_is_named(read, text):
    with pytest.raises(dc.InputError, match=REFUSED[text]):
        read(lines(text))


def test_tgf_is_found_behind_many_nodes(read):
    nodes = "".join(f"{number} the node called {number}\n" for number in range(4000))
    network = read(f"{nodes}#\n1 2\n")
    assert len(network.labels) == 4000
    assert edges_of(network) == edges("the_node_called_1>the_node_called_2")


def test_tgf_by_name_may_have_numbers_for_labels(read):
    content = lines("1 2 / 2 1 / # / 1 2 7")
    assert edges_of(read(content, "x.tgf")) == edges("2>1")
    assert edges_of(read(content, "x.tgf", weight="label")) == edges("2>1=7")


@pytest.mark.parametrize(
    ("text", "part", "kept"),
    [
        (RELATIONS, "advises", "x>y"),
        (RELATIONS, "2", "x>y=3 y>z"),
        (f"{VERTICES} / *Arcs / 1: 1 2 / 2: 2 3", "2", "y>z"),
        (f"{VERTICES} / *Intra / 1 1 2 / 2 2 3", "1", "x>y"),
        ("*Vertices 2 / *Matrix / 0 1 / 0 0 / *Matrix / 0 0 / 1 0", "2", "2>1"),
    ],
)
def test_relations_are_added_with_a_warning_or_one_is_kept(read, text, part, kept):
    assert "Warning: the links of 2 relations are added up" in report(read(lines(text)))
    network = read(lines(text), part=part)
    assert edges_of(network) == edges(kept)
    assert "Warning" not in report(network)


def test_unknown_relation_is_refused(read):
    with pytest.raises(dc.InputError, match="relations are: 'advises', 'avoids'"):
        read(lines(RELATIONS), part="likes")


def test_arcs_and_edges_of_one_relation_need_no_warning(read):
    text = f'{VERTICES} / *Arcs :1 "r" / 1 2 / *Edges :1 "r" / 2 3 / *Arcs :2 "empty"'
    assert "Warning" not in report(read(lines(text)))


@pytest.mark.parametrize("chunk", [1, 7, 1000])
@pytest.mark.parametrize(
    ("written", "shown"),
    [
        ("a &#xD83D;&#xDE00;&#55357;&#56832;!", "a 😀😀!"),
        ("cut &#xd83d;", "cut \ufffd"),
        ("a&#11;b\x1bc&#233;&#38;", "a␋b␛cé&"),
        ("<![CDATA[&#1;\x01]]>&#1;", "&#1;␁␁"),
    ],
)
def test_characters_that_xml_forbids(read, monkeypatch, chunk, written, shown):
    monkeypatch.setattr(markup, "_CHUNK_BYTES", chunk)
    network = read(
        f'<graphml><graph><node id="x"><data key="label">{written}</data></node>'
        '<edge source="x" target="y"/></graph></graphml>'
    )
    assert network.attributes["label"].iloc[0] == shown
    assert ("XML forbids" in report(network)) == ("😀" not in shown)


def test_ids_that_differ_in_a_control_character_stay_apart(read):
    network = read('<gexf><graph><edge source="a&#1;" target="a&#2;"/></graph></gexf>')
    assert list(network.labels) == ["a␁", "a␂"]
    assert "U+0001" in report(network)
