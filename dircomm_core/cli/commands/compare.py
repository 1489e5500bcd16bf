"""Find communities with another method, and write them to a folder.

The files are those of `harvest`. Infomap and Leiden need their optional packages.
"""

import argparse

from dircomm_core.cli.inputs import add_input_arguments
from dircomm_core.cli.opening import open_network
from dircomm_core.cli.outputs import (
    add_spreadsheet_argument,
    check_folder,
    print_summary,
    write_folder,
)
from dircomm_core.comparison.methods import METHODS, checked_settings, compare


def add_arguments(parser: argparse.ArgumentParser) -> None:
    titles = "; ".join(f"{name}: {title}" for name, title in METHODS.items())
    parser.add_argument("--method", required=True, choices=METHODS, help=titles)
    parser.add_argument("--out", required=True, metavar="DIR", help="the folder for the results")
    parser.add_argument(
        "--communities", type=int, metavar="N", help="how many di-sim looks for (default: 10)"
    )
    parser.add_argument("--random-state", type=int, default=0, metavar="N", help="default: 0")
    add_spreadsheet_argument(parser)
    add_input_arguments(parser)


def run(arguments: argparse.Namespace) -> None:
    options = {"communities": arguments.communities, "random_state": arguments.random_state}
    checked_settings(arguments.method, **options)
    check_folder(arguments.out, (arguments.file, arguments.nodes))
    result = compare(open_network(arguments), arguments.method, **options)
    write_folder(result, arguments.out, spreadsheet=arguments.spreadsheet)
    print_summary(result)
