"""Rohe and Yu's DI-SIM: k-means on the left and on the right singular vectors of Q."""

import math
import warnings

import numpy as np
from scipy import sparse

from dircomm_core.compiled import Array
from dircomm_core.errors import InputError
from dircomm_core.role_graph import RoleGraph

_DEFAULT_COUNT = 10
_MOST_ENTRIES = 100_000_000  # of the singular vectors
_SOLVER_WORK, _SOLVER_ITERATIONS = 2e10, (20, 300)
_KMEANS_WORK, _KMEANS_STARTS = 3e7, (1, 100)
_KMEANS_SAMPLE = 50_000


def disim_groups(graph: RoleGraph, small: Array, count: int | None, seed: int) -> Array:
    """A group for every role, or −1.

    Each directional component has a singular value of 1, so a few tiny ones would use up all the
    vectors. The `small` ones therefore stay whole, and the rest is cut into `count` groups.
    """
    nodes = len(graph.degrees) // 2
    active = np.flatnonzero((graph.degrees > 0) & (small < 0))
    groups = np.where(small < 0, -1, small + len(small))
    if len(active):
        sources, terminals = np.split(active, [np.searchsorted(active, nodes)])
        weights = graph.weights if len(graph.weights) else np.ones(len(graph.neighbours))
        roles = sparse.csr_array((weights, graph.neighbours, graph.offsets), (2 * nodes,) * 2)
        block = roles[sources][:, terminals].astype(np.float64)
        groups[active] = _co_cluster(block, _checked_count(count, block.shape), seed)
    return groups


def _checked_count(count: int | None, shape: tuple[int, int]) -> int:
    if count is None:
        return min(_DEFAULT_COUNT, math.isqrt(min(shape)))
    most = min(*shape, max(_MOST_ENTRIES // sum(shape), _DEFAULT_COUNT))
    if count > most:
        raise InputError(
            f"DI-SIM can look for at most {most:,} communities in this network, not {count:,}."
        )
    return count


def _co_cluster(block: sparse.csr_array, count: int, seed: int) -> Array:
    """The groups of the rows, then of the columns."""
    from scipy.optimize import linear_sum_assignment
    from scipy.sparse.csgraph import connected_components

    both = sparse.block_array([[None, block], [sparse.csr_array(block.shape[::-1]), None]])
    pieces, piece_of = connected_components(both, directed=False)
    if pieces >= count:
        return piece_of
    left, right = _singular_vectors(block, piece_of[block.shape[0] :], count, seed)
    count = right.shape[1]
    rows, columns = _kmeans(left, count, seed), _kmeans(right, count, seed)
    edges = block.tocoo()
    common = sparse.coo_array((edges.data, (rows[edges.row], columns[edges.col])), (count, count))
    partners = linear_sum_assignment(common.toarray(), maximize=True)[1]
    return np.concatenate([partners[rows], columns])


def _singular_vectors(
    block: sparse.csr_array, column_pieces: Array, count: int, seed: int
) -> tuple[Array, Array]:
    """Q's leading left and right vectors. The solver works on a block of them, so that repeated
    singular values are all found, and it gives its best so far when its budget runs out."""
    from scipy.sparse.linalg import aslinearoperator, lobpcg

    row_roots, column_roots = np.sqrt(block.sum(axis=1)), np.sqrt(block.sum(axis=0))
    q = sparse.diags_array(1 / row_roots) @ block @ sparse.diags_array(1 / column_roots)
    start = np.random.default_rng(seed).standard_normal((len(column_roots), count))
    for piece in range(column_pieces.max() + 1):  # these vectors are known exactly
        start[:, piece] = column_roots * (column_pieces == piece)
    start /= np.linalg.norm(start, axis=0)
    work = count * (4 * q.nnz + 20 * count * len(start))
    iterations = int(np.clip(_SOLVER_WORK / work, *_SOLVER_ITERATIONS))
    with warnings.catch_warnings(action="ignore", category=UserWarning):
        gram = aslinearoperator(q.T) @ aslinearoperator(q)
        values, right = lobpcg(gram, start, tol=1e-4, maxiter=iterations)
    right = right[:, values > 1e-10]  # past Q's rank the vectors are arbitrary
    left = q @ right
    return left / np.linalg.norm(left, axis=0), right


def _kmeans(points: Array, count: int, seed: int) -> Array:
    from sklearn.cluster import KMeans
    from sklearn.exceptions import ConvergenceWarning
    from threadpoolctl import threadpool_limits

    sample = points[np.random.default_rng(seed).permutation(len(points))[:_KMEANS_SAMPLE]]
    starts = int(np.clip(_KMEANS_WORK / (sample.size * count), *_KMEANS_STARTS))
    # It warns when there are fewer distinct points than clusters, which only gives fewer groups.
    # On one thread its sums, and so its clusters, are the same on every machine.
    quiet = warnings.catch_warnings(action="ignore", category=ConvergenceWarning)
    with quiet, threadpool_limits(1, "openmp"):
        return KMeans(count, n_init=starts, random_state=seed).fit(sample).predict(points)
