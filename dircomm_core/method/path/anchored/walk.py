"""Following the anchored objective's optima along falling levels."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.method.path.anchored.objective import Objective
from dircomm_core.method.path.anchored.settling import SETTLED, TOO_LARGE, settle
from dircomm_core.method.path.anchored.survey import survey
from dircomm_core.method.path.candidates import NO_CUT, Candidates
from dircomm_core.method.path.dips import dips_in
from dircomm_core.method.path.planning import STOP_BELOW, terminal_sparsity
from dircomm_core.model.community.taken import Taken, has_free_edge
from dircomm_core.model.network.roles import Scratch
from dircomm_core.role_graph import RoleGraph
from dircomm_core.settings import Settings

_STOP_RATIO = 1.25
_LEAST_VOLUME = 20_000  # by default, no early stop comes before a candidate has this volume
_FIRST, _LAST = 0.9, 1e-24  # η, or (α / (1 − α))² / 16
_FINEST, _COARSEST = 0.1, 1.5  # steps in ln η
_STILL, _SLOW = 1.04, 1.15  # growths for which the step is widened much, and a little
_FAST, _LEAP = 1.4, 1.7  # and for which it is narrowed, and taken again
_VISIBLE, _VISIBLE_STAR = 1.1, 4.0  # the growth at which a step is worth showing


class Step(NamedTuple):
    roles: Array
    sparsity: float
    leak: float
    share: float
    is_star: bool  # the seeds are alone on their side

    @property
    def score(self) -> float:
        return self.leak + self.share


def anchored_path(
    graph: RoleGraph, taken: Taken, objective: Objective, settings: Settings, scratch: Scratch
) -> Candidates:
    """The distinct candidates, each with its level and its looseness."""
    if len(taken.tags) and not has_free_edge(graph, taken, objective.seeds):
        return [], np.empty(0), np.empty(0)  # or a tie would lead away from seeds with no edge left
    start = objective.pulls / np.linalg.norm(objective.pulls)
    walker = _Walker(graph, taken, objective, settings.omega, scratch, objective.seeds, start)
    derived = settings.levels is None
    walk = walker.along_derived_sparsities() if derived else walker.along(np.array(settings.levels))
    steps = _until_the_end(walk, graph, settings)
    if derived and steps:
        steps = _worth_showing(steps)
    sparsities, scores = [each.sparsity for each in steps], [each.score for each in steps]
    return [each.roles for each in steps], np.array(sparsities), np.array(scores)


@dataclass
class _Walker:
    """Holds the last optimum, from which the next one is sought."""

    graph: RoleGraph
    taken: Taken
    objective: Objective
    omega: float
    scratch: Scratch
    near: Array
    x: Array
    last: Array | None = None  # the members of the last step

    def along(self, sparsities: Array) -> Iterator[Step]:
        for sparsity in sparsities.tolist():
            pair = sparsity if sparsities.ndim == 2 else self._pair(sparsity)
            if step := self._solve(pair[0], pair[1], math.inf)[1]:
                yield step

    def along_derived_sparsities(self) -> Iterator[Step]:
        """Take wide steps where the members hardly change, and narrow ones where they leap."""
        position, stride, members = _FIRST * math.exp(_FINEST), _FINEST, len(self.near)
        while position > _LAST and len(self.near):
            tried = position * math.exp(-stride)
            odds = 4 * math.sqrt(tried)
            sparsity = odds / (1 + odds) if self.objective.elastic else tried
            most = max(_LEAP * members, members + 8.0) if stride > _FINEST else math.inf
            count, step = self._solve(*self._pair(sparsity), most)
            if count > most:
                stride = max(stride / 2, _FINEST)
                continue
            if count < _SLOW * members:
                stride = min(stride * (2.5 if count < _STILL * members else 1.6), _COARSEST)
            elif count > _FAST * members:
                stride = max(stride / 1.5, _FINEST)
            position, members = tried, count
            if step:
                yield step

    def _pair(self, sparsity: float) -> tuple[float, float]:
        return sparsity, terminal_sparsity(sparsity, self.omega, self.objective.elastic)

    def _solve(
        self, of_sources: float, of_terminals: float, most: float
    ) -> tuple[int, Step | None]:
        """The members' count at a level, and its step if that is settled, new and has an edge."""
        graph, objective, near, x = self.graph, self.objective, self.near, self.x
        from_sources = objective.seeds[0] < len(graph.degrees) // 2
        sparsity = (of_sources, of_terminals) if from_sources else (of_terminals, of_sources)
        for _ in range(3):
            near, x, far, end = settle(
                graph, self.taken, objective, near, x, sparsity, most, self.scratch
            )
            if end == TOO_LARGE:
                break
            self.near, self.x = near, x
            if end != SETTLED or not len(far):
                break
            roles = np.concatenate([near, far])
            members = np.sort(roles)
            if self.last is not None and np.array_equal(members, self.last):
                break
            linked, leak, share = survey(graph, roles, objective, self.scratch)
            if linked.all():
                self.last = members
                step = Step(members, of_sources, leak, share, len(near) == len(objective.seeds))
                return len(roles), step if leak < 1 else None
            near, x = near[linked[: len(near)]], x[linked[: len(near)]]  # a piece has come loose
        return len(near) + len(far), None


def _until_the_end(walk: Iterator[Step], graph: RoleGraph, settings: Settings) -> list[Step]:
    """The steps up to the size limit, the early stop, or where no larger one can win."""
    least_volume = 0 if settings.stop_ratio else _LEAST_VOLUME
    ratio, below = settings.stop_ratio or _STOP_RATIO, settings.stop_below or STOP_BELOW
    steps: list[Step] = []
    best = math.inf
    for step in walk:
        sources = int(step.roles.searchsorted(len(graph.degrees) // 2))
        if sources + settings.omega * (len(step.roles) - sources) > (settings.max_size or math.inf):
            break
        if step.share <= 0.5 or step.score < best:  # past half, φ describes the complement
            steps.append(step)
        best = min(best, step.score)
        bounced = best < below and step.score > ratio * best
        if bounced and step.share * len(graph.neighbours) >= least_volume:
            break
        if step.leak < NO_CUT or step.share >= max(best, 0.5):
            break
    return steps


def _worth_showing(steps: list[Step]) -> list[Step]:
    """The dips, the first and the last step, and those that have visibly grown."""
    scores = np.array([each.score for each in steps])
    wanted = {len(steps) - 1, *dips_in(scores, int(np.argmin(scores)))}
    shown: list[Step] = []
    for place, step in enumerate(steps):
        growth = _VISIBLE_STAR if step.is_star else _VISIBLE
        if (
            not shown
            or len(step.roles) >= growth * len(shown[-1].roles)
            or (place in wanted and not np.array_equal(step.roles, shown[-1].roles))
        ):
            shown.append(step)
    return shown
