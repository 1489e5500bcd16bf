"""What marks a community's members where nodes have no titles: words in ids, and categories."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from scipy import sparse

from dircomm_core.compiled import Array
from dircomm_core.memo import remembered
from dircomm_core.model.attributes.categories import categories_of
from dircomm_core.model.attributes.descriptions import descriptions_of
from dircomm_core.model.attributes.grouping import tells_only_role, usable_attributes
from dircomm_core.model.attributes.text import TEXT, as_text
from dircomm_core.model.attributes.words import function_words
from dircomm_core.model.naming.contrast import Usage, best_connected, contrasts, usage_of
from dircomm_core.model.naming.wording import in_words, is_code
from dircomm_core.model.network.model import Network

_LONGEST_ID, _MOST_MARKS = 200, 8
_LEAST_SCORE = 10  # half of G²: below it, a handful of members could share a word by luck
_LEAST_EXCESS = 1 / 10  # of the way from the usual share to all
# A name's mark is on nearly all members, or on a good part of them and on fewer other nodes.
_NEARLY_ALL, _TELLING_SHARE, _MOST_HELD = 0.8, 1 / 3, 1 / 2
_SECOND_SCORE = 0.5  # of the first mark's


class Mark(NamedTuple):
    text: str
    score: float
    can_name: bool  # the others only serve a search


def marks_of(
    network: Network, communities: Sequence[Array], wholes: Sequence[Array] | None = None
) -> list[list[Mark]]:
    """For each community, given by its role numbers, its marks from the most telling down.

    `wholes` is as `contrasts` takes it. A network with titles has no marks.
    """
    index = _index(network) if communities else None
    if index is None:
        return [[] for _ in communities]
    usage, texts = index
    marks = []
    for words, counts, scores, usual, held, size in contrasts(network, usage, communities, wholes):
        shares = counts / max(size, 1)
        is_marking = (scores >= _LEAST_SCORE) & (shares - usual > _LEAST_EXCESS * (1 - usual))
        best = np.flatnonzero(is_marking)
        best = best[np.lexsort((words[best], -scores[best]))][:_MOST_MARKS]
        names = (shares >= _NEARLY_ALL) | (shares >= _TELLING_SHARE) & (held > _MOST_HELD)
        marks.append([Mark(texts[words[at]].as_py(), scores[at], names[at]) for at in best])
    return marks


def naming_marks(marks: Sequence[Mark], leader: str) -> list[str]:
    """Return one or two marks to start a name with. None if its leading terminal says the best."""
    marks = [each for each in marks if each.can_name]
    if not marks or _is_said(marks[0].text, leader):
        return []
    first, *others = marks
    seconds = [
        each.text
        for each in others
        if each.score >= _SECOND_SCORE * first.score
        if not _is_said(each.text, first.text) and not _is_said(first.text, each.text)
    ]
    return [first.text, *seconds[:1]]


def marking_attribute(network: Network) -> str | None:
    """The attribute whose values can be marks.

    It is only the one that views show by default, since names go wherever a result is shared.
    """
    first = next(iter(usable_attributes(network)), None)
    if first is None or descriptions_of(network).title is not None:
        return None
    is_idle = categories_of(network, first).ordered or tells_only_role(network, first)
    return None if is_idle else first


def _is_said(mark: str, text: str) -> bool:
    """Whether the text has the mark as a word, or as the start of one."""
    return re.search(rf"(?<![^\W_]){re.escape(mark)}", text, re.IGNORECASE) is not None


@remembered
def _index(network: Network) -> tuple[Usage, pa.Array] | None:
    """The marks of each node, and how each mark is written."""
    if descriptions_of(network).title is not None:
        return None
    nodes = best_connected(network, np.arange(network.node_count))
    found = [_words(network, nodes)]
    if (attribute := marking_attribute(network)) is not None:
        found.append(_categories(network, nodes, attribute))
    written = pa.concat_arrays([texts for texts, _ in found])
    if not len(written):
        return None
    keys = pc.utf8_lower(written).dictionary_encode().indices.to_numpy()
    places = np.concatenate([rows for _, rows in found]), keys
    holders = sparse.coo_array((np.ones(len(keys), bool), places), (len(nodes), keys.max() + 1))
    texts = written.take(np.unique(keys, return_index=True)[1])
    return usage_of(nodes, holders.tocsr().astype(np.int32)), texts


def _words(network: Network, nodes: Array) -> tuple[pa.Array, Array]:
    """The words of what the nodes are called on screen, and the row of each among `nodes`."""
    if (
        network.internal.name_column is None
        and network.internal.labels_at(nodes[:1]).dtype.kind in "iuf"
    ):
        return pa.array([], TEXT), np.empty(0, np.int64)
    names = as_text(pd.Index(network.internal.display_names(nodes), dtype=object))
    split = pc.split_pattern_regex(pc.utf8_slice_codeunits(names, 0, _LONGEST_ID), r"[^\pL\pM\pN]+")
    words, rows = pc.list_flatten(split), pc.list_parent_indices(split)
    idle = pa.array([*function_words("linking"), *function_words("parting")], TEXT)
    is_wordy = pc.match_substring_regex(words, r"[\pL\pM]{3}|[^\x00-\x7f]{2}")
    kept = pc.and_not(is_wordy, pc.is_in(pc.utf8_lower(words), idle))
    return words.filter(kept), rows.filter(kept).to_numpy()


def _categories(network: Network, nodes: Array, attribute: str) -> tuple[pa.Array, Array]:
    """As `_words`, for those values of an attribute that mean something by themselves."""
    codes, values, _, _ = categories_of(network, attribute)
    used, places = np.unique(codes[nodes], return_inverse=True)
    texts = [
        "" if code == len(values) - 1 or is_code(value) else in_words(attribute, value)
        for code, value in zip(used.tolist(), values[used], strict=True)
    ]
    rows = np.flatnonzero(np.array([bool(each) for each in texts])[places])
    return pa.array(texts, TEXT).take(places[rows]), rows
