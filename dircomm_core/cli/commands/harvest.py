"""Find the communities of a network, and write them to a folder.

No setting is needed. Ctrl-C ends the harvest early and writes what was found.
FILE is a network file, a .dircomm file, or an example: debian, fans or toy.
"""

import argparse

from dircomm_core.assessment.assessing import assess, verdict
from dircomm_core.cli.harvesting import add_harvest_arguments, chosen_settings, run_harvest, watched
from dircomm_core.cli.inputs import add_input_arguments
from dircomm_core.cli.opening import open_network
from dircomm_core.cli.outputs import (
    add_spreadsheet_argument,
    check_folder,
    note,
    print_summary,
    write_folder,
)
from dircomm_core.harvesting.result import Harvest

_MOST_EDGES_ASSESSED = 1_000_000  # unasked, since it takes several times as long as the harvest


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", required=True, metavar="DIR", help="the folder for the results")
    parser.add_argument(
        "--assess",
        action=argparse.BooleanOptionalAction,
        help="set the communities against chance, and measure their stability "
        f"(default: yes, up to {_MOST_EDGES_ASSESSED:,} edges and without a preset)",
    )
    add_spreadsheet_argument(parser)
    add_harvest_arguments(parser)
    add_input_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    chosen_settings(arguments)
    check_folder(arguments.out, (arguments.file, arguments.nodes))
    result = run_harvest(open_network(arguments), arguments)
    if result.stopped and not len(result):
        note("Stopped before the first community. Nothing was written.")
        return 130
    if interrupted := result.stopped:
        note("Stopped. Keeping what was found, unrefined.")
    elif _should_assess(result, arguments.assess):
        with watched("shuffling") as (progress, stop):
            result = assess(result, progress=progress, stop=stop, threads=arguments.threads)
        if interrupted := stop.is_set():
            note("Stopped the assessment. The harvest itself is complete.")
    write_folder(result, arguments.out, spreadsheet=arguments.spreadsheet)
    print_summary(result)
    if result.chance is not None:
        print(f"\n{verdict(result)}")
    elif arguments.assess is None and not interrupted:
        note("Not set against chance; --assess does that.")
    return 130 if interrupted else 0


def _should_assess(result: Harvest, asked: bool | None) -> bool:
    if asked is not None:
        return asked
    return result.settings.preset is None and result.network.edge_count <= _MOST_EDGES_ASSESSED
