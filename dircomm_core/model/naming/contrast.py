"""Count the words of communities, and score each against the other nodes.

The measure is the log-likelihood ratio, which CiteSpace also uses to label groups of cited works.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.special import rel_entr

from dircomm_core.compiled import Array
from dircomm_core.model.network.model import Network

_MOST_NODES = 200_000  # the best connected; this bounds time and memory
_UNSEEN = 10  # imagined other nodes without the word, so that a lone community has words too
_EXCLUSIVENESS = 0.25


class Usage(NamedTuple):
    """Which nodes have which words."""

    nodes: Array  # sorted
    holders: sparse.csr_array  # these nodes by words
    totals: Array  # by word


class Contrast(NamedTuple):
    """The words that two or more of one community's members have."""

    words: Array
    counts: Array
    scores: Array  # 0 unless the members have it more often than the others
    usual: Array  # the share that have it, of the members and the others together
    held: Array  # the share of those that are members
    size: int  # its members among `Usage.nodes`


def usage_of(nodes: Array, holders: sparse.csr_array) -> Usage:
    return Usage(nodes, holders, np.bincount(holders.indices, minlength=holders.shape[1]))


def best_connected(network: Network, nodes: Array) -> Array:
    """Return as many of these sorted nodes as are worth indexing."""
    if len(nodes) <= _MOST_NODES:
        return nodes
    degrees = network.internal.graph.degrees.reshape(2, -1)[:, nodes].sum(axis=0)
    return np.sort(nodes[np.argsort(-degrees, kind="stable")[:_MOST_NODES]])


def contrasts(
    network: Network, usage: Usage, communities: Sequence[Array], wholes: Sequence[Array] | None
) -> Iterator[Contrast]:
    """Yield one for each community, given by its role numbers.

    The others are the rest of the network. With `wholes`, which has the roles of each community's
    parent, a word must also tell it from the rest of that, and `usual` and `held` refer to that.
    """
    sizes, counts = _counted(network, usage, communities)
    counts.data[counts.data < 2] = 0
    counts.eliminate_zeros()
    rows = np.repeat(np.arange(len(sizes)), np.diff(counts.indptr))
    here, size = counts.data, sizes[rows]
    totals, everyone = usage.totals[counts.indices], np.full(len(rows), len(usage.nodes))
    scores = _scores(here, size, totals, everyone)
    if wholes is not None and len(rows):
        distinct = {id(each): each for each in wholes}  # siblings share one array
        places = {key: place for place, key in enumerate(distinct)}
        owners = np.array([places[id(each)] for each in wholes])[rows]
        whole_sizes, whole_counts = _counted(network, usage, list(distinct.values()))
        whole_counts.sort_indices()
        # Where communities overlap, a part can have members that its whole lacks.
        totals = np.maximum(np.ravel(whole_counts[owners, counts.indices]), here)
        everyone = np.maximum(whole_sizes[owners], size + totals - here)
        # Against its whole alone, a part would be named after any word that two members share.
        scores = np.sqrt(scores * _scores(here, size, totals, everyone))
    columns = counts.indices, here, scores, totals / everyone, here / totals
    for first, end, members in zip(counts.indptr, counts.indptr[1:], sizes.tolist(), strict=False):
        words, found, scored, usual, held = (each[first:end] for each in columns)
        yield Contrast(words, found, scored, usual, held, members)


def _counted(
    network: Network, usage: Usage, communities: Sequence[Array]
) -> tuple[Array, sparse.csr_array]:
    """Each community's indexed members in either role, and how many of them have each word."""
    nodes, held = usage.nodes, np.concatenate(communities) % network.node_count
    rows = np.repeat(np.arange(len(communities)), [len(roles) for roles in communities])
    places = np.searchsorted(nodes, held).clip(max=len(nodes) - 1)
    known = nodes[places] == held
    entries = np.ones(known.sum(), bool), (rows[known], places[known])
    # By way of COO, since the CSR constructor of SciPy 1.13.0 keeps an entry that is given twice.
    members = sparse.coo_array(entries, (len(communities), len(nodes))).tocsr().astype(np.int32)
    return np.diff(members.indptr), members @ usage.holders


def _scores(here: Array, size: Array, total: Array, everyone: Array) -> Array:
    """The ratio alone favours words that many others have too, such as the field's own name."""
    ratio = np.maximum(_likelihood_ratio(here, size, total, everyone), 0)
    return ratio * (here / total) ** _EXCLUSIVENESS


def _likelihood_ratio(here: Array, size: Array, total: Array, everyone: Array) -> Array:
    """Half of G² for the table of members and others by use; 0 unless members use it more."""
    here, size = here.astype(float), size.astype(float)
    is_commoner = (here * everyone > size * total) | (size == everyone)
    everyone = everyone + _UNSEEN
    usual, rest = total / everyone, everyone - size
    ratio = rel_entr(here, size * usual) + rel_entr(size - here, size * (1 - usual))
    ratio += rel_entr(total - here, rest * usual)
    ratio += rel_entr(rest - total + here, rest * (1 - usual))
    return np.where(is_commoner, ratio, 0)
