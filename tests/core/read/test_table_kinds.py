"""Tables that are not plain edge lists, and the questions that a doubtful table raises."""

import pandas as pd
import pytest

import dircomm_core as dc
from dircomm_core.errors import ChoiceError
from dircomm_core.read import ReadOptions, limits, open_edge_table
from tests.support.reading import edges, edges_of, lines, report, zipped

RING = "a b c d e f".split()  # noqa: SIM905
READ_RIGHT = {
    # Lists.
    "from,to / a,b|c / b,c / c,a| b": "a>b a>c b>c c>a c>b",
    'a,"b, c" / b,"a, c" / c,a': "a>b a>c b>a b>c c>a",
    "1\t2 3 4 / 2\t1 3 / 3\t1": "1>2 1>3 1>4 2>1 2>3 3>1",
    'user,mentions / a,"[\'b\', ""o\'c""]" / b,[] / c,[\'a\']': "a>b a>o'c c>a",
    'user\tmentions / a\t["b", "\\u00e9, f"] / b\t[null]': "a>b a>é,_f",
    "user\ttags / a\t{'x', 'y'} / b\t{}": "a>x a>y",
    "user,mentions / a,['b' 'c']": "a>b a>c",
    'user,mentions / a,"c(""b"", ""c"")" / b,c / c,character(0)': "a>b a>c b>c",
    "user\tmentions / a\t[{'screen_name': 'b', 'id': 7}, {'screen_name': 'c', 'id': 8}]": "a>b a>c",
    "user,mentions / a,@b @c / b,@a": "a>b a>c b>a",
    "user,hashtags / a,#x #y / b,#x": "a>#x a>#y b>#x",
    'from,to / a@x.org,"b@x.org, c@x.org"': "a@x.org>b@x.org a@x.org>c@x.org",
    "authors,keywords / A; B,x; y": "A>x A>y B>x B>y",
    "source,target,weight / a,b;c,2 / b,a;c,3": "a>b=2 a>c=2 b>a=3 b>c=3",
    "key,year,knows / a,1990,b;c / b,1991,a;c;d / c,1992,d / d,1993,": "a>b a>c b>a b>c b>d c>d",
    "id,refs / 1,2;3;4 / 2,3;4;1": "1>2 1>3 1>4 2>3 2>4 2>1",
    # Ids that only look like lists.
    "Doe, J;Roe, K / Roe, K;Poe, E": "Doe,_J>Roe,_K Roe,_K>Poe,_E",
    'user,city / a,"Nome, AK" / b,"Bethel, AK"': "a>Nome,_AK b>Bethel,_AK",
    "[0, 1];[1, 1] / [1, 1];[1, 2]": "[0,_1]>[1,_1] [1,_1]>[1,_2]",
    "Trade, 2020" + " / a;b;1,5" * 12: "a>b=18",
    # Adjacency lists.
    "# by networkx / a b c d / b a e / c a / d / e a b": "a>b a>c a>d b>a b>e c>a e>a e>b",
    "a: b, c / b: c / c:": "a>b a>c b>c",
    # Posts and works.
    "id,text,author,retweets,in_reply_to / 1,hi all,a,5, / 2,me too,b,0,a / 3,no no,c,1,NA": "b>a",
    "status_id,user_id,screen_name,reply_to_status_id,reply_to_user_id,reply_to_screen_name / "
    "10,1,a,,, / 11,2,b,10,1,a": "b>a",
    "id,parent_id,author / k1,t3_p,a / k2,t1_k1,b / k3,t1_k2,a / k4,t1_k1,b": "b>a=2 a>b",
    "tweet_id,user_id,in_reply_to_user_id / 90,1,-1 / 91,2,1": "2>1",
    "date,user,text / 2020-01-01,a,hi @b and @c. / 2020-01-02,b,mail me@x.org": "a>b a>c",
    "user_id,reply_to_user_id / 1, / 2,1.0": "2>1",
    "Post,,Links / id,author,mentions / 1,a,b": "a>b",
    "id,parent_id,name / 1,,root / 2,1,x / 3,1,y": "2>1 3>1",
    "id,from,to / 1,1,2 / 2,1,3 / 3,1,4 / 4,2,4": "1>2 1>3 1>4 2>4",
    "id,user,group / 1,a,x / 2,a,y / 3,b,x": "a>x a>y b>x",
    "user,film,tags / a,x,old;long / a,y,new": "a>x a>y",
    # Names that mislead.
    "who,whom,start_lat,end_lat / a,b,1.5,2.5 / b,c,3.5,1.5": "a>b b>c",
    "person,firm,start,end / a,x,2001-01-01,2002-01-01": "a>x",
    "page_from,page_to,n / 1,2,3": "1>2=3",
    "src,dest,src_name,target_name / 1,2,a,b": "1>2",
    # Direction.
    "user,followed_by / a,b": "b>a",
    "id,title,followers / a,Ann,b;c / b,Bob,c": "b>a c>a c>b",
    "user,follower / a,b": "b>a",
    "follower,user / a,b": "a>b",
    # Missing ids, and kinds of id.
    '"from","to" / "a","b" / NA,"c"': "a>b",
    '"from","to" / "US","NA" / "NA","ZA"': "US>NA NA>ZA",
    "from,to / 1,2 / 3,NA": "1>2",
    "customer_id,product_id / 1,1 / 2,1": "source:1>target:1 source:2>target:1",
    "user_id,friend_id / 1,2 / 2,1": "1>2 2>1",
    "a,b,1234567890123456789 / b,c,55": "a>b b>c",
}

# For each table: the doubt, and the network that each choice gives.
ASKED = {
    "a,b,1 / b,c,-2": ("signs", ["a>b", "b>c=2"]),
    "a;b;1,5 / b;c;−2,5": ("signs", ["a>b=1.5", "b>c=2.5"]),
    "from,to,rating / a,b,3 / b,c,-2": ("'rating' has negative", ["a>b=3", "b>c=2"]),
    "a,b,c / d,b,a / e,c,d": ("adjacency list", ["a>b a>c d>b d>a e>c e>d", "a>b d>b e>c"]),
    "1 2 / 2 3 4 / 3 1": ("line 2 has 3 cells", ["1>2 2>3 2>4 3>1"]),
    "name,age,friend1,friend2 / a,9,b,c / b,8,c, / c,9,a,b": (
        "adjacency list",
        ["a>b a>c b>c c>a c>b", "b>c a>b"],
    ),
    "id,user,reply_to,mentions / 1,a,b,c / 2,b,,a": ("several kinds", ["a>b", "a>c b>a"]),
    "person,item / a,x;y / b,x;z;w": ("may be lists", ["a>x a>y b>x b>z b>w", "a>x;y b>x;z;w"]),
    "id,title,venue,keywords / 1,p,v,x;y / 2,q,w,y": (
        "may be a node table",
        ["1>x 1>y 2>y", "p>v q>w"],
    ),
    "retweeted,user / a,b": ("no column names the source", ["b>a", "a>b"]),
    "2020-01-01,a,x / 2020-01-02,b,y": ("holds dates", ["a>x b>y", "2020-01-01>a 2020-01-02>b"]),
    "u,v,start,end / a,b,1,2 / b,c,3,4 / c,a,5,6": (
        "may not be ids",
        ["a>b b>c c>a", "1>2 3>4 5>6"],
    ),
    "a,b;x / b,a;y": ("both a comma and a semicolon", ["a>b a>x b>a b>y", "a,b>x b,a>y"]),
    'a,b,"1,234"': ("group thousands", ["a>b=1234", "a>b=1.234"]),
    " / ".join(f"a,b,{7_000_001 - 2 * n}" for n in range(5)): (
        "weights, ids or times",
        ["a>b=5", "a>b=34999985"],
    ),
}

WARNED = {
    "from,to,msg_count / a,b,4": "'msg_count' may hold weights",
    "a,b,81234 / b,c,9912345": "large enough to be ids",
    " / ".join(f"a,b,{n}" for n in range(12)): "looks like ids",
    "a,b / c,null": "'null' is a node",
    "from,to / a,b / c,": "1 row without a source or a target",
    "from,to / a,b / b,c / c,a;b": "may be lists",
    "user_id,anime_id / 1,1 / 2,1": "two mode option",
    "worker,managed_by / 1,2": "reverse option",
    "a,b,c / a,c,b / b,c,a": "column 3 also holds ids",
    "user,retweeted,mentions / a,b,c / b,a,c": "other links in 'mentions'",
    "id,author,parent_id / 1,a,9 / 2,b,1": "1 link to posts that are not in the table",
}


@pytest.mark.parametrize("text", READ_RIGHT)
def test_table_is_read_right(read, text):
    assert edges_of(read(lines(text))) == edges(READ_RIGHT[text])


@pytest.mark.parametrize("text", ASKED)
def test_each_choice_gives_its_network(read, text):
    doubt, networks = ASKED[text]
    with pytest.raises(ChoiceError, match=doubt) as raised:
        read(lines(text))
    choices = raised.value.choices
    assert [edges_of(read(lines(text), **c.options)) for c in choices] == [*map(edges, networks)]
    assert all(f"{name}=" in str(raised.value) for choice in choices for name in choice.options)


@pytest.mark.parametrize("text", WARNED)
def test_lesser_doubt_is_a_warning(read, text):
    warnings = [line for line in read(lines(text)).report.lines() if line.startswith("Warning: ")]
    assert WARNED[text] in " ".join(warnings)


@pytest.mark.parametrize(
    "text",
    ["from,to,weight / a,b,2", "1 2 3 / 2 3 1", "US,NA / NA,ZA", "user,reply_to / a,b / b,"],
)
def test_clean_table_has_no_warning(read, text):
    assert "Warning" not in report(read(lines(text)))


@pytest.mark.parametrize(
    "text",
    [
        "id,label / 1,Ann / 2,Bob",
        "id,name,followers,following / 1,Ann,5,2 / 2,Bob,3,1",
        "name,gender,age / Ann,f,30 / Bob,m,41",
        "id,city,score / " + " / ".join(f"{n},town {c},1" for n, c in enumerate(RING)),
        " / ".join(f"{n} name{n}" for n in range(12)),
    ],
)
def test_node_table_is_no_network(read, text):
    with pytest.raises(dc.InputError, match="looks like a node table"):
        read(lines(text))


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ("a,b//c", {"list_separator": "//"}, "a>b a>c"),
        ("Doe, J;x,y", {"list_separator": "comma"}, "Doe,_J>x Doe,_J>y"),
        ("user,mentions / a,b;c", {"list_separator": "none"}, "a>b;c"),
        ("a,b,3 / a,b,2 / b,c,-1", {"signs": "positive", "ignore_weights": True}, "a>b=2"),
        ("from,to,sign / a,b,1 / b,c,-1", {"signs": "negative"}, "b>c"),
        ("nr,wer,wen / 1,a,b / 2,b,c", {"source": "wer", "target": "wen"}, "a>b b>c"),
        ("id,user,reply_to,mentions / 1,a,b,c / 2,b,,a", {"target": "mentions"}, "a>c b>a"),
        ("id,author,parent_id / p,a, / q,b,p", {"two_mode": True}, "b>p"),
    ],
)
def test_option_settles_it(read, text, options, expected):
    assert edges_of(read(lines(text), **options)) == edges(expected)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"signs": "positive"}, "needs a column of signed weights"),
        ({"list_separator": ""}, "list separator is some text"),
        ({"format": "adjacency-list", "time": 2}, "not for an adjacency list"),
        ({"time": 2}, "both ids and times"),
    ],
)
def test_option_that_cannot_apply_is_refused(read, options, message):
    with pytest.raises(dc.InputError, match=message):
        read("a,b\n", **options)


def test_ids_with_two_categories_may_be_a_node_table(read):
    with pytest.raises(ChoiceError, match="may be a node table"):
        read("id,field,topic\n" + "".join(f"{n},f{n % 2},t{n % 3}\n" for n in range(12)))


def test_ids_of_rows_without_an_edge_are_nodes(read):
    assert list(read(lines("from,to / 1,2 / 3,")).labels) == ["1", "2", "3"]
    assert list(read(lines("a,b,1 / c,d,-1"), signs="positive").labels) == ["a", "b", "c", "d"]
    two_mode = read(lines("user_id,item_id / 1,1 / 1,2 / 2,"))
    assert list(two_mode.labels) == ["source:1", "source:2", "target:1", "target:2"]


def test_parquet_lists_give_edges(read):
    table = pd.DataFrame({"user": ["a", "b", "c"], "mentions": [["b", "c"], [], None]})
    assert edges_of(read(table.to_parquet())) == edges("a>b a>c")


def test_null_target_in_parquet_has_a_way_round(read):
    table = pd.DataFrame({"source": ["a", "c"], "target": ["b", None]}, index=["p", "q"])
    with pytest.raises(ChoiceError, match="row 2 has only one id") as raised:
        read(table.to_parquet())
    network = read(table.to_parquet(), **raised.value.choices[0].options)
    assert (edges_of(network), list(network.labels)) == (edges("a>b"), ["a", "b", "c"])


def test_fault_in_a_row_of_lists_names_its_line(read):
    with pytest.raises(dc.InputError, match="line 3 has the weight 'x'"):
        read(lines("from,to,weight / a,b;c,1 / b,a;c,x"))


@pytest.mark.parametrize(
    ("between", "options"), [(",", {"list_separator": ","}), (";", {"format": "adjacency-list"})]
)
def test_long_id_repeated_by_a_list_is_held_to_the_limit(read, monkeypatch, between, options):
    monkeypatch.setattr(limits, "FREE_UNPACKED_BYTES", 1000)
    with pytest.raises(dc.InputError, match="would take more than"):
        read("x" * 2000 + ";" + between.join("b" * 2000), separator=";", **options)


def test_first_batch_holds_the_items(write):
    table = open_edge_table(write(lines("user,mentions / a, / b,a;c")), ReadOptions())
    assert table.first_batch(10).targets.to_pylist() == ["a", "c"]


@pytest.mark.parametrize(("value", "expected"), [("False", "0>1 1>0"), ("1.0", "0>1")])
def test_netzschleuder_archive_says_the_direction(read, value, expected):
    files = {"edges.csv": "# source, target\n0,1\n", "gprops.csv": f"name,x\ndirected,{value}\n"}
    assert edges_of(read(zipped(files))) == edges(expected)


@pytest.mark.parametrize(
    "table",
    [
        "id,kind / id,x / name,y",
        "name,kind / id,x / name,y",
        "id,kind,tags / id,x,p; q; r / name,y,p; q / other,z,p; r",
        "Some nodes / id,kind,tags / id,x,p|q / name,y,p|r",
    ],
)
def test_node_table_keeps_its_header_and_separator(read, table):
    network = read("source,target\nid,name\n", nodes=lines(table))
    assert list(network.attributes["kind"][["id", "name"]]) == ["x", "y"]


def test_node_table_is_not_told_of_the_separator_option(read):
    with pytest.raises(dc.InputError, match=r"line 3 has 3 cells.* quotes\.$"):
        read("a,b\n", nodes=lines("id,label / a,Ann / b,Doe, J"))
