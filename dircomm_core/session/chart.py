"""A display's map, worked out when it is first asked for."""

from functools import cached_property

from dircomm_core.analysis.flows.arrows import Arrows, arrows_of
from dircomm_core.memo import remembered
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.model import Network
from dircomm_core.pictures.geometry.map_places import Tier, map_tiers
from dircomm_core.pictures.geometry.matrix import MatrixLayout
from dircomm_core.session.display import Display


class _Known:
    """What holds for the same members under any names."""

    def __init__(self) -> None:
        self.tiers: list[Tier] = []
        self.arrows: dict[tuple[int, bool], tuple[Network | None, Arrows]] = {}


class Chart:
    """Threads share it. At worst, two of them make the same thing."""

    def __init__(self, result: Harvest, known: _Known | None = None) -> None:
        self.result, self.network, self._known = result, result.network, known or _Known()
        self.coarser = (result.internal.other_levels or ((), ()))[0]

    @cached_property
    def tiers(self) -> list[Tier]:
        self._known.tiers = self._known.tiers or map_tiers(self.result)
        return [each._replace(result=self.level(each.above)) for each in self._known.tiers]

    def arrows(self, depth: int, edges: Network | None) -> Arrows:
        """Of a tier, among these edges. Those of all edges and of the latest others are kept."""
        known = self._known.arrows.get((depth, edges is None))
        if known is None or known[0] is not edges:
            known = edges, arrows_of(self.tiers[depth].result, edges)
            self._known.arrows[depth, edges is None] = known
        return known[1]

    def level(self, above: int) -> Harvest:
        return (*self.coarser, self.result)[-1 - above]


@remembered
def chart_of(display: Display) -> Chart:
    coarser, _ = display.result.internal.other_levels or ((), ())
    return Chart(display.result, _known_of(display.layout, tuple(map(len, coarser))))


@remembered
def _known_of(layout: MatrixLayout, coarser_counts: tuple[int, ...]) -> _Known:
    """Displays of the same members share a layout."""
    return _Known()
