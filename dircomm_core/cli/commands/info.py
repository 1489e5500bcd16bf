"""Say what a network file holds and how it is read.

Prints the counts, one edge in words, how each column was used, and all that was merged or dropped.
"""

import argparse

import numpy as np

from dircomm_core.cli.inputs import add_input_arguments
from dircomm_core.cli.opening import open_network
from dircomm_core.network.model import Network
from dircomm_core.network.report import counted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    network = open_network(arguments, report=False)
    nodes, edges = counted(network.node_count, "node"), counted(network.edge_count, "edge")
    print(f"{network.name}: {nodes}, {edges}")
    print(*_facts(network), "", *network.report.lines(), sep="\n")


def _facts(network: Network) -> list[str]:
    nodes, graph, weights = network.node_count, network._graph, network._edge_weights
    sends, receives = (np.diff(graph.offsets) > 0).reshape(2, nodes)
    first = np.array([np.argmax(sends), graph.neighbours[0] - nodes])
    facts = {
        "for example": " points at ".join(map(repr, network._display_names(first))),
        "sources": f"{sends.sum():,}",
        "terminals": f"{receives.sum():,}",
        "without edges": f"{(~sends & ~receives).sum():,}",
        "reciprocity": f"{network.reciprocity:.1%}",
        "weights": (
            f"{weights.min():g} to {weights.max():g}, in all {weights.sum():,.10g}"
            if len(weights)
            else "all 1"
        ),
        "attributes": ", ".join(map(repr, network.attributes.columns)) or "none",
    }
    return [f"  {name:<15}{value}" for name, value in facts.items()]
