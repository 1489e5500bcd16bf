"""Matrices as R and pandas save them, and workbooks whose formulas failed."""

import pandas as pd
import pytest

import dircomm_core as dc
from dircomm_core.read.tables import table
from tests.support.reading import edges, edges_of, lines, report, workbook

ENTRIES = [[0, 2, 0], [0, 0, 1], [3, 0, 0]]
READ_RIGHT = {
    '"","X7","X9" / "7",0,2 / "9",1,0': "7>9=2 9>7",
    "X,X7,X9 / 9,1,0 / 7,0,2": "7>9=2 9>7",
    ",X7,X9 / 7.0,0,2 / 9.0,1,0": "7.0>9.0=2 9.0>7.0",
    "X7 X9 / 7 0 2 / 9 1 0": "7>9=2 9>7",
    ",New.York,X3M,Oslo / New York,0,2,1 / 3M,1,0,1 / Oslo,0,0,0": (
        "New_York>3M=2 New_York>Oslo 3M>New_York 3M>Oslo"
    ),
    ",a.b,a.b.1,in. / a-b,0,2,0 / a b,0,0,1 / in,0,0,0": "a-b>a_b=2 a_b>in",
    ",V1,V2,V3 / 1,0,2,0 / 2,0,0,1 / 3,0,0,0": "1>2=2 2>3",
    ",x,y / x,FALSE,TRUE / y,FALSE,FALSE": "x>y",
    # R's edge lists and tables of cases have such headers too.
    ",V1,V2 / 1,1,2 / 2,2,3": "1>2 2>3",
    "V1,V2,V3 / 2,3,1 / 3,2,1": "2>3 3>2",
    ",V1,V2,V3,V4,V5 / 1,0,1,0,0,0 / 2,0,0,0,1,0": "1>V2 2>V4",
}


@pytest.mark.parametrize("text", READ_RIGHT)
def test_header_is_matched_with_the_rows(read, text):
    assert edges_of(read(lines(text))) == edges(READ_RIGHT[text])


def test_faulty_matrix_with_a_changed_header_is_not_taken_for_edges(read):
    with pytest.raises(dc.InputError, match="looks like an adjacency matrix"):
        read(lines(",X17,X18,X19,note / 17,0,1,0,a / 18,0,0,1,b / 19,1,0,0,c"))


def test_changed_header_is_reported(read):
    assert "the column 'X7' is the row '7'" in report(read(lines(",X7,X9 / 7,0,2 / 9,1,0")))


@pytest.mark.parametrize("first", [1, 101])
def test_changed_header_of_a_matrix_longer_than_the_sample(read, monkeypatch, first):
    monkeypatch.setattr(table, "SAMPLE_ROWS", 5)
    labels = range(first, first + 25)
    frame = pd.DataFrame(2, labels, [f"X{label}" for label in labels])
    assert list(read(frame.to_csv()).labels) == list(map(str, labels))


@pytest.mark.parametrize(
    ("frame", "expected"),
    [
        (pd.DataFrame(ENTRIES, list("xyz"), list("xyz")), "x>y=2 y>z z>x=3"),
        (pd.DataFrame(ENTRIES, pd.Index(list("xyz"), name="who"), list("xyz")), "x>y=2 y>z z>x=3"),
        (pd.DataFrame(ENTRIES, list("xyz"), list("xyz")) > 0, "x>y y>z z>x"),
        (pd.DataFrame(ENTRIES, [5, 9, 7], list("597")), "5>9=2 9>7 7>5=3"),
        (pd.DataFrame(ENTRIES, columns=list("012")), "0>1=2 1>2 2>0=3"),
        (pd.DataFrame(ENTRIES, list("xyz"), list("pqr")), "x>q=2 y>r z>p=3"),
        # Edges that were filtered keep an index too.
        (pd.DataFrame({"u": [1, 2, 3], "v": [2, 3, 4]}, [4, 9, 7]), "1>2 2>3 3>4"),
    ],
)
def test_matrix_from_pandas_in_parquet(read, frame, expected):
    assert edges_of(read(frame.to_parquet())) == edges(expected)


def test_error_cells_are_not_nodes(read):
    rows = [["from", "to"], ["x", "y"], ["y", "#N/A"], ["#REF!", "z"], ["#NAME?", "#NAME?"]]
    network = read(workbook(Sheet=rows))
    assert edges_of(network) == edges("x>y")
    assert sorted(network.labels) == ["x", "y", "z"]
    assert "Warning: 4 cells with an error read as blank, such as #N/A in B3" in report(network)


def test_error_as_a_weight_is_named_and_elsewhere_passed_over(read):
    content = workbook(Sheet=[["from", "to", "share"], ["x", "y", 1], ["y", "z", "#DIV/0!"]])
    assert "Warning" not in report(read(content, ignore_weights=True))
    with pytest.raises(dc.InputError, match="#DIV/0! in C3"):
        read(content, weight="share")


def test_error_in_a_matrix_is_warned_of(read):
    network = read(workbook(Sheet=[[None, "x", "y"], ["x", 0, 2], ["y", "#VALUE!", 0]]))
    assert edges_of(network) == edges("x>y=2")
    assert "Warning: 1 cell with an error" in report(network)
