"""The network of a store, which hands out nothing that it has not checked.

Kernels and Arrow index with a store's numbers blindly. So each field checks its files against their
checksums when it is first read, and no caller can forget to. Only the methods for `grow` reach the
arrays earlier, through spot checks.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from dircomm_core.compiled import Array
from dircomm_core.model.network.internal import NetworkInternals
from dircomm_core.model.network.lookup import bisect_labels
from dircomm_core.model.network.model import Network
from dircomm_core.model.network.roles import Rows, Scratch
from dircomm_core.read.ids import text_index
from dircomm_core.role_graph import RoleGraph
from dircomm_core.storage.store.arrays import Maps
from dircomm_core.storage.store.manifest import Manifest, damaged
from dircomm_core.storage.store.spot_checks import ImplausibleError, Texts, check_roles, guarding


@dataclass
class Files:
    """An open store, and how much of it is known to be sound."""

    maps: Maps
    manifest: Manifest
    unchecked: Network
    sound: set[str] = field(default_factory=set)

    @property
    def all_sound(self) -> bool:
        return len(self.sound) == len(self.manifest["files"])

    def check(self, *prefixes: str, between: Callable[[], object] = lambda: None) -> None:
        """Every byte of the files whose names start so, or else of all; each file once."""
        for name, listed in self.manifest["files"].items():
            if name not in self.sound and name.startswith(prefixes or ""):
                if self.maps.crc(name, between) != listed["crc32"]:
                    raise damaged(self.maps.folder, f"its file {name} fails its checksum")
                self.sound.add(name)

    def mark_checked(self) -> None:
        """Take all for sound, since another process has checked these very files."""
        self.sound.update(self.manifest["files"])
        self.maps.read_ahead()

    @contextmanager
    def spot_checking(self) -> Iterator[Network]:
        try:
            yield self.unchecked
        except ImplausibleError as error:
            raise damaged(self.maps.folder, str(error)) from None


def _checked(name: str, *prefixes: str) -> Any:
    def read(network: "StoredNetwork") -> Any:
        network.internal.files.check(*prefixes)
        return getattr(network.internal.files.unchecked, name)

    return cached_property(read)


class StoredNetwork(Network):
    _files: Files

    labels = _checked("labels", "ids.")
    attributes = _checked("attributes", "ids.", "attribute-")
    _graph = _checked("_graph")
    _edge_weights = _checked("_edge_weights")
    _volumes = _checked("_volumes")

    def __new__(cls, *values: Any, **named: Any) -> Any:
        """`dataclasses.replace` has read, and so checked, every field: its copy is plain."""
        return Network(*values, **named)

    def __reduce__(self) -> tuple[Any, ...]:
        return Network, tuple(getattr(self, each.name) for each in fields(self) if each.init)

    @classmethod
    def of(cls, files: Files) -> "StoredNetwork":
        network = object.__new__(cls)
        described = ("name", "report", "_name_column", "_store", "_idle_scratch")
        vars(network).update({name: getattr(files.unchecked, name) for name in described})
        vars(network).update(_files=files)
        return network

    @property
    def node_count(self) -> int:
        return self._files.unchecked.node_count

    @property
    def edge_count(self) -> int:
        return self._files.unchecked.edge_count

    @property
    def internal(self) -> "StoredInternals":
        return StoredInternals(self, self._files)


class StoredInternals(NetworkInternals):
    """The methods for `grow`, each with its spot check."""

    def __init__(self, network: StoredNetwork, files: Files) -> None:
        super().__init__(network)
        self.files = files

    def check_whole(self, between: Callable[[], object] = lambda: None) -> None:
        if not self.files.all_sound:
            self.files.check(between=between)

    def bisect(self, labels: list[Hashable]) -> Array | None:
        ids = Texts(self.files.unchecked.labels)
        found = bisect_labels(ids.one, self._owner.node_count, labels)
        if found is not None:
            self.labels_at(found)  # damage may have made them look like the wanted ones
        return found

    def labels_at(self, nodes: Array) -> pd.Index:
        if self.files.all_sound:
            return super().labels_at(nodes)
        with self.files.spot_checking() as unchecked:
            return text_index(Texts(unchecked.labels).take_ids(np.asarray(nodes, np.int64)))

    def attribute_at(self, name: str, nodes: Array) -> Iterable[object]:
        with self.files.spot_checking() as unchecked:
            column = unchecked.attributes[name]
            if self.files.all_sound or not isinstance(column.dtype, pd.StringDtype):
                return column.array.take(nodes)
            return text_index(Texts(column).take(np.asarray(nodes, np.int64)))

    def rows_of(self, roles: Array) -> Rows:
        if self.files.all_sound:
            return super().rows_of(roles)
        with self.files.spot_checking() as unchecked, self.scratch() as scratch:
            rows = unchecked.internal.rows_of(roles)
            check_roles(rows, roles, self.total_weight, scratch.guard)
        return rows

    @contextmanager
    def walking(self, seeds: Array) -> Iterator[tuple[RoleGraph, Scratch]]:
        graph = self.rows_of(seeds).graph
        with (
            self.files.spot_checking(),
            self.scratch() as scratch,
            nullcontext() if self.files.all_sound else guarding(scratch.guard),
        ):
            yield graph, scratch
