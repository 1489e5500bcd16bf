"""Every setting changes the result as documented, and its flag gives the same result.

The effects are checked on unrefined communities, since refinement may even them out.
"""

import math
from dataclasses import fields

import numpy as np
import pandas as pd
import pytest

import dircomm_core as dc
from dircomm_core.cli.main import main
from tests.support import dense
from tests.support.generated import nested_blocks

PATH_FLAGS = {
    "--penalty elastic-net": {"penalty": "elastic-net"},
    "--preset paper-simulation": {"preset": "paper-simulation"},
    "--levels 0.01,0.003": {"levels": [0.01, 0.003]},
    "--levels 0.003:0.006,0.001:0.004": {"levels": [(0.003, 0.006), (0.001, 0.004)]},
    "--omega 4": {"omega": 4},
    "--stop-ratio inf": {"stop_ratio": math.inf},
    "--stop-below 0.01": {"stop_below": 0.01},
    "--max-size 20": {"max_size": 20},
}
HARVEST_FLAGS = PATH_FLAGS | {
    "--coverage 0.4": {"coverage": 0.4},
    "--max-communities 2": {"max_communities": 2},
    "--seeds random": {"seeds": "random"},
    "--seeds random --random-state 3": {"seeds": "random", "random_state": 3},
    "--seed-terminal n7": {"seeds": [("n7", "terminal")]},
    "--seed-source n190 --seed-terminal n7": {"seeds": [("n190", "source"), ("n7", "terminal")]},
    "--no-refine": {"refine": False},
    "--preset paper-simulation --refine": {"preset": "paper-simulation", "refine": True},
    "--resolution 0.1": {"resolution": 0.1},
}
# Without a ratio of its own, `grow` never stops early in so small a network.
EARLY = "--stop-ratio 1.05", {"stop_ratio": 1.05}
SEED = "n7"


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    """Families of blocks give a path two minima, so that it matters where it stops."""
    matrix = nested_blocks([20, 16, 14, 12, 10, 8] * 4, 0.5, 0.002, 2, family=6, closeness=20)
    rows = [f"n{source},n{target}" for source, target in np.argwhere(matrix)]
    path = tmp_path_factory.mktemp("network") / "edges.csv"
    path.write_text("\n".join(["source,target", *rows]))
    return path


@pytest.fixture(scope="module")
def network(file):
    return dc.read_network(file)


def grown(network, **settings):
    return dc.harvest(network, refine=False, **settings)


def outcome(result):
    return dense.members(result), dense.members(result.unrefined or ())


def test_every_setting_is_tried():
    tried = {name for settings in HARVEST_FLAGS.values() for name in settings}
    tried |= {"tie", "weight_power", "background"}  # in test_refinement_estimates.py
    tried |= {"communities", "text"}  # in test_steering.py
    assert tried == {field.name for field in fields(dc.Settings)}


def test_each_setting_gives_a_harvest_of_its_own(network):
    results = [dc.harvest(network, **settings) for settings in ({}, *HARVEST_FLAGS.values())]
    outcomes = [outcome(result) for result in results]
    assert [outcomes.index(each) for each in outcomes] == list(range(len(outcomes)))


@pytest.mark.parametrize("flags", HARVEST_FLAGS)
def test_a_flag_of_harvest_gives_the_librarys_result(file, network, tmp_path, flags):
    assert main(["harvest", str(file), "--out", str(tmp_path), "--no-assess", *flags.split()]) == 0
    written = dc.load(tmp_path / "harvest.dircomm")
    assert outcome(written) == outcome(dc.harvest(network, **HARVEST_FLAGS[flags]))
    assert written.settings == dc.Settings(**HARVEST_FLAGS[flags])


@pytest.mark.parametrize("flags", PATH_FLAGS)
def test_a_flag_of_grow_gives_the_librarys_path(file, network, capsys, flags):
    assert main(["grow", str(file), SEED, *EARLY[0].split(), *flags.split()]) == 0
    rows = [line.split() for line in capsys.readouterr().out.partition("\n\n")[0].splitlines()[1:]]
    path = dc.grow(network, SEED, **EARLY[1] | PATH_FLAGS[flags])
    counts = path.to_frame()[["sources", "terminals", "edges"]].to_numpy().tolist()
    assert [[int(cell.replace(",", "")) for cell in row[1:4]] for row in rows] == counts
    assert list(path) != list(dc.grow(network, SEED, **EARLY[1]))


def test_analyze_takes_the_settings(file, network, tmp_path, capsys):
    nodes = tmp_path / "nodes.csv"
    pd.DataFrame({"id": network.labels, "field": "art"}).to_csv(nodes, index=False)
    assert (
        main(["analyze", str(file), f"--nodes={nodes}", "--by=field", "--max-communities=3"]) == 0
    )
    assert "of 3 communities" in capsys.readouterr().out


@pytest.mark.parametrize("flags", HARVEST_FLAGS)
def test_streaming_and_the_paths_of_a_result_follow_the_settings(network, flags):
    settings = HARVEST_FLAGS[flags] | {"refine": False, "resolution": None}
    result = dc.harvest(network, **settings)
    assert list(dc.iter_harvest(network, **settings)) == list(result)
    assert [dc.path_of(result, index).best for index in range(len(result))] == list(result)


def test_communities_come_from_the_given_levels(network):
    assert {each.level for each in grown(network, levels=[0.01, 0.003])} <= {0.01, 0.003}
    assert [each.level for each in dc.grow(network, SEED, levels=[0.01, 0.003])] == [0.01, 0.003]


def test_a_path_names_its_penalty(network):
    for penalty in ("l0", "elastic-net"):
        assert dc.grow(network, SEED, penalty=penalty).penalty == penalty


@pytest.mark.parametrize("penalty", ["l0", "elastic-net"])
def test_a_larger_omega_gives_fewer_terminals(network, penalty):
    def terminals_per_source(omega):
        table = grown(network, penalty=penalty, omega=omega, max_communities=4).to_frame()
        return table.terminals.sum() / table.sources.sum()

    assert terminals_per_source(8) < terminals_per_source(1) < terminals_per_source(1 / 8)


@pytest.mark.parametrize("omega", [0.5, 1, 3])
def test_max_size_bounds_sources_plus_omega_times_terminals(network, omega):
    def largest(**limit):
        return max(each.size(omega) for each in grown(network, omega=omega, **limit))

    assert 12 < largest(max_size=24) <= 24 < largest()


def test_stop_ratio_and_stop_below_decide_how_far_a_harvest_follows_a_path(network):
    def steps(**settings):
        levels = np.geomspace(0.01, 1e-5, 40)
        return len(dc.path_of(grown(network, levels=levels, max_communities=1, **settings), 0))

    whole = steps(stop_ratio=math.inf)
    assert steps(stop_ratio=1.001) < whole == steps(stop_ratio=1.001, stop_below=0.01)


def test_an_infinite_stop_ratio_follows_a_harvests_path_far_past_its_best():
    matrix = nested_blocks([8, 400], 0.9, 0.01, 0, closeness=1)
    matrix[8:] *= np.random.RandomState(0).random_sample(matrix[8:].shape) < 0.05
    seeding = {"seeds": [(0, "source")], "max_communities": 1}
    path = dc.path_of(grown(matrix, stop_ratio=math.inf, **seeding), 0)
    assert path[-2].volume > 8 * path.best.volume


def test_a_path_stops_early_when_its_minimum_is_below_stop_below(network):
    """It is the minimum that must be below, not the value to which φ has risen."""
    settings = {"preset": "paper-simulation", "levels": np.geomspace(0.01, 1e-5, 60)}
    phi = dc.grow(network, SEED, stop_ratio=math.inf, **settings).to_frame().conductance
    last = (phi > 1.05 * phi.cummin()).idxmax()
    lowest = phi[:last].min()

    def steps(stop_below):
        return len(dc.grow(network, SEED, stop_ratio=1.05, stop_below=stop_below, **settings))

    assert steps(1.01 * lowest) == last + 1 < steps(0.99 * lowest)


@pytest.mark.parametrize("limit", [{"coverage": 0.4}, {"max_communities": 2}], ids=str)
def test_limits_choose_the_largest_of_a_whole_refined_harvest(network, limit):
    whole, limited = dc.harvest(network), dc.harvest(network, **limit)
    assert list(limited.unrefined) == list(whole.unrefined)
    assert list(limited) == list(whole[: len(limited)]) != list(whole)
    assert [each.size() for each in whole] == sorted((each.size() for each in whole), reverse=True)


def test_chosen_seeds_grow_first_and_in_their_order(network):
    seeds = [("n190", "source"), ("n0", "source"), ("n100", "source")]
    for order in (seeds, seeds[::-1]):
        result = grown(network, seeds=order)
        assert all(node in each.sources for (node, _), each in zip(order, result, strict=False))


def test_a_preset_is_refined_only_on_request(network):
    plain = dc.harvest(network, preset="paper-simulation")
    refined = dc.harvest(network, preset="paper-simulation", refine=True)
    assert plain.unrefined is None and list(refined.unrefined) == list(plain) != list(refined)
