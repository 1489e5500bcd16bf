"""What a matrix view can show, and the frames that it sends to the browser."""

import threading
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from dircomm_app import warmup
from dircomm_app.state.display import Display
from dircomm_app.state.trail import Trail
from dircomm_app.views.common.wording import parts_and_phi
from dircomm_core.insight.naming.wording import distinct_starts
from dircomm_core.insight.steps import step_marks
from dircomm_core.insight.works import node_titles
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
    edges: Network | None = None  # of a window of time, in place of the network's

    def layout(self) -> MatrixLayout:
        layout = self.display.layout
        return layout if self.edges is None else replace(layout, network=self.edges)

    def colours(self, palette: Palette) -> tuple[str, ...]:
        return palette.matrix_colours

    def labels(self, blocks: list[int]) -> list[dict[str, Any]]:
        rows = list(self.display.table.iloc[blocks].itertuples())
        given = [self.display.result[row.Index].internal.given_name for row in rows]
        short = distinct_starts([row.name for row in rows], _LONGEST_LABEL)
        return [
            {
                "number": row.community,
                "name": row.name[:_LONGEST_NAME],
                "label": (own or start)[:_LONGEST_NAME],
                "detail": parts_and_phi(row.sources, row.terminals, row.conductance),
                "quiet": row.kind == "component",
            }
            for row, own, start in zip(rows, given, short, strict=True)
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

    def details(self) -> dict[str, Any]:
        marks = step_marks(self.trail.layout, self.step)
        return {"path": id(self.trail), "step": self.step, "marks": marks}

    def labels(self, blocks: list[int]) -> list[dict[str, Any]]:
        candidate = self.trail.path[self.step]
        sources, terminals = candidate.internal.source_nodes, candidate.internal.terminal_nodes
        detail = parts_and_phi(len(sources), len(terminals), candidate.conductance)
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
        "step": None,
        "older": getattr(layout, "older", None),
        **(scene.details() if isinstance(scene, StepScene) else {}),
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


def _visible_blocks(layout: MatrixLayout, window: Window, size: tuple[int, int]) -> list[int]:
    heights = np.diff(np.clip(layout.rows.spans, window.top, window.bottom))[:, 0]
    widths = np.diff(np.clip(layout.columns.spans, window.left, window.right))[:, 0]
    pixels = heights * size[0] / window.shape[0] + widths * size[1] / window.shape[1]
    return np.flatnonzero((heights > 0) & (widths > 0) & (pixels >= _SMALLEST_BLOCK)).tolist()


def _names(network: Network, axis: Axis, first: int, last: int) -> list[str] | None:
    if last - first > _MOST_NAMES:
        return None
    return [name[:_LONGEST_NAME] for name in node_titles(network, axis.nodes[first:last])]
