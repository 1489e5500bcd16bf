"""Each community as a point: its size against φ, and against commonality."""

from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from bokeh.models import ColumnDataSource, FixedTicker, HoverTool, NumeralTickFormatter, Range1d
from panel.custom import Children

from dircomm_app.state.board import Board
from dircomm_app.state.workspace import Workspace
from dircomm_app.views.answers import Answer
from dircomm_app.views.base import View, script, styles
from dircomm_app.views.charts import chart, on_pick, pane_of, style_chart
from dircomm_app.wording import COMMONALITY, CONDUCTANCE, value_words
from dircomm_core.comparison import METHODS
from dircomm_core.compiled import Array
from dircomm_core.insight import value_groups
from dircomm_core.layout.palette import GROUP_COLOURS

_MEASURES = {
    "conductance": ("Conductance φ", "low is tight", CONDUCTANCE),
    "commonality": ("Commonality", "in both roles", COMMONALITY),
}
_DISC = {"size": 13, "line_width": 7, "line_alpha": 0.25, "fill_alpha": 1}
_RING = {"size": 15, "line_width": 3, "line_alpha": 1, "fill_alpha": 0}
# From the back to the front: the palette's colour, and how the points are drawn.
_LAYERS: dict[str, tuple[str, dict[str, Any]]] = {
    "chance": ("chance", {"marker": "x", "size": 6, "line_width": 1.3, "line_alpha": 0.8}),
    "comparison": ("comparison", {"marker": "triangle", "size": 8, "fill_alpha": 0.5}),
    "harvest": ("harvested", {"size": 8, "fill_alpha": 0.5, "line_alpha": 0.8}),
    "selected": ("selected", _DISC),
}
_NO_POINTS = pd.DataFrame(columns=["name", "size", *_MEASURES])


class _Groups(NamedTuple):
    """The listed communities, by the value of an attribute that marks each most."""

    board: Board
    legend: list[tuple[str, str, str]]  # colour, short words, and the whole value
    places: Array  # in the legend, or −1


class Scatters(View):
    plots = Children()
    watches = ("board", "comparison", "selected", "theme", "attribute", "attributes", "coloured")
    _esm = script("scatters")
    _stylesheets = styles("scatters")

    def __init__(self, workspace: Workspace) -> None:
        self._sources = {
            layer: ColumnDataSource(_points(_NO_POINTS), name=f"{layer} points")
            for layer in _LAYERS
        }
        self._answer = Answer(workspace.jobs, self.invalidate)
        self._drawn: dict[str, object] = {}
        self._sizes, self._ticks = (
            Range1d(start=0.7, end=1400),
            FixedTicker(ticks=[1, 10, 100, 1000]),
        )
        self._charts = [self._chart(name) for name in _MEASURES]
        on_pick(self._sources["harvest"], workspace.select)
        panes = [pane_of(plot) for plot in self._charts]
        super().__init__(workspace, plots=panes, sizing_mode="stretch_both")

    def describe(self) -> dict[str, Any]:
        board, comparison = self._workspace.board, self._workspace.comparison
        keys = []
        if comparison is not None:
            keys.append(("comparison", METHODS[comparison.result.method]))
        if board is not None and board.tells_chance and _has_chance_points(board):
            keys.append(("chance", "Shuffled network"))
        workspace, groups = self._workspace, self._groups()
        return {
            "titles": list(_MEASURES.values()),
            "noPhi": board is not None and _has_no_phi(board),
            "keys": keys,
            "attributes": workspace.attributes,
            "attribute": workspace.attribute if workspace.coloured else None,
            "groups": [] if groups is None else groups.legend,
        }

    def do_colour(self, name: str | None) -> None:
        if name is not None:
            self._workspace.break_down(name)
        self._workspace.coloured = name is not None

    def _groups(self) -> _Groups | None:
        workspace, board = self._workspace, self._workspace.board
        if board is None or not workspace.coloured or workspace.attribute is None:
            return None
        groups = self._answer.to(_grouped, board, workspace.attribute)
        return groups if groups is not None and groups.board.layout is board.layout else None

    def refresh(self) -> None:
        super().refresh()
        workspace = self._workspace
        board, comparison, selected = workspace.board, workspace.comparison, workspace.selected
        groups = self._groups()
        repainted, regrouped = (
            self._changed("theme", workspace.theme),
            self._changed("groups", groups),
        )
        if repainted or regrouped:
            self._paint(coloured=groups is not None)
        if self._changed("comparison", comparison):
            self._fill("comparison", None if comparison is None else comparison.listed)
        if self._changed("board", board) or repainted or regrouped:
            self._fill("harvest", None if board is None else self._coloured(board, groups))
            self._fill("chance", board.result.chance if board and board.tells_chance else None)
        chosen = None if board is None or selected is None else board.table.iloc[[selected]]
        self._fill("selected", chosen)
        sizes = np.concatenate([source.data["size"] for source in self._sources.values()])
        if len(sizes):
            self._fit(sizes.min() / 1.6, sizes.max() * 1.8)

    def _coloured(self, board: Board, groups: _Groups | None) -> pd.DataFrame:
        palette = self._workspace.palette
        if groups is None:
            return board.listed.assign(colour=palette.harvested)
        colours = np.array([*GROUP_COLOURS, palette.unharvested])
        table = board.listed.assign(colour=colours[groups.places])
        return table.iloc[np.argsort(groups.places >= 0, kind="stable")]  # the others at the back

    def _fit(self, low: float, high: float) -> None:
        leading = (1, 2, 5) if high / low < 100 else (1,)
        self._ticks.ticks = [each * 10**power for power in range(10) for each in leading]
        self._sizes.update(start=low, end=high)

    def _changed(self, name: str, value: object) -> bool:
        before, self._drawn[name] = self._drawn.get(name), value
        return before is not value

    def _fill(self, layer: str, table: pd.DataFrame | None) -> None:
        if table is not None or len(self._sources[layer].data["size"]):
            self._sources[layer].data = _points(_NO_POINTS if table is None else table)

    def _chart(self, name: str) -> Any:
        plot = chart("size: sources + terminals", x_range=self._sizes, x_axis_type="log", name=name)
        plot.y_range = Range1d(start=-0.05, end=1.05)
        plot.yaxis.ticker = [0, 0.25, 0.5, 0.75, 1]
        plot.xaxis.formatter = NumeralTickFormatter(format="0a")
        plot.xaxis.ticker = self._ticks
        drawn = {
            layer: plot.scatter("size", name, source=self._sources[layer], name=layer, **look)
            for layer, (_, look) in _LAYERS.items()
        }
        for renderer in drawn.values():
            renderer.nonselection_glyph = None
        tip = "<b>@name</b><br>size @size{0,0} · φ @conductance{0.00}"
        tip += " · commonality @commonality{0.00}"
        hovered = [drawn["harvest"], drawn["comparison"]]
        plot.add_tools(HoverTool(tooltips=tip, renderers=hovered, limit=1))
        plot.tools[0].renderers = [drawn["harvest"]]
        return plot

    def _paint(self, *, coloured: bool) -> None:
        palette = self._workspace.palette
        for plot in self._charts:
            style_chart(plot, palette)
            for renderer in plot.renderers:
                colour = getattr(palette, _LAYERS[renderer.name][0])
                if renderer.name == "harvest":
                    colour, renderer.glyph.fill_alpha = "colour", 0.8 if coloured else 0.5
                elif renderer.name == "selected":  # a ring leaves the point's own colour to be seen
                    renderer.glyph.update(**(_RING if coloured else _DISC))
                renderer.glyph.update(fill_color=colour, line_color=colour)


def _has_chance_points(board: Board) -> bool:
    return board.result.chance is not None and not board.result.chance.empty


def _has_no_phi(board: Board) -> bool:
    return len(board.listed) > 0 and bool(board.listed["conductance"].isna().all())


def _grouped(board: Board, attribute: str) -> _Groups:
    listed = [board.result[index] for index in board.listed.index]
    values, places = value_groups(listed, attribute, len(GROUP_COLOURS))
    pairs = zip(values, GROUP_COLOURS, strict=False)
    legend = [(colour, value_words(attribute, value), value) for value, colour in pairs]
    if (places < 0).any():
        legend.append(("var(--unharvested)", "Other", "Any other value, or none"))
    return _Groups(board, legend, places)


def _points(table: pd.DataFrame) -> dict[str, Any]:
    numbers = table.reindex(columns=["size", *_MEASURES]).astype(float)
    names = table["name"] if "name" in table else [""] * len(table)
    return {
        **{column: numbers[column].to_numpy() for column in numbers},
        "position": np.arange(0) if table.empty else table.index.to_numpy(np.int32),
        "name": [name[:60] for name in names],
        "colour": list(table.get("colour", [None] * len(table))),
    }
