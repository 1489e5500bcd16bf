"""One view of a harvest, with its caption."""

from dataclasses import dataclass, replace

from dircomm_core.method.path.growing import Path
from dircomm_core.method.path.retracing import retrace
from dircomm_core.model.community.model import Community
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.model import Role
from dircomm_core.pictures.geometry.matrix import Window
from dircomm_core.session.following import Anchor, successor

LONGEST_CAPTION = 200  # characters: two lines of large type
MOST_SCENES = 200


@dataclass(frozen=True)
class Scene:
    """A view to show in a talk.

    `selected` and `zoom` hold for one harvest. `pinned_to` ties them to members, and `placed_in`
    then works them out for any harvest of the network, such as `result.unrefined`.

    Attributes:
        caption: Plain text, never markup.
        selected: The position of the selected community.
        tab: The explorer's tab. Under `"path"`, the matrix shows the path.
        node: The number of the node whose card is open.
        zoom: The window of the harvest's matrix, not yet clipped to it. None is all of it.
        refined: False shows the communities as harvested.
        level: How many levels finer than the harvest's own it shows. Coarser ones are negative.
        attribute: The node attribute that members are sorted by.
        coloured: Whether the scatters are coloured by it.
        candidate: The path's community at `step`. It knows how the path grew: see `path`.
        step: The position in the path at which the scene ends.
        first_step: Where it starts, to grow one step a click. None starts at `step`.
        path_zoom: The window of the path's matrix at `step`.
        replay: Whether it is the replay: no block, then `singly` blocks of the unrefined harvest
            one by one, then all of them, and then the refinement.
        aspect: What the Selected tab lists.
        category_role: Whom the Categories tab counts. None is all members.
        comparison: The method whose matrix stands beside the harvest's.
        view: What the large panel shows: `"matrix"`, `"map"` or `"timeline"`.
        flow: The communities at the ends of the map's chosen arrow.
        listing: What the Flows tab lists.
        map_zoom: The window of the map, in ten thousandths of its radius. None is all of it.
        period: The window of time, such as `"2005..2010"`.
        period_length: That of the timeline's periods. None goes by the span of the dates.
        date_attribute: The node attribute with dates. None is the likeliest.
        lanes: The timeline's rows: `"rising"`, `"fading"` or `"all"`. None is the largest.
        community: The selected community as it was when the scene was made.
        anchor: The block that the zoom follows.
    """

    caption: str = ""
    selected: int | None = None
    tab: str = "communities"
    node: int | None = None
    zoom: Window | None = None
    refined: bool = True
    attribute: str | None = None
    coloured: bool = False
    candidate: Community | None = None
    step: int = 0
    first_step: int | None = None
    path_zoom: Window | None = None
    replay: bool = False
    singly: int = 5
    aspect: str = "members"
    category_role: Role | None = None
    comparison: str | None = None
    view: str = "matrix"
    flow: tuple[Community, Community] | None = None
    listing: str = "arrows"
    map_zoom: Window | None = None
    period: str | None = None
    period_length: str | None = None
    date_attribute: str | None = None
    lanes: str | None = None
    community: Community | None = None
    anchor: Anchor | None = None
    level: int = 0

    @property
    def is_gone(self) -> bool:
        """Whether the harvest that it was placed in no longer has its community."""
        return self.community is not None and self.selected is None

    def path(self) -> Path | None:
        """Its path, grown again as a kept community's is. `step_in` gives the step to show."""
        origin = None if self.candidate is None else self.candidate.internal.origin
        if self.candidate is None or origin is None or origin.route is None:
            return None
        return retrace(self.candidate, origin.route)

    def step_in(self, path: Path, step: int | None = None) -> int:
        """A beat's step, or the last. It shifts if another version of dircomm grew the path."""
        same = [place for place, each in enumerate(path) if each == self.candidate]
        if not same and self.candidate is not None:
            alike = successor(self.candidate, path)
            same = [] if alike is None else [alike]
        last = min(same or range(len(path)), key=lambda place: abs(place - self.step))
        return last if step is None else max(last - (self.step - step), 0)

    def pinned_to(self, result: Harvest) -> "Scene":
        """Tied to the members that `selected` and `zoom` point at, unless it is tied already."""
        community, anchor = self.community, self.anchor
        if community is None and self.selected is not None:
            community = result[self.selected]
        if anchor is None and self.zoom is not None:
            anchor = Anchor.of(self.zoom, result, self.selected)
        return replace(self, community=community, anchor=anchor)

    def placed_in(self, result: Harvest) -> "Scene":
        """With the `selected` and `zoom` that show the same members in this harvest."""
        return replace(
            self,
            selected=None if self.community is None else successor(self.community, result),
            zoom=self.zoom if self.anchor is None else self.anchor.window_in(result),
        )
