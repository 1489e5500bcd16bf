"""The whole of `read_network` on a large text file, beside a bare `pyarrow.csv.read_csv`.

Each reading runs in a process of its own, so that its peak memory is its own. The file is in the
page cache for both. Rows are in random order, which is the slowest to build from.
"""

import argparse
import multiprocessing
import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

import dircomm_core as dc

KINDS = ("numbers", "weighted", "long-numbers", "names")
EDGES_PER_NODE = 26
ROWS_AT_ONCE = 2_000_000


def write_edges(path: Path, kind: str, edges: int) -> None:
    random = np.random.default_rng(0)
    nodes = max(edges // EDGES_PER_NODE, 2)
    labels = pa.array(random.permutation(nodes))
    if kind == "long-numbers":
        labels = pa.array(random.integers(10**17, 10**18, nodes))
    elif kind == "names":
        labels = pc.binary_join_element_wise("user", labels.cast(pa.string()), "_")
    with path.open("wb") as file:
        for start in range(0, edges, ROWS_AT_ONCE):
            rows = min(ROWS_AT_ONCE, edges - start)
            # Squaring makes some targets far more popular than others.
            columns = {
                "source": labels.take(random.integers(nodes, size=rows)),
                "target": labels.take((random.random(rows) ** 2 * nodes).astype(int)),
            }
            if kind == "weighted":
                columns["weight"] = random.integers(1, 1000, rows) / 10
            style = csv.WriteOptions(include_header=start == 0, quoting_style="none")
            csv.write_csv(pa.table(columns), file, style)


def measure(reader: str, path: Path) -> tuple[float, float, int]:
    """Seconds, peak gigabytes and rows read."""
    start = time.perf_counter()
    rows = csv.read_csv(path).num_rows if reader == "pyarrow" else dc.read_network(path).report.rows
    seconds = time.perf_counter() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return seconds, peak / (1e9 if sys.platform == "darwin" else 1e6), rows


def in_new_process(function, *arguments):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *arguments).result()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=int, default=50_000_000)
    parser.add_argument("--kinds", nargs="+", choices=KINDS, default=KINDS)
    parser.add_argument("--repeats", type=int, default=2, help="the fastest run counts")
    arguments = parser.parse_args()
    print(f"{arguments.edges:,} edges\n")
    print("| ids | file, MB | read_csv, s | read_network, s | ratio | peak memory of each, GB |")
    print("|---|---|---|---|---|---|")
    for kind in arguments.kinds:
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "edges.csv"
            in_new_process(write_edges, path, kind, arguments.edges)
            bare, whole = (
                min(in_new_process(measure, reader, path) for _ in range(arguments.repeats))
                for reader in ("pyarrow", "dircomm")
            )
            assert bare[2] == whole[2] == arguments.edges
            print(
                f"| {kind} | {path.stat().st_size / 1e6:,.0f} | {bare[0]:.1f} | {whole[0]:.1f} "
                f"| {whole[0] / bare[0]:.1f} | {bare[1]:.2f}, {whole[1]:.2f} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
