"""A stream of bytes with a name: a file, or something packed inside one."""

import io
import os
import shutil
import zlib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, replace
from functools import partial
from lzma import LZMAError
from pathlib import Path
from tarfile import TarError
from typing import IO, Any
from zipfile import BadZipFile

import pyarrow as pa

from dircomm_core.errors import ChoiceError, InputError
from dircomm_core.read import limits

FilePath = str | os.PathLike[str]
Progress = Callable[[float], object]
Opener = Callable[[], AbstractContextManager[IO[bytes]]]
_DAMAGE = (EOFError, zlib.error, LZMAError, TarError, BadZipFile, pa.ArrowException, UnicodeError)


@dataclass(frozen=True)
class NamedPath:
    """A file that goes by another name than the one it has on disk, as an upload does."""

    path: Path
    name: str

    def __fspath__(self) -> str:
        return str(self.path)


@dataclass(frozen=True)
class Source:
    """Bytes that can be read again from the start. Nothing is ever unpacked to disk."""

    name: str
    open: Opener
    limit: int  # the most bytes that it may unpack to
    packed: bool = False  # if so, seeking is slow
    siblings: tuple["Source", ...] = ()  # the other files of its archive
    depth: int = 0  # the layers of packing around it

    @classmethod
    def from_path(cls, given: FilePath, progress: Progress | None = None) -> "Source":
        if not isinstance(given, str | os.PathLike):
            raise InputError(f"Give the path of a file, not a {type(given).__name__}.")
        path = Path(os.path.expanduser(given))
        if not os.path.exists(path):
            raise InputError(f"There is no file {os.fspath(given)}.")
        name = cls.name_of(given)
        with blame(name):
            size = path.stat().st_size
            opener = partial(_open_file, path, size, progress)
            source = cls(name, opener, limits.unpacked_limit(size))
            if path.is_fifo():
                return source.in_memory()
            if not path.is_file():
                raise InputError("it is a folder or a device, not a file.")
        return source

    @staticmethod
    def name_of(path: FilePath) -> str:
        return path.name if isinstance(path, NamedPath) else Path(os.path.abspath(path)).name

    def head(self, size: int = 1 << 16) -> bytes:
        with self.open() as stream:
            return stream.read(size)

    def in_memory(self) -> "Source":
        with self.open() as stream:
            buffer = io.BytesIO()  # it grows in place, where joining pieces would hold all twice
            shutil.copyfileobj(stream, buffer)
        data = buffer.getvalue()
        limit = self.limit if self.packed else limits.unpacked_limit(len(data))
        return replace(self, open=lambda: io.BytesIO(data), limit=limit, packed=False)

    def seekable(self) -> "Source":
        return self.in_memory() if self.packed else self

    def inside(
        self, name: str, unpack: Callable[[Any], AbstractContextManager[Any]], step: int = 1 << 20
    ) -> "Source":
        """What `unpack` makes of this source's stream, held to the limit on unpacked size.

        It is asked for no more than `step` bytes at a time.
        """

        @contextmanager
        def open_inner() -> Iterator[IO[bytes]]:
            with self.open() as outer, unpack(outer) as inner:
                yield io.BufferedReader(_Capped(inner, self.limit, step))

        return Source(name, open_inner, self.limit, True, self.siblings, self.depth + 1)


def _open_file(path: Path, size: int, progress: Progress | None) -> IO[bytes]:
    if progress is None or not size:
        return path.open("rb")
    report = progress

    class Watched(io.FileIO):
        done = 0  # bytes read, and not the position: a zip is read from its end first

        def readinto(self, buffer: Any) -> int:
            count = super().readinto(buffer) or 0
            self.done += count
            report(min(self.done / size, 1))
            return count

    return io.BufferedReader(Watched(path))


class _Capped(io.RawIOBase):
    def __init__(self, stream: IO[bytes], limit: int, step: int) -> None:
        self._stream, self._limit, self._step = stream, limit, step

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = os.SEEK_SET) -> int:
        limits.check_unpacked(offset, self._limit)
        return self._stream.seek(offset, whence)

    def tell(self) -> int:
        return self._stream.tell()

    def readinto(self, buffer: Any) -> int:
        data = self._stream.read(min(len(buffer), self._step))
        limits.check_unpacked(self._stream.tell(), self._limit)
        buffer[: len(data)] = data
        return len(data)


@contextmanager
def blame(name: str) -> Iterator[None]:
    """Put the file's name before any error from reading it. Its folder is never shown."""
    try:
        yield
    except ChoiceError as error:
        raise ChoiceError(f"{name}: {error}", error.choices) from error.__cause__
    except InputError as error:
        raise InputError(f"{name}: {error}") from error.__cause__
    except MemoryError:
        raise InputError(f"{name}: it does not fit in this machine's memory.") from None
    except (OSError, *_DAMAGE) as error:
        if isinstance(error, OSError) and error.strerror:
            raise InputError(f"{name}: it cannot be read ({error.strerror}).") from error
        raise InputError(f"{name}: it is damaged or cut short ({brief(error)}).") from error


@contextmanager
def foreign_parser(kind: str) -> Iterator[None]:
    """Run another library's parser, which may raise anything at all on a damaged file."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise InputError(f"it cannot be read as {kind} ({brief(error)}).") from error


def brief(error: Exception) -> str:
    return str(error).partition("\n")[0][:150].rstrip(". ") or type(error).__name__


def quoted(text: object) -> str:
    """A user's text, fit for one line of a message."""
    shown = str(text)
    return repr(shown if len(shown) <= 60 else shown[:57] + "...")


def listed(texts: Any, most: int = 3) -> str:
    """The first few of a user's texts."""
    return ", ".join([*map(quoted, texts[:most]), *(["..."] if len(texts) > most else [])])
