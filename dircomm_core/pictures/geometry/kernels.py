"""The compiled core of the matrix layout."""

from typing import NamedTuple

import numpy as np

from dircomm_core.compiled import Array, hot_step, kernel
from dircomm_core.model.network.prefetch import prefetch

UNHARVESTED, HARVESTED, REPEATED = 0, 1, 2
KINDS = 3
PLACE, BLOCK, NEXT = 0, 1, 2
_ROWS_AHEAD = 4


class Cells(NamedTuple):
    """Appearances of edges in a matrix."""

    rows: Array  # int32
    columns: Array  # int32
    kinds: Array  # int8, an index into the layout's colours
    weights: Array  # float64, or empty in a network without weights

    def totals(self, window: tuple[int, int, int, int], height: int, width: int) -> Array:
        """Their number or weight, by kind, in each pixel of a picture of the window."""
        top, bottom, left, right = window
        y = (2 * (self.rows - np.int64(top)) + 1) * height // (2 * (bottom - top))
        x = (2 * (self.columns - np.int64(left)) + 1) * width // (2 * (right - left))
        weights = self.weights if len(self.weights) else None
        totals = np.bincount((y * width + x) * KINDS + self.kinds, weights, height * width * KINDS)
        return totals.reshape(height, width, KINDS)


@kernel
def list_cells(
    offsets: Array,
    neighbours: Array,
    edge_weights: Array,
    row_nodes: Array,
    row_blocks: Array,
    row_chains: Array,
    column_chains: Array,
    window: tuple[int, int, int, int],
    marks: Array,
    enough: int,
    out: Cells,
) -> tuple[int, int]:
    """Fill `out` row by row until it has `enough` cells. Returns their count, and the next row.

    An edge belongs to the first block that has both its ends. That is looked up as the edge is
    drawn, so nothing is stored for each edge. `marks[block]` is the last source seen in the block.
    """
    top, bottom, left, right = window
    rows, columns, kinds, weights = out
    nodes = len(offsets) // 2
    count = 0
    for row in range(top, bottom):
        if count >= enough:
            return count, row
        if row + 3 * _ROWS_AHEAD < bottom:
            _look_ahead(offsets, neighbours, row_nodes, row, row_chains, column_chains)
        source = link = row_nodes[row]
        while link >= 0 and row_chains[link, BLOCK] >= 0:
            marks[row_chains[link, BLOCK]] = source
            link = row_chains[link, NEXT]
        for slot in range(offsets[source], offsets[source + 1]):
            first, harvested = count, False
            link = neighbours[slot] - nodes
            while link >= 0:
                column, block = column_chains[link, PLACE], column_chains[link, BLOCK]
                owns = (marks[block] == source) & (not harvested)
                harvested |= owns
                rows[count], columns[count] = row, column
                kinds[count] = owns & (block == row_blocks[row])
                count += (left <= column) & (column < right)
                link = column_chains[link, NEXT]
            if len(weights):
                for cell in range(first, count):
                    weights[cell] = edge_weights[slot]
            if harvested:
                for cell in range(first, count):
                    kinds[cell] = REPEATED - kinds[cell]
    return count, bottom


@hot_step
def _look_ahead(
    offsets: Array, neighbours: Array, sources: Array, row: int, rows: Array, columns: Array
) -> None:
    """Ask for what later rows need, in stages, as each read gives the address of the next.

    `rows` and `columns` are the chains.
    """
    nodes, width = len(offsets) // 2, columns.shape[1]
    far, middle = sources[row + 3 * _ROWS_AHEAD], sources[row + 2 * _ROWS_AHEAD]
    prefetch(offsets, far)
    prefetch(rows, far * width)
    prefetch(neighbours, offsets[middle])
    prefetch(neighbours, offsets[middle + 1] - 1)
    near = sources[row + _ROWS_AHEAD]
    for slot in range(offsets[near], offsets[near + 1]):
        prefetch(columns, (neighbours[slot] - nodes) * width)
