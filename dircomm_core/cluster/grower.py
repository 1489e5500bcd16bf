"""The driver's side: sharing out a round's seeds among workers that come and go.

Every task is tied to one worker, whose replica it needs. So Dask never moves a task, and the
seeds of a worker that is gone are handed out again here.
"""

import math
import secrets
import time
import warnings
from collections.abc import Callable, Sequence
from concurrent.futures import CancelledError
from contextlib import suppress
from dataclasses import dataclass, field
from importlib.metadata import version
from typing import Any

import numpy as np

from dircomm_core.cluster import replica
from dircomm_core.cluster.connecting import require_dask
from dircomm_core.compiled import Array
from dircomm_core.errors import InputError
from dircomm_core.harvesting.growers import Candidate
from dircomm_core.network.model import Network
from dircomm_core.path.planning import Plan
from dircomm_core.workers import Workers

FIRST_WORKER_SECONDS = 10.0
NEXT_WORKER_SECONDS = 120.0  # once all are gone: a restart may have to wait for a machine
_POLL_SECONDS = 0.1
_ROLL_CALL_SECONDS = 0.5
_FETCH_SECONDS = 60
_LOSSES_A_WORKER = 4  # with no answer in between, as when one seed takes too much memory


@dataclass
class _Member:
    """A worker, as far as this harvest has brought it."""

    address: str
    threads: int
    key: str
    lease: Any  # the future of `join`
    joined: bool = False
    blocks: int = 0  # how many it was sent
    caught_up: Any = None  # the future of `key` that its next tasks wait for
    tasks: dict[Any, list[int]] = field(default_factory=dict)  # the seeds of each future


class ClusterGrower:
    """A `Grower`. Close it to free the workers' memory."""

    def __init__(self, client: Any, network: Network, plan: Plan, workers: Workers) -> None:
        self._dask = require_dask()
        if not isinstance(client, self._dask.Client) or client.asynchronous:
            raise InputError(f"client must be a blocking Dask Client, not {type(client).__name__}.")
        self._client, self._network, self._workers = client, network, workers
        store = None if network.internal.store is None else str(network.internal.store)
        self._terms = replica.Terms(
            version("dircomm"), plan, store, store and network.internal.fingerprint
        )
        self._members: dict[str, _Member] = {}
        self._refused: set[str] = set()
        self._keys: list[str] = []
        self._open: list[int] = []  # the seeds that no worker has
        self._grown: dict[int, Candidate | None] = {}
        self._started, self._losses, self._most_members = False, 0, 1
        self._next_roll_call, self._deserted_since = 0.0, math.inf

    def __call__(self, seeds: Sequence[int], blocks: Sequence[Array]) -> list[Candidate | None]:
        self._open, self._grown = list(dict.fromkeys(seeds)), {}
        count = len(self._open)
        try:
            while len(self._grown) < count:
                self._workers.check()
                self._call_roll()
                self._hand_out(blocks)
                self._collect()
        except Exception as error:
            if self._client.status == "running" and not isinstance(error, OSError):
                raise
            raise InputError("The connection to the Dask scheduler is closed or lost.") from error
        return [self._grown[seed] for seed in seeds]

    def close(self) -> None:
        addresses = list(self._members)
        for member in list(self._members.values()):
            self._dismiss(member)
        if addresses and self._client.status == "running":
            with suppress(OSError, CancelledError):  # the leases free whatever this misses
                self._client.run(replica.leave, self._keys, on_error="ignore")

    def _call_roll(self) -> None:
        """Admit the workers that are new, and take back the seeds of those that are gone."""
        now = time.monotonic()
        if now < self._next_roll_call:
            return
        if self._client.status != "running":
            raise ConnectionError
        present = self._client.nthreads()
        for address in self._members.keys() - present.keys():
            self._lose(self._members[address])
        for address in sorted(present.keys() - self._members.keys() - self._refused):
            self._workers.check()
            self._admit(address, present[address])
        self._next_roll_call = time.monotonic() + _ROLL_CALL_SECONDS
        self._deserted_since = math.inf if self._members else min(self._deserted_since, now)
        patience = NEXT_WORKER_SECONDS if self._started else FIRST_WORKER_SECONDS
        if now - self._deserted_since >= patience:
            raise InputError(
                f"The Dask cluster has no workers, and none came within {patience:g} s. "
                f"Start one with `dask worker {self._client.scheduler.address}`."
            )

    def _admit(self, address: str, threads: int) -> None:
        key, arrays = secrets.token_hex(8), []
        if self._terms.store is None:
            try:
                graph = list(self._network.internal.graph)
                arrays = self._client.scatter(graph, workers=[address], hash=False, timeout=1)
            except (OSError, KeyError):
                self._count_loss()  # it left just now
                return
        self._keys.append(key)
        lease = self._submit(address, replica.join, key, self._terms, *arrays)
        self._release(*arrays)
        self._members[address] = _Member(address, threads, key, lease, caught_up=key)
        self._most_members = max(self._most_members, len(self._members))

    def _hand_out(self, blocks: Sequence[Array]) -> None:
        ready = [member for member in self._members.values() if member.joined]
        # The first round waits for all, so that a worker that is set up wrongly is an error.
        self._started |= 0 < len(ready) == len(self._members)
        threads = sum(member.threads for member in ready)
        while self._started and self._open and ready:
            member = min(ready, key=lambda each: len(each.tasks) / each.threads)
            # While seeds are plenty, one more task waits on each worker and hides the round trip.
            if len(member.tasks) >= member.threads + (len(self._open) > threads):
                return
            # Large shares save round trips, and the small ones at the end even out the work.
            count = math.ceil(len(self._open) / (2 * threads - 1))
            seeds, self._open = self._open[:count], self._open[count:]
            self._send_blocks(member, blocks)
            arguments = member.caught_up, member.blocks, seeds
            member.tasks[self._submit(member.address, replica.grow_seeds, *arguments)] = seeds

    def _send_blocks(self, member: _Member, blocks: Sequence[Array]) -> None:
        if new := blocks[member.blocks :]:
            ends = np.cumsum([len(roles) for roles in new])
            arguments = member.key, member.blocks, np.concatenate(new), ends
            self._release(member.caught_up)
            member.caught_up = self._submit(member.address, replica.catch_up, *arguments)
            member.blocks = len(blocks)

    def _submit(self, address: str, function: Callable[..., Any], *arguments: Any) -> Any:
        return self._client.submit(function, *arguments, workers=[address], pure=False)

    def _collect(self) -> None:
        awaited = {
            future: member
            for member in self._members.values()
            for future in (member.tasks if member.joined else [member.lease])
        }
        if not awaited:
            time.sleep(_POLL_SECONDS)
            return
        with self._client.as_current(), suppress(TimeoutError, CancelledError):
            self._dask.wait(list(awaited), _POLL_SECONDS, return_when="FIRST_COMPLETED")
        for future, member in awaited.items():
            if future.done() and self._members.get(member.address) is member:
                try:
                    self._take(member, future)
                except (CancelledError, OSError, replica.ReplicaLostError, self._dask.KilledWorker):
                    self._lose(member)

    def _take(self, member: _Member, future: Any) -> None:
        if future is not member.lease:
            candidates = self._fetch(member, future)
            for seed, each in zip(member.tasks.pop(future), candidates, strict=True):
                self._grown[seed] = each and each._replace(roles=np.array(each.roles))
            self._losses = 0
            self._release(future)
        elif future.status == "finished":
            member.joined = True
        elif future.status != "error" or isinstance(future.exception(), self._dask.KilledWorker):
            raise CancelledError
        else:
            self._refuse(member, future.exception())

    def _fetch(self, member: _Member, future: Any) -> list[Candidate | None]:
        """A result that vanished with its worker would be waited for without end."""
        for seconds in (1, 4, _FETCH_SECONDS):
            with suppress(TimeoutError):
                return list(future.result(seconds))
            self._workers.check()
            if member.address not in self._client.nthreads():
                break
        raise CancelledError

    def _refuse(self, member: _Member, error: BaseException) -> None:
        why = str(error) if isinstance(error, InputError) else repr(error)
        message = f"The worker {member.address} cannot take part. {why}"
        if not self._started:
            raise InputError(message) from error
        warnings.warn(message, stacklevel=1)  # a latecomer must not end hours of work
        self._refused.add(member.address)
        self._dismiss(member)

    def _lose(self, member: _Member) -> None:
        self._dismiss(member)
        self._count_loss()

    def _count_loss(self) -> None:
        self._losses += 1
        if self._losses > _LOSSES_A_WORKER * self._most_members:
            raise InputError(
                "The Dask workers keep failing. They may be short of memory, or lack dircomm: "
                "see their logs."
            )

    def _dismiss(self, member: _Member) -> None:
        del self._members[member.address]
        self._open += [seed for seeds in member.tasks.values() for seed in seeds]
        self._release(*member.tasks, member.caught_up, member.lease)

    def _release(self, *futures: Any) -> None:
        """By hand, since the traceback of any timeout keeps futures alive for a while."""
        for future in futures:
            if isinstance(future, self._dask.Future):
                future.release()
