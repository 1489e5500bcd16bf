"""The one search: nodes by any of their words, and communities by name or term."""

import pytest

from dircomm_app.views.nodes.searching import found
from dircomm_core.session.display import Display
from tests.support.searched import QUERIES, searched_harvest


@pytest.fixture(scope="module")
def find():
    display = Display.of(searched_harvest().renamed(1, "Dust"))
    return lambda query: found(display.result.network, display, query)


@pytest.mark.parametrize("query", QUERIES)
def test_nodes_are_found_by_words_in_any_order(find, query):
    assert [match["node"] for match in find(query)["matches"]] == QUERIES[query]


def test_a_match_says_what_it_is(find):
    (match,) = find("bjorn")["matches"]
    assert match["title"] == "Lee (1990) Coral bleaching at sea"
    assert (match["id"], match["authors"]) == ("0", ["Ann Lee", "Bjørn Łuk"])


@pytest.mark.parametrize(
    ("query", "expected"),
    [("dust", [1]), ("eros soil", [1]), ("bleaching", [0]), ("dust coral", []), ("", [])],
)
def test_communities_are_found_by_name_or_term(find, query, expected):
    assert [each["index"] for each in find(query)["communities"]] == expected
