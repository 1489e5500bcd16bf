"""A network that stays in its store, and of which a saved file holds only the address."""

import os
from contextlib import suppress
from pathlib import Path

from dircomm_core.errors import InputError
from dircomm_core.model.network.model import Network
from dircomm_core.storage.saving.archive import entry
from dircomm_core.storage.saving.columns import Record
from dircomm_core.storage.store import is_store, open_store
from dircomm_core.storage.store.checked import StoredNetwork
from dircomm_core.storage.store.opening import identity

# Loading a copy builds it in memory, which is just what a large store is there to avoid.
MOST_COPIED_EDGES = 20_000_000


def stays_in_store(network: Network) -> bool:
    return isinstance(network, StoredNetwork) and network.edge_count > MOST_COPIED_EDGES


def write_reference(network: Network, folder: Path | None) -> Record:
    """Return the record by which a saved file finds this network's store.

    `folder` is that of the saved file, so that the two can be moved together.
    """
    network.internal.check_whole()  # the file is worth nothing without it
    paths = [str(network.internal.store)]
    if folder is not None:
        with suppress(ValueError):  # on another drive
            paths.insert(0, Path(os.path.relpath(paths[0], folder)).as_posix())
    return {"paths": paths, "identity": identity(network)}


def read_reference(record: Record, name: str, folder: Path | None) -> Network:
    """Open the store that a record of `write_reference` names, and return its network.

    The file may be a stranger's, so the error never tells what is at a path that it names.
    """
    paths, wanted = entry(record, "paths", list), entry(record, "identity", str)
    for path in paths[:2]:
        place = Path(path) if folder is None else folder / path
        try:
            network = open_store(place) if is_store(place) else None
        except InputError:
            continue
        if network is not None and identity(network) == wanted:
            return network
    raise StoreNotFoundError(
        f"The network of {name} is in the store {paths[-1]!r}, which is missing, damaged or "
        "changed. Put it back, link to it from there, or index the same files again."
    )


class StoreNotFoundError(InputError):
    """A saved file is sound, but the store that it refers to cannot be used."""
