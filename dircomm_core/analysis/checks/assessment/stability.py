"""How well a community comes back when it is grown from a few of its members."""

import math
import zlib
from typing import Any, NamedTuple

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.method.path.continuation.pace import HARVEST_PACE
from dircomm_core.method.path.planning import plan_for
from dircomm_core.model.community.kernels import measure_block
from dircomm_core.model.community.model import Community
from dircomm_core.model.community.taken import NOTHING_TAKEN
from dircomm_core.model.network.bare import bare_network
from dircomm_core.model.network.roles import Scratch
from dircomm_core.role_graph import RoleGraph, read_only
from dircomm_core.settings import Settings
from dircomm_core.workers import Workers

_TRIALS = 3
_SEED_SHARE = 0.05  # of the members in one role
_LARGEST_MATCH = 2  # times the community's size; later candidates only match worse


class Regrowth(NamedTuple):
    """All that is needed of a community."""

    roles: Array
    seeds: tuple[int, ...]  # that it was grown from
    is_component: bool

    @classmethod
    def of(cls, community: Community) -> "Regrowth":
        origin = community.internal.origin
        return cls(
            community.internal.roles, origin.seeds if origin else (), community.kind == "component"
        )


def regrow(
    graph: RoleGraph,
    batch: list[Regrowth],
    penalty: Any,
    omega: float,
    active: Array,
    seed: int,
    workers: Workers,
) -> list[float]:
    """For each community, the mean over a few trials of the best match along a path from members.

    The path is free of the harvest's order, early stop and levels, so that it serves for refined
    and hand-made communities too. It ends at twice the community's size, which bounds its cost.
    `active` is how many nodes can be a source, and how many a terminal.
    """
    network, nodes = bare_network(graph), len(graph.degrees) // 2

    def stability(community: Regrowth, scratch: Scratch) -> float:
        roles = community.roles
        edges, _, _, strengths = measure_block(graph, read_only(np.empty(0)), roles, scratch)
        if not edges:
            return 0.0
        has_cut = (graph.offsets[roles + 1] - graph.offsets[roles]).sum() > 2 * edges
        if not has_cut and (community.is_component or edges == 1):
            return 1.0  # a whole directional component is the same from every member
        sources = int(np.searchsorted(roles, nodes))
        limit = math.ceil(_LARGEST_MATCH * (sources + omega * (len(roles) - sources))) + 1
        free = Settings(penalty, omega=omega, stop_ratio=math.inf, max_size=limit)
        plan, matches = plan_for(network, free, HARVEST_PACE), []
        # Seeded by the members, so that a community's place in the result does not matter.
        random = np.random.default_rng([seed, zlib.crc32(roles.tobytes())])
        for trial in range(_TRIALS):
            usable = (strengths > 0) & ((roles >= nodes) == (trial % 2 == 0))
            seeds = _other_members(community, strengths, usable, random)
            arguments = graph, NOTHING_TAKEN, seeds, workers.halt, scratch
            # In a dense network the usual opening, most of the seeds' neighbours, is too large.
            path = plan.trace(*arguments)[0] or plan.without_opening().trace(*arguments)[0]
            found = (_match(graph, roles, each, seeds, active) for each in path)
            matches.append(max(found, default=0.0))
        return float(np.mean(matches))

    with workers.borrowed(Scratch.for_roles, 2 * nodes) as scratch:
        return [stability(each, scratch) for each in batch]


def _other_members(
    community: Regrowth, strengths: Array, usable: Array, random: np.random.Generator
) -> Array:
    """Usable members, drawn by their strength; not the original seed, if there are others."""
    roles = community.roles
    others = usable & ~np.isin(roles, community.seeds)
    places = np.flatnonzero(others if others.any() else usable)
    keys = random.exponential(size=len(places)) / strengths[places]
    return np.sort(roles[places[np.argsort(keys)[: math.ceil(_SEED_SHARE * len(places))]]])


def _match(
    graph: RoleGraph, members: Array, candidate: Array, seeds: Array, active: Array
) -> float:
    """The correlation of two memberships: 1 for the same set, and 0 for a random one.

    The seeds were given, so they do not count. Sources and terminals count equally, however few
    there are of one.
    """
    nodes, linked = len(graph.degrees) // 2, members[graph.degrees[members] > 0]
    own, grown = (roles[~np.isin(roles, seeds)] for roles in (linked, candidate))
    parts = (own, grown, grown[np.isin(grown, own)], seeds)
    first, second, both, given = (np.bincount(part // nodes, minlength=2) for part in parts)
    total = (active - given).astype(float)
    spread = first * (total - first) * second * (total - second)
    correlations = (both * total - first * second) / np.sqrt(np.maximum(spread, 1))
    telling = (first > 0) & (first < total)  # with none or all of a role, the other role decides
    return float(np.clip(correlations[telling], 0, 1).mean()) if telling.any() else 0.0
