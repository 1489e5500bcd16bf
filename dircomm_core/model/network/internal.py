"""The internal interface of a network: `network.internal`."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from dircomm_core.compiled import Array
from dircomm_core.errors import InputError
from dircomm_core.internals import Internals
from dircomm_core.model.network.lookup import as_list, find_labels
from dircomm_core.model.network.roles import Rows, Scratch
from dircomm_core.model.network.times import EdgeTimes
from dircomm_core.role_graph import RoleGraph

if TYPE_CHECKING:
    from dircomm_core.model.network.model import Network, Role


class NetworkInternals(Internals["Network"]):
    """A network by node and role numbers."""

    _owner: Network

    @property
    def graph(self) -> RoleGraph:
        """The graph of roles, on which all kernels work."""
        return self._owner._graph

    @property
    def edge_weights(self) -> Array:
        """float64[m] in the user's unit; empty when every weight is 1."""
        return self._owner._edge_weights

    @property
    def volumes(self) -> Array:
        """float64[2n], each role's degree in the user's unit."""
        return self._owner._volumes

    @property
    def total_weight(self) -> float:
        """The sum of all weights, in the user's unit."""
        return self._owner._total_weight

    @property
    def fingerprint(self) -> str:
        """A hash of the numbered edges and their weights, which are all that a harvest reads."""
        return self._owner._fingerprint

    @property
    def name_column(self) -> str | None:
        """The attribute that holds display names."""
        return self._owner._name_column

    @property
    def store(self) -> Path | None:
        """The folder that the arrays are mapped from."""
        return self._owner._store

    @property
    def times(self) -> EdgeTimes | None:
        """The dates on the edges, by edge number."""
        return self._owner._times

    def display_names(self, nodes: Array) -> list[str]:
        """What to call these nodes on screen: their display names, or else their ids."""
        ids = [str(label) for label in self.labels_at(nodes)]
        if self.name_column is None:
            return ids
        names = self.attribute_at(self.name_column, nodes)
        return [
            label if pd.isna(name) or name == "" else str(name)
            for label, name in zip(ids, names, strict=True)
        ]

    def first_edge(self) -> Array:
        """The source and target of one edge, as an example."""
        source = np.searchsorted(self.graph.offsets, 0, side="right") - 1
        return np.array([source, self.graph.neighbours[0] - self._owner.node_count])

    def roles_of(self, labels: Iterable[Hashable], role: Role) -> Array:
        """The sorted, distinct role numbers of the labelled nodes."""
        if role not in ("source", "terminal"):
            raise InputError(f"The role must be 'source' or 'terminal', not {role!r}.")
        nodes = np.unique(self.nodes_of(as_list(labels))).astype(np.int32)
        return nodes + self._owner.node_count if role == "terminal" else nodes

    @contextmanager
    def scratch(self) -> Iterator[Scratch]:
        """Borrow work arrays, so that nothing of length n is made for each seed."""
        try:
            scratch = self._owner._idle_scratch.pop()
        except IndexError:
            scratch = Scratch.for_roles(2 * self._owner.node_count)
        yield scratch
        # Not reached after an error, which may have left the arrays dirty.
        self._owner._idle_scratch.append(scratch)

    # A store checks its files when one of its arrays is first read. What follows is the way around
    # that, for `grow`: there, each method checks just what it hands out. See `store/checked.py`.

    def check_whole(self, between: Callable[[], object] = lambda: None) -> None:
        """Check all of a store now. `between` may raise to stop."""

    def bisect(self, labels: list[Hashable]) -> Array | None:
        """The nodes of these labels, if a store finds them without reading every id."""
        return None

    def nodes_of(self, labels: list[Hashable]) -> Array:
        found = self.bisect(labels)
        return find_labels(self._owner.labels, labels) if found is None else found

    def labels_at(self, nodes: Array) -> pd.Index:
        return self._owner.labels[nodes]

    def attribute_at(self, name: str, nodes: Array) -> Iterable[object]:
        return self._owner.attributes[name].iloc[nodes]

    def rows_of(self, roles: Array) -> Rows:
        return Rows(self.graph, self.edge_weights, self.volumes)

    @contextmanager
    def walking(self, seeds: Array) -> Iterator[tuple[RoleGraph, Scratch]]:
        """The arguments for `Plan.trace`, whose result counts only once the block has ended."""
        with self.scratch() as scratch:
            yield self.graph, scratch
