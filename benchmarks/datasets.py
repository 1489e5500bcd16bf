"""The networks that benchmarks run on."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

import dircomm_core as dc
from dircomm_core.network.build import build_network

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


def real_network(name: str) -> dc.Network:
    edges, nodes = REAL_FILES[name]
    folder = SHARED / "networks"
    return dc.read_network(folder / edges, nodes=nodes and folder / nodes)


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
