"""The file that describes a store, and the quick checks of all other files against it.

Kernels index with a store's numbers unchecked, so damage must be found before they run.
"""

import hashlib
import json
import os
import zlib
from importlib.metadata import version
from pathlib import Path
from typing import Any

from dircomm_core.errors import InputError

MANIFEST = "dircomm-store.json"
VERSION = 1
_END_BYTES = 1 << 16
_CHUNK_BYTES = 1 << 22
_MOST_CHECKED_ON_OPENING = 1 << 28

Manifest = dict[str, Any]


def is_store(path: object) -> bool:
    if not isinstance(path, str | os.PathLike):
        return False
    return os.path.isfile(os.path.join(os.path.expanduser(path), MANIFEST))


def write_manifest(folder: Path, fields: Manifest) -> None:
    """Seal a folder. The manifest comes last, once all that it lists is on the disk."""
    files = {}
    for path in sorted(folder.iterdir()):
        with path.open("r+b") as file:
            os.fsync(file.fileno())
        size = path.stat().st_size
        files[path.name] = {"bytes": size, "crc32": _crc(path), "ends": _crc_of_ends(path, size)}
    header = {"format": "dircomm-store", "version": VERSION, "writer": version("dircomm")}
    manifest = {**header, **fields, "files": files}
    with (folder / MANIFEST).open("x", encoding="ascii") as text:
        json.dump({**manifest, "checksum": _checksum(manifest)}, text, indent=1)
        text.write("\n")
        text.flush()
        os.fsync(text.fileno())


def read_manifest(folder: Path) -> Manifest:
    try:
        manifest = json.loads((folder / MANIFEST).read_bytes())
        newer = manifest["version"] > VERSION
        sound = newer or manifest.pop("checksum") == _checksum(manifest)
    except OSError as error:
        raise InputError(f"Cannot read the store {folder.name}: {error.strerror}.") from error
    except (ValueError, TypeError, LookupError, RecursionError):
        sound = False
    if not sound:
        raise damaged(folder, f"{MANIFEST} is cut short or was changed")
    if newer:
        raise InputError(
            f"The store {folder.name} comes from a newer dircomm: its format is version "
            f"{manifest['version']}, and this one reads up to version {VERSION}. Update dircomm."
        )
    return manifest


def check_quickly(folder: Path, manifest: Manifest) -> None:
    """Check each file's size and ends and, up to a limit, all of one that changed since sealing."""
    sealed, allowance = (folder / MANIFEST).stat().st_mtime_ns, _MOST_CHECKED_ON_OPENING
    for name, listed in manifest["files"].items():
        path = folder / name
        if not path.is_file():
            raise damaged(folder, f"its file {name} is missing")
        status, size = path.stat(), listed["bytes"]
        if status.st_size != size:
            raise damaged(folder, f"its file {name} has {status.st_size:,} bytes, not {size:,}")
        whole = status.st_mtime_ns >= sealed and size <= allowance
        allowance -= size * whole
        if _crc_of_ends(path, size) != listed["ends"] or (whole and _crc(path) != listed["crc32"]):
            raise damaged(folder, f"its file {name} fails its checksum")


class DamagedStoreError(InputError):
    """The store itself is damaged, as opposed to a saved file that refers to it."""


def damaged(folder: Path, how: str) -> InputError:
    return DamagedStoreError(f"The store {folder.name} is damaged: {how}. Copy or index it again.")


def _checksum(manifest: Manifest) -> str:
    text = json.dumps(manifest, sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(text.encode()).hexdigest()


def _crc(path: Path) -> int:
    crc = 0
    with path.open("rb") as file:
        while chunk := file.read(_CHUNK_BYTES):
            crc = zlib.crc32(chunk, crc)
    return crc


def _crc_of_ends(path: Path, size: int) -> int:
    with path.open("rb") as file:
        start = file.read(_END_BYTES)
        file.seek(max(size - _END_BYTES, 0))
        return zlib.crc32(file.read(_END_BYTES), zlib.crc32(start))
