"""Saving a visitor's work on the server's disk, a moment after each change."""

import asyncio
from collections.abc import Callable
from contextvars import Context
from dataclasses import replace
from functools import partial

from dircomm_app.shell import limits
from dircomm_app.shell.links import link_of, network_key
from dircomm_app.shell.work_store import WorkStore
from dircomm_app.state.jobs import Jobs
from dircomm_app.state.observed import Observed, Reaction, is_same
from dircomm_app.state.workspace import Workspace
from dircomm_core.errors import InputError
from dircomm_core.session.autosaved import WorkFolder
from dircomm_core.session.edits import Edits, Tally
from dircomm_core.session.view_state import CHOICES
from dircomm_core.storage.saving.references import stays_in_store

DELAY_SECONDS, RETRY_SECONDS = 1.0, 5.0
_BYTES_AN_EDGE = 4  # at least


class Autosave(Observed):
    """It saves only what a link cannot bring back, so a visitor who only looks leaves nothing."""

    is_started = False  # whether the open work is on disk, or on its way
    is_behind = False  # whether an edit has yet to reach the disk
    problem = ""

    def __init__(
        self, workspace: Workspace, store: WorkStore, folder_now: Callable[[], WorkFolder]
    ) -> None:
        self._workspace, self._store, self._folder_now = workspace, store, folder_now
        # Not the workspace's jobs, which end when another network opens.
        self._jobs = Jobs(lambda: None, self._fail)
        self._folder: WorkFolder | None = None
        self._timer: asyncio.TimerHandle | None = None
        self._noted: list[object] = []  # the state at the last change
        self._has_given_up = False
        self._edits: list[Edits] = []  # those on disk
        self._reaction = Reaction(self._jobs.loop, self._note_change)
        self._reaction.run()

    def go_on_in(self, folder: WorkFolder | None) -> None:
        """Finish with the work that is open. The next was read from `folder`, or is new."""
        self.flush()
        self._folder, self.is_started, self.is_behind = folder, folder is not None, False
        self._noted, self._edits, self.problem, self._has_given_up = [], [], "", False

    def flush(self, *, waits: bool = False) -> None:
        """Save now what waits for its time: in the background, or with `waits` in this thread."""
        self._reaction.run()
        if self._timer is not None:
            self._timer.cancel()
        elif not (waits and self._jobs.labels):  # a thread that is writing would end with Python
            return
        self._timer, workspace = None, self._workspace
        folder = self._folder = self._folder or self._folder_now()
        works = [
            saved if work.progress is None else replace(saved, found=None)  # it is harvested anew
            for work, saved in zip(workspace.works, workspace.as_saved(), strict=True)
        ]
        made = Tally.of_all([each.edits.made_since(Edits()) for each in works]).in_words()
        title = works[0].network.name if workspace.offer is None else workspace.offer.title
        about = {"title": title, "made": made, "link": link_of(workspace)}

        def write(_: object) -> list[Edits] | None:
            """Returns what is now on disk, or None if the work is too large."""
            network = works[0].network
            size = 0 if stays_in_store(network) else _BYTES_AN_EDGE * network.edge_count
            if size <= limits.SAVED_BYTES.each:
                try:
                    self._store.prepare(folder)
                    folder.write(works, about)
                except OSError as error:
                    raise InputError(f"The server's disk refused: {error.strerror}.") from error
                self._store.make_room(folder)
            return [each.edits for each in works] if folder.exists() else None

        if waits:
            write(None)
        else:
            self._jobs.queue(folder.path.name, write, partial(self._note_saved, folder))

    def end(self) -> None:
        """Save nothing more."""
        self._reaction.end()
        self._jobs.cancel_all()
        self.give_up(self.problem)

    def give_up(self, why: str) -> None:
        """Save no more of the work that is open, and tell the visitor why."""
        self.problem, self._has_given_up = why, True
        if self._folder is not None:
            self._jobs.cancel(self._folder.path.name)
        if self._timer is not None:
            self._timer.cancel()
            self._timer = None

    def _note_change(self) -> None:
        workspace, state = self._workspace, list[object]()
        if workspace.work.network is None:
            return
        for work in workspace.works:
            state += [work, work.progress is None and work.found, work.edits, work.settings]
            state += [getattr(work.view, name) for name in CHOICES]
        if not self.is_started and _is_more_than_a_link(workspace):
            self.is_started, self._noted = True, []
        is_new = len(state) != len(self._noted) or not all(map(is_same, state, self._noted))
        if self.is_started and is_new:
            self._noted = state
            self.is_behind = [each.edits for each in workspace.works] != self._edits
            self._flush_after(DELAY_SECONDS)

    def _flush_after(self, seconds: float) -> None:
        if self._timer is None and self.is_started and not self._has_given_up:
            # In a context of its own, as the present one holds the page.
            self._timer = self._jobs.loop.call_later(seconds, self.flush, context=Context())

    def _note_saved(self, folder: WorkFolder, edits: list[Edits] | None) -> None:
        if folder is self._folder and edits is None:  # trying again would only write it all again
            self.give_up(f"It needs more than {limits.SAVED_BYTES.each >> 20:,} MB, the limit.")
        elif folder is self._folder and edits is not None:
            self._edits, self.problem = edits, ""
            self.is_behind = [each.edits for each in self._workspace.works] != edits

    def _fail(self, message: str) -> None:
        self.problem = message
        self._flush_after(RETRY_SECONDS)


def _is_more_than_a_link(workspace: Workspace) -> bool:
    work = workspace.work
    is_tested = work.display is not None and work.display.assessed
    is_changed = work.history.done or work.is_harvested_again or is_tested
    return bool(is_changed or workspace.outer or not network_key(workspace))
