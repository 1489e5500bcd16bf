"""A harvest with all that the views need of it, made off the event loop."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import pandas as pd

import dircomm_core as dc
from dircomm_app.state.naming import Names, with_names
from dircomm_core.assessment import verdict
from dircomm_core.insight import closest
from dircomm_core.layout.matrix import MatrixLayout, matrix_layout

_FEW_COMPONENTS = 10


@dataclass(frozen=True, eq=False)
class Board:
    """`table` has one row a community, indexed by its position in `result`.

    `found` is `result` as it was harvested, before anything was kept or taken back by hand.
    """

    result: dc.Harvest
    found: dc.Harvest
    table: pd.DataFrame
    listed: pd.DataFrame  # the rows that views show unasked
    layout: MatrixLayout
    verdict: str  # how it compares with chance, once it is assessed

    @classmethod
    def of(
        cls, result: dc.Harvest, found: dc.Harvest | None = None, earlier: "Board | None" = None
    ) -> "Board":
        """An `earlier` board of the same members lends its layout."""
        table, listed = result.to_frame(), _listed(result)
        judged = replace(result, _communities=tuple(result[index] for index in listed))
        return cls(
            result=result,
            found=result if found is None else found,
            table=table,
            listed=table.iloc[listed],
            layout=_layout(result, earlier),
            verdict="" if result.chance is None else verdict(judged),
        )

    def shows(self, found: dc.Harvest) -> bool:
        """Whether this is a board of that harvest, before or after its refinement."""
        return self.found is found or self.found is found.unrefined

    def closest(self, community: dc.Community) -> int | None:
        """The position of the community most like this one, if any shares a member with it."""
        return closest(self.result, community)


def composed(
    found: dc.Harvest, kept: Sequence[dc.Community], names: Names, *, refined: bool = True
) -> dc.Harvest:
    """A harvest, after or before its refinement, with what the visitor has kept and named."""
    whole = with_names(with_kept(found, kept), names)
    if refined or whole.unrefined is None:
        return whole
    return with_kept(whole.unrefined, whole[: len(kept)])


def _layout(result: dc.Harvest, earlier: Board | None) -> MatrixLayout:
    same = earlier is not None and earlier.result.network is result.network
    if earlier is not None and same and earlier.result[:] == result[:]:
        return earlier.layout
    return matrix_layout(result.network, result)


def _listed(result: dc.Harvest) -> list[int]:
    """The positions of all but the small whole components, unless they are few or all there is."""
    others = [index for index, each in enumerate(result) if each.kind != "component"]
    return others if 0 < len(others) < len(result) - _FEW_COMPONENTS else list(range(len(result)))


def with_kept(found: dc.Harvest, kept: Sequence[dc.Community]) -> dc.Harvest:
    """The hand-kept communities first, as in `harvest(keep=...)`, and then the automatic ones."""
    if [each for each in found if each.kind == "kept"] == list(kept):
        return found
    automatic = [each for each in found if each.kind != "kept" and each not in kept]
    return found._holding([*kept, *automatic])
