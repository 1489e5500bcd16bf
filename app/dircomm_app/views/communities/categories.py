"""The largest communities against the values of an attribute, as a heat map."""

from typing import Any

from dircomm_app.views.common.view import View
from dircomm_app.views.communities.describing import heat_map


class Categories(View):
    shared_styles = ("parts",)
    sizing = "stretch_both"

    def describe(self) -> dict[str, Any] | None:
        work = self._work
        if work.display is None or work.attribute is None or work.view.tab != "categories":
            return None
        return {
            "attributes": work.attributes,
            "attribute": work.attribute,
            "role": work.view.category_role,
            "selected": work.selected,
            "map": self.in_background(
                "answer", heat_map, work.display, work.attribute, work.view.category_role
            ),
        }

    def do_select(self, index: int | None) -> None:
        self._work.select(index, tab="categories")
