"""Light and dark, and the presentation mode with its keys."""

from typing import Any

from dircomm_app.state.visits import Visit
from dircomm_app.views.base import script, styles
from dircomm_app.views.visiting import VisitView
from dircomm_core.layout.palette import THEMES


class Presenting(VisitView):
    watches = ("theme", "tab", "trail")
    _esm = script("presenting")
    _stylesheets = styles("tools", "presenting")

    def __init__(self, visit: Visit) -> None:
        super().__init__(visit, visit)
        self._watchers.append(self._workspace.param.watch(self._rewind, "trail", onlychanged=False))

    def _rewind(self, _: object) -> None:
        """An audience watches a path from its seed on."""
        if self._visit.presenting:
            self._workspace.go_to_step(0)

    @property
    def _on_path(self) -> bool:
        return self._workspace.tab == "path" and self._workspace.trail is not None

    def describe(self) -> dict[str, Any]:
        return {
            "presenting": self._visit.presenting and self._visit.tour is None,
            "touring": self._visit.tour is not None,
            "theme": self._workspace.theme,
            "onPath": self._on_path,
        }

    def do_present(self, on: bool) -> None:
        self._visit.presenting = bool(on)

    def do_theme(self, theme: str) -> None:
        if theme in THEMES:
            self._workspace.theme = self._visit.workspace.theme = theme

    def do_advance(self, by: int) -> None:
        """Along the path if one is on screen, or else through the communities."""
        if self._on_path:
            self._workspace.go_to_step(self._workspace.step + int(by))
        else:
            self.do_community(by)

    def do_community(self, by: int) -> None:
        """The overview comes before the first community."""
        workspace = self._workspace
        if workspace.board is not None:
            order = [None, *workspace.board.listed.index.tolist()]
            place = order.index(workspace.selected) if workspace.selected in order else 0
            workspace.zoom("harvest", None)
            workspace.select(order[min(max(place + int(by), 0), len(order) - 1)])

    def do_path(self) -> None:
        """To the selected community's path, and back."""
        workspace = self._workspace
        if self._on_path:
            workspace.select(workspace.selected)
            return
        if workspace.selected is None:
            self.do_community(1)
        workspace.open_path()
