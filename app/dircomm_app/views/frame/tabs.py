"""Tabs. Those of Panel show a screen reader no tab, and cannot hide an idle one."""

from collections.abc import Mapping
from typing import Any

from panel.custom import Children

from dircomm_app.state.workspace import Workspace
from dircomm_app.views.common.view import View


class Tabs(View):
    panes = Children()
    sizing = "stretch_both"

    def __init__(self, workspace: Workspace, tabs: Mapping[str, tuple[str, View]]) -> None:
        """`tabs` has a title and a view for each value of `ViewState.tab`. Idle ones hide."""
        self._titles = {key: title for key, (title, _) in tabs.items()}
        panes = [pane for _, pane in tabs.values()]
        super().__init__(workspace, panes=panes)

    def describe(self) -> dict[str, Any]:
        work, view = self._work, self._work.view
        idle = {
            "flows": view.panel != "map" and view.tab != "flows",
            "node": view.node is None,
            "categories": not work.attributes,
            "agreement": view.comparison is None and view.tab != "agreement",
        }
        tabs = [(key, title, idle.get(key, False)) for key, title in self._titles.items()]
        return {"tabs": tabs, "open": view.tab}
