"""Assess a harvest, and say in a sentence how it did."""

import threading
import zlib
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from dircomm_core.assessment.chance import Search, against_chance, same_search
from dircomm_core.assessment.stability import active_counts, stability
from dircomm_core.community.model import Community
from dircomm_core.errors import InputError
from dircomm_core.harvesting.counting import listed_positions
from dircomm_core.harvesting.result import Harvest
from dircomm_core.pipeline import Progress
from dircomm_core.settings import Settings
from dircomm_core.workers import StoppedError, Workers

_BATCH = 16


def assess(
    result: Harvest,
    *,
    stop: threading.Event | None = None,
    progress: Callable[[Progress], object] | None = None,
    threads: int | None = None,
    random_state: int = 0,
) -> Harvest:
    """A copy of a result with `chance`, and each community's `above_chance` and `stability`.

    Args:
        result: From `harvest` or `compare`.
        stop: Set it to end early. What was not finished by then stays as it was.
        progress: Called often, in the caller's thread, in the stages "shuffling" and "regrowing".
        threads: How many paths grow at once. It never changes the result.
        random_state: Fixes the shuffles, and the members to grow from.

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

    with Workers(threads, stop) as workers, suppress(StoppedError):
        report("shuffling", 0)
        search = same_search(result, workers, threads, stop, partial(report, "shuffling"))
        result = _with_chance(result, search, seed, workers)
        stabilities = _stabilities(result, seed, workers, partial(report, "regrowing"))
        result = _marked(result, "stability", stabilities)
    return result


def assess_chance(result: Harvest, stop: threading.Event) -> Harvest:
    """`assess` without stability, on one thread to stay out of the way. A stop raises."""
    with Workers(1, stop) as workers:
        search = same_search(result, workers, 1, stop, lambda _: None)
        return _with_chance(result, search, 0, workers)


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
    held = f"{share:.0%}" if share >= 0.01 else "under 1%"
    untested = len(listed) - len(tested)
    rest = f" {untested:,} more {'is' if untested == 1 else 'are'} not tested." if untested else ""
    return f"{which} better than chance, holding {held} of the edges.{rest}"


def _with_chance(result: Harvest, search: Search, seed: int, workers: Workers) -> Harvest:
    above, chance = against_chance(result, search, np.random.default_rng(seed), workers)
    return replace(_marked(result, "above_chance", above.tolist()), chance=chance)


def _stabilities(
    result: Harvest, seed: int, workers: Workers, report: Callable[[float], object]
) -> list[float]:
    active = active_counts(result.network)

    def regrow(community: Community) -> float:
        # Seeded by the members, so that a community's place in the result does not matter.
        random = np.random.default_rng([seed, zlib.crc32(community.internal.roles.tobytes())])
        return stability(community, result.settings, active, random, workers.halt)

    done = np.cumsum([each.edges + 1 for each in result])
    values: list[float] = []
    for first in range(0, len(result), _BATCH):
        values += workers.map(regrow, result[first : first + _BATCH])
        report(float(done[len(values) - 1] / done[-1]))
    return values


def _marked(result: Harvest, field: str, values: list[Any]) -> Harvest:
    marked = (
        each.internal.copy_with(**{field: value})
        for each, value in zip(result, values, strict=True)
    )
    return result.internal.replace(communities=tuple(marked))
