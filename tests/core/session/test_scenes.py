import io
import json
import zipfile
from dataclasses import replace

import pytest

import dircomm_core as dc
from dircomm_core.pictures.geometry.matrix import Window, matrix_layout
from dircomm_core.session.following import Zoom
from dircomm_core.session.paths import PathStep
from dircomm_core.session.saved import read_saved
from dircomm_core.session.scene import Scene
from dircomm_core.session.view_state import ViewState
from dircomm_core.session.work import scenes_of, with_scenes
from tests.support.exported import export_bytes
from tests.support.places import FIXTURES

VERSION_3 = FIXTURES / "version-3.dircomm"


@pytest.fixture(scope="module")
def result():
    return dc.harvest(dc.example("fans"))


def block(result, position):
    return matrix_layout(result.network, result).block(position)


def members_of(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def with_first_scene(scene):
    members = members_of(VERSION_3.read_bytes())
    talk = json.loads(members["talk.json"])
    talk["scenes"][0] = scene
    members["talk.json"] = json.dumps(talk)
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as out:
        for name, data in members.items():
            out.writestr(name, data)
    return scenes_of(read_saved(buffer, "x"))[0]


def test_a_scenes_own_fields_and_its_path_come_back(result):
    path = dc.grow(result.network, "pop star 1", after=[result[-1]], penalty="elastic-net")
    view = ViewState(community=result[1], zoom=Zoom(block(result, 1)), path=PathStep(path[2], 2))
    talk = with_scenes(result, [Scene("<b>名</b>", view, 1, True, 9), Scene()]).renamed(1, "Mine")
    data = export_bytes(talk, "x.dircomm")
    loaded = read_saved(io.BytesIO(data), "x")
    assert scenes_of(loaded) == scenes_of(talk)
    assert list(scenes_of(loaded)[0].view.path.regrown()) == list(path)
    assert export_bytes(loaded, "x.dircomm") == data


def test_only_a_file_with_scenes_needs_version_3(result):
    for scenes, version in (([], 2), ([Scene()], 3)):
        members = members_of(export_bytes(with_scenes(result, scenes), "x.dircomm"))
        assert json.loads(members["dircomm.json"])["version"] == version


def test_a_scene_follows_its_community_or_says_that_it_is_gone(result):
    zoomed = ViewState(zoom=Zoom(block(result, 1)))
    talk = with_scenes(
        result, [Scene(view=replace(zoomed, community=result[1])), Scene(view=zoomed)]
    )

    def shown_in(harvest):
        views = (each.view.placed_in(harvest) for each in scenes_of(harvest))
        return [(each.community, each.zoom and each.zoom.window) for each in views]

    smaller = dc.as_community(result.network, result[1].sources[2:], result[1].terminals)
    moved = talk.internal.holding([smaller, result[0]])
    assert shown_in(moved) == [(smaller, block(moved, 0)), (None, block(moved, 0))]
    remnant = dc.as_community(result.network, result[1].sources[:1], result[1].terminals[:1])
    gone = talk.internal.holding([result[0], remnant])
    assert shown_in(gone) == [(None, None), (None, None)]
    assert scenes_of(read_saved(io.BytesIO(export_bytes(gone, "x.dircomm")), "x")) == scenes_of(
        talk
    )


def test_a_zoom_follows_the_selected_block_only_if_that_is_in_sight(result):
    first, second = block(result, 0), block(result, 1)
    both = Window(first.top, second.top + 2, first.left, second.left + 2)
    assert Zoom(both).pinned_to(result, 1).block == result[1]
    assert Zoom(both).pinned_to(result, 3).block == result[0]


def test_a_scene_from_another_path_shows_the_nearest_step(result):
    path = dc.grow(result.network, "pop star 1")
    assert PathStep(path[1], 10**6).step_in(path) == 1
    stranger = dc.as_community(result.network, result[0].sources[:1], result[1].terminals[:2])
    assert PathStep(stranger, 10**6).step_in(path) == len(path) - 1


def test_the_version_3_file_opens_for_good():
    result = dc.load(VERSION_3)
    replay, zoomed, grown = scenes_of(result)
    assert (replay.caption, replay.replay, replay.singly) == ("The harvest", True, 1)
    view = zoomed.view.placed_in(result)
    assert (zoomed.caption, view.community, view.zoom.window) == (
        "<é名>",
        result[1],
        block(result, 1),
    )
    view, path = grown.view, grown.view.path.regrown()
    assert (view.tab, view.path.step, grown.first_step, view.node) == ("path", 1, 0, 2)
    assert path[view.path.step_in(path)] == view.path.candidate


@pytest.mark.parametrize(
    ("scene", "message"),
    [
        ([], "no list of fields"),
        ({"caption": 5}, "'caption'"),
        ({"caption": "x" * 201}, "too long"),
        ({"node": 10**6}, "node is unknown"),
        ({"step": -1}, "step is out of range"),
        ({"community": 99}, "community is unknown"),
        ({"candidate": 0}, "no route"),
        ({"zoom": [0, 1, 2]}, "four whole numbers"),
        ({"path_zoom": [0, 1, 2, 2**70]}, "four whole numbers"),
    ],
)
def test_a_damaged_scene_is_named(scene, message):
    with pytest.raises(dc.InputError, match=f"damaged: in scene 1, .*{message}"):
        with_first_scene(scene)


def test_a_field_of_a_later_version_is_passed_over():
    assert with_first_scene({"caption": "a", "unheard_of": [1]}) == Scene("a")
