"""From a store to a network, in a time that does not depend on its size."""

import hashlib
import os
from pathlib import Path

import numpy as np
import pandas as pd

from dircomm_core.compiled import Array
from dircomm_core.errors import InputError
from dircomm_core.model.network.model import Network
from dircomm_core.model.network.report import Report
from dircomm_core.role_graph import RoleGraph, read_only
from dircomm_core.storage.store.arrays import Maps
from dircomm_core.storage.store.checked import Files, StoredNetwork
from dircomm_core.storage.store.manifest import Manifest, check_quickly, damaged, read_manifest
from dircomm_core.storage.store.summary import Summary


def open_store(path: str | os.PathLike[str]) -> Network:
    folder = Path(path).expanduser().resolve()
    # Growing touches scattered pages, and should read no others.
    manifest, maps = read_manifest(folder), Maps(folder, read_ahead=False)
    try:
        check_quickly(folder, manifest)
        network = StoredNetwork.of(Files(maps, manifest, map_network(maps, manifest)))
        # Each of these would otherwise be worked out from every edge.
        vars(network).update(
            reciprocity=manifest["reciprocity"],
            _total_weight=manifest["total_weight"],
            _fingerprint=manifest["fingerprint"],
            _summary=Summary(**manifest["census"]),
        )
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"Cannot read the store {folder.name}: {error.strerror}.") from error
    except (ValueError, TypeError, LookupError) as error:
        raise damaged(folder, f"it does not match its description ({error})") from error
    return network


def identity(network: Network) -> str:
    """A hash of a store's edges and ids, which indexing the same files gives again."""
    assert isinstance(network, StoredNetwork)
    files = network.internal.files.manifest["files"]
    ids = [files[name]["crc32"] for name in ("ids.text", "ids.offsets")]
    return hashlib.sha256(f"{network.internal.fingerprint} {ids[0]} {ids[1]}".encode()).hexdigest()


def map_network(maps: Maps, manifest: Manifest) -> Network:
    """The arrays as they are, unchecked."""
    nodes, edges = manifest["nodes"], manifest["edges"]

    def optional(name: str, dtype: str, count: int) -> Array:
        if name in manifest["files"]:
            return maps.array(name, dtype, count)
        return read_only(np.empty(0, dtype))

    graph = RoleGraph(
        maps.array("offsets", "int64", 2 * nodes + 1),
        maps.array("neighbours", "int32", 2 * edges),
        optional("weights", "float32", 2 * edges),
        maps.array("degrees", "float64", 2 * nodes),
    )
    volumes = optional("volumes", "float64", 2 * nodes)
    labels = maps.text("ids", nodes)
    columns = {
        column["name"]: maps.attribute(f"attribute-{place}", column["type"], nodes)
        for place, column in enumerate(manifest["attributes"])
    }
    return Network(
        labels,
        graph,
        optional("edge-weights", "float64", edges),
        volumes if len(volumes) else graph.degrees,
        pd.DataFrame(columns or None, index=labels, copy=False),
        manifest["name"],
        Report(**{**manifest["report"], "notes": tuple(manifest["report"]["notes"])}),
        manifest["name_attribute"],
        maps.folder,
    )
