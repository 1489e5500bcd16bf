"""The date of each edge and node of a network."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from dircomm_core.analysis.time.attributes import date_attributes, node_dates
from dircomm_core.analysis.time.periods import UNDATED, Length, Span, lengths_for, precision_of
from dircomm_core.compiled import Array, kernel
from dircomm_core.errors import InputError
from dircomm_core.memo import remembered
from dircomm_core.model.network.model import Network
from dircomm_core.role_graph import RoleGraph

_PRECISION_SAMPLE = 5000


class Rows(NamedTuple):
    """The edges' own dates. All three are empty if each edge has just its source's date."""

    starts: Array  # int64[m + 1]: edge i has the rows from starts[i] to starts[i + 1]
    moments: Array  # rising within an edge, with UNDATED last
    weights: Array  # each row's part of its edge's weight; empty if no edge is repeated


@dataclass(frozen=True, eq=False)
class Dating:
    """An edge's date is its own, or else its source's.

    Attributes:
        attribute: Where the nodes' dates come from. With None, a node dates from its first edge.
        nodes: Each node's moment.
        span: From the first date of an edge to the last.
        precision: NumPy's unit for the edges' dates, such as "Y" if they are all years.
    """

    attribute: str | None
    nodes: Array
    rows: Rows
    span: Span
    precision: str

    @property
    def is_own(self) -> bool:
        return len(self.rows.starts) > 0

    @property
    def has_repeats(self) -> bool:
        return len(self.rows.weights) > 0

    @property
    def range_in_words(self) -> str:
        unit = self.precision if self.precision in "YM" else "D"
        first, last = np.array([self.span.start, self.span.end - 1], "M8[s]").astype(f"M8[{unit}]")
        return f"{first} to {last}"

    def length(self, period: str | int | None) -> Length:
        return lengths_for(self.span, self.precision)[0] if period is None else Length.parse(period)

    def in_words(self) -> str:
        if not self.is_own:
            return f"An edge has the date of its source, from “{self.attribute}”."
        if self.attribute is None:
            return "Edges have their own dates, and a node dates from its first edge."
        return f"Edges have their own dates, and nodes those of “{self.attribute}”."


def has_dates(network: Network) -> bool:
    try:
        dating_of(network, None)
    except InputError:
        return False
    return True


@remembered
def dating_of(network: Network, attribute: str | None) -> Dating:
    """With no attribute, the likeliest is used. It raises if no edge gets a date."""
    count, graph = network.node_count, network.internal.graph
    if attribute is None and date_attributes(network):
        return dating_of(network, date_attributes(network)[0])
    nodes = np.full(count, UNDATED)
    if attribute is not None:
        nodes = node_dates(network, attribute).view(np.int64)
    rows = _own_rows(network, nodes)
    moments = rows.moments if len(rows.starts) else nodes[graph.degrees[:count] > 0]
    moments = moments[moments != UNDATED]
    if not len(moments):
        raise InputError(_why_undated(network, attribute))
    if attribute is None:
        nodes = _first_edges(graph, rows)
    span = Span(int(moments.min()), int(moments.max()) + 1)
    precision = precision_of(moments[:: max(len(moments) // _PRECISION_SAMPLE, 1)])
    return Dating(attribute, nodes, rows, span, precision)


def _why_undated(network: Network, attribute: str | None) -> str:
    if attribute is not None:
        return f"No edge of {network.name} has a source with a date in {attribute!r}."
    return (
        f"{network.name} has no dates: its edges have none, and no node attribute evidently holds "
        "years or dates. Read it with the time option or with a table of nodes, or name the "
        "attribute."
    )


def _own_rows(network: Network, nodes: Array) -> Rows:
    times, graph = network.internal.times, network.internal.graph
    if times is None or np.isnat(times.times).all():
        return Rows(np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0))
    edges, weights = network.edge_count, np.empty(0)
    starts, moments = np.arange(edges + 1), times.times.view(np.int64).copy()
    if len(moments) > edges:
        starts[1:] = np.cumsum(np.bincount(times.edges))
        weights = np.array(times.weights) if len(times.weights) else np.ones(len(moments))
        if not network.report.repeats_summed:
            whole, sums = network.internal.edge_weights, np.add.reduceat(weights, starts[:-1])
            weights *= ((whole if len(whole) else 1) / sums)[times.edges]
    blank = np.flatnonzero(moments == UNDATED)
    blank = blank[moments[starts[times.edges[blank]]] == UNDATED]  # no row of its edge has a date
    moments[blank] = nodes[np.searchsorted(graph.offsets, times.edges[blank], side="right") - 1]
    return Rows(starts, moments, weights)


@kernel
def _first_edges(graph: RoleGraph, rows: Rows) -> Array:
    count = len(graph.degrees) // 2
    first = np.full(count, UNDATED)
    for source in range(count):
        for slot in range(graph.offsets[source], graph.offsets[source + 1]):
            moment = rows.moments[rows.starts[slot]]
            for node in (np.int64(source), np.int64(graph.neighbours[slot] - count)):
                if moment != UNDATED and (first[node] == UNDATED or moment < first[node]):
                    first[node] = moment
    return first
