"""The shapes in which programs write a graph or a table as JSON."""

import json

import pandas as pd
import pytest

import dircomm_core as dc
from dircomm_core.read import limits
from dircomm_core.read.graphs import json_pieces
from tests.support.reading import edges, edges_of, report

FRAME = pd.DataFrame({"from": ["x", "y"], "to": ["y", "z"], "weight": [2, 3]})
ELEMENTS = [
    {"data": {"id": "x", "source": "survey"}},
    {"data": {"id": "e", "source": "x", "target": "y", "weight": 2}},
    {"group": "nodes", "data": {"id": "y", "source": "x", "target": "x"}},
]
RING = "1>2 2>3 3>4 4>5 5>6 6>1"
READ_RIGHT = [
    ([[1, 2, 3, 4, 5, 6], [2, 3, 4, 5, 6, 1]], RING),
    ([[1, 2, 3, 4, 5, 6], [2, 3, 4, 5, 6, 1], [1, 1, 1, 1, 1, 0.5]], f"{RING}=0.5"),
    ({"edges": [list("wxyz"), list("xyzw")]}, "w>x x>y y>z z>w"),
    ({"edge_index": [[0, 1], [2, 3]], "edge_weight": [4, 5]}, "0>2=4 1>3=5"),
    (FRAME.to_dict("list"), "x>y=2 y>z=3"),
    (FRAME.to_dict(), "x>y=2 y>z=3"),
    ({"edges": [list("xyz"), list("yzx")]}, "x>y y>z z>x"),
    ([["x", "y", {"weight": 2}], ["y", "z", {}]], "x>y=2 y>z"),
    ([["to", "from"], ["x", "y"]], "y>x"),
    ([["x", "y", 2, "May"], ["y", "z", 3, "June"]], "x>y=2 y>z=3"),
    ([[0, 1, 5], [1, 2, 1], [2, 0, 1]], "0>1=5 1>2 2>0"),
    ([[0.0, 2.5, 0.0], [0.0, 0.0, 1.0], [0.0, 0.0, 0.0]], "0>1=2.5 1>2"),
    ({"elements": ELEMENTS}, "x>y=2"),
    (ELEMENTS, "x>y=2"),
    (
        {
            "nodes": [{"id": 1, "name": "x"}, {"id": 2, "name": "y"}],
            "links": [{"source": "y", "target": "x"}],
        },
        "y>x",
    ),
    ([{"user": "x", "friend": "y"}, {"user": "y", "friend": "z"}], "x>y y>z"),
    ([{"from": "x", "to": ["y", "z"]}, {"from": "y", "to": ["z"]}], "x>y x>z y>z"),
]
POSTS = [
    {"id": 901, "text": "hello all", "user": {"name": "ann"}, "mentions": []},
    {"id": 902, "text": "hi", "user": {"name": "bo"}, "mentions": [{"name": "ann"}]},
    {"id": 903, "text": "", "user": {"name": "cy"}, "mentions": [{"name": "ann"}, {"name": "bo"}]},
]


@pytest.mark.parametrize(("document", "expected"), READ_RIGHT)
def test_shape_is_read_right(read, document, expected):
    network = read(json.dumps(document))
    assert edges_of(network) == edges(expected)
    assert len(network.labels) == len({end for pair in edges(expected) for end in pair})
    assert "Warning" not in report(network)


def test_rows_too_long_to_hold(read, monkeypatch):
    monkeypatch.setattr(json_pieces, "_CHUNK_BYTES", 50)
    monkeypatch.setattr(limits, "MAX_LINE_BYTES", 200)
    network = read(json.dumps([list(range(100)), list(range(1, 101))]))
    assert set(edges_of(network)) == {(str(node), str(node + 1)) for node in range(100)}


def test_two_short_lists_can_be_read_either_way(read):
    content = "[[1, 2, 3, 4], [2, 3, 4, 1]]"
    assert edges_of(read(content)) == edges("1>2 2>3 3>4 4>1")
    assert "Warning: its two lists" in report(read(content))
    assert set(edges_of(read(content, format="edges"))) == set(edges("1>2 2>3"))
    assert "Warning: each of its 2 lists" in report(read("[[1, 2, 3], [2, 3, 1]]"))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("[[1, 2, 3, 4, 5, 6, 7], [2, 3, 4, 5, 6, 7]]", "differ in length"),
        ("[[null, 2, 3, 4, 5, 6], [2, 3, 4, 5, 6, 7]]", "entry 1 has an edge without"),
        ('{"from": [1, 2], "to": [2, 3], "value": ["n/a", 2]}', "entry 1 has the weight 'n/a'"),
        ('{"posts": [{"id": 1}], "next": 2}', "keys are: 'posts', 'next'"),
        ('{"links": [{"u": 1, "v": 2}]}', "keys are 'u', 'v'. Name those"),
        ('{"from": 1, "to": 2}\n{"from": 1, "to"}\n', "line 2 is not valid JSON"),
        ('{"from": 1, "to": 2}\n{"x": ' + "[" * 5000 + "]" * 5000 + "}\n", "nested more than"),
    ],
    ids=lambda text: text[:20],
)
def test_fault_is_named(read, content, cause):
    with pytest.raises(dc.InputError, match=cause):
        read(content)


def test_vosviewer(read):
    items = [
        {"id": 1, "label": "flow", "cluster": 2, "weights": {"Citations": 30}},
        {"id": 2, "label": "mesh", "scores": {"Avg. pub. year": 2001.5}},
        {"id": 5, "label": "alone"},
    ]
    links = [{"source_id": 1, "target_id": 2, "strength": 2.5}]
    network = read(json.dumps({"network": {"items": items, "links": links}, "config": {}}))
    assert edges_of(network) == edges("1>2=2.5 2>1=2.5")
    assert network.internal.display_names([0, 1, 2]) == ["flow", "mesh", "alone"]
    assert network.attributes.loc["1", "weight<Citations>"] == 30


def test_graphology_links_name_keys_even_if_ids_would_fit(read):
    nodes = [{"key": key, "attributes": {"id": other}} for key, other in ("xy", "yx")]
    network = read(json.dumps({"nodes": nodes, "edges": [{"source": "x", "target": "y"}]}))
    assert edges_of(network) == edges("x>y")
    assert network.attributes["id"].to_dict() == {"x": "y", "y": "x"}


@pytest.mark.parametrize("content", [json.dumps(POSTS), "\n".join(map(json.dumps, POSTS))])
def test_records_are_a_table(read, content):
    network = read(content, source="user.name", target="mentions.name")
    assert edges_of(network) == edges("bo>ann cy>ann cy>bo")
