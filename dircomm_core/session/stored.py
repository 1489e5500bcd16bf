"""The scenes of a talk. Each is a mapping in which every field is optional."""

from collections.abc import Sequence
from typing import Any

from dircomm_core.model.community.model import Community
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.model import Network
from dircomm_core.pictures.geometry.matrix import Window
from dircomm_core.session import LONGEST_CAPTION, MOST_SCENES, Scene
from dircomm_core.session.following import Anchor
from dircomm_core.storage.saving.archive import Reader, Writer, entry, require
from dircomm_core.storage.saving.columns import Record
from dircomm_core.storage.saving.harvests import read_harvest, write_harvest

# The fields of `Scene` that JSON holds as they are. A new one needs only its line here.
_PLAIN: dict[str, type] = {
    "caption": str,
    "tab": str,
    "node": int,
    "refined": bool,
    "attribute": str,
    "coloured": bool,
    "step": int,
    "first_step": int,
    "replay": bool,
    "singly": int,
    "aspect": str,
    "category_role": str,
    "comparison": str,
    "level": int,
    "period": str,
    "period_length": str,
    "date_attribute": str,
    "lanes": str,
    "view": str,
    "listing": str,
}
_LARGEST = 2**40  # far past any row or step, and safe in NumPy and in a browser


def write_talk(out: Writer, scenes: Sequence[Scene], network: Network) -> Record:
    cast: list[Community] = []
    records = [_scene_record(scene, cast) for scene in scenes]
    held = Harvest(network, tuple(cast))
    return {"scenes": records, "cast": write_harvest(out, "talk", held, network)}


def read_talk(source: Reader, record: Record, network: Network) -> list[Scene]:
    cast = read_harvest(source, entry(record, "cast", dict), network)
    listed, scenes = entry(record, "scenes", list), []
    require(len(listed) <= MOST_SCENES, f"it has more than {MOST_SCENES} scenes")
    for number, each in enumerate(listed, 1):
        try:
            scenes.append(_scene(each, cast))
        except ValueError as error:
            raise ValueError(f"in scene {number}, {error}") from error
    return scenes


def _scene_record(scene: Scene, cast: list[Community]) -> Record:
    def place_of(community: Community, *, with_path: bool = False) -> int:
        origin = community.internal.origin if with_path else None
        cast.append(community.internal.copy_with(origin=origin))
        return len(cast) - 1

    record: Record = {
        name: kind(getattr(scene, name))
        for name, kind in _PLAIN.items()
        if getattr(scene, name) != getattr(Scene, name)
    }
    if scene.community is not None:
        record["community"] = place_of(scene.community)
    if scene.candidate is not None:
        record["candidate"] = place_of(scene.candidate, with_path=True)
    if scene.flow is not None:
        record["flow_from"], record["flow_to"] = map(place_of, scene.flow)
    windows = {"zoom": scene.zoom, "path_zoom": scene.path_zoom, "map_zoom": scene.map_zoom}
    if scene.anchor is not None:
        record["anchor"], windows["zoom"] = place_of(scene.anchor.community), scene.anchor.margins
    return record | {name: [*map(int, each)] for name, each in windows.items() if each is not None}


def _scene(record: Record, cast: Harvest) -> Scene:
    require(isinstance(record, dict), "there is no list of fields")
    plain: dict[str, Any] = {}
    for name, kind in _PLAIN.items():
        if (value := entry(record, name, kind, None)) is not None:
            least = -_LARGEST if name == "level" else 0
            require(kind is not int or least <= value < _LARGEST, f"the {name} is out of range")
            plain[name] = value
    require(len(plain.get("caption", "")) <= LONGEST_CAPTION, "the caption is too long")
    require(plain.get("node", 0) < cast.network.node_count, "the node is unknown")
    require(plain.get("category_role") in (None, "source", "terminal"), "the role is unknown")
    candidate, anchored = _member(record, "candidate", cast), _member(record, "anchor", cast)
    if candidate is not None:
        origin = candidate.internal.origin
        require(origin is not None and origin.route is not None, "the path has no route")
    zoom, anchor = _window(record, "zoom"), None
    if anchored is not None and zoom is not None:
        anchor = Anchor(anchored, zoom)
        zoom = None
    sender, receiver = _member(record, "flow_from", cast), _member(record, "flow_to", cast)
    return Scene(
        community=_member(record, "community", cast),
        candidate=candidate,
        zoom=zoom,
        anchor=anchor,
        path_zoom=_window(record, "path_zoom"),
        flow=None if sender is None or receiver is None else (sender, receiver),
        map_zoom=_window(record, "map_zoom"),
        **plain,
    )


def _member(record: Record, name: str, cast: Harvest) -> Community | None:
    place = entry(record, name, int, None)
    require(place is None or 0 <= place < len(cast), f"the {name} is unknown")
    return None if place is None else cast[int(place)]


def _window(record: Record, name: str) -> Window | None:
    if (sides := entry(record, name, list, None)) is None:
        return None
    whole = all(type(side) is int and abs(side) < _LARGEST for side in sides)
    require(whole and len(sides) == len(Window._fields), f"the {name} is not four whole numbers")
    return Window(*sides)
