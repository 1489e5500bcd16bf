"""The first steps of a path: the seeds with more and more of their neighbours."""

from dircomm_core.compiled import Array, inlined_step
from dircomm_core.method.path.candidates import (
    Parameters,
    fingerprint,
    measure,
)
from dircomm_core.method.path.continuation.pace import Pace
from dircomm_core.method.path.paper.start import from_seeds, membership_vector
from dircomm_core.method.path.paper.svd import multiply
from dircomm_core.model.community.taken import Taken
from dircomm_core.model.network.roles import Scratch
from dircomm_core.role_graph import RoleGraph

_GROWTH = 2.5  # a step is shown once it has this many times the neighbours of the last
HANDICAP = 2.0  # more than any score: an opening step is the best only for want of others


@inlined_step
def opening(
    graph: RoleGraph,
    taken: Taken,
    seeds: Array,
    parameters: Parameters,
    pace: Pace,
    sparsities: Array,
    scores: Array,
    halt: Array,
    scratch: Scratch,
) -> tuple[list[Array], int]:
    """The opening's candidates, and the index of the level at which to start iterating.

    Iterating from a sliver of the neighbours would drift off to the nearest few leaves, so the
    path waits for `pace.opening_share` of them. Fills the start of `sparsities` and `scores`.
    """
    elastic, omega = parameters.elastic, parameters.omega
    stars = [seeds.copy()][:0]  # empty, of a type that numba can infer
    start = membership_vector(graph, seeds)
    wanted = pace.opening_share * multiply(graph, taken, seeds, start, scratch)
    shown, low, high = 0, 0, len(parameters.sparsities) - 1
    while low < high and not pace.shows_opening:  # lower levels only let more neighbours in
        middle = (low + high) // 2
        solution = from_seeds(graph, taken, seeds, elastic, parameters.sparsities[middle], scratch)
        if len(solution[0]) + len(solution[2]) - len(seeds) >= wanted:
            high = middle
        else:
            low = middle + 1
    if not pace.shows_opening:
        return stars, low
    for place, sparsity in enumerate(parameters.sparsities):
        sources, u, terminals, v = from_seeds(graph, taken, seeds, elastic, sparsity, scratch)
        near = len(sources) + len(terminals) - len(seeds)
        if near >= wanted or halt[0]:
            return stars, place
        if near > _GROWTH * shown:
            roles, size, leak, share = measure(graph, sources, u, terminals, v, omega, scratch)
            fresh = not len(stars) or fingerprint(stars[-1]) != fingerprint(roles)
            if size <= parameters.max_size and fresh:
                sparsities[len(stars)], scores[len(stars)] = sparsity[0], leak + share + HANDICAP
                stars.append(roles)
                shown = near
    return stars, len(parameters.sparsities) - 1
