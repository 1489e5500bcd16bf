"""Finding a community, and a window around it, again in a harvest that has changed."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.model.community.model import Community
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.pictures.geometry.matrix import Axis, MatrixLayout, Window
from dircomm_core.pictures.geometry.nests import block_windows

# Of the roles in either. Below a half, the two differ in more than they share.
_LEAST_SHARED = 0.5


def successor(community: Community, result: Sequence[Community]) -> int | None:
    """The position of the same community, or else of the one most like it, if that is close."""
    roles, best, most = community.internal.roles, None, 0.0
    for position, each in enumerate(result):
        others = each.internal.roles
        if _LEAST_SHARED * len(roles) <= len(others) <= len(roles) / _LEAST_SHARED:
            shared = len(np.intersect1d(roles, others, assume_unique=True))
            if (share := shared / (len(roles) + len(others) - shared)) > most:
                best, most = position, share
            if share == 1:
                break
    return best if most >= _LEAST_SHARED else None


def carried_window(
    window: Window, old: MatrixLayout, new: MatrixLayout, preferred: int | None
) -> Window:
    """A window of the same size, over the members of the block that was most in sight."""
    blocks = np.hstack([old.rows.spans, old.columns.spans])
    position = _most_seen(window, blocks, preferred)
    if position is None:
        return window
    seen, sides = old.block(position).within(window), []
    for before, now, first, end in (
        (old.rows, new.rows, seen.top, seen.bottom),
        (old.columns, new.columns, seen.left, seen.right),
    ):
        sides += [_shift(before, now, position, first, end)] * 2
    shifts = np.maximum(sides, np.repeat([-window.top, -window.left], 2))
    return new.clip(Window(*(np.array(window) + shifts).tolist()))


def _shift(before: Axis, now: Axis, block: int, first: int, end: int) -> int:
    """How far the nodes at these places of a block have moved."""
    start, stop = before.spans[block].tolist()
    members = before.nodes[start:stop]
    for place in now.places_of(members[0]).tolist():
        if np.array_equal(now.nodes[place : place + len(members)], members):
            return int(place - start)
    # They are regrouped, and some have several places: take the stretch that has the most.
    places = np.flatnonzero(np.isin(now.nodes, before.nodes[first:end]))
    held = np.searchsorted(places, places + end - first) - np.arange(len(places))
    return int(places[held.argmax()]) - first


def _most_seen(window: Window, blocks: Array, preferred: int | None) -> int | None:
    heights = np.diff(np.clip(blocks[:, :2], window.top, window.bottom))[:, 0]
    seen = heights * np.diff(np.clip(blocks[:, 2:], window.left, window.right))[:, 0]
    if not seen.any():
        return None
    return preferred if preferred is not None and seen[preferred] else int(seen.argmax())


class Anchor(NamedTuple):
    """A window of the matrix, tied to a block."""

    community: Community
    margins: Window  # how far each side of the window lies from the same side of the block

    @classmethod
    def of(cls, window: Window, result: Harvest, preferred: int | None) -> "Anchor | None":
        """Tied to the preferred block if that is in sight, or else to the largest in sight."""
        blocks = block_windows(result)
        if (position := _most_seen(window, blocks, preferred)) is None:
            return None
        return cls(result[position], Window(*(np.array(window) - blocks[position]).tolist()))

    def window_in(self, result: Harvest) -> Window | None:
        """Around the block as it lies in this harvest. None if the block is gone."""
        position = successor(self.community, result)
        if position is None:
            return None
        block = block_windows(result)[position]
        window = Window(*np.maximum(block + np.array(self.margins), 0).tolist())
        return window if min(window.shape) > 0 else Window(*block.tolist())
