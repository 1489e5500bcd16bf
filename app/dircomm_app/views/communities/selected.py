"""The selected community: its name and measures, its members, their make-up and its neighbours."""

from typing import Any

import dircomm_core as dc
from dircomm_app.state.workspace import Workspace
from dircomm_app.views.common.breakdowns import ROLES, leading, make_up, members, neighbours
from dircomm_app.views.common.view import View
from dircomm_app.views.communities.describing import ASPECTS, around_block, community_heading
from dircomm_core.analysis.describe.members import Part
from dircomm_core.session.display import Display


class Selected(View):
    shared_styles = ("parts",)
    sizing = "stretch_both"

    def __init__(self, workspace: Workspace) -> None:
        self._paged: dc.Community | None = None
        self._starts: dict[Part, int] = {}
        super().__init__(workspace)

    def describe(self) -> dict[str, Any] | None:
        work, display, index = self._work, self._work.display, self._work.selected
        if display is None or index is None:
            return None
        community = display.result[index]
        if self._paged is None or community.internal.roles is not self._paged.internal.roles:
            self._paged, self._starts = community, {}
        aspects = [name for name in ASPECTS if name != "attributes" or work.attributes]
        aspect = self._work.view.aspect if self._work.view.aspect in aspects else "members"
        return {
            **community_heading(display, index),
            "leading": self.in_background("leading", leading, display.result, index) or [],
            "renames": True,
            "grows": True,
            "splits": community.edges > 1,
            "partCount": int(display.part_counts[index]),
            "aspects": [(name, *ASPECTS[name]) for name in aspects],
            "aspect": aspect,
            "attributes": work.attributes,
            "attribute": work.attribute,
            "parts": self._parts(aspect, display, index),
        }

    def _parts(self, aspect: str, display: Display, index: int) -> Any:
        community, attribute = display.result[index], self._work.attribute or ""
        if aspect == "attributes":
            return self.in_background("answer", make_up, display.result, index, attribute)
        if aspect == "neighbours":
            return self.in_background("answer", neighbours, display.result, index)
        parts: tuple[Part, ...] = ("both",) if aspect == "both" else ROLES
        return [members(community, part, self._starts.get(part, 0), attribute) for part in parts]

    def do_rename(self, index: int, name: str) -> None:
        self._work.editor.rename(index, name)

    def do_remove(self) -> None:
        self._work.editor.remove_kept(self._work.community)

    def do_page(self, part: Part, start: int) -> None:
        self._starts[part] = max(int(start), 0)
        self.invalidate()

    def do_path(self) -> None:
        self._work.grower.open_path()

    def do_enter(self) -> None:
        if self._work.selected is not None:
            self._work.levels.enter(self._work.selected)

    def do_drill(self) -> None:
        self._workspace.drill()

    def do_zoom(self) -> None:
        display, selected = self._work.display, self._work.selected
        if display is not None and selected is not None:
            self._work.show_panel("matrix")
            self._work.zoom("harvest", around_block(display.layout, selected))
