"""The matrix of a harvest among its levels: related blocks side by side, within their parents."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.method.levels.kinship import kinship_of, kinships
from dircomm_core.method.levels.nesting import coarser_levels
from dircomm_core.model.community.model import Community
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.pictures.geometry.matrix import MatrixLayout, Window, matrix_layout


class Nest(NamedTuple):
    """A community of a coarser level that holds several blocks."""

    up: int  # how many levels above the blocks it is
    position: int  # in that level
    community: Community
    window: Window
    blocks: int


def nested_layout(result: Harvest) -> MatrixLayout:
    """In the order of the levels that the harvest carries. With none, in that of its numbers."""
    return matrix_layout(result.network, result, kinship_of(result).order)


def with_parents(result: Harvest) -> Harvest:
    """Carrying the coarser levels, which order its blocks. It is for drawing, and not to save."""
    if result.internal.other_levels is not None:
        return result
    return result.internal.replace(other_levels=(coarser_levels(result), ()))


def block_windows(result: Harvest) -> Array:
    """The top, bottom, left and right of each block, without the cost of a whole layout."""
    order = kinship_of(result).order
    parts = ((each.internal.source_nodes, each.internal.terminal_nodes) for each in result)
    sizes = np.array([[len(part) for part in each] for each in parts], int).reshape(-1, 2)
    ends = np.empty_like(sizes)
    ends[order] = np.cumsum(sizes[order], axis=0)
    return np.stack([ends - sizes, ends], axis=2).reshape(-1, 4)


def nests(result: Harvest) -> list[Nest]:
    """The outermost first. Of several levels that hold the same blocks, the nearest stands."""
    found: dict[Window, Nest] = {}
    blocks = block_windows(result)
    for up, (level, holders) in enumerate(ancestry(result), 1):
        for position in np.flatnonzero(np.bincount(holders + 1)[1:] > 1).tolist():
            held = blocks[holders == position]
            (top, _, left, _), (_, bottom, _, right) = held.min(axis=0), held.max(axis=0)
            window = Window(int(top), int(bottom), int(left), int(right))
            found.setdefault(window, Nest(up, position, level[position], window, len(held)))
    return sorted(found.values(), key=lambda each: -each.up)


def ancestry(result: Harvest) -> Iterator[tuple[Harvest, Array]]:
    """Each coarser level, the nearest first, with the index in it of every block, or −1."""
    coarser, _ = result.internal.other_levels or ((), ())
    holders = np.arange(len(result))
    if coarser:
        for level, below in zip(coarser[::-1], kinships([*coarser, result])[::-1], strict=False):
            holders = np.append(below.parents, -1)[holders]
            yield level, holders
