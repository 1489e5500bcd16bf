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
        size = text_width(text, bold=True) + 0.9, 1.5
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
    left, top, right, bottom = np.reshape([each.bounds for each in labels], (-1, 4)).T
    centres = np.full((len(labels), len(_SCALES)), np.nan, complex)  # in ems, where they show
    spaced = []
    for at, label in enumerate(labels):
        gaps = np.max([left - right[at], left[at] - right, top - bottom[at], top[at] - bottom], 0)
        is_near = gaps * max(label.opens, _SCALES[0]) < np.abs(sizes) + abs(sizes[at])
        earlier = np.flatnonzero(is_near[:at])
        rows = np.flatnonzero(is_near[len(labels) - len(tier.radii) :])
        rows = rows[rows != label.owner[1]]
        named = np.outer(tier.radii[rows], _SCALES) >= _NAMED
        circles = np.where(named, np.outer(tier.centres[rows], _SCALES), np.nan)
        choices: list[tuple[int, tuple[Spot, ...], Array]] = []
        for spots in _HEADING_SPOTS if label.kind == "heading" else _CIRCLE_SPOTS:
            own = _centres(label, spots)
            blocked = np.isnan(own) | _meet(own, centres[earlier], sizes[earlier, None] + sizes[at])
            if spots[1] in (_BELOW, _ABOVE):
                # On another circle, it would be taken for that one's name.
                blocked |= _meet(own, circles, sizes[at] + 0.4j) & (own != _centres(label, (_ON,)))
            blocked |= label.opens > _SCALES * _SCALES[1] / _SCALES[0]
            choices.append((int(np.flatnonzero(blocked).max(initial=-1)) + 1, spots, own))
        first, best, own = min(choices, key=lambda choice: choice[0])
        centres[at, first:] = own[first:]
        opens = max(label.opens, _SCALES[min(first, len(_SCALES) - 1)] if first else 0)
        spaced.append(label._replace(spots=best, opens=float(opens)))
    return spaced


def _centres(label: Label, spots: tuple[Spot, ...]) -> Array:
    """Return the label's centre at each scale, at the first spot that applies, or NaN."""
    (left, top, right, bottom), (width, height) = label.bounds, label.size
    centres = np.full(len(_SCALES), np.nan, complex)
    for spot in reversed(spots[:2]):
        least = max(spot.wide * width / (right - left), spot.high * height / (bottom - top))
        anchor = complex(left + spot.x * (right - left), top + spot.y * (bottom - top))
        shift = complex(spot.across * width, spot.down * height) / 2
        centres = np.where(least <= _SCALES, anchor * _SCALES + shift, centres)
    return centres


def _meet(own: Array, others: Array, sizes: Array) -> Array:
    """Return, by scale, whether a box meets any other. `sizes` are those of both together."""
    apart = 2 * (others - own)
    return np.asarray(((abs(apart.real) < sizes.real) & (abs(apart.imag) < sizes.imag)).any(axis=0))
