"""Threads that run kernels, and stop when asked."""

import os
import threading
from collections import deque
from collections.abc import Callable, Iterable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from itertools import pairwise
from typing import Any, Self, TypeVar

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.errors import InputError

Item = TypeVar("Item")
Result = TypeVar("Result")

_POLL_SECONDS = 0.05
_MOST_THREADS = 8  # each holds work arrays as long as the network
_SPAN_EDGES = 1 << 20
_FEWEST_SPAN_EDGES = 1 << 14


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
        self._stop = stop or threading.Event()
        self._threads = threads or usable_cores()
        self._here = threading.local()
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

        on_pool = hasattr(self._here, "on_pool")
        count = min(self._threads, len(results)) - on_pool
        futures = [self._pool.submit(work) for _ in range(count)]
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

    def gather(self, futures: list[Future[Result]]) -> list[Result]:
        while wait(futures, _POLL_SECONDS).not_done:
            self.check()
        self.check()
        return [future.result() for future in futures]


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
