"""Algorithm 2: one community, from regularized SVDs at falling sparsity levels."""

import math

import numpy as np

from dircomm_core.compiled import Array, as_int64, kernel
from dircomm_core.method.path.candidates import (
    Candidates,
    Parameters,
    fingerprint,
    is_exhausted,
    measure,
    record,
    stops_early,
)
from dircomm_core.method.path.paper.start import from_seeds
from dircomm_core.method.path.paper.svd import MOST_ITERATIONS, TOLERANCE, regularized_svd
from dircomm_core.model.community.taken import Taken
from dircomm_core.model.network.guard import DAMAGED
from dircomm_core.model.network.roles import Scratch
from dircomm_core.role_graph import RoleGraph


@kernel
def extract_community(
    graph: RoleGraph,
    taken: Taken,
    seeds: Array,
    parameters: Parameters,
    halt: Array,
    scratch: Scratch,
) -> Candidates:
    """Algorithm 2, with the early stop of the text that follows it.

        1  v ← v₀
        2  for each level η_i:
        3      u*, v* ← Algorithm 1 at η_i, started from v
        4      S, T ← the supports of u* and v*
        5      φ_i ← φ(S, T)
        6      (S_i, T_i) ← (S, T), and v ← v*
        8  return the (S_j, T_j) at which φ has a minimum

    Step 8 is left to the caller, who gets every distinct (S_i, T_i) with its η_i and φ_i, and
    takes the lowest φ. The elastic net only changes step 3.
    """
    elastic, omega = parameters.elastic, parameters.omega
    found = [seeds.copy()][:0]  # empty, of a type that numba can infer
    sparsities, phis = np.empty(len(parameters.sparsities)), np.empty(len(parameters.sparsities))
    terminals, v = seeds[:0].copy(), np.empty(0)
    lowest, support = math.inf, np.uint64(0)
    for sparsity in parameters.sparsities:  # step 2
        if len(terminals) == 0:  # step 1, and again after a level that let nothing in
            terminals, v = from_seeds(graph, taken, seeds, elastic, sparsity, scratch)[2:]
        sources, u, terminals, v = regularized_svd(  # step 3
            *(graph, taken, terminals, v, elastic, sparsity),
            *(as_int64(MOST_ITERATIONS), TOLERANCE, halt, scratch),
        )
        if halt[0] or scratch.guard[0] == DAMAGED:
            break
        before, support = support, fingerprint(sources) + fingerprint(terminals)  # step 4
        if len(terminals) == 0 or support == before:
            continue
        roles, size, phi, share = measure(graph, sources, u, terminals, v, omega, scratch)  # step 5
        if size > parameters.max_size or share > 0.5:
            break
        record(found, sparsities, phis, roles, sparsity[0], phi)  # step 6
        lowest = min(lowest, phi)
        if stops_early(phi, lowest, parameters) or is_exhausted(phi, share, lowest):
            break
    return found, sparsities[: len(found)], phis[: len(found)]
