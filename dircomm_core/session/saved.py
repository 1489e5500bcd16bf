"""Save a harvest with its network and the work on it, and load it again."""

import os
from pathlib import Path
from typing import BinaryIO

from dircomm_core.errors import InputError
from dircomm_core.model.harvest.hierarchy import Hierarchy
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.read.source import NamedPath
from dircomm_core.session.stored import read_edits, write_edits
from dircomm_core.session.work import Attachment, attachment_of
from dircomm_core.settings import STEERING_SETTINGS
from dircomm_core.storage.saving.archive import Reader, Writer, entry, require
from dircomm_core.storage.saving.atomic import replacing
from dircomm_core.storage.saving.files import NetworkMember, reading, writing
from dircomm_core.storage.saving.harvests import read_harvest, write_harvest

VERSION = 4
# A file has the lowest version that holds it, so that it opens in an older dircomm if it can.
_WITH_SCENES, _PLAIN = 3, 2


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
    edits, _, inner = attachment_of(result)
    is_latest = inner or result.settings.internal.changes().keys() & STEERING_SETTINGS
    with writing(file, VERSION if is_latest else _WITH_SCENES if edits.scenes else _PLAIN) as out:
        networks = NetworkMember(file)
        _write(out, result, networks)
        if is_latest:
            out.json("inner.json", [{"meaning": meaning} for _, meaning in inner])
        for depth, (each, _) in enumerate(inner, 1):
            out.folder = f"inner-{depth}/"
            _write(out, each, networks)


def read_saved(file: BinaryIO, name: str, *, may_open_store: bool = True) -> Harvest:
    with reading(file, name, VERSION) as (source, version):
        networks = NetworkMember(file, name, may_open_store=may_open_store)
        result = _read(source, "", networks)
        require(version != _WITH_SCENES or result.internal.attachment, "talk.json is missing")
        if version < VERSION:
            return result
        inner = tuple(
            (_read(source, f"inner-{depth}/", networks), entry(each, "meaning", str))
            for depth, each in enumerate(source.json("inner.json"), 1)
        )
        return result.internal.replace(attachment=attachment_of(result)._replace(inner=inner))


def _write(out: Writer, result: Harvest, networks: NetworkMember) -> None:
    edits, view, _ = attachment_of(result)
    networks.write(out, result.network)
    out.json("harvest.json", write_harvest(out, "harvest", result, result.network))
    if edits or view is not None:
        out.json("talk.json", write_edits(out, edits, view, result.network))


def _read(source: Reader, folder: str, networks: NetworkMember) -> Harvest:
    network = networks.read(source, folder)
    result = read_harvest(source, source.json(f"{folder}harvest.json"), network)
    if not source.has(f"{folder}talk.json"):
        return result
    edits, view = read_edits(source, source.json(f"{folder}talk.json"), network)
    return result.internal.replace(attachment=Attachment(edits, view))
