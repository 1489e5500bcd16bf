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
from functools import partial

import numpy as np

from dircomm_core.compiled import Array, hot_kernel, kernel
from dircomm_core.network.roles import RoleGraph, read_only, row_sums
from dircomm_core.refinement import constants
from dircomm_core.workers import Workers, even_spans

_POWERS = np.arange(11) / 10
_LIGHTEST = 1e-6  # of an ordinary edge; the kernels take a sum of 0 to mean "no edge"
_LARGEST_LOG = 30.0  # keeps sums of weights within single precision


class Weighing:
    """The usual weight at each role, and a sample of the edges for the estimates."""

    def __init__(self, graph: RoleGraph, workers: Workers) -> None:
        self._graph, self._workers, edges = graph, workers, len(graph.neighbours) // 2
        self.is_weighted = len(graph.weights) > 0
        slots = np.arange(min(edges, constants.SAMPLED_EDGES))
        if edges > len(slots):
            slots = np.sort(np.random.default_rng(0).integers(edges, size=len(slots)))
        self._sources = np.searchsorted(graph.offsets, slots, side="right") - 1
        self._terminals = graph.neighbours[slots]
        self._back_slots = _slots_back(graph, self._sources, self._terminals)
        self._logs = self._back_logs = np.zeros(len(slots))
        if self.is_weighted:
            self._usual, nodes = _usual_logs(graph, workers), len(graph.degrees) // 2
            self._logs = self._relative_logs(slots, self._sources, self._terminals)
            back_ends = self._sources + nodes, self._terminals - nodes
            self._back_logs = self._relative_logs(self._back_slots, *back_ends)
        linked = np.count_nonzero(graph.degrees.reshape(2, -1), axis=1)
        self._density = edges / linked.prod(dtype=float)

    def first_power(self) -> float:
        """Before there are communities to judge by: the largest power that leaves no heavy tail."""
        return float(_POWERS[_POWERS * self._logs.std() <= constants.FIRST_LOG_SPREAD].max())

    def best_power(self, labels: Array) -> float | None:
        """The p at which the communities stand out most, or None if they do at none.

        It maximizes (inside − expected) / √(D · Σrᵖ): the surplus in standard deviations.
        """
        sources, terminals = labels[self._sources] + 1, labels[self._terminals] + 1
        inside, count = (sources == terminals) & (sources > 0), labels.max() + 2

        def clarity(power: float) -> float:
            values = np.exp(power * self._logs)
            sent, received = (np.bincount(each, values, count)[1:] for each in (sources, terminals))
            surplus = values[inside].sum() - (sent * received).sum() / values.sum()
            return float(surplus / np.sqrt(self._dispersion(values) * values.sum()))

        clarities = np.array([clarity(power) for power in _POWERS]).round(6)
        clear = clarities >= (1 - constants.CLARITY_TOLERANCE) * clarities.max()
        return float(_POWERS[clear].max()) if clarities.max() > 0 else None

    def reciprocity(self, power: float) -> float:
        """The correlation of rᵖ with its reverse's (Garlaschelli and Loffredo 2004), or 0."""
        values = np.exp(power * self._logs)
        reverses = np.exp(power * self._back_logs) * (self._back_slots >= 0)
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
        weights = np.empty(len(graph.weights), np.float32)
        scale = 1 / self._dispersion(np.exp(power * self._logs))
        self._workers.map(
            lambda span: _reweigh(graph, self._usual, power, scale, weights, *span),
            even_spans(graph.offsets, 0, len(graph.degrees)),
        )
        degrees = row_sums(graph.offsets, weights)
        return graph._replace(weights=read_only(weights), degrees=read_only(degrees))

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
    sums, effects = np.empty(count), np.zeros(count)
    workers.map(partial(_sum_logs, graph, sums), even_spans(graph.offsets, 0, count))
    mean = sums.sum() / edges.sum()
    sums -= mean * edges
    for first in (0, count // 2) * constants.LEVELLING_PASSES:
        spans = even_spans(graph.offsets, first, first + count // 2)
        workers.map(partial(_level, graph, sums, effects), spans)
    return effects + mean / 2


@hot_kernel
def _sum_logs(graph: RoleGraph, sums: Array, span: tuple[int, int]) -> None:
    for role in range(span[0], span[1]):
        total = 0.0
        for slot in range(graph.offsets[role], graph.offsets[role + 1]):
            total += math.log(max(graph.weights[slot], np.float32(1e-45)))
        sums[role] = total


@hot_kernel
def _level(graph: RoleGraph, sums: Array, effects: Array, span: tuple[int, int]) -> None:
    for role in range(span[0], span[1]):
        total = sums[role]
        for slot in range(graph.offsets[role], graph.offsets[role + 1]):
            total -= effects[graph.neighbours[slot]]
        effects[role] = total / (graph.offsets[role + 1] - graph.offsets[role] + 1)


@hot_kernel
def _reweigh(
    graph: RoleGraph, usual: Array, power: float, scale: float, out: Array, first: int, last: int
) -> None:
    for role in range(first, last):
        for slot in range(graph.offsets[role], graph.offsets[role + 1]):
            log = math.log(max(graph.weights[slot], np.float32(1e-45)))
            relative = min(log - (usual[role] + usual[graph.neighbours[slot]]), _LARGEST_LOG)
            out[slot] = max(math.exp(np.float32(power * relative)), _LIGHTEST) * scale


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
