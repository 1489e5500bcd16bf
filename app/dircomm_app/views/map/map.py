"""The map. All of it goes to the browser, which pans and zooms by itself."""

import json
from typing import Any

import param

import dircomm_core as dc
from dircomm_app.state.workspace import Workspace
from dircomm_app.views.common.view import View
from dircomm_app.views.map.chart import WORDS, chart_data
from dircomm_core.pictures.geometry.matrix import Window
from dircomm_core.session.chart import Chart
from dircomm_core.session.following import Arrow, arrow_of

_PREPARED_EDGES = 1_000_000  # a smaller network's map is quick to make when it is asked for


class Map(View):
    frame = param.String("null", doc="As JSON, which is quicker than Bokeh's encoding.")

    sizing = "stretch_both"

    def __init__(self, workspace: Workspace) -> None:
        self._prepared: dc.Network | None = None
        super().__init__(workspace)

    def describe(self) -> dict[str, Any] | None:
        work, chart = self._work, self._work.chart
        if work.shown_panel != "map":
            return self.content.get("described")
        return {
            **WORDS,
            "selected": work.selected,
            "arrow": chart and arrow_of(work.view.flow, chart.result),
            "zoom": work.zoom_of("map"),
            "zoom_version": work.zoom_version,
        }

    def refresh(self) -> None:
        work, chart = self._work, self._work.chart
        if work.shown_panel == "map" and chart is not None:
            network, frame = self.in_background("answer", _frame, chart, work.window_edges) or (
                None,
                "null",
            )
            self.frame = frame if network is work.network else "null"
        elif chart is None:
            self.frame = "null"
        elif chart.network.edge_count >= _PREPARED_EDGES and chart.result.internal.other_levels:
            self._prepare(chart)
        super().refresh()

    def _prepare(self, chart: Chart) -> None:
        """The one thing that a hidden map does, once, so that it opens without a wait."""
        if self._prepared is not chart.network:
            self._prepared = chart.network
            self.in_background("answer", _frame, chart, None)

    def do_look(self, zoom: list[int] | None, zoom_version: int) -> None:
        """The browser shows this window, in ten thousandths of the map's radius, or all of it."""
        if zoom_version == self._work.zoom_version:
            self._work.zoom("map", None if zoom is None else Window(*map(int, zoom)))

    def do_select(self, index: int | None) -> None:
        """The lists of flows stay open, and narrow to it."""
        work, tab = self._work, self._work.view.tab
        work.change(flow=None)
        work.select(index)
        if tab == "flows":
            work.change(tab=tab)

    def do_follow(self, arrow: list[int]) -> None:
        self._work.follow(Arrow(*arrow))


def _frame(chart: Chart, edges: dc.Network | None) -> tuple[dc.Network, str]:
    return chart.network, json.dumps(chart_data(chart, edges), separators=(",", ":"))
