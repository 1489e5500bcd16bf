"""Taking Scopus's free text apart, one reference at a time and in bulk."""

from itertools import product

import pyarrow as pa
import pytest

from dircomm_core.read.records.batches import as_table
from dircomm_core.read.records.lines import split_cells
from dircomm_core.read.records.scopus_bulk import parse_usual
from dircomm_core.read.records.scopus_references import parse_scopus
from dircomm_core.read.records.spelling import letters, letters_of_each
from dircomm_core.read.records.work import Work


def test_parsing_in_bulk_gives_the_same_works():
    usual_authors = ["Lund I., ", "Müller K.-H.; O'Neil A. B.; Vik P., "]
    shapes = product(
        [
            *usual_authors,
            "Li A., Wu B., Xu C., Yu D., Ma E., ",
            "van Oake T., ",
            "Vik P., Jr., ",
            "",
        ],
        ["", "Et al., "],
        ["", "On salt and tides, ", "Salt, tides, ", "Sails. Part II, ", "Vitamin D, ", "Ebb, "],
        ["Salt J.", "Physica B.", "2D Salt"],
        ["", ", 4", ", 4, 2", ", 4, pp. R17-R20", ", 4, 2, pp. 17", ", pp. 17-20"],
        [", (1990)"],
    )
    entries = [*map("".join, shapes), "Nul\0here", "", Work("given", key="a")]
    assert parse_usual(pa.array(entries[:-1]))[0].sum() > 100
    expected = [*map(parse_scopus, entries[:-1]), entries[-1]]
    assert [Work(**row) for row in as_table(entries, parse_scopus).to_pylist()] == expected


def test_letters_in_bulk_are_the_same():
    texts = ["On Salt: II", "", "Ærø's tides", "a\0b", "?", "潮汐"]
    assert letters_of_each(pa.array(texts)).to_pylist() == list(map(letters, texts))


@pytest.mark.parametrize(
    ("row", "cells"),
    [
        ('"a","","b, c"', ["a", "", "b, c"]),
        ('"a"",""b","c"', ['a","b', "c"]),
        ('"a",1,"b"', ["a", "1", "b"]),
    ],
)
def test_quoted_cells(row, cells):
    assert split_cells(row, ",") == cells


@pytest.mark.parametrize(
    ("text", "fields"),
    [
        (
            "I. Lund, T. A. van de Oake, and P. Vik, Jr., J. Appl. Salt 75, 6659 (1994)",
            {"surname": "Lund", "title": "", "venue": "J. Appl. Salt", "page": "6659"},
        ),
        (
            "I. Lund and P. Vik, On salt, Salt J., 4, pp. 1-9, (1990)",
            {"authors": "Lund I.; Vik P.", "title": "On salt", "volume": "4"},
        ),
        ("J. Appl. Salt, 302, (2004)", {"authors": "", "venue": "J. Appl. Salt"}),
        ("Lund, I., Oake, Vik, P.A., Holt, M., On salt (1990) Salt J.", {"title": "On salt"}),
        ("Lund I A., Oake T, Vik P A., Holt M, On salt, Sea, 4, (1990)", {"title": "On salt"}),
        ('Ida, M., Lund, "On salt" (1990) Salt J.', {"title": "On salt"}),
        ("Lund I., Vitamin D, Sea, 4, (1990)", {"title": "Vitamin D"}),
        ("Lund I., Magnetism, Vik P., Sea, 4, (1990)", {"authors": "Lund I."}),
        ("Lund, I., On tides, , http://example.org/a, (Accessed May 5)", {"title": "On tides"}),
        ("Lund, I., “On (Equation presented) salt,” (1990) Salt J.", {"title": "On salt"}),
        (
            "Lund, I., (1990) Sea, 4, p. 1. , 10.9999/1&lt;1::AID&gt;3.0. CO;2-Q",
            {"doi": "10.9999/1<1::aid>3.0.co;2-q"},
        ),
    ],
)
def test_names_and_remarks_stay_out_of_the_title(text, fields):
    work = parse_scopus(text)
    assert {name: getattr(work, name) for name in fields} == fields
