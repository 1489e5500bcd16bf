"""The time option of edge tables."""

from datetime import date, datetime

import pandas as pd
import pytest

import dircomm_core as dc
from dircomm_core.errors import ChoiceError
from dircomm_core.read import ReadOptions, open_edge_table
from tests.support.reading import lines, report, workbook

NOON, DAY = "2021-03-14T12:05:09", "2021-03-14T00:00:00"


@pytest.fixture
def times(write):
    def times(content, time="when", **options):
        table = open_edge_table(write(content), ReadOptions(time=time, **options))
        return [str(time) for time in table.read().times]

    return times


def table_of(*cells):
    return "from\tto\twhen\n" + "".join(f"a\tb\t{cell}\n" for cell in cells)


@pytest.mark.parametrize(
    ("cell", "expected"),
    [
        ("2021-03-14", DAY),
        ("2021/3/14", DAY),
        ("20210314", DAY),
        ("14.03.2021", DAY),
        ("3/14/21", DAY),
        ("14-Mar-21", DAY),
        ("March 14, 2021", DAY),
        ("2021-03-14 12:05:09.75", NOON),
        ("2021-03-14T12:05:09Z", NOON),
        ("2021-03-14T17:35:09+05:30", NOON),
        ("3/14/2021 12:05:09 PM", NOON),
        ("20210314120509", NOON),
        ("Sun Mar 14 12:05:09 +0000 2021", NOON),
        ("Sun, 14 Mar 2021 05:05:09 -0700 (PDT)", NOON),
        ("1615723509", NOON),
        ("1615723509.5", NOON),
        ("1615723509123", NOON),
        ("1615723509123456789", NOON),
        ("44269", DAY),
        ("2021-03", "2021-03-01T00:00:00"),
        ("1999.0", "1999-01-01T00:00:00"),
        ("1492", "1492-01-01T00:00:00"),
    ],
)
def test_time_is_read_and_a_blank_is_none(times, cell, expected):
    assert times(table_of(cell, "", "NA")) == [expected, "NaT", "NaT"]


@pytest.mark.parametrize(
    "cells",
    [
        ("2021-03-14", "2021-02-30"),
        ("2021-03-14", "soon"),
        ("2021-03-14", "2021-03-14 25:00"),
        ("14/03/2021", "03/14/2021"),
        ("2021", "2021.5"),
        ("1615723509", "1e30"),
    ],
)
def test_faulty_time_names_its_line(times, cells):
    with pytest.raises(dc.InputError, match=f"line 3 has the time '{cells[1]}'"):
        times(table_of(*cells))


def test_order_of_day_and_month_is_asked_unless_a_date_shows_it(times):
    with pytest.raises(ChoiceError, match="'01/02/2021' may have the day or the month") as raised:
        times(table_of("01/02/2021"))
    chosen = [times(table_of("01/02/2021"), **c.options) for c in raised.value.choices]
    assert chosen == [["2021-02-01T00:00:00"], ["2021-01-02T00:00:00"]]
    assert times(table_of("01/02/2021", "14/03/2021")) == [*chosen[0], DAY]


def test_typed_dates(times):
    ends = {"from": ["a", "b"], "to": ["b", "c"]}
    zoned = pd.to_datetime([NOON, None], utc=True).tz_convert("+09:00")
    assert times(pd.DataFrame({**ends, "when": zoned}).to_parquet()) == [NOON, "NaT"]
    rows = [["a", "b", datetime.fromisoformat(NOON)], ["b", "c", date(2021, 3, 14)]]
    assert times(workbook(Sheet=[["from", "to", "when"], *rows])) == [NOON, DAY]


def test_times_follow_the_edges_that_are_kept(times):
    text = lines("user,mentions,weight,when / a,b;c,1,2001 / b,,1,2002 / c,a,-1,2003 / c,b,1,2004")
    assert [time[:4] for time in times(text, signs="positive")] == ["2001", "2001", "2004"]


def test_time_column_is_not_the_weight(write):
    table = open_edge_table(write(lines("a b 10 3 / b c 20 4")), ReadOptions(time=3))
    assert (table.layout.time, table.layout.weight) == (2, 3)
    assert "Warning: the times in column 3" in " ".join(table.notes)


@pytest.mark.parametrize(
    ("text", "title"),
    [
        ("from,to,sent / a,b,2021-03-14", "'sent'"),
        ("from,to,year / a,b,1999", "'year'"),
        ("1 2 5 1615723509", "column 4"),
        ("% asym positive / 1 2 1 1615723509", "column 4"),
        ("from,to,code / a,b,1999", None),
    ],
)
def test_evident_time_column_is_named(read, text, title):
    said = report(read(lines(text)))
    assert f"There are times in {title}." in said if title else "There are times" not in said


def test_real_signed_and_timed_files(shared_data):
    folder = shared_data / "networks"
    with pytest.raises(ChoiceError, match="signs option"):
        dc.read_network(folder / "soc-sign-bitcoinotc.csv.gz")
    options = ReadOptions(signs="positive", time=4)
    ratings = open_edge_table(folder / "soc-sign-bitcoinotc.csv.gz", options).read()
    assert (len(ratings.times), str(ratings.times.min())) == (32_029, "2010-11-08T18:45:12")
    messages = open_edge_table(folder / "CollegeMsg.txt.gz", ReadOptions(time="time")).read()
    assert (len(messages.times), str(messages.times[0])) == (59_835, "2004-04-15T14:56:01")
