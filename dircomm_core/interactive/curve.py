"""The explorer's curve of φ along a path."""

import math
from collections.abc import Collection, Iterable
from typing import Any

import numpy as np
import panel as pn
import param

from dircomm_core.interactive.backend import holoviews, layer, layers_of
from dircomm_core.interactive.live import BARE, LivePlot
from dircomm_core.interactive.style import add_pointer_tools, coloured
from dircomm_core.layout.palette import THEMES


class Curve(LivePlot):
    """φ at each step, with the minima and the current step marked. `on_tap` gets a tapped step.

    Steps count from 0, and the axis shows them from 1.
    """

    phi = param.Array(np.empty(0), doc="The conductance at each step.")
    minima = param.Parameter((), doc="The steps that are local minima.")
    step = param.Integer(0, allow_None=True)
    tappable = "steps"

    def pane(self) -> pn.pane.HoloViews:
        """This imports HoloViews."""
        hv, looks = holoviews(), self._looks()
        x, y = hv.Dimension("step", label="step along the path"), hv.Dimension("phi", label="φ")
        elements = {
            "rule": hv.VLines([], x),
            "line": hv.Curve([], x, y),
            **{name: hv.Points([], [x, y]) for name in ("steps", "minima", "current")},
        }
        options = {"xlabel": x.label, "ylabel": "", "show_grid": True, **BARE}
        layers = {
            name: layer(
                element, name, self._equip if name == "current" else None, **looks[name], **options
            )
            for name, element in elements.items()
        }
        return self._pane(hv.Overlay(list(layers.values())), layers["steps"])

    def _equip(self, figure: Any) -> None:
        layers = layers_of(figure)
        for name in ("steps", "minima", "current"):
            layers[name].data_source.name = f"path {name}"
        layers["line"].data_source = layers["steps"].data_source
        layers["rule"].data_source = layers["current"].data_source
        layers["rule"].glyph.x = "step"
        figure.xaxis.ticker.min_interval, figure.yaxis.ticker.desired_num_ticks = 1, 4
        figure.xgrid.visible = False
        add_pointer_tools(figure, "step @step · φ @phi{0.000}", layers["steps"])
        self._adopt(figure, "curve")

    def _draw(self, figure: Any, changed: Collection[str]) -> None:
        layers, phi = layers_of(figure), self.phi
        if "theme" in changed:
            for name, look in self._looks().items():
                layers[name].glyph.update(**look)
        if "phi" in changed:
            layers["steps"].data_source.data = self._points(range(len(phi)))
            highest = math.ceil(np.nan_to_num(phi).max(initial=0) * 5 + 0.1) / 5
            figure.x_range.update(start=0.4, end=len(phi) + 0.6)
            figure.y_range.update(start=-0.06, end=min(highest, 1) + 0.06)
        if "phi" in changed or "minima" in changed:
            layers["minima"].data_source.data = self._points(self.minima)
        if "phi" in changed or "step" in changed:
            layers["current"].data_source.data = self._points([self.step])

    def _points(self, steps: Iterable[int | None]) -> dict[str, Any]:
        phi = self.phi
        positions = np.array([at for at in steps if at is not None and at < len(phi)], np.int32)
        return {"position": positions, "step": positions + 1, "phi": phi[positions]}

    def _looks(self) -> dict[str, dict[str, Any]]:
        palette = THEMES[self.theme]
        return {
            "rule": {"line_color": palette.newest, "line_width": 1.5, "line_alpha": 0.5},
            "line": {"line_color": palette.harvested, "line_width": 2},
            "steps": coloured(palette.harvested, size=6),
            "minima": coloured(palette.ink, size=15, line_width=2, fill_alpha=0),
            "current": coloured(palette.newest, size=10),
        }

    def _position(self, row: int) -> int | None:
        return row if row < len(self.phi) else None
