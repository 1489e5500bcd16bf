"""Sets of numbers as the rows of a sparse matrix."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse

from dircomm_core.compiled import Array


def incidence(sets: Sequence[Array], count: int) -> sparse.csr_array:
    """Return a row for each set and `count` columns, with 1 where the set holds the number."""
    offsets = np.cumsum([0, *map(len, sets)])
    arrays = (np.ones(offsets[-1]), np.concatenate(sets), offsets)
    return sparse.csr_array(arrays, shape=(len(sets), count))
