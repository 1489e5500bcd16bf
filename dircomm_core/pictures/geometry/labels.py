"""Labels that hold at every zoom, so that an output only has to draw them.

A label belongs to a box in a picture's own coordinates: a block of the matrix, or a circle or a
region of the map. Its size is in ems, which are units of the type size. `views/common/labels.js`
does what `shown_labels` does, since a canvas pans and zooms with no Python.
"""

import unicodedata
from collections.abc import Iterable
from functools import cache
from typing import Any, NamedTuple

Box = tuple[float, float, float, float]  # left, top, right, bottom

_SLACK = 1e-3  # ems: boxes that only touch do not overlap
_LETTER_WIDTHS = {"iljI.,:;'|!· ": 0.29, "ftr-()[]/": 0.37, "mwMW@%": 0.9, "…—": 1.0}
_BOLD = 1.08


class Spot(NamedTuple):
    """A place for a label, on the part of its owner's box that is in view.

    Attributes:
        x, y: The anchor, from 0 at the box's left or top to 1 at its right or bottom.
        across, down: Whether the label lies before the anchor (−1), on it (0) or after it (1).
        wide, high: The least width and height of the box, as multiples of the label's.
    """

    x: float
    y: float
    across: int = 0
    down: int = 0
    wide: float = 0
    high: float = 0


class Label(NamedTuple):
    """The text of a community, and when and where it shows.

    Attributes:
        kind: "block", "parent", "circle", "region" or "heading".
        owner: What it names, as its picture counts. Of its labels, the first that fits shows.
        text: Its lines, joined by newlines.
        size: Its width and height in ems, with padding.
        bounds: The owner's box.
        spots: Its places, the best first. The later ones serve at the picture's edge.
        opens: The ems per unit of the y axis from which it has room.
    """

    kind: str
    owner: tuple[int, int]
    text: str
    size: tuple[float, float]
    bounds: Box
    spots: tuple[Spot, ...]
    opens: float = 0

    def plain(self) -> dict[str, Any]:
        """Return its fields with short numbers, to send to a canvas."""
        size, bounds = ([round(side, 5) for side in each] for each in (self.size, self.bounds))
        return self._asdict() | {
            "size": size,
            "bounds": bounds,
            "opens": float(f"{self.opens:.4g}"),
        }


class Viewport(NamedTuple):
    """The part of a picture that is in view, and its width and height in ems."""

    bounds: Box
    size: tuple[float, float]

    @property
    def scale(self) -> tuple[float, float]:
        """Ems per unit, along x and y."""
        left, top, right, bottom = self.bounds
        return self.size[0] / (right - left), self.size[1] / (bottom - top)


class Placed(NamedTuple):
    """A label, and its centre in the picture's coordinates."""

    label: Label
    x: float
    y: float
    is_marked: bool


def shown_labels(
    labels: Iterable[Label], view: Viewport, marked: Iterable[Label] = ()
) -> list[Placed]:
    """Return the labels that show in a view. None is cut by its edge or covers another.

    Those that are `marked`, such as a selected community's, come first and show at any zoom.
    """
    (wide, tall), (left, top, _, _) = view.scale, view.bounds
    opened = sorted((each for each in labels if each.opens <= tall), key=lambda each: each.opens)
    boxes: dict[tuple[int, int], Box] = {}
    placed = []
    for is_marked, group in ((True, marked), (False, opened)):
        for label in group:
            free = (each for each in _boxes(label, view) if not _covers(each, boxes.values()))
            if label.owner not in boxes and (box := next(free, None)):
                boxes[label.owner] = box
                x, y = (box[0] + box[2]) / 2, (box[1] + box[3]) / 2
                placed.append(Placed(label, left + x / wide, top + y / tall, is_marked))
    return placed


def text_width(line: str, *, bold: bool = False) -> float:
    """Return the ems that a line takes in the usual sans-serif fonts, or a little more."""
    return round(sum(map(_letter_width, line)) * (_BOLD if bold else 1), 2)


@cache
def _letter_width(letter: str) -> float:
    if unicodedata.category(letter) in ("Mn", "Me", "Cf"):
        return 0
    if unicodedata.east_asian_width(letter) in "WF":
        return 1.05
    usual = 0.72 if letter.isupper() else 0.57 if letter.isascii() else 0.62
    return next((width for each, width in _LETTER_WIDTHS.items() if letter in each), usual)


def _boxes(label: Label, view: Viewport) -> Iterable[Box]:
    """Yield the label's box, in ems from the view's corner, at each spot that the view holds."""
    (width, height), scale = label.size, view.scale
    left, top, right, bottom = (
        min(max((side - view.bounds[at % 2]) * scale[at % 2], 0), view.size[at % 2])
        for at, side in enumerate(label.bounds)
    )
    for spot in label.spots if left < right and top < bottom else ():
        x = left + spot.x * (right - left) + (spot.across - 1) * width / 2
        y = top + spot.y * (bottom - top) + (spot.down - 1) * height / 2
        if not spot.across:
            x = max(min(x, view.size[0] - width), 0)
        applies = right - left >= spot.wide * width and bottom - top >= spot.high * height
        if applies and min(x, y, view.size[0] - x - width, view.size[1] - y - height) > -_SLACK:
            yield x, y, x + width, y + height


def _covers(box: Box, others: Iterable[Box]) -> bool:
    return any(
        min(box[2] - left, right - box[0], box[3] - top, bottom - box[1]) > _SLACK
        for left, top, right, bottom in others
    )
