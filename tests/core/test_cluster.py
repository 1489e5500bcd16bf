import os
import shutil
import socket
import sys
import threading
import time
from pathlib import Path

import pandas as pd
import pytest

import dircomm_core as dc
from dircomm_core.cli.main import main
from dircomm_core.cluster import connecting, grower, replica
from dircomm_core.store.building import build_store

dask = pytest.importorskip("dask")
distributed = pytest.importorskip("distributed")

LOOPBACK = {
    "host": "127.0.0.1",
    "dashboard_address": None,
    "memory_limit": 0,
    "silence_logs": 50,
    "scheduler_kwargs": {"dashboard_address": "127.0.0.1:0"},
}
VERSION_1 = Path(__file__).parents[1] / "fixtures" / "store-version-1"


@pytest.fixture(scope="module")
def network():
    return dc.planted_network(3000, 20_000, 20, mixing=0.3, terminal_share=0.5)[0]


@pytest.fixture(scope="module")
def alone(network):
    return facts(dc.harvest(network, refine=False))


@pytest.fixture(scope="module")
def running(alone):  # after `alone`, so that the workers find the kernels compiled
    with (
        # Or else the cluster gives up on a worker that takes 15 s to restart.
        dask.config.set({"distributed.deploy.lost-worker-timeout": "1h"}),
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
def sent(client, monkeypatch):
    """Each task's worker, function and arguments."""
    tasks, submit = [], client.submit

    def spy(function, *arguments, **options):
        plain = [None if isinstance(each, distributed.Future) else each for each in arguments]
        tasks.append((options["workers"][0], function, plain))
        return submit(function, *arguments, **options)

    monkeypatch.setattr(client, "submit", spy)
    return tasks


def facts(result):
    return [(each.internal.roles.tolist(), each.new_edges, each.internal.origin) for each in result]


def holds_nothing(client):
    replicas = client.run(lambda: len(replica._REPLICAS))
    return not any(replicas.values()) and not client.cluster.scheduler.tasks


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def once_under_way(action):
    """A `progress` that acts once, when there is something to catch up on."""
    waiting = [action]
    return lambda state: len(state.found) > 3 and waiting and waiting.pop()()


def test_workers_get_the_network_and_each_block_once(client, network, alone, sent):
    result = dc.harvest(network, client=client, refine=False)
    assert facts(result) == alone
    for address in client.nthreads():
        functions = [function for worker, function, _ in sent if worker == address]
        assert functions.count(replica.join) == 1 and replica.grow_seeds in functions
        roles = [a[2] for worker, f, a in sent if (worker, f) == (address, replica.catch_up)]
        assert 0 < sum(map(len, roles)) <= sum(each.size() for each in result)


def test_settings_and_kept_communities_reach_the_workers(client, network):
    options = {"penalty": "elastic-net", "omega": 2, "keep": [dc.harvest(network)[0]]}
    assert facts(dc.harvest(network, client=client, **options)) == facts(
        dc.harvest(network, **options)
    )


def test_the_command_harvests_a_store_on_the_cluster(client, network, monkeypatch):
    pytest.importorskip("duckdb")
    edges = network.adjacency.tocoo()
    table = pd.DataFrame({"source": edges.row, "target": edges.col, "weight": 1 + edges.row % 3})
    table.to_csv("edges.csv", index=False)
    build_store(["edges.csv"], "store")
    monkeypatch.delattr(distributed.Client, "scatter")
    assert main(["harvest", "edges.csv", "--no-assess", "--out", "here"]) == 0
    address = client.scheduler.address
    assert main(f"harvest store --no-assess --out there --scheduler {address}".split()) == 0
    for file in Path("here").iterdir():
        assert file.read_bytes() == Path("there", file.name).read_bytes()


def test_a_worker_restarted_under_its_address_catches_up(client, network, alone, sent):
    def start_afresh():
        for state in replica._REPLICAS.values():
            state.taken[:], state.blocks = 0, 0

    def restart_both():
        first, second = client.nthreads()
        client.run(start_afresh, workers=[first])
        client.run(lambda: replica._REPLICAS.clear(), workers=[second])

    forget = once_under_way(restart_both)
    assert facts(dc.harvest(network, client=client, refine=False, progress=forget)) == alone
    assert [function for _, function, _ in sent].count(replica.join) > 2


def test_a_worker_killed_in_a_task_is_replaced(client, network, alone, sent, monkeypatch):
    first, submit, deaths = set(client.nthreads()), client.submit, []

    def with_one_death(function, *arguments, **options):
        if function is replica.grow_seeds and len(sent) > 12 and not deaths:
            deaths.append(options["workers"][0])
            function = lambda *_: os.kill(os.getpid(), 9)  # noqa: E731
        return submit(function, *arguments, **options)

    def wait_for_the_new_worker(_):
        # It would otherwise come too late for so short a harvest.
        if deaths and growers[0]._members.keys() <= first:
            wait_until(lambda: set(client.nthreads()) - first)
            growers[0]._next_roll_call = 0
        for member in growers[0]._members.values():
            wait_until(member.lease.done)

    growers, start = [], grower.ClusterGrower.__init__
    monkeypatch.setattr(
        grower.ClusterGrower, "__init__", lambda *a: growers.append(a[0]) or start(*a)
    )
    monkeypatch.setattr(client, "submit", with_one_death)
    result = dc.harvest(network, client=client, refine=False, progress=wait_for_the_new_worker)
    assert facts(result) == alone and deaths[0] not in client.nthreads()
    assert {worker for worker, function, _ in sent if function is replica.grow_seeds} - first
    joined = [worker for worker, function, _ in sent if function is replica.join]
    assert joined.count(*first - set(deaths)) == 1


def test_stop_ends_a_round_and_its_tasks(client, network, monkeypatch):
    stop, submit = threading.Event(), client.submit

    def endless(key, blocks, seeds):
        state = replica._REPLICAS.get(key)
        while state is not None and not state.halt[0]:
            time.sleep(0.01)

    def stop_once_growing(function, *arguments, **options):
        if function is replica.grow_seeds:
            function = endless
            stop.set()
        return submit(function, *arguments, **options)

    monkeypatch.setattr(client, "submit", stop_once_growing)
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


def test_workers_must_have_the_same_release(client, network, monkeypatch):
    monkeypatch.setattr(grower, "version", lambda _: "0.0.1")
    with pytest.raises(dc.InputError, match=r"It has dircomm .*, not 0\.0\.1"):
        dc.harvest(network, client=client)


def test_workers_that_keep_failing_end_the_harvest(client, network, monkeypatch):
    def lost(*_):
        raise replica.ReplicaLostError

    monkeypatch.setattr(replica, "grow_seeds", lost)
    monkeypatch.setattr(grower, "_ROLL_CALL_SECONDS", 0)
    with pytest.raises(dc.InputError, match="keep failing"):
        dc.harvest(network, client=client)


def test_a_cluster_without_workers_is_an_error(network, monkeypatch):
    monkeypatch.setattr(grower, "FIRST_WORKER_SECONDS", 0)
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
