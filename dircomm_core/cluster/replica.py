"""What runs on a worker: its copy of Q, which follows the driver's, and the growing of seeds."""

import weakref
from collections.abc import Sequence
from dataclasses import dataclass
from importlib.metadata import version
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from dircomm_core.community.kernels import take_block
from dircomm_core.compiled import Array
from dircomm_core.errors import InputError
from dircomm_core.harvesting.growers import Candidate, best_candidate
from dircomm_core.network.model import Network
from dircomm_core.network.roles import RoleGraph, read_only
from dircomm_core.path.planning import Plan
from dircomm_core.store import is_store, open_store


class Terms(NamedTuple):
    """What a worker must share with the driver to find the same candidates."""

    release: str
    plan: Plan
    store: str | None
    fingerprint: str | None  # of the store


class ReplicaLostError(Exception):
    """The worker has restarted under its old address, and must join again."""


@dataclass
class _Replica:
    network: Network
    plan: Plan
    taken: Array
    halt: Array
    blocks: int = 0  # how many are out of Q


_REPLICAS: dict[str, _Replica] = {}  # by a key for one worker in one harvest


class Lease:
    """Frees a replica when Dask drops this result, as it does if the driver is killed."""

    def __init__(self, key: str) -> None:
        self._key, self._freeing = key, weakref.finalize(self, leave, [key])

    def __reduce__(self) -> tuple[Any, ...]:
        self._freeing.detach()  # Dask is spilling it to disk, and still holds it
        return Lease, (self._key,)


def join(key: str, terms: Terms, *arrays: Array) -> Lease:
    """Make a replica from the store, or else from the arrays of a `RoleGraph`."""
    if terms.release != version("dircomm"):
        raise InputError(f"It has dircomm {version('dircomm')}, not {terms.release}.")
    network = _bare_network(arrays) if terms.store is None else _mapped(terms.store, terms)
    # Arrays arrive read-only or not by chance, and numba would compile again for each kind.
    parameters = terms.plan.parameters
    plan = terms.plan._replace(parameters=parameters._replace(levels=np.array(parameters.levels)))
    taken = np.zeros(2 * network.edge_count, np.uint8)
    _REPLICAS[key] = _Replica(network, plan, taken, np.zeros(1, bool))
    return Lease(key)


def catch_up(key: str, blocks: int, roles: Array, ends: Array) -> str:
    """Take out of Q the blocks that follow the first `blocks`. They lie end to end in `roles`."""
    replica = _replica(key, blocks)
    with replica.network.internal.scratch() as scratch:
        for block in np.split(np.array(roles), ends[:-1]):
            if not replica.halt[0]:
                take_block(replica.network.internal.graph, replica.taken, block, scratch)
    replica.blocks += len(ends)
    return key


def grow_seeds(key: str, blocks: int, seeds: Sequence[int]) -> list[Candidate | None]:
    replica = _replica(key, blocks)
    candidates = [
        best_candidate(replica.network, replica.taken, seed, replica.plan, replica.halt)
        for seed in seeds
    ]
    if replica.halt[0]:
        raise ReplicaLostError  # a path that was cut short must never pass for a result
    return candidates


def leave(keys: Sequence[str]) -> None:
    for key in keys:
        if (replica := _REPLICAS.pop(key, None)) is not None:
            replica.halt[0] = True


def _replica(key: str, blocks: int) -> _Replica:
    # After a restart Dask may run `join` again unasked, which gives a replica that is behind.
    replica = _REPLICAS.get(key)
    if replica is None or replica.blocks != blocks:
        raise ReplicaLostError
    return replica


def _bare_network(arrays: Sequence[Array]) -> Network:
    """Growing needs neither ids nor the user's unit, so they are never sent."""
    graph = RoleGraph(*(read_only(np.require(array, requirements=["A", "C"])) for array in arrays))
    labels = pd.RangeIndex(len(graph.degrees) // 2)
    return Network(labels, graph, np.empty(0), graph.degrees, pd.DataFrame(index=labels))


def _mapped(store: str, terms: Terms) -> Network:
    advice = "Every worker needs it at that path, on a shared disk or as a copy."
    if not is_store(store):
        raise InputError(f"It cannot see the store {store}. {advice}")
    network = open_store(store)
    if network.internal.fingerprint != terms.fingerprint:
        raise InputError(f"Its store {store} holds another network. {advice}")
    network.internal.check_whole()
    return network
