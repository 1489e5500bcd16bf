"""The ids and attributes of works, each from the best description that has it."""

from collections import Counter

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from dircomm_core.compiled import Array
from dircomm_core.read.attributes import text_column, typed_column
from dircomm_core.read.ids import text_index
from dircomm_core.read.records.collection import Descriptions
from dircomm_core.read.records.grouping import first_in_group, is_filled, varies, whole
from dircomm_core.read.records.matching import Matches
from dircomm_core.read.records.merges import BETWEEN_TEXTS, MERGED

IN_FILES, ONLY_CITED, ONLY_CITING = range(3)
_STANDINGS = ["in the files", "only cited", "only citing"]


class Nodes:
    """Takes the columns out of `described` as it goes, so that memory holds no text twice."""

    def __init__(self, described: Descriptions, matches: Matches, works: Array) -> None:
        self._columns, self._rank, self._count = described.columns, matches.rank, len(works)
        self._order = np.argsort(matches.rank)
        places = np.full(len(matches.best), -1, np.int32)
        places[works] = np.arange(len(works))
        self._node = places[matches.best]  # for each row; -1 if its work is left out
        self._is_reference = self._node >= 0
        self._is_reference[described.records] = False
        self.merged_texts = self.merged_works = 0

    def describe(self, standings: Array) -> tuple[pd.Index, pd.DataFrame]:
        for unused in ("initial", "coauthors", "volume", "issue", "page"):
            del self._columns[unused]
        cited_as = self._cited_as()
        doi = self._best("doi")
        ids = _distinct(_first_filled(doi, *map(self._best, ("key", "pmid", "text"))))
        title, venue, year = map(self._best, ("title", "venue", "year"))
        columns = {
            "label": text_column(_labels(self._best("surname"), year, title, venue, ids)),
            "title": text_column(title),
            "year": typed_column(year),
            "authors": text_column(self._best("authors")),
            "keywords": text_column(self._best("keywords")),
            "venue": text_column(venue),
            "doi": text_column(doi),
            "record": text_column(pa.array(_STANDINGS).take(standings)),
            MERGED: text_column(cited_as),
        }
        filled = {name: column for name, column in columns.items() if column.notna().any()}
        return text_index(ids), pd.DataFrame(filled, copy=False)

    def _best(self, name: str) -> pa.Array:
        column = whole(self._columns.pop(name))
        rows = np.flatnonzero(is_filled(column) & (self._node >= 0))
        ranks = first_in_group(self._node[rows], self._rank[rows], self._count, len(column))
        is_absent = ranks == len(column)
        chosen = pa.array(self._order[np.where(is_absent, 0, ranks)], mask=is_absent)
        return column.take(chosen).fill_null("")

    def _cited_as(self) -> pa.Array:
        rows = self._order[self._is_reference[self._order]]
        rows = rows[varies(self._node[rows], rows + 1)]
        texts = whole(self._columns["text"])
        pairs = pa.table({"node": self._node[rows], "text": texts.take(rows)})
        pairs = pairs.group_by(["node", "text"], use_threads=False).aggregate([])
        sizes = np.bincount(pairs["node"].to_numpy(), minlength=self._count)
        pairs = pairs.filter(sizes[pairs["node"].to_numpy()] > 1)
        pairs = pairs.sort_by([("node", "ascending"), ("text", "ascending")])
        sizes[sizes < 2] = 0
        self.merged_texts, self.merged_works = len(pairs), int(np.count_nonzero(sizes))
        lists = pa.LargeListArray.from_arrays(np.append(0, np.cumsum(sizes)), whole(pairs["text"]))
        return pc.binary_join(lists, _large(BETWEEN_TEXTS))


def _large(text: str) -> pa.Scalar:
    return pa.scalar(text, pa.large_string())


def _first_filled(*columns: pa.Array) -> pa.Array:
    return pc.coalesce(
        *(pc.if_else(is_filled(each), each, None) for each in columns[:-1]), columns[-1]
    )


def _labels(
    surname: pa.Array, year: pa.Array, title: pa.Array, venue: pa.Array, ids: pa.Array
) -> pa.Array:
    """Author (year) Title, with the source for a missing title. Failing both, the id."""
    nothing = _large("")
    dated = pc.binary_join_element_wise(_large(" ("), year, _large(") "), nothing)
    between = pc.if_else(is_filled(year), dated, _large(" "))
    name = _first_filled(title, venue)
    labels = pc.utf8_trim_whitespace(pc.binary_join_element_wise(surname, between, name, nothing))
    return pc.if_else(is_filled(name) | is_filled(surname), labels, ids)


def _distinct(ids: pa.Array) -> pa.Array:
    """Number the ids that different works would share."""
    is_repeat = text_index(ids).duplicated()
    if not is_repeat.any():
        return ids
    seen, numbered = Counter[str](), []
    for text in ids.filter(is_repeat).to_pylist():
        seen[text] += 1
        numbered.append(f"{text} #{seen[text] + 1}")
    return _distinct(pc.replace_with_mask(ids, pa.array(is_repeat), pa.array(numbered, ids.type)))
