"""Save a harvest with its network, and load it again."""

import os
import zipfile
import zlib
from importlib.metadata import version
from pathlib import Path
from typing import BinaryIO

import pyarrow as pa

from dircomm_core.errors import InputError
from dircomm_core.model.harvest.hierarchy import Hierarchy
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.read.source import NamedPath
from dircomm_core.session.stored import read_talk, write_talk
from dircomm_core.storage.saving.archive import HEADER, Reader, Writer, entry, starts_as_saved
from dircomm_core.storage.saving.atomic import replacing
from dircomm_core.storage.saving.harvests import read_harvest, write_harvest
from dircomm_core.storage.saving.networks import read_network, write_network
from dircomm_core.storage.saving.references import (
    StoreNotFoundError,
    read_reference,
    stays_in_store,
    write_reference,
)
from dircomm_core.storage.store.manifest import DamagedStoreError

VERSION = 3
_WITHOUT_TALK = 2  # so that a file with no scenes still opens in an older dircomm
# What zipfile, json, NumPy, pandas and Arrow raise for bytes that make no sense.
DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, pa.ArrowException),
    *(ValueError, TypeError, LookupError, ArithmeticError, AttributeError),
)


def save(result: Harvest | Hierarchy, path: str | os.PathLike[str]) -> None:
    """Write one `.dircomm` file with the network, the settings, the communities and their names.

    An older file at `path` is replaced only when the new one is complete. Nothing is pickled, so
    an id or attribute of a class of your own is saved as its text, with a note in the report.
    Of a store with more than 20 million edges, the file holds the address and not a copy.
    Of a hierarchy, it holds every level: `hierarchy(load(path))` gives them back.
    """
    if not isinstance(result, Harvest | Hierarchy):
        raise InputError(f"save takes the result of a harvest, not a {type(result).__name__}.")
    with replacing(path) as file:
        write_saved(result, file)


def load(path: str | os.PathLike[str]) -> Harvest:
    """Read a `.dircomm` file. Its network is the result's `network`.

    Raises:
        InputError: If the file is cut short, damaged, or from a newer version of dircomm.
    """
    try:
        with open(path, "rb") as file:
            return read_saved(file, os.path.basename(path))
    except OSError as error:
        raise InputError(f"Cannot read {os.fspath(path)}: {error.strerror or error}.") from error


def load_upload(path: Path | NamedPath) -> Harvest:
    """`load` for a visitor's file, which may not make the server open a store that it names."""
    with open(path, "rb") as file:
        return read_saved(file, path.name, may_open_store=False)


def write_saved(saved: Harvest | Hierarchy, file: BinaryIO) -> None:
    result = saved.internal.as_harvest() if isinstance(saved, Hierarchy) else saved
    scenes = result.internal.scenes
    needed = VERSION if scenes else _WITHOUT_TALK
    with zipfile.ZipFile(file, "w") as archive:
        out = Writer(archive)
        out.json(HEADER, {"format": "dircomm", "version": needed, "writer": version("dircomm")})
        if stays_in_store(result.network):
            out.json("network.json", {"store": write_reference(result.network, _folder_of(file))})
        else:
            out.json("network.json", write_network(out, result.network))
        out.json("harvest.json", write_harvest(out, "harvest", result, result.network))
        if scenes:
            out.json("talk.json", write_talk(out, scenes, result.network))


def read_saved(file: BinaryIO, name: str, *, may_open_store: bool = True) -> Harvest:
    size = file.seek(0, os.SEEK_END)
    with _opened(file, name, size) as archive:
        try:
            source = Reader(archive, size)
            written = entry(source.json(HEADER), "version", int)
            if written <= VERSION:
                record = source.json("network.json")
                if (store := entry(record, "store", dict, None)) is not None:
                    if not may_open_store:
                        raise StoreNotFoundError(
                            f"The network of {name} is in a store, which an upload cannot reach. "
                            "Name the file on the command line: dircomm serve FILE."
                        )
                    network = read_reference(store, name, _folder_of(file))
                else:
                    network = read_network(source, record)
                result = read_harvest(source, source.json("harvest.json"), network)
                if written <= _WITHOUT_TALK:
                    return result
                scenes = read_talk(source, source.json("talk.json"), network)
                return result.internal.replace(scenes=tuple(scenes))
        except (StoreNotFoundError, DamagedStoreError):
            raise
        except DAMAGE as error:
            raise InputError(f"{name} is damaged: {str(error).rstrip('.')[:300]}.") from error
    raise InputError(
        f"{name} comes from a newer dircomm: its format is version {written}, and this one reads "
        f"up to version {VERSION}. Update dircomm to open it."
    )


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
