"""The paper's measures, for sets of labels."""

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
from scipy import sparse

from dircomm_core.errors import InputError
from dircomm_core.model.community.model import Community
from dircomm_core.model.network.convert import as_network


def as_community(
    network: Any, sources: Iterable[Hashable], terminals: Iterable[Hashable]
) -> Community:
    """The community of these labels, with its `cut`, `volume`, `size(omega)` and so on.

    Example:
        >>> import dircomm_core as dc, numpy as np
        >>> dc.as_community(np.triu(np.ones((4, 4)), 1), [0, 1], [1, 2]).cut
        2.0
    """
    network = as_network(network)
    parts = (
        network.internal.roles_of(sources, "source"),
        network.internal.roles_of(terminals, "terminal"),
    )
    if not all(len(part) for part in parts):
        raise InputError("A community needs at least one source and one terminal.")
    return Community(network, np.concatenate(parts))


def conductance(network: Any, sources: Iterable[Hashable], terminals: Iterable[Hashable]) -> float:
    """The directional conductance φ of sources S and terminals T, from 0 (tight) to 1.

    It is the weight of the edges that leave S for nodes outside T or reach T from outside S,
    over the smaller of Vol(S) + Vol(T) and the rest of the volume. It is NaN where that is 0/0,
    as for a community that holds every edge.

    Example:
        >>> import dircomm_core as dc, numpy as np
        >>> dc.conductance(np.triu(np.ones((4, 4)), 1), [0], [1])
        0.5
    """
    return as_community(network, sources, terminals).conductance


def directional_cut(first: Community, second: Community) -> float:
    """The weight of the edges from either community's sources to the other's terminals."""
    second = second.internal.on(first.network)
    adjacency = first.network.adjacency
    return float(
        adjacency[first.internal.source_nodes][:, second.internal.terminal_nodes].sum()
        + adjacency[second.internal.source_nodes][:, first.internal.terminal_nodes].sum()
    )


def laplacian(network: Any) -> sparse.csr_array:
    """Q = D_r^(−1/2) W D_c^(−1/2) in the order of `network.labels`, taking 0/0 as 0."""
    network = as_network(network)
    roots = np.sqrt(network.internal.volumes)
    scales = np.divide(1, roots, out=np.zeros_like(roots), where=roots > 0)
    rows, columns = map(sparse.diags_array, np.split(scales, 2))
    return sparse.csr_array(rows @ network.adjacency @ columns)
