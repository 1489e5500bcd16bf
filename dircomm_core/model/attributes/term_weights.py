"""The nodes' titles, keywords and abstracts as TF-IDF vectors."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from scipy import sparse

from dircomm_core.compiled import Array
from dircomm_core.errors import SettingError
from dircomm_core.model.attributes.descriptions import cells_at, descriptions_of
from dircomm_core.model.attributes.text import TEXT, joined
from dircomm_core.model.attributes.words import folded, function_words, split_words
from dircomm_core.model.network.model import Network

_BYTES_AT_ONCE = 4_000_000  # cutting text into words takes some 30 times its size


def text_columns(network: Network) -> tuple[str, ...]:
    """Return the attributes that hold titles, keywords and abstracts. There may be none."""
    found = descriptions_of(network)
    columns = found.title, *found.keywords, found.abstract
    return tuple(dict.fromkeys(each for each in columns if each is not None))


def chosen_columns(network: Network, text: bool | Sequence[str]) -> tuple[str, ...]:
    """Return the attributes that the setting `text` stands for, or raise if they are missing."""
    columns = text_columns(network) if isinstance(text, bool) else tuple(text)
    known = ", ".join(repr(name) for name in network.attributes.columns[:20])
    has = f"Its attributes are {known}" if known else "Its nodes have no attributes"
    if not columns:
        problem = "needs titles, keywords or abstracts, and none were found in this network"
        raise SettingError("text", f"{problem}. {has}")
    for name in columns:
        if name not in network.attributes.columns:
            raise SettingError("text", f"names {name!r}, which this network lacks. {has}")
    return columns


def term_weights(network: Network, columns: Sequence[str], nodes: Array) -> sparse.csr_array:
    """Return a row of sublinear TF-IDF weights for each of `nodes`, of length 1 or empty.

    Function words are left out, and so are words that only one node has, or over half of them.
    """
    texts = joined(*(cells_at(network, name, nodes) for name in columns), separator=", ")
    counts = _word_counts(texts)
    with_text = np.count_nonzero(np.diff(counts.indptr))
    holders = np.bincount(counts.indices, minlength=counts.shape[1])
    useful = np.flatnonzero((holders > 1) & (2 * holders <= with_text))
    weights = counts[:, useful]
    weights.data = (1 + np.log(weights.data)) * np.log(with_text / holders[useful])[weights.indices]
    lengths = np.sqrt((weights * weights).sum(axis=1))
    weights.data /= np.repeat(lengths, np.diff(weights.indptr))
    return weights.astype(np.float32)


def _word_counts(texts: pa.Array) -> sparse.csr_array:
    """Return how often each text has each word that is no function word."""
    batch = np.cumsum(pc.binary_length(texts).to_numpy()) // _BYTES_AT_ONCE
    cuts = [0, *(np.flatnonzero(np.diff(batch)) + 1).tolist(), len(texts)]
    rows, forms, written, seen = [], [], [], 0
    for first, last in pairwise(cuts):
        words = split_words(texts[first:last])
        rows.append(words.texts + np.int32(first))
        forms.append(words.forms + np.int32(seen))
        written.append(folded(words.written))
        seen += len(words.written)
    terms = pa.concat_arrays(written).dictionary_encode()
    ignored = folded(pa.array(function_words("linking") + function_words("parting"), TEXT))
    is_ignored = pc.is_in(terms.dictionary, ignored).to_numpy(zero_copy_only=False)
    places = np.concatenate(rows), terms.indices.to_numpy()[np.concatenate(forms)]
    ones = np.ones(len(places[0]), np.float32)
    counts = sparse.csr_array((ones, places), shape=(len(texts), len(is_ignored)))
    return counts[:, np.flatnonzero(~is_ignored)]
