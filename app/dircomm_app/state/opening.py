"""A visitor's own file, from its upload through the preview to the workspace."""

import threading
from collections.abc import Callable, Mapping
from dataclasses import asdict
from functools import partial
from typing import Any

import param
from param import Parameter

import dircomm_core as dc
from dircomm_app.catalogue import UPLOAD, Offer
from dircomm_app.state.jobs import Done, Jobs, Work
from dircomm_app.state.transfers import Upload
from dircomm_app.state.workspace import Workspace
from dircomm_core.reading import Preview, ReadOptions, preview, read_with
from dircomm_core.reading.source import NamedPath
from dircomm_core.saving import is_saved, load_upload
from dircomm_core.workers import StoppedError

SLOTS = ("edges", "nodes")
_WAIT_SECONDS = 0.3
_NODE_OPTIONS = ("node_id", "node_name")


class Opening(param.Parameterized):
    """The whole file is read behind the preview, so that its report comes before the harvest."""

    uploads: Parameter[dict[str, Upload]] = param.Dict({}, doc="By slot.")
    options: Parameter[dict[str, Any]] = param.Dict({}, doc="The reading options that were set.")
    preview: Parameter[Preview | None] = Parameter()
    share: Parameter[float | None] = Parameter(doc="How much is read; None unless reading.")
    result: Parameter[dc.Network | dc.Harvest | None] = Parameter()
    waiting = param.String("", doc="Why the reading has not had its turn.")
    problem = param.String("")
    confirmed = param.Boolean(False, doc="Open it as soon as it is read.")

    def __init__(self, workspace: Workspace, admit: Callable[[int], None]) -> None:
        """`admit` raises `InputError` if the server has no room for so many more bytes."""
        super().__init__()
        self._workspace, self._admit = workspace, admit
        self._opened_bytes = 0
        # Not the workspace's jobs: what is on screen goes on, and ends, apart from this.
        self._jobs = Jobs(lambda: None, self._fail, workspace.jobs.visitor)

    @property
    def uploaded_bytes(self) -> int:
        """Of the files in the preview, and of those that the visitor's network was read from."""
        return self._opened_bytes + sum(each.size for each in self.uploads.values())

    def begin(self, slot: str, name: str, size: int) -> None:
        if slot == "edges":
            self.cancel()
        elif slot != "nodes" or "edges" not in self.uploads:
            return
        self._discard(slot)
        try:
            upload = Upload(name, size)
            self._admit(size)
        except dc.InputError as error:
            return self._refuse(slot, error)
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
        self.param.trigger("uploads")
        if upload.complete:
            self._look()
        return not upload.complete

    def choose(self, changes: Mapping[str, Any]) -> None:
        """Change reading options. None leaves one to the file."""
        options = {**self.options, **changes}
        if {"header", "separator", "encoding", "format", "part"} & changes.keys():
            options |= dict.fromkeys(("source", "target", "weight"))  # other columns, other names
        self.options = {name: value for name, value in options.items() if value is not None}
        self._look()

    def drop_nodes(self) -> None:
        self._discard("nodes")
        self.choose(dict.fromkeys(_NODE_OPTIONS))

    def confirm(self) -> None:
        if self.result is None:
            self.confirmed = bool(self.uploads) and not self.problem
            return
        result, workspace = self.result, self._workspace
        offer = Offer(self.uploads["edges"].name, lambda: result)
        self._opened_bytes = sum(each.size for each in self.uploads.values())
        self.cancel()
        workspace.catalogue = {**workspace.catalogue, UPLOAD: offer}
        workspace.open(offer)

    def cancel(self) -> None:
        self._pause()
        for slot in SLOTS:
            self._discard(slot)
        self.param.update(options={}, preview=None)

    def drop_unfinished(self) -> None:
        """The page that was sending is gone."""
        if "edges" in self.uploads and not self.uploads["edges"].complete:
            self.cancel()
        elif "nodes" in self.uploads and not self.uploads["nodes"].complete:
            self.drop_nodes()

    def _refuse(self, slot: str, error: dc.InputError) -> None:
        if slot == "edges":
            self.cancel()
        else:
            self.drop_nodes()
        self._workspace.fail(str(error))

    def _discard(self, slot: str) -> None:
        if slot in self.uploads:
            self.uploads[slot].remove()
            self.uploads = {name: each for name, each in self.uploads.items() if name != slot}

    def _pause(self) -> None:
        self._jobs.cancel_all()
        self.param.update(share=None, result=None, problem="", confirmed=False)

    def _look(self) -> None:
        self._pause()
        if not self.uploads or not all(each.complete for each in self.uploads.values()):
            return
        path, nodes = (
            self.uploads[slot].named_path if slot in self.uploads else None for slot in SLOTS
        )
        assert path is not None
        try:
            options = ReadOptions(**self.options)
        except dc.InputError as error:
            return self._fail(str(error))

        def show(shown: Preview) -> None:
            self.preview = shown
            if shown.problem is not None:
                return self._fail(shown.problem)
            self._start(partial(self._read, path, nodes, options), self._hold)

        self.share = 0.0
        if is_saved(path):
            self._start(lambda _: load_upload(path), self._hold)
        else:
            self._start(lambda _: preview(path, nodes, **asdict(options)), show)

    def _start(self, work: Work, done: Done) -> None:
        self._jobs.start("read", work, done, is_slow=True)
        self._jobs.loop.call_later(_WAIT_SECONDS, self._note_waiting)

    def _note_waiting(self) -> None:
        self.waiting = self._jobs.waiting
        if self.waiting:
            self._jobs.loop.call_later(_WAIT_SECONDS, self._note_waiting)

    def _read(
        self, path: NamedPath, nodes: NamedPath | None, options: ReadOptions, stop: threading.Event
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

        return read_with(path, nodes, options, progress)

    def _hold(self, result: dc.Network | dc.Harvest) -> None:
        self.param.update(result=result, share=None)
        if self.confirmed:
            self.confirm()

    def _fail(self, message: str) -> None:
        self.param.update(problem=message, share=None, confirmed=False)
