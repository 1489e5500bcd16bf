"""About as many communities as the user asked for.

The resolution is sought at which that many are not tiny. The others then join a neighbour.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from dircomm_core.compiled import Array
from dircomm_core.method.refinement import constants
from dircomm_core.method.refinement.connect import connected
from dircomm_core.method.refinement.fitting import Estimate
from dircomm_core.method.refinement.groups import coarsened, spread
from dircomm_core.method.refinement.labels import renumber
from dircomm_core.method.refinement.partition import improve
from dircomm_core.method.refinement.role_moves import move
from dircomm_core.model.community.components import is_small
from dircomm_core.model.network.model import Network
from dircomm_core.workers import Workers


def with_count(
    now: Estimate, wanted: int, counted: Array, workers: Workers, report: Callable[[float], object]
) -> Estimate:
    """Return the estimate with about `wanted` communities, and with the resolution that gave them.

    `counted` marks the roles that make up a community's size. A community with no edge to another
    stays, so there can be more.
    """
    if not counted.any():
        return now
    least = _size(counted, wanted)
    now = now._replace(labels=now.searched(improve, workers))
    # Where the network's own resolution gives about that many, its small communities are real.
    if 8 * abs(np.count_nonzero(np.bincount(now.labels[counted]) >= least) - wanted) > wanted:
        now = _at_best_resolution(now, wanted, counted, workers, report)
    now = now._replace(labels=_reduced(now, wanted, counted, 0, workers))
    labels = now.searched(move, workers)
    labels = connected(now.graph, labels, workers, tied=now.tie.strength > 0)
    now = now._replace(labels=labels)
    return now._replace(labels=_reduced(now, wanted, counted, least, workers))


def isolated_roles(
    now: Estimate, real: Array, network: Network, wanted: int, workers: Workers
) -> Array:
    """Mark the roles of the groups that nothing joins to the rest, and that are small or tiny.

    Only the `real` roles, which have an edge of the network, are looked at.
    """
    labels, count = renumber(now.labels)
    between, _ = coarsened(now.graph, labels, count, workers, now.fit.in_edges(now.tie.nats))
    arrays = between.weights.copy(), between.neighbours.copy(), between.offsets.copy()
    islands = connected_components(sparse.csr_array(arrays, shape=(count, count)))[1]
    islands, degrees = islands[labels[real]], np.diff(network.internal.graph.offsets)[real]
    is_apart = is_small(network, np.bincount(islands, degrees) / 2)
    is_apart |= np.bincount(islands) < _size(~is_apart[islands], wanted)
    isolated = np.zeros(len(labels), bool)
    isolated[real] = is_apart[islands]
    return isolated


def _size(counted: Array, wanted: int, share: float = constants.TINY_SHARE) -> float:
    """Return this share of the mean size of `wanted` communities, in roles."""
    return max(share * int(np.count_nonzero(counted)) / wanted, 2)


def _at_best_resolution(
    now: Estimate, wanted: int, counted: Array, workers: Workers, report: Callable[[float], object]
) -> Estimate:
    """Return the trial with the fewest communities that are enough, or else with the most."""
    least, trials = _size(counted, wanted, constants.SOUGHT_SHARE), list[tuple[int, Estimate]]()
    low, high, start = 0.0, math.inf, now.labels
    for done in range(constants.COUNT_TRIALS):
        if done:
            now = now._replace(labels=now._replace(labels=start).searched(improve, workers))
        sizes = np.bincount(now.labels[counted])
        count = int(np.count_nonzero(sizes >= least))
        trials.append((count, now))
        report((done + 1) / constants.COUNT_TRIALS)
        if count == wanted:
            break
        # Too few are large either because they are too coarse, or because most are tiny.
        if count > wanted or 2 * sizes[sizes >= least].sum() < sizes.sum():
            high, start = now.resolution, now.labels
        else:
            low = now.resolution
            # The search merges more readily than it splits, so it starts from the finer side.
            start = now.labels if high == math.inf else start
        if low and high < math.inf:
            resolution = math.sqrt(low * high)
        else:
            step = min(max(wanted / max(count, 1), count / wanted) ** 2, constants.WIDEST_STEP)
            resolution = low * max(step, 1.5) if low else high / max(step, 1.5)
        now = now._replace(resolution=resolution)
    best = min(trials, key=lambda each: (max(wanted - each[0], 0), each[0]))[1]
    return best._replace(labels=best.searched(improve, workers))


def _reduced(now: Estimate, wanted: int, counted: Array, least: float, workers: Workers) -> Array:
    """Return the labels after all but the `wanted` largest communities have joined a larger one.

    So do those with under `least` roles. Each joins the neighbour that is best for modularity.
    """
    (labels, count), penalty = renumber(now.labels), now.resolution / now.fit.weight
    while True:
        between, volumes = coarsened(
            now.graph, labels, count, workers, now.fit.in_edges(now.tie.nats)
        )
        sizes = np.bincount(labels[counted], minlength=count)
        ranks = np.argsort(np.argsort(-sizes, kind="stable"))
        own, other = np.repeat(np.arange(count), np.diff(between.offsets)), between.neighbours
        expected = (volumes[own] * volumes[other, ::-1]).sum(axis=1)
        gains = between.weights - penalty * expected
        leaves = (ranks >= wanted) | (sizes < least)
        options = np.flatnonzero(leaves[own] & (ranks[other] < ranks[own]))
        if not len(options):
            return labels
        options = options[np.lexsort((-gains[options], own[options]))]
        best = options[np.diff(own[options], prepend=-1) > 0]
        targets = np.arange(count, dtype=np.int32)
        targets[own[best]] = other[best]
        while (targets != targets[targets]).any():
            targets = targets[targets]
        labels, count = renumber(spread(targets, labels))
