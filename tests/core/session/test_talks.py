import io
import json
import zipfile
from dataclasses import fields, replace

import pytest

import dircomm_core as dc
from dircomm_core.pictures.geometry.matrix import Window, matrix_layout
from dircomm_core.session import Scene
from dircomm_core.storage.saving.files import read_saved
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
    return read_saved(buffer, "x").internal.scenes[0]


def test_every_field_of_a_scene_comes_back(result):
    path = dc.grow(result.network, "pop star 1", after=[result[-1]], penalty="elastic-net")
    full = Scene(
        *("<b>名</b>", 1, "path", 3, block(result, 1), False, "kind", True),
        *(path[2], 2, 1, Window(0, 2, 0, 1), True, 9, "both", "source", "di-sim"),
        *("map", (result[0], result[1]), "bridges", Window(-5, 5, -5, 5)),
        *("2005..2010", "month", "year", "rising"),
        level=1,
    )
    talk = result.internal.with_scenes([full, Scene()]).renamed(1, "Mine")
    first = talk.internal.scenes[0]
    assert all(getattr(first, each.name) != each.default for each in fields(Scene))
    data = export_bytes(talk, "x.dircomm")
    loaded = read_saved(io.BytesIO(data), "x")
    assert loaded.internal.scenes == talk.internal.scenes
    again = loaded.internal.scenes[0].path()
    assert list(again) == list(path) and loaded.internal.scenes[0].step_in(again) == 2
    assert export_bytes(loaded, "x.dircomm") == data


def test_only_a_file_with_scenes_needs_version_3(result):
    for scenes, version in (([], 2), ([Scene()], 3)):
        members = members_of(export_bytes(result.internal.with_scenes(scenes), "x.dircomm"))
        assert json.loads(members["dircomm.json"])["version"] == version


def test_a_scene_follows_its_community_or_says_that_it_is_gone(result):
    zoom = block(result, 1)
    talk = result.internal.with_scenes([Scene(selected=1, zoom=zoom), Scene(zoom=zoom)])
    smaller = dc.as_community(result.network, result[1].sources[2:], result[1].terminals)
    moved = talk.internal.holding([smaller, result[0]])
    assert [(each.selected, each.zoom) for each in moved.internal.scenes] == [
        (0, block(moved, 0)),
        (None, block(moved, 0)),
    ]
    remnant = dc.as_community(result.network, result[1].sources[:1], result[1].terminals[:1])
    gone = talk.internal.holding([result[0], remnant])
    assert [(each.is_gone, each.zoom) for each in gone.internal.scenes] == [
        (True, None),
        (False, None),
    ]
    saved = read_saved(io.BytesIO(export_bytes(gone, "x.dircomm")), "x")
    assert saved.internal.scenes[0].placed_in(result) == talk.internal.scenes[0]


def test_a_scene_from_another_path_shows_the_nearest_step(result):
    path = dc.grow(result.network, "pop star 1")
    scene = Scene(candidate=path[1], step=10**6)
    assert scene.step_in(path) == 1
    stranger = dc.as_community(result.network, result[0].sources[:1], result[1].terminals[:2])
    assert replace(scene, candidate=stranger).step_in(path) == len(path) - 1


def test_the_version_3_file_opens_for_good():
    result = dc.load(VERSION_3)
    replay, zoomed, grown = result.internal.scenes
    assert (replay.caption, replay.replay, replay.singly) == ("The harvest", True, 1)
    assert (zoomed.caption, zoomed.selected, zoomed.zoom) == ("<é名>", 1, block(result, 1))
    assert (grown.tab, grown.step, grown.first_step, grown.node) == ("path", 1, 0, 2)
    assert grown.path()[grown.step_in(grown.path())] == grown.candidate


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
