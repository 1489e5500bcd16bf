import dircomm_core as dc
from dircomm_core.cli.main import main
from dircomm_core.read import preview
from tests.support.reading import edges, edges_of


def test_preview_shows_rows_columns_and_one_edge(write):
    path = write("to;from;weight;year\nb;b;1;1999\nb;a;2,5;1999\n")
    shown = preview(path)
    assert shown.columns == ("to", "from", "weight", "year")
    assert shown.rows == (("b", "b", "1", "1999"), ("b", "a", "2,5", "1999"))
    assert (shown.source, shown.target, shown.weight) == ("from", "to", "weight")
    assert shown.example == "'a' points at 'b', with weight 2.5."
    assert preview(path, reverse=True, ignore_weights=True).example == "'b' points at 'a'."


def test_ambiguous_table_still_shows_rows_to_choose_from(write):
    path = write("1,a,b\n2,b,c\n3,c,a\n")
    shown = preview(path)
    assert "source and target options" in shown.problem
    assert (shown.source, shown.rows[0]) == (None, ("1", "a", "b"))
    chosen = {"source": shown.columns[1], "target": shown.columns[2]}
    assert preview(path, **chosen).problem is None
    assert edges_of(dc.read_network(path, **chosen)) == edges("a>b b>c c>a")


def test_bad_weight_keeps_the_chosen_columns(write):
    shown = preview(write("a,b,1\nb,c,-1\n"))
    assert shown.weight == "column 3"
    assert shown.problem.startswith("edges.txt: line 2")


def test_preview_of_a_graph_file(write):
    shown = preview(write("graph [ edge [ source 1 target 2 ] ]"))
    assert (shown.format, shown.is_table, shown.rows) == ("GML", False, (("1", "2"),))
    assert shown.example == "'1' and '2' point at each other."


def test_info_prints_counts_and_the_report(write, capsys):
    nodes = write("id,label\na,Ann\n", "nodes.csv")
    assert main(["info", str(write("a,b\na,b\nb,b\n")), "--nodes", str(nodes), "--reverse"]) == 0
    printed = capsys.readouterr().out
    for said in ("2 nodes, 1 edge", "'b' points at 'Ann'", "1 repeated edge", "1 self-loop"):
        assert said in printed


def test_info_refuses_a_bad_file_in_one_line(write, capsys):
    assert main(["info", str(write("a,b\nc\n"))]) == 2
    assert capsys.readouterr().err.startswith("dircomm: edges.txt: line 2 has only one id")
