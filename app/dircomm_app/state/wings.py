"""The slow parts of scenes, made off the event loop and kept, so that a click only looks up."""

from contextlib import suppress
from typing import NamedTuple

import dircomm_core as dc
from dircomm_app.state.display import Display, Sources
from dircomm_app.state.trail import Trail
from dircomm_core.session import Scene
from dircomm_core.session.beats import Beat

_MOST_TRAILS = 8


class Setting(NamedTuple):
    """All that one click puts on screen."""

    scene: Scene  # placed in the display
    beat: Beat
    display: Display
    trail: Trail | None
    comparison: Display | None

    @property
    def sentence(self) -> str:
        """What is seen, or what the scene has lost."""
        if self.beat.stage is not None:
            return self.beat.stage.sentence
        if self.scene.candidate is not None and self.trail is None:
            return "This scene's path does not grow any more."
        if self.scene.is_gone and self.trail is None:
            return "This scene's community is not in the present harvest."
        return ""


class Wings:
    """Threads share it. At worst, two of them make the same thing."""

    def __init__(self) -> None:
        self.comparisons: dict[str, Display] = {}  # by method
        self._displays: dict[tuple[bool, bool, int], tuple[Sources, Display]] = {}
        self._trails: dict[int, tuple[dc.Community, Trail]] = {}

    def setting(self, sources: Sources, scene: Scene, beat: Beat) -> Setting:
        stage = beat.stage
        refined = scene.refined if stage is None else stage.refined
        display = self._display(sources, refined, scene.level, replayed=stage is not None)
        placed = scene.placed_in(display.result)
        comparison = self.comparisons.get(scene.comparison or "")
        return Setting(placed, beat, display.at(stage), self._trail(scene), comparison)

    def _display(self, sources: Sources, refined: bool, level: int, *, replayed: bool) -> Display:
        made_of, display = self._displays.get((refined, replayed, level), (None, None))
        if display is None or not sources.are(made_of):
            display = sources.display(refined, display, replayed=replayed, level=level)
            self._displays[refined, replayed, level] = sources, display
        return display

    def _trail(self, scene: Scene) -> Trail | None:
        # By identity: equal communities can lie on different paths.
        _, trail = self._trails.get(id(scene.candidate), (None, None))
        if (candidate := scene.candidate) is not None and trail is None:
            with suppress(dc.InputError):  # the talk goes on, and says that the path is gone
                if (path := scene.path()) is not None:
                    trail = Trail.of(path, scene.step_in(path))
                    latest = list(self._trails.items())[1 - _MOST_TRAILS :]
                    self._trails = dict([*latest, (id(candidate), (candidate, trail))])
        return trail
