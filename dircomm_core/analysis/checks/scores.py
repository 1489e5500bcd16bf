"""Agreement between two sets of communities."""

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.special import entr

from dircomm_core.compiled import Array
from dircomm_core.errors import InputError
from dircomm_core.model.community.incidence import incidence
from dircomm_core.model.community.model import Community

_PAIRS_AT_ONCE = 1 << 21


def overlapping_nmi(
    first: Iterable[Community | Iterable[Hashable]],
    second: Iterable[Community | Iterable[Hashable]],
    element_count: int | None = None,
) -> float:
    """The overlapping NMI of Lancichinetti, Fortunato and Kertész: 1 for equal covers.

    It gives about 0.5 to one community that covers everything, so report the count beside it.

    Args:
        first, second: Communities of one network, compared over its 2n roles; or plain sets.
        element_count: For plain sets, how many elements exist. By default, those that occur.

    Example:
        >>> import dircomm_core as dc
        >>> round(dc.overlapping_nmi([{1, 2, 3, 4}, {5, 6, 7, 8}], [{1, 2, 3}, {4, 5, 6, 7, 8}]), 6)
        0.561895
    """
    left: list[Any] = list(first)
    both: list[Any] = [*left, *second]
    if len(both) == len(left) or not left:
        return float(not both)
    communities = [isinstance(each, Community) for each in both]
    if all(communities):
        network = both[0].network
        sets, count = (
            [each.internal.on(network).internal.roles for each in both],
            2 * network.node_count,
        )
    elif any(communities):
        raise InputError("Compare communities with communities, or sets with sets.")
    else:
        listed = [list(set(each)) for each in both]
        codes, elements = pd.factorize(pd.Series([x for each in listed for x in each]))
        sets = np.split(codes, np.cumsum([len(each) for each in listed])[:-1])
        count = max(len(elements), element_count or 0)
    ours, theirs = incidence(sets[: len(left)], count), incidence(sets[len(left) :], count)
    return 1 - (_uncertainty(ours, theirs) + _uncertainty(theirs, ours)) / 2


def _uncertainty(cover: sparse.csr_array, given: sparse.csr_array) -> float:
    """The mean share of a community's entropy that its best match in `given` leaves."""
    count = cover.shape[1]
    shared = sparse.csr_array(cover @ given.T)
    sizes, others = np.diff(cover.indptr), np.diff(given.indptr)
    shares = []
    step = max(_PAIRS_AT_ONCE // len(others), 1)
    for start in range(0, len(sizes), step):
        size, both = sizes[start : start + step, None], shared[start : start + step].toarray()
        agree = entr(both / count) + entr((count - size - others + both) / count)
        differ = entr((size - both) / count) + entr((others - both) / count)
        own = _entropy(size[:, 0], count)
        # A community's complement explains it too, but is no match.
        left = np.where(agree >= differ, agree + differ - _entropy(others, count), np.inf)
        least = np.minimum(left.min(axis=1), own)
        shares.append(np.divide(least, own, out=np.zeros_like(own), where=own > 0))
    return float(np.concatenate(shares).mean())


def _entropy(sizes: Array, count: int) -> Array:
    return entr(sizes / count) + entr((count - sizes) / count)
