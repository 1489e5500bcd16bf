import gc
import os
import pickle
import shutil
import socket
import sys
import threading
import time
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import dircomm_core as dc
from dircomm_core.analysis.checks.assessment import chance
from dircomm_core.cli.main import main
from dircomm_core.method.cluster import connecting, dispatch, parcels, site
from dircomm_core.method.cluster.workers import ClusterWorkers
from dircomm_core.method.refinement import constants
from dircomm_core.storage.store.arrays import Maps
from dircomm_core.storage.store.building import build_store
from tests.support.places import FIXTURES
from tests.support.topics import titled_topics

dask = pytest.importorskip("dask")
distributed = pytest.importorskip("distributed")

LOOPBACK = {
    "host": "127.0.0.1",
    "dashboard_address": None,
    "memory_limit": 0,
    "silence_logs": 50,
    "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
}
CONFIG = {
    # Or else the cluster gives up on a worker that takes 15 s to restart.
    "distributed.deploy.lost-worker-timeout": "1h",
    # Each of these wakes every process many times a second.
    "distributed.worker.profile.enabled": False,
    "distributed.admin.tick.interval": "1s",
    "distributed.admin.system-monitor.interval": "1h",
}
VERSION_1 = FIXTURES / "store-version-1"


@pytest.fixture(scope="module")
def network():
    return dc.planted_network(1200, 8000, 12, mixing=0.3, terminal_share=0.5)[0]


@pytest.fixture(scope="module")
def alone(network):
    return facts(dc.harvest(network))


@pytest.fixture(scope="module")
def running(alone):  # after `alone`, so that the workers find the kernels compiled
    with (
        dask.config.set(CONFIG),
        distributed.LocalCluster(n_workers=2, threads_per_worker=2, **LOOPBACK) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
    ):
        yield client


@pytest.fixture
def client(running, tmp_path, monkeypatch):
    """After each test, the workers must hold nothing."""
    monkeypatch.chdir(tmp_path)
    running.wait_for_workers(2)
    yield running
    wait_until(lambda: holds_nothing(running))


@pytest.fixture
def sent(monkeypatch):
    """Each batch's task, worker and jobs."""
    batches, submit = [], distributed.Client.submit

    def spy(sender, function, *arguments, **options):
        if function is site.run_jobs:
            name = options["key"][0].rpartition("-")[0]
            batches.append((name, options["workers"][0], pickle.loads(arguments[1])))
        return submit(sender, function, *arguments, **options)

    monkeypatch.setattr(distributed.Client, "submit", spy)
    return batches


def facts(result):
    communities = [*result, *(result.unrefined or ())]
    return [(c.internal.roles.tolist(), c.new_edges, c.internal.origin) for c in communities]


def holds_nothing(client):
    # The traceback of a task that failed holds its site until the next collection.
    sites = client.run(lambda: len(site.SITES) and (gc.collect(), len(site.SITES))[1])
    return not any(sites.values()) and not client.cluster.scheduler.tasks


def instead_of(name, replacement, client, monkeypatch, times=1):
    """Have the workers run something else for the first batches of a task."""
    submit, replaced = client.submit, []

    def replacing(function, *arguments, **options):
        if function is site.run_jobs and name in options["key"][0] and len(replaced) < times:
            replaced.append(options["workers"][0])
            function = replacement
        return submit(function, *arguments, **options)

    monkeypatch.setattr(client, "submit", replacing)
    return replaced


def wait_until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def once_under_way(action):
    """A `progress` that acts once, when there is something to catch up on."""
    waiting = [action]
    return lambda state: len(state.found) > 3 and waiting and waiting.pop()()


def tied_and_weighted(network):
    matrix = network.adjacency + network.adjacency.T * (np.arange(network.node_count) % 2)
    matrix.data = np.random.default_rng(0).lognormal(0, 0.3, matrix.nnz)
    return dc.as_network(matrix)


def test_the_work_runs_on_the_workers_each_on_its_own_rows(client, network, monkeypatch, sent):
    monkeypatch.setattr(constants, "THOROUGH_EDGES", 0)
    monkeypatch.setattr(parcels, "LARGE_BYTES", 1000)
    network = tied_and_weighted(network)
    alone = dc.harvest(network)
    assert alone.weight_power > 0 and facts(dc.harvest(network, client=client)) == facts(alone)
    assert {name for name, _, _ in sent} >= {
        *("grow_seed", "weigh_rows", "better_labels", "cut_into_pieces", "matrix_between"),
        *("find_doubtful", "_outer_edges", "choose_further", "_first_holders"),
    }
    rows = {address: set() for address in client.nthreads()}
    for name, address, jobs in sent:
        if name in ("better_labels", "matrix_between", "choose_further"):
            rows[address].update(*map(list, jobs))
    first, second = rows.values()
    assert first and second and not first & second


def test_levels_and_the_assessment_are_those_of_one_machine(client, sent):
    result = dc.harvest(dc.example("literature"))
    here, there = dc.hierarchy(result), dc.hierarchy(result, client=client)
    assert len(here) > 1 and list(map(facts, here)) == list(map(facts, there))
    here, there = dc.assess(result), dc.assess(result, client=client)
    assert here.to_frame().equals(there.to_frame()) and here.chance.equals(there.chance)
    assert {name for name, _, _ in sent} >= {"split_blocks", "search_a_shuffle", "regrow"}


def test_an_array_travels_once_and_then_its_changes():
    arrays, labels = [], np.arange(100_000, dtype=np.int32)
    post = parcels.Parcels(lambda array: arrays.append(array) or len(arrays) - 1)
    for changes, sent_so_far in ((0, 1), (10, 1), (0, 1), (50_000, 2), (10, 2)):
        labels[:changes] += 1
        packed, futures = post.pack({"labels": labels})
        received = parcels.Unpacker(packed, [arrays[each] for each in futures], None).load()[
            "labels"
        ]
        assert np.array_equal(received, labels) and received.flags.writeable
        assert len(arrays) == sent_so_far and len(packed) < 400


def test_settings_and_kept_communities_reach_the_workers(client, network):
    options = {"penalty": "elastic-net", "omega": 2, "keep": [dc.harvest(network)[0]]}
    assert facts(dc.harvest(network, client=client, **options)) == facts(
        dc.harvest(network, **options)
    )


def test_the_commands_work_on_a_store_on_the_cluster(client, network, monkeypatch, sent):
    pytest.importorskip("duckdb")
    edges = network.adjacency.tocoo()
    table = pd.DataFrame({"source": edges.row, "target": edges.col, "weight": 1 + edges.row % 3})
    table.to_csv("edges.csv", index=False)
    build_store(["edges.csv"], "store")
    scatter, sizes = dispatch.Dispatch._scatter, []
    monkeypatch.setattr(
        dispatch.Dispatch, "_scatter", lambda *a: sizes.append(len(a[1])) or scatter(*a)
    )
    monkeypatch.setattr(chance, "_MOST_SHUFFLES", 2)
    for command, task in (("harvest", "search_a_shuffle"), ("hierarchy", "split_blocks")):
        assert main(f"{command} edges.csv --out here".split()) == 0
        address = client.scheduler.address
        assert main(f"{command} store --out there --scheduler {address}".split()) == 0
        for file in Path("here").iterdir():
            assert file.read_bytes() == Path("there", file.name).read_bytes()
        assert task in {name for name, _, _ in sent}
    assert max(sizes, default=0) < network.edge_count


def test_a_worker_killed_during_the_refinement_changes_nothing(client, network, alone, monkeypatch):
    def die_once(*arguments):
        try:
            os.mkdir(mark)
        except FileExistsError:
            return site.run_jobs(*arguments)
        os.kill(os.getpid(), 9)

    mark = os.path.abspath("died")
    monkeypatch.setattr(parcels, "LARGE_BYTES", 1000)  # so that it takes scattered data with it
    replaced = instead_of("rows_between", die_once, client, monkeypatch)
    assert facts(dc.harvest(network, client=client)) == alone
    assert os.path.exists(mark) and replaced[0] not in client.nthreads()


def test_stop_ends_a_round_and_its_tasks(client, network, monkeypatch):
    def endless(own, *_):
        os.makedirs(mark, exist_ok=True)
        while not own.halt[0]:
            time.sleep(0.01)

    mark, stop = os.path.abspath("begun"), threading.Event()
    instead_of("grow_seed", endless, client, monkeypatch)
    threading.Thread(target=lambda: (wait_until(lambda: os.path.exists(mark)), stop.set())).start()
    assert dc.harvest(network, client=client, stop=stop).stopped
    wait_until(
        lambda: not any(client.run(lambda dask_worker: len(dask_worker.active_keys)).values())
    )


def test_a_driver_that_vanishes_leaves_nothing_behind(client, network, monkeypatch):
    with distributed.Client(client.scheduler.address, set_as_default=False) as other:
        with pytest.raises(dc.InputError, match="closed or lost"):
            dc.harvest(network, client=other, progress=once_under_way(other.close), checkpoint="c")
        assert os.path.exists("c")


@pytest.mark.parametrize("message", ["cannot see the store", "holds another network"])
def test_workers_must_see_the_same_store(client, message):
    network = dc.read_network(shutil.copytree(VERSION_1, "store"))
    dc.harvest(network)
    if "another" in message:
        vars(network)["_fingerprint"] = "that of the store as it was"
    else:
        os.rename("store", "elsewhere")
    with pytest.raises(dc.InputError, match=f"worker tcp://127.0.0.1.*{message}"):
        dc.harvest(network, client=client, preset="paper-simulation")


def test_a_worker_checks_a_store_unless_the_driver_has_checked_those_files(client, monkeypatch):
    with ClusterWorkers(dc.read_network(VERSION_1), 1, None, client) as workers:
        terms = workers._dispatch.terms
    monkeypatch.setattr(Maps, "crc", lambda *_: None)
    assert len(site.Site(terms, None).graph.degrees)
    copy = shutil.copytree(VERSION_1, "copy")
    with pytest.raises(dc.InputError, match="checksum"):
        _ = site.Site(terms._replace(store=copy), None).graph


def test_a_latecomer_that_is_set_up_wrongly_is_passed_over(client, network, alone, monkeypatch):
    def refuse(*_):
        raise site.RefusedError(distributed.get_worker().address, "It is wrong.")

    instead_of("better_labels", refuse, client, monkeypatch)
    with pytest.warns(UserWarning, match="cannot take part. It is wrong"):
        assert facts(dc.harvest(network, client=client)) == alone


def test_workers_must_have_the_same_release(client, network, monkeypatch):
    monkeypatch.setattr(dispatch, "version", lambda _: "0.0.1")
    with pytest.raises(dc.InputError, match=r"It has dircomm .*, not 0\.0\.1"):
        dc.harvest(network, client=client)


def test_workers_that_keep_failing_end_the_harvest(client, network, monkeypatch):
    def fail(*_):
        raise OSError("The disk is gone.")

    instead_of("grow_seed", fail, client, monkeypatch, times=99)
    with pytest.raises(dc.InputError, match="keep failing"):
        dc.harvest(network, client=client)


def test_a_cluster_without_workers_is_an_error(network, monkeypatch):
    monkeypatch.setattr(dispatch, "FIRST_WORKER_SECONDS", 0)
    with (
        distributed.LocalCluster(n_workers=0, **LOOPBACK) as cluster,
        distributed.Client(cluster, set_as_default=False) as client,
        pytest.raises(dc.InputError, match="has no workers"),
    ):
        dc.harvest(network, client=client)


def test_an_unreachable_scheduler_is_an_error(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(connecting, "CONNECT_SECONDS", 0.2)
    line = ["harvest", "toy", "--out", str(tmp_path / "out"), "--scheduler"]
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))  # ours, and not listening
        assert main([*line, f"tcp://127.0.0.1:{closed.getsockname()[1]}"]) == 2
        assert "Cannot reach a Dask scheduler" in capsys.readouterr().err
        assert main([*line, ""]) == 2 and "not the address" in capsys.readouterr().err
        with pytest.raises(dc.InputError, match="must be a blocking Dask Client"):
            dc.harvest(dc.example("toy"), client=object())
        monkeypatch.setitem(sys.modules, "distributed", None)
        assert main([*line, ""]) == 2 and "pip install distributed" in capsys.readouterr().err
    assert not os.listdir(tmp_path)


def test_a_count_and_text_give_the_same_on_a_cluster(client):
    network = titled_topics(weighted=True)
    for settings in ({"communities": 4}, {"communities": 4, "text": True}):
        here = dc.harvest(network, **settings)
        assert here.weight_power > 0
        assert facts(dc.harvest(network, client=client, **settings)) == facts(here)
