"""A visitor's own file, from its upload through the preview to the workspace."""

import threading
from collections.abc import Callable, Mapping
from dataclasses import asdict
from functools import partial
from typing import Any

import dircomm_core as dc
from dircomm_app.shell.catalogue import UPLOAD
from dircomm_app.state.jobs import Done, Jobs, Work
from dircomm_app.state.observed import Observed
from dircomm_app.state.offer import Offer
from dircomm_app.state.transfers import Upload, check_together
from dircomm_app.state.workspace import Workspace
from dircomm_core.errors import ChoiceError
from dircomm_core.files import read_with
from dircomm_core.model.network.report import counted
from dircomm_core.read import Preview, ReadOptions, preview
from dircomm_core.read.previewing import MOST_BYTES_DATED, evident_time, with_problem
from dircomm_core.read.source import NamedPath
from dircomm_core.session.saved import load_upload
from dircomm_core.storage.saving import is_saved
from dircomm_core.workers import StoppedError

_WAIT_SECONDS = 0.3
_NODE_OPTIONS = ("node_id", "node_name")


class Opening(Observed):
    """The whole file is read behind the preview, so that its report comes before the harvest."""

    preview: Preview | None = None
    share: float | None = None  # how much is read; None unless reading
    result: dc.Network | dc.Harvest | None = None
    waiting = ""  # why the reading has not had its turn
    problem = ""
    confirmed = False  # open it as soon as it is read

    def __init__(self, workspace: Workspace, admit: Callable[[int], None]) -> None:
        """`admit` raises `InputError` if the server has no room for so many more bytes."""
        self.uploads: dict[str, Upload] = {}  # by slot
        self.options: dict[str, Any] = {}  # the reading options that were set
        self._workspace, self._admit = workspace, admit
        self._opened_bytes, self._more_follow = 0, False
        self._seeks_time, self._guessed_time = True, False
        # Not the workspace's jobs: what is on screen goes on, and ends, apart from this.
        self._jobs = Jobs(lambda: None, self._fail, workspace.jobs.visitor)

    @property
    def uploaded_bytes(self) -> int:
        """Of the files in the preview, and of those that the visitor's network was read from."""
        return self._opened_bytes + sum(each.size for each in self.uploads.values())

    @property
    def files(self) -> list[Upload]:
        """Those that hold the edges."""
        return [each for slot, each in self.uploads.items() if slot != "nodes"]

    @property
    def title(self) -> str:
        first, *others = sorted(each.name for each in self.files)
        return first + (f" and {counted(len(others), 'more file')}" if others else "")

    @property
    def is_sent(self) -> bool:
        return not self._more_follow and all(each.complete for each in self.uploads.values())

    def begin(self, slot: str, name: str, size: int, more_follow: bool = False) -> None:
        """The slot "edges" starts afresh, and any but "nodes" adds a file to it."""
        if slot == "edges":
            self.cancel()
        elif "edges" not in self.uploads:
            return
        self._discard(slot)
        try:
            upload = Upload(name, size)
            if slot != "nodes":
                check_together([*self.files, upload])
            self._admit(size)
        except dc.InputError as error:
            return self._refuse(slot, error)
        self._more_follow = more_follow
        self.uploads = {**self.uploads, slot: upload}
        self._pause()

    def receive(self, slot: str, offset: int, chunk: bytes) -> bool:
        """Store the next chunk, and say whether more are wanted."""
        upload = self.uploads.get(slot)
        if upload is None or offset != upload.received:
            return False
        try:
            upload.append(chunk)
        except dc.InputError as error:
            self._refuse(slot, error)
            return False
        if upload.complete:
            self._look()
        return not upload.complete

    def choose(self, changes: Mapping[str, Any]) -> None:
        """Change reading options. None leaves one to the file."""
        options = {**self.options, **changes}
        if "time" in changes:
            self._seeks_time = self._guessed_time = False
        if {"header", "separator", "encoding", "format", "part"} & changes.keys():
            columns = {"source", "target", "weight", "time"} - changes.keys()
            options |= dict.fromkeys(columns)  # other columns, other names
        if options.get("time") is None and changes.get("day_first") is None:
            options["day_first"] = None
        self.options = {name: value for name, value in options.items() if value is not None}
        self._look()

    def drop_nodes(self) -> None:
        self._more_follow = False
        self._discard("nodes")
        self.choose(dict.fromkeys(_NODE_OPTIONS))

    def confirm(self) -> None:
        if self.result is None:
            self.confirmed = bool(self.uploads) and not self.problem
            return
        result, workspace = self.result, self._workspace
        offer = Offer(self.title, lambda: result)
        self._opened_bytes = sum(each.size for each in self.uploads.values())
        self.cancel()
        workspace.catalogue = {**workspace.catalogue, UPLOAD: offer}
        workspace.open(offer)

    def cancel(self) -> None:
        self._pause()
        self._more_follow = False
        for slot in list(self.uploads):
            self._discard(slot)
        self._seeks_time, self._guessed_time = True, False
        self.options, self.preview = {}, None

    def drop_unfinished(self) -> None:
        """The page that was sending is gone."""
        if self._more_follow or not all(each.complete for each in self.files):
            self.cancel()
        elif "nodes" in self.uploads and not self.uploads["nodes"].complete:
            self.drop_nodes()

    def _refuse(self, slot: str, error: dc.InputError) -> None:
        if slot == "nodes":
            self.drop_nodes()
        else:
            self.cancel()
        self._workspace.activity.fail(str(error))

    def _discard(self, slot: str) -> None:
        if slot in self.uploads:
            self.uploads[slot].remove()
            self.uploads = {name: each for name, each in self.uploads.items() if name != slot}

    def _pause(self) -> None:
        self._jobs.cancel_all()
        self.share, self.result, self.problem, self.confirmed = None, None, "", False

    def _look(self) -> None:
        self._pause()
        if not self.uploads or not self.is_sent:
            return
        paths = [each.named_path for each in self.files]
        nodes = self.uploads["nodes"].named_path if "nodes" in self.uploads else None
        try:
            options = ReadOptions(**self.options)
        except dc.InputError as error:
            return self._fail(str(error))

        def show(shown: Preview) -> None:
            is_small = sum(each.size for each in self.files) <= MOST_BYTES_DATED
            if self._seeks_time and shown.unused_time and is_small and shown.problem is None:
                return self._start(lambda _: evident_time(paths, asdict(options)), self._guess_time)
            self.preview = shown
            if shown.problem is not None:
                return self._fail(shown.problem)
            self._start(partial(read, shown), hold)

        def read(shown: Preview, stop: threading.Event) -> dc.Network | Preview:
            try:
                return self._read(paths, nodes, options, stop)
            except ChoiceError as error:  # the doubt lay beyond the preview
                return with_problem(shown, error, paths, asdict(options))

        def hold(outcome: dc.Network | Preview) -> None:
            return show(outcome) if isinstance(outcome, Preview) else self._hold(outcome)

        self.share = 0.0
        if saved := [each for each in paths if is_saved(each)]:
            if len(paths) > 1:
                return self._fail(f"{saved[0].name} is saved work. Open it by itself.")
            self._start(lambda _: load_upload(saved[0]), self._hold)
        else:
            self._start(lambda _: preview(paths, nodes, **asdict(options)), show)

    def _guess_time(self, column: str | None) -> None:
        """Set the column of dates unasked. If the file then cannot be read, that is taken back."""
        confirmed = self.confirmed
        self.choose({"time": column})
        self._guessed_time, self.confirmed = column is not None, confirmed

    def _start(self, work: Work, done: Done) -> None:
        self._jobs.start("read", work, done, is_slow=True)
        self._jobs.loop.call_later(_WAIT_SECONDS, self._note_waiting)

    def _note_waiting(self) -> None:
        self.waiting = self._jobs.waiting
        if self.waiting:
            self._jobs.loop.call_later(_WAIT_SECONDS, self._note_waiting)

    def _read(
        self,
        paths: list[NamedPath],
        nodes: NamedPath | None,
        options: ReadOptions,
        stop: threading.Event,
    ) -> dc.Network:
        told = 0.0

        def tell(share: float) -> None:
            if not stop.is_set() and self.share is not None:
                self.share = share

        def progress(share: float) -> None:
            nonlocal told
            if stop.is_set():
                raise StoppedError
            if share >= told + 0.01:
                told = share
                self._jobs.loop.call_soon_threadsafe(tell, share)

        return read_with(paths, nodes, options, progress)

    def _hold(self, result: dc.Network | dc.Harvest) -> None:
        self.result, self.share = result, None
        if self.confirmed:
            self.confirm()

    def _fail(self, message: str) -> None:
        if self._guessed_time:
            return self._guess_time(None)
        self.problem, self.share, self.confirmed = message, None, False
