"""The largest communities against the values of an attribute, as a heat map."""

from typing import Any

from dircomm_app.state.workspace import Workspace
from dircomm_app.views.common.background_result import BackgroundResult
from dircomm_app.views.common.view import View
from dircomm_app.views.communities.describing import heat_map


class Categories(View):
    shared_styles = ("parts",)

    def __init__(self, workspace: Workspace) -> None:
        self._answer = BackgroundResult(workspace.jobs, self.invalidate)
        super().__init__(workspace, sizing_mode="stretch_both")

    def describe(self) -> dict[str, Any] | None:
        work = self._work
        if work.display is None or work.attribute is None or work.view.tab != "categories":
            return None
        return {
            "attributes": work.attributes,
            "attribute": work.attribute,
            "role": work.view.category_role,
            "selected": work.selected,
            "map": self._answer.to(heat_map, work.display, work.attribute, work.view.category_role),
        }

    def do_select(self, index: int) -> None:
        self._work.select(index, tab="categories")
