"""The list in which a speaker makes a talk."""

from typing import Any

import numpy as np

from dircomm_app.state.display import Display
from dircomm_app.views.common.view import View
from dircomm_core.analysis.checks.comparison import METHODS
from dircomm_core.session import LONGEST_CAPTION, Scene
from dircomm_core.session.following import successor


class SceneList(View):
    watches = ("scenes", "display", "progress", "told", "cue")
    shared_styles = ("tools",)
    _described: tuple[object, object, list[dict[str, Any]]] = None, None, []

    def describe(self) -> dict[str, Any]:
        work = self._work
        return {
            "scenes": self._rows(),
            "longest": LONGEST_CAPTION,
            "ready": work.display is not None,
            "replays": bool(work.found) and work.progress is None,
            "lastChange": work.scripting.last_change,
            "leftAt": min(work.talking.left_at, max(len(work.scenes) - 1, 0)),
        }

    def _rows(self) -> list[dict[str, Any]]:
        """Finding each scene's community takes a while, so not in a talk, a replay or a harvest."""
        work, (scenes, display, rows) = self._work, self._described
        is_settled = work.told is None and work.progress is None and work.refined
        if work.scenes is not scenes or (is_settled and work.display is not display):
            rows = [_row(each, work.display, is_settled) for each in work.scenes]
            self._described = work.scenes, work.display if is_settled else None, rows
        return rows

    def do_add(self, caption: str) -> None:
        self._work.scripting.add(caption)

    def do_caption(self, place: int, text: str) -> None:
        self._work.scripting.caption(place, text)

    def do_pace(self, place: int, number: int) -> None:
        self._work.scripting.pace(place, int(number))

    def do_update(self, place: int) -> None:
        self._work.scripting.update(place)

    def do_move(self, place: int, to: int) -> None:
        self._work.scripting.move(place, to)

    def do_delete(self, place: int) -> None:
        self._work.scripting.delete(place)

    def do_undo(self) -> None:
        self._work.scripting.undo()

    def do_visit(self, place: int) -> None:
        self._work.talking.visit(place)
        self.invalidate()

    def do_replay(self) -> None:
        self._work.talking.replay()


def _row(scene: Scene, display: Display | None, is_settled: bool) -> dict[str, Any]:
    row: dict[str, Any] = {"caption": scene.caption}
    if scene.replay:
        return row | {"about": "The replay", "singly": scene.singly}
    if scene.candidate is not None and (origin := scene.candidate.internal.origin) is not None:
        network = scene.candidate.network
        seed = network.internal.display_names(np.array(origin.seeds[:1]) % network.node_count)[0]
        first = scene.step if scene.first_step is None else min(scene.first_step, scene.step)
        return row | {"about": f"The path of {seed}", "steps": (first + 1, scene.step + 1)}
    about, gone = "All communities", False
    if display is not None and scene.community is not None:
        result = display.result
        if not scene.refined and result.unrefined is not None:
            result = result.unrefined
        place = successor(scene.community, result)
        about = "One community" if place is None else result[place].name
        gone = place is None and is_settled
    if display is not None and scene.tab == "node" and scene.node is not None:
        about = display.result.network.internal.display_names(np.array([scene.node]))[0]
    notes = [
        scene.tab == "categories" and f"by {scene.attribute}",
        scene.comparison and f"beside {METHODS.get(scene.comparison, scene.comparison)}",
        not scene.refined and "as harvested",
        (scene.zoom or scene.anchor) and "zoomed",
    ]
    return row | {"about": ", ".join([about, *(each for each in notes if each)]), "gone": gone}
