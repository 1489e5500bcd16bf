"""Plain dense versions of the paper's definitions, to check the kernels against."""

import numpy as np
from hypothesis import strategies as st
from scipy.sparse.csgraph import connected_components


@st.composite
def matrices(draw, weighted=None, most_nodes=12):
    """Adjacency matrices with at least one edge and no self-loop."""
    nodes = draw(st.integers(2, most_nodes))
    random = np.random.default_rng(draw(st.integers(0, 2**32)))
    matrix = (random.random((nodes, nodes)) < draw(st.floats(0.05, 0.7))).astype(float)
    np.fill_diagonal(matrix, 0)
    matrix[0, 1] = 1
    if draw(st.booleans()) if weighted is None else weighted:
        matrix *= random.uniform(0.2, 5, matrix.shape)
    return matrix


def laplacian(matrix):
    roots = np.sqrt(np.outer(matrix.sum(axis=1), matrix.sum(axis=0)))
    return np.divide(matrix, roots, out=np.zeros_like(matrix), where=roots > 0)


def cut_and_volume(matrix, sources, terminals):
    rows, columns = (np.isin(np.arange(len(matrix)), part) for part in (sources, terminals))
    cut = matrix[rows][:, ~columns].sum() + matrix[~rows][:, columns].sum()
    return cut, matrix[rows].sum() + matrix[:, columns].sum()


def hard_threshold(z, rho):
    order = np.argsort(-z, kind="stable")
    count = np.argmax([np.linalg.norm(z[order[:k]]) - rho * k for k in range(len(z) + 1)])
    u = np.zeros_like(z)
    u[order[:count]] = z[order[:count]]
    return u / (np.linalg.norm(u) or 1)


def soft_threshold(z, alpha):
    """Bisection for the d at which the scaled S(z, d) meets the constraint."""
    low, high = 0.0, z.max()
    u = np.zeros_like(z)
    for _ in range(100 if high else 0):
        d = (low + high) / 2
        u = alpha / (2 * d * (1 - alpha)) * np.maximum(z - d, 0)
        low, high = (d, high) if (1 - alpha) * u @ u + alpha * u.sum() > 1 else (low, d)
    return u


def pieces(matrix, sources, terminals):
    """The count of D-connected pieces of a block, and the piece of each source, then terminal."""
    block = matrix[list(sources)][:, list(terminals)] > 0
    rows, columns = block.shape
    square = np.block([[np.zeros((rows, rows)), block], [block.T, np.zeros((columns, columns))]])
    return connected_components(square, directed=False)


def blocks(*shapes):
    """Complete blocks on nodes of their own, and the sources and terminals of each."""
    matrix = np.zeros((np.sum(shapes),) * 2)
    parts, start = [], 0
    for rows, columns in shapes:
        middle, end = start + rows, start + rows + columns
        matrix[start:middle, middle:end] = 1
        parts.append((list(range(start, middle)), list(range(middle, end))))
        start = end
    return matrix, parts


def members(communities):
    return [(sorted(each.sources), sorted(each.terminals)) for each in communities]
