"""Turn edge tables into a store: a network that opens at once, and need not fit in memory.

The files are text or Parquet, packed or not. Every command takes the store in place of a file.
"""

import argparse

from dircomm_core.cli.inputs.flags import add_input_arguments, input_options, network_files
from dircomm_core.cli.inputs.progress import progress_bar
from dircomm_core.cli.outputs import note
from dircomm_core.model.network.report import counted
from dircomm_core.read import ReadOptions
from dircomm_core.storage.store import open_store
from dircomm_core.storage.store.building import build_store
from dircomm_core.storage.store.engine import parse_memory


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser)
    parser.add_argument(
        "--out", required=True, metavar="STORE", help="the folder to make, or a store to replace"
    )
    parser.add_argument(
        "--memory", default="2GB", metavar="SIZE", help="the most memory to use (default: 2GB)"
    )


def run(arguments: argparse.Namespace) -> None:
    options, memory = ReadOptions(**input_options(arguments)), parse_memory(arguments.memory)
    files = network_files(arguments)
    with progress_bar("reading") as show:
        build_store(files, arguments.out, arguments.nodes, options, memory=memory, progress=show)
    network = open_store(arguments.out)
    for line in network.report.lines():
        note(line)
    nodes, edges = counted(network.node_count, "node"), counted(network.edge_count, "edge")
    print(f"The store {arguments.out} holds {nodes} and {edges}.")
