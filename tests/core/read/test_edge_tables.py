import io

import pandas as pd
import pytest

import dircomm_core as dc
from tests.support.reading import edges, edges_of, lines, report, workbook

RING = " / ".join(f"n{i},n{(i + 1) % 6}" for i in range(6))
RING_EDGES = " ".join(f"n{i}>n{(i + 1) % 6}" for i in range(6))

READ_RIGHT = {
    # Ids are text.
    "007,7 / 7,8": "007>7 7>8",
    "1234567890123456789,5 / 1234567890123456790,5": "1234567890123456789>5 1234567890123456790>5",
    "99999999999999999999,1 / 1,2": "99999999999999999999>1 1>2",
    "NA,US / null,NA / nan,None": "NA>US null>NA nan>None",
    "1,900000000": "1>900000000",
    "0x10,16 / +1,1 / -0,0": "0x10>16 +1>1 -0>0",
    "a,b / a,b / b,a": "a>b=2 b>a",
    # Comments, and ids that look like them.
    "alice,#python / #rust,C#": "alice>#python #rust>C#",
    "#rust,C# / alice,#python": "alice>#python #rust>C#",
    "#a,#b / #b,#c": "#a>#b #b>#c",
    "# tags, by user / %a,b / # more / b,%a": "%a>b b>%a",
    "#a #b / # a comment / #b c": "#a>#b #b>c",
    "#Made by my script, 2020 / a,b": "a>b",
    "#two words / 1 2 / #3 4 / 2 3": "1>2 2>3",
    "1,2 / 2,3 / #rust,C#": "1>2 2>3 #rust>C#",
    "#\ta / a\t%": "#>a a>%",
    "##### / #comment / a,b": "a>b",
    "1 2 # first / 2 3": "1>2 2>3",
    'a,b / "# 1",a': "a>b #_1>a",
    "#target,source / a,b": "b>a",
    "# target source weight / 1 2 3": "2>1=3",
    "# src dst time / 1 2 3": "1>2",
    # Headers.
    "TARGET,Source / a,b": "b>a",
    "to,from / a,b": "b>a",
    "cited,citing / 1,2": "2>1",
    "followed_id,follower_id / a,b": "b>a",
    "cited_paper_id,citing_paper_id / 1,2": "2>1",
    "ToNodeId\tFromNodeId / 1\t2": "2>1",
    "source_type,target_type,source_id,target_id / p,q,a,b": "a>b",
    "start_date,end_date,from,to / 2020-01-01,2020-01-02,a,b": "a>b",
    "source,target / target,source": "target>source",
    "start,end / end,middle": "start>end end>middle",
    "src1,dst1 / src2,dst2": "src1>dst1 src2>dst2",
    "node1,node2 / alice,bob": "alice>bob",
    "node1,node2 / node3,node4": "node1>node2 node3>node4",
    "protein1 protein2 score / p q 5": "p>q",
    "id,gene_a,gene_b / 1,p,q": "p>q",
    "user,item / ann,pen": "ann>pen",
    "u,v / 1,2": "1>2",
    "who,whom,weight / a,b,2": "a>b=2",
    "alice,bob / carol,dave": "alice>bob carol>dave",
    "a,b / 1,c": "a>b 1>c",
    "a,1,2 / 1,2,3 / 2,1,4": "a>1=2 1>2=3 2>1=4",
    "0,1,0 / 1,2,1 / 2,0,0": "1>2",
    "Apollo mission 11,5 / Apollo mission 12,5": "Apollo_mission_11>5 Apollo_mission_12>5",
    "New York,San Jose /  / El Paso,Reno": "New_York>San_Jose El_Paso>Reno",
    "[[A]],[[B]]": "[[A]]>[[B]]",
    f"this,that / {RING}": RING_EDGES,
    "0,1 / a,b": "a>b",
    ",0,1 / 0,5,6 / 1,6,7 / 2,7,8": "5>6 6>7 7>8",
    ",source,target / 0,a,b": "a>b",
    '"from" "to" / "1" "a" "b" / "2" "b" "c"': "a>b b>c",
    "source,target / a,b / source,target / b,c": "a>b b>c",
    # Titles.
    "My network / source,target / a,b": "a>b",
    "Links from A to B, 2024 /  / source,target / a,b": "a>b",
    "Export,, / ,, / from,to,weight / a,b,2": "a>b=2",
    "A list of some edges / 1 2 / 2 3": "1>2 2>3",
    "Links from one to another / source target / a b": "a>b",
    "Friends / user,friend / ann,bob": "ann>bob",
    # Separators, padding and quotes.
    "sep=; / a,1;b,2": "a,1>b,2",
    "source target / a;b c": "a;b>c",
    "a|b / b|c": "a>b b>c",
    "  a   b  /  / \tb \t c": "a>b b>c",
    "1\t2 / 2 3": "1>2 2>3",
    "1 2\t5 / 2 3\t6": "1>2=5 2>3=6",
    "a\t\tb / bb\tc": "a>b bb>c",
    "New York\tSan Jose / San Jose\tBoston": "New_York>San_Jose San_Jose>Boston",
    "New York,San Jose": "New_York>San_Jose",
    "Doe, J\tRoe, K": "Doe,_J>Roe,_K",
    "Doe, J;Roe, K": "Doe,_J>Roe,_K",
    "source,target / a;x,b;y": "a;x>b;y",
    "a ,\tb / b,\tc ": "a>b b>c",
    'a, "b, c" / , / ': "a>b,_c",
    '"New York" Boston / Boston "San Jose"': "New_York>Boston Boston>San_Jose",
    '"Al" Smith,5" disk / a,"say ""hi"""': '"Al"_Smith>5"_disk a>say_"hi"',
    "a,b, / b,c,": "a>b b>c",
    ",,a,b / ,,b,c": "a>b b>c",
    "a b {} / b c {'color': 'dark red', 'weight': 2.5}": "a>b b>c=2.5",
    "1 2 {} / 2 3 {}": "1>2 2>3",
    "a -> b / b -> c": "a>b b>c",
    "a,knows,b / b,knows,c / c,likes,a": "a>b b>c c>a",
    # Weights.
    "a,b,2.5 / b,c,1e3 / c,a,0": "a>b=2.5 b>c=1000",
    "a;b;2,5 / b;c;1.234,5": "a>b=2.5 b>c=1234.5",
    "a;b;1,125": "a>b=1.125",
    'a,b,"1,234.5" / b,c,"2,000"': "a>b=1234.5 b>c=2000",
    "a\tb\t1 234,5": "a>b=1234.5",
    "1 2 0,5 / 2 3 1,5": "1>2=0.5 2>3=1.5",
    "a,b,1999 / b,c,2024": "a>b b>c",
    "a,b,1600000000 / b,c,1600000001.5": "a>b b>c",
    "a,b,1600000000000 / b,c,1700000000000": "a>b b>c",
    "a,b,20200131 / b,c,20210101": "a>b b>c",
    "a,b,2020-01-31 / b,c,2021-01-01": "a>b b>c",
    "a,b,likes / b,c,hates": "a>b b>c",
    "from,to,age / a,b,31": "a>b",
    "from,to,weight / a,b,1999": "a>b=1999",
    "Weight (kg),from,to,value / 2,a,b,3": "a>b=2",
    "from,to,value / a,b,high": "a>b",
    "1 2 1 / 2 3 1 / 3 1 2": "1>2 2>3 3>1=2",
    # Direction.
    "Source,Target,Type / a,b,Directed / b,c,undirected": "a>b b>c c>b",
    "# Undirected graph: x / 1\t2": "1>2 2>1",
    "% sym positive / % 1 2 2 / 1 2 3 1600000000": "1>2=3 2>1=3",
    "% asym posweighted / 1 2 1999": "1>2=1999",
    "% bip unweighted / 1 1 / 2 1": "source:1>target:1 source:2>target:1",
}

REFUSED = {
    "a,b,1 / b,c,-2": "line 2 has the weight '-2'",
    "a,b,1 /  / # note / b,c,NaN": "line 4 has the weight 'NaN'",
    "a,b,NaN / c,d,1": "line 1 has the weight",
    "a,b,inf": "line 1 has the weight 'inf'",
    "a,b,1 / b,c,1e999": "line 2 has the weight",
    "from,to,weight / a,b,heavy": "line 2 has the weight 'heavy'",
    "from,to,weight / a,b,1 / b,c,": "line 3 has no weight",
    "a b 1 / b c": "line 2 has no weight",
    'from,to,weight / "a / b",c,1 / c,d,-1': "line 4 has the weight",
    "% asym signed / 1 2 1 / 2 3 -1": "line 3 .* ignore the weights",
    "a,b / c / d,e": "line 2 has only one id, 'c'",
    "a / b,c": "line 1 has only one id",
    "1 / 2 3": "line 1 has only one id",
    "a,b / ,c": "line 2 has only one id",
    "1\t2\t5 / 2\t\t5 / 3\t4\t5": "line 2 has only one id",
    "New York,Boston / San Jose": "line 2 has only one id",
    "a\tb /  /  /  /  / New York / c\td": "line 6 has only one id.* separator option",
    "u,v,a,b,c,d / 1,2,0,0,1,0 / 2,3,0,1,0,0": "format option",
    "a / b": "line 1 has only one id",
    "a b / New York Boston / c d": "line 2 has 3 cells.* ids contain spaces",
    "New York Boston / San Jose Boston / a b": "ids contain spaces",
    "source target / New York Boston": "line 2 has 3 cells",
    "1 2 / 2 3 4 5 / 3 4": "line 2 has 4 cells",
    "source,target / Doe, J,Roe": "line 2 has 3 cells.* quotes",
    'a,b / "c,d / e,f': "line 2 opens a quote",
    "1,a,b / 2,b,c / 3,c,a": "source and target options",
    "target,weight / a,1": "seems to hold weights",
    "cited,paper / a,b": "no column names the source",
    'a,b,"1,234"': "line 1 .* decimal option",
    "a;b;1.234": "line 1 .* decimal option",
    "a;b;1,5 / b;c;2,5 / c;a;2.5": "line 3 has the weight '2.5'",
    "": "it is empty",
    "# nothing": "nothing but comments",
    "source,target": "no edges",
    "a,a": "no edges. 1 self-loop dropped",
    "a,b,0": "no edges. 1 zero-weight edge dropped",
    "<!DOCTYPE html> / <p>Not found</p>": "web page",
    "digraph G { / a -> b / }": "Graphviz",
}


@pytest.mark.parametrize("text", READ_RIGHT)
def test_table_is_read_right(read, text):
    assert edges_of(read(lines(text))) == edges(READ_RIGHT[text])


@pytest.mark.parametrize("text", REFUSED)
def test_fault_is_named(read, text):
    with pytest.raises(dc.InputError, match=rf"^edges\.txt: .*{REFUSED[text]}"):
        read(lines(text))


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("1,a,b / 2,b,c / 3,c,a", {"source": 2, "target": "3"}, "a>b b>c c>a"),
        ("x,y / 1,2", {"source": "Y"}, "2>1"),
        ("a,b,1999", {"weight": 3}, "a>b=1999"),
        ("a,b,-1", {"ignore_weights": True}, "a>b"),
        ("alice,bob / carol,dave", {"header": True}, "carol>dave"),
        ("source,target / a,b", {"header": False}, "source>target a>b"),
        ("a:b,c", {"separator": ":"}, "a>b,c"),
        ("a,b c", {"separator": "space"}, "a,b>c"),
        ("a;b;1.234", {"decimal": ","}, "a>b=1234"),
        ("a;b;1.234", {"decimal": "."}, "a>b=1.234"),
        ("from,to / a,b", {"reverse": True}, "b>a"),
        ("a,a / a,b", {"keep_self_loops": True}, "a>a a>b"),
        ("a,b,2 / a,b,3", {"sum_repeats": False}, "a>b=3"),
        ("1,1 / 1,2", {"two_mode": True}, "source:1>target:1 source:1>target:2"),
        ("ann,pen / bob,pen", {"two_mode": True}, "ann>pen bob>pen"),
        ("0,1,1 / 1,0,1 / 1,1,0", {"format": "edges"}, "0>1 1>0"),
    ],
)
def test_option_settles_it(read, text, options, expected):
    assert edges_of(read(lines(text), **options)) == edges(expected)


@pytest.mark.parametrize(
    "options",
    [
        {"source": "nope"},
        {"source": 0},
        {"target": 4},
        {"source": 1, "target": 1},
        {"weight": 1},
        {"weight": 3, "ignore_weights": True},
        {"separator": "::"},
        {"encoding": "rot13"},
        {"format": "csv?"},
        {"header": "yes"},
        {"node_name": "label"},
    ],
)
def test_wrong_option_is_refused(read, options):
    with pytest.raises(dc.InputError):
        read("from,to,weight\na,b,1\n", **options)


def test_report_says_what_was_used_merged_and_dropped(read):
    network = read(
        lines("Title / from,to,weight,year / a,b,1,1999 / a,b,1,1999 / a,a,1,1 / b,c,0,1")
    )
    assert network.report.lines() == [
        "Read as comma-separated text.",
        "1 title line skipped at the top: 'Title'.",
        "Columns: 'from' is the source; 'to' is the target; 'weight' is the weight; "
        "'year' is not used.",
        "1 self-loop dropped.",
        "1 repeated edge merged, weights added up.",
        "1 zero-weight edge dropped.",
    ]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("a,b,1999", "column 3 is not used, as it looks like years"),
        ("alice,bob / carol,dave", "No header was found"),
        ("source,target / # 1 fan,bob / a,b", "line 2: '# 1 fan,bob'"),
        ("u,v / 1,2", "taken for a header"),
        ("1 2 / #3 4 / 2 3", "line 2: '#3 4'"),
        ("% sym unweighted / 1 2", "undirected"),
        ("1,2.0 / 2,3.0", "'2.0' and '2' are different nodes"),
        ("Ann Lee,b / ann\xa0lee,b", "differ only in case"),
        ("e\u0301,b / \xe9,b", "differ only in case"),
        ("1.23457E+18,5", "rounded by a spreadsheet"),
    ],
)
def test_guess_is_reported(read, text, said):
    assert said in report(read(lines(text)))


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_line_ends(read, encoding, line_end):
    text = line_end.join(["source;target;weight", "José;Müller;1,5", "Müller;d’Arc;2"])
    assert edges_of(read(text.encode(encoding))) == edges("José>Müller=1.5 Müller>d’Arc=2")


@pytest.mark.parametrize(
    ("name", "encoding"), [("Москва", "cp1251"), ("Wałesa", "cp1250"), ("東京都庁", "gbk")]
)
def test_other_code_pages_need_the_option(read, name, encoding):
    content = f"a,b\nb,{name}\n".encode(encoding)
    with pytest.raises(dc.InputError, match=r"line 2 .* encoding option"):
        read(content)
    assert name in read(content, encoding=encoding).labels


def test_stray_byte_in_utf8_is_not_taken_for_windows_1252(read):
    with pytest.raises(dc.InputError, match="line 1 is not valid UTF-8"):
        read(b"\xeb,a\n" + "Zoë,a".encode())


def test_parquet_keeps_long_ids_and_names_the_row(read):
    def parquet(**columns):
        buffer = io.BytesIO()
        pd.DataFrame(columns, index=["p", "q"]).to_parquet(buffer)
        return buffer.getvalue()

    big = 1234567890123456789
    network = read(parquet(to=[1.0, 2.0], weight=[0.1, 2], **{"from": [big, big + 1]}))
    assert edges_of(network) == edges(f"{big}>1=0.1 {big + 1}>2=2")
    with pytest.raises(dc.InputError, match="row 2 has only one id"):
        read(parquet(source=["a", "b"], target=["b", None]))


def test_workbook_finds_its_sheets(read):
    content = workbook(
        Notes=[["Read me"]],
        Data=[["Friends"], [], [None, "From", "To", "Weight"], [None, 1, "007", 2.125]],
        Nodes=[["Id", "Label"], [1, "One"], ["007", "Bond"]],
    )
    network = read(content)
    assert edges_of(network) == edges("1>007=2.125")
    assert network.internal.display_names([0, 1]) == ["One", "Bond"]


def test_workbook_with_two_tables_asks_which(read):
    content = workbook(May=[["a", "b"]], June=[["c", "d"]])
    with pytest.raises(dc.InputError, match=r"'May', 'June' .* part option"):
        read(content)
    assert edges_of(read(content, part="June")) == edges("c>d")


def test_nodexl_declares_direction_and_skipped_rows(read):
    content = workbook(
        Edges=[
            [None, None, "Visual"],
            ["Vertex 1", "Vertex 2", "Visibility"],
            ["a", "b"],
            ["b", "c", "Skip"],
        ],
        Vertices=[[None, "Labels"], ["Vertex", "Label", "ID"], ["a", "Ann", 3], ["z", None, 4]],
        Misc=[["Setting", "Value"], ["Graph Directedness", "Undirected"]],
    )
    network = read(content)
    assert edges_of(network) == edges("a>b b>a")
    assert list(network.labels) == ["a", "b", "z"]
    assert list(network.attributes) == ["Label"]
