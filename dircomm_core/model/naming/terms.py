"""The terms that mark a community: those that its members use, and the other nodes seldom do."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from scipy import sparse

from dircomm_core.compiled import Array
from dircomm_core.memo import remembered
from dircomm_core.model.attributes.descriptions import cells_at, descriptions_of, split_items
from dircomm_core.model.attributes.words import is_unspaced
from dircomm_core.model.naming.contrast import Usage, best_connected, contrasts, usage_of
from dircomm_core.model.naming.phrases import WORD, Phrases, find_phrases
from dircomm_core.model.network.model import Network

_LONGEST_TITLE, _LONGEST_KEYWORDS = 300, 1000
_CANDIDATES = 60
_PHRASE_BONUS, _KEYWORD_BONUS = 1.4, 1.3  # these read as subjects, where a lone word may not
_FULLER_SHARE = 0.25  # a word gives way to a phrase that holds it and has this share of its score
_STEM = 6  # words that agree in this many letters count as one


class Term(NamedTuple):
    text: str
    members: int  # that use it
    share: float  # of the members that have a title or keywords
    score: float


@dataclass(frozen=True)
class _Index:
    usage: Usage  # of phrases, by the nodes with a title or keywords
    bonuses: Array
    phrases: Phrases
    _worded: dict[int, tuple[str, frozenset[str]]] = field(default_factory=dict)

    def worded(self, phrase: int) -> tuple[str, frozenset[str]]:
        """Its text, and the stems by which it is seen to repeat another."""
        if phrase not in self._worded:
            text = self.phrases.spelled(phrase)
            self._worded[phrase] = text, _stems(text)
        return self._worded[phrase]


def marking_terms(
    network: Network, communities: Sequence[Array], wholes: Sequence[Array] | None = None
) -> list[Iterator[Term]]:
    """For each community, given by its role numbers, its terms from the most marking down.

    Each term has a word that the terms before it lack. `wholes` is as `contrasts` takes it.
    """
    index = _index(network) if communities else None
    if index is None:
        return [iter(()) for _ in communities]
    return [
        _distinct(index, words, counts, scores * index.bonuses[words], size)
        for words, counts, scores, _, _, size in contrasts(
            network, index.usage, communities, wholes
        )
    ]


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
    return _Index(usage_of(nodes, holders), bonuses, phrases)


def _described_nodes(network: Network, columns: list[str]) -> Array:
    if not columns:
        return np.empty(0, np.int64)
    filled = [network.attributes[column].notna().to_numpy() for column in columns]
    nodes = best_connected(network, np.flatnonzero(np.any(filled, axis=0)))
    written = [pc.binary_length(cells_at(network, each, nodes)).to_numpy() for each in columns]
    return nodes[np.any(written, axis=0)]
