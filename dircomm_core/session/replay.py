"""The replay of a finished harvest: no block, its blocks in turn, and then the refinement."""

from typing import NamedTuple

import numpy as np

from dircomm_core.model.harvest.counting import communities_in_words, listed_positions
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.report import counted
from dircomm_core.pictures.geometry.matrix import Axis, MatrixLayout


class ReplayStep(NamedTuple):
    """One picture of a replay."""

    blocks: int  # how many of the first communities are drawn
    refined: bool  # whether they are those of the result, or of `result.unrefined`
    newest: int | None  # the position of the one block that this step adds
    sentence: str  # what is seen, as plain text


def replay_steps(result: Harvest, singly: int) -> list[ReplayStep]:
    """The first `singly` blocks come one at a time, and the others at once."""
    grown = result if result.unrefined is None else result.unrefined
    edges = result.network.edge_count
    steps = [
        ReplayStep(0, False, None, "Before the harvest, no edge is in a community: all are grey.")
    ]
    held = 0
    for position, each in enumerate(grown[:singly]):
        held += each.new_edges or 0
        sources = counted(len(each.internal.source_nodes), "source")
        terminals = counted(len(each.internal.terminal_nodes), "terminal")
        sentence = (
            f"Block {position + 1:,} joins {sources} to {terminals}. "
            f"The harvest now holds {_percent(held / edges)} of the edges."
        )
        steps.append(ReplayStep(position + 1, False, position, sentence))
    if len(grown) > singly:
        steps.append(
            ReplayStep(len(grown), False, None, f"The harvest ends with {_outcome(grown)}.")
        )
    if result.unrefined is not None:
        sentence = f"Refinement regroups the members into {_outcome(result)}."
        steps.append(ReplayStep(len(result), True, None, sentence))
    return steps


def first_blocks(layout: MatrixLayout, count: int) -> MatrixLayout:
    """The matrix before the later blocks were found, whose rows and columns are still unsorted.

    It has the size of the finished matrix, and its blocks lie where they will stay.
    """
    if count >= len(layout.rows.bounds) - 1:
        return layout
    return MatrixLayout(layout.network, _first(layout.rows, count), _first(layout.columns, count))


def _first(axis: Axis, count: int) -> Axis:
    nodes = axis.nodes.copy()
    nodes[axis.bounds[count] : axis.used].sort()
    return Axis(nodes, np.array(axis.bounds[: count + 1]), axis.used, axis.node_count)


def _outcome(result: Harvest) -> str:
    communities = communities_in_words(len(listed_positions(result)))
    return f"{communities}, with {_percent(result.coverage)} of the edges"


def _percent(share: float) -> str:
    return "under 1%" if 0 < share < 0.01 else f"{share:.0%}"
