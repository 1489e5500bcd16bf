import numpy as np
import pytest

import dircomm_core as dc
from dircomm_core.pictures.geometry.matrix import matrix_layout
from dircomm_core.session.clicks import clicks_of
from dircomm_core.session.paths import PathStep
from dircomm_core.session.replay import first_blocks, replay_steps
from dircomm_core.session.scene import Scene
from dircomm_core.session.view_state import ViewState


@pytest.fixture(scope="module")
def result():
    return dc.harvest(dc.example("fans"))


def test_a_replay_goes_from_no_block_to_the_refinement(result):
    grown, told = result.unrefined, replay_steps(result, 2)
    assert [each[:3] for each in told] == [
        *((0, False, None), (1, False, 0), (2, False, 1)),
        *((len(grown), False, None), (len(result), True, None)),
    ]
    share = (grown[0].new_edges + grown[1].new_edges) / result.network.edge_count
    assert f"{len(grown[1].sources):,} sources" in told[2].sentence
    assert f"{share:.0%}" in told[2].sentence
    assert [each.blocks for each in replay_steps(grown, 10**6)] == list(range(len(grown) + 1))


def test_blocks_keep_their_places_and_names_while_they_appear(result):
    grown = result.unrefined
    whole = matrix_layout(result.network, grown)
    for count in range(len(grown) + 1):
        layout, part = first_blocks(whole, count), grown.internal.first(count)
        assert layout.whole == whole.whole
        assert [each.name for each in part] == [each.name for each in grown[:count]]
        assert layout.counts(layout.whole, 1, 1)[0, 0, 1] == sum(each.new_edges for each in part)
        for mine, final in ((layout.rows, whole.rows), (layout.columns, whole.columns)):
            placed = final.bounds[count]
            assert np.array_equal(mine.bounds, final.bounds[: count + 1])
            assert np.array_equal(mine.nodes[:placed], final.nodes[:placed])


def test_a_talk_is_a_list_of_clicks(result):
    path = dc.grow(result.network, "pop star 1")
    growing = Scene(view=ViewState(tab="path", path=PathStep(path[3], 3)), first_step=1)
    clicks = clicks_of([Scene(), growing, Scene(replay=True, singly=1)], result)
    assert [each[:3] for each in clicks[:4]] == [(0, 0, 1), (1, 0, 3), (1, 1, 3), (1, 2, 3)]
    assert [each.replay for each in clicks[4:]] == replay_steps(result, 1)
    assert PathStep(path[2], 3).step_in(path) == 2


def test_on_a_changed_path_a_scene_ends_at_the_most_similar_step(result):
    path = dc.grow(result.network, "pop star 1")
    near = dc.as_community(result.network, path.best.sources[1:], path.best.terminals)
    assert near not in path and path.best_index > 0
    assert PathStep(near, 0).step_in(path) == path.best_index
