"""The vector v₀ from which Algorithm 2 starts, for one seed or for several."""

import math

import numpy as np

from dircomm_core.compiled import Array, step
from dircomm_core.method.path.paper.svd import half_step
from dircomm_core.model.community.taken import Taken
from dircomm_core.model.network.roles import Scratch
from dircomm_core.role_graph import RoleGraph


@step
def membership_vector(graph: RoleGraph, seeds: Array) -> Array:
    """√(d / Vol) for each seed. For a single seed this is the paper's v₀, an indicator."""
    values = np.empty(len(seeds))
    volume = 0.0
    for seed in seeds:
        volume += graph.degrees[seed]
    for place in range(len(seeds)):
        values[place] = math.sqrt(graph.degrees[seeds[place]] / volume)
    return values


@step
def from_seeds(
    graph: RoleGraph, taken: Taken, seeds: Array, elastic: bool, sparsity: Array, scratch: Scratch
) -> tuple[Array, Array, Array, Array]:
    """The seeds' membership vector and the best answer to it, as sources, u, terminals and v."""
    start = membership_vector(graph, seeds)
    if seeds[0] >= len(graph.degrees) // 2:
        near, values, _ = half_step(graph, taken, seeds, start, elastic, sparsity[0], scratch)
        return near, values, seeds.copy(), start
    near, values, _ = half_step(graph, taken, seeds, start, elastic, sparsity[1], scratch)
    return seeds.copy(), start, near, values
