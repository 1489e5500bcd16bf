"""Grow one community from a node, and print its path.

A row is a candidate. Below the table come the leading members of the best one.
FILE is a network file, a .dircomm file, or an example: debian, fans, literature or toy.
"""

import argparse

from dircomm_core.cli.harvesting import add_path_arguments, chosen_settings, find_node
from dircomm_core.cli.inputs.flags import add_input_arguments, input_files
from dircomm_core.cli.inputs.opening import open_network
from dircomm_core.cli.outputs import (
    add_theme_argument,
    check_files,
    print_table,
    printable,
    write_files,
)
from dircomm_core.errors import InputError
from dircomm_core.exporting.formats import format_for
from dircomm_core.exporting.options import Options, view_from_keywords
from dircomm_core.method.path.growing import Path, grow
from dircomm_core.model.community.model import Community
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.model import Role
from dircomm_core.model.network.report import counted
from dircomm_core.settings import Settings


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_input_arguments(parser, several=False)
    parser.add_argument(
        "node", metavar="NODE", nargs="+", help="an id or a display name; several grow together"
    )
    parser.add_argument(
        "--role", choices=("terminal", "source"), default="terminal", help="default: terminal"
    )
    parser.add_argument(
        "--members", type=int, default=20, metavar="N", help="how many of each role to list (20)"
    )
    parser.add_argument(
        "--out",
        action="append",
        default=[],
        metavar="FILE",
        help="also write the path (path.gif, path.pdf) or the best candidate (members.csv), "
        "as export does; may be repeated",
    )
    add_theme_argument(parser)
    add_path_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    settings = chosen_settings(arguments)
    if arguments.members < 0:
        raise InputError(f"--members cannot be negative, as {arguments.members} is.")
    for file in arguments.out:
        format_for(file)
    check_files(arguments.out, input_files(arguments))
    network = open_network(arguments)
    labels = [find_node(network, typed) for typed in arguments.node]
    path = grow(network, labels, arguments.role, **settings)
    if arguments.out:
        best = Harvest(network, settings=Settings(**settings)).internal.holding(
            [path.best.internal.copy_with(kind="kept")]
        )
        write_files(
            best, arguments.out, Options(view=view_from_keywords(arguments.theme), path=path)
        )
    _print_path(path)
    print()
    _print_members(path.best, "terminal", arguments.members)
    _print_members(path.best, "source", arguments.members)


def _print_path(path: Path) -> None:
    table = path.to_frame()
    marks = table.pop("minimum").map({True: "minimum", False: ""}).mask(table.pop("best"), "best")
    print_table(table.assign(level=table.level.map("{:.2e}".format), mark=marks))


def _print_members(community: Community, role: Role, limit: int) -> None:
    nodes = community.internal.leading(role)
    names = [printable(name) for name in community.network.internal.display_names(nodes[:limit])]
    if 0 < limit < len(nodes):
        names.append(f"... and {len(nodes) - limit:,} more")
    print(f"The best has {counted(len(nodes), role)}{':' if names else '.'}", *names, sep="\n  ")
