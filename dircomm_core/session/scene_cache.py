"""The slow parts of scenes, made ahead and kept, so that a click only has to look up."""

from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from dircomm_core.errors import InputError
from dircomm_core.model.community.model import Community
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.session.clicks import Click
from dircomm_core.session.display import Display, Sources
from dircomm_core.session.measured_path import MeasuredPath
from dircomm_core.session.paths import PathStep
from dircomm_core.session.scene import Scene
from dircomm_core.session.view_state import ViewState

_MOST_PATHS = 8


class PreparedScene(NamedTuple):
    """All that one click puts on screen."""

    scene: Scene
    click: Click
    view: ViewState  # placed in the display
    display: Display
    path: MeasuredPath | None

    @property
    def sentence(self) -> str:
        """What is seen, or what the scene has lost."""
        if self.click.replay is not None:
            return self.click.replay.sentence
        if self.scene.view.path is not None:
            return "" if self.path else "This scene's path does not grow any more."
        if self.scene.view.community is not None and self.view.community is None:
            return "This scene's community is not in the present harvest."
        return ""


class SceneCache:
    """Threads share it. At worst, two of them make the same thing."""

    def __init__(self) -> None:
        self._displays: dict[tuple[bool, bool, int], tuple[Sources, Display]] = {}
        self._paths: dict[int, tuple[Community, MeasuredPath]] = {}

    def prepare(self, sources: Sources, scene: Scene, click: Click) -> PreparedScene:
        step = click.replay
        refined = scene.view.refined if step is None else step.refined
        display = self.display(sources, refined, scene.view.depth, replayed=step is not None)
        view = replace(scene.view.placed_in(display.result), refined=refined, depth=display.depth)
        if step is not None:
            newest = None if step.newest is None else display.result[step.newest]
            view = replace(view, community=newest, panel="matrix", tab="selected")
            return PreparedScene(scene, click, view.without_empty_tab(), display.at(step), None)
        path = view.path and self._path(view.path, display.result)
        if path is not None:
            zoom = None if click.remaining else view.path_zoom  # it fits only the last step
            view = replace(view, path=path.at(path.start - click.remaining), path_zoom=zoom)
        elif view.path is not None:
            view = replace(view, path=None).without_empty_tab()
        return PreparedScene(scene, click, view, display, path)

    def display(
        self, sources: Sources, refined: bool, depth: int, *, replayed: bool = False
    ) -> Display:
        made_of, display = self._displays.get((refined, replayed, depth), (None, None))
        if display is None or not sources.are(made_of):
            display = sources.display(refined, display, replayed, depth)
            self._displays[refined, replayed, depth] = sources, display
        return display

    def remember(self, sources: Sources, display: Display, refined: bool) -> None:
        """Take a display that was made elsewhere."""
        self._displays[refined, False, display.depth] = sources, display

    def _path(self, end: PathStep, result: Harvest) -> MeasuredPath | None:
        # By identity: equal communities can lie on different paths.
        _, measured = self._paths.get(id(end.candidate), (None, None))
        if measured is None:
            with suppress(InputError):  # the talk goes on, and says that the path is gone
                if (path := end.regrown()) is not None:
                    measured = MeasuredPath.of(path, end.step_in(path)).titled_for(result)
                    latest = list(self._paths.items())[1 - _MOST_PATHS :]
                    self._paths = dict([*latest, (id(end.candidate), (end.candidate, measured))])
        return measured
