"""Paying for HoloViews' first use ahead of time."""

from functools import cache

from dircomm_core.interactive.backend import holoviews
from dircomm_core.interactive.curve import Curve
from dircomm_core.interactive.scatters import Scatters


@cache
def warm_up() -> None:
    """Import HoloViews and build each plot once. It touches no page, so any thread may call it."""
    for pane in (Scatters().panes()[0], Curve().pane()):
        holoviews().render(pane.object, backend="bokeh")
