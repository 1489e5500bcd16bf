import bz2
import gzip
import lzma

import pytest

import dircomm_core as dc
from tests.support.reading import edges, edges_of, lines, report, tarred, zipped

EDGES = "007,7\n7,8\n"


@pytest.mark.parametrize(
    "table",
    [
        "id,label / 007,Bond / 7,Seven",
        "Label;ID / Bond;007 / Seven;7",
        "Agents /  / code\tName / 007\tBond / 7\tSeven",
        "Who,What / id,label / 007,Bond / 7,Seven",
        "# id, label / 007,Bond / 7,Seven",
        ",id,name / 0,007,Bond / 1,7,Seven",
    ],
)
def test_names_join_on_ids_as_text(read, table):
    network = read(EDGES, nodes=lines(table))
    assert list(network.labels) == ["7", "8", "007"]
    assert network.internal.display_names([0, 1, 2]) == ["Seven", "8", "Bond"]
    assert network.attributes.shape == (3, 1)


def test_table_without_a_header(read):
    network = read(EDGES, nodes="7 1\n8 2\n007 1\n")
    assert network.attributes["column 2"].to_dict() == {"7": 1, "8": 2, "007": 1}


def test_names_with_spaces_after_an_id(read):
    network = read("1,2", nodes="1 Ann Lee\n2 Bob\n3 Cy de Vries\n")
    assert network.internal.display_names([0, 1, 2]) == ["Ann Lee", "Bob", "Cy de Vries"]


def test_first_row_that_is_in_no_edge_is_not_a_header(read):
    assert "zed" in read("a,b\n", nodes="zed,1\na,2\nb,3\n").labels


def test_matches_and_misses_are_reported(read):
    network = read(EDGES, nodes=lines("id,group / 7,x / 9,y / 7,z / ,w"))
    assert network.attributes["group"].dropna().to_dict() == {"7": "x", "9": "y"}
    for said in (
        "1 of 3 nodes matched",
        "2 nodes not in the table: ",
        "1 id in no edge, added as nodes: '9'",
        "1 repeated row skipped: '7'",
        "1 row without an id",
    ):
        assert said in report(network)


def test_attributes_are_numbers_only_where_nothing_is_lost(read):
    table = (
        "id;n;x;zip;big;ok;land / 7;1;0,5;01234;1234567890123456789;true;NA / 8;NA;2;99;1;FALSE;US"
    )
    attributes = read("7,8", nodes=lines(table)).attributes
    assert list(attributes.loc["7"]) == [1, 0.5, "01234", "1234567890123456789", True, "NA"]
    assert list(attributes["n"].isna()) == [False, True]


def test_columns_can_be_chosen(read):
    network = read(
        "1,2", nodes=lines("id,code,who / 1,2,Bob / 2,1,Ann"), node_id="code", node_name="who"
    )
    assert network.internal.display_names([0, 1]) == ["Ann", "Bob"]


def test_table_that_matches_nothing_is_refused(read):
    with pytest.raises(dc.InputError, match=r"^nodes\.csv: none of .* node id option"):
        read(EDGES, nodes="id,label\nx,y\n")


def test_table_joins_on_a_graph_files_own_numbers(read):
    network = read(lines("*Vertices 2 / 1 a / 2 b / *Arcs / 1 2"), nodes="id,age\n2,31\n")
    assert network.attributes["age"].dropna().to_dict() == {"b": 31}


def test_two_mode_ids_must_say_their_side(read):
    with pytest.raises(dc.InputError, match="both kinds"):
        read("1,1\n", nodes="id,age\n1,5\n", two_mode=True)
    network = read("1,1\n", nodes="id,age\nsource:1,5\n", two_mode=True)
    assert network.attributes["age"].dropna().to_dict() == {"source:1": 5}


@pytest.mark.parametrize(
    "pack",
    [
        gzip.compress,
        bz2.compress,
        lzma.compress,
        lambda data: zipped({"d/README": "a b c", "__MACOSX/._x": "?", "d/x": data}),
        lambda data: zipped({"x.gz": gzip.compress(data)}),
        lambda data: tarred({"./x": data}),
        lambda data: lzma.compress(tarred({"x.zip": zipped({"x": data})})),
    ],
)
def test_packing_is_found_from_the_content(read, pack):
    assert edges_of(read(pack(EDGES.encode()))) == edges("007>7 7>8")


def test_archive_with_several_files_asks_which(read):
    content = zipped({"may.csv": "a,b", "june.csv": "c,d"})
    with pytest.raises(dc.InputError, match=r"'may.csv', 'june.csv'.* part option"):
        read(content)
    assert edges_of(read(content, part="june.csv")) == edges("c>d")


def test_archive_brings_its_node_table(read):
    network = read(zipped({"nodes.csv": "id,label\na,Ann", "edges.csv": "a,b"}))
    assert network.internal.display_names([0]) == ["Ann"]


def test_konect_archive_brings_its_attributes(read):
    files = {
        "x/README.x": "About",
        "x/meta.x": "name: x",
        "x/out.x": "% asym unweighted\n1 2\n",
        "x/ent.x.person.name": "Ann\n#Bob, Jr\nCy\n",
        "x/ent.x.class.name": "red\n\nred\n",
    }
    network = read(bz2.compress(tarred(files)))
    assert network.internal.display_names([0, 1, 2]) == ["Ann", "#Bob, Jr", "Cy"]
    assert network.attributes["class.name"].dropna().to_dict() == {"1": "red", "3": "red"}


def test_two_mode_konect_attributes_go_to_their_side(read):
    files = {"out.x": "% bip unweighted\n1 1\n2 1\n", "ent.x.club.name": "Chess\n"}
    names = read(tarred(files)).attributes["club.name"]
    assert names.dropna().to_dict() == {"target:1": "Chess"}
