"""Light and dark, and the presentation mode with its keys."""

from typing import Any

from dircomm_app.state.workspace import Workspace
from dircomm_app.views.common.view import View
from dircomm_core.pictures.geometry.palette import THEMES


class Presenting(View):
    watches = ("theme", "presenting", "tab", "trail", "scenes", "told")
    shared_styles = ("tools",)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.follower.at_end(self._workspace.listen(["trail"], self._rewind))

    def _rewind(self) -> None:
        """An audience watches a path from its seed on."""
        if self._workspace.presenting and not self._work.talking.is_playing:
            self._work.growing.go_to_step(0)

    @property
    def _on_path(self) -> bool:
        return self._work.tab == "path" and self._work.trail is not None

    def describe(self) -> dict[str, Any]:
        told = self._work.told
        return {
            "presenting": self._workspace.presenting,
            "hasTalk": bool(self._work.scenes),
            "playing": self._work.talking.is_playing,
            "begun": told is not None and (told.beat.scene, told.beat.part) != (0, 0),
            "theme": self._workspace.theme,
            "onPath": self._on_path,
        }

    def do_present(self, on: bool, resume: bool = False) -> None:
        self._workspace.present(bool(on), self._work.talking.left_at if resume else 0)

    def do_theme(self, theme: str) -> None:
        if theme in THEMES:
            self._workspace.theme = theme

    def do_advance(self, by: int) -> None:
        """Through a talk or a replay, along a path on screen, or else through the communities."""
        if self._work.talking.is_playing:
            self._work.talking.advance(int(by))
        elif self._on_path:
            self._work.growing.go_to_step(self._work.step + int(by))
        else:
            self.do_community(by)

    def do_community(self, by: int) -> None:
        """The overview comes before the first community."""
        workspace = self._workspace
        if workspace.work.talking.is_playing:
            workspace.work.talking.advance(int(by))
        elif workspace.work.display is not None:
            order = [None, *workspace.work.display.listed.index.tolist()]
            place = order.index(workspace.work.selected) if workspace.work.selected in order else 0
            workspace.work.zoom("harvest", None)
            workspace.work.select(order[min(max(place + int(by), 0), len(order) - 1)])

    def do_path(self) -> None:
        """To the selected community's path, and back."""
        workspace = self._workspace
        if workspace.work.talking.is_playing:
            return workspace.work.talking.advance(1)
        if self._on_path:
            return workspace.work.select(workspace.work.selected)
        if workspace.work.selected is None:
            self.do_community(1)
        workspace.work.growing.open_path()
