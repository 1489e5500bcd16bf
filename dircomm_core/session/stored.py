"""Edits and a view as a JSON record. Every field is optional; docs/file-format.md lists them."""

from dircomm_core.model.community.model import Community
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.model import Network
from dircomm_core.session.codecs import LARGEST
from dircomm_core.session.edits import Edits
from dircomm_core.session.member_codecs import add_community, community_in
from dircomm_core.session.scene import LONGEST_CAPTION, MOST_SCENES, Scene
from dircomm_core.session.view_state import CHOICES, ViewState
from dircomm_core.storage.saving.archive import Reader, Writer, entry, require
from dircomm_core.storage.saving.columns import Record
from dircomm_core.storage.saving.harvests import read_harvest, write_harvest

_OWN_FIELDS = {"caption": str, "first_step": int, "replay": bool, "singly": int}  # of a scene


def write_edits(out: Writer, edits: Edits, view: ViewState | None, network: Network) -> Record:
    """The record's "cast" holds the communities that the other fields name by their place."""
    cast = list(edits.kept)
    record: Record = {"scenes": [_scene_record(scene, cast) for scene in edits.scenes]}
    if edits.kept:
        record["kept"] = len(edits.kept)
    if edits.names:
        record["names"] = [
            {"community": add_community(each, cast), "name": name} for each, name in edits.names
        ]
    if view is not None:
        record["view"] = _view_record(view, cast)
    return record | {"cast": write_harvest(out, "talk", Harvest(network, tuple(cast)), network)}


def read_edits(source: Reader, record: Record, network: Network) -> tuple[Edits, ViewState | None]:
    cast = read_harvest(source, entry(record, "cast", dict), network)
    listed, scenes, names = entry(record, "scenes", list), [], []
    require(len(listed) <= MOST_SCENES, f"it has more than {MOST_SCENES} scenes")
    for number, each in enumerate(listed, 1):
        try:
            scenes.append(_scene(each, cast))
        except ValueError as error:
            raise ValueError(f"in scene {number}, {error}") from error
    for each in entry(record, "names", list, None) or ():
        if (community := community_in(each, "community", cast)) is not None:
            names.append((community, entry(each, "name", str, None)))
    kept = cast[: entry(record, "kept", int, None) or 0]
    view = entry(record, "view", dict, None)
    return Edits(kept, tuple(names), tuple(scenes)), None if view is None else _view(view, cast)


def _view_record(view: ViewState, cast: list[Community]) -> Record:
    record: Record = {}
    for choice, value in view.changed():
        if choice.is_saved:
            record |= choice.codec.to_record(value, cast)
    return record


def _view(record: Record, cast: Harvest) -> ViewState:
    saved = (each for each in CHOICES.values() if each.is_saved)
    values = {each.name: each.codec.from_record(record, cast) for each in saved}
    return ViewState(**{name: value for name, value in values.items() if value is not None})


def _scene_record(scene: Scene, cast: list[Community]) -> Record:
    own = {
        name: kind(getattr(scene, name))
        for name, kind in _OWN_FIELDS.items()
        if getattr(scene, name) != getattr(Scene, name)
    }
    return own | _view_record(scene.view, cast)


def _scene(record: Record, cast: Harvest) -> Scene:
    require(isinstance(record, dict), "there is no list of fields")
    own = {}
    for name, kind in _OWN_FIELDS.items():
        if (value := entry(record, name, kind, None)) is not None:
            require(kind is not int or 0 <= value < LARGEST, f"the {name} is out of range")
            own[name] = value
    require(len(own.get("caption", "")) <= LONGEST_CAPTION, "the caption is too long")
    return Scene(view=_view(record, cast), **own)
