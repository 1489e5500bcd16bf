import pytest

from dircomm_core.cli.main import main


@pytest.fixture
def command(tmp_path):
    sides = {"a": 8, "b": 6}
    nodes = [f"{side}{number}" for side, count in sides.items() for number in range(count)]
    edges = [f"{u},{v}" for u in nodes for v in nodes if u != v and u[0] == v[0]]
    (tmp_path / "edges.csv").write_text("\n".join(["source,target", *edges, "a0,b0"]))
    rows = [f"{node},{'art' if node[0] == 'a' else 'botany'}" for node in nodes]
    (tmp_path / "nodes.csv").write_text("\n".join(["id,field", *rows]))
    return ["analyze", str(tmp_path / "edges.csv"), "--nodes", str(tmp_path / "nodes.csv")]


def printed_rows(capsys):
    return [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]


def test_prints_the_three_tables(command, capsys):
    assert main([*command, "--by", "field"]) == 0
    rows = printed_rows(capsys)
    phi = f"{1 / 61:.3f}"  # one edge is cut, and the smaller volume is 2 · 30 + 1
    assert any(row.startswith(f"1 8 8 56 {phi}") for row in rows)
    assert f"1 art 8 {phi}" in rows and f"2 botany 6 {phi}" in rows
    assert rows[-3:] == ["community 1 2", "1 8 0", "2 0 6"]


def test_top_limits_both_communities_and_categories(command, capsys):
    assert main([*command, "--by", "field", "--top", "1"]) == 0
    assert printed_rows(capsys)[-2:] == ["community 1", "1 8"]


def test_unknown_attribute_lists_the_known_ones(command, capsys):
    assert main([*command, "--by", "topic"]) == 2
    assert "'field'" in capsys.readouterr().err
