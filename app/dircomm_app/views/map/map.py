"""The map. All of it goes to the browser, which pans and zooms by itself."""

import json
from typing import Any

import param

import dircomm_core as dc
from dircomm_app.state.charting import Arrow, Chart
from dircomm_app.state.workspace import Workspace
from dircomm_app.views.common.background_result import BackgroundResult
from dircomm_app.views.common.view import View
from dircomm_app.views.map.chart import WORDS, chart_data
from dircomm_core.pictures.geometry.matrix import Window

_PREPARED_EDGES = 1_000_000  # a smaller network's map is quick to make when it is asked for


class Map(View):
    frame = param.String("null", doc="As JSON, which is quicker than Bokeh's encoding.")
    watches = ("display", "excerpt", "selected", "flow", "zooms", "view", "tab", "trail")

    def __init__(self, workspace: Workspace) -> None:
        self._answer = BackgroundResult(workspace.jobs, self.invalidate)
        self._prepared: dc.Network | None = None
        super().__init__(workspace, sizing_mode="stretch_both")

    def describe(self) -> dict[str, Any] | None:
        work, chart = self._work, self._work.chart
        if work.shown_view != "map":
            return self.content.get("described")
        return {
            **WORDS,
            "selected": work.selected,
            "arrow": chart and chart.arrow(work.flow),
            "zoom": work.zooms.get("map"),
            "cue": work.cue,
        }

    def refresh(self) -> None:
        work, chart = self._work, self._work.chart
        if work.shown_view == "map" and chart is not None:
            network, frame = self._answer.to(_frame, chart, work.window_edges) or (None, "null")
            self.frame = frame if network is work.network else "null"
        elif chart is None:
            self.frame = "null"
        elif chart.network.edge_count >= _PREPARED_EDGES and work.hierarchy is not None:
            self._prepare(chart)
        super().refresh()

    def _prepare(self, chart: Chart) -> None:
        """The one thing that a hidden map does, once, so that it opens without a wait."""
        if self._prepared is not chart.network:
            self._prepared = chart.network
            self._answer.to(_frame, chart, None)

    def do_look(self, zoom: list[int] | None, cue: int) -> None:
        """The browser shows this window, in ten thousandths of the map's radius, or all of it."""
        if cue == self._work.cue:
            self._work.zoom("map", None if zoom is None else Window(*map(int, zoom)))

    def do_select(self, index: int | None) -> None:
        """The lists of flows stay open, and narrow to it."""
        work, tab = self._work, self._work.tab
        work.flow = None
        work.select(index)
        if tab == "flows":
            work.tab = tab

    def do_follow(self, arrow: list[int]) -> None:
        self._work.follow(Arrow(*arrow))


def _frame(chart: Chart, edges: dc.Network | None) -> tuple[dc.Network, str]:
    return chart.network, json.dumps(chart_data(chart, edges), separators=(",", ":"))
