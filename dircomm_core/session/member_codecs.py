"""The codecs of choices that refer to communities, and so must follow members and not numbers.

A file holds the members. A link has no room for them, so beside a community's number it has a
digest of its members, in a field that ends in "-id". Links without one go by the number.
"""

import hashlib
import json
import math
from typing import Any

import numpy as np

from dircomm_core.model.community.model import Community
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.pictures.geometry.matrix import Window, matrix_layout
from dircomm_core.pictures.geometry.nests import nested_layout
from dircomm_core.pictures.geometry.steps import rival_path
from dircomm_core.session.codecs import (
    LARGEST,
    Area,
    Codec,
    Context,
    Fields,
    MissingError,
    first,
    joined,
    node_named,
)
from dircomm_core.session.following import (
    Arrow,
    Flow,
    Zoom,
    arrow_of,
    carried_window,
    flow_of,
    position_of,
    successor,
)
from dircomm_core.session.paths import PATH_SETTINGS, PathStep, path_from, path_to
from dircomm_core.storage.saving.archive import entry, require
from dircomm_core.storage.saving.columns import Record

_MOST_SEED_CHARACTERS = 1500  # servers and proxies refuse long addresses
_WHY = "Its sender kept communities by hand, or had another harvest."


class Selection(Codec):
    """A community."""

    kind = Community

    def to_link(self, value: Community, context: Context) -> Fields:
        position = position_of(value, context.result)
        return {} if position is None else _link_to(self.link, [position], context.result)

    def from_link(self, fields: Fields, context: Context) -> Community:
        [position] = _positions(fields, self.link, context.result, "community")
        return context.result[position]

    def to_record(self, value: Community, communities: list[Community]) -> Record:
        return {self.key: add_community(value, communities)}

    def from_record(self, record: Record, communities: Harvest) -> Community | None:
        return community_in(record, self.key, communities)

    def placed(self, value: Community, result: Harvest) -> Community | None:
        position = successor(value, result)
        return None if position is None else result[position]


class ChosenFlow(Codec):
    """The communities at the ends of an arrow of the map."""

    kind = Flow

    def to_link(self, value: Flow, context: Context) -> Fields:
        if (arrow := arrow_of(value, context.result)) is None:
            return {}
        level = context.result.internal.at_depth(-arrow.above)
        above = {f"{self.link}-above": [str(arrow.above)]} if arrow.above else {}
        return _link_to(self.link, [arrow.sender, arrow.receiver], level) | above

    def from_link(self, fields: Fields, context: Context) -> Flow | None:
        above = int(first(fields, f"{self.link}-above") or 0)
        level = context.result.internal.at_depth(-above)
        return flow_of(Arrow(above, *_positions(fields, self.link, level, "arrow")), context.result)

    def to_record(self, value: Flow, communities: list[Community]) -> Record:
        sender, receiver = (add_community(end, communities) for end in value)
        return {f"{self.key}_from": sender, f"{self.key}_to": receiver}

    def from_record(self, record: Record, communities: Harvest) -> Flow | None:
        sender = community_in(record, f"{self.key}_from", communities)
        receiver = community_in(record, f"{self.key}_to", communities)
        return None if sender is None or receiver is None else Flow(sender, receiver)


class MatrixZoom(Codec):
    """A `Zoom`. In a link, its "-id" has the block's digest, first row and first column."""

    kind = Zoom

    def __init__(self, link: str) -> None:
        super().__init__(link)
        self._area = Area(link, link)

    def to_link(self, value: Zoom, context: Context) -> Fields:
        # Links from before there were levels have no depth, and their blocks lay by number.
        fields = {"depth": ["0"], **self._area.to_link(value.window, context)}
        margins, block = value.pinned_to(*context)
        if block is not None:
            corner = value.window.top - margins.top, value.window.left - margins.left
            fields[f"{self.link}-id"] = [joined([_digest(block), *corner])]
        return fields

    def from_link(self, fields: Fields, context: Context) -> Zoom:
        window, result = self._area.from_link(fields, context), context.result
        layout = nested_layout(result)
        if f"{self.link}-id" in fields:
            digest, top, left = first(fields, f"{self.link}-id").split("_")
            block = layout.block(_find(digest, result, "zoomed block"))
            shifts = np.repeat([block.top - int(top), block.left - int(left)], 2)
            window = Window(*(np.array(window) + shifts).tolist())
        elif "depth" not in fields:
            numbered = matrix_layout(result.network, result)
            window = carried_window(layout.clip(window), numbered, layout, context.selected)
        return Zoom(layout.clip(window))

    def to_record(self, value: Zoom, communities: list[Community]) -> Record:
        anchor = {} if value.block is None else {"anchor": add_community(value.block, communities)}
        return self._area.to_record(value.window, communities) | anchor

    def from_record(self, record: Record, communities: Harvest) -> Zoom | None:
        window = self._area.from_record(record, communities)
        return None if window is None else Zoom(window, community_in(record, "anchor", communities))

    def pinned(self, value: Zoom, context: Context) -> Zoom:
        return value.pinned_to(*context)

    def placed(self, value: Zoom, result: Harvest) -> Zoom | None:
        return value.placed_in(result)


class ChosenStep(Codec):
    """A `PathStep`. A link says how the path grows, and the sparsity of the step."""

    kind = PathStep

    def to_link(self, value: PathStep, context: Context) -> Fields:
        origin, result = value.candidate.internal.origin, context.result
        if origin is None or origin.route is None:
            return {}
        count, seeds = result.network.node_count, origin.seeds[:_MOST_SEED_CHARACTERS]
        fields = {
            "seed": [str(each) for each in result.network.labels[[s % count for s in seeds]]],
            "role": ["terminal" if seeds[0] >= count else "source"],
        }
        if len("&seed=".join(fields["seed"])) > _MOST_SEED_CHARACTERS:
            fields = {}  # the link's digest still says that it had a path
        fields |= {"level": [repr(float(origin.sparsity))], "path-id": [_digest(value.candidate)]}
        for name in PATH_SETTINGS:
            if (own := getattr(origin.route.settings, name)) != getattr(result.settings, name):
                fields[f"path-{name}"] = [setting_to_text(own)]
        # A community's own path grew without the edges harvested before it, so its seed is not all.
        if not origin.route.explored and (owner := value.owner_in(result)) is not None:
            fields |= _link_to("path-of", [owner], result)
        return fields

    def from_link(self, fields: Fields, context: Context) -> PathStep:
        path, start = self._path(fields, context.result)
        digests = [_digest(each) for each in path]
        if "path-id" in fields:
            if first(fields, "path-id") not in digests:
                raise MissingError(f"The path in this link does not grow in the same way. {_WHY}")
            start = digests.index(first(fields, "path-id"))
        elif math.isfinite(sparsity := _number(first(fields, "level"))):
            gaps = [abs((each.level or 0) - sparsity) for each in path]
            start = min(range(len(path)), key=lambda step: (gaps[step], step != start))
        return PathStep(path[start], start)

    def _path(self, fields: Fields, result: Harvest) -> tuple[Any, int]:
        """The path that a link describes, and the step to show if the link names none."""
        settings = result.settings.internal.changes() | {
            name: setting_from_text(first(fields, f"path-{name}"))
            for name in PATH_SETTINGS
            if f"path-{name}" in fields
        }
        if "path-of" in fields:
            [position] = _positions(fields, "path-of", result, "path's community")
            path, start = path_to(result[position], result, settings)
            if settings.get("penalty", "l0") != path.penalty and (rival := rival_path(path)):
                return rival, rival.best_index
            return path, start
        if "path-id" in fields and "seed" not in fields:
            raise MissingError("The path in this link started from more nodes than a link holds.")
        nodes = [node_named(result.network, text) for text in fields["seed"]]
        role: Any = "source" if first(fields, "role") == "source" else "terminal"
        kept = [each for each in result if each.kind == "kept"]
        path = path_from(result.network, nodes, role, kept, settings)
        return path, path.best_index

    def to_record(self, value: PathStep, communities: list[Community]) -> Record:
        communities.append(value.candidate)
        return {"candidate": len(communities) - 1, "step": int(value.step)}

    def from_record(self, record: Record, communities: Harvest) -> PathStep | None:
        step = entry(record, "step", int, None) or 0
        require(0 <= step < LARGEST, "the step is out of range")
        if (candidate := community_in(record, "candidate", communities)) is None:
            return None
        origin = candidate.internal.origin
        require(origin is not None and origin.route is not None, "the path has no route")
        return PathStep(candidate, step)


def setting_to_text(value: object) -> str:
    return value if isinstance(value, str) else json.dumps(value)


def setting_from_text(text: str) -> object:
    try:
        return json.loads(text)
    except ValueError:
        return text


def add_community(community: Community, communities: list[Community]) -> int:
    """Append its members, without its path, and return its place."""
    communities.append(community.internal.copy_with(origin=None))
    return len(communities) - 1


def community_in(record: Record, key: str, communities: Harvest) -> Community | None:
    place = entry(record, key, int, None)
    require(place is None or 0 <= place < len(communities), f"the {key} is unknown")
    return None if place is None else communities[int(place)]


def _digest(community: Community) -> str:
    roles = np.ascontiguousarray(community.internal.roles, "<i4")
    return hashlib.blake2b(roles.data, digest_size=5).hexdigest()


def _link_to(name: str, positions: list[int], result: Harvest) -> Fields:
    """Numbers count the automatic communities, since others do not have the kept ones."""
    numbers = [position + 1 - _kept_count(result) for position in positions]
    digests = {f"{name}-id": [joined([_digest(result[position]) for position in positions])]}
    return {name: [joined(numbers)], **digests} if min(numbers) > 0 else digests


def _positions(fields: Fields, name: str, result: Harvest, what: str) -> list[int]:
    if f"{name}-id" in fields:
        return [_find(each, result, what) for each in first(fields, f"{name}-id").split("_")]
    numbers = [int(each) for each in fields[name][0].split("_")]
    require(min(numbers) > 0, "communities are numbered from 1")
    return [number - 1 + _kept_count(result) for number in numbers]


def _find(digest: str, result: Harvest, what: str) -> int:
    for position, each in enumerate(result):
        if _digest(each) == digest:
            return position
    raise MissingError(f"The {what} in this link is not in this harvest. {_WHY}")


def _kept_count(result: Harvest) -> int:
    return next((at for at, each in enumerate(result) if each.kind != "kept"), len(result))


def _number(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return math.nan
