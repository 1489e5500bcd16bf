"""Files on their way from or to a browser. They lie in temporary folders, never in memory."""

import shutil
import tempfile
import weakref
from collections.abc import Sequence
from pathlib import Path

from dircomm_app.state.observed import Observed
from dircomm_core.errors import InputError
from dircomm_core.read import limits
from dircomm_core.read.source import NamedPath

CHUNK_BYTES = 3 << 20  # as base64, well within the limit on a websocket's message
MOST_FILES = 1000
_LONGEST_NAME = 200


class TemporaryFile:
    """A file in a folder of its own, which goes with this object or with the process.

    Its name is never part of its path: on Windows, `D:x.csv` would lead out of the folder.
    """

    def __init__(self, name: str) -> None:
        folder = tempfile.mkdtemp(prefix="dircomm-")
        self.path, self.name = Path(folder, "file"), name[-_LONGEST_NAME:] or "upload"
        self.remove = weakref.finalize(self, shutil.rmtree, folder, ignore_errors=True)

    @property
    def named_path(self) -> NamedPath:
        return NamedPath(self.path, self.name)

    def chunk_at(self, offset: int) -> bytes:
        with self.path.open("rb") as file:
            file.seek(offset)
            return file.read(CHUNK_BYTES)


class Upload(TemporaryFile, Observed):
    """A file that arrives in chunks. The browser's word on its size is checked on the way."""

    def __init__(self, name: str, size: int) -> None:
        if size > limits.MAX_UPLOAD_BYTES:
            raise InputError(
                f"{name} is over {limits.MAX_UPLOAD_BYTES >> 20:,} MB, the limit for an upload. "
                "Compress it, or name it on the command line: dircomm serve FILE."
            )
        super().__init__(name.encode(errors="replace").decode())
        self.size, self.received = size, 0

    @property
    def complete(self) -> bool:
        return self.received == self.size

    def append(self, chunk: bytes) -> None:
        if self.received + len(chunk) > self.size:
            raise InputError(f"{self.name} grew while it was sent. Open it again.")
        try:
            with self.path.open("ab") as file:
                file.write(chunk)
        except OSError as error:
            message = f"The server cannot store {self.name}: {error.strerror}."
            raise InputError(message) from error
        self.received += len(chunk)


def check_together(uploads: Sequence[Upload]) -> None:
    """The files of one network share the limit of one upload."""
    if len(uploads) > MOST_FILES or sum(each.size for each in uploads) > limits.MAX_UPLOAD_BYTES:
        megabytes = limits.MAX_UPLOAD_BYTES >> 20
        raise InputError(
            f"An upload holds at most {MOST_FILES:,} files and {megabytes:,} MB. "
            "Zip them, or name their folder on the command line: dircomm serve FOLDER."
        )
