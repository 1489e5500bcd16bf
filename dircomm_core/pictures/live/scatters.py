"""The explorer's two scatters."""

from collections.abc import Collection
from functools import partial
from typing import Any

import pandas as pd
import panel as pn
import param
from bokeh.models import FixedTicker

from dircomm_core.pictures.geometry.palette import THEMES
from dircomm_core.pictures.live import points
from dircomm_core.pictures.live.backend import layers_of
from dircomm_core.pictures.live.live import BARE, LivePlot

# The parameters that each layer's points follow.
_INPUTS = {
    "chance": {"chance"},
    "comparison": {"comparison"},
    "harvest": {"harvest", "groups", "theme"},
    "selected": {"selected"},
    "trail": {"trail", "step"},
    "candidate": {"trail", "step"},
}


class Scatters(LivePlot):
    """Size against φ and against commonality. `on_tap` gets a tapped community's position.

    Tables are rows of `Harvest.to_frame()`, indexed by position. None draws nothing.
    """

    harvest = param.DataFrame()
    groups = param.Array(doc="For each row of `harvest`, its place in GROUP_COLOURS, or −1.")
    comparison = param.DataFrame()
    chance = param.DataFrame(doc="`Harvest.chance`.")
    selected = param.DataFrame(doc="One row, which need not be in `harvest`.")
    trail = param.DataFrame(doc="A path's candidates, with `size` and both measures.")
    step = param.Integer(0, doc="The trail is drawn up to this row.")
    tappable = "harvest"

    def panes(self) -> list[pn.pane.HoloViews]:
        """A pane for φ and one for commonality. This imports HoloViews."""
        layers, panes = {name: points.columns_of(self._table(name)) for name in _INPUTS}, []
        for measure in points.MEASURES:
            adopt = partial(self._adopt, name=measure)
            plot = points.points_overlay(measure, layers, self._looks(), adopt, ylabel="", **BARE)
            panes.append(self._pane(plot, plot.Harvest.I))
        return panes

    def _adopt(self, figure: Any, name: str) -> None:
        if name == "conductance":  # a name must be unique to be looked up
            for layer, renderer in layers_of(figure).items():
                renderer.data_source.name = f"{layer} points"
        figure.xaxis.ticker = FixedTicker()
        super()._adopt(figure, name)

    def _draw(self, figure: Any, changed: Collection[str]) -> None:
        layers = layers_of(figure)
        for name, inputs in _INPUTS.items():
            if not inputs.isdisjoint(changed):
                layers[name].data_source.data = points.columns_of(self._table(name))
        if "theme" in changed or "groups" in changed:
            for name, look in self._looks().items():
                layers[name].glyph.update(**look)
        if set(changed) == {"step"}:
            return
        drawn = [each.data_source.data for each in layers.values()]
        low, high = points.size_range([*drawn, points.columns_of(self.trail)])
        figure.x_range.update(start=low, end=high)
        leading = (1, 2, 5) if high / low < 100 else (1,)
        figure.xaxis.ticker.ticks = [each * 10**power for power in range(10) for each in leading]

    def _table(self, layer: str) -> pd.DataFrame | None:
        if layer in ("trail", "candidate"):
            first = self.step if layer == "candidate" else 0
            return None if self.trail is None else self.trail.iloc[first : self.step + 1]
        table, groups = getattr(self, layer), self.groups
        if layer != "harvest" or table is None:
            return table
        fits = groups is not None and len(groups) == len(table)  # they may be set one by one
        return points.in_colour(table, groups if fits else None, THEMES[self.theme])

    def _looks(self) -> dict[str, dict[str, Any]]:
        palette = THEMES[self.theme]
        return points.looks(palette, grouped=self.groups is not None) | points.trail_looks(palette)

    def _position(self, row: int) -> int | None:
        table = self._table("harvest")
        return int(table.index[row]) if table is not None and row < len(table) else None
