"""The selected community: its measures, and its sources and terminals a page at a time."""

from typing import Any

import dircomm_core as dc
from dircomm_app.state.workspace import Workspace
from dircomm_app.views.base import View, script, styles
from dircomm_app.wording import COMMONALITY, CONDUCTANCE, STABILITY, measure
from dircomm_core.insight import member_count, member_page
from dircomm_core.layout.matrix import Window
from dircomm_core.network.model import Role

PAGE = 50
_ROLES: tuple[Role, Role] = ("source", "terminal")
_MARGIN = 0.12  # of a block's side, shown around it


class Selected(View):
    watches = ("board", "selected")
    _esm = script("selected")
    _stylesheets = styles("selected")

    def __init__(self, workspace: Workspace) -> None:
        self._paged: dc.Community | None = None
        self._starts = dict.fromkeys(_ROLES, 0)
        super().__init__(workspace, sizing_mode="stretch_both")

    def describe(self) -> dict[str, Any] | None:
        workspace, community = self._workspace, self._workspace.community
        if community is None or workspace.board is None:
            return None
        if community != self._paged:
            self._paged, self._starts = community, dict.fromkeys(_ROLES, 0)
        figures = [
            ("edges inside", f"{community.edges:,}", "From its sources to its terminals"),
            ("conductance φ", measure(community.conductance), CONDUCTANCE),
            ("commonality", measure(community.commonality), COMMONALITY),
        ]
        if community.stability is not None:
            figures.append(("stability", measure(community.stability), STABILITY))
        return {
            "index": workspace.selected,
            "total": len(workspace.board.result),
            "name": community.name,
            "kept": community.kind == "kept",
            "chance": community.above_chance is False,
            "figures": figures,
            "parts": [_part(community, role, self._starts[role]) for role in _ROLES],
        }

    def do_select(self, index: int | None) -> None:
        self._workspace.select(index)

    def do_page(self, role: Role, start: int) -> None:
        self._starts[role] = max(int(start), 0)
        self.invalidate()

    def do_choose(self, node: int) -> None:
        self._workspace.choose(node)

    def do_path(self) -> None:
        self._workspace.open_path()

    def do_zoom(self) -> None:
        board, selected = self._workspace.board, self._workspace.selected
        if board is not None and selected is not None:
            top, bottom, left, right = block = board.layout.block(selected)
            rows, columns = (int(side * _MARGIN) + 1 for side in block.shape)
            around = Window(top - rows, bottom + rows, left - columns, right + columns)
            self._workspace.zoom("harvest", board.layout.clip(around))


def _part(community: dc.Community, role: Role, start: int) -> dict[str, Any]:
    page = member_page(community, role, start, PAGE)
    columns = (page.index, page["name"], page["strength"], page["share"])
    return {
        "role": role,
        "page": {"start": start, "size": PAGE, "total": member_count(community, role)},
        "members": [
            {"node": node, "name": name, "strength": strength, "share": share}
            for node, name, strength, share in zip(*columns, strict=True)
        ],
    }
