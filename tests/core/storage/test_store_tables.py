"""A store of a table with lists, signs or gaps is the network that `read_network` gives."""

import pytest

import dircomm_core as dc
from dircomm_core.read import ReadOptions
from dircomm_core.storage.store.building import build_store
from tests.support.reading import lines
from tests.support.stores import assert_same

pytest.importorskip("duckdb")


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("1,2,4 / 2,3,-5 / 4,1,2", {"signs": "positive"}),
        ("user,mentions / a,b;c / d, / b,[deleted]", {}),
        ("from,to / 1,2 / x,", {}),
        ("user_id,item_id / 1,1 / 1,2 / 2,", {}),
        ("a b c / b / c a", {"format": "adjacency-list"}),
    ],
)
def test_store_matches_the_reader(tmp_path, text, options):
    path = tmp_path / "edges.csv"
    path.write_text(lines(text))
    build_store([path], tmp_path / "store", None, ReadOptions(**options))
    assert_same(dc.read_network(tmp_path / "store"), dc.read_network(path, **options))


@pytest.mark.parametrize(
    ("files", "options", "message"),
    [
        (1, {"time": "year"}, "keeps no times"),
        (1, {"min_cited": 2}, "for database exports"),
        (1, {"only_records": True}, "for database exports"),
        (2, {}, "may answer one in"),
    ],
)
def test_store_refuses_what_it_cannot_do(tmp_path, files, options, message):
    paths = [tmp_path / f"{number}.csv" for number in range(files)]
    for path in paths:
        path.write_text(lines("id,author,parent_id,year / p,a,,2001 / q,b,p,2002"))
    with pytest.raises(dc.InputError, match=message):
        build_store(paths, tmp_path / "store", None, ReadOptions(**options))
