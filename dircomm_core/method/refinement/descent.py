"""Which earlier community a new one came from."""

from collections.abc import Sequence

import numpy as np

from dircomm_core.compiled import Array
from dircomm_core.model.community.model import Community
from dircomm_core.model.network.model import Network


def descendant(
    network: Network, roles: Array, earlier: Sequence[Community], owners: Array
) -> Community:
    """A refined community, with the path of the earlier one that gave it most of its roles."""
    known = owners[roles]
    known = known[known >= 0]
    parent = (
        int(np.bincount(known - (lowest := known.min())).argmax() + lowest) if len(known) else -1
    )
    origin = earlier[parent].internal.origin if parent >= 0 else None
    return Community(network, roles, "refined").internal.copy_with(origin=origin)
