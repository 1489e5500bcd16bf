"""The network that every stage shares."""

import hashlib
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd
from scipy import sparse

from dircomm_core.compiled import Array, kernel
from dircomm_core.model.network.internal import NetworkInternals
from dircomm_core.model.network.report import Report
from dircomm_core.model.network.roles import Scratch
from dircomm_core.model.network.times import EdgeTimes
from dircomm_core.role_graph import RoleGraph

Role = Literal["source", "terminal"]


@dataclass(frozen=True, eq=False, repr=False)
class Network:
    """A weighted directed network. Get one from `read_network` or `as_network`.

    Attributes:
        labels: The user's ids, in an order that does not depend on the order of the input.
        attributes: One row a node, in the order of `labels`.
        name: The name of the file or example.
        report: What was merged or dropped on reading.
    """

    # `NetworkInternals` describes the private fields.
    labels: pd.Index
    _graph: RoleGraph
    _edge_weights: Array
    _volumes: Array
    attributes: pd.DataFrame
    name: str = "network"
    report: Report = field(default_factory=Report)
    _name_column: str | None = None
    _store: Path | None = None
    _times: EdgeTimes | None = None
    _idle_scratch: list[Scratch] = field(default_factory=list, init=False)

    @property
    def node_count(self) -> int:
        """How many nodes there are, those without an edge included."""
        return len(self.labels)

    @property
    def edge_count(self) -> int:
        """How many distinct edges there are."""
        return len(self._graph.neighbours) // 2

    @cached_property
    def adjacency(self) -> sparse.csr_array:
        """The weights as SciPy CSR, in the order of `labels`. A row points at a column."""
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

    @property
    def internal(self) -> NetworkInternals:
        """For dircomm's own packages. It is not public, and may change."""
        return NetworkInternals(self)

    @cached_property
    def _total_weight(self) -> float:
        return float(self._volumes[: self.node_count].sum())

    @cached_property
    def _fingerprint(self) -> str:
        digest = hashlib.sha256(self._graph.offsets[: self.node_count + 1].data)
        digest.update(self._graph.neighbours[: self.edge_count].data)
        digest.update(np.ascontiguousarray(self._edge_weights).data)
        return digest.hexdigest()

    def __repr__(self) -> str:
        return f"<Network {self.name!r}: {self.node_count:,} nodes, {self.edge_count:,} edges>"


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
