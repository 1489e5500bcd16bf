import re
from collections import Counter

import numpy as np
import pandas as pd
import pytest

import dircomm_core as dc
from dircomm_core.analysis.describe import inside
from dircomm_core.analysis.time.attributes import date_attributes
from dircomm_core.analysis.time.dating import dating_of
from dircomm_core.analysis.time.periods import Span, ticks_in
from dircomm_core.analysis.time.windows import during, filtered
from dircomm_core.cli.main import main
from dircomm_core.model.network.build import build_network
from dircomm_core.pictures.geometry.timeline import chart_of


@pytest.fixture(scope="module")
def literature():
    return dc.harvest(dc.example("literature"))


def network_of(sources, targets, weights=None, times=None, sum_repeats=True, **attributes):
    labels = pd.RangeIndex(len(next(iter(attributes.values()), range(40))))
    table = pd.DataFrame(attributes, index=labels)
    ends = np.array(sources), np.array(targets)
    return build_network(
        labels, *ends, weights, attributes=table, times=times, sum_repeats=sum_repeats
    )


def harvest_of(network, parts):
    return dc.Harvest(network).internal.holding(dc.as_community(network, *each) for each in parts)


def random_case(own, sum_repeats=True):
    """Overlapping communities, with repeated edges and missing dates. Gives the rows too."""
    random = np.random.default_rng(3)
    ends = np.divmod(random.choice(1600, 900, replace=own != "once"), 40)
    weights = random.integers(1, 5, 900).astype(float)
    years = np.where(random.random(40) < 0.2, np.nan, random.integers(1990, 2000, 40))
    dates = np.where(random.random(900) < 0.3, np.nan, random.integers(1993, 2005, 900))
    times = np.array([f"{each:.0f}-07".replace("nan-07", "NaT") for each in dates], "M8[s]")
    network = network_of(*ends, weights, times if own else None, sum_repeats, year=years)
    rows = pd.DataFrame(
        {"s": ends[0], "t": ends[1], "w": weights, "year": dates if own else np.nan}
    )
    rows = rows[rows.s != rows.t]
    has_none = rows.groupby(["s", "t"]).year.transform("count") == 0
    rows["year"] = rows.year.where(~has_none, years[rows.s])
    parts = [(range(25), range(10, 30)), (range(15, 40), range(20, 40)), ([0, 1, 2], range(40))]
    return harvest_of(network, parts), rows


@pytest.mark.parametrize("own", [False, True, "once"])
def test_counts_match_direct_ones_with_overlap(own):
    result, rows = random_case(own)
    table = dc.timeline(result, period="year")
    assert list(table.columns[:3]) == ["community", "period", "edges"]
    assert table.edges[table.period.isna()].sum() > 0
    whole = rows.groupby("year").apply(lambda each: len(set(zip(each.s, each.t, strict=True))))
    for number, community in enumerate(result, 1):
        held = rows[rows.s.isin(community.sources) & rows.t.isin(community.terminals)]
        found = table[table.community == number]
        found = found.set_index(found.period.astype("Float64").fillna(0))
        first = Counter(held.groupby(["s", "t"]).year.min().fillna(0))
        assert found.edges[found.edges > 0].to_dict() == first
        assert found.edges.sum() == community.edges
        assert found.weight.to_dict() == held.groupby(held.year.fillna(0)).w.sum().to_dict()
        active = held.drop_duplicates(["s", "t", "year"]).groupby("year").size()
        assert found.active.drop(0, errors="ignore").to_dict() == active.to_dict()
        assert found.share.drop(0, errors="ignore").to_dict() == pytest.approx(
            (active / whole).dropna().to_dict()
        )
        years = result.network.attributes.year[held.drop_duplicates(["s", "t"]).t].dropna()
        assert found.terminal_date.iloc[0].year == np.quantile(years, 0.5, method="inverted_cdf")


@pytest.mark.parametrize("own", [True, "once"])
def test_own_dates_can_be_exported(tmp_path, own):
    dc.export(random_case(own)[0], tmp_path / "page.html", interactive=True)
    assert (tmp_path / "page.html").stat().st_size > 0


def test_weights_add_up_when_a_repeat_counts_once():
    result, _ = random_case(own=True, sum_repeats=False)
    block = result.network.adjacency[:25][:, 10:30]
    assert dc.timeline(result).query("community == 1").weight.sum() == pytest.approx(block.sum())


@pytest.mark.parametrize("own", [False, True, "once"])
def test_a_window_has_just_its_edges(own):
    result, rows = random_case(own)
    network, span = result.network, Span.parse("1994..1996")
    wanted = rows[rows.year.between(1994, 1996)].groupby(["s", "t"]).w.sum().to_dict()
    for cut in (filtered, during):
        part = cut(network, dating_of(network, None), span)
        found = part.adjacency.todok().items()
        assert {(part.labels[s], part.labels[t]): w for (s, t), w in found} == wanted
    assert dating_of(part, None).range_in_words[:4] == "1994"
    assert filtered(network, dating_of(network, None), Span.parse("1950")).edge_count == 0
    with pytest.raises(dc.InputError, match=r"No edge dates from 1950\. The dates run from 199"):
        during(network, dating_of(network, None), Span.parse("1950"))


@pytest.mark.parametrize("sum_repeats", [False, True])
def test_looking_inside_keeps_dates_and_weights(sum_repeats):
    result, _ = random_case(True, sum_repeats)
    times, inner = result.network.times, inside(result[0])
    wanted = times[(times.source < 25) & times.target.between(10, 29)]
    pd.testing.assert_frame_equal(inner.times, wanted.reset_index(drop=True))
    assert inner.adjacency.sum() == result.network.adjacency[:25][:, 10:30].sum()


YEARS = [1999, 2001, 2001, 2004]
MONTHS = ["1999-03", "2001-01", "2001-12", "2004-06"]


@pytest.mark.parametrize(
    ("columns", "found"),
    [
        ({"year": YEARS}, "year"),
        ({"PY": [1999.0, np.nan, 2001.0, 2004.0]}, "PY"),
        ({"Publication Year": ["1999", "", "2001", " 2004"]}, "Publication Year"),
        ({"year": [0, 0, 2001, 2004]}, "year"),
        ({"year": YEARS, "month": MONTHS}, "month"),
        ({"year": YEARS, "month": [3, 1, 12, 6]}, "year"),
        ({"when it began": MONTHS, "tags": [["a"], ["b"], [], ["c"]]}, "when it began"),
        ({"x": pd.to_datetime(MONTHS, utc=True)}, "x"),
        ({"created": [10**9, 11 * 10**8, 12 * 10**8, 13 * 10**8]}, "created"),
        ({"updated_date": ["2024-05-06"] * 4, "joined": MONTHS}, "joined"),
        ({"id": YEARS, "citations": YEARS, "room": YEARS, "year_count": YEARS}, None),
        ({"year": [1, 2, 3, 4], "time": [12.5, 13, 900, 4], "part": ["1234-56"] * 4}, None),
    ],
)
def test_the_attribute_is_found(columns, found):
    assert next(iter(date_attributes(network_of([0, 1], [2, 3], **columns))), None) == found


def test_errors_name_the_cause():
    columns = {"room": YEARS, "kind": list("abcd"), "day": ["01/02/2020"] * 4}
    result = harvest_of(network_of([0, 1], [2, 3], **columns), [([0, 1], [2, 3])])
    assert dc.timeline(result, "room").period.tolist() == ["1999", "2001"]
    for arguments, words in [
        ({}, "has no dates"),
        ({"attribute": "age"}, "no node attribute 'age'"),
        ({"attribute": ["room"]}, "not a list"),
        ({"attribute": "kind"}, "values such as 'a', not dates"),
        ({"attribute": "day"}, "day or the month first"),
        ({"attribute": "room", "period": "fortnight"}, "cannot be 'fortnight'"),
        ({"attribute": "room", "period": "second"}, "Choose a longer period"),
    ]:
        for function in (dc.timeline, dc.view_timeline):
            with pytest.raises(dc.InputError, match=words):
                function(result, **arguments)


@pytest.mark.parametrize(
    ("dates", "period", "labels"),
    [
        (["1754", "2002"], None, ["1750–1754", "2000–2004"]),
        (["2001", "2002"], None, ["2001", "2002"]),
        (["2001", "2001"], None, ["2001"]),
        (["1992-01", "2003-04"], None, ["1992-01 to 1992-03", "2003-04 to 2003-06"]),
        (
            ["2004-04-15", "2004-10-26"],
            "week",
            ["2004-04-12 to 2004-04-18", "2004-10-25 to 2004-10-31"],
        ),
        (["1969-12-31", "1970-01-01"], "Months", ["1969-12", "1970-01"]),
        (["1999", "2000"], 10, ["1990–1999", "2000–2009"]),
    ],
)
def test_periods(dates, period, labels):
    result = harvest_of(network_of([0, 1], [2, 2], date=[*dates, None]), [([0, 1], [2])])
    table = dc.timeline(result, period=period)
    assert table.period.tolist() == labels
    assert chart_of(result, None, period, 5)["lanes"][0]["terminal"] is None
    for row in table.itertuples():
        span = Span.parse(row.period)
        assert span == Span.parse(span.text) == (row.start.timestamp(), row.end.timestamp())


@pytest.mark.parametrize(
    ("window", "labels"),
    [
        ("1795..2004", "1800 1850 1900 1950 2000"),
        ("2003-11..2004-03", "Nov_2003 Dec Jan_2004 Feb Mar"),
        ("2004-05-01T18:00..2004-05-02T11:59", "01_May_18:00 02_May_00:00 06:00"),
    ],
)
def test_ticks(window, labels):
    assert " ".join(text.replace(" ", "_") for _, text in ticks_in(Span.parse(window), 9)) == labels


@pytest.mark.parametrize("text", ["", "95", "2005..", "2005-13", "2010..2005", "now"])
def test_a_bad_window_is_refused(text):
    with pytest.raises(dc.InputError, match="window"):
        Span.parse(text)


def test_trends_and_the_young_front_of_the_example(literature):
    table = dc.timeline(literature).drop_duplicates("community")
    table = table.set_index(table.name.str.split(",").str[0])
    assert set(table.trend[["Language models", "Microplastics"]]) == {"rising"}
    assert set(table.trend[["Expert systems", "Cod stocks", "Kernel methods"]]) == {"fading"}
    gaps = (table.source_date - table.terminal_date).dt.days / 365
    assert gaps["Sailing cargo ships"] > 40 > 15 > gaps.drop("Sailing cargo ships").max()


def test_growth_a_short_last_year_and_busy_sources_make_no_trend():
    random, count, size = np.random.default_rng(0), 200, 40
    odds = np.append(1.2 ** np.arange(19), 3)
    years = random.choice(np.arange(2000, 2020), count * size, p=odds / odds.sum())
    sources = np.repeat(np.arange(count * size), random.geometric(0.08, count * size))
    targets = sources // size * size + random.integers(0, size, len(sources))
    parts = [(each, each) for each in np.arange(count * size).reshape(count, size).tolist()]
    table = dc.timeline(harvest_of(network_of(sources, targets, year=years), parts))
    assert (table.drop_duplicates("community").trend != "steady").sum() <= 2


@pytest.mark.parametrize(
    ("sources", "trend"),
    [
        ([100, 100, 100, 200], "rising"),
        ([0, 0, 400, 300], "past its peak"),
        ([200, 200, 200, 100], "fading"),
        ([300, 300, 0, 100], "recovering"),
        ([300, 300, 0, 10], "fading"),
        ([0, 0, 0, 2], "too few to tell"),
        ([5, 5, 5, 5], "too few to tell"),
        ([200, 200, 200, 220], "steady"),
    ],
)
def test_the_rule_of_trends(sources, trend):
    years = np.repeat([2000, 2001, 2002, 2003], 1000)
    members = np.flatnonzero(np.arange(4000) % 1000 < np.repeat(sources, 1000)).tolist()
    network = network_of(range(4000), [4000] * 4000, year=np.append(years, 1990))
    table = dc.timeline(harvest_of(network, [(members, [4000])]))
    assert set(table.share_trend) == {trend}
    assert set(table.trend) == {trend if trend in ("rising", "fading") else "steady"}


def test_a_share_that_rises_while_the_count_falls_says_both():
    years = np.repeat([2000, 2001, 2002, 2003, 2004], [1500, 1500, 400, 300, 300])
    members = [*range(300), *range(1500, 1800), *range(3000, 3150), *range(3550, 3850)]
    network = network_of(range(4000), [4000] * 4000, year=np.append(years, 1990))
    result = harvest_of(network, [(members, [4000])])
    columns = ["earlier_share", "recent_share", "previous_active", "recent_active"]
    assert dc.timeline(result)[columns].iloc[0].tolist() == pytest.approx([0.2, 0.45, 300, 150])
    [lane] = chart_of(result, None, None)["lanes"]
    assert [lane[key] for key in ("verdict", "shares", "rates")] == [
        "share rising",
        "20% → 45%",
        "300 → 150",
    ]


def test_a_store_has_a_timeline_and_windows(tmp_path):
    (tmp_path / "edges.csv").write_text("from,to\na,x\nb,x\nb,y\n")
    (tmp_path / "nodes.csv").write_text("id,year\na,2001\nb,2002\nx,1990\ny,1991\n")
    files = [str(tmp_path / each) for each in ("edges.csv", "nodes.csv", "store")]
    pytest.importorskip("duckdb")
    assert main(["index", files[0], "--nodes", files[1], "--out", files[2]]) == 0
    network = dc.read_network(files[2])
    assert dc.timeline(harvest_of(network, [(["a", "b"], ["x", "y"])])).edges.tolist() == [1, 2]
    for cut in (filtered, during):
        part = cut(network, dating_of(network, None), Span.parse("2002"))
        assert (part.edge_count, part.internal.display_names(np.array([0]))) == (
            2,
            [part.labels[0]],
        )


def test_the_view_composes_and_draws_the_counts(literature):
    import holoviews as hv

    view = dc.view_timeline(literature, period="decade")
    assert len(view + dc.view_matrix(literature)) == 2
    figure = hv.render(view * hv.VLine(0.5), backend="bokeh")
    bars = pd.DataFrame(figure.select_one({"name": "bars"}).data_source.data).query("position >= 0")
    table = dc.timeline(literature, period="decade")
    assert sorted(zip(bars.position + 1, bars.period, bars["count"], strict=True)) == sorted(
        zip(table.community, table.period, table.edges, strict=True)
    )
    assert figure.js_event_callbacks["selectiongeometry"]


def test_commands_and_exports(tmp_path, capsys, literature):
    dc.save(literature, saved := tmp_path / "a.dircomm")
    assert main(["timeline", str(saved), "--top", "11"]) == 0
    assert re.search(r"Language models.* rising .*█\n.*and 1 more", capsys.readouterr().out, re.S)
    files = [str(tmp_path / each) for each in ("timeline.csv", "timeline.svg")]
    assert main(["export", str(saved), *files, "--period", "decade"]) == 0
    written, table = pd.read_csv(files[0]), dc.timeline(literature, period="decade")
    assert (
        written[["period", "edges"]].values.tolist() == table[["period", "edges"]].values.tolist()
    )
    assert main(["timeline", "toy"]) == main(["export", "toy", files[0]]) == 2
    assert capsys.readouterr().err.count("has no dates") == 2
    flags = ["--out", str(tmp_path), "--window", "2020..2021", "--no-assess"]
    assert main(["harvest", "literature", *flags]) == 0
    assert set(dc.timeline(dc.load(tmp_path / "harvest.dircomm")).period) == {"2020", "2021"}


@pytest.mark.parametrize(("last", "is_dated"), [("2021-03-20", True), ("soon", False)])
def test_commands_keep_an_evident_column_of_times(tmp_path, capsys, last, is_dated):
    rows = "".join(f"a{each % 9},b{each % 7},2021-03-14\n" for each in range(5000))
    (tmp_path / "mail.csv").write_text(f"from,to,sent\n{rows}a1,b1,{last}\n")
    assert main(["info", str(tmp_path / "mail.csv")]) == 0
    assert ("Dates run from 2021-03-14" in "".join(capsys.readouterr())) == is_dated
