"""The terms that mark a community: those that its members use, and the other nodes seldom do.

The measure is the log-likelihood ratio, which CiteSpace also uses to label groups of cited works.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from scipy import sparse
from scipy.special import rel_entr

from dircomm_core.compiled import Array
from dircomm_core.memo import remembered
from dircomm_core.model.attributes.descriptions import cells_at, descriptions_of, split_items
from dircomm_core.model.attributes.words import is_unspaced
from dircomm_core.model.naming.phrases import WORD, Phrases, find_phrases
from dircomm_core.model.network.model import Network

_MOST_NODES = 200_000  # the best connected; this bounds time and memory
_LONGEST_TITLE, _LONGEST_KEYWORDS = 300, 1000
_CANDIDATES = 60
_UNSEEN = 10  # imagined other nodes without the term, so that a lone community has terms too
_PHRASE_BONUS, _KEYWORD_BONUS = 1.4, 1.3  # these read as subjects, where a lone word may not
_EXCLUSIVENESS = 0.25
_FULLER_SHARE = 0.25  # a word gives way to a phrase that holds it and has this share of its score
_STEM = 6  # words that agree in this many letters count as one


class Term(NamedTuple):
    text: str
    members: int  # that use it
    share: float  # of the members that have a title or keywords
    score: float


@dataclass(frozen=True)
class _Index:
    nodes: Array  # sorted: those with a title or keywords
    holders: sparse.csr_array  # these nodes by phrases
    totals: Array
    bonuses: Array
    phrases: Phrases
    _worded: dict[int, tuple[str, frozenset[str]]] = field(default_factory=dict)

    def worded(self, phrase: int) -> tuple[str, frozenset[str]]:
        """Its text, and the stems by which it is seen to repeat another."""
        if phrase not in self._worded:
            text = self.phrases.spelled(phrase)
            self._worded[phrase] = text, _stems(text)
        return self._worded[phrase]


def marking_terms(network: Network, communities: Sequence[Array]) -> list[Iterator[Term]]:
    """For each community, given by its role numbers, its terms from the most marking down.

    Each term has a word that the terms before it lack.
    """
    index = _index(network) if communities else None
    if index is None:
        return [iter(()) for _ in communities]
    members = _members(communities, network.node_count, index.nodes)
    sizes = np.diff(members.indptr)
    counts = members @ index.holders
    counts.data[counts.data < 2] = 0
    counts.eliminate_zeros()
    size = np.repeat(sizes, np.diff(counts.indptr))
    totals = index.totals[counts.indices]
    scores = _likelihood_ratio(counts.data, size, totals, len(index.nodes))
    # The ratio alone favours words that much of the network uses, such as the field's own name.
    scores *= index.bonuses[counts.indices] * (counts.data / totals) ** _EXCLUSIVENESS
    parts = map(slice, counts.indptr[:-1], counts.indptr[1:])
    return [
        _distinct(index, counts.indices[part], counts.data[part], scores[part], described)
        for part, described in zip(parts, sizes.tolist(), strict=True)
    ]


def _likelihood_ratio(here: Array, size: Array, total: Array, everyone: int) -> Array:
    """Half of G² for the table of members and others by use; 0 unless members use it more."""
    here, size = here.astype(float), size.astype(float)
    is_commoner = (here * everyone > size * total) | (size == everyone)
    everyone += _UNSEEN
    usual, rest = total / everyone, everyone - size
    ratio = rel_entr(here, size * usual) + rel_entr(size - here, size * (1 - usual))
    ratio += rel_entr(total - here, rest * usual)
    ratio += rel_entr(rest - total + here, rest * (1 - usual))
    return np.where(is_commoner, ratio, 0)


def _distinct(
    index: _Index, phrases: Array, counts: Array, scores: Array, size: int
) -> Iterator[Term]:
    best = np.flatnonzero(scores > 0)
    if len(best) > _CANDIDATES:
        best = best[scores[best] >= np.partition(scores[best], -_CANDIDATES)[-_CANDIDATES]]
    best = best[np.lexsort((phrases[best], -scores[best]))][:_CANDIDATES]
    phrases, counts, scores = phrases[best], counts[best], scores[best]
    sizes = index.phrases.sizes[phrases]
    used: set[str] = set()
    for place, score in enumerate(scores.tolist()):
        text, stems = index.worded(phrases[place])
        if not used.isdisjoint(stems) or (is_unspaced(text[0]) and any(text in s for s in used)):
            continue
        count = counts[place]
        if sizes[place] == WORD and not is_unspaced(text[0]):
            for other in np.flatnonzero((sizes > WORD) & (scores >= _FULLER_SHARE * score)):
                fuller, more = index.worded(phrases[other])
                if stems < more and (used.isdisjoint(more) or 2 * counts[other] > count):
                    text, stems, count = fuller, more, counts[other]
                    break
        used |= stems
        yield Term(text, int(count), float(count / size), score)


def _stems(text: str) -> frozenset[str]:
    stems = set()
    for word in re.split(r"[ \-‐‑]", text.casefold()):
        if any(map(is_unspaced, word)):
            width = 2 if max(word) >= "\u3000" else 4  # Thai spells with letters
            stems |= {word[at : at + width] for at in range(max(len(word) - width + 1, 1))}
        elif len(word) > 2 or word == text.casefold():
            stems.add(re.sub("^(?:[وب]?ال|لل)|s$", "", word)[:_STEM])
    return frozenset(stems or [text])


def _members(communities: Sequence[Array], count: int, nodes: Array) -> sparse.csr_array:
    """Communities by these nodes: 1 for a member in either role."""
    held = np.concatenate(communities) % count
    rows = np.repeat(np.arange(len(communities)), [len(roles) for roles in communities])
    places = np.searchsorted(nodes, held).clip(max=len(nodes) - 1)
    known = nodes[places] == held
    entries = np.ones(known.sum(), bool), (rows[known], places[known])
    # By way of COO, since the CSR constructor of SciPy 1.13.0 keeps an entry that is given twice.
    return sparse.coo_array(entries, (len(communities), len(nodes))).tocsr().astype(np.int32)


@remembered
def _index(network: Network) -> _Index | None:
    described = descriptions_of(network)
    nodes = _described_nodes(network, [*filter(None, [described.title]), *described.keywords])
    if not len(nodes):
        return None
    texts, owners = [], []
    if described.title is not None:
        titles = cells_at(network, described.title, nodes)
        texts.append(pc.utf8_slice_codeunits(titles, 0, _LONGEST_TITLE))
        owners.append(np.arange(len(nodes)))
    lacking = np.arange(len(nodes))
    for column in described.keywords:  # a database's own terms are vaguer than the authors'
        cells = cells_at(network, column, nodes[lacking])
        cells = pc.utf8_slice_codeunits(cells, 0, _LONGEST_KEYWORDS)
        items, rows = split_items(cells, described.separators[column])
        texts.append(items)
        owners.append(lacking[rows])
        lacking = np.delete(lacking, rows)
    encoded = pa.concat_arrays(texts).dictionary_encode()
    distinct = encoded.dictionary
    if not len(distinct):
        return None
    places = np.concatenate(owners), encoded.indices.to_numpy()
    phrases = find_phrases(distinct, np.bincount(places[1]))
    has_text = sparse.coo_array(
        (np.ones(len(encoded), bool), places), (len(nodes), len(distinct))
    ).tocsr()
    holders = (has_text @ phrases.holders).astype(np.int32)
    bonuses = np.interp(phrases.sizes, [2, WORD, 2 * WORD], [0.8, 1, _PHRASE_BONUS])
    bonuses *= np.where(phrases.stands_alone, _KEYWORD_BONUS, 1)
    totals = np.bincount(holders.indices, minlength=holders.shape[1])
    return _Index(nodes, holders, totals, bonuses, phrases)


def _described_nodes(network: Network, columns: list[str]) -> Array:
    if not columns:
        return np.empty(0, np.int64)
    filled = [network.attributes[column].notna().to_numpy() for column in columns]
    nodes = np.flatnonzero(np.any(filled, axis=0))
    if len(nodes) > _MOST_NODES:
        degrees = network.internal.graph.degrees.reshape(2, -1)[:, nodes].sum(axis=0)
        nodes = np.sort(nodes[np.argsort(-degrees, kind="stable")[:_MOST_NODES]])
    written = [pc.binary_length(cells_at(network, each, nodes)).to_numpy() for each in columns]
    return nodes[np.any(written, axis=0)]
