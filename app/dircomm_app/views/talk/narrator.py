"""The words above a scene of a talk, or the replay's sentence with its buttons."""

from typing import Any

from dircomm_app.views.common.view import View


class Narrator(View):
    watches = ("told",)
    shared_styles = ("../talk/caption",)

    def describe(self) -> dict[str, Any] | None:
        work, told = self._work, self._work.told
        if told is None:
            return None
        return {
            "giving": work.talking.is_giving,
            "caption": told.scene.caption,
            "sentence": told.sentence,
            "scene": told.beat.scene,
            "scenes": len(work.scenes),
            "part": told.beat.part,
            "parts": told.beat.parts,
        }

    def do_advance(self, by: int) -> None:
        self._work.talking.advance(int(by))

    def do_skip(self) -> None:
        self._work.talking.skip()

    def do_end(self) -> None:
        self._work.talking.end()
