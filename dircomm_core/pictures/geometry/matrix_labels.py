"""The labels of the matrix's blocks, and of the parents around them.

x is a column and y a row. An owner is a number of levels above the blocks, and an index there.
"""

from bisect import bisect

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.model.harvest.counting import listed_positions
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.naming.wording import distinct_starts, shortened, whole_parts
from dircomm_core.pictures.geometry.labels import Label, Spot, text_width
from dircomm_core.pictures.geometry.matrix import MatrixLayout
from dircomm_core.pictures.geometry.nests import Nest

_HEIGHT, _PADDING = 1.6, 0.8  # ems
_NARROWEST = 36  # ems: a label's side of its block is chosen for a matrix this wide
_SMALLEST_NAMED = 1.2  # a block's height and width together, in heights of a label
_NEVER = 1e9  # a scale; JSON has no infinity
_USUAL_LETTERS, _MOST_LETTERS = 20, 30
_PARENT_LETTERS = 40, 26, 14
# Blocks lie on the diagonal, so a label that ends above a block's bottom on its right, or starts
# below its top on its left, covers no block.
_RIGHT = Spot(1, 0, 1, 1, high=1), Spot(1, 1, 1, -1)
_LEFT = Spot(0, 1, -1, -1, high=1), Spot(0, 0, -1, 1)
_INSIDE = Spot(1, 0, -1, 1, wide=1, high=2)
_LOWER_LEFT, _UPPER_RIGHT = Spot(0, 1, 1, -1, 1, 1), Spot(1, 0, -1, 1, 1, 1)


def block_labels(result: Harvest, layout: MatrixLayout) -> list[Label]:
    """Return a label for each community, by index.

    The largest blocks choose first between their two sides. Each takes the one on which it is
    clear of the earlier labels sooner. A small isolated group shows its label only when marked.
    """
    (height, width), rows, columns = layout.whole.shape, layout.rows.spans, layout.columns.spans
    sizes = np.diff(rows)[:, 0] + np.diff(columns)[:, 0] * height / width
    starts = distinct_starts((each.name for each in result), _USUAL_LETTERS)
    taken: dict[bool, list[tuple[int, int]]] = {True: [], False: []}  # the rows named on each side
    listed, labels = set(listed_positions(result)), {}
    for index in np.argsort(-sizes, kind="stable").tolist():
        community, (top, bottom, left, right) = result[index], layout.block(index)
        name = _cut(community.internal.given_name or starts[index], _MOST_LETTERS)
        text = f"{index + 1} · {name}"
        size = text_width(text, bold=True) + _PADDING, _HEIGHT
        rooms = {True: width - right, False: left}
        sides = [side for side, room in rooms.items() if room / width >= size[0] / _NARROWEST]
        lines = {
            side: min(
                _tallest_line((top, bottom), taken[side], side), sizes[index] / _SMALLEST_NAMED
            )
            for side in sides or [rooms[True] >= rooms[False]]
        }
        on_right = max(lines, key=lines.__getitem__)
        opens = _HEIGHT / lines[on_right]
        if index not in listed:
            opens = _NEVER
        else:
            taken[on_right].insert(bisect(taken[on_right], (top, bottom)), (top, bottom))
        spots = (*_RIGHT, *_LEFT) if on_right else (*_LEFT, *_RIGHT)
        bounds = left, top, right, bottom
        labels[index] = Label(
            "block", (0, index), text, size, bounds, (*spots, _INSIDE), float(opens)
        )
    return [labels[index] for index in range(len(result))]


def parent_labels(parents: list[Nest], layout: MatrixLayout) -> list[Label]:
    """Return labels for two corners of each parent's outline, the longest text first.

    A label's box holds no block.
    """
    labels = []
    for parent in parents:
        owner, (top, bottom, left, right) = (parent.up, parent.position), parent.window
        first, last = np.searchsorted(layout.rows.bounds, [top, bottom])
        rows, columns = (
            layout.rows.bounds[first : last + 1],
            layout.columns.bounds[first : last + 1],
        )
        for text in dict.fromkeys(_cut(parent.community.name, each) for each in _PARENT_LETTERS):
            size = text_width(text, bold=True) + _PADDING, _HEIGHT
            shares = size[0] / layout.whole.shape[0] * layout.whole.shape[1], size[1]
            lower = _roomiest(columns - left, bottom - rows, shares)
            upper = _roomiest(right - columns, rows - top, shares)
            corners = {
                _LOWER_LEFT: (left, int(rows[lower]), int(columns[lower]), bottom),
                _UPPER_RIGHT: (int(columns[upper]), top, right, int(rows[upper])),
            }
            labels += [
                Label("parent", owner, text, size, box, (spot,)) for spot, box in corners.items()
            ]
    return labels


def _cut(name: str, letters: int) -> str:
    line = " ".join(name.split())
    return whole_parts(line, letters) or shortened(line, letters)


def _tallest_line(span: tuple[int, int], taken: list[tuple[int, int]], on_right: bool) -> float:
    """Return the most rows that a line may cover before it meets a neighbour's on the same side."""
    at, end = bisect(taken, span), int(on_right)
    pairs = (sorted((span, other)) for other in taken[max(at - 1, 0) : at + 1])
    lines = (max(low[end] - high[end], (low[1] - high[0]) / 2) for high, low in pairs)
    return min(lines, default=np.inf)


def _roomiest(widths: Array, heights: Array, size: tuple[float, float]) -> int:
    """Return the index of the rectangle that holds a label of this shape at the least zoom."""
    return int(np.minimum(widths / size[0], heights / size[1]).argmax())
