"""Nodes from which a path is worth watching."""

from contextlib import suppress

import numpy as np

from dircomm_core.analysis.describe.connections import best_match
from dircomm_core.errors import InputError
from dircomm_core.memo import remembered
from dircomm_core.method.path.growing import Path, grow
from dircomm_core.method.path.retracing import SLIDER_STOP_RATIO
from dircomm_core.model.harvest.result import Harvest

_OFFERED, _TRIED = 4, 12
_LARGEST = 3000  # members of a community to try, which bounds the work on any network
_ENOUGH_STEPS = 8


@remembered
def good_seeds(result: Harvest) -> list[int]:
    """A few node numbers to grow from as terminals, the most telling first.

    The leading terminals of the largest communities are tried. Where there are too few, so are the
    nodes that most point at.
    """
    network = result.network
    sizes = np.array([len(each.internal.roles) for each in result], int)
    order = np.lexsort((np.where(sizes > _LARGEST, sizes, -sizes), sizes > _LARGEST))[:_TRIED]
    nodes = [node for at in order for node in result[at].internal.ranked("terminal")[0][:1]]
    if len(nodes) < _OFFERED:
        degrees = network.internal.graph.degrees[network.node_count :]
        nodes += list(np.argsort(-degrees, kind="stable")[:_OFFERED])
    worth = {}
    for node in dict.fromkeys(map(int, nodes)):
        with suppress(InputError):
            label = network.labels[node]
            path = grow(network, [label], stop_ratio=SLIDER_STOP_RATIO, max_size=3 * _LARGEST)
            worth[node] = _worth(path, result)
    return sorted(worth, key=worth.__getitem__, reverse=True)[:_OFFERED]


def _worth(path: Path, result: Harvest) -> float:
    """Score a path: high if it grows for a while, into a deep dip that is a harvested community."""
    scores, best = path.internal.scores, path.best_index
    like = best_match(result, path.best)
    overlap = 0 if like is None else like.overlap
    fall, rise = max(scores[: best + 1]) - scores[best], max(scores[best:]) - scores[best]
    growth = min((best + 1) / _ENOUGH_STEPS, 1)
    return growth * (0.2 + overlap) * (0.1 + fall) * (0.1 + rise) ** 0.5
