"""Writing a talk: adding, changing, moving and deleting scenes."""

from collections.abc import Sequence
from dataclasses import replace

import dircomm_core as dc
from dircomm_app.state.editor import Editor
from dircomm_app.state.work_state import WorkState
from dircomm_core.session.scene import MOST_SCENES, Scene, checked_caption


class SceneEditor:
    """A position that the talk does not have is ignored, as a page can lag behind."""

    def __init__(self, work: WorkState, editor: Editor) -> None:
        self._work, self._editor = work, editor

    def add(self, caption: str) -> None:
        """Save the view on screen as the last scene."""
        scenes = self._work.edits.scenes
        if len(scenes) >= MOST_SCENES:
            raise dc.InputError(f"A talk has at most {MOST_SCENES} scenes. Delete one first.")
        if (scene := self.on_screen(checked_caption(caption))) is not None:
            self._change(f"add scene {len(scenes) + 1}", [*scenes, scene])

    def update(self, place: int) -> None:
        """Put the view on screen in place of a scene's. Its caption and pace stay."""
        if (old := self._at(place)) and (new := self.on_screen(old.caption)):
            if old.steps and new.steps:
                new = replace(new, first_step=old.first_step if len(old.steps) > 1 else None)
            self._put(place, new, "update")

    def caption(self, place: int, text: str) -> None:
        if scene := self._at(place):
            self._put(place, replace(scene, caption=checked_caption(text)), "reword")

    def pace(self, place: int, number: int) -> None:
        """Set how many blocks of a replay come singly, or the step at which a path starts."""
        scene, number = self._at(place), min(max(number, 0), 10**6)
        if scene and scene.replay:
            self._put(place, replace(scene, singly=number), "change")
        elif scene and scene.steps:
            self._put(place, replace(scene, first_step=min(number, scene.steps[-1])), "change")

    def move(self, place: int, to: int) -> None:
        if self._at(place) and self._at(to):
            scenes = list(self._work.edits.scenes)
            scenes.insert(to, scenes.pop(place))
            self._change(f"move scene {place + 1}", scenes)

    def delete(self, place: int) -> None:
        if self._at(place):
            scenes = self._work.edits.scenes
            self._change(f"delete scene {place + 1}", scenes[:place] + scenes[place + 1 :])

    def on_screen(self, caption: str) -> Scene | None:
        """The view on screen as a scene, tied to the members that it shows."""
        work, step = self._work, self._work.replay_step
        if work.display is None:
            return None
        view = work.view.pinned_to(work.display.result)
        if step is not None or not work.is_on_path:  # a path out of sight would take clicks
            view = replace(view, path=None, path_zoom=None)
        if step is None:
            return Scene(caption, view, first_step=0 if view.path else None)
        # The blocks that have come one at a time so far do so in the scene too.
        singly = Scene.singly if step.newest is None else step.blocks
        view = replace(view, community=None, refined=True)
        return Scene(caption, view, replay=True, singly=singly)

    def _at(self, place: int) -> Scene | None:
        scenes = self._work.edits.scenes
        return scenes[place] if 0 <= place < len(scenes) else None

    def _put(self, place: int, scene: Scene, verb: str) -> None:
        scenes = list(self._work.edits.scenes)
        scenes[place] = scene
        self._change(f"{verb} scene {place + 1}", scenes)

    def _change(self, words: str, scenes: Sequence[Scene]) -> None:
        self._editor.change(words, replace(self._work.edits, scenes=tuple(scenes)))
