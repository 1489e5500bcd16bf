"""New files in a hidden folder beside their places, and the steps that put them there.

All old files leave before the first new one arrives, so files of two runs never lie side by side.
What a stage holds says how far it came, and whoever holds its lock can settle it:

    new/    the drafts. While they have this name, settling undoes everything.
    old/    the files that they replace.
    ready/  `new`, renamed once the old files have left. Settling then moves the rest in.
"""

import os
import re
import secrets
import stat
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from dircomm_core.storage.store.leftovers import remove_folders, remove_if_finished, take_lock

_NAME = re.compile(r"\.dircomm-[0-9a-f]{16}\.part")


class Stage:
    def __init__(self, path: Path) -> None:
        self.folder, self.lock = path.parent, path / "lock"
        self.new, self._old, self._ready = path / "new", path / "old", path / "ready"

    def make_room(self) -> None:
        names = _names_in(self.new)
        if len(names) > 1:
            self._old.mkdir()
            for name in names:
                if (self.folder / name).is_file():
                    (self.folder / name).rename(self._old / name)

    def commit(self) -> None:
        names = _names_in(self.new)
        if len(names) == 1:  # in one step, so that the file is never absent
            (self.new / names[0]).replace(self.folder / names[0])
        else:
            self.new.rename(self._ready)
            self._move_in(self._ready)

    def settle(self) -> None:
        self._move_in(self._ready if self._ready.exists() else self._old)
        remove_folders(self._old, self._ready, self.new)

    def _move_in(self, source: Path) -> None:
        for name in _names_in(source):
            if not os.path.lexists(self.folder / name):  # else the user has put one there since
                (source / name).rename(self.folder / name)


@contextmanager
def staging(folder: Path) -> Iterator[Stage]:
    """A new stage in this folder, which is settled and removed at the end."""
    settle_abandoned(folder)
    with ExitStack() as cleanup:
        while (stage := _new_stage(folder, cleanup)) is None:
            pass
        cleanup.callback(stage.settle)
        yield stage


def settle_abandoned(folder: Path) -> None:
    """Finish or undo what killed runs were writing into this folder."""
    for stage in _stages_in(folder):
        with ExitStack() as cleanup:
            try:
                abandoned = take_lock(cleanup.enter_context(stage.lock.open("ab")))
            except OSError:
                continue  # it is gone, or this disk has no locks to tell by
            if not abandoned:
                continue
            stage.settle()
            remove_if_finished(stage.lock)  # while locked, lest a stage that is just starting go on
        remove_if_finished(stage.lock)  # Windows removes only a closed file


def _new_stage(folder: Path, cleanup: ExitStack) -> Stage | None:
    """None if another run took it for abandoned in the moment before it was locked."""
    stage = Stage(folder / f".dircomm-{secrets.token_hex(8)}.part")
    stage.lock.parent.mkdir()
    cleanup.callback(remove_if_finished, stage.lock)
    try:
        lock = cleanup.enter_context(stage.lock.open("ab"))
        with suppress(OSError):  # a disk without locks still takes files
            if not take_lock(lock):
                return None
        stage.new.mkdir()
    except FileNotFoundError:
        return None
    return stage


def _stages_in(folder: Path) -> list[Stage]:
    """List the folder's stages that belong to this user.

    In a shared folder, a stranger's could be made to move any file.
    """
    try:
        names = os.listdir(folder)
    except PermissionError:  # a drop box
        return []
    stages = []
    for name in filter(_NAME.fullmatch, names):
        with suppress(FileNotFoundError):
            status = (folder / name).lstat()
            own = sys.platform == "win32" or status.st_uid == os.geteuid()
            if own and stat.S_ISDIR(status.st_mode):
                stages.append(Stage(folder / name))
    return stages


def _names_in(folder: Path) -> list[str]:
    return sorted(os.listdir(folder)) if folder.exists() else []
