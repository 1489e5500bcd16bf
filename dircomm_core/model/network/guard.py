"""Checks of single rows, for kernels that walk a store whose checksums have not been read.

A walk cannot know its rows in advance, so the kernel asks before it reads them. It asks outside
the functions that hold the hot loops, which any further call slows down.
"""

import numpy as np

from dircomm_core.compiled import Array, hot_kernel, hot_step
from dircomm_core.model.network.prefetch import look_ahead
from dircomm_core.role_graph import RoleGraph

TRUSTING, CHECKING, DAMAGED = 0, 1, 2  # `Scratch.guard[0]`. Entry r + 1 is set once row r passed.
SUM_ROUNDING = 1e-15  # of a sum, for each of its terms


@hot_kernel
def may_read(graph: RoleGraph, roles: Array, guard: Array) -> bool:
    """Whether these roles' rows are trusted or sound. After any damage, none is."""
    for place in range(len(roles)):
        if guard[0] != CHECKING:
            break
        if not guard[roles[place] + 1]:
            look_ahead(graph, roles, place)
            if _is_sound(graph, roles[place]):
                guard[roles[place] + 1] = 1
            else:
                guard[0] = DAMAGED
    return bool(guard[0] != DAMAGED)


@hot_step
def _is_sound(graph: RoleGraph, role: int) -> bool:
    """The row rises through roles of the other side that have edges, and adds up to its degree."""
    nodes, slots, weighted = len(graph.degrees) // 2, len(graph.neighbours), len(graph.weights) > 0
    first, last = graph.offsets[role], graph.offsets[role + 1]
    if not 0 <= first <= last <= slots:
        return False
    lowest = nodes if role < nodes else 0
    sound, before, total = True, lowest - 1, 0.0
    for slot in range(first, last):
        other = graph.neighbours[slot]
        if not before < other < lowest + nodes:
            return False
        weight, degree = graph.weights[slot] if weighted else 1.0, graph.degrees[other]
        sound &= (weight > 0) & (weight <= degree) & (degree <= slots)
        sound &= weighted | (degree == np.floor(degree))
        before, total = other, total + weight
    return sound and abs(total - graph.degrees[role]) <= SUM_ROUNDING * (last - first) * total
