"""The networks that benchmarks run on."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
from scipy import sparse

import dircomm_core as dc
from dircomm_core.compiled import Array
from dircomm_core.model.community.model import group_roles
from dircomm_core.model.network.build import build_network

SHARED = Path(__file__).resolve().parents[2] / "shared" / "data"
ABSENT = "../shared/data is absent"
LFR_CELLS = [
    f"{size}_k{degree}_mu{mixing}"
    for size in ("big", "small")
    for degree in (20, 10, 5)
    for mixing in (0.05, 0.2, 0.4)
]
OVERLAP_CELLS = ["overlap10", "overlap30"]
REAL_FILES = {
    "Cora": ("cora/out.subelj_cora_cora", "cora/nodes.csv"),
    "email": (
        "email-Eu-core/email-Eu-core.txt.gz",
        "email-Eu-core/email-Eu-core-department-labels.txt",
    ),
    "blogs": ("polblogs/polblogs.gml", None),
    "cit-HepTh": ("cit-HepTh.txt.gz", None),
    "Slashdot": ("soc-Slashdot0902.txt.gz", None),
}
KNOWN_GROUPS = {"Cora": -1, "email": 0, "blogs": -2}  # which attribute holds them


def real_network(name: str) -> dc.Network:
    edges, nodes = REAL_FILES[name]
    folder = SHARED / "networks"
    return dc.read_network(folder / edges, nodes=nodes and folder / nodes)


def names_in(folder: str) -> list[str]:
    """The networks that a folder's table of scores lists."""
    return pd.read_csv(SHARED / folder / "scores.tsv", sep="\t").iloc[:, 0].tolist()


def labelled_network(name: str, order: int = 0, *, text: bool = False) -> tuple[dc.Network, Array]:
    """A real network with its nodes in a random order, and each node's known group or −1.

    A file's own order can follow its groups, which would help whoever breaks ties by it. With
    `text`, the nodes keep the attribute of that name, if they have it.
    """
    if name in KNOWN_GROUPS:
        network = real_network(name)
        known = network.attributes.iloc[:, KNOWN_GROUPS[name]]
    else:
        folder = next(SHARED.glob(f"labelled*/{name}"))
        network = dc.read_network(folder / "edges.csv.gz", nodes=folder / "nodes.csv.gz")
        known = network.attributes["group"]
    shuffled = np.random.default_rng(order).permutation(network.node_count)
    reordered = dc.as_network(network.adjacency[shuffled][:, shuffled])
    if text and "text" in network.attributes:
        texts = network.attributes[["text"]].iloc[shuffled].set_axis(reordered.labels)
        reordered = replace(reordered, attributes=texts)
    return reordered, pd.factorize(known)[0][shuffled]


def planted_kind(name: str) -> tuple[dc.Network, list[dc.Community]]:
    with np.load(SHARED / "planted" / f"{name}.npz") as arrays:
        nodes, edges, members = int(arrays["nodes"]), arrays["edges"], arrays["members"]
        matrix = sparse.coo_array((arrays["weights"], edges.T), shape=(nodes, nodes)).tocsr()
    network = dc.as_network(matrix)
    return network, [dc.Community(network, roles) for roles in group_roles(*members.T)]


def lfr_graphs(cell: str, count: int = 10) -> Iterator[tuple[dc.Network, list[dc.Community]]]:
    """The graphs of one cell of the paper's simulation, each with its planted communities."""
    for index in range(count):
        with np.load(SHARED / "lfr" / f"{cell}_{index}.npz") as arrays:
            edges, sources, terminals = (
                arrays[name].astype(np.int32) for name in ("edges", "sources", "terminals")
            )
        labels = pd.RangeIndex(max(sources[:, 0].max(), terminals[:, 0].max()) + 1)
        network = build_network(labels, *edges.T)
        parts = [
            [part[part[:, 1] == group, 0] for part in (sources, terminals)]
            for group in np.unique(sources[:, 1])
        ]
        yield network, [dc.as_community(network, *pair) for pair in parts]
