import tracemalloc

import numpy as np
import pytest
from hypothesis import given
from hypothesis import settings as budget
from hypothesis import strategies as st

import dircomm_core as dc
from dircomm_core.model.community.model import community_of
from dircomm_core.pictures.geometry import matrix
from dircomm_core.pictures.geometry.matrix import Window, matrix_layout
from dircomm_core.pictures.geometry.palette import THEMES
from tests.support.matrix_cells import drawn


def reference(layout, communities):
    adjacency = layout.network.adjacency.toarray()
    kinds = np.full(layout.whole.shape, -1)
    for row, column in np.ndindex(kinds.shape):
        source, terminal = layout.rows.nodes[row], layout.columns.nodes[column]
        if adjacency[source, terminal]:
            holders = [
                index
                for index, each in enumerate(communities)
                if source in each.internal.source_nodes and terminal in each.internal.terminal_nodes
            ]
            own = holders and holders[0] == layout.rows.blocks[row] == layout.columns.blocks[column]
            kinds[row, column] = 1 if own else 2 if holders else 0
    return kinds


@budget(max_examples=40)
@given(st.integers(0, 10_000), st.integers(0, 4))
def test_cells_match_the_definition(seed, count):
    random = np.random.default_rng(seed)
    network = dc.as_network((random.random((9, 9)) < 0.3) + np.eye(9, k=8))
    communities = [
        community_of(network, random.choice(9, 4), random.choice(9, 4)) for _ in range(count)
    ]
    layout = matrix_layout(network, communities, random.permutation(count))
    expected = reference(layout, communities)
    rows, columns = (axis.nodes[: axis.used] for axis in (layout.rows, layout.columns))
    weights = layout.counts(layout.whole, *layout.whole.shape).sum(axis=2)
    assert np.array_equal(weights, network.adjacency.toarray()[rows][:, columns])
    assert np.array_equal(drawn(layout, layout.whole), expected)
    top, bottom, left, right = window = layout.clip(Window(2, 7, 1, 5))
    assert np.array_equal(drawn(layout, window), expected[top:bottom, left:right])
    for index, community in enumerate(communities):
        top, bottom, left, right = layout.block(index)
        assert list(layout.rows.nodes[top:bottom]) == list(community.sources)
        assert list(layout.columns.nodes[left:right]) == list(community.terminals)


def test_chunks_and_pixels_lose_no_edge(monkeypatch):
    network, planted = dc.planted_network(500, 4000, 4, overlap=0.2, terminal_share=0.5)
    layout = matrix_layout(network, planted)
    exact = layout.counts(layout.whole, *layout.whole.shape).sum(axis=(0, 1))
    monkeypatch.setattr(matrix, "_CHUNK", 50)
    assert np.array_equal(layout.counts(layout.whole, 7, 5).sum(axis=(0, 1)), exact)
    assert exact[1] == sum(each.new_edges for each in dc.Harvest(network).internal.holding(planted))


def test_nodes_in_very_many_communities_take_little_memory():
    network = dc.as_network(np.kron(np.eye(2, k=1), np.ones((10, 10))))
    community = community_of(network, np.arange(10), np.arange(10, 20))
    layout = matrix_layout(network, [community] * 500)
    next(layout.cells(Window(0, 1, 0, 1)))  # compile before measuring
    tracemalloc.start()
    kinds = layout.counts(layout.whole, 100, 100).sum(axis=(0, 1))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert kinds.tolist() == [0, 100, 100 * 500**2 - 100]
    assert peak < 60e6  # the 25M cells alone would take 225 MB


def contrast(first, second):
    def luminance(colour):
        channels = np.frombuffer(bytes.fromhex(colour[1:]), np.uint8) / 255
        return ((channels + 0.055) / 1.055) ** 2.4 @ [0.2126, 0.7152, 0.0722] + 0.05

    low, high = sorted([luminance(first), luminance(second)])
    return high / low


@pytest.mark.parametrize("palette", THEMES.values(), ids=THEMES)
def test_colours_stand_out(palette):
    assert contrast(palette.muted, palette.page) > 4.5
    assert contrast(palette.repeated, palette.surface) > 2
    assert contrast(palette.harvested, palette.repeated) > 1.8
    assert contrast(palette.harvested, palette.unharvested) > 1.8
