"""The menu of files made from what is on screen."""

import base64
import itertools
import threading
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import PurePath
from typing import Any

from dircomm_app.state.exports import EXACT, page_planner, writer, writing
from dircomm_app.state.transfers import TemporaryFile
from dircomm_app.state.work import Work
from dircomm_app.state.workspace import Workspace
from dircomm_app.views.common.view import View
from dircomm_core.exporting.formats import FORMATS, INTERACTIVE
from dircomm_core.session.edits import Edits

_SAVED = "harvest.dircomm"
_ABOUT = {
    "harvest": ("Save the work", "Network, communities, names and scenes"),
    "interactive": ("Interactive page", "This view, the path and the scenes, offline"),
    "report": ("Report", "One page to read or print, with no script"),
    "memberships": ("Memberships", "One row a node, role and community"),
    "communities": ("Communities", "One row a community, with its measures"),
    "network": ("Network", "With its communities, for Gephi or igraph"),
    "matrix": ("Matrix", "As on screen, at print size"),
    "scatter": ("Scatters", "Size against φ and commonality"),
    "flows": ("Flows", "The edges between communities"),
    "bridges": ("Bridges", "The nodes that join two communities"),
    "map": ("Map", "Who draws on whom, as on screen"),
    "timeline": ("Timeline", "Each community's edges by period"),
    "categories": ("Categories", "Communities against a node attribute"),
    "path": ("Path", "Of the largest community"),
}
_HINTS = {
    ".csv": "Safe in a spreadsheet: text that would run as a formula gets an apostrophe",
    ".gif": "Animated",
}


class Downloads(View):
    """A file is written to disk in a thread, and the browser fetches it a chunk at a time."""

    shared_styles = ("dialog",)

    def __init__(self, workspace: Workspace) -> None:
        self._files: dict[int, TemporaryFile] = {}
        self._numbers = itertools.count()
        self._page: Any = None  # planned, until its notice is answered
        super().__init__(workspace)
        self.follower.at_end(self._remove_files)

    def describe(self) -> dict[str, Any]:
        workspace, work, about = self._workspace, self._work, dict(_ABOUT)
        if work.path is not None:
            about["path"] = "Path", f"Step {work.step + 1} from {work.path.title}"
        if work.attribute is not None:
            about["categories"] = "Categories", f"Communities against {work.attribute}"
        if work.span is not None:
            about["flows"] = "Flows", f"The edges of {work.span} between communities"
        has = {"attribute": work.attribute is not None, "dates": bool(work.periods)}
        rows: dict[str, dict[str, Any]] = {}
        for each in (INTERACTIVE, *FORMATS.values()):
            stem = PurePath(each.filename).stem
            title, text = about.get(stem, (each.title, ""))
            row = {"title": title, "text": text, "group": each.group, "files": []}
            if has.get(each.needs or "", True):
                rows.setdefault(stem, row)["files"] += _buttons(each.filename)
        busy = (name.split()[1] for name in workspace.activity.busy if name.startswith("download "))
        return {
            "rows": list(rows.values()),
            "ready": workspace.work.display is not None,
            "writing": list(busy),
            "notice": None if self._page is None else self._page.notice,
        }

    def do_download(self, name: str) -> None:
        if name != INTERACTIVE.filename:
            self._write(name, writer(self._workspace, name))
        elif (plan := page_planner(self._workspace)) is not None:
            self._workspace.jobs.start(f"download {name}", plan, self._ask, "Planning the page")

    def do_answer(self, agreed: bool) -> None:
        page, name = self._page, INTERACTIVE.filename
        self._ask(None)
        if agreed and page is not None:
            self._write(name, writing(name, page.write))

    def _ask(self, page: Any) -> None:
        self._page = page
        self.invalidate()

    def _write(self, name: str, write: Callable[[threading.Event], TemporaryFile] | None) -> None:
        if write is not None:
            saved = [(each, each.edits) for each in self._workspace.works if name == _SAVED]
            offer = partial(self._offer, saved)
            self._workspace.jobs.start(f"download {name}", write, offer, f"Writing {name}")

    def do_fetch(self, number: int, offset: int) -> None:
        file = self._files.get(number)
        if file is None:
            return
        chunk, size = file.chunk_at(offset), file.path.stat().st_size
        end = offset + len(chunk)
        data = base64.b64encode(chunk).decode()
        self.tell({"number": number, "name": file.name, "data": data, "end": end, "size": size})
        if end >= size:
            self._files.pop(number).remove()

    def _remove_files(self) -> None:
        while self._files:
            self._files.popitem()[1].remove()

    def _offer(self, saved: list[tuple[Work, Edits]], file: TemporaryFile) -> None:
        for work, edits in saved:
            work.safe_edits = edits
        number = next(self._numbers)
        self._files[number] = file
        self.do_fetch(number, 0)


def _buttons(filename: str) -> Iterator[tuple[str, str, str]]:
    """The name, label and hint of each form of a file."""
    stem, suffix = PurePath(filename).stem, PurePath(filename).suffix
    labels = {".dircomm": ".dircomm", ".parquet": "Parquet", ".graphml": "GraphML"}
    yield filename, labels.get(suffix, suffix[1:].upper()), _HINTS.get(suffix, "")
    if suffix == ".csv":
        yield f"{stem}{EXACT}.csv", "exact CSV", "For programs: all text is exactly as it is"
