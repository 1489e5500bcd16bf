"""All that belongs to one network, as plain state. `Work` adds the slow work on it."""

from collections.abc import Callable, Collection, Mapping
from typing import Any, NamedTuple

import dircomm_core as dc
from dircomm_app.state.activity import Activity
from dircomm_app.state.observed import Observed, is_same
from dircomm_app.state.panel import panels_of
from dircomm_core.analysis.time.history import Periods
from dircomm_core.analysis.time.periods import Span
from dircomm_core.model.harvest.agreement import Agreement
from dircomm_core.pictures.geometry.matrix import Window
from dircomm_core.session.chart import Chart, chart_of
from dircomm_core.session.display import Display, Sources
from dircomm_core.session.edits import Edits, History
from dircomm_core.session.following import Arrow, Zoom, flow_of, position_of
from dircomm_core.session.measured_path import MeasuredPath
from dircomm_core.session.replay import ReplayStep
from dircomm_core.session.scene_cache import PreparedScene
from dircomm_core.session.view_state import CHOICES, ViewState
from dircomm_core.settings import settings_from

Watcher = Callable[[set[str]], object]  # gets the names that have changed


class Excerpt(NamedTuple):
    """`edges` has all of the nodes, so that it can be drawn in the whole network's layouts."""

    span: Span
    edges: dc.Network


class _LiveView(Observed, ViewState):
    """The view on screen. Only `WorkState.change` sets it; `replace` gives a copy to keep."""


class WorkState(Observed):
    # What there is to show.
    network: dc.Network | None = None
    meaning = ""  # in a part of another network: which edges it has
    found: dc.Harvest | None = None  # the automatic harvest, so far
    progress: dc.Progress | None = None  # None unless a harvest is running
    is_harvested_again = False  # whether the visitor has replaced the harvest that it opened with
    history = History()
    safe_edits = Edits()  # those that a file of the user's holds

    # What is worked out for the view, off the event loop.
    attributes: tuple[str, ...] = ()  # the best for grouping come first
    display: Display | None = None
    prepared_levels: tuple[Display, ...] = ()
    path: MeasuredPath | None = None
    compared: Display | None = None  # another method's communities
    agreement: Agreement | None = None
    counterpart: int | None = None  # the marked position in `compared`
    periods: Periods | None = None  # None for a network without dates
    excerpt: Excerpt | None = None  # the edges of the window of time
    current_scene: PreparedScene | None = None  # in a talk or a replay
    zoom_version = 0  # counts the times that a scene or a level has moved the zooms

    def __init__(self, activity: Activity) -> None:
        self.activity, self.jobs = activity, activity.jobs
        self.view: ViewState = _LiveView()
        self.settings: dict[str, Any] = {}  # the keywords of the next harvest and path
        self._watchers: list[tuple[set[str], Watcher]] = []

    def change(self, **choices: Any) -> None:
        """Set fields of `view`, and start whatever they call for."""
        self.update(choices)

    def update(self, choices: Mapping[str, Any] | None = None, **values: Any) -> None:
        """Set fields of `view` and attributes of this together. Then tell the watchers."""
        changed = set()
        for owner, given in ((self.view, choices or {}), (self, values)):
            for name, value in given.items():
                if not is_same(value, getattr(owner, name)):
                    setattr(owner, name, value)
                    changed.add(name)
        for names, watcher in self._watchers:
            if names & changed:
                watcher(changed)

    def watch(self, names: Collection[str], watcher: Watcher) -> None:
        """Have `update` call it at once when one of these choices or attributes changes."""
        self._watchers.append((set(names), watcher))

    @property
    def edits(self) -> Edits:
        return self.history.edits

    @property
    def sources(self) -> Sources | None:
        edits = self.edits
        return None if self.found is None else Sources(self.found, edits.kept, edits.names)

    @property
    def selected(self) -> int | None:
        """The position of the selected community in the display."""
        community = self.view.community
        if community is None or self.display is None:
            return None
        return position_of(community, self.display.result)

    @property
    def community(self) -> dc.Community | None:
        """The selected community, with its latest name and marks."""
        selected = self.selected
        return None if self.display is None or selected is None else self.display.result[selected]

    @property
    def attribute(self) -> str | None:
        """The one that views break members down by."""
        return self.view.attribute or next(iter(self.attributes), None)

    @property
    def chart(self) -> Chart | None:
        return None if self.display is None else chart_of(self.display)

    @property
    def step(self) -> int:
        return 0 if self.view.path is None else self.view.path.step

    @property
    def is_on_path(self) -> bool:
        return self.view.tab == "path" and self.path is not None

    @property
    def replay_step(self) -> ReplayStep | None:
        return None if self.current_scene is None else self.current_scene.click.replay

    @property
    def span(self) -> Span | None:
        """The window of time."""
        text = self.view.time_window
        return None if text is None or self.periods is None else Span.parse(text)

    @property
    def window_edges(self) -> dc.Network | None:
        """What to draw in place of the network's edges, in a window of time."""
        return None if self.excerpt is None else self.excerpt.edges

    @property
    def shown_panel(self) -> str:
        """What the large panel shows. A path is always drawn in the matrix."""
        panel = self.view.panel
        return "matrix" if self.is_on_path or panel not in panels_of(self.periods) else panel

    def show_panel(self, panel: str) -> None:
        if panel in panels_of(self.periods) and panel != self.shown_panel:
            self.change(panel=panel)
            self._leave_tab("path")

    def configure(self, changes: Mapping[str, Any]) -> None:
        """Change settings. None leaves one to the default."""
        settings = {k: v for k, v in {**self.settings, **changes}.items() if v is not None}
        settings_from(settings)
        self.settings, self.activity.error = settings, ""

    def select(self, index: int | None, tab: str = "selected") -> None:
        if index is None:
            self.change(community=None, tab="communities")
        elif self.display is not None and 0 <= index < len(self.display.result):
            self.change(community=self.display.result[index], tab=tab, flow=None)

    def choose(self, node: int | None) -> None:
        """Open a node's card, or with None close it."""
        if node is None:
            self.change(node=None)
            self._leave_tab("node")
        elif self.network is not None and 0 <= node < self.network.node_count:
            self.change(node=node, tab="node")

    def follow(self, arrow: Arrow | None) -> None:
        """List what is behind an arrow of the map, or with None all of them."""
        flow = arrow and self.display and flow_of(arrow, self.display.result)
        self.change(flow=flow, tab="flows")

    def zoom_of(self, picture: str) -> Window | None:
        """The window of "harvest", "path", "comparison" or "map". None shows all of it."""
        if picture != "harvest":
            return getattr(self.view, f"{picture}_zoom")
        return None if self.view.zoom is None else self.view.zoom.window

    def zoom(self, picture: str, window: Window | None) -> None:
        if picture == "harvest":
            self.change(zoom=window and Zoom(window))
        elif f"{picture}_zoom" in CHOICES:
            self.update({f"{picture}_zoom": window})

    def _leave_tab(self, tab: str) -> None:
        view = self.view
        if view.tab == tab:
            usual = "communities" if self.selected is None else "selected"
            has_flows = view.panel == "map" and (view.flow is not None or view.listing != "arrows")
            self.change(tab="flows" if has_flows else usual)
