"""Each community as a point: its size against φ, and against commonality."""

import asyncio
from functools import partial
from typing import Any, NamedTuple

import pandas as pd
from panel.custom import Children

from dircomm_app.state.workspace import Workspace
from dircomm_app.views.common.plot_holders import PlotHolders
from dircomm_app.views.common.view import View
from dircomm_app.views.communities.describing import (
    MEASURES,
    TRAIL_KEYS,
    chance_keys,
    colour_groups,
    has_no_phi,
    scatter_titles,
)
from dircomm_core.analysis.checks.comparison import METHODS
from dircomm_core.compiled import Array
from dircomm_core.pictures.live import scatters
from dircomm_core.session.display import Display

_TRAIL_SECONDS = 0.12


class _Groups(NamedTuple):
    """The listed communities, by the value of an attribute that marks each most."""

    display: Display
    legend: list[tuple[str, str, str]]  # colour, short words, and the whole value
    places: Array  # in the legend, or −1


class Scatters(View):
    plots = Children()
    sizing = "stretch_both"

    def __init__(self, workspace: Workspace) -> None:
        self._selected: tuple[Display | None, int | None, pd.DataFrame | None] = None, None, None
        self._following: asyncio.TimerHandle | None = None
        self._drawing = scatters.Scatters(self._tapped, theme=workspace.theme)
        self._room = PlotHolders(workspace.jobs, len(MEASURES), self._drawing.panes)
        super().__init__(workspace, plots=self._room.holders)

    def describe(self) -> dict[str, Any]:
        display, comparison = self._work.display, self._work.compared
        keys = []
        if comparison is not None:
            keys.append(("comparison", METHODS[comparison.result.method]))
        if display is not None:
            keys += chance_keys(display)
        if self._trail() is not None:
            keys += TRAIL_KEYS[: 1 if self._work.selected is None else 2]
        work, groups = self._work, self._groups()
        return {
            "titles": list(scatter_titles(display).values()),
            "noPhi": display is not None and has_no_phi(display),
            "keys": keys,
            "attributes": work.attributes,
            "attribute": work.attribute if work.view.coloured else None,
            "groups": [] if groups is None else groups.legend,
        }

    def _trail(self) -> pd.DataFrame | None:
        path = self._work.path
        return path.points if path is not None and self._work.is_on_path else None

    def _groups(self) -> _Groups | None:
        work, display = self._work, self._work.display
        if display is None or not work.view.coloured or work.attribute is None:
            return None
        groups = self.in_background("grouping", _grouped, display, work.attribute)
        return groups if groups is not None and groups.display.layout is display.layout else None

    def refresh(self) -> None:
        super().refresh()
        work, display, groups = self._work, self._work.display, self._groups()
        if self._selected[:2] != (display, work.selected):  # a new table would be sent again
            has_row = display is not None and work.selected is not None
            row = display.table.iloc[[work.selected]] if display and has_row else None
            self._selected = display, work.selected, row
        self._drawing.param.update(
            theme=self._workspace.theme,
            harvest=display and display.listed,
            groups=groups and groups.places,
            comparison=work.compared and work.compared.listed,
            chance=display.result.chance if display and display.tells_chance else None,
            selected=self._selected[2],
            trail=self._trail(),
            step=self._step_to_draw(),
        )
        if display is not None and self.can_add_plots:
            self._room.fill()

    def _step_to_draw(self) -> int:
        """The trail follows the slider a moment late, since Bokeh would hold up the matrix."""
        if self._following is not None:
            self._following.cancel()
        step, trail = self._work.step, self._trail()
        if trail is None or trail is not self._drawing.trail or step == self._drawing.step:
            return step
        move = partial(self._drawing.param.update, step=step)
        self._following = self._workspace.jobs.loop.call_later(_TRAIL_SECONDS, move)
        return self._drawing.step

    def _tapped(self, index: int) -> None:
        self.follower.act(lambda: self._work.select(index))


def _grouped(display: Display, attribute: str) -> _Groups:
    return _Groups(display, *colour_groups(display, attribute))
