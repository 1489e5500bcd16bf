"""How well and how fast `grow` finds a seed's community, beside PageRank with a sweep.

Each true community gives two seeds: its terminals of median and of largest degree. F1 is over
roles, with the closest true community that holds the seed. PageRank runs on nodes and on roles, at
several teleports, and its column is the variant with the best mean in that table.
"""

import argparse
import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np
import pandas as pd

import dircomm_core as dc
from benchmarks import datasets
from benchmarks.accuracy import GENERATED, show
from benchmarks.pagerank import TELEPORTS, PageRank
from dircomm_core.compiled import Array

Case = tuple[str, dc.Network, list[Array]]  # a name, a network, and its communities' roles
GROWN_SIZE = 1000
SMALLEST = 4  # roles
PUSH_TELEPORT, PUSH_RESIDUALS = 0.03, (3e-5, 1e-5, 3e-6, 1e-6)
RIGHT = 0.8  # a fast answer below this F1 does not count
# Nodes, edges to draw, and communities.
PLANTED = {"5M": (190_000, 5_700_000, 100), "50M": (1_900_000, 57_000_000, 1000)}


def planted() -> Iterator[Case]:
    for name in datasets.names_in("planted"):
        network, truth = datasets.planted_kind(name)
        yield name, network, _roles(truth)


def real() -> Iterator[Case]:
    for name in (*datasets.names_in("labelled"), *datasets.KNOWN_GROUPS):
        network, known = datasets.labelled_network(name)
        groups = np.tile(known, 2)
        yield name, network, [np.flatnonzero(groups == each) for each in range(known.max() + 1)]


def lfr() -> Iterator[Case]:
    for cell in datasets.LFR_CELLS:
        for network, truth in datasets.lfr_graphs(cell, 1):
            yield cell, network, _roles(truth)


def generated() -> Iterator[Case]:
    for name, options in GENERATED.items():
        network, truth = dc.planted_network(5000, 80_000, 30, **options)
        yield name, network, _roles(truth)


def _roles(communities: Sequence[dc.Community]) -> list[Array]:
    return [each.internal.roles for each in communities]


def seeds_in(network: dc.Network, truth: list[Array], most: int) -> dict[int, list[Array]]:
    """Seeds from a sample of the communities, each with a mask for every one that holds it."""
    edges = np.diff(network.internal.graph.offsets)
    truth = [roles[edges[roles] > 0] for roles in truth]
    usable = [each for each in truth if len(each) >= SMALLEST and each.max() >= network.node_count]
    seeds = []
    for place in np.random.default_rng(1).permutation(len(usable))[:most]:
        terminals = usable[place][usable[place] >= network.node_count]
        seeds += terminals[np.argsort(edges[terminals], kind="stable")][
            [len(terminals) // 2, -1]
        ].tolist()
    everyone = np.arange(len(edges))
    return {seed: [np.isin(everyone, each) for each in truth if seed in each] for seed in seeds}


def path_f1(
    network: dc.Network, seed: int, masks: list[Array], **settings: str
) -> tuple[float, float]:
    """Of `best`, and of the best step."""
    path = dc.grow(network, network.labels[seed - network.node_count], **settings)
    f1 = [
        max(2 * mask[roles].sum() / (np.count_nonzero(mask) + len(roles)) for mask in masks)
        for roles in _roles(path)
    ]
    return f1[path.best_index], max(f1)


def sweep_f1(
    peer: PageRank, reached: Array, ranks: Array, masks: list[Array]
) -> tuple[float, float]:
    order, best = peer.sweep(reached, ranks)
    sizes = peer.counts(order, np.ones_like(masks[0]))
    f1 = np.max([2 * peer.counts(order, mask) / (mask.sum() + sizes) for mask in masks], axis=0)
    return f1[best - 1], f1.max()


def scores(network: dc.Network, seeds: dict[int, list[Array]], with_peer: bool) -> pd.Series:
    found = {
        penalty: [path_f1(network, *each, penalty=penalty) for each in seeds.items()]
        for penalty in ("l0", "elastic-net")
    }
    for on_roles in (False, True) if with_peer else ():
        peer = PageRank(network, on_roles=on_roles)
        for teleport, columns in zip(TELEPORTS, peer.exact(np.array(list(seeds))), strict=True):
            found[f"PageRank on {'roles' if on_roles else 'nodes'}, {teleport}"] = [
                sweep_f1(peer, np.flatnonzero(ranks), ranks[ranks > 0], masks)
                for ranks, masks in zip(columns.T, seeds.values(), strict=True)
            ]
    return pd.DataFrame(
        {name: np.mean(pairs, axis=0) for name, pairs in found.items()}, ["best", "best step"]
    ).unstack()


def accuracy(cases: Callable[[], Iterator[Case]], arguments: argparse.Namespace) -> None:
    rows = {
        name: scores(network, seeds_in(network, truth, arguments.communities), not arguments.alone)
        for name, network, truth in cases()
    }
    table = pd.DataFrame(rows).T
    table.loc["mean"] = table.mean()
    peers = table.loc["mean"].xs("best", level=1).filter(like="PageRank")
    show(f"F1, {cases.__name__}", table[["l0", "elastic-net", *peers.nlargest(1).index]])


def _milliseconds(runs: Sequence[Callable[[], tuple[float, float]]]) -> float:
    """Processor time: the median over the seeds of the fastest of three runs with a good F1."""
    times = []
    for run in runs:
        starts = [(time.thread_time(), run()[0], time.thread_time()) for _ in range(3)]
        times.append(min(end - start if f1 >= RIGHT else np.inf for start, f1, end in starts))
    return 1000 * float(np.median(times))


def speed(arguments: argparse.Namespace) -> None:
    rows = {}
    for name in arguments.sizes:
        network, truth = dc.planted_network(*PLANTED[name])
        nearest = sorted(truth, key=lambda each: abs(each.size() - GROWN_SIZE))[:10]
        everyone = np.arange(2 * network.node_count)
        seeds = [
            (network.node_count + each.terminals[4], [np.isin(everyone, each.internal.roles)])
            for each in nearest
        ]
        rows[name] = {"grow": _milliseconds([partial(path_f1, network, *each) for each in seeds])}
        if not arguments.alone:
            rows[name]["PageRank"] = _push_milliseconds(PageRank(network, on_roles=True), seeds)
    show(f"Milliseconds to about {GROWN_SIZE:,} members", pd.DataFrame(rows).T)


def _push_milliseconds(peer: PageRank, seeds: list[tuple[int, list[Array]]]) -> float:
    """At the loosest residual that gives the right answer."""

    def run(residual: float, seed: int, masks: list[Array]) -> tuple[float, float]:
        order, best = peer.sweep(*peer.pushed(seed, PUSH_TELEPORT, residual))
        return 2 * masks[0][order[:best]].sum() / (np.count_nonzero(masks[0]) + best), 0.0

    times = (_milliseconds([partial(run, r, *each) for each in seeds]) for r in PUSH_RESIDUALS)
    return next(filter(np.isfinite, times), np.inf)


def main() -> None:
    suites = {each.__name__: each for each in (planted, real, lfr, generated)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"{', '.join(suites)}, speed; by default, all")
    parser.add_argument("--communities", type=int, default=10, help="the most for each network")
    parser.add_argument("--sizes", nargs="+", choices=PLANTED, default=["5M", "50M"])
    parser.add_argument("--alone", action="store_true", help="leave out PageRank")
    arguments = parser.parse_args()
    for name in arguments.parts or (*suites, "speed"):
        if name == "speed":
            speed(arguments)
        elif name == "generated" or datasets.SHARED.is_dir():
            accuracy(suites[name], arguments)
        else:
            print(f"Skipped {name}: {datasets.ABSENT}.")


if __name__ == "__main__":
    main()
