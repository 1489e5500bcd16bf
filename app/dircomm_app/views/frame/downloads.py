"""The menu of files made from what is on screen."""

import base64
import itertools
import threading
from collections.abc import Callable, Iterator
from pathlib import PurePath
from typing import Any

from dircomm_app.state.exports import EXACT, page_planner, writer, writing
from dircomm_app.state.transfers import TemporaryFile
from dircomm_app.state.workspace import Workspace
from dircomm_app.views.common.view import View
from dircomm_core.export.formats import FORMATS, INTERACTIVE

_ABOUT = {
    "harvest": ("Save the work", "Network, communities, names and scenes"),
    "interactive": ("Interactive page", "This explorer with the path and the scenes, offline"),
    "report": ("Report", "One page to read or print, with no script"),
    "memberships": ("Memberships", "One row a node, role and community"),
    "communities": ("Communities", "One row a community, with its measures"),
    "network": ("Network", "With its communities, for Gephi or igraph"),
    "matrix": ("Matrix", "Of the whole harvest, at print size"),
    "scatter": ("Scatters", "Size against φ and commonality"),
    "flows": ("Flows", "The edges between communities"),
    "bridges": ("Bridges", "The nodes that join two communities"),
    "map": ("Map", "Communities by size, and who draws on whom"),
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

    watches = ("display", "trail", "step", "zooms", "attribute", "periods", "busy")
    shared_styles = ("dialog",)

    def __init__(self, workspace: Workspace) -> None:
        self._files: dict[int, TemporaryFile] = {}
        self._numbers = itertools.count()
        self._page: Any = None  # planned, until its notice is answered
        super().__init__(workspace)
        self.follower.at_end(self._remove_files)

    def describe(self) -> dict[str, Any]:
        workspace, about = self._workspace, dict(_ABOUT)
        if workspace.work.trail is not None:
            about["path"] = (
                "Path",
                f"Step {workspace.work.step + 1} from {workspace.work.trail.title}",
            )
        if "harvest" in workspace.work.zooms:
            about["matrix"] = "Matrix", "Of the harvest, as you zoomed it"
        if workspace.work.attribute is not None:
            about["categories"] = "Categories", f"Communities against {workspace.work.attribute}"
        has = {
            "attribute": workspace.work.attribute is not None,
            "dates": bool(workspace.work.periods),
        }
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
            self._workspace.jobs.start(f"download {name}", write, self._offer, f"Writing {name}")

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

    def _offer(self, file: TemporaryFile) -> None:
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
