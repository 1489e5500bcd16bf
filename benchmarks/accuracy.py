"""The default harvest against its peers, on planted communities and on real labels."""

import argparse
from collections.abc import Iterable

import numpy as np
import pandas as pd
from sklearn.metrics import adjusted_mutual_info_score

import dircomm_core as dc
from benchmarks import peers
from benchmarks.datasets import ABSENT, LFR_CELLS, OVERLAP_CELLS, SHARED, lfr_graphs, real_network

Case = tuple[dc.Network, Iterable[dc.Community]]
GENERATED = {
    "fans, mixing 0.25": {"mixing": 0.25},
    "fans, mixing 0.5": {"mixing": 0.5},
    "all are terminals, mixing 0.4": {"mixing": 0.4, "terminal_share": 1.0},
    "fans, overlap 20%": {"overlap": 0.2},
}
COARSE_RESOLUTION = 0.6


def all_methods(network: dc.Network) -> dict[str, dc.Harvest]:
    runs = {name: prepare(network) for name, prepare in peers.PEERS.items()}
    runs["Infomap"] = peers.infomap(network, trials=5)
    found = {name: peers.as_harvest(network, run()) for name, run in runs.items()}
    return {"dircomm": dc.harvest(network), **found}


def planted_scores(cases: Iterable[Case]) -> pd.Series:
    rows = []
    for network, planted in cases:
        truth, results = list(planted), all_methods(network)
        scores = {name: dc.overlapping_nmi(result, truth) for name, result in results.items()}
        rows.append({**scores, "found": len(results["dircomm"]), "planted": len(truth)})
    return pd.DataFrame(rows).mean()


def label_agreement(result: dc.Harvest, attribute: str) -> float:
    """AMI over the roles that have an edge, each in its strongest community."""
    network = result.network
    roles, indices, _ = result._membership_arrays()
    roles, strongest = np.unique(roles, return_index=True)
    groups = np.full(2 * network.node_count, -1)
    groups[roles] = indices[strongest]
    labels = np.tile(pd.factorize(network.attributes[attribute])[0], 2)
    active = network._graph.degrees > 0
    return adjusted_mutual_info_score(labels[active], groups[active])


def real_labels() -> pd.DataFrame:
    rows = {}
    for name, column in (("Cora", -1), ("email", 0), ("blogs", "value")):
        network = real_network(name)
        attribute = network.attributes.columns[column] if isinstance(column, int) else column
        results = all_methods(network)
        rows[name] = {method: label_agreement(each, attribute) for method, each in results.items()}
    return pd.DataFrame(rows).T


def coarse_cora() -> pd.DataFrame:
    network = real_network("Cora")
    results = {
        f"dircomm, resolution {resolution}": dc.harvest(network, resolution=resolution)
        for resolution in (1, COARSE_RESOLUTION)
    }
    results["Leiden"] = peers.as_harvest(network, peers.leiden(network)())
    rows = {}
    for name, result in results.items():
        largest = result._holding(sorted(result, key=lambda each: -each.size())[:20])
        phi = largest.to_frame().conductance.mean()
        rows[name] = {"mean φ": phi, "edges inside": largest.coverage}
    return pd.DataFrame(rows).T


def show(title: str, table: pd.DataFrame) -> None:
    print(title, table.round(3).to_string(), "", sep="\n", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--graphs", type=int, default=10, help="for each LFR cell, at most 10")
    graphs = parser.parse_args().graphs
    generated = {
        name: planted_scores(
            dc.planted_network(5000, 80_000, 30, random_state=state, **options) for state in (0, 1)
        )
        for name, options in GENERATED.items()
    }
    show("Overlapping NMI on generated networks", pd.DataFrame(generated).T)
    if not SHARED.is_dir():
        print(f"Skipped LFR and real labels: {ABSENT}.")
        return
    cells = {cell: planted_scores(lfr_graphs(cell, graphs)) for cell in LFR_CELLS + OVERLAP_CELLS}
    table = pd.DataFrame(cells).T
    table.loc["mean of the 18 cells"] = table.loc[LFR_CELLS].mean()
    show("Overlapping NMI on LFR graphs", table)
    show("AMI with real labels", real_labels())
    show("The 20 largest communities of Cora", coarse_cora())


if __name__ == "__main__":
    main()
