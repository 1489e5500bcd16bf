"""The whole job: harvest, then refine."""

import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from dircomm_core.community.model import Community
from dircomm_core.errors import InputError
from dircomm_core.harvesting.driver import Harvester
from dircomm_core.harvesting.result import Harvest
from dircomm_core.network.convert import as_network
from dircomm_core.path.growing import Path, follow
from dircomm_core.path.rules import HARVEST_PACE, rule_for
from dircomm_core.refinement.driver import refine
from dircomm_core.settings import Settings, settings_from
from dircomm_core.workers import StoppedError, Workers


class Progress(NamedTuple):
    """How far a harvest has come."""

    stage: str  # "harvesting" or "refining"
    share: float  # of the edges while harvesting, of the work while refining
    found: Sequence[Community]  # the unrefined communities so far


def harvest(
    network: Any,
    *,
    keep: Iterable[Community] = (),
    progress: Callable[[Progress], object] | None = None,
    stop: threading.Event | None = None,
    threads: int | None = None,
    **settings: Any,
) -> Harvest:
    """Find the directional communities of a network. No parameter is needed.

    Args:
        network: A network, or anything that `as_network` takes.
        keep: Communities that come first in the result, and stay as they are.
        progress: Called often, in the caller's thread.
        stop: Set it to end early. The result then holds what was found, unrefined.
        threads: How many seeds grow at once. It never changes the result.
        **settings: The fields of `Settings`, such as `penalty`, `preset` and `resolution`.

    Example:
        >>> import numpy as np, dircomm_core as dc
        >>> blocks = np.kron([[0, 1, 0], [0, 0, 1], [0, 0, 0]], np.ones((3, 3)))
        >>> [(list(c.sources), list(c.terminals)) for c in dc.harvest(blocks)]
        [([0, 1, 2], [3, 4, 5]), ([3, 4, 5], [6, 7, 8])]
    """
    chosen = settings_from(settings)
    report = progress or (lambda _: None)
    with Workers(threads, stop) as workers:
        # Refinement needs the whole harvest; the limits then choose among its communities.
        unlimited = replace(chosen, coverage=None, max_communities=None)
        harvester = _start(network, unlimited if chosen.refines else chosen, keep, workers)
        network, found = harvester.network, harvester.found
        try:
            for _ in harvester.rounds():
                share = harvester.edges_taken / network.edge_count
                report(Progress("harvesting", share, tuple(found)))
            del harvester  # frees its flag for every edge
            grown = Harvest(network, tuple(found), chosen)
            if not chosen.refines:
                return grown
            return refine(grown, workers, lambda done: report(Progress("refining", done, grown)))
        except StoppedError:
            return Harvest(network, tuple(found), chosen, stopped=True)._within_limits()


def iter_harvest(
    network: Any, *, keep: Iterable[Community] = (), threads: int | None = None, **settings: Any
) -> Iterator[Community]:
    """Yield the communities of `harvest(network, refine=False)` as they are found.

    Refinement needs the whole harvest, so it is no part of this.

    Example:
        >>> import numpy as np, dircomm_core as dc
        >>> next(dc.iter_harvest(np.kron(np.eye(3, k=1), np.ones((3, 3))))).edges
        9
    """
    chosen = settings_from(settings)
    if chosen.refine or chosen.resolution is not None:
        raise InputError("iter_harvest cannot refine: use harvest for that.")
    workers = Workers(threads)
    harvester = _start(network, chosen, keep, workers)

    def communities() -> Iterator[Community]:
        with workers:
            yield from tuple(harvester.found)
            for added in harvester.rounds():
                yield from added

    return communities()


def path_of(result: Harvest, index: int) -> Path:
    """The path that gave `result[index]`; after refinement, the community that it came from."""
    origin = result[index]._origin
    if origin is None:
        raise InputError("This community was not grown along a path. Grow from one of its nodes.")
    grown = result if result.unrefined is None else result.unrefined
    rule = rule_for(result.network, result.settings, HARVEST_PACE)
    return follow(result.network, np.array(origin.seeds, np.int32), rule, grown[: origin.after])


def _start(
    network: Any, settings: Settings, keep: Iterable[Community], workers: Workers
) -> Harvester:
    harvester = Harvester(as_network(network), settings, workers)
    for community in keep:
        harvester.add(community._on(harvester.network)._with(kind="kept"))
    return harvester
