"""Moving roles to the communities that raise Barber's bipartite modularity most.

A source's best community depends only on the terminals' labels and totals. So all sources can move
at once, exactly and in any order, and then all terminals.
"""

import numpy as np

from dircomm_core.compiled import Array, hot_step, kernel
from dircomm_core.method.refinement import constants
from dircomm_core.method.refinement.labels import partner_of, renumber, side_sums
from dircomm_core.method.refinement.tallies import Others, add_up, room_for, sort_out
from dircomm_core.model.network.prefetch import look_through
from dircomm_core.role_graph import RoleGraph
from dircomm_core.workers import Roles, Workers

LEAST_GAIN = 1e-9  # of the mover's degree; less is rounding


def move(
    graph: RoleGraph,
    labels: Array,
    penalty: float,
    workers: Workers,
    tie: float = 0.0,
    turns: int = constants.MOVE_TURNS,
) -> Array:
    """The labels after the sides have taken turns. A role gains `tie` in its partner's community.

    `penalty` is γ/m. After its first turn, only a side's roles whose neighbours moved are visited.
    """
    labels, count = renumber(labels)
    nodes, totals = len(labels) // 2, side_sums(labels, graph.degrees, count)
    roles: Roles = range(nodes)
    for turn in range(turns):
        side, wakes = turn % 2, 0 < turn < turns - 1
        shared = labels, penalty * totals[1 - side], float(tie), wakes
        movers, chosen, woken = zip(
            *workers.sweep(graph, better_labels, roles, *shared), strict=True
        )
        for each in zip(movers, chosen, strict=True):
            _apply(graph, labels, totals[side], *each)
        roles = range(nodes, 2 * nodes)
        if turn:
            flags = np.unpackbits(np.bitwise_or.reduce(woken), bitorder="little").view(bool)
            roles = np.flatnonzero(flags).astype(np.int32) + np.int32((1 - side) * nodes)
            if not len(roles):
                break
    return renumber(labels)[0]


@kernel
def _apply(graph: RoleGraph, labels: Array, totals: Array, movers: Array, chosen: Array) -> None:
    for place, role in enumerate(movers):
        totals[labels[role]] -= graph.degrees[role]
        totals[chosen[place]] += graph.degrees[role]
        labels[role] = chosen[place]


@kernel
def better_labels(
    graph: RoleGraph, roles: Array, labels: Array, prices: Array, tie: float, wakes: bool
) -> tuple[Array, Array, Array]:
    """Which of these roles of one side move, where to, and a bit for each node that may follow.

    `prices` is what each community costs for a unit of degree.
    """
    movers, chosen = np.empty(len(roles), np.int32), np.empty(len(roles), np.int32)
    woken = np.zeros((len(labels) // 16 + 1) * wakes, np.uint8)
    others = room_for(graph, roles, len(prices))
    count = _choose_each(graph, roles, labels, prices, tie, others, movers, chosen, woken)
    return movers[:count], chosen[:count], woken


@hot_step
def _choose_each(
    graph: RoleGraph,
    roles: Array,
    labels: Array,
    prices: Array,
    tie: float,
    others: Others,
    movers: Array,
    chosen: Array,
    woken: Array,
) -> int:
    moved = 0
    for place, role in enumerate(roles):
        look_through(graph, roles, place, labels)
        own, degree = labels[role], graph.degrees[role]
        if own < 0:
            continue
        inside, outside, count = sort_out(graph, labels, role, others)
        partner = partner_of(labels, role) if tie else -1
        partners = labels[partner] if partner >= 0 else -1
        pull = tie * (partners >= 0 and partners != own)
        best, most = own, inside + tie * (partners == own) - degree * (prices[own] - LEAST_GAIN)
        if outside + pull <= most:
            continue
        count = add_up(graph, others, count)
        if pull:
            others.labels[count] = partners
            count += others.sums[partners] == 0
            others.sums[partners] += pull
        for entry in range(np.uint64(count)):
            label = others.labels[entry]
            gain = others.sums[label] - degree * prices[label]
            if gain > most:
                best, most = np.int32(label), gain
            others.sums[label] = 0
        if best != own:
            movers[moved], chosen[moved] = role, best
            moved += 1
            if len(woken):
                _wake(graph, labels, role, partner, best, woken)
    return moved


@hot_step
def _wake(
    graph: RoleGraph, labels: Array, role: int, partner: int, label: int, woken: Array
) -> None:
    first = len(labels) // 2 * (role < len(labels) // 2)  # of the other side
    for slot in range(np.uint64(graph.offsets[role]), np.uint64(graph.offsets[role + 1])):
        other = np.uint32(graph.neighbours[slot])
        woken[np.uint32(other - first) >> 3] |= (labels[other] != label) << ((other - first) & 7)
    if partner >= 0 and labels[partner] != label:
        woken[(partner - first) >> 3] |= 1 << ((partner - first) & 7)
