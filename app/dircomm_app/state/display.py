"""A harvest with all that the views need of it, made off the event loop."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

import dircomm_core as dc
from dircomm_app.state.naming import Names, with_exact_names, with_names
from dircomm_core.analysis.checks.assessment import verdict
from dircomm_core.analysis.describe import closest
from dircomm_core.compiled import Array
from dircomm_core.method.levels.kinship import kinship_of, kinships
from dircomm_core.model.harvest.counting import listed_positions
from dircomm_core.model.harvest.hierarchy import carried_levels
from dircomm_core.pictures.geometry.matrix import MatrixLayout, Window
from dircomm_core.pictures.geometry.nests import Nest, ancestry, nested_layout, nests
from dircomm_core.session.replay import Stage, first_blocks

_TRUSTED_SHARE = 0.5  # of the harvested edges, in communities that beat chance


class Parts(NamedTuple):
    """Where a community first falls into several."""

    level: int
    positions: Array


@dataclass(frozen=True, eq=False)
class Display:
    """`table` has one row a community, indexed by its position in `result`.

    `found` is `result` as it was harvested, before anything was kept or taken back by hand. Once
    the levels are built, `result` carries the others.
    """

    result: dc.Harvest
    found: dc.Harvest
    table: pd.DataFrame
    listed: pd.DataFrame  # the rows that views show unasked
    layout: MatrixLayout
    verdict: str  # how it compares with chance, once it is tested
    doubtful: bool  # most of what it holds is no better than chance
    assessed: bool  # the visitor has asked for the test, which adds stability
    entire: dc.Harvest | None = None  # in a replay: `result` with the blocks still to come
    level: int = 0  # how many levels finer than the harvest's own

    @classmethod
    def of(
        cls, result: dc.Harvest, found: dc.Harvest | None = None, earlier: "Display | None" = None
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
    def levels(self) -> range:
        coarser, finer = self.result.internal.other_levels or ((), ())
        return range(self.level - len(coarser), self.level + len(finer) + 1)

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
        for _, holders in self._descent(self.level):
            found = np.bincount(holders + 1, minlength=len(counts) + 1)[1:]
            counts = np.where((counts == 0) & (found > 1), found, counts)
        return counts

    def at_level(self, level: int) -> dc.Harvest:
        return self.result.internal.at_depth(level - self.level)

    def of_level(self, level: int, found: dc.Harvest, earlier: "Display | None") -> "Display":
        made = Display.of(self.at_level(level), found.internal.at_depth(level), earlier)
        return replace(made, level=level)

    def parts_of(self, position: int, level: int) -> Parts | None:
        """Those of a community of any level, if it has several."""
        for finer, holders in self._descent(level):
            if position >= 0 and len(held := np.flatnonzero(holders == position)) > 1:
                return Parts(finer, held)
        return None

    def window_of(self, position: int, level: int) -> Window | None:
        """Where the parts of a community of a coarser level lie."""
        for up, (_, holders) in enumerate(ancestry(self.result), 1):
            if up == self.level - level and (holders == position).any():
                return self.layout.around(np.flatnonzero(holders == position))
        return None

    def _descent(self, level: int) -> Iterator[tuple[int, Array]]:
        """Each finer level, with the position at this one of each of its communities."""
        if level in self.levels[:-1]:
            first, *others = kinships(carried_levels(self.result))[self.levels.index(level) :]
            holders = np.arange(len(first.parents))
            for finer, kinship in enumerate(others, level + 1):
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

    def at(self, stage: Stage | None) -> "Display":
        """As far as a replay has come."""
        if stage is None or stage.blocks >= len(self.result):
            return self
        return replace(
            self,
            result=self.result.internal.first(stage.blocks),
            entire=self.result,
            table=self.table[: stage.blocks],
            listed=self.listed[self.listed.index < stage.blocks],
            layout=first_blocks(self.layout, stage.blocks),
        )

    def shows(self, found: dc.Harvest) -> bool:
        """Whether this is a display of that harvest, before or after its refinement."""
        forms = (*carried_levels(found), found.unrefined)
        return any(_same_members(self.found, each) for each in forms)

    def closest(self, community: dc.Community) -> int | None:
        """The position of the community most like this one, if any shares a member with it."""
        return closest(self.result, community)


class Sources(NamedTuple):
    """What displays are made of."""

    found: dc.Harvest
    kept: tuple[dc.Community, ...]
    names: Names

    def are(self, others: "Sources | None") -> bool:
        return others is not None and all(a is b for a, b in zip(self, others, strict=True))

    def display(
        self, refined: bool, earlier: Display | None, *, replayed: bool, level: int = 0
    ) -> Display:
        """A replay is of the harvest as it ran: in its order, without what was kept since."""
        found = _form(self.found, refined)
        if replayed:
            ran = _form(with_names(self.found, self.names), refined)
            return Display.of(
                ran if refined else ran.internal.replace(other_levels=None), found, earlier
            )
        result = composed(*self, refined=refined)
        coarser, finer = result.internal.other_levels or ((), ())
        level = min(max(level, -len(coarser)), len(finer))
        made = Display.of(result.internal.at_depth(level), found.internal.at_depth(level), earlier)
        return replace(made, level=level)


def _form(found: dc.Harvest, refined: bool) -> dc.Harvest:
    return found if refined or found.unrefined is None else found.unrefined


def composed(
    found: dc.Harvest, kept: Sequence[dc.Community], names: Names, *, refined: bool = True
) -> dc.Harvest:
    """A harvest, after or before its refinement, with what the visitor has kept and named."""
    named, kept = _form(with_names(found, names), refined), with_exact_names(kept, names)
    if named.internal.other_levels is None:
        return with_kept(named, kept)
    levels = carried_levels(named)
    held = tuple(with_kept(each, kept) for each in levels)
    return dc.Hierarchy(held, levels.position).internal.as_harvest()


def _same_members(first: dc.Harvest, second: dc.Harvest | None) -> bool:
    """Whether they differ only in names and marks. Such copies share their arrays of members."""
    if second is None or first.network is not second.network or len(first) != len(second):
        return False
    return all(a.internal.roles is b.internal.roles for a, b in zip(first, second, strict=True))


def _layout(result: dc.Harvest, earlier: Display | None) -> MatrixLayout:
    is_same = earlier is not None and _same_members(result, earlier.result)
    if earlier is not None and is_same and np.array_equal(earlier.order, kinship_of(result).order):
        return earlier.layout
    return nested_layout(result)


def with_kept(found: dc.Harvest, kept: Sequence[dc.Community]) -> dc.Harvest:
    """The hand-kept communities first, as in `harvest(keep=...)`, and then the automatic ones."""
    if [each for each in found if each.kind == "kept"] == list(kept):
        fresh = iter(kept)  # they have the latest marks
        held = (
            next(fresh).internal.copy_with(new_edges=each.new_edges)
            if each.kind == "kept"
            else each
            for each in found
        )
        return found.internal.replace(communities=tuple(held)) if kept else found
    automatic = [each for each in found if each.kind != "kept" and each not in kept]
    if found.unrefined is None:  # the new order is not the one in which they grew
        automatic = [found.internal.with_route(each) for each in automatic]
    return found.internal.holding([*kept, *automatic])
