"""The container: a ZIP file of arrays and JSON."""

import json
import os
import zipfile
from collections.abc import Iterable
from typing import Any, BinaryIO

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.errors import InputError
from dircomm_core.read.limits import FREE_UNPACKED_BYTES, unpacked_limit

HEADER = "dircomm.json"
_FIRST_NAME_AT = 30  # where a ZIP file has the name of its first member
# Large members are stored as they are. That is fast, and keeps our files within our own limits.
_LARGEST_PACKED, _MOST_PACKED = 2**24, 2**27
_JSON_RATIO = 20  # parsed JSON takes many times its size in memory
_LIST_BYTES = 100  # what a list takes in memory, however well it packs
_CHUNK = 1 << 22


def is_saved(path: str | os.PathLike[str]) -> bool:
    """Whether a file is meant as a `.dircomm` file, by its name or by its first bytes."""
    if os.fspath(path).lower().endswith(".dircomm"):
        return True
    if not os.path.isfile(path):  # reading from a pipe would use up its start
        return False
    with open(path, "rb") as file:
        return starts_as_saved(file)


def starts_as_saved(file: BinaryIO) -> bool:
    file.seek(0)
    start = file.read(_FIRST_NAME_AT + len(HEADER))
    return start.startswith(b"PK\x03\x04") and start[_FIRST_NAME_AT:] == HEADER.encode()


def entry(record: Any, key: str, *kinds: type | None) -> Any:
    """A field of a JSON object, which must have one of these types. None allows its absence."""
    value = record.get(key) if isinstance(record, dict) else ...
    if value is None and None in kinds:
        return None
    if type(value) is int and float in kinds:
        return float(value)
    require(type(value) in kinds, f"the field {key!r} is missing or has the wrong type")
    return value


def require(condition: Any, otherwise: str) -> None:
    if not condition:
        raise ValueError(otherwise)


class Writer:
    """Each method adds a member to `folder`, and returns its whole name."""

    folder = ""  # or a name that ends in a slash

    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive, self._packed, self._lists = archive, 0, 0

    def json(self, name: str, value: Any) -> str:
        text = json.dumps(value, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
        data = text.encode(errors="replace")
        self._lists += data.count(b"[")
        may_pack = _LIST_BYTES * self._lists <= FREE_UNPACKED_BYTES
        return self._member(name, len(data), [data], may_pack)

    def array(self, name: str, values: Array, dtype: str, minus: int = 0) -> str:
        kind = np.dtype(dtype).newbyteorder("<")
        chunks = (values[start : start + _CHUNK] for start in range(0, len(values), _CHUNK))
        data = ((chunk - minus if minus else chunk).astype(kind).tobytes() for chunk in chunks)
        return self._member(name, len(values) * kind.itemsize, data)

    def _member(self, name: str, size: int, chunks: Iterable[bytes], may_pack: bool = True) -> str:
        name = self.folder + name
        info = zipfile.ZipInfo(name)  # with a constant date, so equal harvests give equal files
        info.file_size, info.external_attr = size, 0o644 << 16
        if may_pack and size <= min(_LARGEST_PACKED, _MOST_PACKED - self._packed):
            self._packed += size
            self._archive.writestr(info, b"".join(chunks), zipfile.ZIP_DEFLATED, compresslevel=1)
        else:
            with self._archive.open(info, "w") as member:
                member.writelines(chunks)
        return name


class Reader:
    """Reads each member at most once, and only after checking its size."""

    def __init__(self, archive: zipfile.ZipFile, file_size: int) -> None:
        self._archive, self.file_size = archive, file_size
        self._unread = {info.filename: info for info in archive.infolist()}
        self._json_left = _MOST_PACKED + file_size  # all that a `Writer` can put in such a file
        self._lists_left = FREE_UNPACKED_BYTES // _LIST_BYTES + file_size
        limit = max(unpacked_limit(file_size), file_size)
        if sum(info.file_size for info in archive.infolist()) > limit:
            raise InputError(
                f"it unpacks to more than {limit >> 20:,} MB, the limit for a file of its size"
            )

    def has(self, name: str) -> bool:
        return name in self._unread

    def json(self, name: str) -> Any:
        info = self._take(name)
        limit = max(_LARGEST_PACKED, _JSON_RATIO * self.file_size)
        require(info.file_size <= limit, f"{name} unpacks to more than {limit >> 20:,} MB")
        self._json_left -= info.file_size
        require(self._json_left >= 0, "it holds too much JSON for a file of its size")
        data = self._bytes(info).tobytes()
        self._lists_left -= data.count(b"[")
        require(self._lists_left >= 0, "it holds too many lists for a file of its size")
        value = json.loads(data.decode())
        json.dumps(value, ensure_ascii=False, allow_nan=False).encode()  # no NaN, no surrogate
        return value

    def array(self, name: str, dtype: str, count: int) -> Array:
        info, kind = self._take(name), np.dtype(dtype)
        require(info.file_size == count * kind.itemsize, f"{name} does not hold {count:,} values")
        return self._bytes(info).view(kind.newbyteorder("<")).astype(kind, copy=False)

    def _take(self, name: str) -> zipfile.ZipInfo:
        require(name in self._unread, f"the part {name!r} is missing, or is used twice")
        info = self._unread.pop(name)
        plain = info.compress_type in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)
        require(plain, f"{name} is packed by a method other than deflate")
        return info

    def _bytes(self, info: zipfile.ZipInfo) -> Array:
        data = np.empty(info.file_size, np.uint8)
        with self._archive.open(info) as member:
            for start in range(0, len(data), _CHUNK):
                wanted = min(_CHUNK, len(data) - start)
                chunk = member.read(wanted)
                require(len(chunk) == wanted, f"{info.filename} ends early")
                data[start : start + wanted] = np.frombuffer(chunk, np.uint8)
        return data
