"""A folder of unfinished work. Its lock tells a running process from one that was killed."""

import os
import shutil
import sys
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

_TRIES = 2  # a virus scanner may hold a new file for a moment


def take_lock(lock: BinaryIO) -> bool:
    """Take the lock, and return whether it was free.

    The system frees it when its process ends, however that happens.
    """
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(lock.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        return False
    return True


def remove_folders(*folders: Path) -> None:
    """Remove the folders in the order given.

    The order ensures that what stays after a failure still means what it meant.
    """
    for folder in folders:
        for _ in range(_TRIES):
            shutil.rmtree(folder, ignore_errors=True)
        if os.path.lexists(folder):
            return


def remove_if_finished(lock: Path) -> None:
    """Remove a lock with its folder, unless that holds something for the next run to clear."""
    for _ in range(_TRIES):
        with suppress(OSError):
            if set(os.listdir(lock.parent)) <= {lock.name}:
                lock.unlink(missing_ok=True)
                lock.parent.rmdir()
