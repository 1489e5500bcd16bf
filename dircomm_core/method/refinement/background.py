"""Leaving out the roles that belong nowhere.

A member of community c sends a share q of its weight inside, where chance would send s. With k of
its d edges inside, it stays if they explain more than it costs to name it among the N roles:

    k ln(q/s) + (d − k) ln((1 − q)/(1 − s)) > ln((N − |c|) / |c|).

What stays is a community's core. The members of sparse but real communities fail this test too, so
the rest is left out only if it is a region of its own, and its communities are no more than luck.
"""

from typing import NamedTuple

import numpy as np
from scipy.special import rel_entr

from dircomm_core.compiled import Array, hot_step, kernel
from dircomm_core.method.refinement import constants
from dircomm_core.method.refinement.connect import connected
from dircomm_core.method.refinement.fitting import Estimate
from dircomm_core.method.refinement.labels import renumber, side_sums
from dircomm_core.method.refinement.luck import beats_luck, holds_up
from dircomm_core.method.refinement.partition import improve
from dircomm_core.method.refinement.tallies import (
    Others,
    add_up,
    room_for,
    sort_out,
    weights_inside,
)
from dircomm_core.method.refinement.ties import Tie
from dircomm_core.model.community.connectivity import lowest_connected
from dircomm_core.model.network.prefetch import look_through
from dircomm_core.role_graph import RoleGraph
from dircomm_core.settings import Settings
from dircomm_core.workers import Workers


class _Terms(NamedTuple):
    """The test for the roles of one side: nats for each community."""

    each_inside: Array
    each_edge: Array
    constant: Array
    partner_inside: Array


def cores_in_noise(now: Estimate, settings: Settings, workers: Workers) -> Array | None:
    """The cores alone, if the communities cut up a region of noise; otherwise None."""
    # Communities at a resolution that the user chose may look like noise, and are still wanted.
    if settings.background is False or (settings.resolution and not settings.background):
        return None
    graph, active = now.graph, now.labels >= 0
    if settings.background is None and not _may_hold_noise(now, settings.tie, workers):
        return None
    cores = _cores(graph, now.labels, settings.tie, workers)
    if settings.background:
        return _with_faint_cores(now, cores, settings, workers)
    if cores.max() < 0 or not _is_noise(now, active & (cores < 0), workers):
        return None
    cores = _with_faint_cores(now, cores, settings, workers)
    rest = active & (cores < 0)
    if _is_cohesive(graph, rest, active, workers):
        cores[rest] = cores.max() + 1
        return connected(graph, cores, workers, tied=now.tie.strength > 0)
    return cores


def _may_hold_noise(now: Estimate, tie: float | None, workers: Workers) -> bool:
    """Return whether one peeling of the sources removes enough weight to suggest noise.

    This quick test spares most networks the search for cores.
    """
    cores, active = now.labels.copy(), now.labels >= 0
    volumes = side_sums(cores, now.graph.degrees, cores.max() + 1).sum(axis=0)
    if volumes.max() > constants.LARGE_SHARE * 2 * now.fit.weight:
        return True  # it costs little to name the members of so large a community
    _peel_side(now.graph, cores, active, 0, tie, workers)
    nodes = len(cores) // 2
    peeled = np.flatnonzero(active[:nodes] & (cores[:nodes] < 0))
    return bool(now.graph.degrees[peeled].sum() > constants.LEAST_NOISE * now.fit.weight)


def _with_faint_cores(now: Estimate, cores: Array, settings: Settings, workers: Workers) -> Array:
    """Return `cores`, or the cores found at a finer resolution if those hold more roles.

    Noise hides faint groups inside large communities.
    """
    labels = now.labels
    for factor in constants.CLOSER_LOOKS:
        closer = now._replace(
            labels=np.where(cores >= 0, cores + np.int32(labels.max() + 1), labels),
            tie=Tie.of(cores, settings.tie),
            resolution=factor * now.resolution,
        )
        labels = closer.searched(improve, workers)
        more = _cores(now.graph, labels, settings.tie, workers)
        cores = more if np.count_nonzero(more >= 0) > np.count_nonzero(cores >= 0) else cores
    return cores


def _cores(graph: RoleGraph, labels: Array, tie: float | None, workers: Workers) -> Array:
    cores, active = labels.copy(), labels >= 0
    for _ in range(constants.MOST_PEELINGS):
        changed = sum(_peel_side(graph, cores, active, side, tie, workers) for side in (0, 1))
        if changed <= constants.SETTLED_PEELING * np.count_nonzero(cores >= 0):
            break
    return _supported_pieces(graph, cores, active, workers)


def _is_noise(now: Estimate, rest: Array, workers: Workers) -> bool:
    """Whether these roles link mostly to each other, in no pattern that holds up."""
    graph, block = now.graph, rest.astype(np.int32) - 1
    if 2 * _weight_among(graph, rest, workers) <= graph.degrees[rest].sum():
        return False
    if beats_luck(graph, block, np.where(rest, now.labels, block), now.tie, workers)[0]:
        return False
    return not holds_up(graph, rest, now.labels, workers)


def _weight_among(graph: RoleGraph, roles: Array, workers: Workers) -> float:
    """Return twice the weight of the edges between the roles that the mask `roles` marks."""
    rows = np.flatnonzero(roles).astype(np.int32)
    return float(weights_inside(graph, roles.astype(np.int32), rows, workers).sum())


def _is_cohesive(graph: RoleGraph, rest: Array, active: Array, workers: Workers) -> bool:
    """Return whether the roles in `rest` link over twice as densely to each other as to cores.

    Noise links to both alike, so such a region is one community.
    """
    sources, terminals = rest.reshape(2, -1).sum(axis=1) / active.reshape(2, -1).sum(axis=1)
    among = _weight_among(graph, rest, workers) / 2
    across = graph.degrees[rest].sum() - 2 * among
    pairs_among, pairs_across = sources * terminals, sources + terminals - 2 * sources * terminals
    return bool(2 * across * pairs_among < among * pairs_across)


def _tallies(graph: RoleGraph, cores: Array, workers: Workers) -> tuple[Array, Array, Array]:
    """Each core's sizes and volumes by side, and its weight inside."""
    nodes, count = len(cores) // 2, cores.max() + 1
    inside = np.bincount(
        cores[:nodes] + 1, weights_inside(graph, cores, range(nodes), workers), count + 1
    )
    return side_sums(cores, None, count), side_sums(cores, graph.degrees, count), inside[1:]


def _peel_side(
    graph: RoleGraph, cores: Array, active: Array, side: int, tie: float | None, workers: Workers
) -> int:
    """Put each role of one side in the best core whose test it passes, or in none.

    Changes `cores` in place, and returns how many roles changed. Side 0 is the sources.
    """
    if cores.max() < 0:
        return 0
    nodes, (sizes, volumes, inside) = len(cores) // 2, _tallies(graph, cores, workers)
    candidates = np.count_nonzero(active.reshape(2, -1), axis=1)
    chance = (volumes[1 - side] + 0.5) / (graph.degrees[:nodes].sum() + 1)
    kept = np.maximum((inside + 0.5) / (volumes[side] + 1), chance)
    share = (sizes + 0.5) / (candidates[:, None] + 1)
    # Whether its partner is a member is one more observation, like an edge.
    together = np.count_nonzero((cores[:nodes] == cores[nodes:]) & (cores[:nodes] >= 0))
    seen = together / (sizes[side].sum() + 1) if tie is None else tie
    tied = np.maximum(min(seen, constants.MOST_TOGETHER), share[1 - side])
    each_edge, alone = np.log((1 - kept) / (1 - chance)), np.log((1 - tied) / (1 - share[1 - side]))
    terms = _Terms(
        np.log(kept / chance) - each_edge,
        each_edge,
        np.log(share[side] / (1 - share[side])) + alone,
        np.log(tied / share[1 - side]) - alone,
    )
    roles = range(side * nodes, (side + 1) * nodes)
    chosen = np.concatenate(workers.sweep(graph, choose_cores, roles, cores + np.int32(1), terms))
    changed = int(np.count_nonzero(chosen != cores[roles.start : roles.stop]))
    cores[roles.start : roles.stop] = chosen
    return changed


def _supported_pieces(graph: RoleGraph, cores: Array, active: Array, workers: Workers) -> Array:
    """The connected pieces of the cores that, as a whole, explain more than they cost."""
    pieces = renumber(np.where(cores >= 0, lowest_connected(graph, workers, cores), cores))[0]
    if pieces.max() < 0:
        return pieces
    sizes, volumes, inside = _tallies(graph, pieces, workers)
    expected = volumes.prod(axis=0) / graph.degrees[: len(cores) // 2].sum()
    candidates = np.count_nonzero(active.reshape(2, -1), axis=1)[:, None]
    cost = -(rel_entr(sizes, candidates) + rel_entr(candidates - sizes, candidates)).sum(axis=0)
    nats = rel_entr(inside, np.maximum(expected, 1e-9)) - inside + expected
    pays = (inside > expected) & (nats > cost + constants.SPARE_NATS)
    return renumber(np.where(np.append(pays, False)[pieces], pieces, np.int32(-1)))[0]


@kernel
def choose_cores(graph: RoleGraph, roles: Array, shifted: Array, terms: _Terms) -> Array:
    """Return for each of these roles the best core whose test it passes, or −1.

    `shifted` numbers every role's present core from 1, and has 0 for a role in none.
    """
    chosen, others = np.empty(len(roles), np.int32), room_for(graph, roles, len(terms.constant) + 1)
    for place, role in enumerate(roles):
        look_through(graph, roles, place, shifted)
        chosen[place] = _best_core(graph, role, shifted, terms, others)
    return chosen


@hot_step
def _best_core(graph: RoleGraph, role: int, shifted: Array, terms: _Terms, others: Others) -> int:
    inside, _, count = sort_out(graph, shifted, role, others)
    count = add_up(graph, others, count)
    others.labels[count], others.sums[shifted[role]] = shifted[role], inside
    partners, best, most = shifted[role - len(shifted) // 2] - 1, -1, 0.0  # the index wraps around
    for entry in range(count + 1):
        core = np.int64(others.labels[entry]) - 1
        weight, others.sums[core + 1] = others.sums[core + 1], 0
        if core >= 0 and weight > 0:
            nats = weight * terms.each_inside[core] + terms.constant[core]
            nats += graph.degrees[role] * terms.each_edge[core]
            nats += (partners == core) * terms.partner_inside[core]
            if nats > most:
                best, most = core, nats  # type: ignore[assignment]
    return best
