import gzip
import subprocess
import sys

import pytest

import dircomm_core as dc
from dircomm_core.datasets import examples
from tests.support.places import ROOT

ASSETS = ROOT / "assets"
INDEX = """\
Package: app
Description: not a field
 Depends: lone
Pre-Depends: base (>= 1:2.0~rc1)
Depends: g++ | virtual-compiler,
 null:any (<< 4) | app, base
Recommends: lone
Section: misc

Package: base
Section: libs

Package: g++
Provides: virtual-compiler
Section: devel

Package: null
Section: misc

Package: lone
Section: doc
"""


@pytest.mark.parametrize("name", examples.EXAMPLES)
def test_example_is_as_documented_and_grows_from_its_node(name):
    network = dc.example(name)
    row = f"| `{name}` | {network.node_count:,} | {network.edge_count:,} |"
    assert row in (ASSETS / "examples" / "README.md").read_text(encoding="utf-8")
    node = examples.EXAMPLES[name].node
    assert node in dc.grow(network, node).best.terminals


def test_the_literature_has_its_fields_and_topics_as_levels():
    network = dc.example("literature")
    levels = dc.hierarchy(dc.harvest(network))
    for level, column in zip(levels[:2], ("field", "topic"), strict=True):
        values = network.attributes[column]
        leading = [values[list(each.sources)].mode()[0] for each in level]
        assert sorted(leading) == sorted(set(values))


def test_toy_is_two_components_and_three_strays():
    toy = dc.example("toy")
    matrix = toy.adjacency.toarray()
    for ends in [("fox", "berries"), ("crow", "seeds"), ("mouse", "snail")]:
        matrix[tuple(toy.labels.get_indexer(ends))] = 0
    assert len(dc.directional_components(toy)) == 1
    assert [each.edges for each in dc.directional_components(matrix)] == [12, 9]


def test_debian_script_and_reader_agree_on_a_small_index(tmp_path, monkeypatch):
    (tmp_path / "Packages").write_text(INDEX)
    made = tmp_path / "debian.csv.gz"
    script = ASSETS / "make_debian_example.py"
    subprocess.run([sys.executable, script, tmp_path / "Packages", "--out", made], check=True)
    assert b"app,misc,base g++ null\n" in gzip.decompress(made.read_bytes())
    monkeypatch.setattr(examples, "_example_file", lambda name: tmp_path / name)
    network = dc.example("debian")
    assert list(network.labels) == ["app", "base", "g++", "lone", "null"]
    assert network.edge_count == 3
    assert network.attributes.loc["g++", "section"] == "devel"


def test_unknown_example_lists_the_known_ones():
    with pytest.raises(dc.InputError, match="debian, fans, literature, toy"):
        dc.example("cora")
