"""The walk along the levels that dircomm takes when no preset is given."""

import math

import numpy as np

from dircomm_core.compiled import Array, hot_step, kernel
from dircomm_core.method.path.candidates import (
    Candidates,
    Parameters,
    fingerprint,
    is_exhausted,
    measure,
    record,
    stops_early,
)
from dircomm_core.method.path.continuation.opening import opening
from dircomm_core.method.path.continuation.pace import Pace
from dircomm_core.method.path.paper.start import from_seeds
from dircomm_core.method.path.paper.svd import TOLERANCE, regularized_svd
from dircomm_core.model.community.taken import Taken, tag_of
from dircomm_core.model.network.guard import DAMAGED
from dircomm_core.model.network.roles import Scratch
from dircomm_core.role_graph import RoleGraph

_GOOD_SCORE = 0.6  # only a candidate that scores below this ends a path by stalling
_PLATEAU = 1.005  # with less growth than this, the next two levels would show nothing new
_LARGE_VOLUME = 20_000  # below this, a path is soon done anyway
_LEAST_KEPT = 0.97  # a solution below this share of the largest so far has shrunk


@kernel
def walk_sparsities(
    graph: RoleGraph,
    taken: Taken,
    seeds: Array,
    parameters: Parameters,
    pace: Pace,
    halt: Array,
    scratch: Scratch,
) -> Candidates:
    """The distinct candidates from seeds of one role.

    It differs from the paper's Algorithm 2, `extract_community`, in five ways:

    - It starts iterating only after the `opening`.
    - A level gets `pace.iterations`, and need not converge.
    - It can pass over levels at which the solution shrinks or hardly grows.
    - The score is cut/Vol + Vol/(2m) in place of φ. A random set scores 1 at any size.
    - It also ends when a good candidate stalls, or far beyond the best one's volume.
    """
    elastic, omega = parameters.elastic, parameters.omega
    sparsities, scores = np.empty(len(parameters.sparsities)), np.empty(len(parameters.sparsities))
    found, first = opening(graph, taken, seeds, parameters, pace, sparsities, scores, halt, scratch)
    terminals, v = seeds[:0].copy(), np.empty(0)
    best, best_volume, largest, support = math.inf, math.inf, 0, np.uint64(0)
    passed_over = 0
    for sparsity in parameters.sparsities[first:]:
        if passed_over:
            passed_over -= 1
            continue

        # Solve this level, from the last solution if there is one.
        iterations = pace.iterations if len(terminals) else pace.first_iterations
        if len(terminals) == 0:
            terminals, v = from_seeds(graph, taken, seeds, elastic, sparsity, scratch)[2:]
        solution = regularized_svd(
            graph, taken, terminals, v, elastic, sparsity, iterations, TOLERANCE, halt, scratch
        )
        if halt[0] or scratch.guard[0] == DAMAGED:
            break

        # Go on only with a solution that is new.
        members = len(solution[0]) + len(solution[2])
        if pace.keeps_growing and members < _LEAST_KEPT * largest:
            continue  # it is sliding off towards a few tight leaves; a lower level holds it
        sources, u, terminals, v = solution
        if pace.keeps_growing and members <= _PLATEAU * largest:
            passed_over = 2
        largest = max(largest, members)
        before, support = support, fingerprint(sources) + fingerprint(terminals)
        if len(terminals) == 0:
            continue
        if support == before:
            if pace.stall > 0 and best < _GOOD_SCORE:
                break
            continue

        # Score it. Past half of the volume φ describes the complement, so only a new best counts.
        roles, size, leak, share = measure(graph, sources, u, terminals, v, omega, scratch)
        if size > parameters.max_size:
            break
        score, volume = leak + share, share * len(graph.neighbours)
        if share <= 0.5 or score < best:
            record(found, sparsities, scores, roles, sparsity[0], score)
        stalled = score < _GOOD_SCORE and abs(best_volume / volume - 1) < pace.stall
        if score < best:
            best, best_volume = score, volume
            if volume > _LARGE_VOLUME and _share_taken(taken, roles) > pace.most_taken:
                return found, sparsities[:0], scores[:0]

        bounced = stops_early(score, best, parameters) and volume >= pace.least_volume
        overshot = volume > pace.overshoot * best_volume
        if stalled or bounced or overshot or is_exhausted(leak, share, best):
            break
    return found, sparsities[: len(found)], scores[: len(found)]


@hot_step
def _share_taken(taken: Taken, roles: Array) -> float:
    count = 0
    for role in roles:
        count += tag_of(taken, role) > 0
    return count / len(roles)
