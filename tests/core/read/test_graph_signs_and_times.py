"""The signs and time options, in graph formats and matrices."""

import io
import json

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

import dircomm_core as dc
from dircomm_core.errors import ChoiceError
from dircomm_core.read.detect import detect
from dircomm_core.read.options import ReadOptions
from dircomm_core.read.source import Source
from tests.support.reading import edges, edges_of, lines, report, workbook

MARKET = "%%MatrixMarket matrix"
GRAPH = nx.DiGraph()
GRAPH.add_edge("1", "2", weight=2, sent="2021-03-04")
GRAPH.add_edge("2", "3", weight=-5, sent="2022-01-01T10:00:00Z")
LINKS = [{"source": one, "target": other, **data} for one, other, data in GRAPH.edges(data=True)]
MATRIX = pd.DataFrame([[0, 2, 0], [0, 0, -5], [0, 0, 0]], list("123"), list("123"))


def npz():
    buffer = io.BytesIO()
    sparse.save_npz(buffer, sparse.csr_array(([2, -5], ([1, 2], [2, 3])), shape=(4, 4)))
    return buffer.getvalue()


WITH_ATTRIBUTES = {
    "graphml": "\n".join(nx.generate_graphml(GRAPH)),
    "gexf": "\n".join(nx.generate_gexf(GRAPH)),
    "gml": "\n".join(nx.generate_gml(GRAPH)),
    "json": json.dumps({"links": LINKS}),
    "json columns": pd.DataFrame(LINKS).to_json(),
}
WITHOUT_ATTRIBUTES = {
    "pajek": lines("*Vertices 3 / *Arcs / 1 2 2 / 2 3 -5"),
    "market": lines(f"{MARKET} coordinate real general / 3 3 2 / 1 2 2 / 2 3 -5"),
    "dense market": f"{MARKET} array real general\n3 3\n"
    + "\n".join(map(str, MATRIX.T.values.flat)),
    "npz": npz(),
    "csv": MATRIX.to_csv(),
    "csv with totals": MATRIX.assign(Total=MATRIX.sum(axis=1)).to_csv(),
    "parquet": MATRIX.to_parquet(),
    "xlsx": workbook(Sheet=[[None, *MATRIX], *MATRIX.itertuples()]),
}
FILES = WITH_ATTRIBUTES | WITHOUT_ATTRIBUTES


@pytest.mark.parametrize("kind", FILES)
def test_signed_weights_are_asked_about(read, kind):
    with pytest.raises(ChoiceError, match="signs") as asked:
        read(FILES[kind])
    positive, negative = (read(FILES[kind], **choice.options) for choice in asked.value.choices)
    assert edges_of(positive) == edges("1>2=2")
    assert edges_of(negative) == edges("2>3=5")
    assert "3" in positive.labels
    assert "1 other edge left out" in report(positive)
    assert edges_of(read(FILES[kind], signs="negative", ignore_weights=True)) == edges("2>3")


@pytest.mark.parametrize(
    "text",
    [
        f"{MARKET} coordinate real skew-symmetric / 3 3 2 / 2 1 4 / 3 2 -1",
        f"{MARKET} array real skew-symmetric / 3 3 / 4 / 0 / -1",
    ],
)
def test_skew_symmetric_matrix_has_both_signs(read, text):
    with pytest.raises(ChoiceError, match="skew-symmetric"):
        read(lines(text))
    assert edges_of(read(lines(text), signs="positive")) == edges("2>1=4 2>3")
    assert edges_of(read(lines(text), signs="negative")) == edges("1>2=4 3>2")


def test_sign_that_no_edge_has_is_refused(read):
    with pytest.raises(dc.InputError, match="no weights, so the signs option"):
        read("graph [ edge [ source 1 target 2 ] ]", signs="positive")
    with pytest.raises(dc.InputError, match="no negative edges"):
        read("graph [ edge [ source 1 target 2 weight 1 ] ]", signs="negative")


@pytest.fixture
def times_in(write):
    def times_in(content, **given):
        options = ReadOptions(**given)
        parsed = detect(Source.from_path(write(content)), options).read()
        return list(np.datetime_as_string(parsed.times, "D"))

    return times_in


@pytest.mark.parametrize("kind", WITH_ATTRIBUTES)
def test_time_is_an_edge_attribute(read, times_in, kind):
    content = WITH_ATTRIBUTES[kind]
    assert times_in(content, time="sent", ignore_weights=True) == ["2021-03-04", "2022-01-01"]
    assert times_in(content, time="sent", signs="negative") == ["2022-01-01"]
    with pytest.raises(dc.InputError, match="time option names no edge attribute: 'when'"):
        read(content, time="when", ignore_weights=True)


@pytest.mark.parametrize("kind", WITHOUT_ATTRIBUTES)
def test_time_is_refused_where_edges_have_no_attributes(read, kind):
    with pytest.raises(dc.InputError, match="time option does not apply"):
        read(WITHOUT_ATTRIBUTES[kind], time="sent", ignore_weights=True)


def test_dynamic_gexf_gives_the_start_of_each_edge(times_in):
    content = """<gexf><graph mode="dynamic" defaultedgetype="directed"><edges>
    <edge source="a" target="b" start="2001-05-06" end="2009-01-01"/>
    <edge source="b" target="c"><spells><spell start="2008"/><spell start="2002"/></spells></edge>
    <edge source="c" target="d" timestamps="&lt;[2003.0, 2007.0]&gt;"/>
    <edge source="d" target="e"><attvalues><attvalue for="weight" value="2" timestamp="2004"/>
    </attvalues></edge><edge source="e" target="f"/></edges></graph></gexf>"""
    starts = ["2001-05-06", "2002-01-01", "2003-01-01", "2004-01-01", "NaT"]
    assert times_in(content, time="start") == starts
