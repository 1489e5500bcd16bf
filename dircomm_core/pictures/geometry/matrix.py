"""The adjacency matrix, reordered so that communities are blocks on its diagonal."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.model.community.model import Community
from dircomm_core.model.network.model import Network, Role
from dircomm_core.pictures.geometry.kernels import BLOCK, KINDS, NEXT, PLACE, Cells, list_cells

_CHUNK = 1 << 20
_SMALLEST_BLOCK = 3  # pixels, height and width together
_MOST_MARKS = 50


class Window(NamedTuple):
    """Rows `top` to `bottom` and columns `left` to `right`, the ends excluded."""

    top: int
    bottom: int
    left: int
    right: int

    @property
    def shape(self) -> tuple[int, int]:
        return self.bottom - self.top, self.right - self.left

    def within(self, other: "Window") -> "Window":
        """The part of this window that lies in the other. It may be empty."""
        rows = np.clip([self.top, self.bottom], other.top, other.bottom).tolist()
        return Window(*rows, *np.clip([self.left, self.right], other.left, other.right).tolist())


@dataclass(frozen=True, eq=False)
class Axis:
    """The rows or the columns of a matrix.

    Attributes:
        nodes: The node at each place. A node has a place in each block that it is in.
        bounds: The i-th block drawn has the places `bounds[i]` to `bounds[i + 1]`. The rest are in
            no block.
        used: The places before this hold all the edges.
        order: The index of the i-th block drawn. None is the order of the indices.
    """

    nodes: Array
    bounds: Array
    used: int
    node_count: int
    order: Array | None = None

    @property
    def drawn(self) -> Array:
        return np.arange(len(self.bounds) - 1) if self.order is None else self.order

    @cached_property
    def spans(self) -> Array:
        """By index, the first place of each block and the one after its last."""
        spans = np.empty((len(self.bounds) - 1, 2), np.int64)
        spans[self.drawn] = np.column_stack([self.bounds[:-1], self.bounds[1:]])
        return spans

    @cached_property
    def blocks(self) -> Array:
        """The index of each place's block, or −1."""
        sizes = np.diff(np.append(self.bounds, len(self.nodes)))
        return np.repeat(np.append(self.drawn, -1).astype(np.int32), sizes)

    @cached_property
    def chains(self) -> Array:
        """Each node's places as a linked list of (place, block, next), from entry `node` on.

        Most nodes have one place, which a kernel then finds with a single read. Several come in
        the order of their blocks' indices, since an edge belongs to the first of those.
        """
        ranks = len(self.bounds)
        places = np.argsort(self.nodes * np.int64(ranks) + self.blocks % ranks, kind="stable")
        nodes = self.nodes[places]
        further = np.append(False, nodes[1:] == nodes[:-1])
        entries = np.where(further, self.node_count + np.cumsum(further) - 1, nodes)
        chains = np.full((self.node_count + int(further.sum()), 3), -1, np.int32)
        chains[entries, PLACE], chains[entries, BLOCK] = places, self.blocks[places]
        chains[entries[:-1][further[1:]], NEXT] = entries[further]
        return chains

    def places_of(self, node: int) -> Array:
        places = np.flatnonzero(self.nodes == node)
        return places[np.argsort(self.blocks[places] % len(self.bounds), kind="stable")]

    def start_of(self, block: int) -> int:
        """The first place of a block, or with −1 of the nodes in none."""
        return int(self.bounds[-1] if block < 0 else self.spans[block, 0])


@dataclass(frozen=True, eq=False)
class MatrixLayout:
    """Rows are each community's S, and then the nodes in no S; columns likewise for T.

    The kinds of cell are 0 for an edge that no community holds, 1 for an edge in the block of the
    first community that holds it, and 2 for any other appearance of that edge.
    """

    network: Network
    rows: Axis
    columns: Axis

    @property
    def whole(self) -> Window:
        """All of the matrix but the empty rows and columns at its end."""
        return Window(0, self.rows.used, 0, self.columns.used)

    @property
    def is_weighted(self) -> bool:
        return len(self.network.internal.edge_weights) > 0

    def block(self, index: int) -> Window:
        return Window(*self.rows.spans[index].tolist(), *self.columns.spans[index].tolist())

    def around(self, indices: Array) -> Window:
        """The least window that holds these blocks."""
        rows, columns = self.rows.spans[indices], self.columns.spans[indices]
        return Window(int(rows.min()), int(rows.max()), int(columns.min()), int(columns.max()))

    def visible_blocks(self, window: Window, size: tuple[int, int]) -> list[int]:
        """Return the blocks that can be made out in a window of `size`, a height and a width."""
        heights = np.diff(np.clip(self.rows.spans, window.top, window.bottom))[:, 0]
        widths = np.diff(np.clip(self.columns.spans, window.left, window.right))[:, 0]
        pixels = heights * size[0] / window.shape[0] + widths * size[1] / window.shape[1]
        return np.flatnonzero((heights > 0) & (widths > 0) & (pixels >= _SMALLEST_BLOCK)).tolist()

    def marks_of(self, node: int) -> list[list[int]]:
        """Return a node's first rows and its first columns: one for each of its communities."""
        places = ((axis.places_of(node), axis.used) for axis in (self.rows, self.columns))
        return [each[each < used][:_MOST_MARKS].tolist() for each, used in places]

    def clip(self, window: Window) -> Window:
        """The part of a window that lies in `whole`, and at least one cell."""
        top = min(max(window.top, 0), self.rows.used - 1)
        left = min(max(window.left, 0), self.columns.used - 1)
        bottom = max(min(window.bottom, self.rows.used), top + 1)
        return Window(top, bottom, left, max(min(window.right, self.columns.used), left + 1))

    def cells(self, window: Window) -> Iterator[Cells]:
        """The cells in a window, about a million at a time. Each chunk overwrites the last.

        An edge appears once for each pair of a row and a column of its ends, so all cells
        together can outnumber the edges by far.
        """
        top, bottom, left, right = self.clip(window)
        graph, room = self.network.internal.graph, _CHUNK + right - left + 1
        rows, columns = np.empty(room, np.int32), np.empty(room, np.int32)
        out = Cells(rows, columns, np.empty(room, np.int8), np.empty(room * self.is_weighted))
        marks = np.full(len(self.rows.bounds), -1, np.int32)  # the last is read for block −1
        while top < bottom:
            count, top = list_cells(
                graph.offsets,
                graph.neighbours,
                self.network.internal.edge_weights,
                self.rows.nodes,
                self.rows.blocks,
                self.rows.chains,
                self.columns.chains,
                (top, bottom, left, right),
                marks,
                _CHUNK,
                out,
            )
            yield Cells(*(values[:count] for values in out))

    def counts(self, window: Window, height: int, width: int) -> Array:
        """The cells of each kind in each pixel, or their weight, with shape (height, width, 3).

        Ask for no more pixels than `window.shape`, or some get no row or column.
        """
        total = np.zeros((height, width, KINDS), np.float64 if self.is_weighted else np.int64)
        for cells in self.cells(window):
            total += cells.totals(window, height, width)
        return total


def matrix_layout(
    network: Network, communities: Sequence[Community], order: Array | None = None
) -> MatrixLayout:
    """The blocks in this order of their indices. In each, the strongest members come first."""
    drawn = communities if order is None else [communities[index] for index in order.tolist()]
    rows, columns = _axis(network, drawn, "source", order), _axis(network, drawn, "terminal", order)
    return MatrixLayout(network, rows, columns)


def _axis(
    network: Network, communities: Sequence[Community], role: Role, order: Array | None
) -> Axis:
    count = network.node_count
    parts = [community.internal.ranked(role)[0] for community in communities]
    members = np.concatenate([np.empty(0, np.int32), *parts])
    degrees = network.internal.graph.degrees.reshape(2, count)[int(role == "terminal")]
    outside = np.bincount(members, minlength=count) == 0
    linked, idle = np.flatnonzero(outside & (degrees > 0)), np.flatnonzero(outside & (degrees == 0))
    nodes = np.concatenate([members, linked, idle]).astype(np.int32)
    bounds = np.cumsum([0, *map(len, parts)])
    return Axis(nodes, bounds, len(members) + len(linked), count, order)
