"""The names in a window of the matrix: of communities beside their blocks, of nodes on the axes."""

from typing import Any, NamedTuple

import numpy as np
from bokeh.models import BasicTicker, FixedTicker, PlainText

from dircomm_core.model.naming.wording import shortened, whole_parts
from dircomm_core.pictures.geometry.matrix import MatrixLayout, Window
from dircomm_core.pictures.geometry.nests import Nest
from dircomm_core.pictures.live.backend import layers_of

_LONGEST_NAME = 22
# Pixels.
_SMALLEST_NAMED, _LINE, _NODE_LINE, _GAP, _ROOM = 14, 20, 11, 6, 170
_LETTER = 8


class Name(NamedTuple):
    column: float
    row: float
    text: str
    align: str


def parent_names(parents: list[Nest], seen: tuple[float, ...], size: tuple[int, int]) -> list[Name]:
    """In the lower left corner of each outline that has the room, where no block lies."""
    top, bottom, start, end = seen
    tall, wide = np.divide(size, (bottom - top, end - start))
    placed: list[Name] = []
    for parent in parents:
        first, last = np.clip(parent.window[:2], top, bottom)
        left, right = np.clip(parent.window[2:], start, end)
        row, letters = last - _LINE / 2 / tall, min(int((right - left) * wide / _LETTER), 40)
        has_room = letters >= 10 and (last - first) * tall >= 3 * _LINE
        if has_room and all(abs(row - other.row) * tall >= _LINE for other in placed):
            placed.append(
                Name(left + _GAP / wide, row, shortened(parent.community.name, letters), "left")
            )
    return placed


def block_names(
    layout: MatrixLayout,
    names: list[str],
    seen: tuple[float, ...],
    size: tuple[int, int],
    before: list[Name],
) -> list[Name]:
    """Where names go, the largest blocks first, so that none covers another, or one `before`.

    `seen` is like a `Window`, but may cut through cells.
    """
    top, bottom, start, end = seen
    rows = np.clip(layout.rows.bounds, top, bottom)
    columns = np.clip(layout.columns.bounds, start, end)
    tall, wide = np.divide(size, (bottom - top, end - start))  # a cell, in pixels
    heights, widths = np.diff(rows) * tall, np.diff(columns) * wide
    spans = (heights + widths) * (heights * widths > 0)
    placed = before.copy()
    for rank in np.argsort(-spans, kind="stable")[: np.count_nonzero(spans >= _SMALLEST_NAMED)]:
        half = _LINE / 2 / tall
        row = min(rows[rank] + half, bottom - half)
        if any(abs(row - other.row) * tall < _LINE for other in placed):
            continue
        # Clear of the small blocks that share the name's line.
        first, last = np.searchsorted(rows, [row - 0.7 * half, row + 0.7 * half])
        left, right = columns[max(first - 1, 0)], columns[min(last, len(columns) - 1)]
        if (end - right) * wide >= _ROOM:
            column, align = right + _GAP / wide, "left"
        else:  # before the block, or inside one that fills the picture
            column = (left if (left - start) * wide >= _ROOM else right) - _GAP / wide
            align = "right"
        index = layout.rows.drawn[rank]
        name = whole_parts(names[index], _LONGEST_NAME) or shortened(names[index], _LONGEST_NAME)
        placed.append(Name(column, row, f"{index + 1} · {name}", align))
    return placed


def name_nodes(figure: Any, layout: MatrixLayout, window: Window, size: tuple[int, int]) -> None:
    """An axis has the nodes' names, with lines between, once they fit. Until then it counts."""
    layers = layers_of(figure)
    for drawn, axis, places, room in (
        (figure.yaxis[0], layout.rows, range(window.top, window.bottom), size[0]),
        (figure.xaxis[0], layout.columns, range(window.left, window.right), size[1]),
    ):
        fit, labels = len(places) * _NODE_LINE <= room, {}
        if fit:
            names = layout.network.internal.display_names(axis.nodes[places.start : places.stop])
            # Bokeh would read a bare string with $$ in it as TeX.
            texts = (PlainText(text=shortened(name, _LONGEST_NAME)) for name in names)
            labels = {place + 0.5: text for place, text in zip(places, texts, strict=True)}
        if fit or drawn.major_label_overrides:
            ticker = FixedTicker(ticks=list(labels)) if fit else BasicTicker()
            drawn.update(ticker=ticker, major_label_overrides=labels)
        lines = [*places, places.stop] if fit else []
        if axis is layout.rows:
            layers["row lines"].data_source.data = {"y": lines}
        else:
            layers["column lines"].data_source.data = {"x": lines}
            drawn.major_label_orientation = "vertical" if fit else "horizontal"
