"""Write files so that a failure leaves what was there before."""

import io
import os
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import BinaryIO

from dircomm_core.errors import InputError
from dircomm_core.storage.saving.staging import Stage, staging


class Drafts:
    """Files that replace older ones together."""

    def __init__(self, cleanup: ExitStack) -> None:
        self._cleanup = cleanup
        self._stages: dict[Path, Stage] = {}

    @contextmanager
    def open(self, path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
        target = Path(os.path.realpath(path))
        draft = self.stage_for(path, target).new / target.name
        with io.BufferedWriter(raw := io.FileIO(draft, "w")) as file:
            raw.name = str(target)  # a saved harvest finds its store from where it will lie
            if target.exists():
                draft.chmod(target.stat().st_mode & 0o777)
            yield file
            file.flush()
            os.fsync(file.fileno())

    def stage_for(self, path: str | os.PathLike[str], target: Path) -> Stage:
        if target.exists() and not target.is_file():
            kind = "a folder" if target.is_dir() else "not a regular file"
            raise InputError(f"Cannot write {path}: it is {kind}.")
        if not target.parent.is_dir():
            raise InputError(f"Cannot write {path}: there is no folder {Path(path).parent}.")
        if target.parent not in self._stages:
            try:
                self._stages[target.parent] = self._cleanup.enter_context(staging(target.parent))
            except OSError as error:
                raise InputError(f"Cannot write {path}: {error.strerror}.") from error
        return self._stages[target.parent]

    def commit(self) -> None:
        for stage in self._stages.values():
            stage.make_room()
        for stage in self._stages.values():
            stage.commit()


@contextmanager
def replacing_together() -> Iterator[Drafts]:
    """The drafts take their places once the block has ended without an error."""
    with ExitStack() as cleanup:
        yield (drafts := Drafts(cleanup))
        drafts.commit()


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """A new file that takes the place of `path` once the block has ended without an error."""
    with replacing_together() as drafts, drafts.open(path) as file:
        yield file


def check_writable(path: str | os.PathLike[str]) -> None:
    """Fail now, rather than after long work, if `replacing` could not write there.

    Like any write, this first settles what a killed run left in the folder.
    """
    with ExitStack() as cleanup:
        Drafts(cleanup).stage_for(path, Path(os.path.realpath(path)))
