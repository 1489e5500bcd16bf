"""The folder on the server's disk in which each visitor's work is saved. Its size is bounded."""

import hashlib
import shutil
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import platformdirs

from dircomm_app.shell import limits
from dircomm_core.errors import InputError
from dircomm_core.session.autosaved import WorkFolder


class _Entry(NamedTuple):
    changed: float
    size: int
    path: Path


class WorkStore:
    """A folder for each owner, and in it one for each token. Any thread may call the methods."""

    def __init__(self, root: Path | None = None) -> None:
        self.root = root or platformdirs.user_data_path("dircomm", appauthor=False) / "work"

    def folder(self, owner: str, token: str) -> WorkFolder:
        """`token` must be one that the server made. The folder need not exist."""
        return WorkFolder(self._home(owner) / token)

    def prepare(self, folder: WorkFolder) -> None:
        """Create a folder that only the server's user can read."""
        for path in (self.root, folder.path.parent, folder.path):
            path.mkdir(mode=0o700, parents=True, exist_ok=True)

    def recent(self, owner: str) -> list[dict[str, Any]]:
        """The owner's work, the latest first: its token, its time and what it is about."""
        listed = []
        for changed, _, path in _entries(self._home(owner), "*"):
            with suppress(InputError):  # half made, damaged, or from a newer dircomm
                listed.append({**WorkFolder(path).about(), "token": path.name, "time": changed})
        return listed

    def delete(self, folder: WorkFolder) -> None:
        """Raises `OSError` if anything of it stays."""
        with suppress(FileNotFoundError):
            shutil.rmtree(folder.path)

    def make_room(self, folder: WorkFolder) -> None:
        """Delete the oldest work beyond the limits: first of this folder's owner, then anyone's.

        The folder itself goes only if it alone is too large.
        """
        for top, pattern, side in ((folder.path.parent, "*", 0), (self.root, "*/*", 1)):
            entries, size = sorted(_entries(top, pattern), key=lambda e: e.path != folder.path), 0
            for count, entry in enumerate(entries, 1):
                size += entry.size
                if size > limits.SAVED_BYTES[side] or count > limits.SAVED_WORKS[side]:
                    shutil.rmtree(entry.path, ignore_errors=True)
                    size -= entry.size

    def _home(self, owner: str) -> Path:
        """An owner can be a cookie's secret, which the folder's name must not give away."""
        return self.root / hashlib.sha256(owner.encode(errors="replace")).hexdigest()[:32]


def _entries(top: Path, pattern: str) -> list[_Entry]:
    """The latest first."""
    entries = []
    for path in top.glob(pattern):
        with suppress(OSError):  # another thread or server has just removed it
            size = sum(each.stat().st_size for each in path.rglob("*"))
            entries.append(_Entry(path.stat().st_mtime, size, path))
    return sorted(entries, reverse=True)
