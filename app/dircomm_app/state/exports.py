"""Files made from what is on screen."""

import io
import threading
from collections.abc import Callable
from dataclasses import replace
from typing import Any, BinaryIO

import dircomm_core as dc
from dircomm_app.state.transfers import TemporaryFile
from dircomm_app.state.workspace import Workspace
from dircomm_core.exporting.formats import FORMATS, INTERACTIVE
from dircomm_core.exporting.options import Options
from dircomm_core.exporting.pages import planned_page
from dircomm_core.session.display import Display
from dircomm_core.session.view_state import ViewState
from dircomm_core.session.work import harvest_of
from dircomm_core.workers import StoppedError

EXACT = "-exact"  # in the name of a CSV file whose text is not made safe for spreadsheets


def writer(workspace: Workspace, name: str) -> Callable[[threading.Event], TemporaryFile] | None:
    """The work that writes this file as the screen is now, or None if there is no such file."""
    chosen, display = FORMATS.get(name.replace(EXACT, "")), workspace.work.display
    if chosen is None or display is None:
        return None
    options, works = _options(workspace, name), workspace.as_saved()
    if name.endswith(".dircomm"):  # all of the work; any other file shows what is on screen
        return writing(name, lambda file: chosen.write(harvest_of(works), file, options))
    return writing(name, lambda file: chosen.write(_shown(display), file, options))


def page_planner(workspace: Workspace) -> Callable[[threading.Event], Any] | None:
    """The work that plans the interactive page, so that its notice can be read first."""
    work, options = workspace.work, _options(workspace, INTERACTIVE.filename)
    if work.display is None or (saved := work.as_saved()) is None:
        return None
    if work.replay_step is not None:  # a page has the replay only as a scene
        options = options._replace(view=ViewState(theme=work.view.theme), path=None)
    return lambda _: planned_page(harvest_of([saved]), options)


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
    work, offer = workspace.work, workspace.offer
    view = replace(work.view, attribute=work.attribute, time_window=work.span and work.span.text)
    if (periods := work.periods) is not None:  # those in force, which a link may not have named
        view = replace(
            view, date_attribute=periods.dating.attribute, period_length=periods.length.name
        )
    return Options(
        spreadsheet=EXACT not in name,
        view=view,
        path=None if work.path is None else work.path.path,
        compared=None if work.compared is None else work.compared.result,
        meaning=work.meaning or (offer and offer.description) or None,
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
