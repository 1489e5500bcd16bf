"""The internal interface of a harvest: `result.internal`."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import nullcontext
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from dircomm_core.compiled import Array
from dircomm_core.internals import Internals
from dircomm_core.model.community.model import Community, Route
from dircomm_core.model.community.taken import Blocks
from dircomm_core.workers import Workers

if TYPE_CHECKING:
    from dircomm_core.model.harvest.result import Harvest


class HarvestInternals(Internals["Harvest"]):
    """A harvest by role numbers, and its changed copies."""

    @property
    def route(self) -> Route:
        """How the harvest grew its own communities."""
        return self._owner._route

    @property
    def other_levels(self) -> tuple[tuple[Harvest, ...], tuple[Harvest, ...]] | None:
        """The coarser and the finer levels, if it was saved with them."""
        return self._owner._other_levels

    def at_depth(self, depth: int) -> Harvest:
        """Return the harvest at this depth, clamped, with the other levels attached.

        Depth 0 is this harvest, 1 the next finer level, and −1 the next coarser one.
        """
        coarser, finer = self.other_levels or ((), ())
        depth = min(max(depth, -len(coarser)), len(finer))
        if not depth:
            return self._owner
        levels = (*coarser, self.replace(other_levels=None, attachment=None), *finer)
        at = len(coarser) + depth
        return levels[at].internal.replace(other_levels=(levels[:at], levels[at + 1 :]))

    @property
    def attachment(self) -> object:
        """What `session` has attached, such as a talk. Copies keep it, and never look inside."""
        return self._owner._attachment

    def membership_rows(self, unassigned: bool) -> tuple[Array, pd.DataFrame]:
        """The node numbers of the rows of `Harvest.memberships`, and its other columns."""
        roles, indices, strengths = self.membership_arrays()
        count = self._owner.network.node_count
        nodes = roles % count
        table = pd.DataFrame(
            {
                "role": pd.Categorical.from_codes(roles // count, ["source", "terminal"]),
                "community": pd.array(indices + 1, dtype="Int64"),
                "strength": strengths,
            }
        )
        if unassigned:
            nodes = np.append(nodes, np.flatnonzero(np.bincount(nodes, minlength=count) == 0))
            table = table.reindex(pd.RangeIndex(len(nodes)))
        return nodes, table

    def membership_arrays(self) -> tuple[Array, Array, Array]:
        """Roles, community indices and strengths: by node, then role, then strongest first."""
        result = self._owner
        if not result:
            return np.empty(0, np.int32), np.empty(0, np.int64), np.empty(0)
        roles = np.concatenate([each.internal.roles for each in result])
        sizes = np.array([len(each.internal.roles) for each in result])
        indices = np.repeat(np.arange(len(result)), sizes)
        strengths = np.concatenate([each.internal.strengths for each in result])
        order = np.lexsort((-strengths, roles, roles % result.network.node_count))
        return roles[order], indices[order], strengths[order]

    def strongest(self) -> Array:
        """For each role, the index of its strongest community, or −1."""
        roles, indices, _ = self.membership_arrays()
        strongest = np.full(2 * self._owner.network.node_count, -1, np.int32)
        first = np.diff(roles, prepend=-1) != 0
        strongest[roles[first]] = indices[first]
        return strongest

    def with_route(self, community: Community) -> Community:
        """Return one of its communities with this harvest's `route` recorded in its origin.

        Its path can then be grown again when it is part of another harvest.
        """
        origin = community.internal.origin
        if origin is None or origin.route is not None or community.kind == "kept":
            return community
        return community.internal.copy_with(origin=origin._replace(route=self.route))

    def holding(self, communities: Iterable[Community], workers: Workers | None = None) -> Harvest:
        """Return a copy with these communities, whose `new_edges` are counted in this order."""
        network, communities = self._owner.network, tuple(communities)
        blocks = Blocks(2 * network.node_count, (each.internal.roles for each in communities))
        with nullcontext(workers) if workers else Workers(1) as counting:
            new_edges = blocks.new_edges(network.internal.graph, counting).tolist()
        counted = tuple(
            each.internal.copy_with(new_edges=count)
            for each, count in zip(communities, new_edges, strict=True)
        )
        return self.replace(communities=counted, other_levels=None)

    def first(self, count: int) -> Harvest:
        """A copy with only the first communities, named as they are among all."""
        part = self.replace(communities=(), other_levels=None)
        object.__setattr__(part, "_communities", self._owner[:count])
        return part

    def within_limits(self) -> Harvest:
        """The first communities, up to the settings' count or coverage. Kept ones always stay."""
        result = self._owner
        count = result.settings.max_communities or len(result)
        if result.settings.coverage is not None:
            covered = np.cumsum([each.new_edges or 0 for each in result])
            wanted = result.settings.coverage * result.network.edge_count
            count = min(count, int(np.searchsorted(covered, wanted)) + 1)
        if count >= len(result):
            return result
        kept = (each for each in result[count:] if each.kind == "kept")
        return self.replace(communities=(*result[:count], *kept))
