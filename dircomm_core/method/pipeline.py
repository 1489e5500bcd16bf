"""The whole job: harvest, then refine."""

import os
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import replace
from typing import Any, NamedTuple

from dircomm_core.errors import InputError
from dircomm_core.method.checkpoints import Checkpoint
from dircomm_core.method.cluster.workers import workers_for
from dircomm_core.method.harvesting.driver import Harvester
from dircomm_core.method.harvesting.estimates import missed_count
from dircomm_core.method.path.growing import Path
from dircomm_core.method.path.retracing import retrace
from dircomm_core.method.refinement.driver import refine
from dircomm_core.model.attributes.term_weights import chosen_columns
from dircomm_core.model.community.model import Community
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.convert import as_network
from dircomm_core.settings import NEED_REFINEMENT, Settings, settings_from
from dircomm_core.workers import StoppedError, Workers


class Progress(NamedTuple):
    """How far a harvest has come.

    Attributes:
        stage: `"harvesting"` or `"refining"`. In `assess`, `"shuffling"` or `"regrowing"`.
        share: From 0 to 1: of the edges while harvesting, and otherwise of the work.
        found: The unrefined communities so far. In `assess`, those being assessed.
    """

    stage: str
    share: float
    found: Sequence[Community]


def harvest(
    network: Any,
    *,
    keep: Iterable[Community] = (),
    progress: Callable[[Progress], object] | None = None,
    stop: threading.Event | None = None,
    threads: int | None = None,
    client: Any = None,
    checkpoint: str | os.PathLike[str] | None = None,
    **settings: Any,
) -> Harvest:
    """Find the directional communities of a network. No parameter is needed.

    Args:
        network: A network, or anything that `as_network` takes.
        keep: Communities that come first in the result, and stay as they are.
        progress: Called often, in the caller's thread.
        stop: Set it to end early. The result then holds what was found, unrefined.
        threads: How many to use. It never changes the result.
        client: A `dask.distributed.Client`, whose workers then grow and refine the communities.
            It never changes the result.
        checkpoint: A file that keeps the progress. If it exists, the harvest goes on from there
            to the result of an unbroken run. It is removed when the harvest is complete.
        **settings: The fields of `Settings`, such as `communities`, `text` and `preset`.

    Warns:
        UserWarning: If the network does not give within a quarter of `communities`.

    Example:
        >>> import numpy as np, dircomm_core as dc
        >>> blocks = np.kron([[0, 1, 0], [0, 0, 1], [0, 0, 0]], np.ones((3, 3)))
        >>> [(list(c.sources), list(c.terminals)) for c in dc.harvest(blocks)]
        [([0, 1, 2], [3, 4, 5]), ([3, 4, 5], [6, 7, 8])]
    """
    saved = None if checkpoint is None else Checkpoint(checkpoint)
    chosen = settings_from(settings)
    result = harvest_with(network, chosen, keep, progress, stop, threads, client, saved)
    if saved is not None and not result.stopped:
        saved.remove()
    if missed := missed_count(result):
        warnings.warn(missed, stacklevel=2)
    return result


def harvest_with(
    network: Any,
    settings: Settings,
    keep: Iterable[Community] = (),
    progress: Callable[[Progress], object] | None = None,
    stop: threading.Event | None = None,
    threads: int | None = None,
    client: Any = None,
    checkpoint: Checkpoint | None = None,
) -> Harvest:
    """`harvest`, which leaves the checkpoint for the caller to remove once the result is safe."""
    report = progress or (lambda _: None)
    network, found = as_network(network), list[Community]()
    with workers_for(network, threads, stop, client) as workers:
        try:
            # Refinement needs the whole harvest; the limits then choose among its communities.
            unlimited = replace(settings, coverage=None, max_communities=None)
            harvester = _start(network, unlimited if settings.refines else settings, keep, workers)
            found = harvester.found
            _grow(harvester, settings, report, checkpoint)
            del harvester
            workers.free_borrowed()
            grown = Harvest(network, tuple(found), settings)
            if not settings.refines:
                return grown
            return _refine(grown, workers, report, checkpoint)
        except StoppedError:
            return Harvest(network, tuple(found), settings, stopped=True).internal.within_limits()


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
    if chosen.refine or any(getattr(chosen, name) is not None for name in NEED_REFINEMENT):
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
    return retrace(result[index], result.internal.route)


def _grow(
    harvester: Harvester,
    settings: Settings,
    report: Callable[[Progress], object],
    checkpoint: Checkpoint | None,
) -> None:
    rounds = harvester.rounds() if checkpoint is None else checkpoint.rounds(harvester, settings)
    with closing(rounds):
        for _ in rounds:
            share = harvester.edges_taken / harvester.network.edge_count
            report(Progress("harvesting", share, tuple(harvester.found)))


def _refine(
    grown: Harvest,
    workers: Workers,
    report: Callable[[Progress], object],
    checkpoint: Checkpoint | None,
) -> Harvest:
    def tell(done: float) -> None:
        report(Progress("refining", done, grown))

    if checkpoint is None:
        return refine(grown, workers, tell)
    with checkpoint.refining(grown.settings) as (earlier, save):
        return refine(grown, workers, tell, earlier, save)


def _start(
    network: Any, settings: Settings, keep: Iterable[Community], workers: Workers
) -> Harvester:
    network = as_network(network)
    if settings.text is not None:
        chosen_columns(network, settings.text)  # to refuse it before the work
    network.internal.check_whole(workers.check)
    harvester = Harvester(network, settings, workers)
    for community in keep:
        harvester.keep(community.internal.on(harvester.network))
    return harvester
