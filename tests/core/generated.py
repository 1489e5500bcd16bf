"""Networks that stay the same for good: NumPy freezes the stream of `RandomState`."""

import numpy as np


def nested_blocks(sizes, inside, between, seed, *, family=2, closeness=4, faintness=None):
    """Blocks, which are closer within each `family` of them. A node's two roles lie apart.

    With a `faintness`, edges get weights with no ties, and those between blocks are that light.
    """
    random = np.random.RandomState(seed)
    groups = np.repeat(np.arange(len(sizes)), sizes)
    rows, columns = groups[:, None], random.permutation(groups)[None, :]
    apart = np.where(rows // family == columns // family, closeness * between, between)
    chances = np.where(rows == columns, inside, apart)
    matrix = (random.random_sample(chances.shape) < chances).astype(float)
    np.fill_diagonal(matrix, 0)
    if faintness is not None:
        matrix *= random.uniform(0.5, 2, matrix.shape) * np.where(rows == columns, 1, faintness)
    return matrix
