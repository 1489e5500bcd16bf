"""A path of candidates from chosen nodes."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple, overload

import numpy as np
import pandas as pd

from dircomm_core.compiled import Array
from dircomm_core.errors import InputError
from dircomm_core.method.path.anchored.evidence import roles_are_tied
from dircomm_core.method.path.anchored.objective import objective_for
from dircomm_core.method.path.anchored.walk import anchored_path
from dircomm_core.method.path.candidates import Candidates
from dircomm_core.method.path.continuation.opening import HANDICAP
from dircomm_core.method.path.continuation.pace import EXPLORE_PACE, HARVEST_PACE
from dircomm_core.method.path.dips import dips_in
from dircomm_core.method.path.planning import plan_for
from dircomm_core.model.community.model import Community, Origin, Route
from dircomm_core.model.community.taken import NOTHING_TAKEN, Blocks
from dircomm_core.model.network.convert import as_network
from dircomm_core.model.network.model import Network, Role
from dircomm_core.settings import settings_from


class PathInternals(NamedTuple):
    """What dircomm's own packages know of a path.

    Attributes:
        seeds: Role numbers.
        scores: For each step, its *looseness*, by which `best` and the dips are chosen: the share
            of its members' edges that leave it, plus the share of the network that it covers.
            Lower is tighter, and a random set of any size scores 1. Under a preset, plain φ.
        score_name: `"looseness"`, or under a preset `"conductance"`.
        dips: The sorted steps at which the score has a real dip. `best_index` is always one.
    """

    seeds: tuple[int, ...]
    scores: tuple[float, ...]
    score_name: str
    dips: tuple[int, ...]


@dataclass(frozen=True, eq=False, repr=False)
class Path(Sequence[Community]):
    """The distinct candidates along the sparsity path, from the sparsest on.

    Attributes:
        network: The network in which it grew.
        best_index: The position of `best`.
        penalty: `"l0"` or `"elastic-net"`.
    """

    network: Network
    _candidates: tuple[Community, ...]
    best_index: int
    penalty: str
    _internal: PathInternals

    @overload
    def __getitem__(self, index: int) -> Community: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Community, ...]: ...
    def __getitem__(self, index: int | slice) -> Community | tuple[Community, ...]:
        return self._candidates[index]

    def __len__(self) -> int:
        return len(self._candidates)

    def __repr__(self) -> str:
        return f"<Path of {len(self)} candidates, best {self.best!r}>"

    @property
    def best(self) -> Community:
        """The candidate with the lowest φ + Vol/(2m); under a preset, with the lowest φ."""
        return self[self.best_index]

    @cached_property
    def minima(self) -> tuple[int, ...]:
        """The positions at which φ has a local minimum. The last counts when φ fell to it."""
        phi = np.nan_to_num([candidate.conductance for candidate in self], nan=np.inf)
        fell = phi < np.append(np.inf if self.best_index == 0 else -np.inf, phi[:-1])
        return tuple(np.flatnonzero(fell & (phi <= np.append(phi[1:], np.inf))).tolist())

    @property
    def internal(self) -> PathInternals:
        """For dircomm's own packages. It is not public, and may change."""
        return self._internal

    def to_frame(self) -> pd.DataFrame:
        """One row a candidate."""
        rows = [
            {
                "level": candidate.level,
                "sources": len(candidate.internal.source_nodes),
                "terminals": len(candidate.internal.terminal_nodes),
                "edges": candidate.edges,
                "conductance": candidate.conductance,
                "commonality": candidate.commonality,
                "minimum": step in self.minima,
                "best": step == self.best_index,
            }
            for step, candidate in enumerate(self)
        ]
        return pd.DataFrame(rows)


def grow(
    network: Any,
    node: Hashable | list[Hashable],
    role: Role = "terminal",
    *,
    after: Iterable[Community] = (),
    **settings: Any,
) -> Path:
    """Grow candidates from a node, by regularized SVDs at falling sparsity levels.

    Without a preset, every candidate holds the nodes that it grew from.

    Args:
        network: A network, or anything that `as_network` takes.
        node: A label, or a list of labels to start from together.
        role: Whether to start from the node as a `"terminal"` or as a `"source"`.
        after: Communities whose edges are taken out of Q first, as in a harvest.
        **settings: The path's fields of `Settings`, such as `penalty`, `omega` and `tie`.

    Example:
        >>> import numpy as np, dircomm_core as dc
        >>> blocks = np.kron([[0, 1, 0], [0, 0, 1], [0, 0, 0]], np.ones((3, 3)))
        >>> best = dc.grow(blocks, 3).best
        >>> list(best.sources), list(best.terminals)
        ([0, 1, 2], [3, 4, 5])
    """
    network = as_network(network)
    chosen = settings_from(settings)
    many = isinstance(node, Iterable) and not isinstance(node, str | bytes)
    if isinstance(node, tuple):
        many = node not in network.labels
    labels: list[Any] = list(node) if many else [node]  # type: ignore[arg-type]
    if not labels:
        raise InputError("Name at least one node to grow from.")
    seeds = network.internal.roles_of(labels, role)
    seeds = seeds[network.internal.rows_of(seeds).graph.degrees[seeds] > 0]
    if not len(seeds):
        which = f"The node {labels[0]!r} has" if len(labels) == 1 else "These nodes have"
        direction, other = ("outgoing", "terminal") if role == "source" else ("incoming", "source")
        raise InputError(f"{which} no {direction} edge, so cannot be a {role}. Try as a {other}.")
    blocks = tuple(community.internal.on(network).internal.roles for community in after)
    route = Route(chosen, True, blocks, anchored=chosen.preset is None)
    return follow(network, seeds, route, len(blocks))


def follow(network: Network, seeds: Array, route: Route, after: int) -> Path:
    """The path from role numbers, with the edges of the route's first blocks taken out of Q.

    For `grow`, a store checks only the rows that the path and its candidates read.
    """
    local = route.explored
    if not local:
        network.internal.check_whole()
    found, sparsities, scores = _trace(network, seeds, route, after)
    if not found:
        raise InputError(
            "No community grows from there at these sparsity levels within the size limit"
            + (", or its edges are harvested already." if after else ".")
        )
    start = tuple(seeds.tolist())
    candidates = tuple(
        Community(network, np.sort(roles), "grown").internal.copy_with(
            origin=Origin(start, sparsity, after, route), local=local
        )
        for roles, sparsity in zip(found, sparsities.tolist(), strict=True)
    )
    best = int(np.argmin(scores))
    scores = scores % HANDICAP
    name = "looseness" if route.settings.preset is None else "conductance"
    internal = PathInternals(start, tuple(scores.tolist()), name, dips_in(scores, best))
    return Path(network, candidates, best, route.settings.penalty, internal)


def _trace(network: Network, seeds: Array, route: Route, after: int) -> Candidates:
    settings = route.settings
    taken = Blocks(2 * network.node_count, route.blocks[:after]).taken if after else NOTHING_TAKEN
    with network.internal.walking(seeds) as (graph, scratch):
        if route.anchored:
            elastic, tie = settings.penalty == "elastic-net", settings.tie
            if tie is None:
                tie = float(roles_are_tied(graph, seeds, scratch))
            objective = objective_for(graph, seeds, elastic, tie, settings.weight_power)
            return anchored_path(graph, taken, objective, settings, scratch)
        pace = EXPLORE_PACE if route.explored else HARVEST_PACE._replace(shows_opening=True)
        plan = plan_for(network, settings, pace)
        return plan.trace(graph, taken, seeds, np.zeros(1, bool), scratch)
