"""A harvest of a planted store on one Dask worker and on two, beside one thread and two.

The workers are processes on this machine, with one thread each. Time is serial where no seed is
growing: the driver's start and its judging, and the refinement, which uses the driver's threads.
The bytes are all that the driver and the scheduler write to their sockets, Dask's own included.
"""

import argparse
import tempfile
import time
from collections import Counter
from contextlib import contextmanager
from pathlib import Path
from unittest.mock import patch

from distributed import Client, LocalCluster
from distributed.comm.tcp import TCP

import dircomm_core as dc
from benchmarks.store import write_planted
from dircomm_core.harvesting.driver import Harvester
from dircomm_core.store.building import build_store


@contextmanager
def local_cluster(workers):
    with (
        LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
            memory_limit=0,
            silence_logs=50,
        ) as cluster,
        Client(cluster) as client,
    ):
        dc.harvest(dc.example("fans"), client=client, refine=False)  # loads the kernels
        yield client


@contextmanager
def metered():
    """Count the rounds, the seconds in which seeds grow, and the bytes written."""
    meter, rounds, write = Counter(), Harvester.rounds, TCP.write

    def timed_rounds(harvester):
        grower = harvester.grower

        def timed_grower(seeds, blocks):
            start = time.perf_counter()
            candidates = grower(seeds, blocks)
            meter.update(rounds=1, seeds=len(seeds), growing=time.perf_counter() - start)
            return candidates

        harvester.grower = timed_grower
        yield from rounds(harvester)
        meter["grown"] = time.perf_counter()

    async def counted_write(*arguments, **options):
        count = await write(*arguments, **options)
        meter["bytes"] += count * (not meter["grown"])
        return count

    with patch.object(Harvester, "rounds", timed_rounds), patch.object(TCP, "write", counted_write):
        yield meter


def measure(title, network, refine, **options):
    with metered() as meter:
        start = time.perf_counter()
        result = dc.harvest(network, refine=refine, **options)
        total = time.perf_counter() - start
    growing, unrefined = meter["growing"], meter["grown"] - start
    print(
        f"| {title} | {total:.1f} | {growing:.1f} | {unrefined - growing:.1f} "
        f"| {total - unrefined:.1f} | {1 - growing / unrefined:.0%} | {1 - growing / total:.0%} "
        f"| {meter['bytes'] / meter['rounds'] / 1e3:,.0f} |",
        flush=True,
    )
    return result, meter


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", type=int, default=20_000_000)
    parser.add_argument("--refine", action=argparse.BooleanOptionalAction, default=True)
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        file, store = Path(folder, "planted.csv"), Path(folder, "store")
        write_planted(file, arguments.edges)
        build_store([file], store)
        network, runs = dc.read_network(store), []
        dc.harvest(dc.example("fans"))  # loads the kernels
        print(f"{network}\n")
        print(
            "| seeds grow on | all, s | growing, s | driver, s | refining, s "
            "| serial, unrefined | serial, in all | kB a round |\n" + "|---" * 8 + "|"
        )
        for count, plural in ((1, ""), (2, "s")):
            runs.append(
                measure(f"{count} thread{plural}", network, arguments.refine, threads=count)
            )
        for count, plural in ((1, ""), (2, "s")):
            with local_cluster(count) as client:
                title = f"{count} worker{plural}"
                runs.append(measure(title, network, arguments.refine, client=client))
        first, meter = runs[0]
        same = all(list(result) == list(first) for result, _ in runs)
        print(
            f"\n{meter['seeds']:,} seeds in {meter['rounds']:,} rounds; "
            f"{len(first):,} communities, {'the same' if same else 'NOT THE SAME'} in every run."
        )


if __name__ == "__main__":
    main()
