"""Time, accuracy and peak memory of the default harvest beside its peers.

Every method has a process of its own. Warm is the best of up to five runs; cold is a first run with
no compiled kernels on disk. A harvest's time includes `as_network`; a peer's leaves out converting.
"""

import argparse
import json
import os
import resource
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

import dircomm_core as dc
from benchmarks import peers
from benchmarks.datasets import ABSENT, SHARED, real_network

# Nodes, edges to draw, and communities. The last two differ by a factor of ten in all three.
PLANTED = {
    "4M": (200_000, 4_800_000, 150),
    "5M": (190_000, 5_700_000, 100),
    "50M": (1_900_000, 57_000_000, 1000),
}
REAL = ["Cora", "cit-HepTh", "Slashdot", "Debian"]
METHODS = {"5M": ["dircomm"], "50M": ["dircomm", "Louvain"]}
MOST_RUNS, ENOUGH_SECONDS = 5, 25


def write_case(name: str, folder: Path) -> None:
    planted: tuple[dc.Community, ...] = ()
    if name in PLANTED:
        network, planted = dc.planted_network(*PLANTED[name])
    else:
        network = dc.example("debian") if name == "Debian" else real_network(name)
    sparse.save_npz(folder / "matrix.npz", network.adjacency, compressed=False)
    np.savez(folder / "planted.npz", *(each.internal.roles for each in planted))


def measure(method: str, folder: Path) -> dict[str, float]:
    """Run one method on the case in the folder, in this process."""
    matrix = sparse.load_npz(folder / "matrix.npz")
    if method == "dircomm":
        dc.harvest(dc.example("fans"))
    if method.startswith("dircomm"):
        seconds, peak, result = _fastest(lambda: partial(dc.harvest, matrix), method == "dircomm")
        network = result.network
    else:
        network = dc.as_network(matrix)
        matrix = None
        seconds, peak, groups = _fastest(lambda: peers.PEERS[method](network), True)
        result = peers.as_harvest(network, groups)
    row = {"edges": network.edge_count, "seconds": seconds, "peak GB": peak, "found": len(result)}
    if method == "dircomm":
        row["hierarchy seconds"] = _fastest(lambda: partial(dc.hierarchy, result), True)[0]
    planted = [dc.Community(network, roles) for roles in np.load(folder / "planted.npz").values()]
    if planted:
        row["accuracy"] = dc.overlapping_nmi(result, planted)
    return row


def _fastest(prepare: Callable[[], Callable[[], Any]], repeat: bool) -> tuple[float, float, Any]:
    """The best time of several runs, as other work on the machine only adds; the first's memory."""
    times, peaks = [], []
    while not times or (repeat and len(times) < MOST_RUNS and sum(times) < ENOUGH_SECONDS):
        result, run = None, prepare()
        start = time.perf_counter()
        result = run()
        times.append(time.perf_counter() - start)
        peaks.append(_peak_gigabytes())
    return min(times), peaks[0], result


def _peak_gigabytes() -> float:
    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e9


def _in_own_process(*arguments: str, **environment: str) -> str:
    command = [sys.executable, "-m", "benchmarks.speed", *arguments]
    return subprocess.check_output(command, text=True, env={**os.environ, **environment})


def run_case(name: str, with_peers: bool) -> pd.DataFrame:
    methods = METHODS.get(name, ["dircomm", *peers.PEERS]) if with_peers else ["dircomm"]
    rows = {}
    with tempfile.TemporaryDirectory() as folder:
        _in_own_process("--write", name, folder)
        for method in methods:
            rows[method] = json.loads(_in_own_process("--measure", method, folder))
        if name == "4M" and with_peers:
            cold = _in_own_process("--measure", "dircomm, cold", folder, NUMBA_CACHE_DIR=folder)
            rows["dircomm, cold"] = json.loads(cold)
    table = pd.DataFrame(rows).T.astype({"edges": int, "found": int})
    if "Louvain" in rows:
        table["time / Louvain"] = table.seconds / table.seconds["Louvain"]
    return table


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=[*REAL, *PLANTED], help="by default, all")
    parser.add_argument("--no-peers", action="store_true")
    parser.add_argument("--write", nargs=2, help=argparse.SUPPRESS)
    parser.add_argument("--measure", nargs=2, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.write:
        return write_case(arguments.write[0], Path(arguments.write[1]))
    if arguments.measure:
        return print(json.dumps(measure(arguments.measure[0], Path(arguments.measure[1]))))
    tables = {}
    for name in arguments.cases:
        if name in REAL and name != "Debian" and not SHARED.is_dir():
            print(f"Skipped {name}: {ABSENT}.")
            continue
        tables[name] = run_case(name, not arguments.no_peers)
        print(name, tables[name].round(3).to_string(na_rep=""), "", sep="\n", flush=True)
    if {"5M", "50M"} <= set(tables):
        ratios = tables["50M"].loc["dircomm"] / tables["5M"].loc["dircomm"]
        print("50M over 5M", ratios[["edges", "seconds", "peak GB"]].round(2), sep="\n")


if __name__ == "__main__":
    main()
