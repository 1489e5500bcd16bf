"""Tabs. Those of Panel show a screen reader no tab, and cannot hide an idle one."""

from collections.abc import Mapping
from typing import Any

from panel.custom import Children

from dircomm_app.state.workspace import Workspace
from dircomm_app.views.common.view import View


class Tabs(View):
    panes = Children()

    def __init__(self, workspace: Workspace, tabs: Mapping[str, tuple[str, View]]) -> None:
        """`tabs` has a title and a view for each value of `ViewState.tab`. Idle ones hide."""
        self._titles = {key: title for key, (title, _) in tabs.items()}
        panes = [pane for _, pane in tabs.values()]
        super().__init__(workspace, panes=panes, sizing_mode="stretch_both")

    def describe(self) -> dict[str, Any]:
        workspace = self._workspace
        idle = {
            "flows": workspace.work.view.panel != "map" and workspace.work.view.tab != "flows",
            "node": workspace.work.view.node is None,
            "categories": not workspace.work.attributes,
            "agreement": workspace.work.view.comparison is None
            and workspace.work.view.tab != "agreement",
        }
        tabs = [(key, title, idle.get(key, False)) for key, title in self._titles.items()]
        return {"tabs": tabs, "open": workspace.work.view.tab}
