"""The nodes that tie two communities together."""

from typing import Any

import numpy as np
import pandas as pd

from dircomm_core.analysis.describe.connections import holders
from dircomm_core.analysis.describe.works import node_titles
from dircomm_core.compiled import Array, kernel
from dircomm_core.memo import remembered
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.report import counted
from dircomm_core.role_graph import RoleGraph, read_only

SENTENCES = {
    "sends": "A source in {from} ({from_edges}) that also points at {to} ({to_edges}).",
    "receives": "A terminal in {to} ({to_edges}) that {from} also points at ({from_edges}).",
    "relays": "A terminal in {from} ({from_edges}) and a source in {to} ({to_edges}).",
}
KINDS = tuple(SENTENCES)
# One stray edge makes no bridge, and neither do a few among a hub's thousands.
_LEAST_EDGES, _LEAST_SHARE = 2, 0.1


@remembered
def bridges(result: Harvest) -> pd.DataFrame:
    """`node`, `kind`, `from`, `to`, and the node's edges with each: `from_edges` and `to_edges`.

    Nodes are numbers and communities indices, and edges lead the way from `from` to `to`. A node

    - sends, if it is a source of `from` that also points at terminals of `to`;
    - receives, if it is a terminal of `to` that sources of `from` also point at;
    - relays, if it is a terminal of `from` and a source of `to`, and has one role in each.

    A bridge is as strong as its weaker side, and the strongest come first.
    """
    nodes, held, home = result.network.node_count, holders(result), result.internal.strongest()
    arrays = (home, held.indptr.astype(np.int64), held.indices.astype(np.int32))
    own, other, away = _count_sides(
        result.network.internal.graph, len(result), *map(read_only, arrays)
    )
    joins = np.flatnonzero(np.minimum(own, away) >= np.maximum(_LEAST_EDGES, _LEAST_SHARE * own))
    out, into = joins[joins < nodes], joins[joins >= nodes]
    turns = np.flatnonzero((own[:nodes] > 0) & (own[nodes:] > 0) & (home[:nodes] != home[nodes:]))
    if len(turns):
        turns = turns[(held[turns, home[turns + nodes]] + held[turns + nodes, home[turns]]) == 0]
    parts = (
        (out, home[out], other[out], own[out], away[out]),
        (into - nodes, other[into], home[into], away[into], own[into]),
        (turns, home[turns + nodes], home[turns], own[turns + nodes], own[turns]),
    )
    names = ("node", "from", "to", "from_edges", "to_edges")
    table = pd.DataFrame(np.concatenate(parts, axis=1).T.astype(np.int64), columns=list(names))
    kinds = np.repeat(np.arange(len(KINDS)), [len(part[0]) for part in parts])
    table.insert(1, "kind", pd.Categorical.from_codes(kinds, list(KINDS)))
    sides = table[["from_edges", "to_edges"]].to_numpy()
    return table.iloc[np.lexsort((-sides.sum(axis=1), -sides.min(axis=1)))].reset_index(drop=True)


def bridges_in_words(result: Harvest, rows: pd.DataFrame) -> list[dict[str, Any]]:
    """Some rows of `bridges` as records, each with the node's `name` and a `sentence`."""
    titles = node_titles(result.network, rows["node"].to_numpy())
    return [
        {
            **row,
            "name": title,
            "sentence": SENTENCES[row["kind"]].format(
                **{end: f"“{result[row[end]].name}”" for end in ("from", "to")},
                **{side: counted(row[side], "edge") for side in ("from_edges", "to_edges")},
            ),
        }
        for row, title in zip(rows.to_dict("records"), titles, strict=True)
    ]


@kernel
def _count_sides(
    graph: RoleGraph, count: int, home: Array, holder_starts: Array, holder_list: Array
) -> Array:
    """For each role: its edges at home, the community that most others reach, and those edges."""
    sides = np.zeros((3, len(home)), np.int32)
    counts, counted_for = np.zeros(count, np.int32), np.full(count, -1, np.int64)
    for role in range(len(home)):
        if home[role] < 0:
            continue
        for slot in range(graph.offsets[role], graph.offsets[role + 1]):
            far = graph.neighbours[slot]
            at_home = home[far] == home[role]
            if not at_home:
                for place in range(holder_starts[far], holder_starts[far + 1]):
                    at_home |= holder_list[place] == home[role]
            if at_home:
                sides[0, role] += 1
                continue
            for place in range(holder_starts[far], holder_starts[far + 1]):
                other = holder_list[place]
                counts[other] = counts[other] + 1 if counted_for[other] == role else 1
                counted_for[other] = role
                if counts[other] > sides[2, role]:
                    sides[1, role], sides[2, role] = other, counts[other]
    return sides
