"""Files on their way from or to a browser. They lie in temporary folders, never in memory."""

import re
import shutil
import tempfile
import weakref
from pathlib import Path

from dircomm_core.errors import InputError
from dircomm_core.reading import limits

CHUNK_BYTES = 3 << 20  # as base64, well within the limit on a websocket's message
_NAME_BYTES = 200


class TemporaryFile:
    """A named file in a folder of its own, which goes with this object or with the process."""

    def __init__(self, name: str) -> None:
        folder = tempfile.mkdtemp(prefix="dircomm-")
        self.path = Path(folder, _harmless(name))
        self.remove = weakref.finalize(self, shutil.rmtree, folder, ignore_errors=True)

    def chunk_at(self, offset: int) -> bytes:
        with self.path.open("rb") as file:
            file.seek(offset)
            return file.read(CHUNK_BYTES)


class Upload(TemporaryFile):
    """A file that arrives in chunks. The browser's word on its size is checked on the way."""

    def __init__(self, name: str, size: int) -> None:
        if size > limits.MAX_UPLOAD_BYTES:
            raise InputError(
                f"{name} is over {limits.MAX_UPLOAD_BYTES >> 20:,} MB, the limit for an upload. "
                "Compress it, or name it on the command line: dircomm serve FILE."
            )
        super().__init__(name)
        self.size, self.received = size, 0

    @property
    def complete(self) -> bool:
        return self.received == self.size

    def append(self, chunk: bytes) -> None:
        if self.received + len(chunk) > self.size:
            raise InputError(f"{self.path.name} grew while it was sent. Open it again.")
        try:
            with self.path.open("ab") as file:
                file.write(chunk)
        except OSError as error:
            message = f"The server cannot store {self.path.name}: {error.strerror}."
            raise InputError(message) from error
        self.received += len(chunk)


def _harmless(name: str) -> str:
    """A name that stays inside its folder. The end is kept, as it hints at the format."""
    flat = re.sub(r"[/\\\x00-\x1f]", "_", name).encode(errors="replace")[-_NAME_BYTES:]
    return flat.decode(errors="ignore").rstrip(". ") or "upload"
