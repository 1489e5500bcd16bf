"""Which earlier community a new one came from."""

from collections.abc import Sequence

import numpy as np

from dircomm_core.community.model import Community
from dircomm_core.compiled import Array
from dircomm_core.network.model import Network


def descendant(
    network: Network, roles: Array, earlier: Sequence[Community], owners: Array
) -> Community:
    """A refined community, with the path of the earlier one that gave it most of its roles."""
    parents, counts = np.unique(owners[roles], return_counts=True)
    parent = parents[np.argmax(counts * (parents >= 0))]
    origin = earlier[parent].internal.origin if parent >= 0 else None
    return Community(network, roles, "refined").internal.copy_with(origin=origin)
