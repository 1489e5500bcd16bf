"""Growing one seed to its best candidate, on any thread or machine."""

from typing import NamedTuple

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.method.path.planning import Plan
from dircomm_core.model.community.taken import Taken, free_edges
from dircomm_core.model.network.roles import Scratch
from dircomm_core.role_graph import RoleGraph
from dircomm_core.workers import Workers


class Candidate(NamedTuple):
    roles: Array
    sparsity: float
    score: float
    new_edges: int  # in the Q that it grew in


def grow_seed(
    graph: RoleGraph, seed: int, plan: Plan, taken: Taken, blocks: int, workers: Workers
) -> Candidate | None:
    with workers.borrowed(Scratch.for_roles, len(graph.degrees)) as scratch:
        seeds = np.array([seed], np.int32)
        found, sparsities, scores = plan.trace(graph, taken, seeds, workers.halt, scratch)
        if not len(scores):
            return None
        best = int(np.argmin(scores))
        roles = np.sort(found[best])
        new_edges = free_edges(graph, taken, blocks, roles, scratch.places)
    return Candidate(roles, float(sparsities[best]), float(scores[best]), new_edges)
