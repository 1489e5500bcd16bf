"""A harvest with its edits applied, and with the table and the layout that views draw it from."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from dircomm_core.analysis.checks.assessment import verdict
from dircomm_core.analysis.describe import closest
from dircomm_core.compiled import Array
from dircomm_core.method.levels.kinship import kinship_of, kinships
from dircomm_core.model.community.model import Community
from dircomm_core.model.harvest.counting import listed_positions
from dircomm_core.model.harvest.hierarchy import carried_levels
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.pictures.geometry.matrix import MatrixLayout, Window
from dircomm_core.pictures.geometry.nests import Nest, ancestry, nested_layout, nests
from dircomm_core.session.edits import Edits
from dircomm_core.session.following import position_of
from dircomm_core.session.names import Names
from dircomm_core.session.replay import ReplayStep, first_blocks

_TRUSTED_SHARE = 0.5  # of the harvested edges, in communities that beat chance
_MARGIN = 0.04  # around an opened community, as a share of its side


class Parts(NamedTuple):
    """Where a community first falls into several."""

    depth: int
    positions: Array


@dataclass(frozen=True, eq=False)
class Display:
    """`table` has one row a community, indexed by its position in `result`.

    `found` is `result` as it was harvested, before anything was kept or taken back by hand. Once
    the levels are built, `result` carries the others.
    """

    result: Harvest
    found: Harvest
    table: pd.DataFrame
    listed: pd.DataFrame  # the rows that views show unasked
    layout: MatrixLayout
    verdict: str  # how it compares with chance, once it is tested
    doubtful: bool  # most of what it holds is no better than chance
    assessed: bool  # the visitor has asked for the test, which adds stability
    entire: Harvest | None = None  # in a replay: `result` with the blocks still to come
    depth: int = 0  # how many levels finer than the harvest's own

    @classmethod
    def of(
        cls, result: Harvest, found: Harvest | None = None, earlier: "Display | None" = None
    ) -> "Display":
        """An `earlier` display of the same members lends its layout."""
        table, listed = result.to_frame(), listed_positions(result)
        judged = [result[index] for index in listed if result[index].above_chance is not None]
        is_tested = result.chance is not None and len(judged) > 0
        real_edges = sum(each.edges for each in judged if each.above_chance)
        return cls(
            result=result,
            found=result if found is None else found,
            table=table,
            listed=table.iloc[listed],
            layout=_layout(result, earlier),
            verdict=verdict(result) if is_tested else "",
            doubtful=is_tested and real_edges < _TRUSTED_SHARE * sum(each.edges for each in judged),
            assessed=is_tested and any(each.stability is not None for each in judged),
        )

    @property
    def depths(self) -> range:
        coarser, finer = self.result.internal.other_levels or ((), ())
        return range(self.depth - len(coarser), self.depth + len(finer) + 1)

    @property
    def parents(self) -> Array:
        """For each community, the position of the one that holds it a level up, or −1."""
        return kinship_of(self.result).parents

    @property
    def order(self) -> Array:
        """The positions as the matrix draws them, with related communities side by side."""
        return self.layout.rows.drawn

    @cached_property
    def nests(self) -> list[Nest]:
        return nests(self.result)

    @cached_property
    def part_counts(self) -> Array:
        """How many parts each community has where it first has several, or else 0."""
        counts = np.zeros(len(self.result), int)
        for _, holders in self._descent(self.depth):
            found = np.bincount(holders + 1, minlength=len(counts) + 1)[1:]
            counts = np.where((counts == 0) & (found > 1), found, counts)
        return counts

    def at_depth(self, depth: int) -> Harvest:
        return self.result.internal.at_depth(depth - self.depth)

    def of_depth(self, depth: int, found: Harvest, earlier: "Display | None") -> "Display":
        made = Display.of(self.at_depth(depth), found.internal.at_depth(depth), earlier)
        return replace(made, depth=depth)

    def parts_of(self, position: int, depth: int) -> Parts | None:
        """Those of a community of any level, if it has several."""
        for finer, holders in self._descent(depth):
            if position >= 0 and len(held := np.flatnonzero(holders == position)) > 1:
                return Parts(finer, held)
        return None

    def window_of(self, position: int, depth: int) -> Window | None:
        """Where the parts of a community of a coarser level lie."""
        for up, (_, holders) in enumerate(ancestry(self.result), 1):
            if up == self.depth - depth and (holders == position).any():
                return self.around(np.flatnonzero(holders == position))
        return None

    def around(self, positions: Array) -> Window:
        """The window of these blocks, with a margin."""
        top, bottom, left, right = window = self.layout.around(positions)
        rows, columns = (round(_MARGIN * side) for side in window.shape)
        return self.layout.clip(Window(top - rows, bottom + rows, left - columns, right + columns))

    def _descent(self, depth: int) -> Iterator[tuple[int, Array]]:
        """Each finer level, with the position at this one of each of its communities."""
        if depth in self.depths[:-1]:
            first, *others = kinships(carried_levels(self.result))[self.depths.index(depth) :]
            holders = np.arange(len(first.parents))
            for finer, kinship in enumerate(others, depth + 1):
                holders = np.append(holders, -1)[kinship.parents]
                yield finer, holders

    @property
    def tells_chance(self) -> bool:
        """A test that nobody asked for is shown only if it brings bad news."""
        return self.assessed or self.doubtful

    @property
    def untested(self) -> bool:
        """Whether the test against chance has anything to add."""
        marks = self.table[["above_chance", "stability"]]
        return not self.assessed or bool(marks.isna().any(axis=None))

    def at(self, step: ReplayStep | None) -> "Display":
        """As far as a replay has come."""
        if step is None or step.blocks >= len(self.result):
            return self
        return replace(
            self,
            result=self.result.internal.first(step.blocks),
            entire=self.result,
            table=self.table[: step.blocks],
            listed=self.listed[self.listed.index < step.blocks],
            layout=first_blocks(self.layout, step.blocks),
        )

    def shows(self, found: Harvest) -> bool:
        """Whether this is a display of that harvest, before or after its refinement."""
        forms = (*carried_levels(found), found.unrefined)
        return any(_same_members(self.found, each) for each in forms)

    def closest(self, community: Community) -> Community | None:
        """The community most like this one, if any shares a member with it."""
        position = position_of(community, self.result)
        position = closest(self.result, community) if position is None else position
        return None if position is None else self.result[position]


class Sources(NamedTuple):
    """What displays are made of."""

    found: Harvest
    kept: tuple[Community, ...]
    names: Names

    def are(self, others: "Sources | None") -> bool:
        return others is not None and all(a is b for a, b in zip(self, others, strict=True))

    def display(
        self, refined: bool, earlier: Display | None, replayed: bool, depth: int
    ) -> Display:
        """A replay is of the harvest as it ran: in its order, without what was kept since."""
        found = self.found if refined or self.found.unrefined is None else self.found.unrefined
        if replayed:
            own = tuple(each for each in found if each.kind == "kept")
            ran = Edits(own, self.names).applied_to(self.found, refined=refined)
            return Display.of(
                ran if refined else ran.internal.replace(other_levels=None), found, earlier
            )
        result = Edits(self.kept, self.names).applied_to(self.found, refined=refined)
        coarser, finer = result.internal.other_levels or ((), ())
        depth = min(max(depth, -len(coarser)), len(finer))
        made = Display.of(result.internal.at_depth(depth), found.internal.at_depth(depth), earlier)
        return replace(made, depth=depth)


def _same_members(first: Harvest, second: Harvest | None) -> bool:
    """Whether they differ only in names and marks. Such copies share their arrays of members."""
    if second is None or first.network is not second.network or len(first) != len(second):
        return False
    return all(a.internal.roles is b.internal.roles for a, b in zip(first, second, strict=True))


def _layout(result: Harvest, earlier: Display | None) -> MatrixLayout:
    is_same = earlier is not None and _same_members(result, earlier.result)
    if earlier is not None and is_same and np.array_equal(earlier.order, kinship_of(result).order):
        return earlier.layout
    return nested_layout(result)
