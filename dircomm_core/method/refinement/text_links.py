"""Links between nodes with similar text, which count as far as the text agrees with the edges."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from scipy import sparse

from dircomm_core.compiled import Array
from dircomm_core.method.refinement import constants
from dircomm_core.model.attributes.term_weights import chosen_columns, term_weights
from dircomm_core.model.network.model import Network
from dircomm_core.role_graph import RoleGraph, read_only, row_sums
from dircomm_core.workers import Workers

_COSINE_BITS, _NODE_BITS, _ROWS_AT_ONCE = 16, 31, 1 << 15  # a sort key has all three


class NodeTexts(NamedTuple):
    """The nodes that have both an edge and text, and the TF-IDF vector of each."""

    nodes: Array
    vectors: sparse.csr_array
    weight: float  # how far they agree with the edges

    @classmethod
    def of(cls, network: Network, text: bool | Sequence[str]) -> "NodeTexts":
        graph = network.internal.graph
        nodes = np.flatnonzero(graph.degrees.reshape(2, -1).any(axis=0))
        vectors = term_weights(network, chosen_columns(network, text), nodes)
        filled = np.flatnonzero(np.diff(vectors.indptr))
        nodes, vectors = nodes[filled], vectors[filled]
        return cls(nodes, vectors, _agreement(graph, nodes, vectors))


def _agreement(graph: RoleGraph, nodes: Array, vectors: sparse.csr_array) -> float:
    """Return how far neighbours' texts are more alike than others', from 0 to 1.

    It is 2·AUC − 1, for the cosines of neighbours against those of the same nodes paired at random.
    An agreement that luck can reach gives 0.
    """
    random = np.random.default_rng(0)
    first, second = _neighbour_pairs(graph, nodes, random)
    if len(first) < 2:
        return 0.0

    def cosines(partners: Array) -> Array:
        return (vectors[first] * vectors[partners]).sum(axis=1).round(5)

    own, wins = cosines(second), np.zeros(len(first))
    for _ in range(constants.TEXT_SHUFFLES):
        others = random.permutation(second)
        wins += np.sign(own - cosines(others)) * (others != first) / constants.TEXT_SHUFFLES
    # One more pair's worth of spread, so that a handful of like pairs proves nothing.
    error = math.sqrt(wins.var() * len(wins) + 1) / len(wins)
    return float(wins.mean()) if wins.mean() > constants.TEXT_DEVIATIONS * error else 0.0


def _neighbour_pairs(graph: RoleGraph, nodes: Array, random: np.random.Generator) -> Array:
    """Return distinct pairs of places in `nodes`, one random step apart.

    A step that ends at a node without text is followed by another, since the works that an export's
    papers cite have none.
    """
    count = len(graph.degrees) // 2
    places = np.full(count, -1)
    places[nodes] = np.arange(len(nodes))

    def step(roles: Array) -> Array:
        return graph.neighbours[random.integers(graph.offsets[roles], graph.offsets[roles + 1])]

    starts = np.append(nodes, nodes + count)
    starts = starts[graph.degrees[starts] > 0]
    # Few nodes take several turns, as most walks of an export lead straight back.
    starts = np.resize(random.permutation(starts), 10 * constants.TEXT_PAIRS * bool(len(starts)))
    ends = step(starts)
    ends = np.where(places[ends % count] >= 0, ends, step(ends))
    pairs = places[np.array([starts, ends]) % count]
    pairs = pairs[:, (pairs[1] >= 0) & (pairs[0] != pairs[1])]
    firsts = np.unique(pairs.min(axis=0) * count + pairs.max(axis=0), return_index=True)[1]
    return pairs[:, np.sort(firsts)[: constants.TEXT_PAIRS]]


def nearest(vectors: sparse.csr_array, workers: Workers) -> sparse.csr_array:
    """Return each row's cosines with the rows that are most like it, which include itself."""
    postings = _strongest_postings(vectors)
    work = np.cumsum(row_sums(vectors.indptr, np.diff(postings.indptr)[vectors.indices]))
    batch = work // constants.PRODUCTS_AT_ONCE + np.arange(len(work)) // _ROWS_AT_ONCE
    cuts = [0, *(np.flatnonzero(np.diff(batch)) + 1).tolist(), len(work)]
    found = workers.map(lambda rows: _largest(vectors[slice(*rows)] @ postings), pairwise(cuts))
    return sparse.vstack(found, format="csr")


def _strongest_postings(vectors: sparse.csr_array) -> sparse.csr_array:
    """Return each term's nodes. Where that is over budget, common terms keep their heaviest."""
    postings = vectors.T.tocsr()
    lengths = np.diff(postings.indptr).astype(np.int64)
    budget = max(constants.TEXT_PRODUCTS, constants.PRODUCTS_A_NODE * vectors.shape[0])
    most = int(lengths.max())
    while most > 2 and lengths @ np.minimum(lengths, most) > budget:
        most = most * 9 // 10
    terms = np.repeat(np.arange(len(lengths)), lengths)
    order = np.argsort(2.0 * terms - postings.data, kind="stable")
    postings.data[order[np.arange(len(order)) - postings.indptr[terms] >= most]] = 0
    postings.eliminate_zeros()
    return postings


def _largest(cosines: sparse.csr_array) -> sparse.csr_array:
    """Return the matrix with only the largest entries of each row."""
    lengths, top = np.diff(cosines.indptr), (1 << _COSINE_BITS) - 1
    # Sorting one integer for each entry is several times faster than an indirect sort.
    keys = np.repeat(np.arange(len(lengths), dtype=np.int64) << _COSINE_BITS, lengths)
    keys += ((1 - np.minimum(cosines.data, 1)) * (top - 1)).astype(np.int64)
    keys <<= _NODE_BITS
    keys += cosines.indices
    keys.sort()
    lengths = np.minimum(lengths, constants.TEXT_NEIGHBOURS + 1)
    offsets = np.append(0, np.cumsum(lengths))
    keys = keys[np.arange(offsets[-1]) + np.repeat(cosines.indptr[:-1] - offsets[:-1], lengths)]
    values = (1 - (keys >> _NODE_BITS & top) / top).astype(np.float32)
    columns = (keys & (1 << _NODE_BITS) - 1).astype(np.int32)
    return sparse.csr_array((values, columns, offsets), shape=cosines.shape)


def with_links(graph: RoleGraph, nodes: Array, links: sparse.csr_array, share: float) -> RoleGraph:
    """Return the graph with `links` between `nodes` added in both directions.

    Together they weigh `share` times as much as the edges.
    """
    count, edges = len(graph.degrees) // 2, len(graph.neighbours) // 2
    weights = graph.weights[:edges] if len(graph.weights) else np.ones(edges, np.float32)
    arrays = weights, graph.neighbours[:edges] - count, graph.offsets[: count + 1]
    listed, shape = links.tocoo(), (count, count)
    scale = share * graph.degrees[:count].sum() / (2 * listed.data.sum(dtype=float))
    ends = nodes[listed.row], nodes[listed.col]
    added = sparse.csr_array((listed.data * np.float32(scale), ends), shape=shape)
    sent = sparse.csr_array(arrays, shape=shape) + added + added.T
    sent.sort_indices()
    received = sent.T.tocsr()
    offsets = np.append(sent.indptr, received.indptr[1:].astype(np.int64) + sent.nnz)
    neighbours = np.append(sent.indices + count, received.indices).astype(np.int32)
    weights = np.append(sent.data, received.data).astype(np.float32)
    return RoleGraph(*map(read_only, (offsets, neighbours, weights, row_sums(offsets, weights))))
