"""The harvests and paths that a page can show: at its start, and at each click of its talk."""

from typing import NamedTuple

import dircomm_core as dc
from dircomm_core.exporting.options import Options
from dircomm_core.method.levels.kinship import kinship_of
from dircomm_core.pictures.geometry.steps import rival_path
from dircomm_core.pictures.static.path import path_to_show
from dircomm_core.session.clicks import Click, clicks_of
from dircomm_core.session.display import Display, Sources
from dircomm_core.session.measured_path import MeasuredPath
from dircomm_core.session.scene import Scene
from dircomm_core.session.scene_cache import PreparedScene, SceneCache
from dircomm_core.session.work import edits_in

_MOST_OTHER_MEMBERS, _MOST_OTHER_COMMUNITIES = 400_000, 4000


class PageView(NamedTuple):
    """A prepared scene, with the positions of its display and its path in the page's lists."""

    prepared: PreparedScene
    display: int
    path: int | None


class Shown:
    """`displays` start with the harvest's own level, and `paths` with the one it opens on.

    Attributes:
        start: The view that the page opens on.
        levels: For the depth of each level that the page holds, the position of its display.
        rivals: For the position of a path, that of its rival under the other penalty.
    """

    def __init__(self, result: dc.Harvest, options: Options) -> None:
        edits, cache = edits_in(result), SceneCache()
        self.network, self.scenes = result.network, edits.scenes
        result = dc.hierarchy(result).internal.as_harvest()
        self.displays = _levels_of(Display.of(result), options.view.depth)
        self.levels = {display.depth: place for place, display in enumerate(self.displays)}
        self.paths = _first_paths(result, options)
        sources = Sources(result, edits.kept, edits.names)
        for display in self.displays:
            cache.remember(sources, display, refined=True)
        self.start = self._placed(cache.prepare(sources, Scene(view=options.view), Click()))
        self.clicks = [
            self._placed(cache.prepare(sources, self.scenes[click.scene], click))
            for click in clicks_of(self.scenes, result)
        ]
        self.rivals: dict[int, int] = {}
        for place, each in enumerate(self.paths.copy()):
            if place not in self.rivals and (path := rival_path(each.path)) is not None:
                rival = self._place_of_path(MeasuredPath.of(path))
                self.rivals |= {place: rival, rival: place}

    @property
    def views(self) -> list[PageView]:
        return [self.start, *self.clicks]

    def _placed(self, prepared: PreparedScene) -> PageView:
        shown = prepared.display
        whole = shown.result if shown.entire is None else shown.entire
        places = (at for at, each in enumerate(self.displays) if _is_same(each.result, whole))
        if (display := next(places, len(self.displays))) == len(self.displays):
            self.displays.append(Display.of(whole))
        path = None if prepared.path is None else self._place_of_path(prepared.path)
        return PageView(prepared, display, path)

    def _place_of_path(self, path: MeasuredPath) -> int:
        for place, each in enumerate(self.paths):
            if (each.title, each.curve, *each.path) == (path.title, path.curve, *path.path):
                return place
        self.paths.append(path)
        return len(self.paths) - 1


def _levels_of(own: Display, needed: int) -> list[Display]:
    """The levels as far as the `needed` depth, and then the nearest while the file stays small."""
    displays, members, communities = [own], 0, 0
    between = range(min(needed, 0), max(needed, 0) + 1)
    for depth in sorted(own.depths, key=lambda at: (at not in between, abs(at)))[1:]:
        result = own.at_depth(depth)
        members += sum(len(each.internal.roles) for each in result)
        communities += len(result)
        is_large = members > _MOST_OTHER_MEMBERS or communities > _MOST_OTHER_COMMUNITIES
        if is_large and depth not in between:
            break
        displays.append(own.of_depth(depth, own.found, None))
    return displays


def _is_same(first: dc.Harvest, second: dc.Harvest) -> bool:
    orders = (kinship_of(each).order.tolist() for each in (first, second))
    return list(first) == list(second) and next(orders) == next(orders)


def _first_paths(result: dc.Harvest, options: Options) -> list[MeasuredPath]:
    path = options.path
    if options.view.path is not None:  # the start brings it
        return []
    if path is None:
        return [MeasuredPath.of(path_to_show(result))] if len(result) else []
    if not isinstance(path, dc.Path):
        raise dc.InputError(f"Give a path from grow or path_of, not a {type(path).__name__}.")
    if path.network is not result.network:
        raise dc.InputError("The path is of another network. Grow it in result.network.")
    return [MeasuredPath.of(path)]
