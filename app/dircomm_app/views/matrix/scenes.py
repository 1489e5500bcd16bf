"""What a matrix view can show, and the frames that it sends to the browser."""

import threading
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from dircomm_app import warmup
from dircomm_app.state.display import Display
from dircomm_app.state.trail import Trail
from dircomm_app.views.common.wording import parts_and_phi
from dircomm_core.community.model import Community
from dircomm_core.insight.naming.wording import first_part, whole_parts
from dircomm_core.layout.matrix import Axis, MatrixLayout, Window
from dircomm_core.layout.palette import Palette
from dircomm_core.layout.raster import render
from dircomm_core.network.model import Network

_MOST_NAMES = 400
_SMALLEST_BLOCK = 3  # pixels, height and width together
_LONGEST_NAME, _LONGEST_LABEL = 120, 20


@dataclass(frozen=True)
class HarvestScene:
    name: str
    display: Display

    def layout(self) -> MatrixLayout:
        return self.display.layout

    def colours(self, palette: Palette) -> tuple[str, ...]:
        return palette.matrix_colours

    def labels(self, blocks: list[int]) -> list[dict[str, Any]]:
        return [
            {
                "number": row.community,
                "name": row.name[:_LONGEST_NAME],
                "label": _label(self.display.result[row.Index], row.name),
                "detail": parts_and_phi(row.sources, row.terminals, row.conductance),
                "quiet": row.kind == "component",
            }
            for row in self.display.table.iloc[blocks].itertuples()
        ]


@dataclass(frozen=True)
class StepScene:
    trail: Trail
    step: int
    name = "path"

    def layout(self) -> MatrixLayout:
        return self.trail.layout.step(self.step)

    def colours(self, palette: Palette) -> tuple[str, ...]:
        return palette.path_colours

    def labels(self, blocks: list[int]) -> list[dict[str, Any]]:
        row = next(self.trail.table.iloc[[self.step]].itertuples())
        detail = parts_and_phi(row.sources, row.terminals, row.conductance)
        return [{"name": f"Step {self.step + 1}", "detail": detail} for _ in blocks]


class Shot(NamedTuple):
    """All that decides a frame."""

    scene: HarvestScene | StepScene
    zoom: Window | None
    size: tuple[int, int]  # the height and width that the window takes on screen
    palette: Palette


def draw(shot: Shot, stop: threading.Event) -> dict[str, Any]:
    """The pixels of a window, with the blocks and names that can be made out in it."""
    warmup.wait_to_draw(stop)
    scene, layout = shot.scene, shot.scene.layout()
    window = layout.whole if shot.zoom is None else layout.clip(shot.zoom)
    blocks = _visible_blocks(layout, window, shot.size)
    return {
        "scene": scene.name,
        "step": getattr(scene, "step", None),
        "older": getattr(layout, "older", None),
        "extent": layout.whole.shape,
        "zoom": shot.zoom,
        "window": window,
        "image": render(layout, window, shot.size, scene.colours(shot.palette), stop),
        "blocks": [
            {"index": index, "window": layout.block(index), **label}
            for index, label in zip(blocks, scene.labels(blocks), strict=True)
        ],
        "rowNames": _names(layout.network, layout.rows, window.top, window.bottom),
        "columnNames": _names(layout.network, layout.columns, window.left, window.right),
    }


def _label(community: Community, name: str) -> str:
    """Beside a block there is room for only the start of an automatic name."""
    if community.internal.given_name is None:
        name = whole_parts(name, _LONGEST_LABEL) or first_part(name)
    return name[:_LONGEST_NAME]


def _visible_blocks(layout: MatrixLayout, window: Window, size: tuple[int, int]) -> list[int]:
    heights = np.diff(np.clip(layout.rows.bounds, window.top, window.bottom))
    widths = np.diff(np.clip(layout.columns.bounds, window.left, window.right))
    pixels = heights * size[0] / window.shape[0] + widths * size[1] / window.shape[1]
    return np.flatnonzero((heights > 0) & (widths > 0) & (pixels >= _SMALLEST_BLOCK)).tolist()


def _names(network: Network, axis: Axis, first: int, last: int) -> list[str] | None:
    if last - first > _MOST_NAMES:
        return None
    return [name[:_LONGEST_NAME] for name in network.internal.display_names(axis.nodes[first:last])]
