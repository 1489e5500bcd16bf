"""Exports in another language, with few columns, or passed through another tool."""

import gzip

import pytest

import dircomm_core as dc

SALT = "Lund I., On salt, Salt J., 4, pp. 17-20, (1990)"
LINK = "https://www.scopus.com/inward/record.uri?eid=2-s2.0-1"
CITED = f'"{SALT}; Vik P., Sails, (1970)"'


def read(tmp_path, text):
    (tmp_path / "export.txt").write_text(text, encoding="utf-8")
    return dc.read_network(tmp_path / "export.txt")


@pytest.mark.parametrize(
    "text",
    [
        f"作者,文献标题,年份,参考文献,EID\nHolt M.,On tides,2019,{CITED},2-s2.0-1\n",
        f"Авторы,Название,Год,Пристатейные ссылки,EID\nHolt M.,On tides,2019,{CITED},2-s2.0-1\n",
        "TY  - JOUR\nTI  - On tides\nAU  - Holt, M.\nPY  - 2019\nDB  - Scopus\n"
        f"N1  - Пристатейные ссылки: {CITED[1:-1]}\nER  -\n",
        f"Authors,Title,Year,Link,References\nHolt M.,On tides,2019,{LINK},{CITED}\n",
        'AU,TI,PY,CR,DB\nHOLT M,ON TIDES,2019,"LUND, I., ON SALT (1990) SALT J., 4, PP. 17-20; '
        'VIK, P., (1970) SAILS",SCOPUS\n',
        'AU,TI,PY,CR,DB\nHOLT M,ON TIDES,2019,"LUND I, 1990, ON SALT, V4, DOI 10.9/(1990)1.CO;2-X;'
        'VIK P, 1970, SAILS",ISI\n',
    ],
    ids=["Chinese", "Russian", "Russian RIS", "no EID", "bibliometrix Scopus", "bibliometrix WoS"],
)
def test_the_works_are_found(tmp_path, text):
    labels = sorted(read(tmp_path, text).attributes["label"].str.lower())
    assert labels == ["holt (2019) on tides", "lund (1990) on salt", "vik (1970) sails"]


def test_a_table_of_ids_may_link_to_scopus(tmp_path):
    network = read(tmp_path, f"id,title,link,references\na,On tides,{LINK},b;c\nb,On salt,,c\n")
    assert (sorted(network.labels), network.edge_count) == (["a", "b", "c"], 3)


def test_a_closing_tab_is_no_sign_of_a_broken_record(tmp_path):
    network = read(tmp_path, "TI\tCR\tPY\tUT\nOn tides\tVik P, 1970, SAILS\tin press\tWOS:1\t\n")
    assert network.edge_count == 1


def test_an_id_that_a_spreadsheet_rounded_breaks_its_record(tmp_path):
    network = read(tmp_path, "pmid,title,references\n1,On tides,3\n2,On maps,1.23E+07\n")
    assert sorted(network.labels) == ["1", "3"]
    assert any("'On maps'" in line and "rounded" in line for line in network.report.lines())


def test_a_damaged_file_in_a_folder_is_named(tmp_path):
    text = f"Title,References,EID\nOn tides,{CITED},2-s2.0-1\n"
    (tmp_path / "a.csv").write_text(text)
    (tmp_path / "b.csv.gz").write_bytes(gzip.compress(text.encode())[:-30])
    lines = dc.read_network(tmp_path).report.lines()
    assert any(line.startswith("Warning") and "b.csv.gz" in line for line in lines)


def test_comments_that_say_whom_they_are_a_reply_to(tmp_path):
    network = read(
        tmp_path,
        "id,authorName,text,isReply,isReplyTo,isReplyToName\n"
        "U1,ann,hi,0,,\nU1.a,bob,yes,1,U1,ann\nU1.b,cy,no,1,U1,ann\n",
    )
    assert (sorted(network.labels), network.edge_count) == (["ann", "bob", "cy"], 2)
