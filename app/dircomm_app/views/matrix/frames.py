"""What a matrix view can show, and the frames that it sends to the browser."""

import threading
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from dircomm_app import warmup
from dircomm_app.views.common.wording import parts_and_phi
from dircomm_core.analysis.describe.works import node_titles
from dircomm_core.compiled import Array
from dircomm_core.memo import remembered
from dircomm_core.model.community.model import Community
from dircomm_core.model.network.model import Network
from dircomm_core.model.network.report import counted
from dircomm_core.pictures.geometry.labels import Label
from dircomm_core.pictures.geometry.matrix import Axis, MatrixLayout, Window
from dircomm_core.pictures.geometry.matrix_labels import block_labels, parent_labels
from dircomm_core.pictures.geometry.palette import Palette
from dircomm_core.pictures.geometry.raster import Picture, picture_of
from dircomm_core.pictures.geometry.shading import key_of, palette_of, unit_of
from dircomm_core.pictures.geometry.steps import step_marks
from dircomm_core.session.display import Display
from dircomm_core.session.measured_path import MeasuredPath

_MOST_NAMES = 400
_MOST_WEIGHTS = 25_000  # dots whose weight the pointer can ask for
_LONGEST_NAME = 120


@dataclass(frozen=True)
class HarvestMatrix:
    name: str
    display: Display
    edges: Network | None = None  # of a window of time, in place of the network's

    def layout(self) -> MatrixLayout:
        layout = self.display.layout
        return layout if self.edges is None else replace(layout, network=self.edges)

    def colours(self, palette: Palette) -> tuple[str, ...]:
        return palette.matrix_colours

    def details(self) -> dict[str, Any]:
        level = self.display.depth
        nests = [
            {
                "level": level - each.up,
                "position": each.position,
                "name": each.community.name[:_LONGEST_NAME],
                "window": each.window,
                "blocks": each.blocks,
            }
            for each in self.display.nests
        ]
        return {"level": level, "nests": nests, "nestLabels": _labels(self.display)[1]}

    def labels(self, blocks: list[int]) -> list[dict[str, Any]]:
        labels = _labels(self.display)[0]
        return [
            {
                "number": row.community,
                "name": row.name[:_LONGEST_NAME],
                "label": labels[row.Index].plain(),
                "detail": parts_and_phi(row.sources, row.terminals, row.conductance),
                "density": _density(self.display.result[row.Index]),
                "parts": int(self.display.part_counts[row.Index]),
                "quiet": row.kind == "component",
            }
            for row in self.display.table.iloc[blocks].itertuples()
        ]


@dataclass(frozen=True)
class StepMatrix:
    measured: MeasuredPath
    step: int
    name = "path"

    def layout(self) -> MatrixLayout:
        return self.measured.layout.step(self.step)

    def colours(self, palette: Palette) -> tuple[str, ...]:
        return palette.path_colours

    def details(self) -> dict[str, Any]:
        marks = step_marks(self.measured.layout, self.step)
        return {"path": id(self.measured), "step": self.step, "marks": marks}

    def labels(self, blocks: list[int]) -> list[dict[str, Any]]:
        candidate = self.measured.path[self.step]
        sources, terminals = candidate.internal.source_nodes, candidate.internal.terminal_nodes
        detail = parts_and_phi(len(sources), len(terminals), candidate.conductance)
        return [{"name": f"Step {self.step + 1}", "detail": detail} for _ in blocks]


class FrameRequest(NamedTuple):
    """All that decides a frame."""

    subject: HarvestMatrix | StepMatrix
    zoom: Window | None
    size: tuple[int, int]  # the height and width that the window takes on screen
    palette: Palette


def draw(request: FrameRequest, stop: threading.Event) -> dict[str, Any]:
    """The pixels of a window, with the blocks and names that can be made out in it."""
    warmup.wait_to_draw(stop)
    subject, layout = request.subject, request.subject.layout()
    window = layout.whole if request.zoom is None else layout.clip(request.zoom)
    inks = palette_of(subject.colours(request.palette), request.palette.surface)
    blocks = layout.visible_blocks(window, request.size)
    return {
        "subject": subject.name,
        "step": None,
        "older": getattr(layout, "older", None),
        **subject.details(),
        "extent": layout.whole.shape,
        "zoom": request.zoom,
        "window": window,
        **picture_fields(picture_of(layout, window, request.size, stop), inks),
        "blocks": [
            {"index": index, "window": layout.block(index), **label}
            for index, label in zip(blocks, subject.labels(blocks), strict=True)
        ],
        "rowNames": _names(layout.network, layout.rows, window.top, window.bottom),
        "columnNames": _names(layout.network, layout.columns, window.left, window.right),
    }


def picture_fields(picture: Picture, inks: Array) -> dict[str, Any]:
    """The image, its legend, and each dot's weight by the dot's number, if they are few."""
    weights = None
    if picture.scale.weighted and len(dots := np.flatnonzero(picture.indices)) <= _MOST_WEIGHTS:
        totals = picture.amounts.reshape(picture.indices.size, -1)[dots].sum(axis=1)
        weights = dict(zip(dots.tolist(), totals.tolist(), strict=True))
    return {
        "image": picture.url(inks),
        "dot": picture.grid.dot,
        "unit": unit_of(picture.scale, picture.grid.dot),
        "tones": key_of(picture.scale, inks),
        "weights": weights,
    }


def _density(community: Community) -> str:
    members = community.internal
    share = community.edges / max(len(members.source_nodes) * len(members.terminal_nodes), 1)
    words = f"{counted(community.edges, 'edge')}, in {float(f'{100 * share:.2g}'):g}% of its cells"
    if len(community.network.internal.edge_weights):
        weight = members.block.inside
        words += f" · weight {weight:{',.0f' if weight >= 100 else '.3g'}}"
    return words


@remembered
def _labels(display: Display) -> tuple[list[Label], list[dict[str, Any]]]:
    """Those of the blocks, and as plain data those of their parents."""
    parents = parent_labels(display.nests, display.layout)
    return block_labels(display.result, display.layout), [each.plain() for each in parents]


def _names(network: Network, axis: Axis, first: int, last: int) -> list[str] | None:
    if last - first > _MOST_NAMES:
        return None
    return [name[:_LONGEST_NAME] for name in node_titles(network, axis.nodes[first:last])]
