import pytest

import dircomm_core as dc


@pytest.fixture
def write(tmp_path):
    def write(content, name="edges.txt"):
        path = tmp_path / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return write


@pytest.fixture
def read(write):
    def read(content, name="edges.txt", nodes=None, **options):
        table = None if nodes is None else write(nodes, "nodes.csv")
        return dc.read_network(write(content, name), table, **options)

    return read
