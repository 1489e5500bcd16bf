"""Seeded round trips of every format, and mutations of their files."""

import bz2
import csv
import gzip
import io
import json
import lzma
import os
import random
from contextlib import suppress

import networkx as nx
import pytest
from scipy import io as scipy_io
from scipy import sparse

import dircomm_core as dc
from dircomm_core.read import preview
from tests.support.reading import edges_of, tarred, workbook, zipped

PLAIN = ["a", "b", "007", "7", "NA", "null", "#tag", "%x", "C#", "1234567890123456789", "é", "東京"]
SPACED = [*PLAIN, "New York", "Doe, J", "a;b", "<b>&amp;", "it's", "=1+1"]
HOSTILE = [*SPACED, 'say "hi"', "two\nlines", "tab\there", "שלום", "🙂"]
# A longer hunt: DIRCOMM_MUTATIONS=5000 pytest tests/core/read/test_round_trips.py
MUTATIONS = int(os.environ.get("DIRCOMM_MUTATIONS", "30"))


def random_graph(rng, names):
    nodes = rng.sample(names or range(8), rng.randint(3, 8))
    graph = nx.DiGraph()
    graph.add_nodes_from(sorted(nodes))
    for _ in range(rng.randint(1, 15)):
        graph.add_edge(*rng.sample(nodes, 2), weight=rng.choice([1, 2, 0.5, 12.25]))
    return graph if names else nx.convert_node_labels_to_integers(graph)


def rows(graph):
    return [("source", "target", "weight"), *graph.edges(data="weight")]


def saved(writer, *arguments):
    buffer = io.BytesIO()
    writer(*arguments, buffer)
    return buffer.getvalue()


def delimited(table, **style):
    buffer = io.StringIO()
    csv.writer(buffer, **style).writerows(table)
    return buffer.getvalue().encode()


def matrix(graph):
    return nx.to_scipy_sparse_array(graph)


def sif(graph):
    return "".join(
        f"{u}\tpp\t{v}\n" * int(4 * w) for u, v, w in graph.edges(data="weight")
    ).encode()


# For each format: its writer, and the names that it can hold (None for row numbers).
FORMATS = {
    "csv": (lambda g: delimited(rows(g)), HOSTILE),
    "quoted": (lambda g: delimited(rows(g), quoting=csv.QUOTE_ALL, delimiter=";"), HOSTILE),
    "tsv": (lambda g: delimited(rows(g), delimiter="\t"), HOSTILE),
    "utf-16": (lambda g: delimited(rows(g)).decode().encode("utf-16"), HOSTILE),
    "spaces": (lambda g: delimited(rows(g), delimiter=" "), SPACED),
    "headerless": (
        lambda g: delimited(rows(g)[1:]),
        [n for n in SPACED if n[0].isalpha() and ";" not in n],
    ),
    "snap": (lambda g: b"# Nodes\n" + delimited(rows(g)[1:], delimiter="\t"), None),
    "konect": (lambda g: b"% asym positive\n" + delimited(rows(g)[1:], delimiter=" "), None),
    "edgelist": (lambda g: saved(nx.write_edgelist, g), None),
    "parquet": (lambda g: nx.to_pandas_edgelist(g).to_parquet(), HOSTILE),
    "xlsx": (lambda g: workbook(Sheet=rows(g)), [n for n in HOSTILE if n[0] != "="]),
    "adjacency": (lambda g: nx.to_pandas_adjacency(g).to_csv().encode(), HOSTILE),
    "sif": (sif, SPACED),
    "graphml": (lambda g: saved(nx.write_graphml, g), HOSTILE),
    "gexf": (lambda g: saved(nx.write_gexf, g), HOSTILE),
    "gml": (lambda g: saved(nx.write_gml, g), HOSTILE),
    "pajek": (lambda g: saved(nx.write_pajek, g), SPACED),
    "json": (lambda g: json.dumps(nx.node_link_data(g)).encode(), HOSTILE),
    "mtx": (lambda g: saved(lambda m, file: scipy_io.mmwrite(file, m), matrix(g)), None),
    "npz": (lambda g: saved(lambda m, file: sparse.save_npz(file, m, False), matrix(g)), None),
    "gz": (lambda g: gzip.compress(delimited(rows(g)), mtime=0), HOSTILE),
    "bz2": (lambda g: bz2.compress(delimited(rows(g))), HOSTILE),
    "xz": (lambda g: lzma.compress(delimited(rows(g)), preset=0), HOSTILE),
    "zip": (lambda g: zipped({"x": delimited(rows(g))}), HOSTILE),
    "tar": (lambda g: tarred({"x": delimited(rows(g))})[:2048], HOSTILE),
}


@pytest.mark.parametrize("kind", FORMATS)
def test_round_trip(read, kind):
    writer, names = FORMATS[kind]
    for seed in range(MUTATIONS // 3):
        graph = random_graph(random.Random(seed), names)
        expected = {
            (str(u + 1), str(v + 1)) if kind == "mtx" else (str(u), str(v)): w * 4
            if kind == "sif"
            else w
            for u, v, w in graph.edges(data="weight")
        }
        content = writer(graph)
        assert edges_of(read(content)) == expected, content


def test_any_small_table_gives_a_network_or_an_input_error(write):
    cells = ["a", "b", "c", "0", "0", "1", "2", "", "", "0,5", "#", "#a", "source", "target"]
    cells += ["weight", "id", "Total", '"', '"a b"', "pp", "{}", "NA", "1999", "type", "²"]
    options = [{}, {}, {"header": True}, {"format": "matrix"}, {"two_mode": True}, {"weight": 3}]
    rng, good, read_count = random.Random(0), write("a,b\n1,2\n", "good.csv"), 0
    for turn in range(10 * MUTATIONS):
        width, some, separator = rng.randint(1, 5), rng.sample(cells, 7), rng.choice(",; \t")
        table = [
            rng.choices(some, k=width + (rng.random() < 0.15)) for _ in range(rng.randint(1, 5))
        ]
        path = write("\n".join(map(separator.join, table)))
        with suppress(dc.InputError):
            if turn % 4 == 0:
                preview(path, **rng.choice(options))
            elif turn % 4 == 1:
                dc.read_network(good, nodes=path)
            else:
                read_count += dc.read_network(path, **rng.choice(options)).edge_count > 0
    assert read_count > MUTATIONS / 2


def mutated(rng, content):
    data = bytearray(content)
    splinters = [b'"', b"\n", b"\0", b",", b"-1", b"9" * 30, b"[", b"]", b"<", b"\xff", b" ", b"#"]
    for _ in range(rng.randint(1, 3)):
        start = rng.randrange(len(data) + 1)
        stop = start + rng.choice([1, 1, 4, 30])
        match rng.randrange(6):
            case 0:
                del data[start:]
            case 1:
                del data[start:stop]
            case 2:
                data[start:start] = data[start:stop]
            case 3:
                data[start:start] = rng.choice(splinters)
            case _:
                data[start : start + 1] = rng.randbytes(1)
    return bytes(data)


@pytest.mark.parametrize("kind", FORMATS)
def test_mutated_file_gives_a_network_or_an_input_error(write, tmp_path, kind):
    writer, names = FORMATS[kind]
    rng, refusals = random.Random(kind), []
    originals = [writer(random_graph(rng, names)) for _ in range(3)]
    good = write("a,b\n007,7\n1,2\n", "good.csv")
    for turn in range(MUTATIONS):
        path = write(mutated(rng, originals[turn % 3]))
        try:
            if turn % 5 == 3:
                assert preview(path).format
            elif turn % 5 == 4:
                assert dc.read_network(good, nodes=path).edge_count
            else:
                assert dc.read_network(path).edge_count
        except dc.InputError as error:
            refusals.append(str(error))
    assert refusals
    assert not [message for message in refusals if str(tmp_path) in message]
