"""Giving a talk, and replaying the harvest: a position in a list of clicks, and its picture."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from dircomm_app.state.displayer import Displayer
from dircomm_app.state.observed import Observed
from dircomm_app.state.work_state import WorkState
from dircomm_core.model.harvest.counting import listed_positions
from dircomm_core.session.clicks import Click, clicks_of
from dircomm_core.session.display import Sources
from dircomm_core.session.scene import Scene
from dircomm_core.session.scene_cache import PreparedScene, SceneCache
from dircomm_core.session.view_state import CHOICES, ViewState

_MOST_SINGLY = 500
_ZOOMS = [name for name in CHOICES if name.endswith("zoom")]


class TalkPlayer(Observed):
    """A click moves the position at once, and the picture follows, so none is ever lost."""

    is_playing = False  # whether clicks belong to a talk or a replay
    is_giving = False  # a talk, and not only a replay or one scene
    left_at = 0  # the scene that was last shown

    def __init__(self, work: WorkState, displayer: Displayer) -> None:
        self._work, self._jobs, self._displayer = work, work.jobs, displayer
        self.cache = SceneCache()
        self._scenes: Sequence[Scene] = ()  # those being played
        self._clicks: list[Click] = []
        self._position = 0
        work.watch(["found"], self._follow_harvest)

    def give(self, place: int = 0) -> None:
        """Start the talk at a scene."""
        scenes = self._work.edits.scenes
        if scenes and self._play(scenes):
            self.is_giving, place = True, min(max(place, 0), len(scenes) - 1)
            self.go_to(next(at for at, click in enumerate(self._clicks) if click.scene == place))

    def visit(self, place: int) -> None:
        """Show a scene as it was saved, to look at it or to change it."""
        if 0 <= place < len(self._work.edits.scenes):
            scene, self.left_at = self._work.edits.scenes[place], place
            if self.is_giving:
                self.give(place)
            elif scene.replay:
                self.replay(scene)
            else:
                self.show_view(scene.view)

    def show_view(self, view: ViewState) -> None:
        """Go to a view, outside any talk."""
        self._play(())
        self._show(Scene(view=view), Click())

    def replay(self, saved: Scene | None = None) -> None:
        """Tell the harvest again block by block, from its start or as far as a scene does."""
        work, found = self._work, self._work.found
        if found is None or work.progress is not None:
            return
        listed = listed_positions(found if found.unrefined is None else found.unrefined)
        singly = min(max(listed, default=-1) + 1, _MOST_SINGLY)
        looks = {name: getattr(work.view, name) for name in ("attribute", "coloured", "aspect")}
        scene = saved or Scene(view=ViewState(**looks))
        self._play([replace(scene, replay=True, singly=singly)])
        self.go_to(0 if saved is None else min(saved.singly, singly))

    def advance(self, by: int) -> None:
        self.go_to(self._position + by)

    def skip(self) -> None:
        """To the finished harvest of a replay, and from there to its refinement."""
        harvested = sum(not (each.replay and each.replay.refined) for each in self._clicks) - 1
        self.go_to(max(harvested, self._position + 1))

    def go_to(self, position: int) -> None:
        if self._clicks:
            self._position = min(max(position, 0), len(self._clicks) - 1)
            click = self._clicks[self._position]
            if self.is_giving:
                self.left_at = click.scene
            self._show(self._scenes[click.scene], click)

    def end(self) -> None:
        """The view stays, but a replay gives way to the whole harvest."""
        work, replayed = self._work, self._work.replay_step is not None
        self._play(())
        self._jobs.cancel("scene")
        work.current_scene = None
        if replayed and work.view.refined:
            self._displayer.redisplay()
        elif replayed:
            work.change(refined=True)

    def _play(self, scenes: Sequence[Scene]) -> bool:
        found = self._work.found
        self._scenes, self._clicks = scenes, [] if found is None else clicks_of(scenes, found)
        self.is_playing, self.is_giving = bool(self._clicks), False
        return self.is_playing

    def _show(self, scene: Scene, click: Click) -> None:
        if (sources := self._work.sources) is not None:
            prepare = partial(self.cache.prepare, sources, scene, click)
            self._jobs.queue("scene", lambda _: prepare(), partial(self._put_on_screen, sources))

    def _put_on_screen(self, sources: Sources, prepared: PreparedScene) -> None:
        """It sets every choice, so that nothing of the view before it lingers."""
        work = self._work
        if "scene" in self._jobs.labels:  # a later click is on its way
            return
        if not sources.are(work.sources):
            return self._show(prepared.scene, prepared.click)
        choices = {name: getattr(prepared.view, name) for name in CHOICES if CHOICES[name].is_saved}
        if self._is_same_replay(prepared):  # the viewer may have moved closer to watch
            choices |= {name: getattr(work.view, name) for name in _ZOOMS}
        moves = any(choices[name] != getattr(work.view, name) for name in _ZOOMS)
        self._jobs.cancel("display", "grow")
        self._displayer.wanted = self._displayer.opening = None
        work.update(
            choices,
            display=prepared.display,
            path=prepared.path,
            current_scene=prepared if self.is_playing else None,
            zoom_version=work.zoom_version + moves,
        )
        if self.is_playing:
            self._prepare_ahead(sources, prepared.click)
        else:
            self._displayer.prepare_levels(prepared.display)

    def _is_same_replay(self, prepared: PreparedScene) -> bool:
        before = self._work.current_scene
        if self.is_giving or before is None or before.scene is not prepared.scene:
            return False
        return before.display.found is prepared.display.found

    def _prepare_ahead(self, sources: Sources, shown: Click) -> None:
        """The end of this scene and the start of the next, while the speaker talks."""
        last = self._position + shown.remaining
        ahead = [(self._scenes[each.scene], each) for each in self._clicks[last : last + 2]]
        self._jobs.queue(
            "next scene",
            lambda _: [self.cache.prepare(sources, *each) for each in ahead],
            lambda _: None,
        )

    def _follow_harvest(self, _: set[str]) -> None:
        """A talk that starts during a harvest shows its scene again as the harvest grows."""
        if self.is_giving:
            self.give(self.left_at)
