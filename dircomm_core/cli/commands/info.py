"""Say what a network file holds and how it is read.

Prints the counts, one edge in words, how each column was used, and all that was merged or dropped.
"""

import argparse

from dircomm_core.cli.inputs.flags import add_input_arguments
from dircomm_core.cli.inputs.opening import open_network
from dircomm_core.cli.outputs import printable
from dircomm_core.model.network.model import Network
from dircomm_core.model.network.report import counted
from dircomm_core.read.records.merges import BETWEEN_TEXTS, merged_texts
from dircomm_core.storage.store.summary import summary_of


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--merges", action="store_true", help="list the references that were taken for one work"
    )
    add_input_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    network = open_network(arguments, report=False)
    nodes, edges = counted(network.node_count, "node"), counted(network.edge_count, "edge")
    print(f"{network.name}: {nodes}, {edges}")
    print(*_facts(network), "", *network.report.lines(), sep="\n")
    if arguments.merges:
        _print_merges(network)


def _print_merges(network: Network) -> None:
    merged = merged_texts(network.attributes)
    if not len(merged):
        print("\nNo references were merged.")
    for label, texts in merged.items():
        print(
            "",
            printable(str(label)),
            *(f"  {printable(t)}" for t in texts.split(BETWEEN_TEXTS)),
            sep="\n",
        )


def _facts(network: Network) -> list[str]:
    summary, first = summary_of(network), network.internal.first_edge()
    facts = {
        "for example": " points at ".join(map(repr, network.internal.display_names(first))),
        "sources": f"{summary.sources:,}",
        "terminals": f"{summary.terminals:,}",
        "without edges": f"{summary.without_edges:,}",
        "reciprocity": f"{network.reciprocity:.1%}",
        "weights": (
            f"{summary.lightest:g} to {summary.heaviest:g}, "
            f"in all {network.internal.total_weight:,.10g}"
            if len(network.internal.edge_weights)
            else "all 1"
        ),
        "attributes": ", ".join(map(repr, network.attributes.columns)) or "none",
    }
    return [f"  {name:<15}{value}" for name, value in facts.items()]
