"""The folder in which a store is built, and which becomes the store only once it is complete."""

import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from dircomm_core.errors import InputError
from dircomm_core.storage.store.leftovers import remove_folders, remove_if_finished, take_lock
from dircomm_core.storage.store.manifest import MANIFEST, is_store

_LOCK = "dircomm-index.lock"
_OWN_FILES = re.compile(
    r"offsets|neighbours|degrees|volumes|(edge-)?weights|"
    r"(ids|attribute-\d+)\.(text|offsets|present|values|missing)|" + re.escape(MANIFEST)
)


@contextmanager
def replacing_store(store: Path) -> Iterator[tuple[Path, Path]]:
    """A folder for the new store, and one for temporary files. Both lie in `STORE.part`."""
    _check_replaceable(store)
    part = _part_of(store)
    if os.path.lexists(part) and not (part / _LOCK).is_file() and not _is_empty_folder(part):
        raise InputError(f"Cannot build {store}: {part.name} is in the way. Move it.")
    part.mkdir(parents=True, exist_ok=True)
    new, work, old = (part / name for name in ("new", "work", "old"))
    with _locked(store):
        _settle(store)  # what a killed build left
        try:
            new.mkdir()
            work.mkdir()
            yield new, work
            _check_replaceable(store)
            # Files are renamed and never rewritten, so whoever has the old store mapped can go on.
            if store.exists():
                store.rename(old)
            new.rename(store)
        finally:
            _settle(store)


def restore_store(store: Path) -> None:
    """Put back a store that a killed build had moved aside."""
    if (_part_of(store) / _LOCK).is_file():
        with _locked(store):
            _settle(store)


def _part_of(store: Path) -> Path:
    return store.with_name(f"{store.name}.part")


@contextmanager
def _locked(store: Path) -> Iterator[None]:
    path, busy = _part_of(store) / _LOCK, False
    try:
        with path.open("ab") as lock:
            if busy := not take_lock(lock):
                raise InputError(f"Another dircomm is building {store} right now.")
            yield
    finally:
        if not busy:
            remove_if_finished(path)


def _settle(store: Path) -> None:
    """Undo a build that did not reach its last rename. Until then, `old` is the whole old store."""
    new, work, old = (_part_of(store) / name for name in ("new", "work", "old"))
    if new.exists() and old.exists() and not is_store(store):
        if store.exists():
            store.rmdir()
        old.rename(store)
    remove_folders(old, new, work)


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
