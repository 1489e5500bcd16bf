"""A generator of directed networks with planted sources, terminals and overlap."""

import numpy as np
import pandas as pd

from dircomm_core.compiled import Array
from dircomm_core.errors import InputError
from dircomm_core.model.community.model import Community, group_roles
from dircomm_core.model.network.build import build_network
from dircomm_core.model.network.model import Network

_SIZE_RANGE = 30
_POPULARITY_SHAPE, _POPULARITY_CAP = 1.2, 200


def planted_network(
    nodes: int,
    edges: int,
    communities: int,
    *,
    mixing: float = 0.25,
    overlap: float = 0.0,
    terminal_share: float = 0.1,
    random_state: int = 0,
) -> tuple[Network, tuple[Community, ...]]:
    """A network of fans and celebrities, and the communities planted in it.

    Every node is a source. Community sizes are log-uniform over a factor of 30, and a terminal's
    popularity is Pareto(1.2), capped at 200. A node's two roles are placed independently.

    Args:
        nodes: The number of nodes.
        edges: How many edges to draw. Repeats and self-loops are dropped, so fewer remain.
        communities: The number of communities.
        mixing: The share of edges that go to any terminal, whatever its community.
        overlap: The share of roles that have a second community.
        terminal_share: The share of nodes that receive edges.
        random_state: The seed.

    Example:
        >>> import dircomm_core as dc
        >>> network, planted = dc.planted_network(2000, 30_000, 5, terminal_share=0.5)
        >>> dc.overlapping_nmi(dc.harvest(network), planted) > 0.9
        True
    """
    if not all(0 <= share <= 1 for share in (mixing, overlap, terminal_share)):
        raise InputError("mixing, overlap and terminal_share must lie between 0 and 1.")
    if edges < 1 or not 1 <= communities <= nodes * terminal_share:
        raise InputError("Plant at least one edge and one community, with a terminal for each.")
    random = np.random.default_rng(random_state)
    shares = _SIZE_RANGE ** random.random(communities)
    shares /= shares.sum()
    fans, fan_groups = _memberships(random, random.permutation(nodes), shares, overlap)
    celebrities = random.permutation(nodes)[: int(nodes * terminal_share)]
    stars, star_groups = _memberships(random, celebrities, shares, overlap)
    popularity = np.minimum(1 + random.pareto(_POPULARITY_SHAPE, nodes), _POPULARITY_CAP)

    # A role in two communities divides its edges between them.
    activity = 1 / np.bincount(fans)[fans]
    appeal = popularity[stars] / np.bincount(stars)[stars]
    counts = random.multinomial(edges, np.bincount(fan_groups, activity) / nodes)
    sources, targets = [], []
    for group, count in enumerate(counts):
        own_fans = slice(*np.searchsorted(fan_groups, [group, group + 1]))
        own_stars = slice(*np.searchsorted(star_groups, [group, group + 1]))
        inside = random.binomial(count, 1 - mixing)
        sources.append(_draw(random, fans[own_fans], activity[own_fans], inside))
        targets.append(_draw(random, stars[own_stars], appeal[own_stars], inside))
    stray = edges - sum(map(len, sources))
    sources.append(random.integers(nodes, size=stray, dtype=np.int32))
    targets.append(_draw(random, stars, appeal, stray))
    ends = np.concatenate(sources), np.concatenate(targets)
    del sources, targets
    network = build_network(pd.RangeIndex(nodes), *ends, name="planted", sum_repeats=False)

    roles, groups = np.append(fans, stars + nodes), np.append(fan_groups, star_groups)
    active = network.internal.graph.degrees[roles] > 0
    planted = group_roles(roles[active], groups[active])
    return network, tuple(Community(network, members) for members in planted)


def _memberships(
    random: np.random.Generator, nodes: Array, shares: Array, overlap: float
) -> tuple[Array, Array]:
    """Nodes and their groups, sorted by group. No group is empty."""
    count = len(shares)
    groups = np.repeat(np.arange(count), 1 + random.multinomial(len(nodes) - count, shares))
    second = random.choice(count, len(nodes), p=shares)
    twice = random.random(len(nodes)) < overlap * (count > 1)
    while (clash := twice & (second == groups)).any():
        second[clash] = random.choice(count, clash.sum(), p=shares)
    nodes, groups = np.append(nodes, nodes[twice]), np.append(groups, second[twice])
    order = np.argsort(groups, kind="stable")
    return nodes[order].astype(np.int32), groups[order]


def _draw(random: np.random.Generator, nodes: Array, weights: Array, count: int) -> Array:
    return random.permutation(np.repeat(nodes, random.multinomial(count, weights / weights.sum())))
