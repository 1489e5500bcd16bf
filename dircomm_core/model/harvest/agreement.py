"""How far two results agree, and which of their communities differ most."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import sparse

from dircomm_core.compiled import Array
from dircomm_core.errors import InputError
from dircomm_core.model.community.incidence import incidence
from dircomm_core.model.community.model import Community
from dircomm_core.model.network.model import Network
from dircomm_core.model.network.report import counted

OVERLAP = "Overlap: the share of two communities' members that are in both."
_SAME_OVERLAP = 0.8
_VERDICTS = {90: "agree closely", 70: "mostly agree", 40: "partly agree", 0: "mostly disagree"}


@dataclass(frozen=True, eq=False, repr=False)
class Agreement:
    """What `Harvest.agreement` returns. A member is a source or a terminal that has an edge.

    Attributes:
        score: From 0 to 1: a community's overlap with its best match, averaged by size on each
            side, and then over the two sides.
        ours, theirs: A row for each community of one side, indexed by its position. Those that
            differ most, by `size` times 1 − `overlap`, come first. `match` is the number of its
            best match, and `overlap` their Jaccard index. `relation` says what the other side
            makes of it: `same`, `split`, `merged`, `redrawn` or `missing`. `parts` is how many
            it is split into, or how many are merged, itself included; else 1.
    """

    score: float
    ours: pd.DataFrame
    theirs: pd.DataFrame

    @property
    def summary(self) -> str:
        """The score in a plain sentence."""
        if self.ours.empty or self.theirs.empty:
            which = "Neither" if self.ours.empty and self.theirs.empty else "Only one"
            return f"{which} of the two has any community."
        percent = _percent(self.score)
        verdict = next(words for least, words in _VERDICTS.items() if percent >= least)
        return f"They {verdict}: on average, a community overlaps {percent}% with its best match."

    def __repr__(self) -> str:
        return f"<Agreement. {self.summary}>"


def agreement_of(
    network: Network, first: Sequence[Community], second: Sequence[Community]
) -> Agreement:
    """Match each of two sequences of the network's communities against the other."""
    ours, theirs = _members(network, first), _members(network, second)
    shared = sparse.csr_array(ours @ theirs.T)
    tables = (
        _matches(first, shared, ours, theirs),
        _matches(second, sparse.csr_array(shared.T), theirs, ours),
    )
    means = [(t["size"] * t["overlap"]).sum() / max(t["size"].sum(), 1) for t in tables]
    return Agreement(float(np.mean(means)) if first or second else 1.0, *tables)


def differences(table: pd.DataFrame, limit: int) -> pd.DataFrame:
    """The first rows of `ours` or `theirs` that differ, with `overlap` and `relation` in words."""
    rows = table[table["relation"] != "same"].head(limit)
    return rows.assign(
        overlap=[f"{_percent(x)}%" if _percent(x) or not x else "<1%" for x in rows["overlap"]],
        relation=list(map(_relation_words, rows["relation"], rows["parts"])),
    )


def _relation_words(relation: str, parts: int) -> str:
    return {
        "split": f"split into {parts:,}",
        "merged": f"merged with {counted(parts - 1, 'other')}",
        "redrawn": "drawn differently",
        "missing": "mostly left out",
    }[relation]


def _percent(share: float) -> int:
    """Round a share to a percentage, which is 100 only if the share is 1."""
    return min(round(100 * share), 99 if share < 1 else 100)


def check_same_network(one: Network, other: Network) -> None:
    if one is not other and not (
        one.labels.equals(other.labels) and one.internal.fingerprint == other.internal.fingerprint
    ):
        raise InputError(
            f"These results are of different networks, {one!r} and {other!r}. "
            "Their ids, edges and weights must be the same."
        )


def _members(network: Network, result: Sequence[Community]) -> sparse.csr_array:
    """Return a matrix of communities by roles, with 1 for each member that has an edge.

    A given community may hold roles without edges, which say nothing about agreement.
    """
    has_edge = network.internal.graph.degrees > 0
    if not result:
        return sparse.csr_array((0, len(has_edge)))
    return incidence(
        [each.internal.roles[has_edge[each.internal.roles]] for each in result], len(has_edge)
    )


def _matches(
    result: Sequence[Community],
    shared: sparse.csr_array,
    ours: sparse.csr_array,
    theirs: sparse.csr_array,
) -> pd.DataFrame:
    """One side's table. Only pairs that share a member are looked at."""
    count, sizes = len(result), np.diff(ours.indptr).astype(np.int64)
    pairs = shared.tocoo()
    row, column, both = pairs.row, pairs.col, pairs.data
    size, other_size = sizes[row], np.diff(theirs.indptr)[column]
    jaccard = both / (size + other_size - both)
    best, host = _highest(row, column, jaccard), _highest(row, column, both)
    match, overlap = np.zeros(count, np.int64), np.zeros(count)
    match[row[best]], overlap[row[best]] = column[best] + 1, jaccard[best]

    # The host holds more of a community than any other does. It can differ from the best match.
    lost, gained = (size - both)[host], (other_size - both)[host]
    pieces, in_pieces = _rest(row, both, 2 * both > other_size, host)
    fellows, in_fellows = _rest(column, both, 2 * both > size, host)
    split = (pieces > 1) & (lost >= gained) & (2 * in_pieces >= lost)
    merged = (fellows > 1) & (lost < gained) & (2 * in_fellows >= gained) & (lost < both[host])
    placed = ours @ (theirs.sum(axis=0) > 0)
    cases = [jaccard[best] >= _SAME_OVERLAP, 2 * placed[row[host]] < size[host], split, merged]
    relation, parts = np.full(count, "missing"), np.ones(count, np.int64)
    relation[row[host]] = np.select(cases, ["same", "missing", "split", "merged"], "redrawn")
    parts[row[host]] = np.select(cases, [1, 1, pieces, fellows], 1)

    table = pd.DataFrame(
        {
            "community": np.arange(1, count + 1),
            "name": pd.array([each.name for each in result], dtype="string"),
            "size": sizes,
            "match": pd.arrays.IntegerArray(match, match == 0),
            "overlap": overlap,
            "relation": pd.array(relation, dtype="string"),
            "parts": parts,
        }
    )
    return table.iloc[np.argsort(-sizes * (1 - overlap), kind="stable")]


def _highest(row: Array, column: Array, values: Array) -> Array:
    """For each row that has pairs, the one with the highest value; of equals, the first column."""
    order = np.lexsort((column, -values, row))
    return order[np.diff(row[order], prepend=-1) > 0]


def _rest(owner: Array, both: Array, inside: Array, chosen: Array) -> tuple[Array, Array]:
    """For each chosen pair: its owner's pairs that are `inside`, and the members of the others."""
    members = both * inside
    counts, totals = (np.bincount(owner, each)[owner[chosen]] for each in (inside, members))
    return counts, totals - members[chosen]
