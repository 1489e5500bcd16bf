"""A harvest that is asked for a count, or that uses the nodes' text."""

import json
import threading
import zipfile

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from sklearn.metrics import adjusted_mutual_info_score

import dircomm_core as dc
from dircomm_core.method import checkpoints
from dircomm_core.method.harvesting.estimates import estimates_in_words
from dircomm_core.method.refinement import constants
from dircomm_core.method.refinement.text_links import nearest
from dircomm_core.model.attributes import term_weights as terms
from dircomm_core.session.autosaved import WorkFolder
from dircomm_core.session.links import settings_from_link, settings_to_link
from dircomm_core.session.work import works_in
from dircomm_core.storage.store.building import build_store
from dircomm_core.workers import Workers
from tests.support.dense import members
from tests.support.topics import titled_topics, with_attributes

BOTH = {"communities": 4, "text": True}
pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")


@pytest.fixture(scope="module")
def network():
    return titled_topics()


@pytest.fixture(scope="module")
def steered(network):
    return dc.harvest(network, **BOTH)


def counted(result):
    return [each for each in result if each.kind != "component"]


def accuracy(result):
    labels = result.internal.strongest()
    return adjusted_mutual_info_score(np.flatnonzero(labels >= 0) % 4, labels[labels >= 0])


def cliques(*sizes):
    return sparse.block_diag([sparse.csr_array(1 - np.eye(size)) for size in sizes], format="csr")


@pytest.mark.parametrize("wanted", [1, 2, 4, 9, 30])
@pytest.mark.parametrize("text", [False, True])
def test_about_that_many_and_none_tiny(network, wanted, text):
    result = dc.harvest(network, communities=wanted, text=text)
    sizes = [each.size() for each in counted(result)]
    assert abs(len(sizes) - wanted) <= wanted / 4 and min(sizes) > np.mean(sizes) / 10
    for each in result:
        block = network.adjacency[each.internal.source_nodes][:, each.internal.terminal_nodes]
        assert block.sum(axis=0).all() and block.sum(axis=1).all() and block.nnz == each.edges
        assert each.conductance == pytest.approx(
            dc.conductance(network, each.sources, each.terminals), nan_ok=True
        )


def test_the_true_count_gives_planted_communities_whose_roles_differ():
    network, planted = dc.planted_network(600, 6000, 6, mixing=0.2, terminal_share=0.5)
    assert dc.overlapping_nmi(dc.harvest(network, communities=6), planted) > 0.9


@pytest.mark.parametrize(
    ("sizes", "wanted", "said"),
    [
        ((20, 20, 20, 20), 2, "Found 4 communities, not about 2: no edge joins"),
        ((3,) * 40, 5, "Found 40 communities, not about 5: the network has only small"),
        ((3, 3), 50, "not about 50: a finer search"),
    ],
)
def test_a_count_that_the_network_cannot_give_is_said(sizes, wanted, said):
    with pytest.warns(UserWarning, match=said):
        result = dc.harvest(cliques(*sizes), communities=wanted)
    assert said in estimates_in_words(result)[0] and result.coverage > 0


def test_small_isolated_groups_are_no_part_of_the_count():
    result = dc.harvest(cliques(30, 30, 3, 3), communities=2)
    assert "2 communities and 2 small isolated groups" in repr(result)


@pytest.mark.parametrize("text", [False, True])
@pytest.mark.parametrize("background", [None, True])
def test_a_background_of_noise_stays_out(background, text):
    dense = titled_topics(200, 3000, inside=1)
    matrix = (np.random.default_rng(0).random((1200, 1200)) < 0.004).astype(float)
    matrix[:200, :200] = dense.adjacency.toarray()
    noisy = with_attributes(dc.as_network(matrix), title=[*dense.attributes.title, *[""] * 1000])
    result = dc.harvest(noisy, communities=4, background=background, text=text)
    assert len(counted(result)) == 4 and bool(result.text_weight) == text
    assert all(np.mean(each.sources < 200) > 0.9 for each in counted(result))


def test_kept_communities_are_part_of_the_count(network, steered):
    few = dc.as_community(network, steered[0].sources[:8], steered[0].terminals[:8])
    for settings in ({"communities": 4}, BOTH):
        for kept in ([steered[1]], [few, steered[1]]):
            result = dc.harvest(network, keep=kept, **settings)
            assert list(result[: len(kept)]) == kept and len(counted(result)) == 4


def test_text_that_agrees_with_the_edges_finds_the_topics(network, steered):
    texts = dc.harvest(network, text=["title"])
    assert accuracy(dc.harvest(network)) + 0.3 < accuracy(texts) and accuracy(steered) > 0.7
    assert 0.1 < texts.text_weight == steered.text_weight < 1
    assert f"({texts.text_weight:.2f} of 1)" in estimates_in_words(texts)[0]
    assert members(dc.harvest(network, threads=1, **BOTH)) == members(steered)
    assert dc.harvest(network, text=True, resolution=1.5).resolution == 1.5


def test_the_report_says_whether_text_counted(network, tmp_path):
    topics = np.array(list("abcd"))[np.arange(network.node_count) % 4]
    network = with_attributes(network, title=network.attributes.title.to_numpy(), topic=topics)
    for text in (False, True):
        dc.export(dc.harvest(network, text=text), tmp_path / "report.html", attribute="topic")
        report = (tmp_path / "report.html").read_text("utf-8")
        assert ("saw only the edges" in report, "also read text" in report) == (not text, text)


@pytest.mark.parametrize("settings", [{}, {"communities": 4}])
def test_shuffled_or_useless_text_changes_nothing(network, settings):
    plain, titles = dc.harvest(network, **settings), network.attributes.title.to_numpy()
    shuffles = [np.random.default_rng(seed).permutation(titles) for seed in range(3)]
    for cells in (*shuffles, "the same title", "", None, np.arange(len(titles))):
        result = dc.harvest(with_attributes(network, notes=cells), text="notes", **settings)
        assert members(result) == members(plain) and result.text_weight == 0
    assert "did not count" in estimates_in_words(result)[0] and plain.text_weight is None


def test_text_counts_where_only_the_citing_papers_have_it(network):
    count = network.node_count
    export = dc.as_network(sparse.kron([[0, 1], [0, 0]], network.adjacency, format="csr"))
    export = with_attributes(export, title=[*network.attributes.title, *[None] * count])
    result = dc.harvest(export, **BOTH)
    assert accuracy(result) > accuracy(dc.harvest(export, communities=4)) + 0.2
    assert all(each.sources.max() < count <= each.terminals.min() for each in result)


def test_titles_keywords_and_abstracts_are_the_text(network):
    title = network.attributes.title.to_numpy()
    columns = {"Abstract": title, "venue": title, "keywords": title, "title": title}
    assert terms.text_columns(with_attributes(network, **columns)) == (
        "title",
        "keywords",
        "Abstract",
    )


def test_nearest_texts_match_a_dense_search(network, monkeypatch):
    nodes = np.arange(network.node_count)
    vectors = terms.term_weights(network, ["title"], nodes)
    monkeypatch.setattr(terms, "_BYTES_AT_ONCE", 2000)
    monkeypatch.setattr(constants, "PRODUCTS_AT_ONCE", 5000)
    with Workers(1) as workers:
        found = nearest(terms.term_weights(network, ["title"], nodes), workers).toarray()
    cosines, count = (vectors @ vectors.T).toarray(), constants.TEXT_NEIGHBOURS + 1
    np.testing.assert_allclose(np.sort(found)[:, -count:], np.sort(cosines)[:, -count:], atol=1e-4)
    np.testing.assert_allclose(found[found > 0], cosines[found > 0], atol=1e-4)
    assert (np.count_nonzero(found, axis=1) == count).all()


@pytest.mark.parametrize(
    ("settings", "said"),
    [
        *[({"communities": each}, "whole number") for each in (0, -1, 2.5, True, "3", 10**400)],
        *[({"text": each}, "must be True, or a list") for each in ([], 1, [1], {"a": 1}.items())],
        ({"communities": 2, "resolution": 1}, "only one of the two"),
        ({"communities": 2, "preset": "paper-cora"}, "communities belongs to the refinement"),
        ({"text": True, "refine": False}, "text belongs to the refinement"),
        ({"text": True}, "needs titles, keywords or abstracts"),
        ({"text": ["title"]}, "names 'title', which this network lacks"),
    ],
)
def test_bad_settings_are_refused_before_any_work(settings, said):
    with pytest.raises(dc.InputError, match=said):
        dc.harvest(cliques(3, 3), progress=pytest.fail, **settings)


def test_iter_harvest_refuses_them(network):
    with pytest.raises(dc.InputError, match="cannot refine"):
        dc.iter_harvest(network, communities=2)


def test_a_stop_and_a_checkpoint(network, steered, tmp_path, monkeypatch):
    monkeypatch.setattr(checkpoints, "PAUSE_SECONDS", 0)
    stop, shares, path = threading.Event(), [], tmp_path / "checkpoint"

    def progress(now):
        if now.stage == "refining":
            shares.append(now.share)
            if now.share > 0.6:
                stop.set()

    assert dc.harvest(network, stop=stop, progress=progress, checkpoint=path, **BOTH).stopped
    assert path.exists()
    shares.clear()
    resumed = dc.harvest(network, progress=progress, checkpoint=path, **BOTH)
    assert members(resumed) == members(steered) and shares == sorted(shares) and shares[-1] == 1


def test_levels_and_the_test_against_chance(steered):
    levels = dc.hierarchy(steered)
    assert levels[levels.position] is steered
    assert all(each.above_chance is not None for each in counted(dc.assess(steered)))


def test_a_store_gives_the_same(network, tmp_path):
    edges, nodes = tmp_path / "edges.csv", tmp_path / "nodes.csv"
    ends = dict(zip(("source", "target"), network.adjacency.nonzero(), strict=True))
    pd.DataFrame(ends).to_csv(edges, index=False)
    network.attributes.to_csv(nodes, index_label="id")
    build_store([edges], tmp_path / "store", nodes)
    stored, read = dc.read_network(tmp_path / "store"), dc.read_network(edges, nodes=nodes)
    assert members(dc.harvest(stored, **BOTH)) == members(dc.harvest(read, **BOTH))


def test_only_a_steered_harvest_needs_the_latest_version(network, steered, tmp_path):
    def saved(result):
        dc.save(result, tmp_path / "a.dircomm")
        with zipfile.ZipFile(tmp_path / "a.dircomm") as archive:
            return json.loads(archive.read("dircomm.json"))["version"], archive.read("harvest.json")

    assert saved(steered)[0] == 4
    loaded = dc.load(tmp_path / "a.dircomm")
    assert (loaded.settings, loaded.text_weight) == (steered.settings, steered.text_weight)
    assert members(loaded) == members(steered)
    assert list(dc.path_of(loaded, 0)) == list(dc.path_of(steered, 0))
    version, record = saved(dc.harvest(network, keep=[steered.internal.with_route(steered[0])]))
    assert version == 2 and b'"text' not in record and json.loads(record)["routes"]


@pytest.mark.parametrize("text", [True, ("title",)])
def test_links_and_saved_work_hold_them(network, text, tmp_path):
    result, given = dc.harvest(network, communities=4, text=text), {"communities": 4, "text": text}
    assert settings_from_link(settings_to_link(result.settings)) == given
    assert settings_from_link({"text": ["false"], "communities": ["0"]}) == {}
    WorkFolder(tmp_path).write(works_in(result), {})
    [work] = WorkFolder(tmp_path).read()
    assert work.settings == given and work.found.text_weight == result.text_weight
