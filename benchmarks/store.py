"""Index a planted edge file within a memory budget, then grow from its nodes and harvest it.

Each step runs in a process of its own. Process memory is the peak of the pages that are no file's,
sampled every 10 ms. "Cold" evicts the store's own files from the page cache first. Linux only.
"""

import argparse
import os
import tempfile
import threading
import time
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import psutil
import pyarrow as pa
import pyarrow.compute as pc
from pyarrow import csv

import dircomm_core as dc
from benchmarks.reading import EDGES_PER_NODE, ROWS_AT_ONCE, in_new_process
from dircomm_core.storage.store import open_store
from dircomm_core.storage.store.building import build_store
from dircomm_core.storage.store.engine import parse_memory

KINDS = ("numbers", "weighted", "names")
MIXING = 0.2
SMALLEST, LARGEST = 100, 3000  # a community's sources; a fifth as many are its terminals
PEER_EDGES = 50_000_000  # up to here, the file is also read into memory


def planted_layout(edges):
    """Where each community starts among the nodes, and each node's id."""
    random = np.random.default_rng(0)
    nodes = max(edges // EDGES_PER_NODE, 2 * LARGEST)
    sizes = SMALLEST * (LARGEST / SMALLEST) ** random.random(nodes // SMALLEST)
    starts = np.append(0, np.cumsum(sizes.astype(int)))
    starts = starts[starts <= nodes]
    return starts, random.permutation(starts[-1])


def ids_of(numbers, kind):
    ids = pa.array(numbers).cast(pa.string())
    return pc.binary_join_element_wise("user", ids, "_") if kind == "names" else ids


def write_planted(path, edges, kind="numbers"):
    """Rows in random order. Ids are shuffled, so a community's pages lie all over the store."""
    random = np.random.default_rng(1)
    starts, ids = planted_layout(edges)
    groups = np.repeat(np.arange(len(starts) - 1), np.diff(starts))
    with path.open("wb") as file:
        for start in range(0, edges, ROWS_AT_ONCE):
            rows = min(ROWS_AT_ONCE, edges - start)
            sources, strays = random.integers(len(ids), size=(2, rows))
            group = groups[np.where(random.random(rows) < MIXING, strays, sources)]
            places = random.random(rows) * (starts[group + 1] - starts[group]) / 5
            targets = starts[group] + places.astype(int)
            columns = {"source": ids_of(ids[sources], kind), "target": ids_of(ids[targets], kind)}
            if kind == "weighted":
                columns["weight"] = random.integers(1, 1000, rows) / 10
            style = csv.WriteOptions(include_header=start == 0, quoting_style="none")
            csv.write_csv(pa.table(columns), file, style)


def folder_bytes(folder):
    total = 0
    for parent, _, names in os.walk(folder):
        for name in names:
            try:
                total += os.path.getsize(os.path.join(parent, name))
            except FileNotFoundError:
                continue
    return total


@contextmanager
def peaks_in(folder):
    peaks, done, process = {"memory": 0, "disk": 0}, threading.Event(), psutil.Process()
    before = folder_bytes(folder)

    def watch():
        samples = 0
        while not done.wait(0.01):
            memory = process.memory_info()
            peaks["memory"] = max(peaks["memory"], memory.rss - memory.shared)
            if (samples := samples + 1) % 20 == 0:
                peaks["disk"] = max(peaks["disk"], folder_bytes(folder) - before)

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield peaks
    finally:
        done.set()


def index(file, store, memory):
    begun = {}
    with peaks_in(file.parent) as peaks:
        progress = lambda step, _: begun.setdefault(step, time.perf_counter())  # noqa: E731
        build_store([file], store, memory=memory, progress=progress)
    steps = dict(zip(begun, np.diff([*begun.values(), time.perf_counter()]), strict=True))
    print(
        f"index: {sum(steps.values()):.1f} s ({time.process_time():.1f} s of CPU); "
        + ", ".join(f"{step} {seconds:.1f}" for step, seconds in steps.items()),
        f"  peak process memory {peaks['memory'] / 1e9:.2f} GB of {memory / 1e9:.2f} GB; "
        f"peak disk {peaks['disk'] / 1e9:.2f} GB; store {folder_bytes(store) / 1e9:.2f} GB",
        sep="\n",
        flush=True,
    )


def read_into_memory(file, store):
    with peaks_in(file.parent) as peaks:
        start = time.perf_counter()
        network = dc.read_network(file)
        seconds = time.perf_counter() - start
    mapped = open_store(store)
    same = network.internal.fingerprint == mapped.internal.fingerprint and network.labels.equals(
        mapped.labels
    )
    print(
        f"read_network on the file: {seconds:.1f} s, {peaks['memory'] / 1e9:.2f} GB; "
        f"{'the same' if same else 'ANOTHER'} network",
        flush=True,
    )


def evict(store):
    for path in store.iterdir():
        with path.open("rb") as file:
            os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)


def timed(function, *arguments):
    """The result, its seconds, and the megabytes that it read from the disk."""
    process = psutil.Process()
    before, start = process.io_counters().read_bytes, time.perf_counter()
    result = function(*arguments)
    return result, time.perf_counter() - start, (process.io_counters().read_bytes - before) / 1e6


def open_and_grow(store, nodes):
    dc.grow(dc.example("toy"), "clover").to_frame()  # loads the kernels
    print(f"\n{open_store(store)}\n")
    print("| node | cache | open, s | read, MB | grow, s | read, MB | best | largest candidate |")
    print("|---|---|---|---|---|---|---|---|")
    for node in nodes:
        evict(store)
        for cache in ("cold", "warm"):
            network, *opening = timed(open_store, store)
            path, *growing = timed(dc.grow, network, node)
            print(
                f"| {node} | {cache} | {opening[0]:.3f} | {opening[1]:.1f} | {growing[0]:.3f} "
                f"| {growing[1]:,.0f} | {path.best.size():,} | {path[-1].size():,} |",
                flush=True,
            )
            del network, path  # mapped pages cannot be evicted


def harvest(store):
    dc.harvest(dc.example("fans"))  # loads the kernels
    network, heard = open_store(store), [time.perf_counter()]
    with peaks_in(store) as peaks:
        result = dc.harvest(network, progress=lambda _: heard.append(time.perf_counter()))
    seconds = time.perf_counter() - heard[0]
    print(
        f"\nharvest: {result}, {seconds:.0f} s, process memory {peaks['memory'] / 1e9:.2f} GB; "
        f"{len(heard) - 1} reports of progress, at most {np.diff(heard).max():.1f} s apart",
        flush=True,
    )
    del result
    for share in (0.1, 0.6):
        stop, start = threading.Event(), time.perf_counter()
        threading.Timer(share * seconds, stop.set).start()
        stopped = dc.harvest(network, stop=stop).stopped
        late = time.perf_counter() - start - share * seconds
        print(f"  a stop after {share:.0%} of that time: {stopped}, {late:.2f} s later", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=int, default=200_000_000)
    parser.add_argument("--memory", type=parse_memory, default="2GB")
    parser.add_argument("--kind", choices=KINDS, default="numbers")
    parser.add_argument("--folder", help="where the files go; it must be on a real disk")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory(dir=arguments.folder) as folder:
        file, store = Path(folder, "edges.csv"), Path(folder, "store")
        in_new_process(write_planted, file, arguments.edges, arguments.kind)
        size = file.stat().st_size / 1e9
        print(f"{arguments.edges:,} rows of {arguments.kind}, {size:.2f} GB of CSV", flush=True)
        in_new_process(index, file, store, arguments.memory)
        if arguments.edges <= PEER_EDGES:
            in_new_process(read_into_memory, file, store)
        starts, ids = planted_layout(arguments.edges)
        in_new_process(open_and_grow, store, ids_of(ids[starts[:5]], arguments.kind).to_pylist())
        in_new_process(harvest, store)


if __name__ == "__main__":
    main()
