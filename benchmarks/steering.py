"""A harvest that is told the count, or uses the text, beside plain Leiden told the same count.

    python -m benchmarks.steering [accuracy] [counts] [planted] [scale]

The count is that of the known groups. Costs are processor time, in default harvests.
"""

import math
import random
import sys
import time
import tracemalloc
import warnings
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

import dircomm_core as dc
from benchmarks.datasets import labelled_network, names_in, planted_kind
from benchmarks.measures import best_match_f1, label_agreement
from benchmarks.peers import as_harvest
from dircomm_core.compiled import Array
from dircomm_core.method.refinement import constants
from dircomm_core.model.harvest.counting import listed_positions

HALVES = {
    "tuned": "cora_ml mm_iset cora_small email wiki_clicks usairports ukfaculty blogs",
    "held out": "m10 uk_follows pubmed wiki Cora telegram congress_rt wikispeedia py_imports",
}
_ORDERS, _COUNTS = 3, (2, 5, 12, 30)


def timed(network: dc.Network, **settings: Any) -> tuple[dc.Harvest, float]:
    start = time.process_time()
    return dc.harvest(network, threads=1, **settings), time.process_time() - start


def leiden_with_count(network: dc.Network, wanted: int) -> dc.Harvest:
    """Plain Leiden at the resolution that gives nearest to `wanted` groups.

    As in a harvest, those with under 15% of the mean size that was asked for are not counted.
    """
    import igraph

    edges = sparse.triu(network.adjacency + network.adjacency.T, format="coo")
    graph = igraph.Graph(network.node_count, np.column_stack([edges.row, edges.col]))
    least = max(constants.SOUGHT_SHARE * np.count_nonzero(graph.degree()) / wanted, 2)
    low, high, trials = 1 / 64, 16.0, list[tuple[int, Array]]()
    random.seed(0)
    while len(trials) < 8 and (not trials or trials[-1][0] != wanted):
        resolution = math.sqrt(low * high)
        groups = graph.community_leiden("modularity", edges.data.tolist(), resolution).membership
        sizes = np.bincount(groups)
        trials.append((int(np.count_nonzero(sizes >= least)), np.array(groups)))
        too_fine = (
            trials[-1][0] > wanted or 2 * sizes[sizes >= least].sum() < sizes[sizes > 1].sum()
        )
        low, high = (low, resolution) if too_fine else (resolution, high)
    return as_harvest(network, np.tile(min(trials, key=lambda each: abs(each[0] - wanted))[1], 2))


def measured(name: str, order: int) -> dict[str, float]:
    network, known = labelled_network(name, order, text=True)
    wanted = int(known.max()) + 1
    (plain, base), (counted, cost) = timed(network), timed(network, communities=wanted)
    results = {"default": plain, "count": counted, "Leiden": leiden_with_count(network, wanted)}
    row = {"asked": wanted, "found": len(listed_positions(counted)), "count's cost": cost / base}
    if "text" in network.attributes:
        results["text"], cost = timed(network, text=True)
        results["both"], both = timed(network, text=True, communities=wanted)
        mixed = np.random.default_rng(order).permutation(network.attributes["text"].to_numpy())
        shuffled = timed(
            replace(network, attributes=network.attributes.assign(text=mixed)), text=True
        )
        row |= {"text's cost": cost / base, "both's cost": both / base}
        row["text weight"] = results["text"].text_weight or 0
        row["shuffled is same"] = shuffled[0].memberships().equals(plain.memberships())
    return {key: label_agreement(each, known) for key, each in results.items()} | row


def accuracy() -> None:
    measured("ukfaculty", 0)  # loads the kernels
    for half, names in HALVES.items():
        rows = {
            name: pd.DataFrame(measured(name, order) for order in range(_ORDERS)).mean()
            for name in names.split()
        }
        table = pd.DataFrame(rows).T
        table.loc["mean"] = table.mean()
        print(
            f"{half}: AMI, as a mean of {_ORDERS} orders\n{table.round(3).to_string()}", flush=True
        )


def counts() -> None:
    print(f"communities found when asked for {_COUNTS}, the smallest over the mean size, and cost")
    for name in " ".join(HALVES.values()).split():
        network, cells = labelled_network(name)[0], []
        base = min(timed(network)[1] for _ in range(2))
        for wanted in _COUNTS:
            result, cost = timed(network, communities=wanted)
            sizes = result.to_frame()["size"].iloc[listed_positions(result)]
            cells.append(f"{len(sizes):3} {sizes.min() / sizes.mean():.2f} {cost / base:.1f}")
        print(f"{name:12}", *cells, sep=" | ", flush=True)


def planted() -> None:
    print("F1 by default and with the true count, and the count that was found")
    for place, name in enumerate(names_in("planted")):
        network, truth = planted_kind(name)
        plain, result = timed(network)[0], timed(network, communities=len(truth))[0]
        scores = f"{best_match_f1(plain, truth):.3f} {best_match_f1(result, truth):.3f}"
        found = f"{len(listed_positions(result))} of {len(truth)}"
        print(f"{name:24} {'held out' if place % 2 else 'tuned   '} {scores} {found}", flush=True)


def titled_network(nodes: int, edges: int, topics: int = 50) -> tuple[dc.Network, Array]:
    """Planted topics. A title has ten words by Zipf's law, of which three are its topic's own."""
    generator = np.random.default_rng(0)
    known, sources = np.arange(nodes) % topics, generator.integers(nodes, size=edges)
    targets = generator.integers(nodes, size=edges)
    targets += (generator.random(edges) < 0.6) * (known[sources] - known[targets])
    odds = 1 / np.arange(10, 30_010)
    words = generator.choice(len(odds), (nodes, 10), p=odds / odds.sum())
    words[:, :3] = words[:, :3] % 300 + len(odds) + 300 * known[:, None]
    letters = str.maketrans("0123456789", "bcdfghjklm")
    titles = [" ".join(f"w{word}" for word in row).translate(letters) for row in words.tolist()]
    network = dc.as_network(pd.DataFrame({"source": sources, "target": targets}))
    at = network.labels.to_numpy().astype(int)
    attributes = pd.DataFrame({"title": np.array(titles, object)[at]}, network.labels)
    return replace(network, attributes=attributes), known[at]


def scale() -> None:
    timed(titled_network(1000, 5000)[0], text=True, communities=50)  # loads the kernels
    for edges in (500_000, 1_000_000):
        network, known = titled_network(100_000, edges)
        for settings in (
            {},
            {"communities": 50},
            {"text": True},
            {"communities": 50, "text": True},
        ):
            result, seconds = timed(network, **settings)
            print(f"{edges:,} edges, {settings}: {seconds:.1f} s, {result},", end=" ")
            print(f"AMI {label_agreement(result, known):.3f}", flush=True)
    tracemalloc.start()
    timed(network, text=True)
    print(f"peak of arrays with text: {tracemalloc.get_traced_memory()[1] / 1e6:,.0f} MB")


if __name__ == "__main__":
    warnings.simplefilter("ignore", UserWarning)  # a missed count is in the tables
    for part in (accuracy, counts, planted, scale):
        if part.__name__ in sys.argv or len(sys.argv) == 1:
            part()
