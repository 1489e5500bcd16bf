"""The labels of the map's circles and regions. Like their places, they hold for all time."""

import textwrap
from collections.abc import Sequence

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.model.naming.wording import distinct_starts, shortened
from dircomm_core.pictures.geometry.labels import Label, Spot, text_width
from dircomm_core.pictures.geometry.map_places import Tier

LINE_HEIGHT = 1.15
_NAMED = 0.45  # the radius in ems from which a circle may have a label
_LONGEST_LABEL, _LINE_LETTERS = 26, 16
_SCALES = 2 ** np.arange(3, 12.5, 1 / 8)  # ems per radius of the map, at which labels are tried
_SMALLEST_MAP = int(np.searchsorted(_SCALES, 16))  # no spot is preferred for a smaller scale
_WITHIN, _ON = Spot(0.5, 0.5, wide=0.5), Spot(0.5, 0.5)
_BELOW, _ABOVE = Spot(0.5, 1, down=1), Spot(0.5, 0, down=-1)
_CIRCLE_SPOTS = (
    (_WITHIN, _BELOW, _ABOVE, _ON),
    (_WITHIN, _ABOVE, _BELOW, _ON),
    (_WITHIN, _ON, _BELOW, _ABOVE),
)
_TOP, _BOTTOM = (
    (Spot(0.5, y, 0, 0, 0.6, 1.5), Spot(0.5, y, 0, inward, 0.6, 1.5))
    for y, inward in ((0, 1), (1, -1))
)
_HEADING_SPOTS = (*_TOP, *_BOTTOM), (*_BOTTOM, *_TOP)


def tier_labels(tiers: Sequence[Tier], depth: int) -> list[Label]:
    """Return a label for each row of one tier, and then the headings of the outermost regions.

    An owner is a tier's depth and a row of it. The outermost tier has no headings.
    """
    headings = _headings(tiers[0]) if depth else []
    spaced = _spaced([*headings, *_circles(tiers[depth], depth)], tiers[depth])
    return [*spaced[len(headings) :], *spaced[: len(headings)]]


def _circles(tier: Tier, depth: int) -> list[Label]:
    labels = []
    for row, lines in enumerate(_short_names(tier)):
        centre, radius = complex(tier.centres[row]), float(tier.radii[row])
        kind = "region" if row in tier.outlines and not depth else "circle"
        widest = max(text_width(line, bold=kind == "region") for line in lines)
        size = widest + 0.4, LINE_HEIGHT * len(lines) + 0.2
        box = centre.real - radius, centre.imag - radius, centre.real + radius, centre.imag + radius
        labels.append(Label(kind, (depth, row), "\n".join(lines), size, box, (), _NAMED / radius))
    return labels


def _headings(tier: Tier) -> list[Label]:
    names, labels = _short_names(tier), []
    for row, points in tier.outlines.items():
        text = " ".join(names[row])
        (left, right), (top, bottom) = np.sort([points.real, points.imag])[:, [0, -1]].tolist()
        size = text_width(text, bold=True) + 1.1, 1.5
        labels.append(Label("heading", (0, row), text, size, (left, top, right, bottom), ()))
    return labels


def _short_names(tier: Tier) -> list[list[str]]:
    """Return the lines of each row's label."""
    names = (" ".join(tier.result[index].name.split()) for index in tier.indices.tolist())
    starts = (shortened(each, 40) for each in distinct_starts(names, _LONGEST_LABEL))
    return [
        textwrap.wrap(each, _LINE_LETTERS, break_long_words=False, break_on_hyphens=False) or [""]
        for each in starts
    ]


def _spaced(labels: list[Label], tier: Tier) -> list[Label]:
    """Give each label its spots, and the scale above which it meets no earlier label.

    So zooming in only adds labels. Each takes the order of spots with which it shows soonest.
    """
    sizes = np.array([complex(*each.size) for each in labels])
    bounds = np.reshape([each.bounds for each in labels], (-1, 4))
    (left, top, right, bottom), count = bounds.T, len(labels) - len(tier.radii)  # of headings
    on_circles = _centres(bounds, sizes, (_ON,))
    named = np.where(np.outer(tier.radii, _SCALES) >= _NAMED, on_circles[count:], np.nan)
    orders: list[tuple[Spot, ...]] = [*_HEADING_SPOTS, *_CIRCLE_SPOTS]
    choices = {spots: _centres(bounds, sizes, spots) for spots in orders}
    shown = np.full(on_circles.shape, np.nan, complex)
    spaced = []
    for at, label in enumerate(labels):
        least = max(int(np.searchsorted(_SCALES, label.opens)) - 1, 0)
        reach = (sizes + sizes[at]) / _SCALES[least]
        is_near = np.maximum(left - right[at], left[at] - right) < reach.real / 2
        is_near &= np.maximum(top - bottom[at], top[at] - bottom) < reach.imag
        is_near[at] = False
        earlier, circles = np.flatnonzero(is_near[:at]), named[is_near[count:]]
        tried: list[tuple[int, tuple[Spot, ...]]] = []
        for spots in _HEADING_SPOTS if at < count else _CIRCLE_SPOTS:
            own = choices[spots][at]
            blocked = np.isnan(own) | _meet(own, shown[earlier], sizes[earlier, None] + sizes[at])
            if spots[1] in (_BELOW, _ABOVE):
                # On another circle, it would be taken for that one's name.
                blocked |= _meet(own, circles, sizes[at] + 0.4j) & (own != on_circles[at])
            tried.append((int(np.flatnonzero(blocked).max(initial=least - 1)) + 1, spots))
            if tried[-1][0] <= max(least, _SMALLEST_MAP):
                break
        first, best = min(tried, key=lambda choice: max(choice[0], least, _SMALLEST_MAP))
        first = max(first, least)
        shown[at, first:] = choices[best][at, first:]
        opens = max(label.opens, _SCALES[min(first, len(_SCALES) - 1)])
        spaced.append(label._replace(spots=best, opens=float(opens)))
    return spaced


def _centres(bounds: Array, sizes: Array, spots: tuple[Spot, ...]) -> Array:
    """Return each label's centre in ems by scale, at the first spot that applies, or NaN."""
    left, top, right, bottom = bounds.T[..., None]
    widths, heights = sizes.real[:, None], sizes.imag[:, None]
    centres = np.full((len(sizes), len(_SCALES)), np.nan, complex)
    for spot in reversed(spots[:2]):
        least = np.maximum(
            spot.wide * widths / (right - left), spot.high * heights / (bottom - top)
        )
        anchors = left + spot.x * (right - left) + 1j * (top + spot.y * (bottom - top))
        shifts = (spot.across * widths + 1j * spot.down * heights) / 2
        centres = np.where(least <= _SCALES, anchors * _SCALES + shifts, centres)
    return centres


def _meet(own: Array, others: Array, sizes: Array) -> Array:
    """Return, by scale, whether a box meets any other. `sizes` are those of both together."""
    apart = 2 * (others - own)
    return np.asarray(((abs(apart.real) < sizes.real) & (abs(apart.imag) < sizes.imag)).any(axis=0))
