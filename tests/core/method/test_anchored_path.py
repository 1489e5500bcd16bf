import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import dircomm_core as dc
from dircomm_core.method.path.anchored import objective
from dircomm_core.method.path.growing import follow
from tests.support import dense

PENALTIES = ["l0", "elastic-net"]


def dense_objective(matrix, seeds, tie, power, taken):
    """Q̃ over the roles, κa, and each role's cost."""
    nodes, linked = len(matrix), matrix > 0
    weights = matrix / matrix[linked].mean()
    edges = np.append(linked.sum(axis=1), linked.sum(axis=0))
    totals = np.append(weights.sum(axis=1), weights.sum(axis=0))
    both, mean = edges[:nodes] * edges[nodes:], linked.sum() / nodes
    ties = tie * (objective.TIE_EDGES * (both > 0) + objective.TIE_SHARE * np.sqrt(both))
    degrees = edges ** (1 - power) * totals**power + np.tile(ties, 2) + objective.PADDING
    block = (linked & ~taken) * weights**power + np.diag(ties)
    q = np.block([[0 * block, block], [block.T, 0 * block]]) / np.sqrt(np.outer(degrees, degrees))
    pull, costs = np.zeros(2 * nodes), degrees / mean
    kappa = objective.ANCHOR + objective.DENSE_ANCHOR * math.sqrt(mean / nodes)
    pull[seeds], costs[seeds] = kappa * np.sqrt(edges[seeds] / edges[seeds].sum()), 0
    return q, pull, costs


def best_on(z, costs, level, elastic):
    """The best vector within z's support, and for each role the z above which it would join."""
    if not elastic:
        norm = np.linalg.norm(z)
        return z / norm, np.sqrt((level * costs) ** 2 + 2 * level * costs * norm)
    low, high = 0.0, 1e3
    for _ in range(50):
        d = (low + high) / 2
        u = level / (2 * d * (1 - level)) * np.maximum(z - d * np.sqrt(costs), 0)
        low, high = (d, high) if (1 - level) * u @ u + level * u @ np.sqrt(costs) > 1 else (low, d)
    return u, d * np.sqrt(costs)


def assert_is_optimum(members, near, q, pull, costs, levels, elastic):
    """With the best vectors on these members, no role would gain by joining or by leaving."""
    sides = [(members & ~near, ~near, 0, levels[1]), (members & near, near, pull, levels[0])]
    vector = (members & near) / np.sqrt((members & near).sum())
    for _ in range(40):
        for inside, _, anchor, level in sides:
            vector = best_on((q @ vector + anchor) * inside, costs, level, elastic)[0]
    for inside, side, anchor, level in sides:
        z = q @ vector + anchor
        vector, bar = best_on(z * inside, costs, level, elastic)
        assert (z <= 1.05 * bar)[side & ~members].all()
        if elastic:
            assert (z >= 0.95 * bar)[inside].all()
        else:
            norm = np.linalg.norm(z * inside)
            loss = norm - np.sqrt(np.maximum(norm**2 - z**2, 0))
            assert (loss >= 0.9 * level * costs)[inside].all()


@pytest.mark.parametrize("penalty", PENALTIES)
@pytest.mark.parametrize(
    ("role", "count", "tie", "power", "omega", "harvested"),
    [
        ("terminal", 1, 0, 1, 1, False),
        ("source", 1, 1, 0.5, 3, False),
        ("terminal", 3, 0.4, 0.3, 0.5, True),
        ("source", 2, 0, 0, 1, True),
    ],
)
def test_every_step_is_a_local_optimum(penalty, role, count, tie, power, omega, harvested):
    random, nodes, elastic = np.random.default_rng(count), 90, penalty == "elastic-net"
    groups = np.arange(nodes) // 18
    linked = random.random((nodes, nodes)) < np.where(groups[:, None] == groups, 0.25, 0.02)
    matrix = (linked & ~np.eye(nodes, dtype=bool)) * random.uniform(0.2, 5, linked.shape)
    network, taken = dc.as_network(matrix), np.zeros_like(linked)
    taken[8:30, 8:30] = harvested
    after = [dc.as_community(network, range(8, 30), range(8, 30))] * harvested
    settings = {"penalty": penalty, "tie": tie, "weight_power": power, "omega": omega}
    path = dc.grow(network, list(range(count)), role, after=after, **settings)
    seeds, near = list(path.internal.seeds), (np.arange(2 * nodes) < nodes) == (role == "source")
    assert len(path) >= 4
    for step in path:
        scaled = omega * step.level
        levels = step.level, scaled / (1 - step.level + scaled) if elastic else scaled
        assert_is_optimum(
            np.isin(np.arange(2 * nodes), step.internal.roles),
            near,
            *dense_objective(matrix, seeds, tie, power, taken),
            levels if role == "source" else levels[::-1],
            elastic,
        )


@given(dense.matrices(most_nodes=30), st.sampled_from(PENALTIES), st.booleans(), st.data())
def test_every_step_holds_its_seeds(matrix, penalty, as_source, data):
    usable = np.flatnonzero(matrix.any(axis=int(as_source))).tolist()
    seeds = data.draw(st.lists(st.sampled_from(usable), min_size=1, max_size=4, unique=True))
    role, tie = "source" if as_source else "terminal", data.draw(st.sampled_from([None, 0, 1]))
    omega = data.draw(st.sampled_from([0.1, 1, 10]))
    for step in dc.grow(matrix, seeds, role, penalty=penalty, tie=tie, omega=omega):
        assert set(seeds) <= set(getattr(step, f"{role}s")) and step.edges


@pytest.mark.parametrize(("shift", "tie"), [(0, 1), (1, 0)])
def test_roles_are_tied_in_groups_but_not_in_a_cycle_of_them(shift, tie):
    groups = np.arange(400) // 50
    inside = (groups[:, None] + shift) % 8 == groups
    matrix = np.random.default_rng(0).random(inside.shape) < np.where(inside, 0.12, 0.005)
    network = dc.as_network(matrix & ~np.eye(400, dtype=bool))
    path = list(dc.grow(network, 0))
    assert path == list(dc.grow(network, 0, tie=tie)) != list(dc.grow(network, 0, tie=1 - tie))


def test_a_tie_does_not_lead_away_from_a_seed_whose_edges_are_taken():
    network = dc.as_network(1 - np.eye(6))
    with pytest.raises(dc.InputError, match="harvested already"):
        dc.grow(network, 0, tie=1, after=[dc.as_community(network, range(6), [0])])


@pytest.mark.parametrize("anchored", [True, False])
def test_a_kept_step_retraces_on_its_own_kind_of_path_after_saving(tmp_path, anchored):
    network = dc.example("fans")
    origin = dc.grow(network, "pop star 1").best.internal.origin
    route = replace(origin.route, anchored=anchored)
    path = follow(network, np.array(origin.seeds, np.int32), route, 0)
    dc.save(dc.harvest(network, keep=[path.best], refine=False), tmp_path / "kept.dircomm")
    assert list(dc.path_of(dc.load(tmp_path / "kept.dircomm"), 0)) == list(path)
