"""Assess a harvest, and say in a sentence how it did."""

import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from dircomm_core.analysis.checks.assessment.chance import against_chance
from dircomm_core.analysis.checks.assessment.stability import Regrowth, regrow
from dircomm_core.errors import InputError
from dircomm_core.method.cluster.workers import workers_for
from dircomm_core.method.pipeline import Progress
from dircomm_core.model.harvest.counting import listed_positions
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.report import share_in_words
from dircomm_core.settings import Settings
from dircomm_core.workers import StoppedError, Workers

_REPORTS = 20
_BATCH = 4  # communities
_FEWEST_BATCHES = 8  # between two reports


def assess(
    result: Harvest,
    *,
    stop: threading.Event | None = None,
    progress: Callable[[Progress], object] | None = None,
    threads: int | None = None,
    random_state: int = 0,
    client: Any = None,
) -> Harvest:
    """A copy of a result with `chance`, and each community's `above_chance` and `stability`.

    Args:
        result: From `harvest` or `compare`.
        stop: Set it to end early. What was not finished by then stays as it was.
        progress: Called often, in the caller's thread, in the stages "shuffling" and "regrowing".
        threads: How many paths grow at once. It never changes the result.
        random_state: Fixes the shuffles, and the members to grow from.
        client: A `dask.distributed.Client`, whose workers then shuffle and grow.

    Example:
        >>> import dircomm_core as dc
        >>> [c.above_chance for c in dc.assess(dc.harvest(dc.example("toy")))]
        [True, True]
    """
    if not isinstance(result, Harvest):
        raise InputError(
            f"assess takes the result of harvest or compare, not a {type(result).__name__}."
        )
    seed = Settings(random_state=random_state).random_state
    reached: dict[str, float] = {}

    def report(stage: str, share: float) -> None:
        # There may be several shuffles, and a bar should not run backwards.
        reached[stage] = max(reached.get(stage, 0), share)
        if progress is not None:
            progress(Progress(stage, reached[stage], result))

    with workers_for(result.network, threads, stop, client) as workers, suppress(StoppedError):
        report("shuffling", 0)
        result = _with_chance(result, seed, workers, partial(report, "shuffling"))
        stabilities = _stabilities(result, seed, workers, partial(report, "regrowing"))
        result = _marked(result, "stability", stabilities)
    return result


def assess_chance(result: Harvest, stop: threading.Event) -> Harvest:
    """`assess` without stability, on one thread to stay out of the way. A stop raises."""
    with Workers(1, stop) as workers:
        return _with_chance(result, 0, workers, lambda _: None)


def verdict(result: Harvest) -> str:
    """One plain sentence on how an assessed result compares with chance."""
    if result.chance is None:
        return "These communities have not been compared with chance."
    listed = [result[index] for index in listed_positions(result)]
    tested = [each for each in listed if each.above_chance is not None]
    real = [each for each in tested if each.above_chance]
    if not real:
        return (
            "Found nothing better than chance: no community stands out from what the same method "
            "finds when the edges are shuffled."
        )
    if len(real) == len(tested):
        which = "The community is" if len(real) == 1 else f"All {len(real):,} communities are"
        which = "Both communities are" if len(real) == 2 else which
    else:
        which = f"{len(real):,} of {len(tested):,} communities {'is' if len(real) == 1 else 'are'}"
    share = result.internal.holding(real).coverage
    held = share_in_words(share) if share >= 0.01 else "under 1%"
    untested = len(listed) - len(tested)
    rest = f" {untested:,} more {'is' if untested == 1 else 'are'} not tested." if untested else ""
    return f"{which} better than chance, holding {held} of the edges.{rest}"


def _with_chance(
    result: Harvest, seed: int, workers: Workers, report: Callable[[float], object]
) -> Harvest:
    above, chance = against_chance(result, np.random.default_rng(seed), workers, report)
    return replace(_marked(result, "above_chance", above.tolist()), chance=chance)


def _stabilities(
    result: Harvest, seed: int, workers: Workers, report: Callable[[float], object]
) -> list[float]:
    graph, wanted = result.network.internal.graph, list(map(Regrowth.of, result))
    batches = [wanted[first : first + _BATCH] for first in range(0, len(wanted), _BATCH)]
    active = np.count_nonzero(graph.degrees.reshape(2, -1), axis=1)
    shared = result.settings.penalty, result.settings.omega, active, seed, workers
    done = np.cumsum([graph.degrees[each.roles].sum() + 1 for each in wanted])
    values: list[float] = []
    step = max(len(batches) // _REPORTS, _FEWEST_BATCHES)
    for first in range(0, len(batches), step):
        for found in workers.share(graph, regrow, batches[first : first + step], *shared):
            values += found
        report(float(done[len(values) - 1] / done[-1]))
    return values


def _marked(result: Harvest, field: str, values: list[Any]) -> Harvest:
    marked = (
        each.internal.copy_with(**{field: value})
        for each, value in zip(result, values, strict=True)
    )
    return result.internal.replace(communities=tuple(marked))
