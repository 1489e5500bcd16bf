"""A JSON list of records whose two ends are named by the options."""

import json

import pytest

import dircomm_core as dc


@pytest.fixture
def read(tmp_path):
    def read(records):
        (tmp_path / "links.json").write_text(json.dumps(records))
        return dc.read_network(tmp_path / "links.json", source="p", target="q")

    return read


@pytest.mark.parametrize("missing", [{}, {"weight": None}])
def test_a_missing_weight_is_one(read, missing):
    network = read([{"p": "a", "q": "b", **missing}, {"p": "b", "q": "c", "weight": 2.5}])
    assert sorted(network.adjacency.data) == [1, 2.5]
    assert "1 edge without a weight got 1." in network.report.lines()


def test_an_end_may_be_a_whole_node(read):
    assert list(read([{"p": {"id": "a"}, "q": {"id": "b"}}]).labels) == ["a", "b"]


def test_a_link_may_be_undirected(read):
    assert read([{"p": "a", "q": "b"}, {"p": "b", "q": "c", "directed": False}]).edge_count == 3


def test_links_may_be_wrapped_in_data(read):
    assert read([{"data": {"p": "a", "q": "b"}}, {"data": {"p": "b", "q": "c"}}]).edge_count == 2
