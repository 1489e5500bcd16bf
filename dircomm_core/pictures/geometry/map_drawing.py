"""What the map shows at one zoom: a tier, its arrows and its labels.

Points are complex numbers. `views/map/drawing.js` cuts the same ranked arrows to its view, and
fills in the same `ARROW`, since a canvas pans and zooms with no Python.
"""

from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from dircomm_core.analysis.flows.arrows import Arrows, arrows_of
from dircomm_core.compiled import Array
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.model import Network
from dircomm_core.pictures.geometry.labels import Box, Placed, Viewport, shown_labels
from dircomm_core.pictures.geometry.map_labels import tier_labels
from dircomm_core.pictures.geometry.map_places import Tier, map_tiers, pairs
from dircomm_core.pictures.geometry.matrix import Window
from dircomm_core.pictures.geometry.nests import with_parents
from dircomm_core.pictures.geometry.palette import GROUP_COLOURS, Palette

# No dark blue, which is for a circle in no region.
REGION_COLOURS = (*GROUP_COLOURS[:0:-1], "#8a9a2b", "#a0705a", "#d6455d", "#1aa5b0", "#b04fc4")
REACH = 1.05  # of the whole picture from its centre, in radii of the map
ZOOM_PARTS = 10_000  # a zoom is a window in these parts of the map's radius
MOST_ARROWS, MOST_ARROWS_OF_SELECTED = 32, 24
# Tiers and arrows go by the magnification alone, so that every screen and figure shows the same.
_USUAL_RADIUS = 27  # of the whole map, in ems
_LEGIBLE, _LEGIBLE_REGION = 0.85, 2.6  # the typical radius from which a tier shows, in ems


class ArrowShape(NamedTuple):
    """An arrow from 0 to 1 that widens to its head, whose tip is the middle point.

    It bends to its right, so that the arrow back takes another way. A point of its outline is
    `curve` times its length, plus `thin` ems, plus `thick` ems times its share of the heaviest.
    """

    curve: Array
    thin: Array
    thick: Array
    leaves: float = 0.31  # radians off the straight line, seen from either circle's centre
    gap: float = 0.15  # ems, to either circle
    shortest: float = 2  # ems: the head of a shorter arrow shrinks with it

    def plain(self) -> dict[str, Any]:
        """Return its fields with points as pairs, to send to a canvas."""
        return {
            name: pairs(value).round(4).tolist() if isinstance(value, np.ndarray) else value
            for name, value in self._asdict().items()
        }


def _arrow_shape() -> ArrowShape:
    along = np.linspace(0, 1, 13)
    curve, tangent = along + 0.26j * along * (1 - along), 1 + 0.26j * (1 - 2 * along)
    curve, tangent = np.append(curve, 1), np.append(tangent, tangent[-1])

    def offsets(width: float) -> Array:
        back = -(0.55 + 1.1 * width) * np.append(along, 1)
        aside = 1j * np.append(width * (0.15 + 0.35 * along), 0.22 + 0.85 * width)
        right, left = ((back + sign * aside) * tangent / abs(tangent) for sign in (1, -1))
        return np.array([*right, 0, *left[::-1]])

    thin = offsets(0.08)
    return ArrowShape(np.array([*curve, 1, *curve[::-1]]), thin, offsets(0.68) - thin)


ARROW = _arrow_shape()


class MapDrawing(NamedTuple):
    """Places are in the map's coordinates."""

    depth: int  # of the tier that has the arrows
    flows: Arrows
    outlines: dict[int, Array]  # of the arrows, by row of `flows`
    followed: int | None  # the row of `flows` that was asked for
    labels: list[Placed]


class CommunityMap:
    """A harvest's map, with the regions of its coarser levels, counted in `edges` or in all."""

    def __init__(self, result: Harvest, edges: Network | None = None) -> None:
        tiers = self.tiers = map_tiers(with_parents(result))
        self._flows = cache(lambda depth: arrows_of(tiers[depth].result, edges))
        self._labels = cache(lambda depth: tier_labels(tiers, depth))

    def shares(self) -> Array:
        """Return the share of each circle's edges that is among those counted."""
        circles = self.tiers[-1]
        whole = np.maximum(arrows_of(circles.result).own, 1)
        return (self._flows(len(self.tiers) - 1).own / whole)[circles.indices]

    def draw(
        self, view: Viewport, selected: int | None = None, arrow: Sequence[int] | None = None
    ) -> MapDrawing:
        """Return what a view shows.

        `selected` is a community's index. `arrow` has the number of levels above the circles, and
        the indices in that level of a flow's sender and receiver.
        """
        tiers, (left, top, right, bottom) = self.tiers, view.bounds
        magnified = 2 * REACH / min(right - left, bottom - top)
        zoomed = sum(max(magnified, 1) >= each for each in opening_magnifications(tiers)) - 1
        own = np.flatnonzero(tiers[-1].indices == selected).tolist()
        asked = [at for at, each in enumerate(tiers) if arrow and each.above == arrow[0]]
        depth = asked[0] if asked else len(tiers) - 1 if own else zoomed
        own = own if depth == len(tiers) - 1 else []
        tier, flows = tiers[depth], self._flows(depth)
        ends = np.column_stack([tier.rows_of(flows.senders), tier.rows_of(flows.receivers)])
        pair = arrow[1:] if arrow and asked else (-1, -1)
        is_followed = (flows.senders == pair[0]) & (flows.receivers == pair[1])
        followed = np.flatnonzero(is_followed & (ends >= 0).all(axis=1)).tolist()
        rows = sorted({*_arrows_in_view(tier, flows, ends, view.bounds, own), *followed})
        shares = flows.weights / flows.weights[rows].max(initial=1e-300)
        outlines = {row: _outline(tier, ends[row], shares[row], view.scale[1]) for row in rows}
        marked = ends[followed[0]].tolist() if followed else own
        partners = ends[rows].ravel().tolist() if own else []
        first = [self._labels(depth)[row] for row in dict.fromkeys([*marked, *partners])]
        labels = [
            each._replace(is_marked=each.is_marked and each.label.owner[1] in marked)
            for each in shown_labels(self._labels(zoomed), view, first)
        ]
        return MapDrawing(depth, flows, outlines, next(iter(followed), None), labels)


def zoom_bounds(zoom: Window | None) -> Box:
    """Return the square that a zoom shows, in radii of the map. None is the whole map."""
    top, bottom, left, right = np.divide(zoom or (0, 0, 0, 0), ZOOM_PARTS).tolist()
    reach = min(max(bottom - top, right - left) / 2, REACH)
    x, y, reach = (left + right) / 2, (top + bottom) / 2, reach if reach > 0 else REACH
    return x - reach, y - reach, x + reach, y + reach


def opening_magnifications(tiers: Sequence[Tier]) -> list[float]:
    """Return, for each tier, the magnification from which it has the labels and arrows."""
    needed = [
        (_LEGIBLE_REGION if each.outlines else _LEGIBLE) / each.typical_radius / _USUAL_RADIUS
        for each in tiers
    ]
    return [0.0, *np.minimum.accumulate(needed[:0:-1])[::-1].tolist()]


def colours_of(tier: Tier, palette: Palette) -> list[str]:
    """Return each row's colour, by outermost region. A circle in none has a community's blue."""
    return [
        palette.harvested if hue < 0 else REGION_COLOURS[hue % len(REGION_COLOURS)]
        for hue in tier.hues.tolist()
    ]


def _arrows_in_view(
    tier: Tier, flows: Arrows, ends: Array, bounds: Box, selected: list[int]
) -> list[int]:
    """Return the first rows of `flows` with both ends in view, or else of the selected circle."""
    if selected:
        is_own = (ends == selected[0]).any(axis=1) & (ends >= 0).all(axis=1)
        return np.flatnonzero(is_own)[:MOST_ARROWS_OF_SELECTED].tolist()
    (left, top, right, bottom), x, y = bounds, tier.centres.real, tier.centres.imag
    seen = np.append((left <= x) & (x <= right) & (top <= y) & (y <= bottom), False)
    rows = np.flatnonzero(flows.matters & seen[ends].all(axis=1))
    return rows[: min(MOST_ARROWS, 2 * seen.sum())].tolist()


def _outline(tier: Tier, ends: Array, share: float, scale: float) -> Array:
    """Return `ARROW` between two rows, at `scale` ems per radius of the map."""
    centres, radii = tier.centres[ends] * scale, tier.radii[ends] * scale + ARROW.gap
    angles = np.angle(centres[1] - centres[0]) + np.array([ARROW.leaves, np.pi - ARROW.leaves])
    start, tip = centres + radii * np.exp(1j * angles)
    body = (ARROW.thin + share * ARROW.thick) / max(abs(tip - start), ARROW.shortest)
    return np.asarray(start + (tip - start) * (ARROW.curve + body)) / scale
