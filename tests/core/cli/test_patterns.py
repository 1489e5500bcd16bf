"""Patterns that reach a command unexpanded, as they do on Windows."""

from pathlib import Path

import pytest

import dircomm_core as dc
from dircomm_core.cli.main import main

pytest.importorskip("duckdb")


@pytest.fixture(autouse=True)
def parts(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(tmp_path))
    Path("run[1]").mkdir()
    names = ["part-1", "part-2", "part-[1]", "run[1]/day-1", "run[1]/day-2"]
    for name, source in zip(names, "abcde", strict=True):
        Path(f"{name}.csv").write_text(f"source,target\n{source},z\n")


@pytest.mark.parametrize(
    ("files", "sources"),
    [
        ("part-*.csv", "abc"),
        ("part-[12].csv", "ab"),
        ("part-[1].csv", "c"),
        ("part-1.csv run[1]/day-?.csv", "ade"),
        ("~/*/day-2.csv", "e"),
    ],
)
def test_index_expands_what_is_no_file(files, sources):
    assert main(["index", *files.split(), "--out", "store"]) == 0
    assert list(dc.read_network("store").labels) == [*sources, "z"]


def test_a_pattern_without_a_match_is_named(capsys):
    assert main(["index", "part-1.csv", "part-*.parquet", "--out", "store"]) == 2
    assert "No file matches part-*.parquet" in capsys.readouterr().err
    assert not list(Path().glob("store*"))
