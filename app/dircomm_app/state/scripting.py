"""Writing a talk: adding, changing, moving and deleting scenes, each of which can be undone."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import dircomm_core as dc
from dircomm_app.state.facets import captured
from dircomm_core.session import LONGEST_CAPTION, MOST_SCENES, Scene

if TYPE_CHECKING:
    from dircomm_app.state.work import Work

_MOST_UNDONE = 50


class Scripting:
    """A position that the talk does not have is ignored, as a page can lag behind."""

    def __init__(self, work: "Work") -> None:
        self._work = work
        self._history: list[tuple[str, tuple[Scene, ...]]] = []

    @property
    def last_change(self) -> str:
        """What `undo` would take back, in words, or nothing."""
        return self._history[-1][0] if self._history else ""

    def add(self, caption: str) -> None:
        """Save the view on screen as the last scene."""
        work, count = self._work, len(self._work.scenes)
        if count >= MOST_SCENES:
            raise dc.InputError(f"A talk has at most {MOST_SCENES} scenes. Delete one first.")
        if work.display is not None:
            scene = captured(work, _checked(caption))
            self._change(f"Added scene {count + 1}", [*work.scenes, scene])

    def update(self, place: int) -> None:
        """Put the view on screen in place of a scene's. Its caption and pace stay."""
        if self._has(place) and self._work.display is not None:
            old = self._work.scenes[place]
            new = captured(self._work, old.caption)
            if old.candidate is not None and new.candidate is not None:
                grows = old.first_step is not None and old.first_step < old.step
                new = replace(new, first_step=old.first_step if grows else None)
            self._put(place, new, "Updated")

    def caption(self, place: int, text: str) -> None:
        if self._has(place):
            self._put(place, replace(self._work.scenes[place], caption=_checked(text)), "Reworded")

    def pace(self, place: int, number: int) -> None:
        """Set how many blocks of a replay come singly, or the step at which a path starts."""
        if self._has(place):
            scene, number = self._work.scenes[place], min(max(number, 0), 10**6)
            if scene.replay:
                self._put(place, replace(scene, singly=number), "Changed")
            elif scene.candidate is not None:
                self._put(place, replace(scene, first_step=min(number, scene.step)), "Changed")

    def move(self, place: int, to: int) -> None:
        if self._has(place) and self._has(to):
            scenes = list(self._work.scenes)
            scenes.insert(to, scenes.pop(place))
            self._change(f"Moved scene {place + 1}", scenes)

    def delete(self, place: int) -> None:
        if self._has(place):
            scenes = self._work.scenes
            self._change(f"Deleted scene {place + 1}", scenes[:place] + scenes[place + 1 :])

    def undo(self) -> None:
        if self._history:
            self._work.scenes = self._history.pop()[1]

    def _has(self, place: int) -> bool:
        return 0 <= place < len(self._work.scenes)

    def _put(self, place: int, scene: Scene, verb: str) -> None:
        scenes = list(self._work.scenes)
        scenes[place] = scene
        self._change(f"{verb} scene {place + 1}", scenes)

    def _change(self, words: str, scenes: Sequence[Scene]) -> None:
        self._history = [*self._history[1 - _MOST_UNDONE :], (words, self._work.scenes)]
        self._work.scenes = tuple(scenes)


def _checked(caption: str) -> str:
    # Half of a surrogate pair, which a browser's limit on length can leave, has no UTF-8.
    words = " ".join(caption.encode(errors="ignore").decode().split())
    if len(words) > LONGEST_CAPTION:
        raise dc.InputError(f"A caption has at most {LONGEST_CAPTION} characters.")
    return words
