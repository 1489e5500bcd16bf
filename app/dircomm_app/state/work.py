"""All that belongs to one network. Opening another makes a new `Work`, so nothing lingers."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import param
from param import Parameter

import dircomm_core as dc
from dircomm_app.state.activity import Activity
from dircomm_app.state.charting import Arrow, Chart, Flow, chart_of
from dircomm_app.state.checking import Checking
from dircomm_app.state.display import Display, Sources, composed
from dircomm_app.state.growing import Growing
from dircomm_app.state.harvesting import Harvesting
from dircomm_app.state.levelling import Levelling
from dircomm_app.state.naming import Names
from dircomm_app.state.panel import views_of
from dircomm_app.state.scripting import Scripting
from dircomm_app.state.talking import Talking
from dircomm_app.state.timing import Excerpt, Timing
from dircomm_app.state.trail import Trail
from dircomm_app.state.wings import Setting
from dircomm_core.analysis.time.history import Periods
from dircomm_core.model.harvest.agreement import Agreement
from dircomm_core.model.harvest.hierarchy import carried_levels
from dircomm_core.model.network.model import Role
from dircomm_core.pictures.geometry.matrix import Window
from dircomm_core.session import Scene
from dircomm_core.session.following import carried_window
from dircomm_core.session.replay import Stage
from dircomm_core.settings import settings_from


class Work(param.Parameterized):
    """What was found and chosen. `harvesting`, `growing` and `checking` do the slow work on it."""

    network: Parameter[dc.Network | None] = Parameter()
    attributes: Parameter[tuple[str, ...]] = Parameter((), doc="The best for grouping come first.")
    attribute: Parameter[str | None] = Parameter(doc="The one that views break members down by.")
    category_role: Parameter[Role | None] = Parameter(doc="Whom the heat map counts; None is all.")
    coloured = param.Boolean(False, doc="Colour the scatters by `attribute`.")
    settings: Parameter[dict[str, Any]] = param.Dict(
        {}, doc="The keywords of the next harvest and path."
    )
    progress: Parameter[dc.Progress | None] = Parameter(doc="None unless a harvest is running.")
    found: Parameter[dc.Harvest | None] = Parameter(doc="The automatic harvest, so far.")
    kept: Parameter[tuple[dc.Community, ...]] = Parameter((), doc="Kept by hand, oldest first.")
    names: Parameter[Names] = Parameter(())
    refined = param.Boolean(True, doc="Show the harvest after its refinement.")
    level = param.Integer(
        0, doc="How many levels finer than the harvest's own; coarser is below 0."
    )
    display: Parameter[Display | None] = Parameter(doc="What is on screen: `kept`, then `found`.")
    prepared: Parameter[tuple[Display, ...]] = Parameter((), doc="Of each level, ready to show.")
    selected: Parameter[int | None] = Parameter(doc="A position in the display.")
    comparison: Parameter[Display | None] = Parameter(doc="Another method's communities.")
    agreement: Parameter[Agreement | None] = Parameter(doc="Of the display with the comparison.")
    counterpart: Parameter[int | None] = Parameter(doc="The marked position in the comparison.")
    node: Parameter[int | None] = Parameter(doc="The number of the chosen node.")
    trail: Parameter[Trail | None] = Parameter()
    step = param.Integer(0, doc="A position in the trail.")
    zooms: Parameter[dict[str, Window]] = param.Dict(
        {}, doc="By scene; one that is missing shows whole."
    )
    view = param.String("matrix", doc="One of `VIEWS`, for the large panel: see `shown_view`.")
    periods: Parameter[Periods | None] = Parameter(doc="None for a network without dates.")
    date_attribute: Parameter[str | None] = Parameter(doc="None is the likeliest.")
    period_length: Parameter[str | None] = Parameter(doc="None goes by the span of the dates.")
    period: Parameter[str | None] = Parameter(doc="The window of time, as `Span.text`.")
    lanes: Parameter[str | None] = Parameter(doc="The timeline's rows. None is the largest.")
    excerpt: Parameter[Excerpt | None] = Parameter(doc="The window's edges, once they are cut out.")
    meaning = param.String("", doc="In a part of another network: which edges it has.")
    tab = param.String("communities")
    aspect = param.String("members", doc="What the Selected tab lists.")
    flow: Parameter[Flow | None] = Parameter(doc="The chosen arrow of the map.")
    listing = param.String("arrows", doc="What the Flows tab lists.")
    scenes: Parameter[tuple[Scene, ...]] = Parameter((), doc="The talk. Each is pinned.")
    told: Parameter[Setting | None] = Parameter(doc="The click of a talk or replay on screen.")
    stage: Parameter[Stage | None] = Parameter(doc="How far a replay has come.")
    cue = param.Integer(0, doc="Counts the times that a scene or a level has moved the zooms.")

    def __init__(self, activity: Activity, **values: Any) -> None:
        super().__init__(**values)
        self.activity, self.jobs = activity, activity.jobs
        self.wanted: dc.Community | None = None  # to select on the next display that has it
        self.harvesting, self.growing, self.checking = (
            Harvesting(self),
            Growing(self),
            Checking(self),
        )
        self.scripting, self.talking = Scripting(self), Talking(self)
        self.levelling = Levelling(self)
        self.timing = Timing(self)

    @property
    def sources(self) -> Sources | None:
        return None if self.found is None else Sources(self.found, self.kept, self.names)

    @property
    def result(self) -> dc.Harvest | None:
        """All of the work, to save: names, kept communities, `unrefined`, assessment and scenes.

        It ignores the flip to "As harvested". What is on screen is `display.result`.
        """
        sources = self.sources
        return None if sources is None else self.with_talk(composed(*sources))

    @property
    def hierarchy(self) -> dc.Hierarchy | None:
        """The levels around the display, once they are built, with names and kept communities."""
        result = None if self.display is None else self.display.result
        is_built = result is not None and result.internal.other_levels is not None
        return carried_levels(result) if result is not None and is_built else None

    def with_talk(self, result: dc.Harvest, level: int = 0) -> dc.Harvest:
        """`result` is this level. Its scenes count their levels from it."""
        scenes = [replace(each, level=each.level - level) for each in self.scenes]
        return result.internal.with_scenes(scenes) if scenes else result

    @property
    def community(self) -> dc.Community | None:
        """The selected community."""
        if self.display is None or self.selected is None:
            return None
        return self.display.result[self.selected]

    @property
    def chart(self) -> Chart | None:
        return None if self.display is None else chart_of(self.display)

    @property
    def candidate(self) -> dc.Community | None:
        """The community at the slider."""
        return None if self.trail is None else self.trail.path[self.step]

    @property
    def window_edges(self) -> dc.Network | None:
        """What to draw in place of the network's edges, in a window of time."""
        return None if self.excerpt is None else self.excerpt.edges

    @property
    def shown_view(self) -> str:
        """What the large panel shows. A path is always drawn in the matrix."""
        on_path = self.tab == "path" and self.trail is not None
        return "matrix" if on_path or self.view not in views_of(self.periods) else self.view

    def show_view(self, view: str) -> None:
        if view in views_of(self.periods) and view != self.shown_view:
            self.param.update(view=view, tab=self._usual_tab if self.tab == "path" else self.tab)

    @property
    def _usual_tab(self) -> str:
        if self.view == "map" and (self.flow is not None or self.listing != "arrows"):
            return "flows"
        return "communities" if self.selected is None else "selected"

    def configure(self, changes: Mapping[str, Any]) -> None:
        """Change settings. None leaves one to the default."""
        settings = {k: v for k, v in {**self.settings, **changes}.items() if v is not None}
        settings_from(settings)
        self.settings, self.activity.error = settings, ""

    def select(self, index: int | None, tab: str = "selected") -> None:
        if index is None:
            self.param.update(selected=None, tab="communities")
        elif self.display is not None and 0 <= index < len(self.display.result):
            self.param.update(selected=index, tab=tab, flow=None)

    def choose(self, node: int | None) -> None:
        """Open a node's card, or with None close it."""
        if node is None:
            self.param.update(node=None, tab=self._usual_tab if self.tab == "node" else self.tab)
        elif self.network is not None and 0 <= node < self.network.node_count:
            self.param.update(node=node, tab="node")

    def follow(self, arrow: Arrow | None) -> None:
        """List what is behind an arrow of the map, or with None all of them."""
        flow = None if arrow is None or self.chart is None else self.chart.flow(arrow)
        self.param.update(flow=flow, tab="flows")

    def zoom(self, scene: str, window: Window | None) -> None:
        others = {name: each for name, each in self.zooms.items() if name != scene}
        self.zooms = others if window is None else {**others, scene: window}

    def break_down(self, attribute: str) -> None:
        """Choose the attribute that all views sort members by."""
        if attribute in self.attributes:
            self.attribute = attribute

    def rename(self, index: int, name: str) -> None:
        """Name a community on the display. An empty name restores the automatic one."""
        if self.display is not None and 0 <= index < len(self.display.result):
            community = self.display.result[index]
            others = (pair for pair in self.names if pair[0] != community)
            self.names = (*others, (community, name.strip() or None))
            self.redisplay()

    def show(self, found: dc.Harvest) -> None:
        self.jobs.cancel("assess", "chance")
        self.param.update(found=found, level=0)
        self.redisplay()
        self.levelling.build()

    def show_refined(self, refined: bool) -> None:
        self.talking.end()
        self.param.update(refined=refined, level=0)
        self.redisplay()

    def redisplay(self) -> None:
        """Make the display anew, off the event loop."""
        if self.stage is not None and self.wanted is not None:  # a replay could not show it
            return self.talking.end()
        sources, refined, stage = self.sources, self.refined, self.stage
        earlier, level, self.harvesting.blank_due = self.display, self.level, None
        if earlier is not None and earlier.level != level:
            earlier = self.levelling.lent(level)
        if sources is None:
            return
        self.jobs.queue(
            "display",
            lambda _: sources.display(refined, earlier, replayed=stage is not None, level=level).at(
                stage
            ),
            self.put_on_screen,
        )

    def put_on_screen(self, display: Display) -> None:
        """The selection and the zoom follow their members."""
        wanted, earlier = self.community, self.display
        self.levelling.prepare(display)
        if (opened := self.levelling.opened_window(display)) is not None:
            tab = "communities" if self.tab == "selected" else self.tab
            self.param.update(display=display, selected=None, tab=tab, **self._moved_to(opened))
            return
        if self.wanted is not None and self.wanted in display.result:
            wanted, self.wanted = self.wanted, None
        elif earlier is not None and earlier.layout is display.layout:  # new names or marks only
            self.display = display
            return
        selected = None if wanted is None else display.closest(wanted)
        zoom, moved = self.zooms.get("harvest"), {}
        if zoom is not None and earlier is not None and self.stage is None:
            is_kin = self.found is not None and earlier.shows(self.found)
            if is_kin and display.result.internal.other_levels is not None:
                moved = self._moved_to(
                    carried_window(zoom, earlier.layout, display.layout, self.selected)
                )
        self.param.update(display=display, selected=selected, **moved)

    def _moved_to(self, window: Window) -> dict[str, Any]:
        return {"zooms": {**self.zooms, "harvest": window}, "cue": self.cue + 1}
