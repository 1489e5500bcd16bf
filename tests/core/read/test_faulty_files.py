"""Small files, each with a fault that real files showed, and the outcomes allowed for it."""

import csv

import dircomm_core as dc
from tests.support.reading import edges_of


def outcome_of(path, row):
    try:
        network = dc.read_network(path)
    except dc.InputError:
        return "ask"
    found = edges_of(network)
    facts = {"nodes": network.node_count, "edges": len(found), "weight": sum(found.values())}
    counts_fit = all(float(row[name]) == value for name, value in facts.items() if row[name])
    if row["nodes"] and counts_fit and (not row["edge"] or tuple(row["edge"].split(">")) in found):
        return "right"
    warned = any(line.startswith("Warning") for line in network.report.lines())
    return "warn" if warned else "wrong"


def test_every_case_has_an_allowed_outcome(shared_data):
    with (shared_data / "cases" / "expected.tsv").open() as listing:
        rows = list(csv.DictReader(listing, delimiter="\t"))
    faults = {}
    for row in rows:
        allowed = row["outcome"].replace("warn", "warn-or-ask").split("-or-")
        if (outcome := outcome_of(shared_data / "cases" / row["file"], row)) not in allowed:
            faults[row["file"]] = outcome
    assert rows
    assert faults == {}


def test_node_tables_join(shared_data):
    folder = shared_data / "cases" / "node-tables"
    network = dc.read_network(folder / "edges.csv", folder / "a-node-is-called-id.csv")
    assert list(network.attributes.loc["id"]) == ["Logic", 1993]
    network = dc.read_network(folder / "edges.csv", folder / "semicolons-in-cells.csv")
    assert list(network.attributes) == ["title", "authors"]


def test_vis_opens_with_its_node_table(shared_data):
    folder = shared_data / "networks" / "vis"
    network = dc.read_network(folder / "edges.csv.gz", folder / "nodes.csv.gz")
    assert (network.node_count, network.attributes["title"].count()) == (3753, 3753)
