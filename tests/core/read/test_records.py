"""Database exports: each dialect, refusals, broken records and limits."""

import csv
import io
import json

import pytest
from openpyxl import Workbook

import dircomm_core as dc
from dircomm_core.read import limits
from dircomm_core.read.options import ReadOptions
from dircomm_core.read.previewing import preview
from dircomm_core.read.records import read_records, recognise, sample_records
from dircomm_core.read.source import Source

SALT = "Lund I, 1990, SALT J, V4, P17"
TIDES = "Holt M, 2019, SEA RES, V2, P31"
WOS_HEAD = "FN Clarivate Analytics Web of Science\nVR 1.0\n"
WOS_TIDES = (
    "PT J\nAU Holt, M\nTI On tides\n   and ebbs\nSO SEA RESEARCH\nDE tides; moon\n"
    f"CR {SALT}\nPY 2019\nVL 2\nBP 31\nDI 10.9999/A\nUT WOS:1\nER\n\n"
)
WOS_MAPS = f"PT J\nAU Falk, R\nTI On maps\nCR {SALT}\n   {TIDES}\nPY 2020\nUT WOS:2\nER\n\n"


def table(*rows, delimiter=","):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue()


def scopus(salt, tides, **style):
    return table(
        ["Authors", "Title", "Year", "Source title", "Volume", "Page start", "References", "EID"],
        ["Holt M.", "On tides and ebbs", 2019, "Sea Research", 2, 31, salt, "2-s2.0-1"],
        ["Falk R.", "On maps", 2020, "Maps", 1, 5, f"{salt}; {tides}", "2-s2.0-2"],
        **style,
    )


def works(key, references, ids, wrap=str, **more):
    """The same two records, as JSON objects."""
    tides, maps, salt = ids
    return [
        {key: tides, "title": "On tides and ebbs", references: [wrap(salt)], **more},
        {key: maps, "title": "On maps", references: [wrap(salt), wrap(tides)], **more},
    ]


OPENALEX = works("id", "referenced_works", [f"https://openalex.org/W{n}" for n in (1, 2, 3)])
LENS = works(
    "lens_id",
    "references",
    [f"000-000-000-000-00{n}" for n in "12X"],
    lambda key: {"lens_id": key},
    authors=[{"first_name": "Mia", "last_name": "Holt"}],
    year_published=2019,
)
DIMENSIONS = [
    ["About the data: exported in May; tides, maps"],
    ["Publication ID", "Title", "PubYear", "Cited references"],
    [
        "pub.1",
        "On tides and ebbs",
        2019,
        "[Lund, I.; Oake, T.]|[ur.1; ur.2]|Salt|1990|4||17||pub.3|9",
    ],
    [
        "pub.2",
        "On maps",
        2020,
        "[Lund, I.]|[]|Salt|1990|4||17||pub.3|9;[]|[]|Sea|2019|2||31||pub.1|1",
    ],
]
SCOPUS_2023 = scopus(
    "Lund I., Oake T., On salt; its uses, Salt J., 4, 2, pp. 17-20, (1990)",
    "Holt M., Sea Res., 2, pp. 31-40, (2019)",
)
EXPORTS = {
    "Web of Science export (plain text)": WOS_HEAD + WOS_TIDES + WOS_MAPS + "EF\n",
    "Web of Science export (tab-separated)": (
        "PT\tAU\tTI\tCR\tPY\tVL\tBP\tAB\tUT\n"
        f'J\tHolt, M\tOn tides and ebbs\t{SALT}\t2019\t2\t31\t"A stray quote\tWOS:1\t\n'
        f"J\tFalk, R\tOn maps\t{SALT}; {TIDES}\t2020\t\t\t\tWOS:2\t\n"
    ),
    "Web of Science export (BibTeX)": (
        "@article{ WOS:1,\nAuthor = {Holt, Mia},\nTitle = {{On tides\n   and ebbs}},\n"
        f"Year = {{2019}},\nVolume = {{2}},\nPages = {{31-40}},\nCited-References = {{{SALT}.}},\n"
        "}\n"
        f"@article{{ WOS:2,\nTitle = {{On maps}},\nCited-References = {{{SALT}.\n   {TIDES}.}},\n"
        "}\n"
    ),
    "Scopus export (CSV), old": scopus(
        "Lund, I., Oake, T., On salt (1990) Salt J., 4 (2), pp. 17-20. , Oslo; Norway",
        "Holt, M., (2019) Sea Res., 2, p. 31",
    ),
    "Scopus export (CSV), 2023": SCOPUS_2023,
    "Scopus export (CSV with semicolons), 2025": scopus(
        "Lund I.; van Oake T.A.; Vik P., On salt, Salt J., 4, pp. 17-20, (1990)",
        "Holt M; Berg UA, On tides and ebbs., Sea Res, 2, (2019)",
        delimiter=";",
    ),
    "Scopus export (RIS)": (
        "TY  - JOUR\nTI  - On tides and ebbs\nAU  - Holt, M.\nPY  - 2019\nVL  - 2\nSP  - 31\n"
        "N1  - References: Lund, I., (1990) Salt J., 4, p. 17\nN1  - Export Date: May\nER  -\n\n"
        "TY  - JOUR\nTI  - On maps\nN1  - References: Lund, I., (1990) Salt J., 4, p. 17;\n"
        "Holt, M., (2019) Sea Res., 2, p. 31\nER  -\n"
    ),
    "Scopus export (BibTeX)": (
        "Scopus\nEXPORT DATE: 5 May 2024\n\n"
        "@ARTICLE{Holt201931,\n\tauthor = {Holt, Mia},\n\ttitle = {On tides and ebbs},\n"
        "\tyear = {2019},\n\tjournal = {Sea Research},\n\tvolume = {2},\n\tpages = {31 – 40},\n"
        "\treferences = {Lund I., On salt, Salt J., 4, pp. 17-20, (1990)},\n"
        "\tsource = {Scopus}\n}\n\n"
        "@CONFERENCE{Falk 2020,\nauthor={Falk, R. and Vik, P.},\ntitle={On maps},\nyear={2020},\n"
        "references={Lund, I., On salt (1990) Salt J., 4, pp. 17-20; "
        "Holt, M., (2019) Sea Res., 2, p. 31; },\nsource={Scopus},\n}\n"
    ),
    "OpenAlex export (JSON), list": json.dumps(OPENALEX, indent=1),
    "OpenAlex export (JSON), page": json.dumps({"meta": {"count": 2}, "results": OPENALEX}),
    "OpenAlex export (JSON Lines)": "\n".join(map(json.dumps, OPENALEX)),
    "OpenAlex export (CSV)": table(
        ["id", "display_name", "referenced_works"],
        *([work["id"], work["title"], "|".join(work["referenced_works"])] for work in OPENALEX),
    ),
    "Lens export (CSV)": table(
        ["Lens ID", "Title", "References"],
        ["000-000-000-000-001", "On tides\nand ebbs", "000-000-000-000-03X"],
        ["000-000-000-000-002", "On maps", "000-000-000-000-03X; 000-000-000-000-001"],
    ),
    "Lens export (JSON)": json.dumps({"total": 2, "data": LENS}),
    "Lens export (JSON Lines)": "\n".join(map(json.dumps, LENS)),
    "Dimensions export (CSV)": table(*DIMENSIONS),
    "Semantic Scholar export (JSON)": json.dumps(
        {"data": works("paperId", "references", "abc", lambda key: {"paperId": key})}
    ),
    "Crossref export (JSON)": json.dumps(
        {
            "message": {
                "items": works(
                    "DOI", "reference", ["10.9/a", "10.9/b", "10.9/c"], lambda d: {"DOI": d.upper()}
                )
            }
        }
    ),
    "iCite export (JSON)": json.dumps({"data": works("pmid", "references", [1, 2, 3], int)}),
    "iCite export (CSV)": "pmid,title,references,cited_by\n1,On tides and ebbs,3,2\n2,On maps,3,\n",
}


@pytest.fixture
def saved(tmp_path):
    def save(text, name="export.txt", encoding="utf-8"):
        (tmp_path / name).write_bytes(text.encode(encoding))
        return Source.from_path(tmp_path / name)

    return save


def edges(parsed):
    """By title. A work without a record is "outside"."""
    is_inside = parsed.attributes["record"] == "in the files"
    names = parsed.attributes["title"].where(is_inside, "outside")
    return sorted(zip(names[parsed.sources], names[parsed.targets], strict=True))


TRIANGLE = [
    ("On maps", "On tides and ebbs"),
    ("On maps", "outside"),
    ("On tides and ebbs", "outside"),
]


@pytest.mark.parametrize("kind", EXPORTS)
@pytest.mark.parametrize(("encoding", "line_end"), [("utf-8", "\n"), ("utf-16", "\r\n")])
def test_each_dialect_gives_the_same_network(saved, kind, encoding, line_end):
    source = saved(EXPORTS[kind].replace("\r\n", "\n").replace("\n", line_end), encoding=encoding)
    assert recognise(source, ReadOptions()).endswith(kind.partition(", ")[0])
    parsed = read_records([source], ReadOptions())
    assert (edges(parsed), len(parsed.labels)) == (TRIANGLE, 3)
    assert not [note for note in parsed.notes if note.startswith("Warning")]


def test_a_workbook_opens_with_read_network(tmp_path):
    book = Workbook()
    for row in DIMENSIONS:
        book.active.append(row)
    book.save(tmp_path / "export.xlsx")
    network = dc.read_network(tmp_path / "export.xlsx")
    assert (network.node_count, network.edge_count) == (3, 3)
    assert "Lund (1990) Salt" in set(network.attributes["label"])


@pytest.mark.parametrize("kind", ["Scopus export (BibTeX)", "Lens export (JSON Lines)"])
def test_a_record_is_labelled_by_author_year_and_title(saved, kind):
    parsed = read_records([saved(EXPORTS[kind])], ReadOptions())
    assert "Holt (2019) On tides and ebbs" in set(parsed.attributes["label"])


def test_a_link_that_runs_on_from_the_references(saved):
    text = "TY  - JOUR\nTI  - On maps\nN1  - References: Vik, P., SailsUR  - ?eid=2-s2.0-7\nER  -\n"
    assert set(read_records([saved(text)], ReadOptions()).labels) == {"2-s2.0-7", "Vik, P., Sails"}


def test_a_preview_whose_first_records_give_no_edge(tmp_path):
    blank = "".join(
        f"PT J\nTI Note {n}\nCR [Anonymous], 2009\nUT WOS:n{n}\nER\n" for n in range(50)
    )
    (tmp_path / "export.txt").write_text(WOS_HEAD + blank + WOS_MAPS)
    shown = preview(tmp_path / "export.txt")
    assert (shown.is_export, shown.problem, shown.rows) == (True, None, ())


def test_ids_and_attributes(saved):
    parsed = read_records([saved(WOS_HEAD + WOS_TIDES + WOS_MAPS)], ReadOptions())
    nodes = parsed.attributes.set_axis(parsed.labels)
    assert set(nodes.index) == {"10.9999/a", "WOS:2", SALT}
    assert nodes.loc["10.9999/a"].to_dict() == {
        "label": "Holt (2019) On tides and ebbs",
        "title": "On tides and ebbs",
        "year": 2019,
        "authors": "Holt, M",
        "keywords": "tides; moon",
        "venue": "SEA RESEARCH",
        "doi": "10.9999/a",
        "record": "in the files",
    }
    assert nodes.loc[SALT, ["label", "record"]].tolist() == ["Lund (1990) SALT J", "only cited"]


@pytest.mark.parametrize(
    "text",
    [
        "source,target,Title,EID,References\na,b,c,d,e\n",
        "id,title,year,references\nW0,On kara,2010,W1;W3\n",
        "id,title,year,authors,doi\n1,On kara,2010,Holt,10.9/a\n",
        "pmid,cited_by\n1,2\n",
        "PT J\nAU X\nFN Y\n",
        "\tPT\tAU\tCR\nPT\t0\t1\t1\n",
        '{"nodes": [{"id": "a", "paperId": "a", "title": "A"}], "links": []}',
        '[{"source": "https://openalex.org/W1", "target": "https://openalex.org/W2"}]',
        "",
        "\x00\x01\x02",
    ],
)
def test_other_files_are_not_claimed(saved, text):
    assert recognise(saved(text), ReadOptions()) is None


@pytest.mark.parametrize("read", [sample_records, lambda one, how: read_records([one], how)])
@pytest.mark.parametrize(
    ("text", "advice"),
    [
        (WOS_HEAD + "PT J\nTI On maps\nUT WOS:2\nER\n", "Full Record and Cited References"),
        ("Authors,Title,Source title,EID\nHolt M.,On tides,Sea,2-s2.0-1\n", "Include references"),
        (scopus("", ""), "Include references"),
        ("Publication ID,Title,PubYear\npub.1,On tides,2019\n", "bibliometric mapping"),
        ("Document Title,Authors,Publication Title\nOn tides,M. Holt,Sea\n", "never exports"),
        ("PMID- 1\nOWN - NLM\nTI  - On tides\n", "iCite"),
        ('[{"id": "https://openalex.org/W1", "title": "On tides"}]', "referenced_works"),
    ],
)
def test_an_export_without_references_says_what_to_tick(saved, read, text, advice):
    with pytest.raises(dc.InputError, match=f"^export.txt: .*without references.*{advice}"):
        read(saved(text), ReadOptions())


def test_one_file_without_references_describes_what_the_others_cite(saved):
    bare = saved(WOS_HEAD + WOS_TIDES.replace(f"CR {SALT}\n", ""), "bare.txt")
    parsed = read_records([bare, saved(WOS_HEAD + WOS_MAPS)], ReadOptions())
    assert edges(parsed) == TRIANGLE[:2]
    assert any(note.startswith("Warning") and "'bare.txt'" in note for note in parsed.notes)


def with_line(text, place, line):
    lines = text.splitlines()
    return "\n".join([*lines[:place], line, *lines[place:]])


@pytest.mark.parametrize(
    ("text", "named"),
    [
        (WOS_HEAD + "PT J\nTI Lost\n" + WOS_TIDES + WOS_MAPS, "line 3 ('Lost')"),
        (WOS_HEAD + WOS_TIDES + WOS_MAPS + "PT J\nTI Lost\nCR Vik", "('Lost')"),
        (with_line(SCOPUS_2023, 1, 'Vik P.,Lost,1970,"Sails, and'), "line 2"),
        (SCOPUS_2023 + "Total,,,,,36,,\n", "line 4"),
        (with_line(SCOPUS_2023, 2, "Vik P.,Lost"), "line 3 ('Lost')"),
        (with_line(EXPORTS["OpenAlex export (JSON Lines)"], 1, '{"id": "W7", "ti'), "line 2"),
        (with_line(EXPORTS["OpenAlex export (JSON Lines)"], 1, "Bad gateway"), "line 2"),
        (json.dumps(OPENALEX)[:-1] + ', {"id": "W7", "source": {"id": "S1"}, "ti', "line 1"),
        (
            "@article{ WOS:7,\nTitle = {Lost},\nYe\n" + EXPORTS["Web of Science export (BibTeX)"],
            "line 1",
        ),
    ],
)
def test_a_broken_record_is_named_and_the_rest_is_read(saved, text, named):
    parsed = read_records([saved(text)], ReadOptions())
    (warning,) = (note for note in parsed.notes if note.startswith("Warning"))
    assert "1 broken record" in warning
    assert named in warning
    assert edges(parsed) == TRIANGLE


def test_a_record_in_two_files_counts_once_in_any_order(saved):
    texts = [WOS_HEAD + WOS_TIDES + WOS_MAPS, SCOPUS_2023, WOS_HEAD + WOS_MAPS]
    one, other = (
        read_records([saved(text, f"{n}.txt") for n, text in enumerate(order)], ReadOptions())
        for order in (texts, texts[::-1])
    )
    assert edges(one) == TRIANGLE
    assert one.labels.equals(other.labels)
    assert one.attributes.equals(other.attributes)
    assert any(note.startswith("3 duplicate records") for note in one.notes)
    assert any(SALT in texts.split(" | ") for texts in one.attributes["cited as"].dropna())


def test_references_that_cannot_be_matched_do_not_double(saved):
    same = json.dumps([{"id": "W1", "doi": "10.9999/a", "referenced_works": ["W3", "W4"]}])
    parsed = read_records([saved(WOS_HEAD + WOS_TIDES), saved(same, "a.json")], ReadOptions())
    assert sorted(parsed.labels) == ["10.9999/a", SALT]


def test_options_leave_out_works_without_a_record(saved):
    source = saved(WOS_HEAD + WOS_TIDES + WOS_MAPS.replace("PY", "   Vik P, 1970, SAILS\nPY"))
    assert len(read_records([source], ReadOptions()).labels) == 4
    assert edges(read_records([source], ReadOptions(min_cited=2))) == TRIANGLE
    assert edges(read_records([source], ReadOptions(only_records=True))) == TRIANGLE[:1]
    with pytest.raises(dc.InputError, match="no record cites another"):
        read_records([saved(WOS_HEAD + WOS_MAPS)], ReadOptions(only_records=True))


def test_a_sample_reads_only_the_first_records(saved):
    records = (f"PT J\nTI Note {n}\nCR {SALT}\nUT WOS:{n}\nER\n" for n in range(200))
    assert len(sample_records(saved(WOS_HEAD + "".join(records)), ReadOptions()).sources) == 40


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        (WOS_HEAD + "PT J\nTI On maps\n" + "   and more\n" * 20_000 + "ER\n", "longer than"),
        ("@article{a,\ntitle = {On maps\n" + "   and more\n" * 20_000 + "}}\n", "longer than"),
        (SCOPUS_2023 + 'Vik P.,"Sails\n' + "and more\n" * 20_000, "longer than"),
        ('[{"referenced_works": [' + '"W1",\n' * 40_000 + '"W2"]}]', "longer than"),
        ('{"referenced_works": [], "a": ' + "[" * 101 + "]" * 101 + "}", "nested more"),
    ],
    ids=["tagged", "BibTeX", "CSV", "JSON", "nesting"],
)
def test_limits_hold(saved, monkeypatch, text, limit):
    monkeypatch.setattr(limits, "MAX_LINE_BYTES", 1 << 17)
    with pytest.raises(dc.InputError, match=limit):
        read_records([saved(text)], ReadOptions())


@pytest.mark.parametrize(
    ("file", "nodes", "edge_count"),
    [
        ("cases/page-numbers-as-ends.csv", 6, 5),
        ("cases/numbered-columns-as-ends.txt", 5, 4),
        ("cases/wos-plain-text.txt", 4, 3),
        ("cases/json-records.json", 3, 3),
        ("cases/preamble-hides-the-format.csv", 5, 3),
        ("records/lens.csv.gz", 519, 517),
        ("records/openalex.json.gz", 209, 281),
    ],
)
def test_shared_files(shared_data, file, nodes, edge_count):
    network = dc.read_network(shared_data / file)
    assert (network.node_count, network.edge_count) == (nodes, edge_count)
