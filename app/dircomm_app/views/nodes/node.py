"""A node's card: its attributes, its communities in each role, and growing from it."""

from typing import Any

from dircomm_app.views.common.breakdowns import node_card
from dircomm_app.views.common.view import View
from dircomm_core.model.network.model import Role
from dircomm_core.pictures.geometry.matrix import Window

_AROUND = 15  # rows and columns on each side, so few that the axes show names


class NodeCard(View):
    shared_styles = ("parts",)
    sizing = "stretch_both"

    def describe(self) -> dict[str, Any] | None:
        display, node = self._work.display, self._work.view.node
        if display is None or node is None:
            return None
        return self.in_background("answer", node_card, display.result, node)

    def do_close(self) -> None:
        self._work.choose(None)

    def do_grow(self, role: Role) -> None:
        if self._work.view.node is not None:
            self._work.grower.grow([self._work.view.node], role)

    def do_zoom(self, role: Role) -> None:
        """Show its first row or column, where that meets the strongest members of its block."""
        display, node = self._work.display, self._work.view.node
        if display is None or node is None:
            return
        own, other = display.layout.rows, display.layout.columns
        if role == "terminal":
            own, other = other, own
        place = int(own.places_of(node)[0])
        first = max(place - _AROUND, own.start_of(own.blocks[place]))
        first = max(min(first, own.used - 2 * _AROUND), 0)
        start = other.start_of(own.blocks[place]) if own.blocks[place] >= 0 else 0
        along, across = (first, first + 2 * _AROUND), (start, start + 2 * _AROUND)
        window = Window(*along, *across) if role == "source" else Window(*across, *along)
        self._work.show_panel("matrix")
        self._work.zoom("harvest", display.layout.clip(window))
