"""The matrix around each candidate of a path, ordered so that the block grows from its corner."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.layout.kernels import HARVESTED, Cells
from dircomm_core.layout.matrix import Axis, MatrixLayout, Window
from dircomm_core.network.model import Role
from dircomm_core.path.growing import Path

_FEWEST_PLACES = 48
_FIRST_SHARE, _LAST_SHARE = 0.3, 0.8  # of the picture's side that the block takes


@dataclass(frozen=True, eq=False)
class StepLayout(MatrixLayout):
    """One candidate as block 0, its newest members last, and then its frontier.

    The kinds of cell are 0 outside the block, 1 inside, and 2 inside at a newest member.

    Attributes:
        older: The part of the block whose members were in the candidate before.
    """

    older: Window

    def cells(self, window: Window) -> Iterator[Cells]:
        for cells in super().cells(window):
            new = (cells.rows >= self.older.bottom) | (cells.columns >= self.older.right)
            yield cells._replace(kinds=cells.kinds + (new & (cells.kinds == HARVESTED)))


class PathLayout:
    """The order in which nodes join a path, from which each step's layout is cut."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._sources = self._joining_order("source")
        self._terminals = self._joining_order("terminal")

    def step(self, index: int) -> StepLayout:
        rows, older_rows = self._axis(index, "source", self._sources)
        columns, older_columns = self._axis(index, "terminal", self._terminals)
        return StepLayout(self.path.network, rows, columns, Window(0, older_rows, 0, older_columns))

    def _joining_order(self, role: Role) -> Array:
        """The nodes that ever join, then those that the largest candidate has most edges with."""
        joining = [candidate.internal.ranked(role)[0] for candidate in self.path]
        nodes = np.concatenate([*joining, self._frontier(role)])
        return nodes[np.sort(np.unique(nodes, return_index=True)[1])].astype(np.int32)

    def _frontier(self, role: Role) -> Array:
        graph, count = self.path.network.internal.graph, self.path.network.node_count
        largest = max(self.path, key=lambda candidate: len(candidate.internal.roles))
        others = (
            largest.internal.terminal_nodes + count
            if role == "source"
            else largest.internal.source_nodes
        )
        starts, ends = graph.offsets[others].tolist(), graph.offsets[others + 1].tolist()
        reached = np.concatenate([graph.neighbours[a:b] for a, b in zip(starts, ends, strict=True)])
        nodes, edges = np.unique(reached % count, return_counts=True)
        return nodes[np.argsort(-edges, kind="stable")]

    def _axis(self, index: int, role: Role, order: Array) -> tuple[Axis, int]:
        """The axis of a step, and how many of its members are not new."""
        inside = np.isin(order, self._members(index, role))
        older = inside & np.isin(order, self._members(max(index - 1, 0), role))
        nodes = np.concatenate([order[older], order[inside & ~older], order[~inside]])
        size = int(inside.sum())
        # Candidates grow by a factor, so a fixed scale would hide the early ones.
        share = _FIRST_SHARE + (_LAST_SHARE - _FIRST_SHARE) * (index + 1) / len(self.path)
        nodes = nodes[: max(math.ceil(size / share), _FEWEST_PLACES)]
        axis = Axis(nodes, np.array([0, size]), len(nodes), self.path.network.node_count)
        return axis, int(older.sum())

    def _members(self, index: int, role: Role) -> Array:
        candidate = self.path[index]
        return (
            candidate.internal.source_nodes
            if role == "source"
            else candidate.internal.terminal_nodes
        )
