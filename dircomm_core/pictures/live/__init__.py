"""HoloViews plots, for notebooks and the app. HoloViews is imported when the first one is made."""

from typing import TYPE_CHECKING

from dircomm_core.errors import InputError
from dircomm_core.model.harvest.hierarchy import Hierarchy, chosen_level
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.pictures.geometry.palette import THEMES, Palette, checked_theme

if TYPE_CHECKING:
    import holoviews as hv


def view_matrix(
    result: Harvest | Hierarchy, *, level: int | None = None, theme: str = "light"
) -> "hv.DynamicMap":
    """The adjacency matrix with communities as blocks, drawn again by datashader on each zoom.

    Related blocks lie side by side, with dashes around those of one parent. Of a hierarchy, it
    draws `result[level]`, by default the harvest's own level.

    Like every `view_` function, it returns a HoloViews object that shows in a notebook or a Panel
    page, and composes with `+` and `*`. A tap on a community marks it in every view of the same
    result on the page. `theme` is `"light"` or `"dark"`.

    Example:
        >>> import dircomm_core as dc
        >>> result = dc.harvest(dc.example("toy"))
        >>> len(dc.view_matrix(result) + dc.view_scatter(result))
        3
    """
    result = chosen_level(result, level)
    palette = _checked_palette(result, theme)
    from dircomm_core.pictures.live.matrix import matrix_view

    return matrix_view(result, palette)


def view_scatter(
    result: Harvest, attribute: str | None = None, *, theme: str = "light"
) -> "hv.Layout":
    """Conductance φ and commonality against size: two plots, with a point for each community.

    With a node attribute, each point has the colour of the value that marks its community most.
    After `assess`, crosses show what a shuffled network gives.
    """
    palette = _checked_palette(result, theme)
    if attribute is not None and not isinstance(attribute, str):
        raise InputError(f"Give the name of a node attribute, not a {type(attribute).__name__}.")
    from dircomm_core.pictures.live.scatter_view import scatter_view

    return scatter_view(result, attribute, palette)


def view_timeline(
    result: Harvest,
    attribute: str | None = None,
    *,
    period: str | int | None = None,
    theme: str = "light",
) -> "hv.Overlay":
    """A row for each community: its edges by period, and the dates of its sources and terminals.

    Rising and fading communities are marked. The 20 largest show first, and dragging shows up to
    500. `attribute` and `period` are as in `timeline`.
    """
    palette = _checked_palette(result, theme)
    from dircomm_core.pictures.live.timeline import timeline_view

    return timeline_view(result, attribute, period, palette)


def view_map(result: Harvest, *, theme: str = "light") -> "hv.DynamicMap":
    """Communities as circles by size, with arrows from one's sources to another's terminals.

    An arrow is drawn if it carries a tenth of what a community sends to others, or if that
    community clearly favours the receiver. The coarser levels of the hierarchy are regions around
    the circles, and a zoom brings more names and arrows. The layout is the same each time.
    """
    palette = _checked_palette(result, theme)
    from dircomm_core.pictures.live.map import map_view

    return map_view(result, palette)


def _checked_palette(result: Harvest, theme: str) -> Palette:
    if not isinstance(result, Harvest):
        raise InputError(f"A view shows the result of a harvest, not a {type(result).__name__}.")
    return THEMES[checked_theme(theme)]
