"""Small directional components in the refinement.

They are never cut. No edge leads out of one, but a tie can join it to its nodes' other roles.
"""

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.model.community.components import is_small
from dircomm_core.model.community.model import Community
from dircomm_core.model.harvest.result import Harvest


class SmallComponents:
    """The small directional components that a harvest took whole, without growing them."""

    def __init__(self, grown: Harvest) -> None:
        members = [each.internal.roles for each in grown if each.kind == "component"]
        self._network = grown.network
        self.roles = np.concatenate([np.empty(0, np.int32), *members])
        self._owners = np.repeat(np.arange(len(members)), [len(each) for each in members])

    def made_whole(self, labels: Array) -> Array:
        """Return labels in which each component has its most common label; a new one for −1."""
        if not len(self.roles):
            return labels
        span = int(labels.max()) + 2
        pairs, counts = np.unique(self._owners * span + labels[self.roles] + 1, return_counts=True)
        pairs = pairs[np.lexsort((-counts, pairs // span))]
        common = pairs[np.diff(pairs // span, prepend=-1) > 0] % span - 1
        labels = labels.copy()
        chosen = np.where(common >= 0, common, span - 1 + np.cumsum(common < 0) - 1)
        labels[self.roles] = chosen[self._owners]
        return labels

    def set_apart(
        self, blocks: list[Array], isolated: Array | None = None
    ) -> tuple[list[Array], list[Community]]:
        """The other blocks, and the small ones that are just components, most edges first.

        A block whose roles are all marked `isolated` is among the latter too.
        """
        offsets, nodes = self._network.internal.graph.offsets, self._network.node_count
        if not blocks or (not len(self.roles) and isolated is None):
            return blocks, []
        belongs = np.zeros(2 * nodes, bool)
        belongs[self.roles] = True
        roles, starts = np.concatenate(blocks), np.cumsum([0, *map(len, blocks[:-1])])
        edges = np.add.reduceat((offsets[roles + 1] - offsets[roles]) * (roles < nodes), starts)
        apart = np.logical_and.reduceat(belongs[roles], starts) & is_small(self._network, edges)
        if isolated is not None:
            apart |= np.logical_and.reduceat(isolated[roles], starts)
        order = sorted(np.flatnonzero(apart), key=lambda place: (-edges[place], blocks[place][0]))
        components = [Community(self._network, blocks[place], "component") for place in order]
        return [blocks[place] for place in np.flatnonzero(~apart)], components
