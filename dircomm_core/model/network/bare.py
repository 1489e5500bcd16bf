"""A network from nothing but its graph, which is all that a worker has of it."""

import numpy as np
import pandas as pd

from dircomm_core.model.network.model import Network
from dircomm_core.role_graph import RoleGraph, read_only


def bare_network(graph: RoleGraph) -> Network:
    """Its ids are its node numbers. Its measures in the user's unit mean nothing."""
    labels = pd.RangeIndex(len(graph.degrees) // 2)
    return Network(labels, graph, read_only(np.empty(0)), graph.degrees, pd.DataFrame(index=labels))
