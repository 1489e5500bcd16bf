"""Getting one step's batches through Dask, to workers that come and go.

Dask moves the tasks of a worker that dies, and runs them again. It cannot bring back what the
driver had put on that worker, so then the step is sent anew.
"""

import math
import pickle
import secrets
import threading
import time
import warnings
from collections.abc import Callable, Sequence
from concurrent.futures import CancelledError, ThreadPoolExecutor, wait
from contextlib import suppress
from importlib.metadata import version
from typing import Any

from dircomm_core.errors import InputError
from dircomm_core.method.cluster import site
from dircomm_core.method.cluster.connecting import require_dask
from dircomm_core.method.cluster.parcels import LARGE_BYTES, Parcels, as_bytes
from dircomm_core.model.network.model import Network

FIRST_WORKER_SECONDS = 10.0
NEXT_WORKER_SECONDS = 120.0  # once all are gone: a restart may have to wait for a machine
_POLL_SECONDS = 0.05
_WORKER_POLL_SECONDS = 1.0
_MOST_LOSSES = 4  # of one step, as when it takes too much memory
_LOOPBACK = ("127.0.0.1:", "[::1]:", "localhost:")
_LOST = "The connection to the Dask scheduler is closed or lost."


class Dispatch:
    """Runs batches of jobs on a Dask cluster. Close it to free the workers' memory.

    `check` is called during each wait, and raises to stop it.
    """

    def __init__(self, client: Any, network: Network, check: Callable[[], object]) -> None:
        self._dask = require_dask()
        if not isinstance(client, self._dask.Client) or client.asynchronous:
            raise InputError(f"client must be a blocking Dask Client, not {type(client).__name__}.")
        self._client, self._network, self._check = client, network, check
        store = network.internal.store
        self.terms = site.Terms(secrets.token_hex(8), version("dircomm"), None, None, None)
        if store is not None:
            stamp = site.stamp_of(store) if store.is_dir() else None
            fingerprint = network.internal.fingerprint
            self.terms = self.terms._replace(store=str(store), fingerprint=fingerprint, stamp=stamp)
        # Dask's calls block, so they are made in another thread while this one watches for a stop.
        self._caller, self._closed = ThreadPoolExecutor(1, "dircomm-dask"), threading.Event()
        self._parcels = Parcels(self._scatter)
        self._arrays: list[Any] = []  # the futures of a network in memory
        self._sites: dict[str, Any] = {}
        self._running: list[Any] = []
        self._addresses: list[str] = []
        self._refused: set[str] = set()
        self._started, self._next_poll, self._empty_since = False, 0.0, math.inf

    def thread_addresses(self) -> list[str]:
        """Return a worker's address for each of its threads, waiting until there is one."""
        self._poll_workers()
        while not self._addresses:
            self._check()
            time.sleep(_POLL_SECONDS)
            self._poll_workers()
        return self._addresses

    def run(self, name: str, batches: Sequence[Sequence[Any]], shared: Any) -> list[list[Any]]:
        """Return each batch's results. Batch i goes to the i-th of `thread_addresses` if it can."""
        losses = 0
        while True:
            try:
                results = self._watch(
                    self._caller.submit(self._try, name, batches, shared, self.thread_addresses())
                )
            except site.RefusedError as refusal:
                self._refuse(*refusal.args)
            except (CancelledError, OSError, self._dask.KilledWorker) as error:
                losses += 1
                if self._client.status != "running":
                    raise InputError(_LOST) from error
                if losses > _MOST_LOSSES:
                    raise InputError(
                        "The Dask workers keep failing. They may be short of memory, or lack "
                        "dircomm: see their logs."
                    ) from error
                self._forget()
            else:
                self._started = True
                return results
            self._next_poll = 0

    def close(self) -> None:
        self._closed.set()
        if self._running and self._client.status == "running":
            with suppress(OSError, CancelledError):
                self._client.run(site.halt_site, self.terms.token, on_error="ignore")
                self._client.cancel(list(self._running))
        self._caller.submit(self._forget)
        self._caller.shutdown(wait=False)

    def _watch(self, attempt: Any) -> list[list[Any]]:
        while wait([attempt], _POLL_SECONDS).not_done:
            self._check()
            self._poll_workers()
        try:
            return attempt.result()
        except Exception as error:
            if self._client.status != "running":  # Dask has many ways to say so
                raise InputError(_LOST) from error
            raise

    def _try(
        self, name: str, batches: Sequence[Sequence[Any]], shared: Any, addresses: list[str]
    ) -> list[list[Any]]:
        packed, arrays = self._parcels.pack(shared)
        common, key = self._sent_ahead(packed), f"{name}-{secrets.token_hex(8)}"
        try:
            for number, batch in enumerate(batches):
                if len(batch):
                    address = addresses[number % len(addresses)]
                    own = self._site_on(address), self._sent_ahead(as_bytes(batch), address)
                    place = {"workers": [address], "allow_other_workers": True}
                    self._running.append(
                        self._client.submit(
                            site.run_jobs, *own, common, *arrays, key=(key, number), **place
                        )
                    )
            if self._closed.is_set():
                raise CancelledError
            found = iter(self._client.gather(self._running, direct=self._is_direct()))
            return [pickle.loads(next(found)) if len(batch) else [] for batch in batches]
        finally:
            # By hand, since the traceback of an error keeps futures alive for a while.
            while self._running:
                self._running.pop().release()

    def _site_on(self, address: str) -> Any:
        if self.terms.store is None and not self._arrays:
            self._arrays = [self._scatter(each) for each in self._network.internal.graph]
        if address not in self._sites:
            place = {"workers": [address], "allow_other_workers": True, "pure": False}
            self._sites[address] = self._client.submit(
                site.open_site, self.terms, *self._arrays, **place
            )
        return self._sites[address]

    def _sent_ahead(self, packed: bytes, address: str | None = None) -> Any:
        """Return the bytes if they are few, or else a future of them on a worker.

        The scheduler would copy what is part of a task, and keep it.
        """
        return packed if len(packed) < 4 * LARGE_BYTES else self._scatter(packed, address)

    def _scatter(self, value: Any, address: str | None = None) -> Any:
        """Send a value to one worker and return its future. Dask copies it to others as needed."""
        try:
            return self._client.scatter(
                [value],
                [address] if address else list(set(self._addresses)),
                hash=False,
                timeout=1,
                direct=self._is_direct(),
            )[0]
        except (KeyError, ValueError) as error:  # the worker left just now
            raise CancelledError from error

    def _is_direct(self) -> bool | None:
        """Return True if all workers are on this machine, or else None to let the client decide."""
        return (
            all(each.partition("://")[2].startswith(_LOOPBACK) for each in self._addresses) or None
        )

    def _forget(self) -> None:
        self._parcels.forget()
        for future in (*self._arrays, *self._sites.values()):
            future.release()
        self._arrays, self._sites = [], {}

    def _poll_workers(self) -> None:
        now = time.monotonic()
        if now < self._next_poll and self._addresses:
            return
        try:
            if self._client.status != "running":
                raise ConnectionError
            present = self._client.nthreads()
        except (OSError, RuntimeError) as error:
            raise InputError(_LOST) from error
        self._addresses = [
            address
            for address in sorted(present.keys() - self._refused)
            for _ in range(present[address])
        ]
        self._next_poll = now + _WORKER_POLL_SECONDS
        self._empty_since = math.inf if self._addresses else min(self._empty_since, now)
        timeout = NEXT_WORKER_SECONDS if self._started else FIRST_WORKER_SECONDS
        if now - self._empty_since >= timeout:
            raise InputError(
                f"The Dask cluster has no workers, and none came within {timeout:g} s. "
                f"Start one with `dask worker {self._client.scheduler.address}`."
            )

    def _refuse(self, address: str, why: str) -> None:
        message = f"The worker {address} cannot take part. {why}"
        if not self._started:
            raise InputError(message) from None
        if address not in self._refused:  # a latecomer must not end hours of work
            warnings.warn(message, stacklevel=1)
        self._refused.add(address)
