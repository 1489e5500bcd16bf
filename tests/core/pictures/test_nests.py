"""The order of the blocks, and the outlines of their parents."""

import numpy as np
import pytest
from scipy import sparse

import dircomm_core as dc
from dircomm_core.method.levels.kinship import kinship_of
from dircomm_core.model.harvest.hierarchy import chosen_level
from dircomm_core.pictures.geometry.nests import block_windows, nested_layout, nests, with_parents


@pytest.fixture(scope="module")
def levels():
    return dc.hierarchy(dc.harvest(dc.example("literature")))


def test_a_parent_holds_its_own_blocks_and_no_other(levels):
    finest = chosen_level(levels, -1)
    layout, found = nested_layout(finest), nests(finest)
    assert block_windows(finest).tolist() == [list(layout.block(i)) for i in range(len(finest))]
    assert [each.up for each in found].count(2) == len(levels[0])
    for nest in found:
        sources = set(layout.rows.nodes[nest.window.top : nest.window.bottom])
        assert sources <= set(nest.community.internal.source_nodes)
        assert len(sources) > 0.8 * len(nest.community.sources)


def test_a_flat_chain_of_communities_is_drawn_in_its_order():
    chain = np.array([3, 0, 5, 2, 6, 1, 4])
    links = np.eye(7)
    links[chain[:-1], chain[1:]] = 0.1
    edges = np.random.default_rng(0).random((140, 140)) < np.kron(links, np.ones((20, 20)))
    network = dc.as_network(sparse.csr_array(edges))
    groups = [
        dc.as_community(network, each, each) for each in np.arange(140).reshape(7, 20).tolist()
    ]
    flat = dc.Harvest(network, tuple(groups))
    assert kinship_of(flat).order.tolist() == list(range(7))
    order = kinship_of(flat.internal.replace(other_levels=((), ()))).order
    assert order.tolist() in (chain.tolist(), chain[::-1].tolist())


def test_pictures_take_a_hierarchy(levels, tmp_path):
    own = levels[levels.position]
    drawn = dc.view_matrix(levels, level=2)[()]
    assert len(drawn.Parents.I) == len(nests(chosen_level(levels, 2))) > len(levels[0])
    blocks = dc.view_matrix(own)[()].Rectangles.I.dframe()
    windows = block_windows(with_parents(own)).tolist()
    assert blocks[["top", "bottom", "left", "right"]].to_numpy().tolist() == windows
    texts = {each.get_text() for each in dc.plot_matrix(levels).axes[0].texts}
    assert any(parent.name.startswith(text.rstrip("…")) for parent in levels[0] for text in texts)
    dc.export(levels, tmp_path / "levels-matrix.svg")
    dc.export(own, tmp_path / "own-matrix.svg")
    assert (tmp_path / "levels-matrix.svg").read_bytes() == (
        tmp_path / "own-matrix.svg"
    ).read_bytes()
    for result, level in ((levels, 3), (levels, "top"), (own, 0)):
        with pytest.raises(dc.InputError, match="level"):
            dc.plot_matrix(result, level=level)
