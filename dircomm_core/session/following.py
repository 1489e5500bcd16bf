"""Finding a community, a flow or a zoom again in a harvest that has changed."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.memo import remembered
from dircomm_core.model.community.model import Community
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.pictures.geometry.matrix import Axis, MatrixLayout, Window
from dircomm_core.pictures.geometry.nests import block_windows

# Of the roles in either. Below a half, the two differ in more than they share.
LEAST_SHARED = 0.5
_block_windows = remembered(block_windows)


class Flow(NamedTuple):
    """The edges from one community's sources to another's terminals."""

    sender: Community
    receiver: Community


class Arrow(NamedTuple):
    """Where a flow is on the map."""

    above: int  # how many levels above the one on screen; its ends are regions if any
    sender: int  # positions in that level
    receiver: int


def position_of(community: Community, result: Harvest) -> int | None:
    """The position of the community with exactly these members."""
    position = _positions_by_array(result).get(id(community.internal.roles))
    if position is None and community in result:
        return result.index(community)
    return position


@remembered
def _positions_by_array(result: Harvest) -> dict[int, int]:
    """Copies of a community share its array of members, so most look-ups need no comparing."""
    return {id(each.internal.roles): position for position, each in enumerate(result)}


def shared_share(first: Community, second: Community) -> float:
    """The share of the roles in either that are in both."""
    roles, others = first.internal.roles, second.internal.roles
    shared = len(np.intersect1d(roles, others, assume_unique=True))
    return shared / (len(roles) + len(others) - shared)


def successor(community: Community, result: Sequence[Community]) -> int | None:
    """The position of the same community, or else of the one most like it, if that is close."""
    size, best, most = len(community.internal.roles), None, 0.0
    for position, each in enumerate(result):
        if LEAST_SHARED * size <= len(each.internal.roles) <= size / LEAST_SHARED:
            if (share := shared_share(community, each)) > most:
                best, most = position, share
            if share == 1:
                break
    return best if most >= LEAST_SHARED else None


def flow_of(arrow: Arrow, result: Harvest) -> Flow | None:
    """The flow behind an arrow of this harvest's map, or None if it has no such arrow."""
    levels = _upwards(result)
    if not 0 <= arrow.above < len(levels) or arrow.sender == arrow.receiver:
        return None
    level = levels[arrow.above]
    is_known = 0 <= arrow.sender < len(level) and 0 <= arrow.receiver < len(level)
    return Flow(level[arrow.sender], level[arrow.receiver]) if is_known else None


def arrow_of(flow: Flow | None, result: Harvest) -> Arrow | None:
    """The arrow between the same communities, or else between their successors in `result`."""
    if flow is None:
        return None
    for above, level in enumerate(_upwards(result)):
        sender, receiver = (position_of(end, level) for end in flow)
        if sender is not None and receiver is not None:
            return Arrow(above, sender, receiver)
    sender, receiver = (successor(end, result) for end in flow)
    if sender is None or receiver is None or sender == receiver:
        return None
    return Arrow(0, sender, receiver)


def _upwards(result: Harvest) -> list[Harvest]:
    """The harvest, and then each coarser level."""
    coarser, _ = result.internal.other_levels or ((), ())
    return [result, *coarser[::-1]]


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


class Zoom(NamedTuple):
    """A window of the matrix. With a `block`, each side counts from the same side of that block."""

    window: Window
    block: Community | None = None

    def pinned_to(self, result: Harvest, preferred: int | None) -> "Zoom":
        """Tied to the block at `preferred` if that is in sight, or else to the largest in sight."""
        if self.block is not None:
            return self
        blocks = _block_windows(result)
        if (position := _most_seen(self.window, blocks, preferred)) is None:
            return self
        return Zoom(Window(*(np.array(self.window) - blocks[position]).tolist()), result[position])

    def placed_in(self, result: Harvest) -> "Zoom | None":
        """In the rows and columns of this harvest. None if its block is gone."""
        if self.block is None:
            return self
        if (position := successor(self.block, result)) is None:
            return None
        block = _block_windows(result)[position]
        window = Window(*np.maximum(block + np.array(self.window), 0).tolist())
        return Zoom(window if min(window.shape) > 0 else Window(*block.tolist()))
