"""What a still picture of the map shows at one zoom: the arrows' outlines, and where names go.

Points are complex numbers, in units of the type size. `views/map/drawing.js` does the same for the
live map, where it can measure the text.
"""

import textwrap
import unicodedata
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from dircomm_core.analysis.flows.arrows import Arrows, arrows_of
from dircomm_core.compiled import Array
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.naming.wording import distinct_starts, shortened
from dircomm_core.pictures.geometry.map_places import Tier, map_tiers
from dircomm_core.pictures.geometry.nests import with_parents
from dircomm_core.pictures.geometry.palette import GROUP_COLOURS, Palette

# No dark blue, which is for a circle in no region.
REGION_COLOURS = (*GROUP_COLOURS[:0:-1], "#8a9a2b", "#a0705a", "#d6455d", "#1aa5b0", "#b04fc4")
LINE_HEIGHT = 1.15
# The typical radius from which a level has the names and arrows. A region's lie over its circles.
_LEGIBLE, _LEGIBLE_REGION = 0.85, 2.6
_NAMED = 0.45  # the radius from which a circle may have a name
_ROOM_FOR_ARROW, _ROOM_FOR_NAME = 100, 65  # square units of the picture
_LONGEST_LABEL, _LINE_LETTERS = 26, 16


class Label(NamedTuple):
    centre: complex
    size: complex
    text: str
    region: int | None = None  # the row of the outermost region that it is the heading of


class Drawing(NamedTuple):
    depth: int  # of the tier that has the names and arrows
    flows: Arrows
    outlines: dict[int, Array]  # by row of `flows`
    labels: list[Label]


class Atlas:
    """A harvest's map, with the regions of its own coarser levels."""

    def __init__(self, result: Harvest) -> None:
        self.tiers = map_tiers(with_parents(result))
        self._flows = [arrows_of(tier.result) for tier in self.tiers]
        self._names = [short_names(tier) for tier in self.tiers]

    def draw(self, corner: complex, size: complex, scale: float) -> Drawing:
        """A picture of this size, whose top left is at `corner` of the map."""
        depth = sum(scale >= opens for opens in opening_scales(self.tiers)) - 1
        tier, flows = self.tiers[depth], self._flows[depth]
        centres, radii = (tier.centres - corner) * scale, tier.radii * scale
        seen = np.append(_within(centres, size), False)
        starts, ends = tier.rows_of(flows.senders), tier.rows_of(flows.receivers)
        rows = np.flatnonzero(flows.matters & seen[starts] & seen[ends])
        rows = rows[: min(int(size.real * size.imag / _ROOM_FOR_ARROW), 2 * seen.sum())]
        outlines = {
            row: _outline(
                centres[[starts[row], ends[row]]],
                radii[[starts[row], ends[row]]],
                0.08 + 0.6 * flows.weights[row] / flows.weights[rows].max(),
            )
            for row in rows.tolist()
        }
        heads = [Label(each[len(each) // 2], 0.3 + 0.3j, "") for each in outlines.values()]
        labels: list[Label] = []
        for choices in self._wanted_labels(depth, corner, size, scale):
            free = [each for each in choices if _fits(each, size) and _is_clear(each, labels)]
            labels += sorted(free, key=lambda each: not _is_clear(each, heads))[:1]
        return Drawing(depth, flows, outlines, labels)

    def _wanted_labels(
        self, depth: int, corner: complex, size: complex, scale: float
    ) -> Iterator[list[Label]]:
        """For each name, the most important first, the places that would do."""
        if depth:
            for row, outline in self.tiers[0].outlines.items():
                points, text = (outline - corner) * scale, " ".join(self._names[0][row])
                box, middle = (
                    complex(_width(text) + 0.8, 1.4),
                    (points.real.min() + points.real.max()) / 2,
                )
                if np.ptp(points.real) > 0.6 * box.real:
                    rims = points.imag.min() + 0.2, points.imag.max() - 0.6
                    yield [Label(complex(middle, y), box, text, row) for y in rims]
        tier = self.tiers[depth]
        centres, radii = (tier.centres - corner) * scale, tier.radii * scale
        named = np.flatnonzero((radii >= _NAMED) & _within(centres, size))
        for row in named[: int(size.real * size.imag / _ROOM_FOR_NAME)].tolist():
            lines = self._names[depth][row]
            box = complex(max(map(_width, lines)) + 0.4, LINE_HEIGHT * len(lines) + 0.2)
            down = 1j * (radii[row] + box.imag / 2)
            # On another circle, it would be taken for that one's name.
            others = centres[named] - centres[row] + (box + 0.4j) / 2
            beside = [by for by in (down, -down) if not _within(others - by, box + 0.4j).any()]
            if radii[row] >= 0.42 * box.real:  # it fits
                beside = []
            shifts = [0, *beside] if radii[row] >= 0.25 * box.real else [*beside, 0]
            yield [Label(centres[row] + by, box, "\n".join(lines)) for by in shifts]


def opening_scales(tiers: Sequence[Tier]) -> list[float]:
    """For each tier, the size of the map's radius from which it has the names and arrows."""
    needed = [
        (_LEGIBLE_REGION if each.outlines else _LEGIBLE) / each.typical_radius for each in tiers
    ]
    return [0.0, *np.minimum.accumulate(needed[:0:-1])[::-1]]


def colours_of(tier: Tier, palette: Palette) -> list[str]:
    """By outermost region. A circle in none has the blue of a community."""
    return [
        palette.harvested if hue < 0 else REGION_COLOURS[hue % len(REGION_COLOURS)]
        for hue in tier.hues.tolist()
    ]


def short_names(tier: Tier) -> list[list[str]]:
    """The lines of each circle's label."""
    names = (" ".join(tier.result[index].name.split()) for index in tier.indices.tolist())
    starts = (shortened(each, 40) for each in distinct_starts(names, _LONGEST_LABEL))
    return [
        textwrap.wrap(each, _LINE_LETTERS, break_long_words=False, break_on_hyphens=False) or [""]
        for each in starts
    ]


def _outline(centres: Array, radii: Array, width: float) -> Array:
    """An arrow that widens to its head, whose tip is the middle point.

    It bends to its right, so that the arrow back takes another way.
    """
    bend = centres.mean() + 0.16j * (centres[1] - centres[0])
    start, tip = centres + (bend - centres) / np.abs(bend - centres) * (radii + 0.15)
    length = abs(tip - start)
    bend, head = (start + tip) / 2 + 0.13j * (tip - start), min(0.55 + 1.1 * width, 0.6 * length)
    along = np.linspace(0, 1 - head / max(length, 1e-9), 13)
    spine = (1 - along) ** 2 * start + 2 * along * (1 - along) * bend + along**2 * tip
    across = 1j * np.exp(1j * np.angle((1 - along) * (bend - start) + along * (tip - bend)))
    side, barb = (
        across * width * (0.15 + 0.35 * along / along[-1]),
        across[-1] * (0.22 + 0.85 * width),
    )
    return np.array(
        [*(spine + side), spine[-1] + barb, tip, spine[-1] - barb, *(spine - side)[::-1]]
    )


def _width(line: str) -> float:
    """No less than the usual sans-serif fonts need."""
    wide = sum(unicodedata.east_asian_width(each) in "WF" or each in "mwMW…" for each in line)
    return 0.58 * len(line) + 0.42 * wide + 0.14 * sum(map(str.isupper, line))


def _within(points: Array, size: complex) -> Array:
    return (abs(points.real - size.real / 2) <= size.real / 2) & (
        abs(points.imag - size.imag / 2) <= size.imag / 2
    )


def _fits(label: Label, size: complex) -> bool:
    return bool(_within(np.array(label.centre - label.size / 2), size - label.size))


def _is_clear(label: Label, others: list[Label]) -> bool:
    return all(
        2 * abs((label.centre - each.centre).real) >= (label.size + each.size).real
        or 2 * abs((label.centre - each.centre).imag) >= (label.size + each.size).imag
        for each in others
    )
