"""A harvest of a store on two Dask workers, beside two threads: what stays with the driver.

The workers are processes on this machine, with one thread each. The scheduler runs in the driver's
process, so that process's processor time is theirs together. The bytes are all that it writes to
its sockets and reads from them, Dask's own included. Each figure is the least of three runs.
"""

import argparse
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any
from unittest.mock import patch

import pandas as pd
import psutil
from distributed import Client, LocalCluster
from tornado.iostream import IOStream

import dircomm_core as dc
from benchmarks.generated_networks import citations
from benchmarks.store import write_planted
from dircomm_core.method.cluster.dispatch import Dispatch
from dircomm_core.storage.store.building import build_store

RUNS = 3


@contextmanager
def local_cluster() -> Iterator[Any]:
    with (
        LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
            memory_limit=0,
            silence_logs=50,
        ) as cluster,
        Client(cluster) as client,
    ):
        yield client


@contextmanager
def metered() -> Iterator[Counter[str]]:
    meter = Counter[str]()

    def counting(owner: type, name: str, what: str) -> Any:
        method = getattr(owner, name)

        def counted(*arguments: Any) -> Any:
            result = method(*arguments)
            meter[what] += (result or 0) if what == "bytes" else 1
            return result

        return patch.object(owner, name, counted)

    with (
        counting(IOStream, "write_to_fd", "bytes"),
        counting(IOStream, "read_from_fd", "bytes"),
        counting(Dispatch, "run", "steps"),
    ):
        yield meter


def _workers_seconds() -> float:
    return sum(sum(each.cpu_times()[:2]) for each in psutil.Process().children(recursive=True))


def measure(network: dc.Network, client: Any) -> tuple[dict[str, float], dc.Harvest]:
    theirs = _workers_seconds()
    with metered() as meter:
        start, own = time.perf_counter(), time.process_time()
        result = dc.harvest(network, client=client)
        row = {"seconds": time.perf_counter() - start, "driver": time.process_time() - own}
    row |= {"workers": _workers_seconds() - theirs, "MB": meter["bytes"] / 1e6}
    return row | {"steps": meter["steps"]}, result


def write_citations(path: Path, edges: int) -> None:
    matrix = citations(edges * 10 // 136)[0].tocoo()
    pd.DataFrame({"source": matrix.row, "target": matrix.col}).to_parquet(path)


def run_case(kind: str, edges: int, client: Any) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "edges.csv" if kind == "planted" else "edges.parquet")
        (write_planted if kind == "planted" else write_citations)(file, edges)
        build_store([file], Path(folder, "store"))
        network = dc.read_network(Path(folder, "store"))
        runs = [measure(network, each) for _ in range(RUNS) for each in (None, client)]
        same = all(list(result) == list(runs[0][1]) for _, result in runs)
    alone, shared = (pd.DataFrame([row for row, _ in runs[at::2]]).min() for at in (0, 1))
    return {
        "network": kind,
        "edges": network.edge_count,
        "nodes": network.node_count,
        "threads, s": alone.seconds,
        "their processor s": alone.driver,
        **shared.add_prefix("cluster: "),
        "share that stays": shared.driver / alone.driver,
        "same result": same,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=int, nargs="+", default=[5_000_000, 20_000_000])
    parser.add_argument("--kinds", nargs="+", default=["planted", "citations"])
    arguments = parser.parse_args()
    with local_cluster() as client:
        rows = [
            run_case(kind, edges, client) for kind in arguments.kinds for edges in arguments.edges
        ]
    print(pd.DataFrame(rows).round(2).T.to_string(header=False))


if __name__ == "__main__":
    main()
