"""Light and dark, and the presentation mode with its keys."""

from typing import Any

from dircomm_app.views.common.view import View


class Presenting(View):
    shared_styles = ("tools",)

    def describe(self) -> dict[str, Any]:
        shown = self._work.current_scene
        return {
            "presenting": self._workspace.presenting,
            "hasTalk": bool(self._work.edits.scenes),
            "playing": self._work.player.is_playing,
            "begun": shown is not None and (shown.click.scene, shown.click.part) != (0, 0),
            "theme": self._workspace.theme,
            "onPath": self._work.is_on_path,
        }

    def do_present(self, on: bool, resume: bool = False) -> None:
        self._workspace.present(bool(on), self._work.player.left_at if resume else 0)

    def do_advance(self, by: int) -> None:
        """Through a talk or a replay, along a path on screen, or else through the communities."""
        if self._work.player.is_playing:
            self._work.player.advance(int(by))
        elif self._work.is_on_path:
            self._work.grower.go_to_step(self._work.step + int(by))
        else:
            self.do_community(by)

    def do_community(self, by: int) -> None:
        """The overview comes before the first community."""
        work = self._work
        if work.player.is_playing:
            work.player.advance(int(by))
        elif work.display is not None:
            order = [None, *work.display.listed.index.tolist()]
            place = order.index(work.selected) if work.selected in order else 0
            work.zoom("harvest", None)
            work.select(order[min(max(place + int(by), 0), len(order) - 1)])

    def do_path(self) -> None:
        """To the selected community's path, and back."""
        work = self._work
        if work.player.is_playing:
            return work.player.advance(1)
        if self._work.is_on_path:
            return work.select(work.selected)
        if work.selected is None:
            self.do_community(1)
        work.grower.open_path(step=0)  # an audience watches from the seed on
