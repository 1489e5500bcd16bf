"""A harvest with all that the views need of it, made off the event loop."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import pandas as pd

import dircomm_core as dc
from dircomm_app.state.naming import Names, with_exact_names, with_names
from dircomm_core.assessment import verdict
from dircomm_core.harvesting.counting import listed_positions
from dircomm_core.insight import closest
from dircomm_core.layout.matrix import MatrixLayout, matrix_layout
from dircomm_core.talks.replay import Stage, first_blocks

_TRUSTED_SHARE = 0.5  # of the harvested edges, in communities that beat chance


@dataclass(frozen=True, eq=False)
class Display:
    """`table` has one row a community, indexed by its position in `result`.

    `found` is `result` as it was harvested, before anything was kept or taken back by hand.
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
        return any(_same_members(self.found, each) for each in (found, found.unrefined))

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

    def display(self, refined: bool, earlier: Display | None, *, replayed: bool) -> Display:
        """A replay is of the harvest as it ran, without what was kept by hand since."""
        found = _form(self.found, refined)
        if replayed:
            return Display.of(_form(with_names(self.found, self.names), refined), found, earlier)
        return Display.of(composed(*self, refined=refined), found, earlier)


def _form(found: dc.Harvest, refined: bool) -> dc.Harvest:
    return found if refined or found.unrefined is None else found.unrefined


def composed(
    found: dc.Harvest, kept: Sequence[dc.Community], names: Names, *, refined: bool = True
) -> dc.Harvest:
    """A harvest, after or before its refinement, with what the visitor has kept and named."""
    return with_kept(_form(with_names(found, names), refined), with_exact_names(kept, names))


def _same_members(first: dc.Harvest, second: dc.Harvest | None) -> bool:
    """Whether they differ only in names and marks. Such copies share their arrays of members."""
    if second is None or first.network is not second.network or len(first) != len(second):
        return False
    return all(a.internal.roles is b.internal.roles for a, b in zip(first, second, strict=True))


def _layout(result: dc.Harvest, earlier: Display | None) -> MatrixLayout:
    if earlier is not None and _same_members(result, earlier.result):
        return earlier.layout
    return matrix_layout(result.network, result)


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
