"""The list in which a speaker makes a talk."""

from typing import Any

import dircomm_core as dc
from dircomm_app.views.common.view import View
from dircomm_core.session.scene import LONGEST_CAPTION, Scene
from dircomm_core.session.scene_words import scene_in_words


class SceneList(View):
    shared_styles = ("tools",)
    _described: tuple[object, object, list[dict[str, Any]]] = None, None, []

    def describe(self) -> dict[str, Any]:
        work = self._work
        return {
            "scenes": self._rows(),
            "longest": LONGEST_CAPTION,
            "ready": work.display is not None,
            "replays": bool(work.found) and work.progress is None,
            "leftAt": min(work.player.left_at, max(len(work.edits.scenes) - 1, 0)),
        }

    def _rows(self) -> list[dict[str, Any]]:
        """Finding each scene's community takes a while, so not in a talk, a replay or a harvest."""
        work, (scenes, display, rows) = self._work, self._described
        is_settled = work.current_scene is None and work.progress is None and work.view.refined
        if work.edits.scenes is not scenes or (is_settled and work.display is not display):
            shown = work.display if is_settled else None
            result = work.found if shown is None else shown.at_depth(0)
            is_final = shown is not None and shown.result.internal.other_levels is not None
            is_final |= shown is not None and not len(shown.found)  # which gets no levels
            rows = [
                _row(each, result, is_final) for each in work.edits.scenes if result is not None
            ]
            self._described = work.edits.scenes if result is not None else None, shown, rows
        return rows

    def do_add(self, caption: str) -> None:
        self._work.scene_editor.add(caption)

    def do_caption(self, place: int, text: str) -> None:
        self._work.scene_editor.caption(place, text)

    def do_pace(self, place: int, number: int) -> None:
        self._work.scene_editor.pace(place, int(number))

    def do_update(self, place: int) -> None:
        self._work.scene_editor.update(place)

    def do_move(self, place: int, to: int) -> None:
        self._work.scene_editor.move(place, to)

    def do_delete(self, place: int) -> None:
        self._work.scene_editor.delete(place)

    def do_visit(self, place: int) -> None:
        self._work.player.visit(place)

    def do_replay(self) -> None:
        self._work.player.replay()


def _row(scene: Scene, result: dc.Harvest, is_final: bool) -> dict[str, Any]:
    about, is_gone = scene_in_words(scene, result)
    return {
        "caption": scene.caption,
        "about": about,
        "gone": is_gone and is_final,
        "singly": scene.singly if scene.replay else None,
        "steps": (scene.steps[0] + 1, scene.steps[-1] + 1) if scene.steps else None,
    }
