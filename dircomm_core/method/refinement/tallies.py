"""What a role's edges say of the labels around it.

Most edges end in the role's own label. Adding those up in a register, and the others by label only
when they could matter, is three times as fast as one table for all.
"""

from typing import NamedTuple

import numpy as np

from dircomm_core.compiled import Array, hot_step, kernel, step
from dircomm_core.model.network.prefetch import look_through
from dircomm_core.role_graph import RoleGraph
from dircomm_core.workers import Roles, Workers


class Others(NamedTuple):
    """Work arrays for the edges of one role that end in other labels."""

    labels: Array
    weights: Array
    sums: Array  # by label; whoever reads one sets it to 0 again


@step
def room_for(graph: RoleGraph, roles: Array, label_count: int) -> Others:
    longest = 0
    for role in roles:
        longest = max(longest, graph.offsets[role + 1] - graph.offsets[role])
    room = longest + 1
    return Others(np.empty(room, np.uint32), np.empty(room, np.float32), np.zeros(label_count))


@hot_step
def sort_out(
    graph: RoleGraph, labels: Array, role: int, others: Others
) -> tuple[float, float, int]:
    """The role's weight inside its label and outside, and how many edges it put in `others`."""
    own, count = labels[role], np.uint64(0)
    first, last = np.uint64(graph.offsets[role]), np.uint64(graph.offsets[role + 1])
    if len(graph.weights) == 0:
        for slot in range(first, last):
            label = labels[np.uint32(graph.neighbours[slot])]
            others.labels[count] = label
            count += np.uint64(label != own)
        return float(last - first - count), float(count), np.int64(count)  # type: ignore[return-value]
    inside = outside = 0.0
    for slot in range(first, last):
        label, weight = labels[np.uint32(graph.neighbours[slot])], graph.weights[slot]
        others.labels[count], others.weights[count] = label, weight
        count += np.uint64(label != own)
        inside += weight * (label == own)
        outside += weight * (label != own)
    return inside, outside, np.int64(count)  # type: ignore[return-value]


@hot_step
def add_up(graph: RoleGraph, others: Others, count: int) -> int:
    """Fill `others.sums`, bring each label to the front once, and count those."""
    distinct, weighted = np.uint64(0), len(graph.weights) > 0
    for place in range(np.uint64(count)):
        label = others.labels[place]
        others.labels[distinct] = label
        distinct += np.uint64(others.sums[label] == 0)
        others.sums[label] += others.weights[place] if weighted else 1.0
    return np.int64(distinct)  # type: ignore[return-value]


@hot_step
def strongest_other(graph: RoleGraph, others: Others, count: int) -> float:
    most = 0.0
    for place in range(add_up(graph, others, count)):
        most = max(most, others.sums[others.labels[place]])
        others.sums[others.labels[place]] = 0
    return most


def weights_inside(graph: RoleGraph, labels: Array, rows: Roles, workers: Workers) -> Array:
    """For each of these roles, the weight of its edges within its own label."""
    return np.concatenate(workers.sweep(graph, inside_weights, rows, labels), dtype=float)


@kernel
def inside_weights(graph: RoleGraph, roles: Array, labels: Array) -> Array:
    # Single precision, here and in other sweeps, halves what a cluster sends back.
    inside, neighbours, weights = np.empty(len(roles), np.float32), graph.neighbours, graph.weights
    for place, role in enumerate(roles):
        look_through(graph, roles, place, labels)
        own, total, count = labels[role], 0.0, 0
        first, last = np.uint64(graph.offsets[role]), np.uint64(graph.offsets[role + 1])
        if len(weights):
            for slot in range(first, last):
                total += (labels[np.uint32(neighbours[slot])] == own) * weights[slot]
        else:
            for slot in range(first, last):
                count += labels[np.uint32(neighbours[slot])] == own
        inside[place] = total + count
    return inside
