import gzip
import io
import pickle
import tracemalloc
import zipfile

import numpy as np
import pytest

import dircomm_core as dc
from dircomm_core.read import limits
from tests.support.reading import tarred, zipped


@pytest.fixture
def refused(read):
    """Check that a file is refused, and that Python never held more than 64 MB meanwhile."""

    def refused(content, message):
        tracemalloc.start()
        try:
            with pytest.raises(dc.InputError, match=message):
                read(content)
            assert tracemalloc.get_traced_memory()[1] < 64e6
        finally:
            tracemalloc.stop()

    return refused


@pytest.mark.parametrize(
    "pack",
    [
        gzip.compress,
        lambda data: zipped({"x": data}),
        lambda data: gzip.compress(tarred({"x": data})),
    ],
)
def test_unpacked_size(refused, monkeypatch, pack):
    monkeypatch.setattr(limits, "FREE_UNPACKED_BYTES", 2**20)
    refused(pack(b"1,2\n" * 2**19), "unpacks to more than 1 MB")


@pytest.mark.parametrize("method", [zipfile.ZIP_BZIP2, zipfile.ZIP_LZMA, zipfile.ZIP_DEFLATED])
def test_zip_that_understates_its_size_is_not_unpacked(read, method):
    assert read(zipped({"x": b"1,2\n"}, method)).edge_count == 1
    content = bytearray(
        zipped({"x": bytes(2**24 if method == zipfile.ZIP_BZIP2 else 2**20)}, method)
    )
    size_field = content.rindex(b"PK\x01\x02") + 24
    content[size_field : size_field + 4] = (100).to_bytes(4, "little")
    tracemalloc.start()
    try:
        with pytest.raises(dc.InputError):
            read(bytes(content))
        assert tracemalloc.get_traced_memory()[1] < 14e6
    finally:
        tracemalloc.stop()


def test_packing_depth(refused):
    content = b"a,b"
    for _ in range(limits.MAX_PACKING_DEPTH + 1):
        content = gzip.compress(content)
    refused(content, "packed more than")


def test_archive_members(refused, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ARCHIVE_MEMBERS", 2)
    for pack in (zipped, tarred):
        refused(pack(dict.fromkeys("abc", "")), "more than 2 files")


def test_line_length(refused):
    endless = gzip.compress(b"x" * 2**20) * 200
    refused(gzip.compress(b"a,b\n") + endless, "line 2 is longer than 8 MB")


@pytest.mark.parametrize("content", ["<graphml>" + "<a>" * 10**5, "graph [ " * 10**5, "[" * 10**5])
def test_nesting(refused, content):
    refused(content, "nested more than 100 levels")


def npz(**arrays):
    buffer = io.BytesIO()
    np.savez(buffer, **arrays)
    return buffer.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        "*Vertices 900000000\n*Arcs\n1 2",
        "%%MatrixMarket matrix coordinate pattern general\n900000000 900000000 1\n1 2",
        npz(format="coo", shape=(900000000, 900000000), data=[1], row=[0], col=[1]),
    ],
    ids=["pajek", "matrix-market", "npz"],
)
def test_declared_nodes(refused, content):
    refused(content, "declares 900,000,000 nodes")


def test_columns(refused):
    refused("a," * limits.MAX_COLUMNS + "b", "more than 100,000 columns")


def test_node_attributes(refused):
    keys = " ".join(f"a{number} 1" for number in range(limits.MAX_NODE_ATTRIBUTES + 1))
    refused(f"graph [ node [ id 1 {keys} ] edge [ source 1 target 2 ] ]", "node attributes")


def test_large_id_takes_little_memory(read):
    tracemalloc.start()
    try:
        assert read("1,900000000").node_count == 2
        assert tracemalloc.get_traced_memory()[1] < 20e6
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("entity", ['"ha ha"', 'SYSTEM "beside.txt"'])
def test_xml_entities_are_not_expanded(refused, write, entity):
    write("secret", "beside.txt")
    graph = '<graphml><graph><edge source="a" target="b"><data>&x;</data></edge></graph></graphml>'
    refused(f"<!DOCTYPE graphml [<!ENTITY x {entity}>]>{graph}", "entities")


def test_nothing_is_unpickled(refused, tmp_path):
    class Trap:
        def __reduce__(self):
            return open, (str(tmp_path / "sprung"), "w")

    refused(pickle.dumps(Trap()), "pickle")
    refused(npz(format="coo", shape=(2, 2), data=np.array([Trap()]), row=[0], col=[1]), "SciPy")
    assert not (tmp_path / "sprung").exists()


@pytest.mark.parametrize("pack", [zipped, tarred])
def test_no_archive_member_is_written(read, tmp_path, pack):
    assert read(pack({f"{tmp_path}/sub/../escaped": "a,b"})).edge_count == 1
    assert [path.name for path in tmp_path.iterdir()] == ["edges.txt"]


def test_cut_archive_is_refused_without_its_folder(refused):
    refused(gzip.compress(b"1,2\n" * 100)[:-6], r"^edges\.txt: it is damaged or cut short")


def test_missing_file_and_folder(tmp_path):
    with pytest.raises(dc.InputError, match="no file"):
        dc.read_network(tmp_path / "absent.csv")
    with pytest.raises(dc.InputError, match="folder"):
        dc.read_network(tmp_path)
