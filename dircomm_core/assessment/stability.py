"""How well a community comes back when it is grown from a few of its members."""

import math

import numpy as np

from dircomm_core.community.model import Community
from dircomm_core.compiled import Array
from dircomm_core.network.model import Network
from dircomm_core.path.continuation.pace import HARVEST_PACE
from dircomm_core.path.planning import Plan, plan_for
from dircomm_core.settings import Settings

_TRIALS = 3
_SEED_SHARE = 0.05  # of the members in one role
_LARGEST_MATCH = 2  # times the community's size; later candidates only match worse


def stability(
    community: Community,
    settings: Settings,
    active: Array,
    random: np.random.Generator,
    halt: Array,
) -> float:
    """The mean, over a few trials, of the best match along a path from random members.

    The path is free of the harvest's order, early stop and levels, so that it serves for refined
    and hand-made communities too. It ends at twice the community's size, which bounds its cost.
    """
    network, omega = community.network, settings.omega
    if not community.edges:
        return 0.0
    if not community.cut and (community.kind == "component" or community.edges == 1):
        return 1.0  # a whole directional component is the same from every member
    limit = math.ceil(_LARGEST_MATCH * community.size(omega)) + 1
    free = Settings(settings.penalty, omega=omega, stop_ratio=math.inf, max_size=limit)
    plan = plan_for(network, free, HARVEST_PACE)
    unopened = plan.without_opening()
    matches = []
    for trial in range(_TRIALS):
        seeds = _other_members(community, trial % 2 == 0, random)
        # In a dense network the usual opening, most of the seeds' neighbours, is already too large.
        path = _path(network, seeds, plan, halt) or _path(network, seeds, unopened, halt)
        matches.append(
            max((_match(community, roles, seeds, active) for roles in path), default=0.0)
        )
    return float(np.mean(matches))


def active_counts(network: Network) -> Array:
    """How many nodes can be a source, and how many a terminal."""
    return np.count_nonzero(network.internal.graph.degrees.reshape(2, -1), axis=1)


def _path(network: Network, seeds: Array, plan: Plan, halt: Array) -> list[Array]:
    with network.internal.scratch() as scratch:
        return plan.trace(network.internal.graph, np.zeros(0, np.uint8), seeds, halt, scratch)[0]


def _other_members(community: Community, terminals: bool, random: np.random.Generator) -> Array:
    """Members in one role, drawn by their strength; not the original seed, if there are others."""
    roles, strengths = community.internal.roles, community.internal.block.member_weights
    usable = (strengths > 0) & ((roles >= community.network.node_count) == terminals)
    others = usable & ~np.isin(
        roles, community.internal.origin.seeds if community.internal.origin else ()
    )
    places = np.flatnonzero(others if others.any() else usable)
    keys = random.exponential(size=len(places)) / strengths[places]
    return np.sort(roles[places[np.argsort(keys)[: math.ceil(_SEED_SHARE * len(places))]]])


def _match(community: Community, candidate: Array, seeds: Array, active: Array) -> float:
    """The correlation of two memberships: 1 for the same set, and 0 for a random one.

    The seeds were given, so they do not count. Sources and terminals count equally, however few
    there are of one.
    """
    nodes = community.network.node_count
    linked = community.internal.roles[
        community.network.internal.graph.degrees[community.internal.roles] > 0
    ]
    own, grown = (roles[~np.isin(roles, seeds)] for roles in (linked, candidate))
    parts = (own, grown, grown[np.isin(grown, own)], seeds)
    first, second, both, given = (np.bincount(part // nodes, minlength=2) for part in parts)
    total = (active - given).astype(float)
    spread = first * (total - first) * second * (total - second)
    correlations = (both * total - first * second) / np.sqrt(np.maximum(spread, 1))
    telling = (first > 0) & (first < total)  # with none or all of a role, the other role decides
    return float(np.clip(correlations[telling], 0, 1).mean()) if telling.any() else 0.0
