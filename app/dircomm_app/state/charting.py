"""A display's map, worked out when it is first asked for."""

from functools import cached_property
from typing import NamedTuple

import dircomm_core as dc
from dircomm_app.state.display import Display
from dircomm_core.analysis.flows.arrows import Arrows, arrows_of
from dircomm_core.memo import remembered
from dircomm_core.pictures.geometry.map_places import Tier, map_tiers
from dircomm_core.pictures.geometry.matrix import MatrixLayout
from dircomm_core.session.following import successor

Flow = tuple[dc.Community, dc.Community]  # from the first's sources to the second's terminals


class Arrow(NamedTuple):
    """Where a flow is on the map."""

    above: int  # how many levels above the one on screen; its ends are regions if any
    sender: int  # indices in that level
    receiver: int


class _Known:
    """What holds for the same members under any names."""

    def __init__(self) -> None:
        self.tiers: list[Tier] = []
        self.arrows: dict[tuple[int, bool], tuple[dc.Network | None, Arrows]] = {}


class Chart:
    """Threads share it. At worst, two of them make the same thing."""

    def __init__(self, result: dc.Harvest, known: _Known | None = None) -> None:
        self.result, self.network, self._known = result, result.network, known or _Known()
        self.coarser = (result.internal.other_levels or ((), ()))[0]

    @cached_property
    def tiers(self) -> list[Tier]:
        self._known.tiers = self._known.tiers or map_tiers(self.result)
        return [each._replace(result=self.level(each.above)) for each in self._known.tiers]

    def arrows(self, depth: int, edges: dc.Network | None) -> Arrows:
        """Of a tier, among these edges. Those of all edges and of the latest others are kept."""
        known = self._known.arrows.get((depth, edges is None))
        if known is None or known[0] is not edges:
            known = edges, arrows_of(self.tiers[depth].result, edges)
            self._known.arrows[depth, edges is None] = known
        return known[1]

    def level(self, above: int) -> dc.Harvest:
        return (*self.coarser, self.result)[-1 - above]

    def flow(self, arrow: Arrow) -> Flow | None:
        """None if the map has no such arrow, as a page can lag behind."""
        if not 0 <= arrow.above <= len(self.coarser) or arrow.sender == arrow.receiver:
            return None
        level = self.level(arrow.above)
        is_known = all(0 <= index < len(level) for index in arrow[1:])
        return (level[arrow.sender], level[arrow.receiver]) if is_known else None

    def arrow(self, flow: Flow | None) -> Arrow | None:
        """Between the same communities, or else between those on screen that are most like them."""
        if flow is None:
            return None
        for above in range(len(self.coarser) + 1):
            if all(end in self.level(above) for end in flow):
                return Arrow(above, *map(self.level(above).index, flow))
        sender, receiver = (successor(end, self.result) for end in flow)
        is_gone = sender is None or receiver is None or sender == receiver
        return None if is_gone else Arrow(0, sender, receiver)  # type: ignore[arg-type]


@remembered
def chart_of(display: Display) -> Chart:
    coarser, _ = display.result.internal.other_levels or ((), ())
    return Chart(display.result, _known_of(display.layout, tuple(map(len, coarser))))


@remembered
def _known_of(layout: MatrixLayout, coarser_counts: tuple[int, ...]) -> _Known:
    """Displays of the same members share a layout."""
    return _Known()
