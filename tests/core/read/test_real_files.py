import csv

import pytest

import dircomm_core as dc


def test_every_listed_file_gives_its_counts(shared_data):
    with (shared_data / "expected.tsv").open() as listing:
        rows = list(csv.DictReader(listing, delimiter="\t"))
    networks = {row["file"]: dc.read_network(shared_data / row["file"]) for row in rows}
    found = {name: (network.node_count, network.edge_count) for name, network in networks.items()}
    assert found == {row["file"]: (int(row["nodes"]), int(row["edges"])) for row in rows}


@pytest.mark.parametrize(
    ("folder", "edges", "nodes", "attribute", "kinds"),
    [
        ("cora", "out.subelj_cora_cora", "nodes.csv", "field", 10),
        ("cora", "out.subelj_cora_cora", "ent.subelj_cora_cora.class.name", "class.name", 70),
        (
            "email-Eu-core",
            "email-Eu-core.txt.gz",
            "email-Eu-core-department-labels.txt",
            "column 2",
            42,
        ),
        ("polblogs", "polblogs.gml", None, "value", 2),
    ],
)
def test_attributes(shared_data, folder, edges, nodes, attribute, kinds):
    folder = shared_data / "networks" / folder
    values = dc.read_network(folder / edges, nodes and folder / nodes).attributes[attribute]
    assert values.notna().all()
    assert values.nunique() == kinds
