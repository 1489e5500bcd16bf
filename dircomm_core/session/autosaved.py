"""Work that is saved as it goes, in a folder of its own. docs/file-format.md specifies it.

Each network and each harvest has a file that is written once. An edit rewrites only the small
index, which is replaced last and atomically, so a killed process leaves the last whole state.
"""

import os
import secrets
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import BinaryIO
from weakref import WeakKeyDictionary

from dircomm_core.errors import InputError
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.model import Network
from dircomm_core.session.stored import read_edits, write_edits
from dircomm_core.session.work import SavedWork
from dircomm_core.settings import settings_from
from dircomm_core.storage.saving.archive import Reader, Writer, entry, require
from dircomm_core.storage.saving.atomic import replacing
from dircomm_core.storage.saving.columns import Record
from dircomm_core.storage.saving.files import NetworkMember, reading, writing
from dircomm_core.storage.saving.harvests import read_harvest, write_harvest
from dircomm_core.storage.saving.values import from_json, to_json

VERSION = 1
INDEX = "work.zip"
_FORMAT, _NAME = "dircomm-work", "The saved work"


class WorkFolder:
    """One piece of work on disk."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._files: WeakKeyDictionary[Network | Harvest, str] = WeakKeyDictionary()
        self._lock = threading.Lock()

    def write(self, works: Sequence[SavedWork], about: Record) -> None:
        """Save the works, outermost first, with what `about()` is to return."""
        with self._lock:
            self._write(works, about)

    def _write(self, works: Sequence[SavedWork], about: Record) -> None:
        records = [self._record(each) for each in works]
        with self._writing(INDEX) as (out, _):
            out.json("about.json", about)
            for depth, (work, record) in enumerate(zip(works, records, strict=True)):
                out.folder = f"{depth}/"
                record["edits"] = write_edits(out, work.edits, work.view, work.network)
            out.folder = ""
            out.json("works.json", records)
        needed = {INDEX, *(each[kind] for each in records for kind in ("network", "harvest"))}
        for path in self.path.glob("*.zip"):
            if path.name not in needed:
                with suppress(OSError):  # it is tried again with the next edit
                    path.unlink()

    def exists(self) -> bool:
        return os.path.isfile(self.path / INDEX)

    def about(self) -> Record:
        with self._reading(INDEX) as (source, _):
            return dict(source.json("about.json"))

    def read(self) -> list[SavedWork]:
        """Raises `InputError` if the folder is gone or damaged."""
        with self._reading(INDEX) as (source, _):
            works = [self._work(source, record) for record in source.json("works.json")]
            require(works, "it holds no network")
            return works

    def _record(self, work: SavedWork) -> Record:
        def write_network(out: Writer, file: BinaryIO) -> None:
            NetworkMember(file).write(out, work.network)

        def write_found(found: Harvest, out: Writer, _: BinaryIO) -> None:
            out.json("harvest.json", write_harvest(out, "harvest", found, work.network))

        record: Record = {
            "network": self._file_of(work.network, "network", write_network),
            "harvest": None,
            "settings": {name: to_json(value, set()) for name, value in work.settings.items()},
            "meaning": work.meaning,
        }
        if work.found is not None:
            record["harvest"] = self._file_of(
                work.found, "harvest", partial(write_found, work.found)
            )
        return record

    def _work(self, index: Reader, record: Record) -> SavedWork:
        with self._reading(name := entry(record, "network", str)) as (source, file):
            network = NetworkMember(file, _NAME).read(source)
        self._files[network], found = name, None
        if (name := entry(record, "harvest", str, None)) is not None:
            with self._reading(name) as (source, _):
                found = read_harvest(source, source.json("harvest.json"), network)
            self._files[found] = name
        settings = {key: from_json(each) for key, each in entry(record, "settings", dict).items()}
        settings_from(settings)
        edits, view = read_edits(index, entry(record, "edits", dict), network)
        return SavedWork(network, found, edits, view, settings, entry(record, "meaning", str))

    def _file_of(
        self, value: Network | Harvest, kind: str, write: Callable[[Writer, BinaryIO], None]
    ) -> str:
        name = self._files.get(value)
        if name is None or not (self.path / name).exists():
            name = f"{kind}-{secrets.token_hex(6)}.zip"
            with self._writing(name) as opened:
                write(*opened)
            self._files[value] = name
        return name

    @contextmanager
    def _writing(self, name: str) -> Iterator[tuple[Writer, BinaryIO]]:
        with replacing(self.path / name) as file, writing(file, VERSION, _FORMAT) as out:
            yield out, file

    @contextmanager
    def _reading(self, name: str) -> Iterator[tuple[Reader, BinaryIO]]:
        try:
            with (
                open(self.path / Path(name).name, "rb") as file,
                reading(file, _NAME, VERSION) as (source, _),
            ):
                yield source, file
        except OSError as error:
            raise InputError(f"{_NAME} cannot be read: {error.strerror}.") from error
