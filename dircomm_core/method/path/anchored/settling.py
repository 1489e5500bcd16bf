"""A local optimum of the anchored objective at one level."""

import math

from dircomm_core.compiled import Array, as_int64, kernel, step
from dircomm_core.method.path.anchored.objective import Objective, gradient
from dircomm_core.method.path.anchored.response import best_response
from dircomm_core.model.community.taken import Taken
from dircomm_core.model.network.guard import may_read
from dircomm_core.model.network.roles import Scratch
from dircomm_core.role_graph import RoleGraph

_TOLERANCE = 9e-6  # of the squared change of x in a round
_MOST_ROUNDS = 300
_MOMENTUM = 0.8
SETTLED, TOO_LARGE, RESTLESS = 0, 1, 2


@kernel
def settle(
    graph: RoleGraph,
    taken: Taken,
    objective: Objective,
    near: Array,
    x: Array,
    sparsity: tuple[float, float],
    most_members: float,
    scratch: Scratch,
) -> tuple[Array, Array, Array, int]:
    """Give y and x in turn their best value for the other, until x stays as it was.

    `near` holds the roles of x, the seeds first, and `sparsity` is that of x and that of y. Returns
    the new `near` and x, the roles of y, and how it ended. While the objective rises, a round
    starts a little ahead of the last x.
    """
    far, value, rises = near[:0].copy(), math.inf, 0
    start, seeds = x, len(objective.seeds)
    for _ in range(_MOST_ROUNDS):
        last_near, last_x = near, x
        far, y, _product, far_cost = _best_other_side(
            graph, taken, objective, near, start, as_int64(0), sparsity[1], scratch
        )
        near, x, product, near_cost = _best_other_side(
            graph, taken, objective, far, y, seeds, sparsity[0], scratch
        )
        if len(near) + len(far) > most_members:
            return near, x, far, TOO_LARGE
        cost = 0.0 if objective.elastic else sparsity[0] * near_cost + sparsity[1] * far_cost
        rises, value = rises + 1 if product - cost > value else 0, product - cost
        lead = min(_MOMENTUM, rises / (rises + 2))
        start, change = _extrapolated(last_near, last_x, start, near, x, lead, scratch.places)
        if len(far) == 0 or change <= _TOLERANCE:
            return near, x, far, SETTLED
    return near, x, far, RESTLESS


@step
def _best_other_side(
    graph: RoleGraph,
    taken: Taken,
    objective: Objective,
    roles: Array,
    values: Array,
    anchored: int,
    sparsity: float,
    scratch: Scratch,
) -> tuple[Array, Array, float, float]:
    """The best vector of the other side, and the objective without its penalty, and the cost."""
    if not may_read(graph, roles, scratch.guard):
        return roles[:0].copy(), values[:0].copy(), 0.0, 0.0
    count = gradient(graph, taken, roles, values, objective, anchored, scratch)
    return best_response(count, anchored, objective.elastic, sparsity, scratch)


@step
def _extrapolated(
    old_roles: Array, old: Array, start: Array, roles: Array, new: Array, by: float, places: Array
) -> tuple[Array, float]:
    """The new vector, moved on by a share of its change from the old one, and its squared distance
    from the round's start. That is infinite if the members have changed."""
    for place in range(len(old_roles)):
        places[old_roles[place]] = place + 1
    ahead, change = new.copy(), 0.0 if len(roles) == len(old_roles) else math.inf
    for place in range(len(new)):
        before = places[roles[place]] - 1
        if before < 0:
            change = math.inf
        else:
            ahead[place] += by * (new[place] - old[before])
            change += (new[place] - start[before]) ** 2
    for role in old_roles:
        places[role] = 0
    return ahead, change
