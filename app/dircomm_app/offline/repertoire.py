"""The harvests and paths that a page can show, and what each click of its talk puts on screen."""

from typing import Any, NamedTuple

import dircomm_core as dc
from dircomm_app.state.display import Display, Sources
from dircomm_app.state.facets import restored
from dircomm_app.state.naming import names_in
from dircomm_app.state.trail import Trail
from dircomm_app.state.wings import Setting, Wings
from dircomm_core.export.options import Options
from dircomm_core.method.levels.kinship import kinship_of
from dircomm_core.pictures.geometry.steps import rival_path
from dircomm_core.pictures.static.path import path_to_show
from dircomm_core.session.beats import beats

_MOST_OTHER_MEMBERS, _MOST_OTHER_COMMUNITIES = 400_000, 4000


class Click(NamedTuple):
    setting: Setting
    values: dict[str, Any]  # the parameters of the app's `Work` that it sets
    display: int  # positions in the repertoire
    trail: int | None


class Repertoire:
    """`displays` and `trails` start with what the page opens on. Scenes add the rest.

    Attributes:
        levels: For each level of the hierarchy that the page holds, the position of its display.
        rivals: For the position of a trail, that of its rival under the other penalty.
    """

    def __init__(self, result: dc.Harvest, options: Options) -> None:
        self.network = result.network
        result = dc.hierarchy(result).internal.as_harvest()
        self.displays = _levels_of(Display.of(result))
        self.levels = {display.level: place for place, display in enumerate(self.displays)}
        self.trails = _first_trails(result, options)
        kept = tuple(each for each in result if each.kind == "kept")
        sources, wings = Sources(result, kept, names_in(result)), Wings()
        scenes = result.internal.scenes
        self.clicks = [
            self._click(wings.setting(sources, scenes[beat.scene], beat))
            for beat in beats(scenes, result)
        ]
        self.rivals: dict[int, int] = {}
        for place, trail in enumerate(self.trails.copy()):
            if place not in self.rivals and (path := rival_path(trail.path)) is not None:
                rival = self._place_of_trail(Trail.of(path))
                self.rivals |= {place: rival, rival: place}

    def _click(self, setting: Setting) -> Click:
        shown = setting.display
        whole = shown.result if shown.entire is None else shown.entire
        places = (at for at, each in enumerate(self.displays) if _is_same(each.result, whole))
        if (display := next(places, len(self.displays))) == len(self.displays):
            self.displays.append(Display.of(whole))
        trail = None if setting.trail is None else self._place_of_trail(setting.trail)
        return Click(setting, restored(self, setting), display, trail)  # type: ignore[arg-type]

    def _place_of_trail(self, trail: Trail) -> int:
        for place, each in enumerate(self.trails):
            if (each.title, each.curve, *each.path) == (trail.title, trail.curve, *trail.path):
                return place
        self.trails.append(trail)
        return len(self.trails) - 1


def _levels_of(own: Display) -> list[Display]:
    """The harvest's own level, and as many of the nearest as leave the file small."""
    displays, members, communities = [own], 0, 0
    for level in sorted(own.levels, key=abs)[1:]:
        result = own.at_level(level)
        members += sum(len(each.internal.roles) for each in result)
        communities += len(result)
        if members > _MOST_OTHER_MEMBERS or communities > _MOST_OTHER_COMMUNITIES:
            break
        displays.append(own.of_level(level, own.found, None))
    return displays


def _is_same(first: dc.Harvest, second: dc.Harvest) -> bool:
    orders = (kinship_of(each).order.tolist() for each in (first, second))
    return list(first) == list(second) and next(orders) == next(orders)


def _first_trails(result: dc.Harvest, options: Options) -> list[Trail]:
    path = options.path
    if path is None:
        return [Trail.of(path_to_show(result))] if len(result) else []
    if not isinstance(path, dc.Path):
        raise dc.InputError(f"Give a path from grow or path_of, not a {type(path).__name__}.")
    if path.network is not result.network:
        raise dc.InputError("The path is of another network. Grow it in result.network.")
    return [Trail.of(path, options.step)]
