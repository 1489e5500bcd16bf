"""How well a community comes back when it is grown from a few of its members."""

import math

import numpy as np

from dircomm_core.community.model import Community
from dircomm_core.compiled import Array
from dircomm_core.path.rules import HARVEST_PACE, rule_for
from dircomm_core.path.trace import trace_path
from dircomm_core.settings import Settings

_TRIALS = 3
_SEED_SHARE = 0.05  # of the members in one role
_LARGEST_MATCH = 1.5  # times the community's size; later candidates only match worse


def stability(
    community: Community, settings: Settings, random: np.random.Generator, halt: Array
) -> float:
    """The mean, over a few trials, of the best match along a path from random members.

    The path is free of the harvest's order, early stop and levels, so that it serves for refined
    and hand-made communities too. It ends just past the community's size, which bounds its cost.
    """
    network, omega = community.network, settings.omega
    if not community.edges:
        return 0.0
    if not community.cut and (community.kind == "component" or community.edges == 1):
        return 1.0  # a whole directional component is the same from every member
    limit = math.ceil(_LARGEST_MATCH * community.size(omega)) + 1
    free = Settings(settings.penalty, omega=omega, stop_ratio=math.inf, max_size=limit)
    rule = rule_for(network, free, HARVEST_PACE)
    matches = []
    for trial in range(_TRIALS):
        seeds = _other_members(community, trial % 2 == 0, random)
        with network._scratch() as scratch:
            path = trace_path(network._graph, np.zeros(0, np.uint8), seeds, rule, halt, scratch)[0]
        matches.append(max((_match(community, roles, seeds) for roles in path), default=0.0))
    return float(np.mean(matches))


def _other_members(community: Community, terminals: bool, random: np.random.Generator) -> Array:
    """Members in one role, drawn by their strength; not the original seed, if there are others."""
    roles, strengths = community._roles, community._block.strengths
    usable = (strengths > 0) & ((roles >= community.network.node_count) == terminals)
    others = usable & ~np.isin(roles, community._origin.seeds if community._origin else ())
    places = np.flatnonzero(others if others.any() else usable)
    keys = random.exponential(size=len(places)) / strengths[places]
    return np.sort(roles[places[np.argsort(keys)[: math.ceil(_SEED_SHARE * len(places))]]])


def _match(community: Community, candidate: Array, seeds: Array) -> float:
    """The correlation of two memberships over the roles that were not given as seeds.

    Roles count by their degree. It is 1 for the same set, and 0 for a random one.
    """
    network = community.network
    degrees = network._graph.degrees
    own, grown = (roles[~np.isin(roles, seeds)] for roles in (community._roles, candidate))
    total = 2.0 * network.edge_count - degrees[seeds].sum()
    first, second = degrees[own].sum() / total, degrees[grown].sum() / total
    both = degrees[grown[np.isin(grown, own)]].sum() / total
    spread = first * (1 - first) * second * (1 - second)
    return float(np.clip((both - first * second) / math.sqrt(spread), 0, 1)) if spread > 0 else 0.0
