"""The network that every stage shares."""

import hashlib
from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd
from scipy import sparse

from dircomm_core.compiled import Array, kernel
from dircomm_core.errors import InputError
from dircomm_core.network.lookup import as_list, find_labels
from dircomm_core.network.report import Report
from dircomm_core.network.roles import RoleGraph, Rows, Scratch
from dircomm_core.network.times import EdgeTimes

Role = Literal["source", "terminal"]


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """A weighted directed network. Get one from `read_network` or `as_network`.

    Attributes:
        labels: The user's ids, in an order that does not depend on the order of the input.
        adjacency: SciPy CSR in the order of `labels`; a row points at a column.
        attributes: One row a node, in the order of `labels`.
        name: The name of the file or example.
        report: What was merged or dropped on reading.
    """

    labels: pd.Index
    _graph: RoleGraph
    _edge_weights: Array  # float64[m] in the user's unit; empty when every weight is 1
    _volumes: Array  # float64[2n], each role's degree in the user's unit
    attributes: pd.DataFrame
    name: str = "network"
    report: Report = field(default_factory=Report)
    _name_column: str | None = None  # the attribute that holds display names
    _store: Path | None = None  # the folder that the arrays are mapped from
    _times: EdgeTimes | None = None
    _idle_scratch: list[Scratch] = field(default_factory=list, init=False)

    @property
    def node_count(self) -> int:
        return len(self.labels)

    @property
    def edge_count(self) -> int:
        return len(self._graph.neighbours) // 2

    @cached_property
    def adjacency(self) -> sparse.csr_array:
        nodes, edges = self.node_count, self.edge_count
        weights = np.array(self._edge_weights) if len(self._edge_weights) else np.ones(edges)
        offsets = self._graph.offsets[: nodes + 1].astype(np.int32 if edges < 2**31 else np.int64)
        columns = self._graph.neighbours[:edges] - nodes
        return sparse.csr_array((weights, columns, offsets), shape=(nodes, nodes))

    @cached_property
    def times(self) -> pd.DataFrame | None:
        """After reading with `time=`: the `source`, `target`, `time` and `weight` of every row
        that became an edge. A repeated edge has several. Times are in UTC."""
        if self._times is None:
            return None
        edges, times, weights = self._times
        sources = np.searchsorted(self._graph.offsets, edges, side="right") - 1
        targets = self._graph.neighbours[edges] - self.node_count
        ends = {"source": self.labels[sources], "target": self.labels[targets]}
        return pd.DataFrame({**ends, "time": times, "weight": weights if len(weights) else 1.0})

    @cached_property
    def reciprocity(self) -> float:
        """The share of edges whose reverse is an edge too."""
        return _count_mutual(self._graph) / self.edge_count

    @cached_property
    def _total_weight(self) -> float:
        return float(self._volumes[: self.node_count].sum())

    @cached_property
    def _fingerprint(self) -> str:
        """A hash of the numbered edges and their weights, which are all that a harvest reads."""
        digest = hashlib.sha256(self._graph.offsets[: self.node_count + 1].data)
        digest.update(self._graph.neighbours[: self.edge_count].data)
        digest.update(np.ascontiguousarray(self._edge_weights).data)
        return digest.hexdigest()

    def __repr__(self) -> str:
        return f"<Network {self.name!r}: {self.node_count:,} nodes, {self.edge_count:,} edges>"

    def _display_names(self, nodes: Array) -> list[str]:
        """What to call these nodes on screen: their display names, or else their ids."""
        ids = [str(label) for label in self._labels_at(nodes)]
        if self._name_column is None:
            return ids
        names = self._attribute_at(self._name_column, nodes)
        return [
            label if pd.isna(name) or name == "" else str(name)
            for label, name in zip(ids, names, strict=True)
        ]

    def _first_edge(self) -> Array:
        """The source and target of one edge, as an example."""
        source = np.searchsorted(self._graph.offsets, 0, side="right") - 1
        return np.array([source, self._graph.neighbours[0] - self.node_count])

    def _roles_of(self, labels: Iterable[Hashable], role: Role) -> Array:
        """The sorted, distinct role numbers of the labelled nodes."""
        if role not in ("source", "terminal"):
            raise InputError(f"The role must be 'source' or 'terminal', not {role!r}.")
        nodes = np.unique(self._nodes_of(as_list(labels))).astype(np.int32)
        return nodes + self.node_count if role == "terminal" else nodes

    @contextmanager
    def _scratch(self) -> Iterator[Scratch]:
        """Borrow work arrays, so that nothing of length n is made for each seed."""
        try:
            scratch = self._idle_scratch.pop()
        except IndexError:
            scratch = Scratch.for_roles(2 * self.node_count)
        yield scratch
        # Not reached after an error, which may have left the arrays dirty.
        self._idle_scratch.append(scratch)

    # A store checks its files when a field above is first read. What follows is the way around
    # that, for `grow`: there, each method checks just what it hands out. See `store/checked.py`.

    def _check_whole(self, between: Callable[[], object] = lambda: None) -> None:
        """Check all of a store now. `between` may raise to stop."""

    def _bisect(self, labels: list[Hashable]) -> Array | None:
        """The nodes of these labels, if a store finds them without reading every id."""
        return None

    def _nodes_of(self, labels: list[Hashable]) -> Array:
        found = self._bisect(labels)
        return find_labels(self.labels, labels) if found is None else found

    def _labels_at(self, nodes: Array) -> pd.Index:
        return self.labels[nodes]

    def _attribute_at(self, name: str, nodes: Array) -> Iterable[object]:
        return self.attributes[name].iloc[nodes]

    def _rows_of(self, roles: Array) -> Rows:
        return Rows(self._graph, self._edge_weights, self._volumes)

    @contextmanager
    def _walking(self, seeds: Array) -> Iterator[tuple[RoleGraph, Scratch]]:
        """The arguments for `Plan.trace`, whose result counts only once the block has ended."""
        with self._scratch() as scratch:
            yield self._graph, scratch


@kernel
def _count_mutual(graph: RoleGraph) -> int:
    nodes = len(graph.degrees) // 2
    mutual = 0
    for node in range(nodes):
        out, back = graph.offsets[node], graph.offsets[nodes + node]
        while out < graph.offsets[node + 1] and back < graph.offsets[nodes + node + 1]:
            pointed_at, pointing = graph.neighbours[out] - nodes, graph.neighbours[back]
            mutual += pointed_at == pointing
            out += pointed_at <= pointing
            back += pointed_at >= pointing
    return mutual
