"""Reading JSON and GML in pieces gives what reading them whole would."""

import io
import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import dircomm_core as dc
from dircomm_core.read import limits
from dircomm_core.read.graphs import gml, json_pieces
from dircomm_core.read.source import Source
from dircomm_core.read.text import Text
from tests.support.reading import edges_of

TEXTS = st.text('[]{},:"\\é ', max_size=4)
VALUES = st.recursive(
    st.none() | TEXTS,
    lambda inner: st.lists(inner, max_size=8) | st.dictionaries(TEXTS, inner, max_size=8),
    max_leaves=20,
)


def whole(value):
    if isinstance(value, list | json_pieces.LongArray):
        return [whole(item) for item in value]
    if isinstance(value, dict | json_pieces.LongObject):
        return {name: whole(item) for name, item in value.items()}
    return value


def in_pieces(document, chunk):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(json_pieces, "_CHUNK_BYTES", chunk)
        patch.setattr(limits, "MAX_LINE_BYTES", 70)
        source = Source("x", lambda: io.BytesIO(document.encode()), 2**20)
        return whole(json_pieces.load_json(Text(source, "utf-8")))


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.lists(VALUES, min_size=3, max_size=6), st.integers(1, 30))
def test_json_in_pieces(value, chunk):
    assert in_pieces(json.dumps(value, ensure_ascii=False), chunk) == value


LONG = "[" + '"abc",\n' * 20 + "null]"


@pytest.mark.parametrize("chunk", [1, 7, 30])
@pytest.mark.parametrize(
    "document",
    [
        LONG[:-1],
        LONG[:-1] + "}",
        LONG[:-1] + ",]",
        LONG[:-1] + ",,null]",
        LONG[:-1] + " null]",
        LONG + "]",
        LONG + LONG,
        f'{{"a": {LONG} "b": null}}',
    ],
    ids=range(8),
)
def test_faulty_long_json(document, chunk):
    with pytest.raises(dc.InputError, match=r"line \d+ is not valid JSON"):
        in_pieces(document, chunk)


def test_long_json_graph(read, monkeypatch):
    nodes = [{"name": f"n{number}", "size": float("nan")} for number in range(40)]
    links = [{"source": number, "target": 0, "value": number} for number in range(1, 40)]
    content = json.dumps({"links": links, "graph": {"x": links}, "nodes": nodes, "directed": False})
    expected = read(content)
    monkeypatch.setattr(json_pieces, "_CHUNK_BYTES", 50)
    monkeypatch.setattr(limits, "MAX_LINE_BYTES", 200)
    found = read(content)
    assert edges_of(found) == edges_of(expected)
    assert edges_of(found)["n0", "n39"] == 39
    assert found.attributes.equals(expected.attributes)


@pytest.mark.parametrize("chunk", [1, 2, 5, 11])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_gml_in_pieces(read, monkeypatch, chunk, end):
    monkeypatch.setattr(gml, "_CHUNK_BYTES", chunk)
    lines = ["graph [ directed 1", "# no ] here", 'node [ id 123 label "é [ #" ]']
    lines += ['node [ id 45 label "b" ]', "edge [ source 123 target 45 weight 2.25 ]"]
    assert edges_of(read(end.join([*lines, "]"]))) == {("é [ #", "b"): 2.25}
    with pytest.raises(dc.InputError, match="line 6 is not valid GML"):
        read(end.join([*lines, "[ ]"]))
