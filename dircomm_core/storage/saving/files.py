"""Opening a `.dircomm` file to write or to read, and the member that holds its network."""

import os
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path
from typing import BinaryIO

import pyarrow as pa

from dircomm_core.errors import InputError
from dircomm_core.model.network.model import Network
from dircomm_core.storage.saving.archive import HEADER, Reader, Writer, entry, starts_as_saved
from dircomm_core.storage.saving.networks import read_network, write_network
from dircomm_core.storage.saving.references import (
    StoreNotFoundError,
    read_reference,
    stays_in_store,
    write_reference,
)
from dircomm_core.storage.store.manifest import DamagedStoreError

# What zipfile, json, NumPy, pandas and Arrow raise for bytes that make no sense.
DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, pa.ArrowException),
    *(ValueError, TypeError, LookupError, ArithmeticError, AttributeError),
)


class _UnreadableError(InputError):
    """It names the file already."""


@contextmanager
def writing(file: BinaryIO, format_version: int, format_name: str = "dircomm") -> Iterator[Writer]:
    with zipfile.ZipFile(file, "w") as archive:
        out = Writer(archive)
        header = {"format": format_name, "version": format_version, "writer": version("dircomm")}
        out.json(HEADER, header)
        yield out


@contextmanager
def reading(file: BinaryIO, name: str, newest: int) -> Iterator[tuple[Reader, int]]:
    """Yields the members and the format's version. An error in the block means a damaged file.

    Args:
        file: The open file.
        name: What an error calls it.
        newest: The highest version that the caller can read.
    """
    size = file.seek(0, os.SEEK_END)
    with _opened(file, name, size) as archive:
        try:
            source = Reader(archive, size)
            written = entry(source.json(HEADER), "version", int)
            if written > newest:
                raise _UnreadableError(
                    f"{name} comes from a newer dircomm: its format is version {written}, and this "
                    f"one reads up to version {newest}. Update dircomm to open it."
                )
            yield source, written
        except (StoreNotFoundError, DamagedStoreError, _UnreadableError):
            raise
        except DAMAGE as error:
            message = f"{name} is damaged: {str(error).rstrip('.')[:300]}."
            raise _UnreadableError(message) from error


class NetworkMember:
    """`network.json` of an open file: the network itself, or the address of its store."""

    def __init__(self, file: BinaryIO, name: str = "", *, may_open_store: bool = True) -> None:
        self._folder, self._name, self._may_open_store = _folder_of(file), name, may_open_store

    def write(self, out: Writer, network: Network) -> None:
        if stays_in_store(network):
            out.json("network.json", {"store": write_reference(network, self._folder)})
        else:
            out.json("network.json", write_network(out, network))

    def read(self, source: Reader, folder: str = "") -> Network:
        record = source.json(f"{folder}network.json")
        if (store := entry(record, "store", dict, None)) is None:
            return read_network(source, record)
        if not self._may_open_store:
            raise StoreNotFoundError(
                f"The network of {self._name} is in a store, which an upload cannot reach. "
                "Name the file on the command line: dircomm serve FILE."
            )
        return read_reference(store, self._name, self._folder)


def _folder_of(file: BinaryIO) -> Path | None:
    name = getattr(file, "name", None)
    return Path(name).resolve().parent if isinstance(name, str | Path) else None


def _opened(file: BinaryIO, name: str, size: int) -> zipfile.ZipFile:
    try:
        archive = zipfile.ZipFile(file)
        if HEADER in archive.namelist():
            return archive
    except DAMAGE:
        pass
    if starts_as_saved(file) or size == 0:
        raise InputError(f"{name} is truncated or damaged: its end is missing. Copy it again.")
    raise InputError(f"{name} is not a .dircomm file, or its start is truncated or damaged.")
