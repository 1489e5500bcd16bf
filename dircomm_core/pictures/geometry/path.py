"""The matrix around each candidate of a path, ordered so that the block grows from its corner."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.method.path.growing import Path
from dircomm_core.model.network.model import Role
from dircomm_core.pictures.geometry.kernels import Cells
from dircomm_core.pictures.geometry.matrix import Axis, MatrixLayout, Window

OUTSIDE, STAYED, JOINED, LEFT = range(4)  # what a step does with the node at a place
_FEWEST_PLACES = 12
_FIRST_SHARE, _LAST_SHARE = 0.4, 0.82  # of the picture's side that the block takes


class PathAxis:
    """The sources or the terminals of a path. A node has one place at every step.

    Attributes:
        nodes: The node at each place: the seeds, all others that ever join in the order in which
            they first do, and then those that the largest candidate has most edges with.
        members: For each step, the places of its members, the leading first.
        reach: For each step, how many nodes have been members so far. They hold the first places.
        extent: For each step, how many places are shown. It never falls.
    """

    def __init__(self, path: Path, role: Role) -> None:
        ranked = [candidate.internal.leading(role) for candidate in path]
        seeds = np.array(path.internal.seeds) - path.network.node_count * (role == "terminal")
        nodes = np.concatenate(
            [ranked[0][np.isin(ranked[0], seeds)], *ranked, _frontier(path, role)]
        )
        distinct, first = np.unique(nodes, return_index=True)
        order = np.argsort(first)
        places = np.argsort(order).astype(np.int32)
        self.members = [places[np.searchsorted(distinct, each)] for each in ranked]
        self.reach = np.maximum.accumulate([each.max(initial=-1) + 1 for each in self.members])
        # Candidates grow by a factor, so a fixed scale would hide the early ones.
        shares = np.linspace(_FIRST_SHARE, _LAST_SHARE, len(path) + 1)[1:]
        wanted = np.maximum.accumulate(np.ceil(self.reach / shares).astype(int))
        self.extent = np.minimum(np.maximum(wanted, _FEWEST_PLACES), len(distinct))
        self.nodes = distinct[order[: self.extent[-1]]].astype(np.int32)

    def states(self, step: int) -> Array:
        """OUTSIDE, STAYED, JOINED or LEFT for each place shown. At the first step none joins."""
        states = np.full(self.extent[step], OUTSIDE, np.int8)
        states[self.members[max(step - 1, 0)]] = LEFT
        members = self.members[step]
        states[members] = np.where(states[members] == LEFT, STAYED, JOINED)
        return states


@dataclass(frozen=True, eq=False)
class StepLayout(MatrixLayout):
    """One candidate, and then its frontier. Block 0 spans all that have been members so far.

    The kinds of cell are 0 outside the candidate, 1 inside, and 2 inside at a newest member.

    Attributes:
        older: What block 0 was at the step before.
        states: `PathAxis.states` of the rows, and of the columns.
    """

    older: Window
    states: tuple[Array, Array]

    def cells(self, window: Window) -> Iterator[Cells]:
        rows, columns = (np.where(each == LEFT, OUTSIDE, each) for each in self.states)
        for cells in super().cells(window):
            source, terminal = rows[cells.rows], columns[cells.columns]
            yield cells._replace(kinds=np.maximum(source, terminal) * (source * terminal > 0))


class PathLayout:
    """The order in which nodes join a path, from which each step's layout is cut."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.rows, self.columns = PathAxis(path, "source"), PathAxis(path, "terminal")

    def step(self, index: int) -> StepLayout:
        network, before = self.path.network, max(index - 1, 0)
        rows, columns = (
            Axis(
                axis.nodes[: axis.extent[index]],
                np.array([0, axis.reach[index]]),
                int(axis.extent[index]),
                network.node_count,
            )
            for axis in (self.rows, self.columns)
        )
        older = Window(0, int(self.rows.reach[before]), 0, int(self.columns.reach[before]))
        states = self.rows.states(index), self.columns.states(index)
        return StepLayout(network, rows, columns, older, states)


def _frontier(path: Path, role: Role) -> Array:
    graph, count = path.network.internal.graph, path.network.node_count
    largest = max(path, key=lambda candidate: len(candidate.internal.roles)).internal
    others = largest.terminal_nodes + count if role == "source" else largest.source_nodes
    starts, ends = graph.offsets[others].tolist(), graph.offsets[others + 1].tolist()
    reached = np.concatenate([graph.neighbours[a:b] for a, b in zip(starts, ends, strict=True)])
    nodes, edges = np.unique(reached % count, return_counts=True)
    return nodes[np.argsort(-edges, kind="stable")]
