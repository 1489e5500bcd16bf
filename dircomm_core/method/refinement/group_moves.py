"""The kernel that moves items one after another, as it must where they hold both kinds of role.

It works on a level: a graph whose items are roles or groups of roles. `volumes[item]` holds an
item's out-degree as sources and in-degree as terminals; `totals` holds the same for each label.
"""

import numpy as np

from dircomm_core.compiled import Array, hot_step, kernel
from dircomm_core.method.refinement.labels import partner_of
from dircomm_core.method.refinement.role_moves import LEAST_GAIN
from dircomm_core.model.network.prefetch import look_ahead, prefetch
from dircomm_core.role_graph import RoleGraph

_ITEMS_AHEAD, _NEIGHBOURS_AHEAD = 2, 32


@kernel
def move_items(
    graph: RoleGraph,
    volumes: Array,
    items: Array,
    labels: Array,
    totals: Array,
    walls: Array,
    penalty: float,
    tie: float,
    visits: int,
    halt: Array,
) -> None:
    """Move items to their best label until none gains or each had its `visits`.

    `penalty` is γ/m. Where the items are roles, each gains `tie` in its partner's community.
    With `walls`, an item sees only the neighbours of the same wall number, so
    calls on different wall numbers are independent. Where `totals` has the rows, the label
    `len(labels) + item` is a new community that the item may found.
    """
    sums, touched = np.zeros(len(totals)), np.empty(len(totals) + 1, np.int32)
    work = sums, touched, items.copy(), np.zeros(len(labels), np.bool_)
    _work_through(graph, volumes, labels, totals, walls, penalty, tie, visits, halt, work)


@hot_step
def _work_through(
    graph: RoleGraph,
    volumes: Array,
    labels: Array,
    totals: Array,
    walls: Array,
    penalty: float,
    tie: float,
    visits: int,
    halt: Array,
    work: tuple[Array, Array, Array, Array],
) -> None:
    """Visit the queued items; when one moves, queue the neighbours that may want to follow."""
    sums, touched, queue, queued = work
    for item in queue:
        queued[item] = True
    head, waiting = 0, len(queue)
    walled, weighted = len(walls) > 0, len(graph.weights) > 0
    for _ in range(visits * len(queue)):
        if waiting == 0 or halt[0]:
            break
        look_ahead(graph, queue, head)
        if head + _ITEMS_AHEAD < len(queue):
            _fetch_item(graph, queue[head + _ITEMS_AHEAD], volumes, labels, walls)
        item = queue[head]
        head, waiting, queued[item] = head + 1, waiting - 1, False
        head -= len(queue) * (head == len(queue))
        first, last = np.uint64(graph.offsets[item]), np.uint64(graph.offsets[item + 1])
        wall = walls[item] if walled else 0
        count = np.uint64(0)
        for slot in range(first, last):
            other = np.uint32(graph.neighbours[slot])
            if walled and walls[other] != wall:
                continue
            label = np.uint32(labels[other])
            touched[count] = label
            count += np.uint64(sums[label] == 0)
            sums[label] += graph.weights[slot] if weighted else 1.0
        partner = partner_of(labels, item) if tie else -1
        if partner >= 0 and walled and walls[partner] != wall:
            partner = -1
        if partner >= 0:
            touched[count] = labels[partner]
            count += np.uint64(sums[labels[partner]] == 0)
            sums[labels[partner]] += tie
        old = labels[item]
        new = _relabel(item, volumes, labels, totals, sums, touched[:count], penalty)
        if new == old:
            continue
        for slot in range(first, last):
            other = np.uint32(graph.neighbours[slot])
            if not (queued[other] or (walled and walls[other] != wall) or labels[other] == new):
                queue[head + waiting - len(queue)] = other  # a negative index wraps around
                waiting, queued[other] = waiting + 1, True
        if partner >= 0 and not queued[partner] and labels[partner] != new:
            queue[head + waiting - len(queue)] = partner
            waiting, queued[partner] = waiting + 1, True


@hot_step
def _fetch_item(graph: RoleGraph, item: int, volumes: Array, labels: Array, walls: Array) -> None:
    prefetch(volumes, 2 * item)
    prefetch(labels, item)
    prefetch(walls, item)
    first = graph.offsets[item]
    for slot in range(first, min(graph.offsets[item + 1], first + _NEIGHBOURS_AHEAD)):
        prefetch(walls if len(walls) else labels, graph.neighbours[slot])


@hot_step
def _relabel(
    item: int,
    volumes: Array,
    labels: Array,
    totals: Array,
    sums: Array,
    touched: Array,
    penalty: float,
) -> int:
    """Give an item the best of the touched labels, and clear their sums."""
    out, into, best = volumes[item, 0], volumes[item, 1], labels[item]
    totals[best, 0] -= out
    totals[best, 1] -= into
    most = sums[best] - penalty * (out * totals[best, 1] + into * totals[best, 0])
    most += LEAST_GAIN * (out + into)
    for label in touched:
        if sums[label] > most:
            gain = sums[label] - penalty * (out * totals[label, 1] + into * totals[label, 0])
            if gain > most:
                best, most = label, gain
        sums[label] = 0
    spare = len(labels) + item
    if most < 0 and spare < len(totals) and totals[spare, 0] + totals[spare, 1] < LEAST_GAIN:
        best = spare
    totals[best, 0] += out
    totals[best, 1] += into
    labels[item] = best
    return best
