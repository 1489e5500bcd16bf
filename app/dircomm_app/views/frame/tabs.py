"""Tabs. Those of Panel show a screen reader no tab, and cannot hide an idle one."""

from collections.abc import Mapping
from typing import Any

from panel.custom import Children

from dircomm_app.state.workspace import Workspace
from dircomm_app.views.common.view import View


class Tabs(View):
    panes = Children()
    watches = ("tab", "view", "node", "attributes", "comparison")

    def __init__(self, workspace: Workspace, tabs: Mapping[str, tuple[str, View]]) -> None:
        """`tabs` has a title and a view for each value of `workspace.work.tab`. Idle ones hide."""
        self._titles = {key: title for key, (title, _) in tabs.items()}
        panes = [pane for _, pane in tabs.values()]
        super().__init__(workspace, panes=panes, sizing_mode="stretch_both")

    def describe(self) -> dict[str, Any]:
        workspace = self._workspace
        idle = {
            "flows": workspace.work.view != "map" and workspace.work.tab != "flows",
            "node": workspace.work.node is None,
            "categories": not workspace.work.attributes,
            "agreement": workspace.work.comparison is None and workspace.work.tab != "agreement",
        }
        tabs = [(key, title, idle.get(key, False)) for key, title in self._titles.items()]
        return {"tabs": tabs, "open": workspace.work.tab}

    def do_open(self, tab: str) -> None:
        if tab in self._titles:
            self._work.tab = tab
