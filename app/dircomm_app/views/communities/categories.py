"""The largest communities against the values of an attribute, as a heat map."""

from typing import Any

from dircomm_app.state.workspace import Workspace
from dircomm_app.views.common.background_result import BackgroundResult
from dircomm_app.views.common.breakdowns import ROLES
from dircomm_app.views.common.view import View
from dircomm_app.views.communities.describing import heat_map
from dircomm_core.model.network.model import Role


class Categories(View):
    watches = ("display", "selected", "attribute", "attributes", "category_role", "tab")
    shared_styles = ("parts",)

    def __init__(self, workspace: Workspace) -> None:
        self._answer = BackgroundResult(workspace.jobs, self.invalidate)
        super().__init__(workspace, sizing_mode="stretch_both")

    def describe(self) -> dict[str, Any] | None:
        workspace, display = self._workspace, self._work.display
        if (
            display is None
            or workspace.work.attribute is None
            or workspace.work.tab != "categories"
        ):
            return None
        return {
            "attributes": workspace.work.attributes,
            "attribute": workspace.work.attribute,
            "role": workspace.work.category_role,
            "selected": workspace.work.selected,
            "map": self._answer.to(
                heat_map, display, workspace.work.attribute, workspace.work.category_role
            ),
        }

    def do_attribute(self, name: str) -> None:
        self._work.break_down(name)

    def do_role(self, role: Role | None) -> None:
        self._work.category_role = role if role in ROLES else None

    def do_select(self, index: int) -> None:
        self._work.select(index, tab="categories")
