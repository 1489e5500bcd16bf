"""Harvest a network, and set its communities against the nodes' known categories.

Prints the largest communities, the conductance φ of each category taken as its own sources and
terminals, and how many members of each community are in each category.
"""

import argparse

import numpy as np
import pandas as pd

from dircomm_core.analysis.describe import category_table
from dircomm_core.cli.harvesting import add_harvest_arguments, chosen_settings, run_harvest
from dircomm_core.cli.inputs.flags import add_input_arguments
from dircomm_core.cli.inputs.opening import open_network
from dircomm_core.cli.outputs import note, print_table, printable
from dircomm_core.errors import InputError
from dircomm_core.model.attributes.categories import categories_of
from dircomm_core.model.community.model import community_of, group_roles
from dircomm_core.model.harvest.counting import count_in_words
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.model import Network


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--by", required=True, metavar="ATTRIBUTE", help="the node attribute with the categories"
    )
    parser.add_argument(
        "--top",
        type=int,
        default=20,
        metavar="N",
        help="how many of the largest communities, and of their commonest categories (default: 20)",
    )
    add_harvest_arguments(parser)
    add_input_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    chosen_settings(arguments)
    if arguments.top < 1:
        raise InputError(f"--top must be at least 1, not {arguments.top}.")
    network = open_network(arguments)
    if len(categories_of(network, arguments.by).names) == 1:
        raise InputError(f"No node has a value of {arguments.by!r}.")
    result = run_harvest(network, arguments)
    if result.stopped:
        note("Stopped. Showing what was found, unrefined.")
    members = category_table(result, arguments.by, communities=arguments.top, values=arguments.top)
    categories = _category_conductances(network, arguments.by, members.columns)
    _print_communities(result, members.index)
    print(f"\nCategories of {printable(arguments.by)}, each as its own sources and terminals\n")
    print_table(categories)
    print("\nMembers of each community (rows) in each category (columns, numbered as above)\n")
    print_table(_numbered(members, categories))
    return 130 if result.stopped else 0


def _category_conductances(network: Network, attribute: str, shown: pd.Index) -> pd.DataFrame:
    codes, names, _, _ = categories_of(network, attribute)
    chosen = np.append(names[:-1].isin(shown), False)  # the last code is for missing values
    if chosen.sum() < len(names) - 1:
        note(f"Listing {chosen.sum():,} of {len(names) - 1:,} categories; --top lists more.")
    listed = np.flatnonzero(chosen[codes])
    rows = [
        (
            number,
            names[codes[nodes[0]]],
            len(nodes),
            community_of(network, nodes, nodes).conductance,
        )
        for number, nodes in enumerate(group_roles(listed, codes[listed]), 1)
    ]
    return pd.DataFrame(rows, columns=["number", "category", "nodes", "φ"])


def _print_communities(result: Harvest, indices: pd.Index) -> None:
    titles = {"sources": "|S|", "terminals": "|T|", "new_edges": "|E|", "conductance": "φ"}
    table = result.to_frame().iloc[indices].rename(columns=titles)
    print(f"The {len(table):,} largest of {count_in_words(result)}; |E| is newly harvested edges\n")
    print_table(table[["community", *titles.values(), "name"]])
    edges = int(table["|E|"].sum())
    mean = f" Their mean φ is {table['φ'].mean():.3f}." if table["φ"].notna().any() else ""
    print(
        f"\nThey harvested {edges:,} edges, {edges / result.network.edge_count:.1%} of all.{mean}"
    )


def _numbered(members: pd.DataFrame, categories: pd.DataFrame) -> pd.DataFrame:
    """Columns by their category's number, since names would make the table too wide to read."""
    numbers = dict(zip(categories["category"], categories["number"], strict=True))
    table = members[[*numbers, *(name for name in members.columns if name not in numbers)]]
    table = table.rename(columns=numbers)
    table.insert(0, "community", members.index + 1, allow_duplicates=True)
    return table
