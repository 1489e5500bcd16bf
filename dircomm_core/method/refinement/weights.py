"""How much a weight says.

A busy airport's routes are all heavy, which says nothing about its region. So each weight is first
set against the usual weight at its two ends: r = w / (a_source · a_terminal), where ln a is fitted
to ln w by least squares. An edge then counts as rᵖ / D edges.

The power p runs from 0, where weights are noise, to 1, where they count independent events. D is
the dispersion of a quasi-Poisson model (Wedderburn 1974): the variance of rᵖ over its mean, across
all pairs of a source and a terminal. So a few heavy edges are few observations, and the slight
differences in a complete network are many.
"""

import math
from functools import cached_property
from typing import NamedTuple

import numpy as np

from dircomm_core.compiled import Array, kernel
from dircomm_core.method.refinement import constants
from dircomm_core.model.network.prefetch import look_through, prefetch
from dircomm_core.role_graph import RoleGraph, read_only
from dircomm_core.workers import Workers

_AHEAD = 48  # slots
_POWERS = np.arange(11) / 10
_LIGHTEST = 1e-6  # of an ordinary edge; the kernels take a sum of 0 to mean "no edge"
_LARGEST_LOG = 30.0  # keeps sums of weights within single precision


class _Sample(NamedTuple):
    """Edges, with ln r of each and of its reverse."""

    sources: Array
    terminals: Array
    logs: Array
    back_logs: Array
    has_back: Array


class Weighing:
    """The usual weight at each role, and a sample of the edges for the estimates."""

    def __init__(self, graph: RoleGraph, workers: Workers) -> None:
        self._graph, self._workers = graph, workers
        self.is_weighted = len(graph.weights) > 0
        self._usual = _usual_logs(graph, workers) if self.is_weighted else np.empty(0)

    @cached_property
    def _sample(self) -> _Sample:
        graph, edges = self._graph, len(self._graph.neighbours) // 2
        slots = np.arange(min(edges, constants.SAMPLED_EDGES))
        if edges > len(slots):
            slots = np.sort(np.random.default_rng(0).integers(edges, size=len(slots)))
        sources = np.searchsorted(graph.offsets, slots, side="right") - 1
        terminals, nodes = graph.neighbours[slots], len(graph.degrees) // 2
        back_slots = _slots_back(graph, sources, terminals)
        logs = back_logs = np.zeros(len(slots))
        if self.is_weighted:
            logs = self._relative_logs(slots, sources, terminals)
            back_logs = self._relative_logs(back_slots, sources + nodes, terminals - nodes)
        return _Sample(sources, terminals, logs, back_logs, back_slots >= 0)

    @cached_property
    def _density(self) -> float:
        linked = np.count_nonzero(self._graph.degrees.reshape(2, -1), axis=1)
        return float(len(self._graph.neighbours) // 2 / linked.prod(dtype=float))

    def first_power(self) -> float:
        """Before there are communities to judge by: the largest power that leaves no heavy tail."""
        spread = self._sample.logs.std() if self.is_weighted else 0
        return float(_POWERS[_POWERS * spread <= constants.FIRST_LOG_SPREAD].max())

    def best_power(self, labels: Array) -> float | None:
        """The p at which the communities stand out most, or None if they do at none.

        It maximizes (inside − expected) / √(D · Σrᵖ): the surplus in standard deviations.
        """
        sources, terminals = labels[self._sample.sources] + 1, labels[self._sample.terminals] + 1
        inside, count = (sources == terminals) & (sources > 0), labels.max() + 2

        def clarity(power: float) -> float:
            values = np.exp(power * self._sample.logs)
            sent, received = (np.bincount(each, values, count)[1:] for each in (sources, terminals))
            surplus = values[inside].sum() - (sent * received).sum() / values.sum()
            return float(surplus / np.sqrt(self._dispersion(values) * values.sum()))

        clarities = np.array([clarity(power) for power in _POWERS]).round(6)
        clear = clarities >= (1 - constants.CLARITY_TOLERANCE) * clarities.max()
        return float(_POWERS[clear].max()) if clarities.max() > 0 else None

    def reciprocity(self, power: float) -> float:
        """The correlation of rᵖ with its reverse's (Garlaschelli and Loffredo 2004), or 0."""
        values = np.exp(power * self._sample.logs)
        reverses = np.exp(power * self._sample.back_logs) * self._sample.has_back
        covariance = (values * reverses).mean() - self._density * values.mean() ** 2
        return float(np.clip(covariance / (self._dispersion(values) * values.mean()), 0, 1))

    def graph(self, power: float) -> RoleGraph:
        """The network with each weight as a number of observations."""
        graph = self._graph
        if not self.is_weighted:
            return graph
        if power == 0:
            degrees = np.diff(graph.offsets).astype(float)
            return graph._replace(weights=graph.weights[:0], degrees=read_only(degrees))
        scale = 1 / self._dispersion(np.exp(power * self._sample.logs))
        return self._workers.reweighed(graph, reweigh, read_only(self._usual), float(power), scale)

    def _relative_logs(self, slots: Array, rows: Array, neighbours: Array) -> Array:
        logs = np.log(np.maximum(self._graph.weights[slots], 1e-45, dtype=float))
        return np.minimum(logs - self._usual[rows] - self._usual[neighbours], _LARGEST_LOG)

    def _dispersion(self, values: Array) -> float:
        mean = values.mean()
        variance = np.square(values).mean() - self._density * mean**2
        return float(max(variance / mean, constants.LEAST_DISPERSION * mean))


def _usual_logs(graph: RoleGraph, workers: Workers) -> Array:
    """ln a for each role, by alternating means. Each role is given one more edge, a typical one."""
    count, edges = len(graph.degrees), np.diff(graph.offsets)
    sums, effects = np.concatenate(workers.sweep(graph, sum_logs, range(count))), np.zeros(count)
    mean = sums.sum() / edges.sum()
    sums -= mean * edges
    for first in (0, count // 2) * constants.LEVELLING_PASSES:
        side, other = slice(first, first + count // 2), effects[count // 2 - first :][: count // 2]
        around = workers.sweep(
            graph, sum_neighbours, range(side.start, side.stop), other.astype(np.float32)
        )
        effects[side] = (sums[side] - np.concatenate(around)) / (edges[side] + 1)
    return effects + mean / 2


@kernel
def sum_logs(graph: RoleGraph, roles: Array) -> Array:
    sums = np.zeros(len(roles))
    for place, role in enumerate(roles):
        for slot in range(graph.offsets[role], graph.offsets[role + 1]):
            sums[place] += math.log(max(graph.weights[slot], np.float32(1e-45)))
    return sums


@kernel
def sum_neighbours(graph: RoleGraph, roles: Array, by_node: Array) -> Array:
    sums, last_slot = np.empty(len(roles), np.float32), np.uint64(len(graph.neighbours) - 1)
    for place, role in enumerate(roles):
        total, first = 0.0, len(by_node) * (role < len(by_node))
        for slot in range(np.uint64(graph.offsets[role]), np.uint64(graph.offsets[role + 1])):
            prefetch(by_node, graph.neighbours[min(slot + np.uint64(_AHEAD), last_slot)] - first)
            total += by_node[np.uint32(graph.neighbours[slot] - first)]
        sums[place] = total
    return sums


@kernel
def reweigh(
    graph: RoleGraph, roles: Array, out: Array, usual: Array, power: float, scale: float
) -> Array:
    sums = np.zeros(len(roles))
    for place, role in enumerate(roles):
        look_through(graph, roles, place, usual)
        for slot in range(graph.offsets[role], graph.offsets[role + 1]):
            log = math.log(max(graph.weights[slot], np.float32(1e-45)))
            relative = min(log - (usual[role] + usual[graph.neighbours[slot]]), _LARGEST_LOG)
            weight = np.float32(max(math.exp(np.float32(power * relative)), _LIGHTEST) * scale)
            out[slot] = weight
            sums[place] += weight
    return sums


@kernel
def _slots_back(graph: RoleGraph, sources: Array, terminals: Array) -> Array:
    """For each edge, the slot of the edge back in its terminal's row, or −1."""
    nodes, found = len(graph.degrees) // 2, np.full(len(sources), -1)
    for edge, source in enumerate(sources):
        low, end = graph.offsets[nodes + source], graph.offsets[nodes + source + 1]
        high, wanted = end, terminals[edge] - nodes
        while low < high:
            middle = (low + high) // 2
            if graph.neighbours[middle] < wanted:
                low = middle + 1
            else:
                high = middle
        if low < end and graph.neighbours[low] == wanted:
            found[edge] = low
    return found
