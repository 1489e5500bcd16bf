"""The default harvest against its peers, on planted communities and on real labels."""

import argparse
from collections.abc import Callable, Iterable, Sequence
from functools import partial

import pandas as pd

import dircomm_core as dc
from benchmarks import datasets, peers
from benchmarks.datasets import ABSENT, LFR_CELLS, OVERLAP_CELLS, SHARED, real_network
from benchmarks.measures import best_match_f1, label_agreement

Case = tuple[dc.Network, Sequence[dc.Community]]
GENERATED = {
    "fans, mixing 0.25": {"mixing": 0.25},
    "fans, mixing 0.5": {"mixing": 0.5},
    "all are terminals, mixing 0.4": {"mixing": 0.4, "terminal_share": 1.0},
    "fans, overlap 20%": {"overlap": 0.2},
}
COMPARED = {
    "Leiden, plain": "leiden-plain",
    "Leiden, roles": "leiden",
    "Infomap, directed": "infomap",
    "Infomap, roles": "infomap-roles",
}
COARSE_RESOLUTION = 0.6
ORDERS = 5


def scores(network: dc.Network, score: Callable[[dc.Harvest], float]) -> dict[str, float]:
    """Of every method. The peers repeat their search, as `compare` does."""
    result = dc.harvest(network)
    levels = dc.hierarchy(result)
    row = {"dircomm": score(result), "best level": max(map(score, levels))}
    row |= {name: score(dc.compare(network, method)) for name, method in COMPARED.items()}
    at_ours = peers.leiden(network, resolution=result.resolution or 1, n_iterations=10)()
    row["Leiden, our γ"] = score(peers.as_harvest(network, at_ours))
    return row | {"found": len(result), "levels": len(levels)}


def planted_scores(cases: Iterable[Case], measure: Callable[..., float]) -> pd.Series:
    rows = [
        scores(network, lambda found, truth=truth: measure(found, truth)) | {"planted": len(truth)}
        for network, truth in cases
    ]
    return pd.DataFrame(rows).mean()


def real_scores(name: str) -> pd.Series:
    cases = (datasets.labelled_network(name, order) for order in range(ORDERS))
    rows = pd.DataFrame(
        scores(each, partial(label_agreement, known=known)) for each, known in cases
    )
    return pd.concat([rows.mean(), rows.dircomm.agg(["min", "max"])])


def with_mean(rows: dict[str, pd.Series], names: Sequence[str]) -> pd.DataFrame:
    table = pd.DataFrame(rows).T
    table.loc[f"mean of the first {len(names)}"] = table.loc[names].mean()
    return table


def coarse_cora() -> pd.DataFrame:
    network = real_network("Cora")
    results = {
        f"dircomm, resolution {resolution}": dc.harvest(network, resolution=resolution)
        for resolution in (1, COARSE_RESOLUTION)
    }
    results["Leiden"] = peers.as_harvest(network, peers.leiden(network)())
    rows = {}
    for name, result in results.items():
        largest = result.internal.holding(sorted(result, key=lambda each: -each.size())[:20])
        phi = largest.to_frame().conductance.mean()
        rows[name] = {"mean φ": phi, "edges inside": largest.coverage}
    return pd.DataFrame(rows).T


def show(title: str, table: pd.DataFrame) -> None:
    print(title, table.round(3).to_string(), "", sep="\n", flush=True)


def generated() -> None:
    def cases(options: dict[str, float]) -> Iterable[Case]:
        return (dc.planted_network(5000, 80_000, 30, random_state=s, **options) for s in (0, 1))

    rows = {
        name: planted_scores(cases(each), dc.overlapping_nmi) for name, each in GENERATED.items()
    }
    show("Overlapping NMI on generated networks", pd.DataFrame(rows).T)


def real() -> None:
    names = datasets.names_in("labelled")
    rows = {name: real_scores(name) for name in (*names, *datasets.KNOWN_GROUPS)}
    show("AMI with real labels", with_mean(rows, names))
    show("The 20 largest communities of Cora", coarse_cora())


def planted() -> None:
    names = datasets.names_in("planted")
    rows = {name: planted_scores([datasets.planted_kind(name)], best_match_f1) for name in names}
    show("Best-match F1 on the planted kinds", with_mean(rows, names))


def lfr(graphs: int) -> None:
    rows = {
        cell: planted_scores(datasets.lfr_graphs(cell, graphs), dc.overlapping_nmi)
        for cell in LFR_CELLS + OVERLAP_CELLS
    }
    show("Overlapping NMI on LFR graphs", with_mean(rows, LFR_CELLS))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help="real, planted, lfr, generated; by default, all")
    parser.add_argument("--graphs", type=int, default=10, help="for each LFR cell, at most 10")
    arguments = parser.parse_args()
    parts = {
        "real": real,
        "planted": planted,
        "lfr": partial(lfr, arguments.graphs),
        "generated": generated,
    }
    for name in arguments.parts or parts:
        if name == "generated" or SHARED.is_dir():
            parts[name]()
        else:
            print(f"Skipped {name}: {ABSENT}.")


if __name__ == "__main__":
    main()
