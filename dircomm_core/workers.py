"""Threads that run kernels, and stop when asked.

Work that grows with the edges is given out as tasks: `task(graph, job, *shared)`, a function of a
module that changes none of its arguments. `cluster.ClusterWorkers` runs the same tasks on Dask.
"""

import os
import threading
from collections import defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import contextmanager
from itertools import pairwise
from typing import Any, Self, TypeVar

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.errors import InputError
from dircomm_core.role_graph import RoleGraph, read_only

Item = TypeVar("Item")
Result = TypeVar("Result")
Roles = range | Array  # a task gets either as an int32 array

_POLL_SECONDS = 0.05
_MOST_THREADS = 8  # each holds work arrays as long as the network
_SPAN_EDGES = 1 << 20
_FEWEST_SPAN_EDGES = 1 << 14
# A sweep's job takes from a tenth of a millisecond, below which a thread wakes too late, to a
# tenth of a second, above which a stop would be felt to wait.
_FEWEST_JOB_SLOTS, _MOST_JOB_SLOTS = 1 << 16, 1 << 23
_JOBS_A_THREAD = 3
_SAMPLED_ROWS = 1000


class StoppedError(Exception):
    """The caller set the stop event."""


class Workers:
    """A thread pool whose caller stays free to notice a stop or a Ctrl-C.

    Long kernels poll `halt[0]`; the others are given work in spans that are soon done. Work
    on the pool may itself call `map`, and then takes part, which saves waking a thread twice.
    """

    def __init__(self, threads: int | None = None, stop: threading.Event | None = None) -> None:
        if threads is not None and (not isinstance(threads, int | np.integer) or threads < 1):
            raise InputError(f"threads must be a whole number of at least 1, not {threads!r}.")
        self.halt = np.zeros(1, bool)
        self.threads, self.stop = threads, stop  # as given, for work that has its own `Workers`
        self._stop = stop or threading.Event()
        self._threads = threads or usable_cores()
        self._here = threading.local()
        self._busy: set[int] = set()  # the threads that are at work
        self._idle: defaultdict[Hashable, list[Any]] = defaultdict(list)
        self._pool = ThreadPoolExecutor(
            self._threads, "dircomm", setattr, (self._here, "on_pool", True)
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.halt[0] = True
        # A thread that is compiling cannot be hurried, and a stop should not wait for it.
        self._pool.shutdown(wait=not self._stop.is_set(), cancel_futures=True)

    def check(self) -> None:
        if self._stop.is_set():
            self.halt[0] = True
            raise StoppedError

    def map(self, function: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
        """The function's results, in the order of the items."""
        self.check()
        waiting = deque(enumerate(items))
        results: list[Any] = [None] * len(waiting)

        def work() -> None:  # one future for each item would cost more than a small item does
            while not self.halt[0]:
                try:
                    place, item = waiting.popleft()
                except IndexError:
                    return
                results[place] = function(item)

        def help_out() -> None:
            self._busy.add(threading.get_ident())
            try:
                work()
            finally:
                self._busy.discard(threading.get_ident())

        on_pool = hasattr(self._here, "on_pool")
        # A helper that finds no free thread would wait in the queue, and hold on to the job's data.
        free = self._threads - len(self._busy) * on_pool
        count = min(free, len(results) - on_pool)
        futures = [self._pool.submit(help_out) for _ in range(count)]
        if on_pool:
            work()
            # A helper that has not begun may be waiting for this very thread.
            futures = [each for each in futures if not each.cancel()]
        self.gather(futures)
        if self.halt[0]:  # the pool's owner has left, and the results have gaps
            raise StoppedError
        return results

    def run(self, function: Callable[..., Result], *arguments: Any) -> Result:
        return self.map(lambda _: function(*arguments), [None])[0]

    def share(
        self, graph: RoleGraph, task: Callable[..., Result], jobs: Sequence[Any], *shared: Any
    ) -> list[Result]:
        """The task's result for each job. On a `reweighed` graph, a job is the rows that it reads.

        Wherever a task runs, a `Workers` among its arguments is that of its own process.
        """
        return self.map(lambda job: task(graph, listed(job), *shared), jobs)

    def sweep(
        self, graph: RoleGraph, task: Callable[..., Result], rows: Roles, *shared: Any
    ) -> list[Result]:
        """Cut ascending `rows` into jobs that suit the workers, and return each job's result.

        Nothing that the caller makes of them may depend on the cuts, as a sum of their floats
        would.
        """
        slots = slots_in(graph, rows)
        helpers = self._threads - len(self._busy | {threading.get_ident()})
        wanted = _JOBS_A_THREAD * self._threads if helpers > 0 else 1
        count = max(min(slots // _FEWEST_JOB_SLOTS, wanted), slots // _MOST_JOB_SLOTS, 1)
        return Workers.share(self, graph, task, cut_evenly(graph, rows, count), *shared)

    def whole(
        self, graph: RoleGraph, task: Callable[..., Result], rows: Roles, *shared: Any
    ) -> Result:
        """The task's result for rows that cannot be cut up."""
        return Workers.share(self, graph, task, [rows], *shared)[0]

    def aside(
        self,
        graph: RoleGraph,
        task: Callable[..., Result],
        job: Any,
        report: Callable[[float], object],
    ) -> Result:
        """Return `task(graph, job, workers, report)`, for a task that starts its own threads.

        On another machine, `report` is None.
        """
        return task(graph, job, self, report)

    def reweighed(self, graph: RoleGraph, weigh: Callable[..., Array], *shared: Any) -> RoleGraph:
        """The graph with other weights, which only tasks may read.

        `weigh(graph, rows, weights, *shared)` fills in those of some rows, and returns their sums.
        """
        weights, rows = np.empty(len(graph.neighbours), np.float32), range(len(graph.degrees))
        degrees = np.concatenate(Workers.sweep(self, graph, weigh, rows, weights, *shared))
        return graph._replace(weights=read_only(weights), degrees=read_only(degrees))

    @contextmanager
    def borrowed(self, make: Callable[..., Result], *arguments: Hashable) -> Iterator[Result]:
        """Lend `make(*arguments)`, reusing one that an earlier task has given back."""
        idle = self._idle[make, arguments]
        try:
            thing = idle.pop()
        except IndexError:
            thing = make(*arguments)
        yield thing
        idle.append(thing)  # not after an error, which may have left it dirty

    def free_borrowed(self) -> None:
        self._idle.clear()

    def gather(self, futures: list[Future[Result]]) -> list[Result]:
        while futures and wait(futures, _POLL_SECONDS).not_done:
            self.check()
        self.check()
        return [future.result() for future in futures]


def listed(job: Any) -> Any:
    return np.arange(job.start, job.stop, dtype=np.int32) if isinstance(job, range) else job


def slots_in(graph: RoleGraph, rows: Roles) -> int:
    """How many slots the rows have; for a long array of them, about how many."""
    if isinstance(rows, range):
        return int(graph.offsets[rows.stop] - graph.offsets[rows.start])
    stride = 1 + len(rows) // _SAMPLED_ROWS
    return stride * int((graph.offsets[rows[::stride] + 1] - graph.offsets[rows[::stride]]).sum())


def cut_evenly(graph: RoleGraph, rows: Roles, count: int) -> list[Roles]:
    """Cut the rows into `count` consecutive runs of about equal size. Some may be empty."""
    if count == 1:
        return [rows]
    if not isinstance(rows, range):
        return list(np.array_split(rows, count))
    marks = graph.offsets[rows.start] + slots_in(graph, rows) * np.arange(1, count) // count
    inner = np.clip(np.searchsorted(graph.offsets, marks), rows.start, rows.stop)
    return [range(*ends) for ends in pairwise([rows.start, *inner.tolist(), rows.stop])]


def even_spans(offsets: Array, first: int, last: int) -> list[tuple[int, int]]:
    """Cut rows into spans of about equal edges. The cuts depend on the graph alone."""
    edges = int(offsets[last] - offsets[first])
    count = max(min(edges // _FEWEST_SPAN_EDGES, _MOST_THREADS), edges // _SPAN_EDGES, 1)
    if count == 1:
        return [(int(first), int(last))] if last > first else []
    count += count % 2  # or the last span would leave a core idle
    marks = offsets[first] + edges * np.arange(1, count) // count
    cuts = np.unique([first, *np.searchsorted(offsets, marks), last])
    return list(pairwise(cuts.tolist()))


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_THREADS)
