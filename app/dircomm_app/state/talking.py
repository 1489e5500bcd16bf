"""Giving a talk, and replaying the harvest: a position in a list of clicks, and its picture."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

from dircomm_app.state.display import Sources
from dircomm_app.state.facets import restored
from dircomm_app.state.wings import Setting, Wings
from dircomm_core.analysis.checks.comparison import METHODS
from dircomm_core.model.harvest.counting import listed_positions
from dircomm_core.session import Scene
from dircomm_core.session.beats import Beat, beats

if TYPE_CHECKING:
    from dircomm_app.state.work import Work

_MOST_SINGLY = 500


class Talking:
    """A click moves the position at once, and the picture follows, so none is ever lost."""

    def __init__(self, work: "Work") -> None:
        self._work, self._jobs, self._wings = work, work.jobs, Wings()
        self._scenes: Sequence[Scene] = ()  # those being played
        self._beats: list[Beat] = []
        self._position = 0
        self.is_giving = False  # a talk, and not only a replay or one scene
        self.left_at = 0  # the scene that was last shown
        work.param.watch(self._remember_comparison, "comparison")
        work.param.watch(self._follow_harvest, "found")

    @property
    def is_playing(self) -> bool:
        """Whether clicks belong to a talk or a replay."""
        return bool(self._beats)

    def give(self, place: int = 0) -> None:
        """Start the talk at a scene."""
        scenes = self._work.scenes
        if scenes and self._play(scenes):
            self.is_giving = True
            self.go_to(self._start_of(min(max(place, 0), len(scenes) - 1)))

    def visit(self, place: int) -> None:
        """Show a scene as it was saved, to look at it or to change it."""
        work = self._work
        if not 0 <= place < len(work.scenes) or work.found is None:
            return
        scene, self.left_at = work.scenes[place], place
        if self.is_giving:
            self.give(place)
        elif scene.replay:
            self.replay(scene)
        else:
            self._play(())
            self._show(scene, beats([scene], work.found)[-1])

    def replay(self, saved: Scene | None = None) -> None:
        """Tell the harvest again block by block, from its start or as far as a scene does."""
        work, found = self._work, self._work.found
        if found is None or work.harvesting.is_running:
            return
        listed = listed_positions(found if found.unrefined is None else found.unrefined)
        singly = min(max(listed, default=-1) + 1, _MOST_SINGLY)
        scene = saved or Scene(coloured=work.coloured, aspect=work.aspect)
        self._play([replace(scene, replay=True, singly=singly)])
        self.go_to(0 if saved is None else min(saved.singly, singly))

    def advance(self, by: int) -> None:
        self.go_to(self._position + by)

    def skip(self) -> None:
        """To the finished harvest of a replay, and from there to its refinement."""
        harvested = sum(not (each.stage and each.stage.refined) for each in self._beats) - 1
        self.go_to(max(harvested, self._position + 1))

    def go_to(self, position: int) -> None:
        if self._beats:
            self._position = min(max(position, 0), len(self._beats) - 1)
            beat = self._beats[self._position]
            if self.is_giving:
                self.left_at = beat.scene
            self._show(self._scenes[beat.scene], beat)

    def end(self) -> None:
        """The view stays, but a replay gives way to the whole harvest."""
        work, replayed = self._work, self._work.stage is not None
        self._play(())
        self._jobs.cancel("scene")
        work.param.update(told=None, stage=None, refined=work.refined or replayed)
        if replayed:
            work.redisplay()

    def _play(self, scenes: Sequence[Scene]) -> bool:
        found = self._work.found
        self._scenes, self.is_giving = scenes, False
        self._beats = [] if found is None else beats(scenes, found)
        return self.is_playing

    def _start_of(self, place: int) -> int:
        return next(at for at, beat in enumerate(self._beats) if beat.scene == place)

    def _show(self, scene: Scene, beat: Beat) -> None:
        if (sources := self._work.sources) is not None:
            self._jobs.queue(
                "scene",
                lambda _: self._wings.setting(sources, scene, beat),
                partial(self._put_on_screen, sources, scene),
            )

    def _put_on_screen(self, sources: Sources, scene: Scene, setting: Setting) -> None:
        work = self._work
        if "scene" in self._jobs.labels:  # a later click is on its way
            return
        if not sources.are(work.sources):
            return self._show(scene, setting.beat)
        values = restored(work, setting)
        if work.stage is not None and self._is_same_replay(setting):
            del values["zooms"]  # the viewer may have moved closer to watch
        elif values["zooms"] != work.zooms:
            values["cue"] = work.cue + 1
        self._jobs.cancel("display", "grow", "compare")
        work.wanted = None
        values |= {"display": setting.display, "told": setting if self.is_playing else None}
        # param takes any object that it cannot compare for a change, and every view would redraw.
        work.param.update({k: v for k, v in values.items() if v is not getattr(work, k)})
        if scene.comparison in METHODS and setting.comparison is None:
            work.checking.compare(scene.comparison)
            work.tab = values["tab"]
        self._rehearse(sources, setting.beat)

    def _is_same_replay(self, setting: Setting) -> bool:
        told = self._work.told
        if self.is_giving or told is None or not self.is_playing:
            return False
        before, now = told.scene, setting.scene
        return before.anchor is now.anchor and told.display.found is setting.display.found

    def _rehearse(self, sources: Sources, shown: Beat) -> None:
        """Prepare the end of this scene and the start of the next, while the speaker talks."""
        last = self._position + shown.parts - 1 - shown.part
        ahead = [(self._scenes[each.scene], each) for each in self._beats[last : last + 2]]
        if ahead:
            self._jobs.queue(
                "next scene",
                lambda _: [self._wings.setting(sources, *each) for each in ahead],
                lambda _: None,
            )

    def _remember_comparison(self, _: Any) -> None:
        if (comparison := self._work.comparison) is not None:
            self._wings.comparisons[comparison.result.method] = comparison

    def _follow_harvest(self, change: Any) -> None:
        """A talk that starts during a harvest shows its scene again as the harvest grows."""
        old, new = change.old, change.new
        if self.is_giving and (old is None or list(old) != list(new)):
            self.give(self.left_at)
