"""The paper's method under its presets: the simulation table, and Cora."""

import sys
import time

import numpy as np
import pandas as pd

import dircomm_core as dc
from benchmarks.datasets import ABSENT, LFR_CELLS, SHARED, lfr_graphs, real_network

PENALTIES = {"l0": "paper_l0", "elastic-net": "paper_en"}


def simulation() -> pd.DataFrame:
    published = pd.read_csv(SHARED / "lfr" / "scores.tsv", sep="\t", index_col=0)
    table = pd.DataFrame(index=LFR_CELLS)
    for cell in LFR_CELLS:
        graphs = list(lfr_graphs(cell))
        for penalty, column in PENALTIES.items():
            settings = {"penalty": penalty, "preset": "paper-simulation"}
            scores = [
                dc.overlapping_nmi(dc.harvest(net, max_communities=len(true), **settings), true)
                for net, true in graphs
            ]
            table.loc[cell, penalty] = np.mean(scores)
            table.loc[cell, f"{penalty} (paper)"] = published.loc[cell, column]
    table.loc["mean"] = table.mean()
    return table


def cora() -> pd.DataFrame:
    network = real_network("Cora")
    rows = {}
    for penalty in PENALTIES:
        start = time.perf_counter()
        result = dc.harvest(network, penalty=penalty, preset="paper-cora")
        seconds = time.perf_counter() - start
        rows[penalty] = {
            "warm seconds": seconds,
            "communities": len(result),
            "coverage": result.coverage,
            "mean φ of the 20 largest": result.to_frame().nlargest(20, "size").conductance.mean(),
        }
    return pd.DataFrame(rows).T


if __name__ == "__main__":
    if not SHARED.is_dir():
        sys.exit(f"Skipped: {ABSENT}, and this benchmark needs the paper's graphs.")
    print(simulation().round(3).to_string(), cora().round(3).to_string(), sep="\n\n")
