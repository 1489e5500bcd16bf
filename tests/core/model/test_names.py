import gc
import pickle
import unicodedata
import weakref

import numpy as np
import pandas as pd
import pytest

import dircomm_core as dc
from dircomm_core.analysis import describe
from dircomm_core.analysis.describe.works import subject_words
from dircomm_core.cli.main import main
from dircomm_core.cli.outputs import print_summary
from dircomm_core.method.levels.kinship import kinships
from dircomm_core.model.attributes.descriptions import descriptions_of
from dircomm_core.model.community import model
from dircomm_core.model.harvest.hierarchy import Hierarchy, named_around
from dircomm_core.model.naming import groups, terms
from dircomm_core.model.naming.wording import listed, shortened
from dircomm_core.model.network.build import build_network
from dircomm_core.pictures.static.style import short
from tests.support.titled import LANGUAGES, titles_in, two_groups

TITLES = titles_in("English")
SUBJECTS = ["Coral bleaching", "Soil erosion"]


def names(result):
    return [each.name for each in result]


def counting(monkeypatch, module, function):
    calls, original = [], getattr(module, function)
    monkeypatch.setattr(module, function, lambda *given: calls.append(1) or original(*given))
    return calls


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_subject_is_the_name_in_any_script(language):
    found = names(two_groups({"title": titles_in(language)}))
    assert [name.lower() for name in found] == [each.lower() for each in LANGUAGES[language][0]]


def test_case_plurals_and_markup_do_not_split_a_term():
    forms = ["DNA Repair Gene", "<i>DNA</i> repair genes", "DNA REPAIR GENES"] * 2
    titles = [f"{form} in {place}" for form, place in zip(forms, "abcdef", strict=True)]
    assert names(two_groups({"title": titles + TITLES[6:]}))[0] == "DNA repair genes"


@pytest.mark.parametrize(
    "column", ["Article Title", "TI", "Título", "论文标题", "शीर्षक", "column 2"]
)
def test_titles_are_found_by_heading_or_by_content(column):
    assert names(two_groups({"Source title": ["Nature"] * 12, column: TITLES})) == SUBJECTS


@pytest.mark.parametrize("separator", ["; ", "|", ", "])
def test_keywords_alone_name_a_community(separator):
    lists = [[subject, "ecology", f"site{at}"] for subject in SUBJECTS for at in range(6)]
    assert names(two_groups({"Author Keywords": list(map(separator.join, lists))})) == SUBJECTS


def test_lists_under_unknown_headings_are_told_by_their_items():
    lists = {
        "a": ["Ann Lee; Bo Berg"] * 12,
        "b": [f"reef {x}; tides; heat" for x in "abcdefghijkl"],
    }
    described = descriptions_of(two_groups({"title": TITLES, **lists}).network)
    assert (described.authors, described.keywords) == ("a", ("b",))


def test_sources_name_terminals_that_have_no_title():
    titles = [title if at % 6 < 3 else None for at, title in enumerate(TITLES)]
    assert names(two_groups({"title": titles})) == SUBJECTS
    titles[1:3] = None, ""
    assert names(two_groups({"title": titles}))[0] == TITLES[0]
    titles[1] = "Other causes"
    assert names(two_groups({"title": titles}))[0] == f"{TITLES[0]}, Other causes"


@pytest.mark.parametrize("blank", [None, "", " ", "?!", "the of", "\u0301", "\ud800 a", 7])
def test_titles_without_words_still_give_distinct_names(blank):
    found = names(two_groups({"title": pd.Series([blank] * 11 + ["Words"], dtype=object)}))
    assert len(set(found)) == 2 and all(name.strip() for name in found)


def test_without_titles_the_leading_terminals_stay_apart():
    places = [f"{town}, AK" for town in ("Bethel", "Nome", "Sitka") * 2] + list("abcdef")
    result = two_groups({"name": places}, "name")
    assert names(result) == ["Bethel, AK; Nome, AK; Sitka, AK", "d, e, f"]
    assert short(result[0].name, 28) == "Bethel, AK; Nome, AK"


def test_numbers_say_what_they_are():
    codes = [7] * 6 + [8] * 6
    assert names(two_groups({}))[0] == "nodes 3, 4, 5"
    assert names(two_groups({"column 2": codes}))[0] == "category 7: nodes 3, 4, 5"
    assert names(two_groups({"floor": codes})) == ["floor 7", "floor 8"]


@pytest.mark.parametrize("long", ["x" * 300, "Long " * 4 + "word" * 70, "कि" * 150])
def test_long_namesakes_are_cut_and_numbered(long):
    first, second = names(two_groups({"name": [long] * 12}, "name"))
    assert max(len(first), len(second)) <= 48 and "…" in first and second.endswith("… (2)")


def test_a_cut_keeps_marks_with_their_letters_and_the_ends_of_addresses():
    text = "कि" * 40
    assert all(unicodedata.category(shortened(text, n)[-2]) == "Mc" for n in (47, 48))
    assert listed(["https://example.org/" + "a/" * 30 + "end"]).endswith("/end")


def test_a_typed_name_is_kept_and_no_automatic_name_repeats_it():
    result, typed = two_groups({"title": TITLES}), "  my, own " * 9
    assert names(result.renamed(0, typed)) == [typed, "Soil erosion"]
    assert names(result.renamed(1, SUBJECTS[0])) == ["Coral bleaching (2)", "Coral bleaching"]
    assert names(result.renamed(1, SUBJECTS[0]).renamed(1, None)) == names(result) == SUBJECTS


def test_every_output_has_the_same_names(tmp_path, capsys):
    result = two_groups({"title": TITLES[:6] * 2})
    expected = names(result)
    assert len(set(expected)) == 2 and list(result.to_frame()["name"]) == expected
    assert list(result.agreement(result).ours["name"]) == expected
    dc.save(result, tmp_path / "a.dircomm")
    assert names(dc.load(tmp_path / "a.dircomm")) == expected
    assert names(pickle.loads(pickle.dumps(result))) == expected
    for file in ("communities.csv", "graph.gexf", "report.html"):
        dc.export(result, tmp_path / file)
        assert all(name in (tmp_path / file).read_text("utf-8") for name in expected)
    print_summary(result)
    printed = capsys.readouterr().out
    assert all(name in printed for name in expected)


def test_a_candidate_and_each_level_have_names():
    result = two_groups({"title": TITLES})
    assert dc.grow(result.network, 9).best.name == "Soil erosion"
    assert list(dc.hierarchy(result).to_frame()["name"])[-2:] == SUBJECTS
    assert result[0].internal.replace(roles=result[1].internal.roles).name == "Soil erosion"


def test_names_are_lazy_and_work_is_not_repeated(monkeypatch):
    cut = counting(monkeypatch, terms, "find_phrases")
    named = counting(monkeypatch, groups, "automatic_names")
    measured = counting(monkeypatch, model, "measure_block")
    result = two_groups({"title": TITLES})
    later = dc.Harvest(result.network, result[::-1])
    assert not cut and not named
    result.to_frame(), result.renamed(0, "Mine").to_frame(), later.to_frame()
    assert (len(cut), len(named), len(measured)) == (1, 2, 2)


def test_names_keep_no_network_alive():
    result = two_groups({"title": TITLES})
    assert names(result) == SUBJECTS
    watched = weakref.ref(result.network)
    del result
    gc.collect()
    assert watched() is None


def test_a_path_in_a_store_is_named_without_reading_every_id(tmp_path):
    pytest.importorskip("duckdb")
    (tmp_path / "edges.csv").write_text("source,target\na,x\na,y\nb,x\nb,y\nc,z\n")
    main(["index", str(tmp_path / "edges.csv"), "--out", str(tmp_path / "store")])
    network = dc.read_network(tmp_path / "store")
    assert dc.grow(network, "x").best.name == "x, y"
    assert not {"labels", "attributes"} & set(vars(network))


@pytest.mark.parametrize(
    "authors",
    ["Jo van Dam; Al Roy", "van Dam, J.; Roy, A.", "van Dam J.K., Roy A.", "Jo van Dam and Al Roy"],
)
def test_works_are_cited_and_their_authors_counted(authors):
    columns = {"title": TITLES, "authors": [authors] * 12, "year": [1999.0] * 11 + [None]}
    result = two_groups({**columns, "Journal": ["Reefs", "REEFS", "Soils"] * 4}, "title")
    cited = describe.node_titles(result.network, pd.Index([0, 11]).to_numpy())
    assert cited == [f"van Dam (1999) {TITLES[0]}", f"van Dam {TITLES[11]}"]
    leading = describe.profile(result[0])
    assert leading.terms == [("coral bleaching", 6)]
    assert leading.venues == [("Reefs", 4), ("Soils", 2)]
    assert [count for _, count in leading.authors] == [6, 6] and "Roy" in leading.authors[1][0]


def test_authors_and_being_a_source_are_no_default_categories():
    columns = {"authors": ["A; B", "C"] * 6, "record": [*"aabccc"] * 2}
    network = two_groups({**columns, "venue": list("wxyz") * 3}).network
    assert describe.usable_attributes(network) == ["venue", "record"]
    assert describe.usable_attributes(two_groups({**columns, "title": TITLES}).network) == []


def packages(sections):
    """Two groups of 30 packages, each of which depends on three libraries."""
    edges = [
        (f"{word}-part{at}", f"lib{group}{end}")
        for group, word in enumerate(["ghc", "ocaml"])
        for at in range(30)
        for end in "abc"
    ]
    labels = pd.Index(pd.unique(pd.DataFrame(edges).to_numpy().ravel()))
    table = pd.DataFrame({"section": [sections.get(each[:4]) for each in labels]}, labels)
    ends = (labels.get_indexer(list(side)) for side in zip(*edges, strict=True))
    network = build_network(labels, *ends, attributes=table)
    return dc.Harvest(network, tuple(dc.directional_components(network)))


def test_words_in_the_ids_of_sources_and_categories_name_a_community():
    assert sorted(names(packages({}))) == ["ghc, lib0a, lib0b", "ocaml, lib1a, lib1b"]
    result = packages({"ghc-": "haskell", "ocam": "OCaml", "lib0": "math", "lib1": "net"})
    assert sorted(names(result)) == ["ghc, haskell, lib0a", "ocaml, lib1a, lib1b"]
    assert sorted(subject_words(list(result))) == [["ghc", "haskell"], ["ocaml"]]


@pytest.mark.parametrize("position", [0, 1])
@pytest.mark.parametrize("columns", [{}, {"title": TITLES[:6] * 2}, {"floor": [7] * 11 + [8]}])
def test_a_part_is_told_from_its_parent_and_its_siblings(columns, position, tmp_path):
    parts = two_groups(columns)
    roles = np.sort(np.concatenate([each.internal.roles for each in parts]))
    levels = [dc.Harvest(parts.network, (dc.Community(parts.network, roles),)), parts]
    levels[position] = levels[position].internal.replace(resolution=1.0)
    built = named_around(levels, position)
    expected = list(map(names, built))
    assert len({*expected[0], *expected[1]}) == 3 and expected[position] == names(levels[position])
    dc.save(Hierarchy(built, 1 - position), tmp_path / "a.dircomm")
    assert list(map(names, dc.hierarchy(dc.load(tmp_path / "a.dircomm")))) == expected
    reordered = dc.Harvest(parts.network, built[1][::-1])
    assert not set(names(reordered)) & set(expected[0])


def test_levels_keep_their_network_alive_no_longer_than_themselves():
    result = two_groups({"title": TITLES})
    levels = named_around([dc.Harvest(result.network, result[::-1]), result], 1)
    assert names(levels[0]) == SUBJECTS[::-1] and len(kinships(levels)) == 2
    watched = weakref.ref(result.network)
    del result, levels
    gc.collect()
    assert watched() is None
