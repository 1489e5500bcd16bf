"""The edges of sets of roles, counted by period."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dircomm_core.analysis.time.dating import Dating, Rows
from dircomm_core.compiled import Array, kernel
from dircomm_core.model.network.model import Network
from dircomm_core.role_graph import RoleGraph

GROUP, PERIOD, EDGES, ACTIVE, WEIGHT = range(5)
INNER, DATED, RECENT = range(3)


class Counts(NamedTuple):
    """`cells` has a row for each group and period with an edge, in their order.

    An edge adds to EDGES in its first period, and to ACTIVE in each. The period after the last
    stands for no date. `members` has a row for each role of each group: its edges inside the group,
    and for a source its part of ACTIVE in all periods, and in the recent ones.
    """

    cells: Array
    members: Array
    roles: Array
    groups: Array  # of each of the roles


class Calendar:
    """A network's dates as numbers of periods, in `rows.moments`: the rows' own, or the nodes'."""

    def __init__(self, dating: Dating, bounds: Array) -> None:
        self.bounds, self.count = bounds, len(bounds) - 1
        moments = dating.rows.moments if dating.is_own else dating.nodes
        periods = (np.searchsorted(bounds, moments, side="right") - 1).astype(np.int32)
        periods[periods < 0] = self.count  # undated, or a node that is older than every edge
        self.rows = dating.rows._replace(moments=periods)

    def totals(self, network: Network) -> Array:
        """The whole network's ACTIVE by period, and then its undated edges."""
        starts, periods, _ = self.rows
        if not len(starts):
            degrees = np.diff(network.internal.graph.offsets[: network.node_count + 1])
            return np.bincount(periods, degrees, self.count + 1).astype(np.int64)
        if len(periods) > network.edge_count:
            is_new = np.append(True, periods[1:] != periods[:-1]) & (periods != self.count)
            is_new[starts[:-1]] = True
            periods = periods[is_new]
        return np.bincount(periods, minlength=self.count + 1)

    def counts(self, network: Network, groups: Sequence[Array], recent: int) -> Counts:
        """Each group is sorted roles. The periods from `recent` on are the recent ones."""
        roles = np.concatenate([np.empty(0, np.int32), *groups])
        sizes = np.array([len(each) for each in groups], np.int64)
        graph, weights = network.internal.graph, network.internal.edge_weights
        starts, members = np.append(0, np.cumsum(sizes)), np.zeros((len(roles), 3), np.int64)
        cells = _count(graph, weights, self.rows, roles, starts, self.count, recent, members)
        return Counts(cells, members, roles, np.repeat(np.arange(len(sizes)), sizes))


@kernel
def _count(
    graph: RoleGraph,
    weights: Array,
    rows: Rows,
    roles: Array,
    starts: Array,
    undated: int,
    recent: int,
    members: Array,
) -> Array:
    nodes, is_own = len(graph.degrees) // 2, len(rows.starts) > 0
    places = np.full(2 * nodes, -1, np.int32)  # among `roles`; an earlier group's are below `first`
    sums, cells, found = np.zeros((undated + 1, 5)), np.empty((undated + 1, 5)), 0
    for group in range(len(starts) - 1):
        first, low, high = starts[group], undated, 0
        for place in range(first, starts[group + 1]):
            places[roles[place]] = place
        for place in range(first, starts[group + 1]):
            source = roles[place]
            if source >= nodes:
                break
            for slot in range(graph.offsets[source], graph.offsets[source + 1]):
                other = places[graph.neighbours[slot]]
                if other < first:
                    continue
                members[place, INNER] += 1
                members[other, INNER] += 1
                begin = rows.starts[slot] if is_own else source
                for row in range(begin, rows.starts[slot + 1] if is_own else begin + 1):
                    period = rows.moments[row]
                    if len(rows.weights):
                        sums[period, WEIGHT] += rows.weights[row]
                    else:
                        sums[period, WEIGHT] += weights[slot] if len(weights) else 1.0
                    low, high = min(low, period), max(high, period)
                    if row == begin or (period != rows.moments[row - 1] and period != undated):
                        sums[period, EDGES] += row == begin
                        sums[period, ACTIVE] += 1
                        members[place, DATED] += period < undated
                        members[place, RECENT] += recent <= period < undated
        if found + undated >= len(cells):
            cells = np.concatenate((cells, cells))
        for period in range(low, high + 1):
            if sums[period, WEIGHT] > 0:
                sums[period, GROUP], sums[period, PERIOD] = group, period
                for column in range(5):
                    cells[found, column], sums[period, column] = sums[period, column], 0
                found += 1
    return cells[:found]
