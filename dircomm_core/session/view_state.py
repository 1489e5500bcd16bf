"""All that says what is on screen.

A choice is declared here once, with its default, its check and its names. The address, links,
scenes, saved work, downloads and the offline page all read this declaration.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from typing import Any, NamedTuple

from dircomm_core.analysis.checks.comparison import METHODS
from dircomm_core.errors import InputError
from dircomm_core.model.community.model import Community
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.model import Role
from dircomm_core.pictures.geometry.matrix import Window
from dircomm_core.pictures.geometry.palette import THEMES
from dircomm_core.session.codecs import (
    Area,
    Attribute,
    Codec,
    Context,
    Flag,
    Integer,
    Node,
    TimeWindow,
    Word,
)
from dircomm_core.session.following import Flow, Zoom, position_of
from dircomm_core.session.member_codecs import ChosenFlow, ChosenStep, MatrixZoom, Selection
from dircomm_core.session.paths import PathStep

PANELS = ("matrix", "map", "timeline")
TABS = ("communities", "selected", "flows", "path", "categories", "agreement", "node")
ASPECTS = ("members", "both", "attributes", "neighbours")
LISTINGS = ("arrows", "edges", "bridges", "relays")
LANES = ("rising", "fading", "all")
SORTS = ("community", "name", "sources", "terminals", "conductance", "commonality", "stability")
_MAP_REACH = 30_000  # beyond any window of the map
# The choice that a tab shows. When a harvest lacks it, the tab gives way to the table.
_SUBJECTS = {"selected": "community", "path": "path", "node": "node", "agreement": "comparison"}


def _choice(default: Any, codec: Codec, *, is_saved: bool = True) -> Any:
    return field(default=default, metadata={"codec": codec, "is_saved": is_saved})


@dataclass(frozen=True)
class ViewState:
    """The choices that decide what the explorer shows of a harvest."""

    # Which communities. The other choices refer to these, so they come first.
    refined: bool = _choice(True, Flag("refined"))
    depth: int = _choice(0, Integer("depth", "level"))  # levels finer than the harvest's own
    comparison: str | None = _choice(None, Word("compare", METHODS, "comparison"))

    # What is chosen among them.
    community: Community | None = _choice(None, Selection("community"))
    node: int | None = _choice(None, Node("node"))
    flow: Flow | None = _choice(None, ChosenFlow("flow"))
    path: PathStep | None = _choice(None, ChosenStep("path"))

    # The large panel. A zoom of None shows all; the map's is in ten thousandths of its radius.
    panel: str = _choice("matrix", Word("view", PANELS))
    zoom: Zoom | None = _choice(None, MatrixZoom("zoom"))
    path_zoom: Window | None = _choice(None, Area("path-zoom", "path_zoom"))
    comparison_zoom: Window | None = _choice(None, Area("compare-zoom", "comparison_zoom"))
    map_zoom: Window | None = _choice(None, Area("map-zoom", "map_zoom", -_MAP_REACH, _MAP_REACH))

    # Time. None is all time, the likeliest attribute, a length that suits it, and the largest rows.
    time_window: str | None = _choice(None, TimeWindow("window", "period"))
    date_attribute: str | None = _choice(None, Attribute("date", "date_attribute"))
    period_length: str | None = _choice(None, Codec("period", "period_length"))
    lanes: str | None = _choice(None, Word("lanes", LANES))

    # The tabs and the scatters. None is the best attribute for grouping, and members in any role.
    tab: str = _choice("communities", Word("tab", TABS))
    sort: str = _choice("community", Word("sort", SORTS))
    descending: bool = _choice(False, Flag("descending"))
    small_groups: bool = _choice(False, Flag("small", "small_groups"))  # whether the table has them
    aspect: str = _choice("members", Word("aspect", ASPECTS))  # what Selected lists
    listing: str = _choice("arrows", Word("list", LISTINGS, "listing"))  # what Flows lists
    attribute: str | None = _choice(None, Attribute("attribute"))
    category_role: Role | None = _choice(
        None, Word("category-role", ("source", "terminal"), "category_role")
    )
    coloured: bool = _choice(False, Flag("coloured"))  # the scatters, by the attribute

    # It suits the room and not the work, so no scene or file sets it.
    theme: str = _choice("light", Word("look", THEMES), is_saved=False)

    def changed(self) -> list[tuple["Choice", Any]]:
        """Each choice that is not at its default, with its value."""
        values = ((each, getattr(self, each.name)) for each in CHOICES.values())
        return [(choice, value) for choice, value in values if value != choice.default]

    def context_in(self, result: Harvest) -> Context:
        selected = None if self.community is None else position_of(self.community, result)
        return Context(result, selected)

    def pinned_to(self, result: Harvest) -> "ViewState":
        """As a scene or a file holds it: tied to the members that it shows of `result`."""
        context, saved = self.context_in(result), (e for e in self.changed() if e[0].is_saved)
        return ViewState(**{each.name: each.codec.pinned(value, context) for each, value in saved})

    def placed_in(self, result: Harvest) -> "ViewState":
        """With the same members in `result`. A choice that it cannot show is at its default."""
        placed = ((each, each.codec.placed(value, result)) for each, value in self.changed())
        view = ViewState(**{each.name: value for each, value in placed if value is not None})
        return view.without_empty_tab() if view.community is not self.community else view

    def without_empty_tab(self) -> "ViewState":
        is_empty = self.tab in _SUBJECTS and getattr(self, _SUBJECTS[self.tab]) is None
        return replace(self, tab="communities") if is_empty else self


class Choice(NamedTuple):
    """A field of `ViewState`."""

    name: str
    default: Any
    codec: Codec
    is_saved: bool


CHOICES = {
    each.name: Choice(each.name, each.default, **each.metadata) for each in fields(ViewState)
}


def checked_choices(values: Mapping[str, Any]) -> dict[str, Any]:
    """Choices as a browser sends them, where None is the default. Raises `InputError`."""
    if unknown := values.keys() - CHOICES.keys():
        raise InputError(f"There is no choice {min(unknown)!r}.")
    return {
        name: CHOICES[name].default if value is None else CHOICES[name].codec.checked(value)
        for name, value in values.items()
    }
