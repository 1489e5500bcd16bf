"""What each part of the default harvest adds: the accuracy with that part taken out."""

from collections.abc import Callable
from functools import partial
from unittest import mock

import numpy as np
import pandas as pd

import dircomm_core as dc
from benchmarks import datasets
from benchmarks.accuracy import ORDERS, show
from benchmarks.measures import best_match_f1, label_agreement
from dircomm_core.method.refinement import constants, driver, fitting
from dircomm_core.workers import Workers

Method = Callable[[dc.Network], dc.Harvest]
LFR_GRAPHS = 3


def patched(module: object, **replacements: object) -> Method:
    def run(network: dc.Network) -> dc.Harvest:
        with mock.patch.multiple(module, **replacements):
            return dc.harvest(network)

    return run


def from_single_roles(network: dc.Network) -> dc.Harvest:
    with Workers() as workers:
        return driver.refine(dc.Harvest(network), workers, lambda _: None)


def _one_each(graph: object, labels: np.ndarray, workers: object) -> tuple[np.ndarray, np.ndarray]:
    return np.flatnonzero(labels >= 0), labels[labels >= 0]


WITHOUT: dict[str, Method] = {
    "nothing": dc.harvest,
    "the refinement": partial(dc.harvest, refine=False),
    "the paper's harvest": from_single_roles,
    "tied roles": partial(dc.harvest, tie=0),
    "the estimate of the power": partial(dc.harvest, weight_power=1),
    "weights": partial(dc.harvest, weight_power=0),
    "the discount for large communities": patched(constants, UNEVENNESS=0),
    "the discount for sparse networks": patched(constants, SPARSITY_DISCOUNT=0),
    "the finer first round": patched(constants, FIRST_ROUND_FACTOR=1),
    "merging": patched(fitting, merge_unsupported=lambda graph, labels, *_: labels),
    "background": partial(dc.harvest, background=False),
    "belief propagation": patched(driver, propagate=lambda *_: None),
    "overlap": patched(driver, with_overlap=_one_each),
}


def main() -> None:
    if not datasets.SHARED.is_dir():
        return print(f"Skipped: {datasets.ABSENT}.")
    real = [
        datasets.labelled_network(name, order)
        for name in datasets.names_in("labelled")
        for order in range(ORDERS)
    ]
    lfr, overlap = (
        [case for cell in cells for case in datasets.lfr_graphs(cell, LFR_GRAPHS)]
        for cells in (datasets.LFR_CELLS, datasets.OVERLAP_CELLS)
    )
    suites = {
        "real, AMI": (real, label_agreement),
        "planted, F1": (
            list(map(datasets.planted_kind, datasets.names_in("planted"))),
            best_match_f1,
        ),
        "LFR": (lfr, dc.overlapping_nmi),
        "overlap": (overlap, dc.overlapping_nmi),
    }
    rows = {
        name: {
            suite: np.mean([measure(method(network), truth) for network, truth in cases])
            for suite, (cases, measure) in suites.items()
        }
        for name, method in WITHOUT.items()
    }
    show("Without", pd.DataFrame(rows).T)


if __name__ == "__main__":
    main()
