"""Time, accuracy and peak memory of the default harvest beside its peers.

Warm times of the harvest and of PLM are taken in turns in one process, as the machine's speed
drifts. For memory, every method has a process of its own. Cold is a first run with no compiled
kernels on disk. A harvest's time includes `as_network`; a peer's leaves out converting.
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
from contextlib import suppress
from functools import partial
from pathlib import Path
from timeit import timeit
from typing import Any

import numpy as np
import pandas as pd
from scipy import sparse

import dircomm_core as dc
from benchmarks import peers
from benchmarks.datasets import ABSENT, SHARED, real_network
from benchmarks.generated_networks import Generated, citations, fans, r_mat

# In the two pairs "… 4M" and "… 40M", the larger has ten times the nodes, edges and communities.
GENERATED: dict[str, Callable[[], Generated]] = {
    "fans 4M": partial(fans, 200_000, 4_800_000, 150),
    "citations 4M": partial(citations, 300_000),
    "R-MAT 4M": partial(r_mat, 18),
    "fans 40M": partial(fans, 2_000_000, 48_000_000, 1500),
    "citations 40M": partial(citations, 3_000_000),
}
REAL = ["Cora", "Debian", "cit-HepTh", "Slashdot"]
WITH_ALL_PEERS = [*REAL, "fans 4M"]
MOST_RUNS, ENOUGH_SECONDS = 7, 30


def write_case(name: str, folder: Path) -> None:
    if name in GENERATED:
        matrix, planted = GENERATED[name]()
    else:
        network = dc.example("debian") if name == "Debian" else real_network(name)
        matrix, planted = network.adjacency, []
    sparse.save_npz(folder / "matrix.npz", matrix, compressed=False)
    np.savez(folder / "planted.npz", *planted)


def measure(method: str, folder: Path) -> dict[str, float]:
    """Run one method once on the case in the folder, in this process."""
    load = partial(sparse.load_npz, folder / "matrix.npz")
    if method == "dircomm":
        dc.harvest(dc.example("fans"))
    is_ours = method.startswith("dircomm")
    run = partial(dc.harvest, load()) if is_ours else peers.PEERS[method](dc.as_network(load()))
    _forget_peak()
    start = time.perf_counter()
    found: Any = run()
    row = {"seconds": time.perf_counter() - start, "peak GB": _peak_gigabytes()}
    result = found if is_ours else peers.as_harvest(dc.as_network(load()), found)
    groups = np.load(folder / "planted.npz").values()
    if planted := [dc.Community(result.network, roles) for roles in groups]:
        row["accuracy"] = dc.overlapping_nmi(result, planted)
    return row | {"found": len(result)}


def in_turns(folder: Path) -> dict[str, float]:
    """The best times, since other work on the machine only adds."""
    matrix = sparse.load_npz(folder / "matrix.npz")
    network, ones = dc.as_network(matrix), np.ones(matrix.shape[0])
    result = dc.harvest(network)
    runs: dict[str, Callable[[], object]] = {
        "dircomm": partial(dc.harvest, matrix),
        "PLM": peers.plm(network),
        "all threads": partial(dc.harvest, network),
        "one thread": partial(dc.harvest, network, threads=1),
        "one pass": partial(matrix.dot, ones),
    }
    times: dict[str, list[float]] = {name: [] for name in runs}
    while len(times["PLM"]) < MOST_RUNS and sum(map(sum, times.values())) < ENOUGH_SECONDS:
        for name, run in runs.items():
            times[name].append(timeit(run, "gc.enable()", number=1))
    best = {name: min(each) for name, each in times.items()}
    return best | {
        "edges": network.edge_count,
        "runs": len(times["PLM"]),
        "dircomm / PLM": best["dircomm"] / best["PLM"],
        "speed-up": best["one thread"] / best["all threads"],
        "passes": best["dircomm"] / best["one pass"],
        "hierarchy": timeit(partial(dc.hierarchy, result), "gc.enable()", number=1),
    }


def _forget_peak() -> None:
    """Where the system can, so that a peer's memory leaves out the converting too."""
    with suppress(OSError):
        Path("/proc/self/clear_refs").write_text("5")


def _peak_gigabytes() -> float:
    with suppress(OSError):
        return int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]) * 1024 / 1e9
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e9  # bytes, on macOS


def _in_own_process(*arguments: str, **environment: str) -> str:
    command = [sys.executable, "-m", "benchmarks.speed", *arguments]
    return subprocess.check_output(command, text=True, env={**os.environ, **environment})


def run_case(name: str, with_slow_peers: bool) -> pd.Series:
    methods = ["dircomm", *(peers.PEERS if with_slow_peers else ["PLM"])]
    with tempfile.TemporaryDirectory() as folder:
        _in_own_process("--write", name, folder)
        times = pd.Series(json.loads(_in_own_process("--in-turns", folder)))
        rows = {each: json.loads(_in_own_process("--measure", each, folder)) for each in methods}
        if name == "fans 4M" and with_slow_peers:
            cold = _in_own_process("--measure", "dircomm, cold", folder, NUMBA_CACHE_DIR=folder)
            rows["dircomm, cold"] = json.loads(cold)
    print(name, times.round(3).to_frame().T.to_string(index=False), sep="\n")
    print(pd.DataFrame(rows).T.round(3).to_string(), "", sep="\n", flush=True)
    return times


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", nargs="*", default=[*REAL, *GENERATED], help="by default, all")
    parser.add_argument("--only-plm", action="store_true", help="leave out the slower peers")
    parser.add_argument("--write", nargs=2, help=argparse.SUPPRESS)
    parser.add_argument("--measure", nargs=2, help=argparse.SUPPRESS)
    parser.add_argument("--in-turns", type=Path, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    if arguments.write:
        return write_case(arguments.write[0], Path(arguments.write[1]))
    if arguments.measure:
        return print(json.dumps(measure(arguments.measure[0], Path(arguments.measure[1]))))
    if arguments.in_turns:
        return print(json.dumps(in_turns(arguments.in_turns)))
    times = {}
    for name in arguments.cases:
        if name in REAL and name != "Debian" and not SHARED.is_dir():
            print(f"Skipped {name}: {ABSENT}.")
            continue
        times[name] = run_case(name, name in WITH_ALL_PEERS and not arguments.only_plm)
    for kind in ("fans", "citations"):
        if {f"{kind} 4M", f"{kind} 40M"} <= set(times):
            ratios = times[f"{kind} 40M"] / times[f"{kind} 4M"]
            print(
                f"{kind}, 40M over 4M:",
                ratios[["edges", "dircomm", "PLM", "one pass"]].round(1).to_dict(),
            )


if __name__ == "__main__":
    main()
