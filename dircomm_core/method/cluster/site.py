"""What runs on a worker: its view of the network, and a batch of jobs."""

import importlib
import pickle
import threading
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple
from weakref import WeakValueDictionary

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.errors import InputError
from dircomm_core.method.cluster.parcels import Unpacker, as_bytes
from dircomm_core.role_graph import RoleGraph, read_only
from dircomm_core.storage.store import is_store, open_store
from dircomm_core.storage.store.checked import StoredNetwork
from dircomm_core.workers import Item, Result, Workers, listed

Name = tuple[str, str]  # of a module and a function. A pickled kernel would be compiled again.


class Terms(NamedTuple):
    """What a worker must share with the driver to give the same results."""

    token: str  # of one piece of work
    release: str
    store: str | None
    fingerprint: str | None  # of the store
    stamp: tuple[Any, ...] | None  # of the files that the driver has checked


class Reweighing(NamedTuple):
    """The arguments of `Workers.reweighed`."""

    number: int
    weigh: Name
    shared: tuple[Any, ...]


class View(NamedTuple):
    """How a graph differs from the network's own."""

    weights: Reweighing | bool  # True for the network's own, False for none
    degrees: Array | None


class RefusedError(Exception):
    """A worker is set up wrongly. The arguments are its address and the reason."""


class Site(Workers):
    """The `Workers` of a task on a Dask worker, whose other threads have tasks of their own.

    Dask holds it as a result, and so frees it even if the driver is killed.
    """

    def __init__(self, terms: Terms, graph: RoleGraph | None) -> None:
        super().__init__(1, threading.Event())
        self.threads = None  # a harvest inside a task is the only task
        self._terms, self._given, self._lock = terms, graph, threading.Lock()
        self._reweighed: tuple[int, Array, Array] | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return open_site, (self._terms, *(self._given or ()))

    def map(self, function: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
        results = []
        for item in items:
            results.append(function(item))
            self.check()  # a kernel that was cut short must never pass for a result
        return results

    @cached_property
    def graph(self) -> RoleGraph:
        if self._terms.release != version("dircomm"):
            raise InputError(f"It has dircomm {version('dircomm')}, not {self._terms.release}.")
        return self._given or _mapped(self._terms)

    def seen_as(self, view: View, rows: Any) -> RoleGraph:
        """Return the graph with the view's weights and degrees. Only `rows` may be read."""
        graph = self.graph if view.degrees is None else self.graph._replace(degrees=view.degrees)
        if isinstance(view.weights, bool):
            return graph if view.weights else graph._replace(weights=graph.weights[:0])
        weights, is_filled = self._room_for(view.weights)
        if len(missing := rows[~is_filled[rows]]):
            self.weigh(view.weights, missing)
        return graph._replace(weights=read_only(weights))

    def weigh(self, reweighing: Reweighing, rows: Array) -> Array:
        weights, is_filled = self._room_for(reweighing)
        sums = named(reweighing.weigh)(self.graph, rows, weights, *reweighing.shared)
        is_filled[rows] = True
        return sums

    def _room_for(self, reweighing: Reweighing) -> tuple[Array, Array]:
        with self._lock:
            if self._reweighed is None or self._reweighed[0] != reweighing.number:
                weights = np.zeros(len(self.graph.neighbours), np.float32)
                self._reweighed = (
                    reweighing.number,
                    weights,
                    np.zeros(len(self.graph.degrees), bool),
                )
            return self._reweighed[1:]


SITES: WeakValueDictionary[str, Site] = WeakValueDictionary()


def open_site(terms: Terms, *arrays: Array) -> Site:
    """Return the job's `Site`, on the store in `terms` or else on a `RoleGraph`'s arrays."""
    aligned = [read_only(np.require(array, requirements=["C", "A"])) for array in arrays]
    return SITES.setdefault(terms.token, Site(terms, RoleGraph(*aligned) if arrays else None))


def halt_site(token: str) -> None:
    if (site := SITES.get(token)) is not None and site.stop is not None:
        site.stop.set()
        site.halt[0] = True


def run_jobs(site: Site, jobs: bytes, shared: bytes, *arrays: Array) -> bytes:
    try:
        _ = site.graph
    except InputError as error:
        from distributed import get_worker

        raise RefusedError(get_worker().address, str(error)) from None
    name, view, arguments = Unpacker(shared, arrays, site).load()
    task = named(name)
    own = map(listed, pickle.loads(jobs))
    return as_bytes(site.map(lambda job: task(site.seen_as(view, job), job, *arguments), own))


def weigh_rows(_graph: RoleGraph, rows: Array, reweighing: Reweighing, site: Site) -> Array:
    return site.weigh(reweighing, rows)


def name_of(function: Any) -> Name:
    return function.__module__, function.__name__


def named(name: Name) -> Callable[..., Any]:
    return getattr(importlib.import_module(name[0]), name[1])


def stamp_of(store: Path) -> tuple[Any, ...]:
    """Return the files' inodes, sizes and times: equal only for the very same files."""
    found: Sequence[Any] = [(each.name, each.stat()) for each in sorted(store.iterdir())]
    return tuple((name, s.st_ino, s.st_size, s.st_mtime_ns, s.st_ctime_ns) for name, s in found)


def _mapped(terms: Terms) -> RoleGraph:
    store, advice = (
        str(terms.store),
        "Every worker needs it at that path, on a shared disk or as a copy.",
    )
    if not is_store(store):
        raise InputError(f"It cannot see the store {store}. {advice}")
    network = open_store(store)
    if network.internal.fingerprint != terms.fingerprint:
        raise InputError(f"Its store {store} holds another network. {advice}")
    # A copy is checked whole. Of the files that the driver has checked, only its own part is read.
    if isinstance(network, StoredNetwork) and stamp_of(Path(store)) == terms.stamp:
        network.internal.files.mark_checked()
    return network.internal.graph
