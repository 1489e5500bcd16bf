"""The names of nodes on the axes of the matrix."""

from typing import Any

from bokeh.models import BasicTicker, FixedTicker, PlainText

from dircomm_core.model.naming.wording import shortened
from dircomm_core.pictures.geometry.matrix import MatrixLayout, Window
from dircomm_core.pictures.live.backend import layers_of

_LONGEST_NAME = 22
_NODE_LINE = 11  # pixels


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
