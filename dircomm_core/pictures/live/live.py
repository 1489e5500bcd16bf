"""Plots that follow their parameters, wherever they are shown."""

from collections.abc import Callable, Collection
from functools import partial
from inspect import ismethod
from typing import Any
from weakref import WeakMethod, WeakSet

import panel as pn
import param

from dircomm_core.pictures.geometry.palette import THEMES
from dircomm_core.pictures.live.backend import holoviews, layers_of
from dircomm_core.pictures.live.style import paint

# For a plot that fills its place in a page, with no toolbar.
BARE: dict[str, Any] = {
    "responsive": True,
    "toolbar": None,
    "default_tools": [],
    "active_tools": [],
}


class LivePlot(param.Parameterized):
    """Parameters may be set from any thread, and before HoloViews is imported.

    HoloViews builds the figures. Changes are then written straight to their data sources, since
    moving a marker through a stream takes 28 ms, against 0.2 ms.
    """

    theme: Any = param.Selector(objects=list(THEMES))
    tappable = ""  # the layer whose points can be tapped

    def __init__(self, on_tap: Callable[[int], object] | None = None, **params: Any) -> None:
        super().__init__(**params)
        # HoloViews keeps a plot's hooks, and so this object, until the plot is freed. A method of
        # whatever holds the plot would prevent that.
        self._on_tap: Callable[[], Callable[[int], object] | None] = (
            WeakMethod(on_tap) if ismethod(on_tap) else lambda: on_tap
        )
        self._figures: WeakSet[Any] = WeakSet()
        self._panes: WeakSet[Any] = WeakSet()
        self.param.watch(self._follow, list(self.param), onlychanged=False)

    def _draw(self, figure: Any, changed: Collection[str]) -> None:
        raise NotImplementedError

    def _position(self, row: int) -> int | None:
        """What `on_tap` is told of a row of the tappable layer, if that row is still there."""
        raise NotImplementedError

    def _pane(self, overlay: Any, tappable: Any) -> pn.pane.HoloViews:
        # Transient, or a notebook would drop a second tap on the same point.
        taps = holoviews().streams.Selection1D(source=tappable, transient=True)
        taps.add_subscriber(self._tapped)
        pane = pn.pane.HoloViews(
            overlay, backend="bokeh", linked_axes=False, sizing_mode="stretch_both", margin=0
        )
        self._panes.add(pane)
        return pane

    def _adopt(self, figure: Any, name: str) -> None:
        figure.update(name=name, min_border=2, min_border_left=32, min_border_right=10)
        figure.update(min_border_top=None, min_border_bottom=None)
        figure.y_range.name = None  # HoloViews gives it the name of the measure
        self._figures.add(figure)
        self._write([figure], list(self.param))

    def _tapped(self, index: list[int]) -> None:
        if index:
            position = self._position(index[0])
            if position is not None and (on_tap := self._on_tap()) is not None:
                on_tap(position)
            self._send({"tap"})

    def _follow(self, *events: Any) -> None:
        if changed := {event.name for event in events if _differ(event.old, event.new)}:
            self._send(changed)

    def _send(self, changed: Collection[str]) -> None:
        by_document: dict[Any, list[Any]] = {}
        for figure in list(self._figures):
            by_document.setdefault(figure.document, []).append(figure)
        for document, figures in by_document.items():
            if document is not None and document.session_context is not None:
                document.add_next_tick_callback(partial(self._write, figures, changed))
            else:
                self._write(figures, changed)
                pn.io.push_notebook(*self._panes)

    def _write(self, figures: list[Any], changed: Collection[str]) -> None:
        for figure in figures:
            if "theme" in changed:
                paint(figure, THEMES[self.theme])
            if "tap" in changed:  # so that the same point can be tapped again
                layers_of(figure)[self.tappable].data_source.selected.indices = []
            self._draw(figure, changed)


def _differ(old: object, new: object) -> bool:
    """Tables and arrays are compared by identity."""
    return old != new if isinstance(old, str | int) and type(old) is type(new) else old is not new
