"""The words above a scene of a talk, or the replay's sentence with its buttons."""

from typing import Any

from dircomm_app.views.common.view import View


class Narrator(View):
    shared_styles = ("../talk/caption",)

    def describe(self) -> dict[str, Any] | None:
        work, shown = self._work, self._work.current_scene
        if shown is None:
            return None
        return {
            "giving": work.player.is_giving,
            "caption": shown.scene.caption,
            "sentence": shown.sentence,
            "scene": shown.click.scene,
            "scenes": len(work.edits.scenes),
            "part": shown.click.part,
            "parts": shown.click.parts,
        }

    def do_advance(self, by: int) -> None:
        self._work.player.advance(int(by))

    def do_skip(self) -> None:
        self._work.player.skip()

    def do_end(self) -> None:
        self._work.player.end()
