"""Where communities lie on the map. It depends on the whole network, never on a window of time."""

from typing import NamedTuple

import numpy as np
from scipy import sparse

from dircomm_core.analysis.flows.arrows import leading
from dircomm_core.analysis.flows.flows import tally
from dircomm_core.compiled import Array
from dircomm_core.model.community.model import group_roles
from dircomm_core.model.harvest.counting import listed_positions
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.pictures.geometry.map_packing import pack
from dircomm_core.pictures.geometry.nests import ancestry

_SMALLEST = 0.08  # of the largest radius, so that every circle can be seen and hit
# In typical radii: the room around a circle for arrows and names, and more between regions.
_ROOM, _REGION_GAP = 0.55, 0.45
_TIES = 5  # the flows of each circle that pull on it
_FEW_REGIONS = 4  # a level with fewer only orders the map, if a finer one has more
_AROUND = np.exp(2j * np.pi * np.arange(48) / 48)


class Tier(NamedTuple):
    """The communities of one level, largest first. The map reaches from −1 to 1, with y downwards.

    One that holds several circles is a region. Its own circle is not drawn: arrows end there.
    """

    result: Harvest
    above: int  # how many levels coarser than the circles
    indices: Array  # in `result`
    centres: Array  # complex
    radii: Array
    hues: Array  # the rank of the outermost region around it, or −1
    outlines: dict[int, Array]  # of the regions, by row

    @property
    def typical_radius(self) -> float:
        return _typical(self.radii)

    def rows_of(self, indices: Array) -> Array:
        """The row of each of these communities, or −1 for one that is not on the map."""
        rows = np.full(len(self.result), -1)
        rows[self.indices] = np.arange(len(self.indices))
        return rows[indices]


def map_tiers(result: Harvest) -> list[Tier]:
    """The coarser levels that it carries as regions, coarsest first, and last its own circles.

    A circle's area goes with its sources plus terminals. Small isolated groups are left out.
    """
    listed = np.array(listed_positions(result), int)
    sizes = np.array([len(result[index].internal.roles) for index in listed.tolist()], float)
    order = np.argsort(-sizes, kind="stable")
    radii = np.maximum(np.sqrt(sizes[order] / sizes.max(initial=1)), _SMALLEST)
    circles = Tier(result, 0, listed[order], radii * 0j, radii, np.full(len(radii), -1), {})
    if not len(listed):
        return [circles]
    levels = _grouping_levels(circles)
    counts = [min(_region_count(holder), _FEW_REGIONS) for *_, holder in levels]
    drawn = levels[int(np.argmax(counts)) :] if levels else []
    room, alone = _ROOM * circles.typical_radius, -1 - np.arange(len(radii))
    centres = pack(
        radii + room,
        _ties(circles),
        [np.where(holder < 0, alone, holder) for *_, holder in reversed(levels)],
        _hues(drawn[0].holder, radii) if drawn else circles.hues,
        _REGION_GAP * circles.typical_radius,
    )
    centres, scale = _fitted(centres, radii + room)
    circles = circles._replace(centres=centres, radii=radii * scale)
    if drawn:
        circles = circles._replace(hues=_hues(drawn[0].holder, radii))
    margins = room * scale * np.linspace(1, 0.3, len(drawn) + 1)
    return [
        *(_regions(circles, *each, by) for each, by in zip(drawn, margins, strict=False)),
        circles,
    ]


def pairs(points: Array) -> Array:
    """Return complex points with their x and y along a last axis."""
    return np.stack([np.real(points), np.imag(points)], axis=-1)


class _Grouping(NamedTuple):
    level: Harvest
    above: int
    holder: Array  # for each circle, an index in the level, or −1


def _grouping_levels(circles: Tier) -> list[_Grouping]:
    """Those that join some circles, and not all of them. The coarsest comes first."""
    levels: list[_Grouping] = []
    below = circles.indices
    for above, (level, holders) in enumerate(ancestry(circles.result), 1):
        holder = holders[circles.indices]
        if 1 < len(np.unique(holder[holder >= 0])) < len(np.unique(below[holder >= 0])):
            levels.insert(0, _Grouping(level, above, holder))
        below = holder
    return levels


def _region_count(holder: Array) -> int:
    return int(np.count_nonzero(np.bincount(holder[holder >= 0]) > 1))


def _hues(holder: Array, radii: Array) -> Array:
    """For each circle, the rank of its region by area, or −1 if it is by itself."""
    counts, areas = np.bincount(holder + 1), np.bincount(holder + 1, np.square(radii))
    counts[0] = 0
    ranks = np.argsort(np.argsort(-areas * (counts > 1), kind="stable"))
    return np.where(counts > 1, ranks, -1)[holder + 1]


def _fitted(centres: Array, radii: Array) -> tuple[Array, float]:
    """Moved and scaled to reach from −1 to 1, and the scale."""
    sides = np.array([centres.real, centres.imag])
    low, high = (sides - radii).min(axis=1), (sides + radii).max(axis=1)
    scale = 2 / (high - low).max()
    return (centres - complex(*(low + high) / 2)) * scale, scale


def _regions(circles: Tier, level: Harvest, above: int, holder: Array, margin: float) -> Tier:
    held = np.flatnonzero(holder >= 0)
    groups = list(group_roles(held, holder[held]))
    groups.sort(key=lambda rows: -np.square(circles.radii[rows]).sum())
    firsts = np.array([rows[0] for rows in groups])
    centres, radii, outlines = circles.centres[firsts], circles.radii[firsts], {}
    for place, rows in enumerate(groups):
        if len(rows) > 1:
            inside, reaches = circles.centres[rows], circles.radii[rows] + margin
            # In each direction, the point of the circle that reaches farthest: their convex hull.
            farthest = ((inside[:, None] / _AROUND).real + reaches[:, None]).argmax(axis=0)
            outlines[place] = inside[farthest] + reaches[farthest] * _AROUND
            centres[place] = np.average(inside, weights=np.square(reaches))
            radii[place] = 0.6 * np.linalg.norm(reaches)
    return Tier(level, above, holder[firsts], centres, radii, circles.hues[firsts], outlines)


def _typical(radii: Array) -> float:
    """The mean radius, in which each circle counts by its own."""
    return float(np.square(radii).sum() / radii.sum()) if len(radii) else 1.0


def _ties(circles: Tier) -> sparse.csr_array:
    """Each circle's heaviest flows out and in, as a share of what the two exchange in all."""
    flows, count = tally(circles.result).between, len(circles.indices)
    rows, columns = circles.rows_of(flows.senders), circles.rows_of(flows.receivers)
    shown = (rows >= 0) & (columns >= 0)
    rows, columns, weights = rows[shown], columns[shown], flows.weights[shown]
    totals = np.sqrt(np.bincount(rows, weights, count) + np.bincount(columns, weights, count))
    kept = leading(rows, weights, count, _TIES) | leading(columns, weights, count, _TIES)
    rows, columns = rows[kept], columns[kept]
    shares = np.clip(weights[kept] / totals[rows] / totals[columns], 1e-6, 0.5)
    ties = sparse.csr_array((shares, (rows, columns)), (count, count))
    return (ties + ties.T).tocsr()
