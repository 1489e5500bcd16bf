"""Which flows the map draws."""

from typing import NamedTuple

import numpy as np
from scipy.special import pdtrc

from dircomm_core.analysis.flows.flows import expected_between, expected_edges, tally
from dircomm_core.compiled import Array, kernel
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.model import Network

RULE = (
    "An arrow leads from one community's sources to another's terminals. It is drawn if it carries "
    "a tenth of what the first sends to others, or if the first favours the second: of the edges "
    "between communities, clearly more join these two than their totals explain."
)
FAVOURED, NOT_FAVOURED = "Favoured among the others", "Large, but not favoured"
LIMITS = {
    "share": 0.1,  # of what the sender sends to others
    "ratio": 1.5,  # to `expected_between`
    "edges": 3,
    "luck": 0.05,  # the chance that luck alone gives any pair of communities such a flow
    "largest": 4,  # of a community's flows out, and in, are shown when it is selected
}


class Arrows(NamedTuple):
    """Flows between two communities, by their indices.

    First come those that are large both in weight and as a share of what their sender sends. By
    weight alone, the busiest corner of a map would get all the arrows that there is room for.
    """

    senders: Array
    receivers: Array
    edges: Array
    weights: Array
    expected: Array  # edges by chance, given the nodes' degrees: the `expected` of `flows`
    shares: Array  # of the weight that the sender sends to others
    favoured: Array  # clearly above `expected_between`
    matters: Array  # by `RULE`. The others are drawn only for a selected community.
    own: Array  # not by flow, but by community: the edges inside it


def arrows_of(result: Harvest, edges: Network | None = None) -> Arrows:
    """Return the flows that the map may draw, in the order in which it should take them.

    `edges` is a network of the same nodes, such as a window of time, to count in.
    """
    found, count = tally(result, edges), len(result)
    inside = found.senders == found.receivers
    own = np.bincount(found.senders[inside], found.edges[inside], count).astype(np.int64)
    flows = found.rows(~inside)
    expected = expected_between(flows, count)
    above = flows.edges >= np.maximum(LIMITS["ratio"] * expected, LIMITS["edges"])
    above[above] = (
        pdtrc(flows.edges[above] - 1, expected[above]) < LIMITS["luck"] / max(count, 1) ** 2
    )
    sent = np.bincount(flows.senders, flows.weights, count)[flows.senders]
    matters = above | (flows.weights / sent >= LIMITS["share"])
    largest = [leading(ends, flows.weights, count, int(LIMITS["largest"])) for ends in flows[:2]]
    rows = np.flatnonzero(matters | largest[0] | largest[1])
    rows = rows[np.argsort(-flows.weights[rows] / np.sqrt(sent[rows]), kind="stable")]
    shares = flows.weights[rows] / sent[rows]
    drawn = flows.rows(rows)
    by_chance = expected_edges(result, drawn, edges)
    return Arrows(*drawn, by_chance, shares, above[rows], matters[rows], own)


def leading(groups: Array, values: Array, count: int, most: int) -> Array:
    """Whether each value is among the `most` largest of its group. All are above 0."""
    return _leading(groups.astype(np.int32), values.astype(float), count, most)


@kernel
def _leading(groups: Array, values: Array, count: int, most: int) -> Array:
    best, rows = np.zeros((count, most)), np.full((count, most), -1, np.int64)
    is_leading = np.zeros(len(values), np.bool_)
    for row in range(len(values)):
        group, place = groups[row], most - 1
        if values[row] > best[group, place]:
            if rows[group, place] >= 0:
                is_leading[rows[group, place]] = False
            while place and best[group, place - 1] < values[row]:
                best[group, place], rows[group, place] = (
                    best[group, place - 1],
                    rows[group, place - 1],
                )
                place -= 1
            best[group, place], rows[group, place], is_leading[row] = values[row], row, True
    return is_leading
