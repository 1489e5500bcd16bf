"""Memory follows what is used: a small file that swells is read under a cap, or is refused."""

import json
import os
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np
import pyarrow as pa
import pytest

import dircomm_core as dc
from dircomm_core.read import ids, limits
from tests.support import swelling as make
from tests.support.reading import edges_of, tarred, zipped
from tests.support.swelling import EDGE, LINKS, MB, numbered, packed, repeated, row

LONG = "x" * MB
SPARE = 800 * MB


@pytest.fixture(scope="module")
def capped():
    """Reads a file in a child process, which may take only `SPARE` more memory for it."""
    if sys.platform != "linux":
        pytest.skip("The cap is Linux's.")
    command = [sys.executable, "-m", "tests.support.swelling"]
    # Threads' stacks and an allocator's reserves count against the cap, and vary with the machine.
    env = os.environ | {"OMP_NUM_THREADS": "2", "ARROW_DEFAULT_MEMORY_POOL": "system"}
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, cwd=Path(__file__).parents[3], env=env, **pipes) as child:

        def capped(path, nodes=None):
            print(
                json.dumps([str(path), nodes and str(nodes), SPARE]), file=child.stdin, flush=True
            )
            return json.loads(child.stdout.readline())

        yield capped


def lists_of(values, rows):
    return pa.ListArray.from_arrays(np.linspace(0, len(values), rows + 1, dtype=np.int32), values)


def sparse_gml():
    first = f"node [ id x {numbered('a{} 1 ', 200)}]"
    return f"graph [ {first} {numbered('node [ id {} ] ', 5000)} edge [ source 1 target 2 ] ]"


READ = {
    "json-unused-key": lambda: packed('{"x": [', "0,", 20, f"0], {LINKS}}}"),
    "parquet-unused-text": lambda: make.parquet_edges(x=repeated(LONG, 3000)),
    "parquet-unused-category": lambda: make.parquet_edges(
        options={"store_schema": True}, x=repeated(LONG, 3000)
    ),
    "parquet-unused-lists": lambda: make.parquet_edges(x=lists_of(repeated(LONG, 9000), 3000)),
    "xlsx-unused-text": lambda: make.sheet_file(row(3, 4, 0) * 1000, text=f" {LONG}"),
}
REFUSED = {
    "json-one-node-again": (
        lambda: packed('{"nodes": [', "0,", 9, f"0], {LINKS}}}"),
        "entry 2 declares the node '0' again",
    ),
    "json-long-entry": (
        lambda: packed('{"links": [{"source": 1, "target": 2, "x": [', "[],", 9, "0]}]}"),
        "entry on line 1 is longer than 8 MB",
    ),
    "parquet-used-text": (
        lambda: make.parquet_edges(source=repeated(LONG, 3000)),
        "long texts that its rows repeat",
    ),
    "xlsx-used-text": (
        lambda: make.sheet_file(row(0, 4) * 3000, text=LONG),
        "long texts that its rows repeat",
    ),
    "xlsx-long-row": (
        lambda: make.sheet_file(row(3, 4, *[0] * 3000), text=f" {LONG}"),
        "row 3 is longer than 8 MB",
    ),
    "graphml-default": (
        lambda: make.graphml(f'<key id="k" for="node"><default>{LONG}</default></key>', 3000),
        "its attributes would take more than 256 MB",
    ),
    "gexf-default": (
        lambda: (
            '<gexf><graph><attributes class="edge"><attribute id="weight">'
            f"<default>{'1' * MB}</default></attribute></attributes>{EDGE * 3000}</graph></gexf>"
        ),
        "its attributes would take more than 256 MB",
    ),
    "npz-zeros": (
        lambda: make.npz_file(
            format="bsr",
            shape=(8000, 8000),
            data=np.zeros((1, 8000, 8000), np.int8),
            indices=[0],
            indptr=[0, 1],
        ),
        "its blocks or diagonals",
    ),
    "tar-header": (lambda: make.tar_with_header(200), "list of files is longer"),
    "zip-directory": (lambda: make.zip_with_directory(600_000), "list of files is longer"),
}
NODE_TABLES = {
    "parquet": lambda: make.parquet_file(id=["a"] * 3000, x=repeated(LONG, 3000)),
    "xlsx": lambda: make.sheet_file(row(3, 0) * 3000, text=LONG),
    "wide-header": lambda: f"id,{numbered('c{},', 20_000)}z\n" + "a,1\n" * 50_000,
}


@pytest.mark.parametrize("name", READ)
def test_what_is_not_used_is_not_held(capped, write, name):
    assert capped(write(READ[name]())) == "1 edges"


@pytest.mark.parametrize("name", REFUSED)
def test_what_swells_is_refused_with_its_cause(capped, write, name):
    content, cause = REFUSED[name]
    assert cause in capped(write(content()))


@pytest.fixture
def small_limit(monkeypatch):
    monkeypatch.setattr(limits, "FREE_UNPACKED_BYTES", 4 * MB)
    monkeypatch.setattr(limits, "MAX_UNPACK_RATIO", 1)


@pytest.mark.parametrize("name", NODE_TABLES)
def test_node_table_that_swells(read, small_limit, name):
    with pytest.raises(dc.InputError, match=r"nodes\.csv: .* would take more than 4 MB"):
        read("a,b", nodes=NODE_TABLES[name]())


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (lambda: make.sheet_file(after="<a/>" * 10**5), "XML of its part 'xl/worksheets"),
        (lambda: make.sheet_file(styles="<a/>" * 10**5), "XML of its part 'xl/styles"),
        (sparse_gml, "200 attributes for each of 5,001 nodes"),
        (lambda: make.sheet_file(strings="<si/>" * 10**5), "XML of its part 'xl/sharedStrings"),
        (lambda: '{"nodes": [' + "{}," * 10**5 + '{}], "links": [[0, 1]]}', "nodes without ids"),
        (lambda: "\n".join([",".join("1" * 800)] * 800), "the matrix would take"),
    ],
)
def test_refused_at_the_limit_for_its_size(read, small_limit, content, cause):
    with pytest.raises(dc.InputError, match=cause):
        read(content())


def test_wide_node_table_on_many_nodes(read, small_limit):
    nodes = f"id,{numbered('c{},', 200)}z\n1{',x' * 201}\n"
    with pytest.raises(dc.InputError, match="201 attributes for each of 5,001 nodes"):
        read(numbered("{},x\n", 5000), nodes=nodes, header=False)


def test_node_table_with_lists_of_numbers_is_read(read, monkeypatch):
    monkeypatch.setattr(limits, "FREE_UNPACKED_BYTES", 1)
    vectors = lists_of(pa.array(np.random.default_rng(0).random(6400, np.float32)), 100)
    nodes = make.parquet_file(id=list(map(str, range(100))), vector=vectors)
    assert read("1,2", nodes=nodes).attributes["vector"].str.startswith("[").all()


def test_konect_attribute_of_blank_lines_is_left_out(read, small_limit):
    network = read(tarred({"out.x": "1 2\n", "ent.x.y.z": "\n" * 10**5 + "a"}))
    assert re.search("not used: the node table would take", " ".join(network.report.lines()))


@pytest.mark.parametrize(
    ("start", "unit", "end"),
    [
        ('<graphml><graph><x a="', "y", f'"/>{EDGE}</graph></graphml>'),
        ('<graphml><graph><node id="a"><data>', "y", f"</data></node>{EDGE}</graph></graphml>"),
        ('graph [ x "', "y", '" edge [ source 1 target 2 ] ]'),
        ('{"x": "', "y", f'", {LINKS}}}'),
    ],
)
def test_long_value(read, start, unit, end):
    with pytest.raises(dc.InputError, match="line 1 is longer than 8 MB"):
        read(packed(start, unit, 20, end))


def test_long_text_in_xml_may_go_unused(read):
    assert read(packed("<graphml><graph><desc>", "y", 10, f"</desc>{EDGE}</graph></graphml>"))


@pytest.mark.parametrize(
    "content",
    [
        f"<graphml><graph>{numbered('<a{}/>', 60)}{EDGE}</graph></graphml>",
        make.graphml(numbered('<key id="{}"/>', 60), 1),
        f"graph [ {numbered('a{} 1 ', 60)} edge [ source 1 target 2 ] ]",
        f"graph [ {numbered('edge [ source 1 target 2 a{} 1 ]', 60)} ]",
    ],
    ids=["tags", "keys", "gml-keys", "edge-attributes"],
)
def test_endless_names(read, monkeypatch, content):
    monkeypatch.setattr(limits, "MAX_COLUMNS", 50)
    with pytest.raises(dc.InputError, match="more than 50"):
        read(content)


def test_pajek_notes_end(read):
    assert len(read("*Vertices 2\n*Arcs\n1 2\n" + "*vector\n" * 1000).report.notes) < 110


def test_parts_in_bzip2_are_refused(read):
    with pytest.raises(dc.InputError, match="other than deflate"):
        read(zipped({"xl/workbook.xml": ""}, zipfile.ZIP_BZIP2))


def test_repeats_of_long_ids_are_dropped_as_they_come(monkeypatch):
    monkeypatch.setattr(ids, "_MUCH_TEXT", 1000)
    numbering, before = ids.IdNumbering(), pa.total_allocated_bytes()
    for _ in range(20):
        numbering.add(pa.array([LONG]))
    assert pa.total_allocated_bytes() - before < MB
    assert list(numbering.finish()[0]) == [LONG]


def test_parquet_row_groups_and_small_pieces_keep_their_order(read):
    sources, long = [f"n{number}" for number in range(300)], "y" * (4 * MB)
    columns = {"source": [long, *sources], "target": [*sources, "end"]}
    content = make.parquet_file({"row_group_size": 110}, **columns)
    assert set(edges_of(read(content))) == set(zip(*columns.values(), strict=True))
    columns["target"][250] = None
    with pytest.raises(dc.InputError, match="row 251 has only one id"):
        read(make.parquet_file({"row_group_size": 110}, **columns))
