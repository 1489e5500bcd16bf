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


def tied_groups(tie, seed=0, nodes=1200, groups=6, degree=5, mixing=0.35):
    """A sparse matrix in which a node keeps its group as a terminal with the chance `tie`.

    Returns it with the group of each source and of each terminal.
    """
    random = np.random.RandomState(seed)
    sources = random.randint(groups, size=nodes)
    others = random.randint(groups, size=nodes)
    terminals = np.where(random.random_sample(nodes) < tie, sources, others)
    same = np.equal.outer(sources, terminals)
    chances = degree / nodes * (mixing + (1 - mixing) * groups * same)
    return (random.random_sample(chances.shape) < chances).astype(float), sources, terminals


def blocks_in_noise(count, size, density, nodes=1500, degree=8, seed=0):
    """A random network with a few dense blocks, and the sources and terminals of each."""
    random = np.random.RandomState(seed)
    matrix = random.random_sample((nodes, nodes)) < degree / nodes
    blocks = [np.split(np.arange(2 * size) + 2 * size * each, 2) for each in range(count)]
    for sources, terminals in blocks:
        matrix[np.ix_(sources, terminals)] |= random.random_sample((size, size)) < density
    return matrix.astype(float), blocks
