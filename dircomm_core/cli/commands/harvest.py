"""Find the communities of a network, and write them to a folder.

No setting is needed. Ctrl-C ends the harvest early and writes what was found.
"""

import argparse

from dircomm_core.cli.harvesting import add_harvest_arguments, chosen_settings, run_harvest
from dircomm_core.cli.inputs import add_input_arguments
from dircomm_core.cli.opening import open_network
from dircomm_core.cli.outputs import (
    add_spreadsheet_argument,
    check_folder,
    print_summary,
    write_folder,
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", required=True, metavar="DIR", help="the folder for the results")
    add_spreadsheet_argument(parser)
    add_harvest_arguments(parser)
    add_input_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    chosen_settings(arguments)
    check_folder(arguments.out, (arguments.file, arguments.nodes))
    result = run_harvest(open_network(arguments), arguments)
    write_folder(result, arguments.out, spreadsheet=arguments.spreadsheet)
    print_summary(result)
    return 130 if result.stopped else 0
