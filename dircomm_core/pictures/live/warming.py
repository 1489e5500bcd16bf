"""Paying for HoloViews' first use ahead of time."""

from functools import cache

from dircomm_core.pictures.live.backend import holoviews
from dircomm_core.pictures.live.scatters import Scatters


@cache
def warm_up() -> None:
    """Import HoloViews and build a plot once. It touches no page, so any thread may call it."""
    holoviews().render(Scatters().panes()[0].object, backend="bokeh")
