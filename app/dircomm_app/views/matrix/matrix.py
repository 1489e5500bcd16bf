"""The reordered adjacency matrix. The browser moves the picture; each window is drawn here."""

import json
import threading
from typing import Any

import numpy as np
import param

from dircomm_app.state.workspace import Workspace
from dircomm_app.views.common.view import View
from dircomm_app.views.matrix.captions import HARVEST_KEYS, harvest_words, step_words
from dircomm_app.views.matrix.frames import FrameRequest, HarvestMatrix, StepMatrix, draw
from dircomm_core.analysis.checks.comparison import METHODS
from dircomm_core.model.harvest.counting import communities_in_words
from dircomm_core.pictures.geometry.matrix import Window
from dircomm_core.session.display import Display

_SLOW_EDGES = 200_000
_LARGEST_SIDE = 2400  # pixels


class Matrix(View):
    """Shows the harvest, or the path while its tab is open."""

    frame = param.String("null", doc="As JSON, which is quicker than Bokeh's encoding.")
    shared_styles = ("dialog", "unsaved_work")
    sizing = "stretch_both"

    def __init__(self, workspace: Workspace) -> None:
        self._stage: tuple[int, int] | None = None  # height and width, once the browser has said
        self._size: tuple[int, int] | None = None  # of the zoomed window
        self._turn = 0  # counts the browser's requests, so that it can tell a late frame
        self._asked: tuple[FrameRequest, dict[str, int]] | None = None
        self._frame: dict[str, Any] | None = None
        self._published: dict[str, Any] | None = None
        self._ahead: dict[FrameRequest, dict[str, Any]] = {}  # drawn before they are asked for
        self._planned: set[FrameRequest] = set()
        self._job = f"draw {id(self)}"
        super().__init__(workspace)

    def subject(self) -> HarvestMatrix | StepMatrix | None:
        work = self._work
        if work.is_on_path and work.path is not None:
            return StepMatrix(work.path, work.step)
        return (
            None
            if work.display is None
            else HarvestMatrix("harvest", work.display, work.window_edges)
        )

    def describe(self) -> dict[str, Any]:
        workspace, subject = self._workspace, self.subject()
        work = self._work
        if isinstance(subject, StepMatrix):
            return step_words(subject.measured, subject.step)
        meaning = workspace.offer.description if workspace.offer else None
        words = harvest_words(work.display, work.meaning or meaning)
        if subject is not None and work.compared is not None:
            words |= {"title": "Harvest", "caption": _summary(subject)}
        return {
            **words,
            "selected": _outline(subject, work.selected),
            "node": None if subject is None else _marks(subject.display, work.view.node),
            "crumbs": _crumbs(workspace),
            "losses": [workspace.loss(depth + 1) for depth in range(len(workspace.outer))],
            "selects": True,
            "waiting": subject is not None
            or "open" in workspace.activity.busy
            or not workspace.activity.error,
        }

    def refresh(self) -> None:
        super().refresh()
        self._ask()
        if self._frame is not self._published:
            self._published = self._frame
            self.frame = json.dumps(self._frame, allow_nan=False)

    def _ask(self) -> None:
        """Have the frame drawn that the workspace and the browser now call for."""
        subject, workspace = self.subject(), self._workspace
        work = self._work
        if subject is None or self._stage is None:
            workspace.jobs.cancel(self._job)
            self._asked = self._frame = None
            return
        if work.shown_panel != "matrix":
            return
        zoom = work.zoom_of(subject.name)
        size = self._stage if zoom is None or self._size is None else self._size
        request = FrameRequest(subject, zoom, size, workspace.palette)
        turn = {"turn": self._turn, "zoom_version": work.zoom_version}
        if isinstance(subject, HarvestMatrix) and subject.name == "harvest":
            self._prepare_levels(subject, self._stage)
        if (request, turn) == self._asked:
            return
        if isinstance(subject, StepMatrix) and zoom is None:
            self._prepare_steps(request, subject)
        same_subject = self._asked is not None and self._asked[0].subject.name == subject.name
        self._asked = request, turn
        if request in self._ahead:
            workspace.jobs.cancel(self._job)
            self._frame = self._ahead[request] | turn
        else:
            begin = workspace.jobs.queue if same_subject else workspace.jobs.start
            begin(
                self._job, lambda stop: draw(request, stop), lambda frame: self._show(frame, turn)
            )

    def do_look(
        self,
        turn: int,
        stage: list[int],
        subject: str = "",
        zoom: Any = None,
        size: Any = None,
        zoom_version: int = 0,
    ) -> None:
        """The browser's stage has this size, and shows this window of a matrix, or all of it."""
        self._turn, self._stage, self._size = turn, _pixels(stage), size and _pixels(size)
        if (
            zoom_version != self._work.zoom_version
        ):  # a talk has moved on since the frame that this is about
            self._size = None
        elif subject:
            self._work.zoom(subject, zoom and Window(*map(int, zoom)))
        self.invalidate()

    def do_enter(self, position: int, level: int) -> None:
        self._work.levels.enter(position, level)

    def do_leave(self) -> None:
        self._work.levels.leave()

    def do_drill(self, position: int, level: int) -> None:
        display = self._work.display
        if display is not None and display.parts_of(position, level) is not None:
            self._workspace.drill(display.at_depth(level)[position])

    def do_back(self, depth: int) -> None:
        self._workspace.back(depth)

    def _show(self, frame: dict[str, Any], turn: dict[str, int]) -> None:
        self._frame = frame | turn
        self.invalidate()

    def _prepare_steps(self, request: FrameRequest, subject: StepMatrix) -> None:
        """Draw every step of a path ahead of the slider, the nearest first."""
        order = sorted(range(len(subject.measured.path)), key=lambda step: abs(step - subject.step))
        requests = [request._replace(subject=StepMatrix(subject.measured, step)) for step in order]
        self._draw_ahead(requests[1:] + requests[:1])  # the first is being drawn already

    def _prepare_levels(self, subject: HarvestMatrix, stage: tuple[int, int]) -> None:
        """Draw all of each level, where that is slow enough to be felt."""
        prepared, is_whole = self._work.prepared_levels, subject.edges is None
        if prepared and is_whole and subject.display.result.network.edge_count >= _SLOW_EDGES:
            displays = sorted(prepared, key=lambda each: each is subject.display)
            palette = self._workspace.palette
            self._draw_ahead(
                [
                    FrameRequest(HarvestMatrix("harvest", each), None, stage, palette)
                    for each in displays
                ]
            )

    def _draw_ahead(self, requests: list[FrameRequest]) -> None:
        if set(requests) == self._planned:
            return
        self._planned, self._ahead = set(requests), {}
        frames = self._ahead

        def work(stop: threading.Event) -> None:
            for each in requests:
                frames[each] = draw(each, stop)

        self._workspace.jobs.start(f"{self._job} ahead", work, lambda _: None)


class ComparisonMatrix(Matrix):
    """Another method's matrix, beside the harvest's."""

    def subject(self) -> HarvestMatrix | None:
        comparison = self._work.compared
        if comparison is None or isinstance(super().subject(), StepMatrix):
            return None
        return HarvestMatrix("comparison", comparison, self._work.window_edges)

    def describe(self) -> dict[str, Any]:
        subject = self.subject()
        return {
            "title": "" if subject is None else METHODS[subject.display.result.method],
            "caption": [] if subject is None else _summary(subject),
            "keys": HARVEST_KEYS,
            "selected": _outline(subject, self._work.counterpart),
            "waiting": subject is not None,
        }


def _outline(subject: HarvestMatrix | None, index: int | None) -> dict[str, Any] | None:
    if subject is None or index is None:
        return None
    return {"index": index, "window": subject.display.layout.block(index)}


def _crumbs(workspace: Workspace) -> list[str]:
    """Inside a community, the names of the networks from the outermost to this one."""
    networks = [each.network for each in workspace.works]
    return [each.name for each in networks if each is not None and workspace.outer]


def _marks(display: Display, node: int | None) -> dict[str, Any] | None:
    """A node's rows and columns: one for each of its communities."""
    if node is None:
        return None
    layout = display.layout
    return {
        "name": layout.network.internal.display_names(np.array([node]))[0],
        "places": layout.marks_of(node),
    }


def _summary(subject: HarvestMatrix) -> list[str]:
    display = subject.display
    return [
        communities_in_words(len(display.listed)),
        f"{display.result.coverage:.0%} of edges inside",
    ]


def _pixels(size: list[int]) -> tuple[int, int]:
    height, width = (min(max(int(side), 1), _LARGEST_SIDE) for side in size)
    return height, width
