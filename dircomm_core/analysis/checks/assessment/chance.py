"""Which communities beat what the same method finds in shuffles of the network."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain, count, islice
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from dircomm_core.analysis.checks.assessment.evidence import Evidence, evidence_of
from dircomm_core.analysis.checks.assessment.shuffle import shuffled
from dircomm_core.analysis.checks.comparison.methods import METHODS, compare_with
from dircomm_core.compiled import Array
from dircomm_core.method.pipeline import Progress, harvest_with
from dircomm_core.model.community.model import Community
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.bare import bare_network
from dircomm_core.model.network.model import Network
from dircomm_core.role_graph import RoleGraph
from dircomm_core.settings import NEED_REFINEMENT, Settings
from dircomm_core.workers import Workers

_SHUFFLED_EDGES, _MOST_SHUFFLES = 60_000, 3
_TINY_EDGES, _TINY_SHUFFLES = 100, 99
# Half of all random communities beat a like one by luck, so a community must beat the best null
# community, one found in a shuffle, by a margin: a factor for the search's luck, and some nats for
# the network's.
_MARGIN, _SPARE_NATS = 1.15, 4.0
# A good search reaches about 0.7 in any random network, even if this one did not.
_LOWEST_THRESHOLD = 0.8
_NULL_SIZE_SHARE, _FEWEST_NULLS = 0.25, 3
_MOST_VOLUME = 0.75


class Search(NamedTuple):
    """The method and settings that gave a result, ready for a network of node numbers."""

    method: str
    settings: Settings

    @classmethod
    def of(cls, result: Harvest) -> "Search":
        changes: dict[str, Any] = {"text": None}  # it would not agree with shuffled edges
        if result.unrefined is None and result.method not in METHODS:
            changes = {"refine": False, **dict.fromkeys(NEED_REFINEMENT)}
        if not isinstance(seeds := result.settings.seeds, str):
            nodes = result.network.internal.nodes_of([node for node, _ in seeds]).tolist()
            changes["seeds"] = [(node, seed[1]) for node, seed in zip(nodes, seeds, strict=True)]
        return cls(result.method, replace(result.settings, **changes))


class Trial(NamedTuple):
    """What the search found in one shuffle."""

    nulls: Evidence
    points: pd.DataFrame | None
    random: np.random.Generator  # as the shuffle left it


def search_a_shuffle(
    graph: RoleGraph,
    job: tuple[Search, np.random.Generator, bool],
    workers: Workers,
    report: Callable[[float], object] | None,
) -> Trial:
    (method, settings), random, wants_points = job
    network = shuffled(bare_network(graph), random, workers)

    def progress(now: Progress) -> None:
        if report is not None:
            report((now.share + (now.stage != "harvesting")) / 2)

    if method in METHODS:
        shuffled_result = workers.run(compare_with, network, method, settings, workers.stop)
    else:
        shuffled_result = harvest_with(
            network, settings, (), progress, workers.stop, workers.threads
        )
        workers.check()
    return Trial(
        _null_evidence(shuffled_result), _points(shuffled_result) if wants_points else None, random
    )


def _shuffle_count(network: Network) -> int:
    return min(max(_SHUFFLED_EDGES // network.edge_count, 1), _MOST_SHUFFLES)


def against_chance(
    result: Harvest,
    random: np.random.Generator,
    workers: Workers,
    report: Callable[[float], object],
) -> tuple[Array, pd.DataFrame]:
    """Whether each community is above chance, and the communities of the first shuffle."""
    network, search = result.network, Search.of(result)

    def shuffles(random: np.random.Generator) -> Iterator[Trial]:
        for number in count():
            job = search, random, number == 0
            trial = workers.aside(network.internal.graph, search_a_shuffle, job, report)
            random = trial.random
            yield trial

    trials = shuffles(random)
    first = list(islice(trials, _shuffle_count(network)))
    own, nulls = evidence_of(network, result), [each.nulls for each in first]
    surplus = own.explained - _thresholds(own, nulls) * own.cost
    above = surplus.max(axis=0) > _SPARE_NATS
    if network.edge_count <= _TINY_EDGES:
        above |= _never_matched(own, ~above, chain(nulls, (each.nulls for each in trials)))
    assert first[0].points is not None
    return above, first[0].points


def _null_evidence(shuffled_result: Harvest) -> Evidence:
    found = [
        each
        for each in (*shuffled_result, *(shuffled_result.unrefined or ()))
        if not _is_nearly_all(each)
    ]
    return evidence_of(shuffled_result.network, found)


def _is_nearly_all(community: Community) -> bool:
    """Return whether it holds most of the volume, which only says that there is no structure."""
    return community.volume > _MOST_VOLUME * 2 * community.network.internal.total_weight


def _thresholds(own: Evidence, nulls: list[Evidence]) -> Array:
    """Return the ratio that each community must beat, from the null ones not much smaller."""
    sizes = np.concatenate([each.sizes for each in nulls])
    if not len(sizes):
        return np.ones_like(own.explained)
    order = np.argsort(-sizes)
    best = np.maximum.accumulate(np.hstack([each.ratios for each in nulls])[:, order], axis=1)
    alike = np.searchsorted(-sizes[order], -_NULL_SIZE_SHARE * own.sizes, side="right")
    return np.where(
        alike >= _FEWEST_NULLS,
        np.maximum(_MARGIN * best[:, alike - 1], _LOWEST_THRESHOLD),
        np.maximum(_MARGIN * best[:, -1:], 1),
    )


def _never_matched(own: Evidence, undecided: Array, nulls: Iterator[Evidence]) -> Array:
    """Return which `undecided` communities beat every null community in many shuffles.

    A tiny network has too little evidence for the usual margin, but is cheap to shuffle.
    """
    ratios = own.ratios.max(axis=0)
    for each in islice(nulls, _TINY_SHUFFLES):
        undecided = undecided & (ratios > each.ratios.max(initial=0) + 1e-9)
        if not undecided.any():
            break
    return undecided


def _points(shuffled_result: Harvest) -> pd.DataFrame:
    """Return the `size`, `conductance` and `kind` of each community found in a shuffle.

    Refinement often merges a shuffle into one community. Then the unrefined ones are used.
    """
    if shuffled_result.unrefined is not None and any(map(_is_nearly_all, shuffled_result)):
        shuffled_result = shuffled_result.unrefined
    points = [(len(each.internal.roles), each.conductance, each.kind) for each in shuffled_result]
    table = pd.DataFrame(points, columns=["size", "conductance", "kind"])
    table = table.astype({"size": "int64", "conductance": "float64", "kind": "string"})
    return table.dropna(ignore_index=True)
