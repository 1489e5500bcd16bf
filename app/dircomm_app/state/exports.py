"""Files made from what is on screen."""

import io
import threading
from collections.abc import Callable
from typing import Any, BinaryIO

import dircomm_core as dc
from dircomm_app.state.display import Display
from dircomm_app.state.transfers import TemporaryFile
from dircomm_app.state.workspace import Workspace
from dircomm_core.export.formats import FORMATS, INTERACTIVE
from dircomm_core.export.options import Options
from dircomm_core.export.pages import planned_page
from dircomm_core.workers import StoppedError

EXACT = "-exact"  # in the name of a CSV file whose text is not made safe for spreadsheets


def writer(workspace: Workspace, name: str) -> Callable[[threading.Event], TemporaryFile] | None:
    """The work that writes this file as the screen is now, or None if there is no such file."""
    chosen, display = FORMATS.get(name.replace(EXACT, "")), workspace.work.display
    # Saving takes all of the work; any other file shows what is on screen.
    result = (
        workspace.work.result if display is None or name.endswith(".dircomm") else _shown(display)
    )
    if result is None or chosen is None:
        return None
    options = _options(workspace, name)
    return writing(name, lambda file: chosen.write(result, file, options))


def page_planner(workspace: Workspace) -> Callable[[threading.Event], Any] | None:
    """The work that plans the interactive page, so that its notice can be read first."""
    result, options = workspace.work.result, _options(workspace, INTERACTIVE.filename)
    return None if result is None else lambda _: planned_page(result, options)


def writing(
    name: str, fill: Callable[[BinaryIO], None]
) -> Callable[[threading.Event], TemporaryFile]:
    def write(stop: threading.Event) -> TemporaryFile:
        file = TemporaryFile(name)
        with _StoppableFile(io.FileIO(file.path, "w"), stop) as opened:
            fill(opened)
        return file

    return write


def _shown(display: Display) -> dc.Harvest:
    if display.tells_chance:
        return display.result
    unmarked = tuple(each.internal.copy_with(above_chance=None) for each in display.result)
    return display.result.internal.replace(communities=unmarked, chance=None)


def _options(workspace: Workspace, name: str) -> Options:
    trail, comparison = workspace.work.trail, workspace.work.comparison
    periods = workspace.work.periods
    is_coloured = workspace.work.coloured or not name.startswith("scatter")
    return Options(
        spreadsheet=EXACT not in name,
        attribute=workspace.work.attribute if is_coloured else None,
        path=None if trail is None else trail.path,
        theme=workspace.theme,
        date=None if periods is None else periods.dating.attribute,
        period=None if periods is None else periods.length.name,
        step=None if trail is None else workspace.work.step,
        window=workspace.work.zooms.get("path" if name.startswith("path") else "harvest"),
        role=workspace.work.category_role,
        comparison=None if comparison is None else comparison.result,
        meaning=workspace.offer.description if workspace.offer and not workspace.outer else None,
    )


class _StoppableFile(io.BufferedWriter):
    def __init__(self, raw: io.FileIO, stop: threading.Event) -> None:
        super().__init__(raw)
        self._stop = stop

    def write(self, data: Any) -> int:
        if self._stop.is_set():
            self._stop = threading.Event()  # once, so that the writer can tidy up
            raise StoppedError
        return super().write(data)
