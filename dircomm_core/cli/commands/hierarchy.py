"""Find the coarser and finer levels around a harvest, and write them to a folder.

FILE is a .dircomm file; a network is harvested first. The tables are those of `harvest`,
with the level in their first column: 1 is the coarsest. A flat network has one level.
To write figures or a report of one level: dircomm export DIR/harvest.dircomm --level N OUT
"""

import argparse

import pandas as pd

from dircomm_core.cli.harvesting import (
    add_harvest_arguments,
    add_scheduler_argument,
    chosen_settings,
    run_harvest,
)
from dircomm_core.cli.inputs.flags import add_input_arguments, input_files
from dircomm_core.cli.inputs.opening import open_input
from dircomm_core.cli.outputs import (
    add_spreadsheet_argument,
    check_folder,
    note,
    print_table,
    write_folder,
)
from dircomm_core.method.cluster.connecting import connected
from dircomm_core.method.levels.nesting import hierarchy
from dircomm_core.model.harvest.counting import count_in_words
from dircomm_core.model.harvest.hierarchy import Hierarchy
from dircomm_core.model.harvest.result import Harvest


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", required=True, metavar="DIR", help="the folder for the results")
    add_scheduler_argument(parser)
    add_spreadsheet_argument(parser)
    add_harvest_arguments(parser)
    add_input_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    has_settings = bool(chosen_settings(arguments) or arguments.chosen_seeds)
    check_folder(arguments.out, input_files(arguments))
    with connected(arguments.scheduler) as client:
        result = open_input(arguments)
        if has_settings or not isinstance(result, Harvest):
            network = result.network if isinstance(result, Harvest) else result
            result = run_harvest(network, arguments, client)
            if result.stopped:
                note("Stopped before the harvest was complete. Nothing was written.")
                return 130
        levels = hierarchy(result, threads=arguments.threads, client=client)
    write_folder(levels, arguments.out, spreadsheet=arguments.spreadsheet)
    _print_levels(levels)
    return 0


def _print_levels(levels: Hierarchy) -> None:
    rows = [
        (
            index + 1,
            f"{level.coverage:.1%}",
            count_in_words(level) + " (the harvest)" * (index == levels.position),
        )
        for index, level in enumerate(levels)
    ]
    print_table(pd.DataFrame(rows, columns=["level", "edges inside", "holds"]))
    if len(levels) == 1:
        print("\nThe network supports no coarser or finer level.")
