"""Finding a community, and a window around it, again in a harvest that has changed."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dircomm_core.community.model import Community
from dircomm_core.compiled import Array
from dircomm_core.layout.matrix import Window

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


class Anchor(NamedTuple):
    """A window of the matrix, tied to a block."""

    community: Community
    margins: Window  # how far each side of the window lies from the same side of the block

    @classmethod
    def of(
        cls, window: Window, result: Sequence[Community], preferred: int | None
    ) -> "Anchor | None":
        """Tied to the preferred block if that is in sight, or else to the largest in sight."""
        blocks = _blocks(result)
        heights = np.diff(np.clip(blocks[:, :2], window.top, window.bottom))[:, 0]
        seen = heights * np.diff(np.clip(blocks[:, 2:], window.left, window.right))[:, 0]
        if not seen.any():
            return None
        position = preferred if preferred is not None and seen[preferred] else int(seen.argmax())
        return cls(result[position], Window(*(np.array(window) - blocks[position]).tolist()))

    def window_in(self, result: Sequence[Community]) -> Window | None:
        """Around the block as it lies in this harvest. None if the block is gone."""
        position = successor(self.community, result)
        if position is None:
            return None
        block = _blocks(result)[position]
        window = Window(*np.maximum(block + np.array(self.margins), 0).tolist())
        return window if min(window.shape) > 0 else Window(*block.tolist())


def _blocks(result: Sequence[Community]) -> Array:
    """The top, bottom, left and right of each, without the cost of a whole layout."""
    rows = np.cumsum([0, *(len(each.internal.source_nodes) for each in result)])
    columns = np.cumsum([0, *(len(each.internal.terminal_nodes) for each in result)])
    return np.column_stack([rows[:-1], rows[1:], columns[:-1], columns[1:]])
