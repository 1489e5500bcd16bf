"""Light and dark, and the presentation mode with its keys."""

from typing import Any

from dircomm_app.shell.views.visit_view import VisitView
from dircomm_app.shell.visits import Visit
from dircomm_core.layout.palette import THEMES


class Presenting(VisitView):
    watches = ("theme", "presenting", "tab", "trail")
    shared_styles = ("tools",)

    def __init__(self, visit: Visit) -> None:
        super().__init__(visit, visit)
        self.follower.at_end(self._workspace.listen(["trail"], self._rewind))

    def _rewind(self) -> None:
        """An audience watches a path from its seed on."""
        if self._workspace.presenting:
            self._work.growing.go_to_step(0)

    @property
    def _on_path(self) -> bool:
        return self._work.tab == "path" and self._work.trail is not None

    def describe(self) -> dict[str, Any]:
        return {
            "presenting": self._workspace.presenting,
            "touring": self._visit.tour is not None,
            "theme": self._workspace.theme,
            "onPath": self._on_path,
        }

    def do_present(self, on: bool) -> None:
        self._workspace.presenting = bool(on) and self._visit.tour is None

    def do_theme(self, theme: str) -> None:
        if theme in THEMES:
            self._workspace.theme = self._visit.workspace.theme = theme

    def do_advance(self, by: int) -> None:
        """Along the path if one is on screen, or else through the communities."""
        if self._on_path:
            self._work.growing.go_to_step(self._work.step + int(by))
        else:
            self.do_community(by)

    def do_community(self, by: int) -> None:
        """The overview comes before the first community."""
        workspace = self._workspace
        if workspace.work.display is not None:
            order = [None, *workspace.work.display.listed.index.tolist()]
            place = order.index(workspace.work.selected) if workspace.work.selected in order else 0
            workspace.work.zoom("harvest", None)
            workspace.work.select(order[min(max(place + int(by), 0), len(order) - 1)])

    def do_path(self) -> None:
        """To the selected community's path, and back."""
        workspace = self._workspace
        if self._on_path:
            workspace.work.select(workspace.work.selected)
            return
        if workspace.work.selected is None:
            self.do_community(1)
        workspace.work.growing.open_path()
