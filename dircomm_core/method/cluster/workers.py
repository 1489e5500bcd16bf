"""`Workers` whose tasks on a network's graph run on a Dask cluster. All else stays on threads."""

import threading
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.method.cluster.dispatch import Dispatch
from dircomm_core.method.cluster.site import Reweighing, Site, View, name_of, weigh_rows
from dircomm_core.model.network.model import Network
from dircomm_core.role_graph import RoleGraph, read_only
from dircomm_core.workers import Result, Roles, Workers, cut_evenly, listed, slots_in

# A step over fewer slots than these, and than this share of all, is done before it could be sent.
_FEW_SLOTS, _SMALL_SHARE = 1 << 21, 1 / 16


def workers_for(
    network: Network, threads: int | None, stop: threading.Event | None, client: Any
) -> Workers:
    if client is None:
        return Workers(threads, stop)
    return ClusterWorkers(network, threads, stop, client)


class ClusterWorkers(Workers):
    def __init__(
        self, network: Network, threads: int | None, stop: threading.Event | None, client: Any
    ) -> None:
        super().__init__(threads, stop)
        self._network, self._dispatch = network, Dispatch(client, network, self.check)
        self._reweighings: list[tuple[Array, Reweighing]] = []  # each with its stand-in weights
        self._home: Site | None = None

    def __exit__(self, *details: object) -> None:
        self._dispatch.close()
        super().__exit__(*details)

    def share(
        self, graph: RoleGraph, task: Callable[..., Result], jobs: Sequence[Any], *shared: Any
    ) -> list[Result]:
        if (view := self._view_of(graph)) is None or not len(jobs):
            return super().share(graph, task, jobs, *shared)
        self.check()
        # One task for each thread, since each costs the driver and the scheduler milliseconds.
        count, results = len(self._dispatch.thread_addresses()), list[Any](jobs)
        batches = [jobs[number::count] for number in range(count)]
        found = self._dispatch.run(task.__name__, batches, (name_of(task), view, shared))
        for number, own in enumerate(found):
            results[number::count] = own
        return results

    def sweep(
        self, graph: RoleGraph, task: Callable[..., Result], rows: Roles, *shared: Any
    ) -> list[Result]:
        if (local := self._if_local(graph, rows)) is not None:
            return super().sweep(local, task, rows, *shared)
        # Each seat has one range of the sources and one of the terminals, the same in every sweep.
        nodes, count = len(graph.degrees) // 2, len(self._dispatch.thread_addresses())
        sides = range(nodes), range(nodes, 2 * nodes)
        jobs = [[_within(rows, part) for part in cut_evenly(graph, side, count)] for side in sides]
        wanted = [job for side in jobs if any(map(len, side)) for job in side]
        return self.share(graph, task, wanted, *shared)

    def whole(
        self, graph: RoleGraph, task: Callable[..., Result], rows: Roles, *shared: Any
    ) -> Result:
        if (local := self._if_local(graph, rows)) is not None:
            return super().whole(local, task, rows, *shared)
        return self.share(graph, task, [rows], *shared)[0]

    def aside(
        self,
        graph: RoleGraph,
        task: Callable[..., Result],
        job: Any,
        report: Callable[[float], object],
    ) -> Result:
        return self.share(graph, task, [job], self, None)[0]

    def reweighed(self, graph: RoleGraph, weigh: Callable[..., Array], *shared: Any) -> RoleGraph:
        if self._view_of(graph) is None:
            return super().reweighed(graph, weigh, *shared)
        reweighing = Reweighing(len(self._reweighings), name_of(weigh), shared)
        sums = self.sweep(graph, weigh_rows, range(len(graph.degrees)), reweighing, self)
        stand_in = read_only(np.zeros(len(graph.neighbours), np.float32))  # no page of it is used
        self._reweighings.append((stand_in, reweighing))
        return graph._replace(weights=stand_in, degrees=read_only(np.concatenate(sums)))

    def _view_of(self, graph: RoleGraph) -> View | None:
        """None for a graph that the workers do not have, such as one of communities."""
        own = self._network.internal.graph
        if graph.neighbours is not own.neighbours:
            return None
        degrees = None if graph.degrees is own.degrees else graph.degrees
        known = (each for stand_in, each in self._reweighings if stand_in is graph.weights)
        return View(next(known, len(graph.weights) > 0), degrees)

    def _if_local(self, graph: RoleGraph, rows: Roles) -> RoleGraph | None:
        """The graph to work on here, unless these rows are work for the cluster."""
        if (view := self._view_of(graph)) is None:
            return graph
        if slots_in(graph, rows) > min(_FEW_SLOTS, _SMALL_SHARE * len(graph.neighbours)):
            return None
        self._home = self._home or Site(self._dispatch.terms, self._network.internal.graph)
        return self._home.seen_as(view, listed(rows))


def _within(rows: Roles, part: Any) -> Roles:
    if isinstance(rows, range):
        return range(max(rows.start, part.start), min(rows.stop, part.stop))
    return rows[slice(*np.searchsorted(rows, np.array([part.start, part.stop], rows.dtype)))]
