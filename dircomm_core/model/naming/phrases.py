"""The words and phrases that recur in texts, and which text has which."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from scipy import sparse

from dircomm_core.compiled import Array
from dircomm_core.model.attributes.text import TEXT
from dircomm_core.model.attributes.words import (
    ELISION,
    Words,
    folded,
    function_words,
    split_words,
)

WORD = 4  # sizes are in characters of an unspaced script, and a word counts as this many
_LARGEST = 4 * WORD
_FRAGMENT_SHARE = 0.8  # "Monte" is no term if this share of its uses are in "Monte Carlo"
_LOWER_CASE_SHARE = 0.3  # of a word's uses; from there on it is shown in lower case
_CUSTOMARY = 0.02  # what a capital counts for at the start of a text, or in a heading
_LONGEST_ACRONYM = 5


@dataclass(frozen=True)
class Phrases:
    """`holders` has a row for each text and a column for each phrase."""

    holders: sparse.csr_array
    sizes: Array
    stands_alone: Array  # whether some text, such as a keyword, is just this phrase
    _starts: Array  # the place among the words of a use in its usual spelling
    _lengths: Array
    _words: Words
    _shown: pa.Array  # each of `_words.written` in the case that it has inside a sentence

    def spelled(self, phrase: int) -> str:
        start = int(self._starts[phrase])
        parts = [
            ("" if self._words.touches[place] else " ")
            + self._shown[self._words.forms[place]].as_py()
            for place in range(start, start + int(self._lengths[phrase]))
        ]
        return re.sub(ELISION, "", "".join(parts).lstrip())


class _Runs(NamedTuple):
    """The uses of all recurring runs of one number of words."""

    starts: Array
    runs: Array  # which run each use is of
    sizes: Array
    counts: Array  # for each run
    whole: Array  # for each run, whether it could be a term


def find_phrases(texts: pa.Array, uses: Array) -> Phrases:
    """Each text counts `uses` times. A phrase is used twice or more, and is no mere fragment."""
    words = split_words(texts)
    lower = folded(words.written)
    keys, weights = _keys(lower), uses[words.texts].astype(float)
    form_counts = np.bincount(words.forms, weights, len(lower))
    spellings = lower.dictionary_encode().indices.to_numpy()
    spelling_counts = np.bincount(spellings, form_counts)[spellings]
    is_rare_spelling = 2 * spelling_counts < np.bincount(keys, form_counts)[keys]
    oddities = np.append(0, np.cumsum(is_rare_spelling[words.forms]))
    text_lengths = np.bincount(words.texts, minlength=len(texts))

    rows, columns, described, total = [], [], [], 0
    for length, current in enumerate(_runs_by_length(words, lower, keys, weights), 1):
        kept, count = current.whole[current.runs], int(current.whole.sum())
        starts, phrases = current.starts[kept], (np.cumsum(current.whole) - 1)[current.runs[kept]]
        usual = np.full(count, np.iinfo(np.int64).max)
        np.minimum.at(usual, phrases, (oddities[starts + length] - oddities[starts]) << 32 | starts)
        sizes, alone = np.zeros(count, np.int64), np.zeros(count, bool)
        sizes[phrases] = current.sizes[kept]
        rows.append(words.texts[starts])
        alone[phrases[text_lengths[rows[-1]] == length]] = True
        columns.append((phrases + total).astype(np.int32))
        described.append((sizes, alone, usual & 0xFFFFFFFF, np.full(count, length)))
        total += count
    places = np.concatenate(rows), np.concatenate(columns)
    holders = sparse.coo_array((np.ones(len(places[0]), bool), places), (len(texts), total)).tocsr()
    sizes, alone, starts, lengths = map(np.concatenate, zip(*described, strict=True))
    shown = _in_sentence_case(words, spellings, weights)
    return Phrases(holders, sizes, alone, starts, lengths, words, shown)


def _runs_by_length(words: Words, lower: pa.Array, keys: Array, weights: Array) -> Iterator[_Runs]:
    """Yield the runs of one word, of two, and so on. Only a run that recurs is made longer."""
    parting, linking = (
        _true(pc.is_in(lower, folded(pa.array(function_words(kind), TEXT))))[words.forms]
        for kind in ("parting", "linking")
    )
    is_wordy = _true(pc.match_substring_regex(lower, r"\pL.|.\pL"))[words.forms] | words.unspaced
    can_end, keys = is_wordy & ~linking, keys[words.forms]
    word_sizes = np.where(words.unspaced, 1, WORD).astype(np.int8)
    joins = np.append(words.follows & ~parting, False)

    def counted(starts: Array, runs: Array, sizes: Array, length: int) -> _Runs:
        counts = np.bincount(runs, weights[starts])
        whole = np.zeros(len(counts), bool)
        whole[runs] = can_end[starts] & can_end[starts + length - 1] & (sizes > 1)
        recurs = counts[runs] > 1
        return _Runs(starts[recurs], runs[recurs], sizes[recurs], counts, whole & (counts > 1))

    starts = np.flatnonzero(~parting)
    current = counted(starts, keys[starts], word_sizes[starts], 1)
    for length in range(1, _LARGEST + 1):
        run_at = np.full(len(keys) + 1, -1)
        run_at[current.starts] = current.runs
        goes_on = joins[current.starts + length] & (run_at[current.starts + 1] >= 0)
        starts = current.starts[goes_on]
        sizes = current.sizes[goes_on] + word_sizes[starts + length]
        starts, sizes = starts[sizes <= _LARGEST], sizes[sizes <= _LARGEST]
        runs, pairs = pd.factorize(run_at[starts] << 32 | run_at[starts + 1])
        longer = counted(starts, runs, sizes, length + 1)
        for part in (pairs >> 32, pairs & 0xFFFFFFFF):
            absorbs = longer.whole & (longer.counts >= _FRAGMENT_SHARE * current.counts[part])
            current.whole[part[absorbs]] = False
        yield current
        if not len(longer.starts):
            return
        current = longer


def _keys(lower: pa.Array) -> Array:
    """A number for each word, which a plural in -s shares with its singular if that occurs too."""
    keys = pc.index_in(lower, lower).to_numpy().astype(np.int64)
    for ending, singular in (("es", ""), ("ies", "y"), ("s", "")):
        plurals = np.flatnonzero(_true(pc.ends_with(lower, ending)))
        stems = pc.utf8_replace_slice(lower.take(plurals), -len(ending), 2**30, singular)
        found = pc.index_in(stems, lower).fill_null(-1).to_numpy()
        fits = (found >= 0) & (pc.utf8_length(stems).to_numpy() > 3)
        keys[plurals[fits]] = found[fits]
    return keys


def _in_sentence_case(words: Words, spellings: Array, weights: Array) -> pa.Array:
    """Lower case, but for the capitals that a word nearly always has: "GPU", "Bayesian"."""
    written, lower = words.written, pc.utf8_lower(words.written)
    is_lower = _true(pc.equal(written, lower))
    capitals = ~is_lower[words.forms]
    in_heading = (2 * np.bincount(words.texts, capitals) > np.bincount(words.texts))[words.texts]
    by_custom = capitals & (in_heading | (np.diff(words.texts, prepend=-1) > 0))
    counts = np.bincount(words.forms, np.where(by_custom, _CUSTOMARY * weights, weights))
    totals = np.bincount(spellings, counts)
    in_lower = np.bincount(spellings, counts * is_lower)
    order = np.argsort(counts, kind="stable")
    commonest = np.zeros(len(totals), np.int64)
    commonest[spellings[order]] = order
    usual = written.take(commonest[spellings])
    shouts = _true(pc.utf8_is_upper(usual)) & ~_true(pc.match_substring_regex(usual, r"\d"))
    shouts &= pc.utf8_length(usual).to_numpy() > _LONGEST_ACRONYM
    shouts &= np.bincount(spellings[words.forms], ~by_custom)[spellings] == 0
    lowered = (in_lower >= _LOWER_CASE_SHARE * totals)[spellings] | shouts
    return pc.if_else(lowered, lower, usual)


def _true(flags: pa.Array) -> Array:
    return flags.to_numpy(zero_copy_only=False)
