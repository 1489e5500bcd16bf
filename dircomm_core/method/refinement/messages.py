"""The kernel of sparse belief propagation.

A role believes in a few communities; what is left of its probability is spread over all others by
their size. Sources and terminals are updated in turn, so what a role last told a neighbour is
exactly what that neighbour's belief contains. Dividing it out gives the neighbour's message, and
each role need only remember what it sent.
"""

import math
from typing import NamedTuple

import numpy as np

from dircomm_core.compiled import Array, hot_step, kernel
from dircomm_core.method.refinement.constants import BELIEF_WIDTH as WIDTH
from dircomm_core.method.refinement.labels import partner_of
from dircomm_core.model.network.prefetch import prefetch
from dircomm_core.role_graph import RoleGraph

COUNT, VOLUME, WITH_DOUBTFUL, WITH_SETTLED, TIED = range(5)  # the columns of the tallies
_NEGLIGIBLE_LOG = math.log(1e-5)
_RESCALE = 1e100
_AHEAD = 8  # slots
_STRONGEST_EVIDENCE = 1e12


class Beliefs(NamedTuple):
    """Row `rows[role]` of the other arrays belongs to a doubtful role; −1 marks a settled one."""

    labels: Array  # int32[2n]: the likeliest community
    rows: Array  # int32[2n]
    groups: Array  # int32[doubtful, width]: likeliest first, then −1
    chances: Array  # float32[doubtful, width + 1]: the last is for all other communities
    starts: Array  # int64[doubtful + 1]: a role's first row of `sent`
    sent: Array  # float32[slots, width]: the factor for each of `groups`, by edge and tie


class Model(NamedTuple):
    """What each community means for the roles of one side."""

    ratios: Array  # the inside rate over the outside rate
    priors: Array  # the share of roles
    fields: Array  # the expected edges that membership adds, for each unit of degree
    mean_field: float
    spread: float  # the mean of (ratio − 1) × prior: the effect of a neighbour with no opinion
    tie_odds: float  # τ / (1 − τ)
    tie_ratios: Array  # the prior of a community that holds the partner, over its plain prior


class Inbox(NamedTuple):
    """What one role hears from its neighbours."""

    lengths: Array  # for each edge, how many communities the neighbour spoke of
    groups: Array  # [edge, width]
    factors: Array  # [edge, width + 1]: relative to the last, which is for any other community
    touched: Array  # the communities that any neighbour spoke of
    products: Array  # for each community, the product of its factors, or 0
    logs: Array  # what was taken out of a product to keep it in range
    places: Array  # for each community, its place in the role's belief, or −1


@kernel
def update_roles(
    graph: RoleGraph, roles: Array, beliefs: Beliefs, model: Model
) -> tuple[Array, float]:
    """Update the beliefs of roles of one side.

    Returns, for each community, their expected count, volume, and weight inside it towards doubtful
    and towards settled neighbours; and how many of them changed community, in expectation.
    """
    count = len(model.ratios)
    longest = max([graph.offsets[role + 1] - graph.offsets[role] for role in roles]) + 1
    inbox = Inbox(
        np.empty(longest, np.int32),
        np.empty((longest, WIDTH), np.int32),
        np.empty((longest, WIDTH + 1)),
        np.empty(count + 1, np.int32),
        np.zeros(count),
        np.zeros(count),
        np.full(count + 1, -1, np.int32),
    )
    tallies, cavity, change = np.zeros((count, 5)), np.empty(WIDTH), 0.0
    for role in roles:
        row = beliefs.rows[role]
        before = beliefs.chances[row, 0]
        found = _gather_messages(graph, role, beliefs, model, inbox)
        length = _update_belief(row, graph.degrees[role], found, beliefs, model, inbox)
        _send_messages(graph, role, length, beliefs, model, inbox, cavity, tallies)
        same = beliefs.groups[row, 0] == beliefs.labels[role]
        change += abs(beliefs.chances[row, 0] - before * same)
        beliefs.labels[role] = beliefs.groups[row, 0]
    return tallies, change


@hot_step
def _gather_messages(
    graph: RoleGraph, role: int, beliefs: Beliefs, model: Model, inbox: Inbox
) -> int:
    """Gather the neighbours' messages, and count the communities that they speak of."""
    labels, rows, groups, chances, starts, sent = beliefs
    lengths, heard, factors, touched, products, logs, places = inbox
    neighbours, weights, ratios = graph.neighbours, graph.weights, model.ratios
    row, first, found = rows[role], graph.offsets[role], 0
    for place in range(WIDTH):
        places[groups[row, place]] = place
    edges, partner = (
        graph.offsets[role + 1] - first,
        partner_of(labels, role) if model.tie_odds else -1,
    )
    for edge in range(edges + (partner >= 0)):
        # The partner speaks last, like a neighbour with ratios of its own.
        other, weight, spread = np.uint32(max(partner, 0)), 1.0, model.tie_odds
        if edge < edges:
            _fetch_ahead(neighbours, first + edge, beliefs)
            other = np.uint32(neighbours[first + edge])
            weight = weights[first + edge] if len(weights) else 1.0
            spread = weight * model.spread
        length, rest, total = 1, 0.0, 1.0
        heard[edge, 0], factors[edge, 0] = labels[other], 1.0
        if rows[other] >= 0:
            theirs = np.uint32(rows[other])
            length = 0
            rest = total = np.float64(chances[theirs, WIDTH])
            while length < WIDTH and groups[theirs, length] >= 0:
                group = np.uint32(groups[theirs, length])
                chance = chances[theirs, length]
                if places[group] >= 0:
                    chance /= sent[starts[row] + edge, places[group]]
                heard[edge, length], factors[edge, length] = group, chance
                total += chance
                length += 1
        lengths[edge] = length
        factors[edge, WIDTH] = 1 + spread * rest / total
        scale = 1 / (total * factors[edge, WIDTH])
        for place in range(length):
            group = np.uint32(heard[edge, place])
            ratio = _power(ratios[group], weight) if edge < edges else model.tie_ratios[group]
            factor = (total + (ratio - 1) * factors[edge, place]) * scale
            factors[edge, place] = factor
            touched[found] = group
            found += products[group] == 0
            product = factor * (products[group] or 1.0)
            if not 1 / _RESCALE < product < _RESCALE:
                logs[group] += math.log(product)
                product = 1.0
            products[group] = product
    for place in range(WIDTH):
        places[groups[row, place]] = -1
    return found


@hot_step
def _fetch_ahead(neighbours: Array, slot: int, beliefs: Beliefs) -> None:
    if slot + 2 * _AHEAD < len(neighbours):
        prefetch(beliefs.rows, neighbours[slot + 2 * _AHEAD])
        prefetch(beliefs.labels, neighbours[slot + _AHEAD])
        row = beliefs.rows[np.uint32(neighbours[slot + _AHEAD])]
        prefetch(beliefs.groups, row * WIDTH)
        prefetch(beliefs.chances, row * (WIDTH + 1))


@hot_step
def _update_belief(
    row: int, degree: float, found: int, beliefs: Beliefs, model: Model, inbox: Inbox
) -> int:
    """Turn the gathered evidence into a belief, clear it, and count the communities believed in."""
    groups, chances = beliefs.groups, beliefs.chances
    touched, products, logs = inbox.touched, inbox.products, inbox.logs
    others, top = 1.0, -math.inf
    for entry in range(found):
        group = np.uint32(touched[entry])
        prior = model.priors[group]
        logs[group] += math.log(products[group] * prior) - degree * model.fields[group]
        others -= prior
        top = max(top, logs[group])
    rest = max(others, 0.0) * math.exp(min(-degree * model.mean_field - top, 30.0))
    total, length = rest, 0
    for entry in range(found):
        group = np.uint32(touched[entry])
        behind = logs[group] - top
        products[group] = logs[group] = 0
        if behind < _NEGLIGIBLE_LOG:
            continue
        chance = math.exp(behind)
        total += chance
        if length == WIDTH:
            rest += min(chance, chances[row, WIDTH - 1])
            if chance <= chances[row, WIDTH - 1]:
                continue
            length -= 1
        place = length
        while place > 0 and chances[row, place - 1] < chance:
            groups[row, place], chances[row, place] = (
                groups[row, place - 1],
                chances[row, place - 1],
            )
            place -= 1
        groups[row, place], chances[row, place] = group, chance
        length += 1
    for place in range(WIDTH):
        chances[row, place] /= total
        if place >= length:
            groups[row, place] = -1
    chances[row, WIDTH] = rest / total
    return length


@hot_step
def _send_messages(
    graph: RoleGraph,
    role: int,
    length: int,
    beliefs: Beliefs,
    model: Model,
    inbox: Inbox,
    cavity: Array,
    tallies: Array,
) -> None:
    """Record what the new belief says along each edge, and add it to the tallies."""
    labels, rows, groups, chances, starts, sent = beliefs
    lengths, heard, factors, _, _, _, places = inbox
    neighbours, weights, ratios = graph.neighbours, graph.weights, model.ratios
    row, first = rows[role], graph.offsets[role]
    rest = np.float64(chances[row, WIDTH])
    for place in range(length):
        places[groups[row, place]] = place
        tallies[groups[row, place], COUNT] += chances[row, place]
        tallies[groups[row, place], VOLUME] += chances[row, place] * graph.degrees[role]
    edges, partner = (
        graph.offsets[role + 1] - first,
        partner_of(labels, role) if model.tie_odds else -1,
    )
    for edge in range(edges + (partner >= 0)):
        weight, spread, column = 1.0, model.tie_odds, TIED
        if edge < edges:
            weight = weights[first + edge] if len(weights) else 1.0
            spread = weight * model.spread
            column = (
                WITH_SETTLED if rows[np.uint32(neighbours[first + edge])] < 0 else WITH_DOUBTFUL
            )
        # `cavity` is the belief without this neighbour's message.
        total = rest
        for place in range(length):
            cavity[place] = chances[row, place]
        for entry in range(lengths[edge]):
            place = places[np.uint32(heard[edge, entry])]
            if place >= 0:
                cavity[place] /= factors[edge, entry]
        for place in range(length):
            total += cavity[place]
        scale, unexplained = 1 / (total + spread * rest), 1 / factors[edge, WIDTH]
        for place in range(length):
            group = np.uint32(groups[row, place])
            ratio = _power(ratios[group], weight) if edge < edges else model.tie_ratios[group]
            sent[starts[row] + edge, place] = (total + (ratio - 1) * cavity[place]) * scale
            together = (chances[row, place] - cavity[place] * unexplained) * ratio / (ratio - 1)
            tallies[group, column] += weight * together
    for place in range(length):
        places[groups[row, place]] = -1


@hot_step
def _power(ratio: float, weight: float) -> float:
    if weight == 1:
        return ratio
    return max(min(ratio**weight, _STRONGEST_EVIDENCE), 1 + 1e-9)
