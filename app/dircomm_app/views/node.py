"""A node's card: its attributes, its communities in each role, and growing from it."""

from typing import Any

from dircomm_app.state.workspace import Workspace
from dircomm_app.views.answers import Answer
from dircomm_app.views.base import View, script, styles
from dircomm_app.views.breakdowns import node_card
from dircomm_core.layout.matrix import Window
from dircomm_core.network.model import Role

_AROUND = 15  # rows and columns on each side, so few that the axes show names


class NodeCard(View):
    watches = ("board", "node")
    _esm = script("parts", "node")
    _stylesheets = styles("parts", "node")

    def __init__(self, workspace: Workspace) -> None:
        self._answer = Answer(workspace.jobs, self.invalidate)
        super().__init__(workspace, sizing_mode="stretch_both")

    def describe(self) -> dict[str, Any] | None:
        board, node = self._workspace.board, self._workspace.node
        if board is None or node is None:
            return None
        return self._answer.to(node_card, board.result, node)

    def do_select(self, index: int) -> None:
        self._workspace.select(index)

    def do_choose(self, node: int) -> None:
        self._workspace.choose(node)

    def do_close(self) -> None:
        self._workspace.choose(None)

    def do_grow(self, role: Role) -> None:
        if self._workspace.node is not None:
            self._workspace.grow([self._workspace.node], role)

    def do_zoom(self, role: Role) -> None:
        """Show its first row or column, where that meets the strongest members of its block."""
        board, node = self._workspace.board, self._workspace.node
        if board is None or node is None:
            return
        own, other = board.layout.rows, board.layout.columns
        if role == "terminal":
            own, other = other, own
        place = int(own.places_of(node)[0])
        first = max(place - _AROUND, int(own.bounds[own.blocks[place]]))
        first = max(min(first, own.used - 2 * _AROUND), 0)
        start = int(other.bounds[max(own.blocks[place], 0)])
        along, across = (first, first + 2 * _AROUND), (start, start + 2 * _AROUND)
        window = Window(*along, *across) if role == "source" else Window(*across, *along)
        self._workspace.zoom("harvest", board.layout.clip(window))
