"""Paying for HoloViews' first use ahead of time."""

import threading
from functools import cache

from dircomm_core.pictures.live.backend import holoviews
from dircomm_core.pictures.live.scatters import Scatters

# The first plot registers colour maps, and fails another that is listing them.
_lock = threading.Lock()


def warm_up() -> None:
    """Import HoloViews and build a plot once. It touches no page, so any thread may call it."""
    with _lock:
        _build_a_plot()


@cache
def _build_a_plot() -> None:
    holoviews().render(Scatters().panes()[0].object, backend="bokeh")
