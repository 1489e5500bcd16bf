"""The edges from each community's sources to each community's terminals."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from dircomm_core.analysis.describe.connections import holders
from dircomm_core.compiled import Array, hot_step, kernel
from dircomm_core.errors import InputError
from dircomm_core.memo import remembered
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.model import Network
from dircomm_core.role_graph import RoleGraph, read_only

_FITTING_ROUNDS = 200
_NONE, _SEVERAL = -1, -2


class Tally(NamedTuple):
    """A row for each ordered pair of community indices that an edge joins, by sender."""

    senders: Array
    receivers: Array
    edges: Array
    weights: Array

    def rows(self, chosen: Array) -> "Tally":
        return Tally(*(column[chosen] for column in self))

    @property
    def between(self) -> "Tally":
        """Without each community's flow to itself."""
        return self.rows(self.senders != self.receivers)


def flows(result: Harvest) -> pd.DataFrame:
    """The edges from each community's sources to each community's terminals, its own included.

    There is a row for each pair that an edge joins. Where communities overlap, an edge counts for
    every pair that holds its ends.

    | column | holds |
    |---|---|
    | `from`, `to` | the communities, numbered from 1 |
    | `edges`, `weight` | the edges from the first's sources to the second's terminals |
    | `expected`, `expected_weight` | the same by chance: out(S) · in(T) / the network's total |
    | `expected_between` | the edges by chance, if only those between communities were dealt anew |

    `edges / expected` is the app's "× chance". Communities keep most of their edges, so between two
    it is mostly below 1. `expected_between` keeps what each sends to the others and receives from
    them, so it shows which of the others a community favours. With two, it equals `edges`.

    Example:
        >>> import dircomm_core as dc
        >>> result = dc.harvest(dc.example("toy"))
        >>> own = dc.flows(result).query("`from` == to")
        >>> own["edges"].tolist() == [each.edges for each in result]
        True
    """
    if not isinstance(result, Harvest):
        raise InputError(f"flows takes the result of a harvest, not a {type(result).__name__}.")
    return flows_among(result, result.network)


def flows_among(result: Harvest, network: Network) -> pd.DataFrame:
    """Return the table of `flows` for a network of the same nodes, such as a window of time."""
    found = tally(result, network)
    found = found.rows(np.argsort(found.senders * np.int64(len(result)) + found.receivers))
    degrees, volumes = _degrees_and_volumes(network, is_whole=network is result.network)
    between = np.full(len(found.edges), np.nan)
    between[found.senders != found.receivers] = expected_between(found.between, len(result))
    return pd.DataFrame(
        {
            "from": found.senders.astype(np.int64) + 1,
            "to": found.receivers.astype(np.int64) + 1,
            "edges": found.edges,
            "weight": found.weights,
            "expected": _by_degrees(result, found, degrees),
            "expected_weight": _by_degrees(result, found, volumes),
            "expected_between": between,
        },
        copy=False,
    )


def expected_edges(result: Harvest, found: Tally, edges: Network | None = None) -> Array:
    """Return the `expected` of `flows` for each row of `found`, a tally of the same arguments."""
    network = result.network if edges is None else edges
    degrees, _ = _degrees_and_volumes(network, is_whole=network is result.network)
    return _by_degrees(result, found, degrees)


def _by_degrees(result: Harvest, found: Tally, degrees: Array) -> Array:
    """out(S) · in(T) / the total for each row, from the degree of each role."""
    held, nodes = holders(result), result.network.node_count
    sent, received = degrees[:nodes] @ held[:nodes], degrees[nodes:] @ held[nodes:]
    return sent[found.senders] / degrees[:nodes].sum() * received[found.receivers]


def _degrees_and_volumes(network: Network, *, is_whole: bool) -> tuple[Array, Array]:
    """By role. A window of time lists its edges only by source, so its terminals are counted."""
    graph, weights = network.internal.graph, network.internal.edge_weights
    degrees, volumes = np.diff(graph.offsets).astype(float), np.array(network.internal.volumes)
    if not is_whole:
        nodes = network.node_count
        ends = graph.neighbours[: graph.offsets[nodes]] - nodes
        degrees[nodes:] = np.bincount(ends, minlength=nodes)
        volumes[nodes:] = np.bincount(ends, weights if len(weights) else None, nodes)
    return degrees, volumes


def tally(result: Harvest, edges: Network | None = None) -> Tally:
    """The flows of a harvest. `edges` is another network of the same nodes, to count in."""
    return (
        _whole_tally(result) if edges is None or edges is result.network else _tally(result, edges)
    )


def expected_between(between: Tally, count: int) -> Array:
    """For each row, xᵢ · yⱼ such that all pairs i ≠ j have the same sums as the edges have.

    This is Goodman's quasi-independence, fitted by iterative scaling.
    """
    sent = np.bincount(between.senders, between.edges, count)
    received = np.bincount(between.receivers, between.edges, count)
    pull = received.astype(float)
    for _ in range(_FITTING_ROUNDS):
        push = sent / np.maximum(pull.sum() - pull, 1e-12)
        pull = received / np.maximum(push.sum() - push, 1e-12)
    return push[between.senders] * pull[between.receivers]


def edges_behind(
    result: Harvest, sender: int, receiver: int, edges: Network | None = None
) -> pd.DataFrame:
    """The `source`, `terminal` and `weight` of each edge of one flow, with nodes by number.

    The heaviest come first, and among equals those whose ends carry most of the flow.
    """
    network = result.network if edges is None else edges
    graph, nodes = network.internal.graph, network.node_count
    sources = result[sender].internal.source_nodes
    counts = graph.offsets[sources + 1] - graph.offsets[sources]
    slots = np.repeat(graph.offsets[sources] - np.cumsum(counts) + counts, counts)
    slots += np.arange(len(slots))
    is_terminal = np.zeros(nodes, bool)
    is_terminal[result[receiver].internal.terminal_nodes] = True
    ends = graph.neighbours[slots] - nodes
    kept = is_terminal[ends]
    starts, ends, given = (
        np.repeat(sources, counts)[kept],
        ends[kept],
        network.internal.edge_weights,
    )
    weights = given[slots[kept]] if len(given) else np.ones(len(ends))
    order = np.lexsort((-np.bincount(starts)[starts] * np.bincount(ends)[ends], -weights))
    return pd.DataFrame(
        {"source": starts[order], "terminal": ends[order], "weight": weights[order]}
    )


class _Members(NamedTuple):
    """A harvest as arrays."""

    source_starts: Array
    sources: Array
    holder_starts: Array  # by role
    holder_list: Array
    only_holders: Array  # by role; else `_NONE` or `_SEVERAL`. Most edges need only this one read.


@remembered
def _whole_tally(result: Harvest) -> Tally:
    return _tally(result, result.network)


def _tally(result: Harvest, network: Network) -> Tally:
    weights = read_only(network.internal.edge_weights)
    rows = _count_flows(network.internal.graph, weights, _members(result))
    senders, receivers = rows[:, :2].T.astype(np.int32, order="C")
    return Tally(senders, receivers, rows[:, 2].astype(np.int64), rows[:, 3].copy())


@remembered
def _members(result: Harvest) -> _Members:
    held, parts = holders(result), [each.internal.source_nodes for each in result]
    counts, listed = np.diff(held.indptr), held.indices.astype(np.int32)
    only = np.where(counts > 1, np.int32(_SEVERAL), np.int32(_NONE))
    only[counts == 1] = listed[held.indptr[:-1][counts == 1]]
    sources = np.concatenate([np.empty(0, np.int32), *parts]).astype(np.int32)
    starts = np.cumsum([0, *map(len, parts)])
    return _Members(starts, sources, held.indptr.astype(np.int64), listed, only)


@kernel
def _count_flows(graph: RoleGraph, weights: Array, members: _Members) -> Array:
    """Rows of sender, receiver, edges and weight."""
    source_starts, sources, holder_starts, holder_list, only_holders = members
    count, offsets, neighbours = len(source_starts) - 1, graph.offsets, graph.neighbours
    rows, used = np.zeros((2 * count, 4)), 0
    edges, sums, reached = np.zeros(count, np.int64), np.zeros(count), np.zeros(count + 1, np.int32)
    for sender in range(count):
        found = 0
        for source in sources[source_starts[sender] : source_starts[sender + 1]]:
            for slot in range(offsets[source], offsets[source + 1]):
                terminal, weight = neighbours[slot], weights[slot] if len(weights) else 1.0
                receiver = only_holders[terminal]
                if receiver >= 0:
                    found = _add(receiver, weight, edges, sums, reached, found)
                elif receiver == _SEVERAL:
                    for place in range(holder_starts[terminal], holder_starts[terminal + 1]):
                        found = _add(holder_list[place], weight, edges, sums, reached, found)
        if used + found > len(rows):
            rows = np.concatenate((rows, np.zeros(rows.shape)))
        for receiver in reached[:found]:
            rows[used, 0], rows[used, 1] = sender, receiver
            rows[used, 2], rows[used, 3] = edges[receiver], sums[receiver]
            edges[receiver], sums[receiver], used = 0, 0, used + 1
    return rows[:used]


@hot_step
def _add(
    receiver: int, weight: float, edges: Array, sums: Array, reached: Array, found: int
) -> int:
    reached[found] = receiver
    edges[receiver] += 1
    sums[receiver] += weight
    return found + (edges[receiver] == 1)
