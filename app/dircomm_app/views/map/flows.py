"""The Flows tab: the map's arrows as a list, what is behind one of them, and the bridges."""

from typing import Any

from dircomm_app.state.workspace import Workspace
from dircomm_app.views.common.view import View
from dircomm_app.views.map.lists import arrow_list, bridge_list, flow_card
from dircomm_core.session.following import Arrow, arrow_of


class Flows(View):
    shared_styles = ("parts",)
    sizing = "stretch_both"

    def __init__(self, workspace: Workspace) -> None:
        self._paged: tuple[Any, ...] = ()
        self._starts: dict[str, int] = {}
        super().__init__(workspace)

    def describe(self) -> dict[str, Any] | None:
        work, chart = self._work, self._work.chart
        if (
            chart is None or work.view.tab != "flows"
        ):  # as it was, for the way back from a node's card
            return self.content.get("described") if chart else None
        arrow, edges, community = (
            arrow_of(work.view.flow, chart.result),
            work.window_edges,
            work.community,
        )
        if self._paged != (chart, arrow, work.selected):
            self._paged, self._starts = (chart, arrow, work.selected), {}
        starts = tuple(self._starts.items())
        if arrow is not None:
            shown = self.in_background("answer", flow_card, chart, edges, arrow, starts)
        elif work.view.listing in ("bridges", "relays"):
            relays = work.view.listing == "relays"
            shown = self.in_background("answer", bridge_list, chart, relays, work.selected, starts)
        else:
            shown = self.in_background("answer", arrow_list, chart, edges, work.selected, starts)
        return {
            "listing": work.view.listing,
            "scope": None if community is None else community.name,
            "windowed": edges is not None,
            "shown": shown,
        }

    def do_follow(self, arrow: list[int] | None) -> None:
        self._work.follow(None if arrow is None else Arrow(*arrow))

    def do_select(self, index: int | None) -> None:
        self._work.select(index)
        if index is None:
            self._work.change(tab="flows")

    def do_page(self, name: str, start: int) -> None:
        self._starts[name] = int(start)
        self.invalidate()
