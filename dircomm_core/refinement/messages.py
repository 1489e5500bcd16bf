"""The kernel of sparse belief propagation.

A role believes in a few communities; what is left of its probability is spread over all others by
their size. Sources and terminals are updated in turn, so what a role last told a neighbour is
exactly what that neighbour's belief contains. Dividing it out gives the neighbour's message, and
each role need only remember what it sent.
"""

import math
from typing import NamedTuple

import numpy as np

from dircomm_core.compiled import Array, kernel
from dircomm_core.network.roles import RoleGraph

_NEGLIGIBLE = 1e-7
_RESCALE = 1e100
_STRONGEST_EVIDENCE = 1e12


class Beliefs(NamedTuple):
    """Row `rows[role]` of the other arrays belongs to a doubtful role; −1 marks a settled one."""

    labels: Array  # int32[2n]: the likeliest community
    rows: Array  # int32[2n]
    groups: Array  # int32[doubtful, width]: likeliest first, then −1
    chances: Array  # float32[doubtful, width + 1]: the last is for all other communities
    starts: Array  # int64[doubtful + 1]: a role's first row of `sent`
    sent: Array  # float32[slots, width]: the factor given to each of `groups`, along each edge


class Model(NamedTuple):
    """What each community means for the roles of one side."""

    ratios: Array  # the inside rate over the outside rate
    priors: Array  # the share of roles
    fields: Array  # the expected edges that membership adds, for each unit of degree
    mean_field: float
    spread: float  # the mean of (ratio − 1) × prior: the effect of a neighbour with no opinion


@kernel
def update_roles(
    graph: RoleGraph, roles: Array, beliefs: Beliefs, model: Model
) -> tuple[Array, float]:
    """Update the beliefs of roles of one side.

    Returns, for each community, their expected count, volume, and weight inside it towards doubtful
    and towards settled neighbours; and how many of them changed their mind, in expectation.
    """
    count, width = len(model.ratios), beliefs.groups.shape[1]
    tallies, change = np.zeros((count, 4)), 0.0
    longest = max([graph.offsets[role + 1] - graph.offsets[role] for role in roles])
    heard_groups = np.empty((longest, width), np.int32)
    heard = np.empty((longest, width + 1))
    places = np.full(count + 1, -1, np.int32)
    products, logs = np.zeros(count), np.zeros(count)
    touched = np.empty(count + 1, np.int32)
    factors, cavity = np.empty(width), np.empty(width)
    for role in roles:
        row, first = beliefs.rows[role], graph.offsets[role]
        edges, weights = graph.offsets[role + 1] - first, graph.weights
        groups, chances, start = beliefs.groups[row], beliefs.chances[row], beliefs.starts[row]
        for place in range(width):
            places[groups[place]] = place
        found = 0
        for edge in range(edges):
            other = graph.neighbours[first + edge]
            weight = weights[first + edge] if len(weights) else 1.0
            their_row = beliefs.rows[other]
            if their_row < 0:
                length, rest, total = 1, 0.0, 1.0
                heard_groups[edge, 0], heard[edge, 0] = beliefs.labels[other], 1.0
            else:
                length = 0
                rest = total = np.float64(beliefs.chances[their_row, width])
                while length < width and beliefs.groups[their_row, length] >= 0:
                    group = beliefs.groups[their_row, length]
                    chance = np.float64(beliefs.chances[their_row, length])
                    if places[group] >= 0:
                        chance /= beliefs.sent[start + edge, places[group]]
                    heard_groups[edge, length], heard[edge, length] = group, chance
                    total += chance
                    length += 1
            if length < width:
                heard_groups[edge, length] = -1
            heard[edge, width] = base = 1 + weight * model.spread * rest / total
            for place in range(length):
                group = heard_groups[edge, place]
                factor = 1 + (_power(model.ratios[group], weight) - 1) * heard[edge, place] / total
                heard[edge, place] = factor = factor / base
                if products[group] == 0:
                    products[group], logs[group], touched[found] = 1.0, 0.0, group
                    found += 1
                products[group] *= factor
                if not 1 / _RESCALE < products[group] < _RESCALE:
                    logs[group] += math.log(products[group])
                    products[group] = 1.0
        for place in range(width):
            places[groups[place]] = -1

        before = chances[0]
        degree = graph.degrees[role]
        length = _believe(touched[:found], products, logs, degree, model, groups, chances)
        change += abs(chances[0] - before) if groups[0] == beliefs.labels[role] else chances[0]
        beliefs.labels[role] = groups[0]
        for place in range(length):
            places[groups[place]] = place
            tallies[groups[place], 0] += chances[place]
            tallies[groups[place], 1] += chances[place] * degree

        for edge in range(edges):
            weight = weights[first + edge] if len(weights) else 1.0
            settled = beliefs.rows[graph.neighbours[first + edge]] < 0
            for place in range(length):
                factors[place] = 1.0
            for place in range(width):
                group = heard_groups[edge, place]
                if group < 0:
                    break
                if places[group] >= 0:
                    factors[places[group]] = heard[edge, place]
            rest = total = np.float64(chances[width])
            for place in range(length):
                cavity[place] = chances[place] / factors[place]
                total += cavity[place]
            base = 1 + weight * model.spread * rest / total
            for place in range(length):
                ratio = _power(model.ratios[groups[place]], weight)
                beliefs.sent[start + edge, place] = (1 + (ratio - 1) * cavity[place] / total) / base
                together = ratio / (ratio - 1) * (1 - 1 / (factors[place] * heard[edge, width]))
                tallies[groups[place], 2 + settled] += weight * chances[place] * together
        for place in range(length):
            places[groups[place]] = -1
    return tallies, change


@kernel
def _power(ratio: float, weight: float) -> float:
    if weight == 1:
        return ratio
    return max(min(ratio**weight, _STRONGEST_EVIDENCE), 1 + 1e-9)


@kernel
def _believe(
    touched: Array,
    products: Array,
    logs: Array,
    degree: float,
    model: Model,
    groups: Array,
    chances: Array,
) -> int:
    """Turn the evidence for the touched communities into a belief, and clear the evidence."""
    width, others, top = len(groups), 1.0, -math.inf
    for group in touched:
        logs[group] += (
            math.log(products[group] * model.priors[group]) - degree * model.fields[group]
        )
        products[group] = 0
        others -= model.priors[group]
        top = max(top, logs[group])
    rest = max(others, 0.0) * math.exp(min(-degree * model.mean_field - top, 30.0))
    total, length = rest, 0
    for group in touched:
        if logs[group] - top < math.log(_NEGLIGIBLE) * 2:
            continue
        chance = math.exp(logs[group] - top)
        total += chance
        if length == width:
            rest += min(chance, chances[width - 1])
            if chance <= chances[width - 1]:
                continue
            length -= 1
        place = length
        while place > 0 and chances[place - 1] < chance:
            groups[place], chances[place] = groups[place - 1], chances[place - 1]
            place -= 1
        groups[place], chances[place] = group, chance
        length += 1
    while length > 1 and chances[length - 1] < _NEGLIGIBLE * total:
        length -= 1
    for place in range(width):
        chances[place] /= total
        if place >= length:
            groups[place] = -1
    chances[width] = rest / total
    return length
