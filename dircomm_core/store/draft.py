"""The folder in which a store is built, and which becomes the store only once it is complete."""

import os
import re
import shutil
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from dircomm_core.errors import InputError
from dircomm_core.store.manifest import MANIFEST, is_store

_LOCK = "dircomm-index.lock"
_OWN_FILES = re.compile(
    r"offsets|neighbours|degrees|volumes|(edge-)?weights|"
    r"(ids|attribute-\d+)\.(text|offsets|present|values|missing)|" + re.escape(MANIFEST)
)


@contextmanager
def drafting(store: Path) -> Iterator[tuple[Path, Path]]:
    """A folder for the new store, and one for temporary files. Both lie in `STORE.part`."""
    _check_replaceable(store)
    part = store.with_name(f"{store.name}.part")
    if os.path.lexists(part) and not (part / _LOCK).is_file() and not _is_empty_folder(part):
        raise InputError(f"Cannot build {store}: {part.name} is in the way. Move it.")
    part.mkdir(parents=True, exist_ok=True)
    new, work, old = (part / name for name in ("new", "work", "old"))
    with (part / _LOCK).open("ab") as lock:
        _take(lock, store)
        _remove(new, work, old)  # what a killed build left
        try:
            new.mkdir()
            work.mkdir()
            yield new, work
            _check_replaceable(store)
            _swap(store, new, old)
        finally:
            _remove(new, work, old)
            lock.close()
            _remove(part)


def _check_replaceable(store: Path) -> None:
    if not os.path.lexists(store) or _is_empty_folder(store):
        return
    if not is_store(store):
        raise InputError(f"{store} exists and is not a store, so it stays. Choose another place.")
    for path in store.iterdir():
        if not (_OWN_FILES.fullmatch(path.name) and path.is_file()):
            raise InputError(f"Replacing the store {store} would delete {path.name}. Move it out.")


def _is_empty_folder(path: Path) -> bool:
    return path.is_dir() and not any(path.iterdir())


def _take(lock: BinaryIO, store: Path) -> None:
    """The system frees the lock when its process ends, however that happens."""
    try:
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(lock.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except (BlockingIOError, PermissionError):
        raise InputError(f"Another dircomm is building {store} right now.") from None


def _swap(store: Path, new: Path, old: Path) -> None:
    # Files are renamed and never rewritten, so whoever has the old store mapped can go on.
    try:
        if store.exists():
            store.rename(old)
        new.rename(store)
    finally:
        if old.exists() and not store.exists():
            old.rename(store)


def _remove(*folders: Path) -> None:
    for folder in folders:
        shutil.rmtree(folder, ignore_errors=True)
