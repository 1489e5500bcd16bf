import json
from dataclasses import replace

import numpy as np
import pytest

import dircomm_core as dc
from dircomm_core.analysis.describe.seeds import good_seeds
from dircomm_core.model.community.model import community_of
from dircomm_core.model.naming.wording import distinct_starts
from dircomm_core.pictures.geometry.path import JOINED, LEFT, STAYED, PathLayout
from dircomm_core.pictures.geometry.steps import (
    path_curve,
    resemblance,
    rival_path,
    step_marks,
    step_summary,
)
from tests.support.matrix_cells import drawn


@pytest.fixture(scope="module")
def path():
    """A path with one step out of its order, so that members also leave and come back."""
    network, planted = dc.planted_network(600, 6000, 4, terminal_share=0.5)
    path = dc.grow(network, planted[0].terminals[0])
    assert len(path) > 3
    return replace(path, _candidates=(path[0], path[-2], *path[1:-2], path[-1]))


def test_a_node_keeps_its_place_and_the_picture_never_shrinks(path):
    layouts = PathLayout(path)
    for step in range(1, len(path)):
        before, now = layouts.step(step - 1), layouts.step(step)
        for old, new in ((before.rows, now.rows), (before.columns, now.columns)):
            assert list(new.nodes[: old.used]) == list(old.nodes)
        assert now.older == before.block(0)


def test_only_the_candidates_edges_are_coloured_and_those_of_new_members_apart(path):
    layouts = PathLayout(path)
    for step, candidate in enumerate(path):
        layout, now, before = (
            layouts.step(step),
            candidate.internal,
            path[max(step - 1, 0)].internal,
        )
        older = community_of(
            path.network,
            np.intersect1d(now.source_nodes, before.source_nodes),
            np.intersect1d(now.terminal_nodes, before.terminal_nodes),
        )
        kinds, (_, bottom, _, right) = drawn(layout, layout.whole), layout.block(0)
        assert (kinds == 1).sum() == older.edges
        assert (kinds[:bottom, :right] > 0).sum() == (kinds > 0).sum() == candidate.edges


def test_a_step_names_who_is_in_who_joined_and_who_left(path):
    layouts = PathLayout(path)
    for step, candidate in enumerate(path):
        summary, marks = step_summary(layouts, step), step_marks(layouts, step)
        json.dumps([summary, marks, path_curve(path)], allow_nan=False)
        for role, axis, marked in zip(
            ("sources", "terminals"), (layouts.rows, layouts.columns), marks, strict=True
        ):
            now, before = (
                list(
                    map(str, each.source_typicality.index if role == "sources" else each.terminals)
                )
                for each in (candidate, path[max(step - 1, 0)])
            )
            joined, left = [n for n in now if n not in before], [n for n in before if n not in now]
            for group, names in (("members", now), ("joined", joined), ("left", left)):
                assert summary[role][group] == {"count": len(names), "names": names[:12]}
            at = [str(label) for label in path.network.labels[axis.nodes]]
            for states, names in (((STAYED, JOINED), now), ((JOINED,), joined), ((LEFT,), left)):
                runs = [at[a:b] for a, b, state in marked["runs"] if state in states]
                assert {name for run in runs for name in run} == set(names)
            assert marked["landmarks"][0][1] == now[0]
            assert all(at[place] == name and name in now for place, name in marked["landmarks"])


def test_a_candidate_resembles_the_community_that_it_overlaps_most():
    matrix = np.zeros((17, 17))
    matrix[:6, 10:13] = matrix[6:10, 13:16] = 1
    result = dc.harvest(matrix)
    like = resemblance(result, community_of(result.network, np.array([0, 6, 7]), np.array([13])))
    assert list(result[like["index"]].sources) == [6, 7, 8, 9]
    assert (like["shared"], like["size"], like["overlap"]) == (3, 7, 3 / 8)
    assert resemblance(result, community_of(result.network, np.array([16]), np.array([16]))) is None


def test_the_rival_is_the_other_penaltys_path_with_the_same_settings(path):
    seed = path[0].terminals[0]
    rival = rival_path(dc.grow(path.network, seed, omega=2))
    assert list(rival) == list(dc.grow(path.network, seed, omega=2, penalty="elastic-net"))
    assert rival_path(rival).penalty == "l0"


def test_good_seeds_grow_into_different_harvested_communities():
    result = dc.harvest(dc.example("fans"))
    network = result.network
    paths = [dc.grow(network, network.labels[node]) for node in good_seeds(result)]
    likes = [resemblance(result, each.best) for each in paths]
    assert len({like["index"] for like in likes}) == 4
    assert likes[0]["overlap"] > 0.7 and paths[0].best_index >= 3
    assert good_seeds(dc.Harvest(network)), "a cleared harvest still has seeds"


def test_labels_that_would_be_alike_show_the_part_that_differs():
    names = ["Flow visualization, vector field, fluids", "Flow visualization, vector field, vortex"]
    names += ["Flow visualization, vector field, tensors", "Maps, cities"]
    assert distinct_starts(names, 20) == [
        "Flow visualization",
        "Flow visualization, vector field",
        "Flow visualization, tensors",
        "Maps, cities",
    ]
