"""The path explorer: φ along the path, the slider, and Keep."""

import math
from typing import Any

import numpy as np
from bokeh.models import ColumnDataSource, HoverTool, Range1d
from panel.custom import Child

from dircomm_app.state.paths import Trail
from dircomm_app.state.workspace import Workspace
from dircomm_app.views.base import View, script, styles
from dircomm_app.views.charts import chart, on_pick, pane_of, style_chart
from dircomm_app.wording import COMMONALITY, CONDUCTANCE, measure
from dircomm_core.layout.palette import Palette
from dircomm_core.network.lookup import find_labels
from dircomm_core.path.planning import terminal_level

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


class Curve:
    """φ at each step, with its local minima and the current step marked."""

    def __init__(self) -> None:
        self.steps, self.minima, self.current = (
            ColumnDataSource({"position": [], "step": [], "phi": []}, name=f"path {name}")
            for name in ("steps", "minima", "current")
        )
        plot = self.plot = chart("step along the path", name="curve")
        plot.x_range, plot.y_range = Range1d(start=0, end=1), Range1d(start=0, end=1)
        plot.xaxis.ticker.min_interval, plot.yaxis.ticker.desired_num_ticks = 1, 4
        plot.xgrid.visible = False
        plot.vspan("step", source=self.current, line_width=1.5, line_alpha=0.5, name="newest")
        plot.line("step", "phi", source=self.steps, line_width=2, name="harvested")
        dots = plot.scatter("step", "phi", source=self.steps, size=6, name="harvested")
        plot.scatter(
            "step", "phi", source=self.minima, size=15, line_width=2, fill_alpha=0, name="ink"
        )
        plot.scatter("step", "phi", source=self.current, size=10, name="newest")
        dots.nonselection_glyph = None
        plot.tools[0].renderers = [dots]
        plot.add_tools(HoverTool(tooltips="step @step · φ @phi{0.000}", renderers=[dots], limit=1))

    def paint(self, palette: Palette) -> None:
        style_chart(self.plot, palette)
        for renderer in self.plot.renderers:
            for name in {"fill_color", "line_color"} & set(renderer.glyph.properties()):
                setattr(renderer.glyph, name, getattr(palette, renderer.name))

    def draw(self, trail: Trail) -> None:
        self.steps.data = _points(trail, range(len(trail.path)))
        self.minima.data = _points(trail, trail.path.minima)
        phi = np.nan_to_num(self.steps.data["phi"])
        self.plot.x_range.update(start=0.4, end=len(phi) + 0.6)
        self.plot.y_range.update(start=-0.06, end=min(math.ceil(phi.max() * 5 + 0.1) / 5, 1) + 0.06)

    def mark(self, trail: Trail, step: int) -> None:
        self.current.data = _points(trail, [step])


class PathExplorer(View):
    curve = Child()
    watches = ("trail", "step", "kept", "theme", "network", "selected")
    _esm = script("path")
    _stylesheets = styles("path")

    def __init__(self, workspace: Workspace) -> None:
        self._curve = Curve()
        self._trail: Trail | None = None
        self._theme = ""
        on_pick(self._curve.steps, workspace.go_to_step)
        super().__init__(workspace, curve=pane_of(self._curve.plot), sizing_mode="stretch_both")

    def refresh(self) -> None:
        super().refresh()
        workspace, trail = self._workspace, self._workspace.trail
        if self._theme != workspace.theme:
            self._curve.paint(workspace.palette)
        if trail is not None:
            if trail is not self._trail:
                self._curve.draw(trail)
            self._curve.mark(trail, workspace.step)
        self._theme, self._trail = workspace.theme, trail

    def describe(self) -> dict[str, Any]:
        workspace, trail, candidate = (
            self._workspace,
            self._workspace.trail,
            self._workspace.candidate,
        )
        if trail is None or candidate is None:
            return {
                "title": None,
                "ready": workspace.network is not None,
                "selected": workspace.community is not None,
                "hint": workspace.hint,
            }
        return {
            "title": trail.title,
            "identity": id(trail),
            "step": workspace.step,
            "steps": len(trail.path),
            "minima": trail.path.minima,
            "best": trail.path.best_index,
            "level": _levels(trail, candidate.level or 0),
            "figures": [
                _count("source", len(candidate.internal.source_nodes), "The nodes that point"),
                _count("terminal", len(candidate.internal.terminal_nodes), "The nodes pointed at"),
                ("conductance φ", measure(candidate.conductance), CONDUCTANCE),
                ("commonality", measure(candidate.commonality), COMMONALITY),
            ],
            "isKept": candidate in workspace.kept,
            "kept": len(workspace.kept),
        }

    def do_step(self, step: int) -> None:
        self._workspace.go_to_step(int(step))

    def do_keep(self) -> None:
        self._workspace.keep()

    def do_undo(self) -> None:
        self._workspace.undo()

    def do_suggest(self) -> None:
        """Open the selected community's path, or grow from the hinted or most popular node."""
        workspace, network = self._workspace, self._workspace.network
        if workspace.community is not None:
            workspace.open_path()
        elif network is not None:
            node = int(np.argmax(network.internal.graph.degrees[network.node_count :]))
            if workspace.hint:
                node = int(find_labels(network.labels, workspace.hint)[0])
            workspace.node = node
            workspace.grow([node], "terminal")


def _count(noun: str, count: int, explanation: str) -> tuple[str, str, str]:
    return noun if count == 1 else f"{noun}s", f"{count:,}", explanation


def _points(trail: Trail, steps: Any) -> dict[str, Any]:
    positions = np.array(steps, np.int32)
    phi = trail.table["conductance"].to_numpy()[positions]
    return {"position": positions, "step": positions + 1, "phi": phi}


def _levels(trail: Trail, level: float) -> str:
    """The price of a member, for each role where they differ."""
    elastic, omega = trail.path.penalty != "l0", trail.omega
    first = f"{'α' if elastic else 'η'} = {_level(level)}"
    if omega == 1:
        return first
    beta = terminal_level(level, omega, elastic)
    return f"{first}, β = {_level(beta)}" if elastic else f"{first}, ω = {omega:.3g}"


def _level(level: float) -> str:
    if level == 0 or level >= 0.001:
        return f"{level:.2g}"
    digits, power = f"{level:.1e}".split("e")
    return f"{digits}×10{str(int(power)).translate(_RAISED)}"
