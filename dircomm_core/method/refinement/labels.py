"""Bookkeeping on labels: each item's group, or −1 for an item that takes no part."""

import numpy as np
import pandas as pd

from dircomm_core.compiled import Array, hot_step, kernel
from dircomm_core.role_graph import RoleGraph, read_only


@hot_step
def partner_of(labels: Array, role: int) -> int:
    """The other role of the same node, or −1 if that takes no part."""
    nodes = len(labels) // 2
    partner = role + nodes if role < nodes else role - nodes
    return partner if labels[partner] >= 0 else -1


@kernel
def renumber(labels: Array) -> tuple[Array, int]:
    """The same groups numbered from 0 without gaps, and their count."""
    highest = -1
    for label in labels:
        highest = max(highest, label)
    numbers = np.zeros(highest + 2, np.int32)  # the last is read for label −1
    for label in labels:
        numbers[label] = 1
    count = 0
    for label in range(highest + 1):
        numbers[label], count = count, count + numbers[label]
    numbers[-1] = -1
    renumbered = np.empty(len(labels), np.int32)
    for item in range(len(labels)):
        renumbered[item] = numbers[labels[item]]
    return renumbered, count


def crossed(labels: Array, others: Array) -> Array:
    """The groups of `labels`, each cut by `others`."""
    pairs = labels.astype(np.int64) * (int(others.max()) + 2) + others
    return renumber(np.where(labels >= 0, pd.factorize(pairs)[0], -1).astype(np.int32))[0]


def owners_of(parts: Array, blocks: Array) -> Array:
    """For each part, the block that it lies in."""
    owners = np.zeros(parts.max() + 2, np.int32)  # the last is written for part −1
    owners[parts] = blocks
    return owners[:-1]


@kernel
def label_totals(volumes: Array, labels: Array, count: int) -> Array:
    totals = np.zeros((count, 2))
    for item, label in enumerate(labels):
        if label >= 0:
            totals[label, 0] += volumes[item, 0]
            totals[label, 1] += volumes[item, 1]
    return totals


def side_sums(labels: Array, values: Array | None, count: int) -> Array:
    """The sum of each label's sources' values, and of its terminals'. Without values, counts."""
    return _side_sums(labels, read_only(np.empty(0) if values is None else values), int(count))


@kernel
def _side_sums(labels: Array, values: Array, count: int) -> Array:
    sums, nodes = np.zeros((2, count)), len(labels) // 2
    for side in range(2):
        for role in range(side * nodes, (side + 1) * nodes):
            if labels[role] >= 0:
                sums[side, np.uint32(labels[role])] += values[role] if len(values) else 1.0
    return sums


@kernel
def grouped(graph: RoleGraph, labels: Array, count: int) -> tuple[Array, Array, Array]:
    """Items by label, where each label starts, and how many slots come before each label."""
    starts, slots = np.zeros(count + 1, np.int64), np.zeros(count + 1, np.int64)
    for item, label in enumerate(labels):
        if label >= 0:
            starts[label + 1] += 1
            slots[label + 1] += graph.offsets[item + 1] - graph.offsets[item]
    for label in range(count):
        starts[label + 1] += starts[label]
        slots[label + 1] += slots[label]
    items, places = np.empty(starts[count], np.int32), starts.copy()
    for item, label in enumerate(labels):
        if label >= 0:
            items[places[label]] = item
            places[label] += 1
    return items, starts, slots
