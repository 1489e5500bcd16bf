"""From matched descriptions to the edges between works."""

from typing import NamedTuple

import numpy as np
import pyarrow.compute as pc

from dircomm_core.compiled import Array
from dircomm_core.read.records.collection import Descriptions
from dircomm_core.read.records.grouping import is_filled, runs
from dircomm_core.read.records.matching import Matches

# As a node, such a reference would tie together all the unrelated records that have one.
_PLACEHOLDER = r"(?i)^(?:[^\pL]|anonymous|no title captured|title not available)*$"


class Citations(NamedTuple):
    """Distinct edges. A work goes by the rank of its best description."""

    citing: Array
    cited: Array
    placeholders: int  # references left out, since they name no work


def find_citations(described: Descriptions, matches: Matches) -> Citations:
    best, columns = matches.best, described.columns
    is_blank = np.array(pc.match_substring_regex(columns["text"], _PLACEHOLDER))
    for name in ("key", "doi", "pmid"):
        is_blank &= ~is_filled(columns[name])
    is_blank[described.records] = False
    has_record = np.zeros(len(best), bool)
    has_record[best[described.records]] = True
    is_used = np.repeat(_chosen_lists(described, matches), described.list_sizes)
    is_used |= has_record[best[described.references]]
    citing = np.repeat(described.records, described.list_sizes)[is_used]
    citing = np.concatenate([citing, described.cited_by[:, 0]])
    cited = np.concatenate([described.references[is_used], described.cited_by[:, 1]])
    is_named = ~(is_blank[citing] | is_blank[cited])
    pairs = np.sort(best[citing[is_named]].astype(np.int64) << 32 | best[cited[is_named]])
    pairs = pairs[np.diff(pairs, prepend=-1) > 0]
    ends = (pairs >> 32).astype(np.int32), (pairs & 0xFFFFFFFF).astype(np.int32)
    return Citations(*ends, int(np.count_nonzero(~is_named)))


def _chosen_lists(described: Descriptions, matches: Matches) -> Array:
    """Marks one list of references for each work, since two would double all that fail to match.

    It is the longest, of those that say more than ids if there are any.
    """
    works, sizes = matches.best[described.records], described.list_sizes
    ends = np.cumsum(sizes)
    is_chosen = np.bincount(works)[works] == 1

    def merit(record: int) -> tuple[bool, int, list[int]]:
        database = described.databases[described.origin[described.records[record]]]
        listed = described.references[ends[record] - sizes[record] : ends[record]]
        says_more = database.describes_references and len(listed) > 0
        return says_more, len(listed), sorted(matches.rank[listed].tolist())

    repeated = np.flatnonzero(~is_chosen)
    for copies in runs(works[repeated]):
        is_chosen[max(repeated[copies], key=merit)] = True
    return is_chosen
