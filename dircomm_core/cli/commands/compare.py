"""Find communities with another method, and write them to a folder.

The files are those of `harvest`. Infomap and Leiden need their optional packages.
It then says how far they agree with the harvest, and which communities differ most.
That is the harvest saved in FILE, or else a new one with the default settings.
"""

import argparse

import pandas as pd

from dircomm_core.analysis.checks.comparison.methods import METHODS, checked_settings, compare
from dircomm_core.cli.harvesting import watched
from dircomm_core.cli.inputs.flags import add_input_arguments, input_files
from dircomm_core.cli.inputs.opening import open_input
from dircomm_core.cli.outputs import (
    add_spreadsheet_argument,
    check_folder,
    note,
    print_summary,
    print_table,
    write_folder,
)
from dircomm_core.method.pipeline import harvest
from dircomm_core.model.harvest.agreement import OVERLAP, differences
from dircomm_core.model.harvest.counting import count_in_words
from dircomm_core.model.harvest.result import Harvest

_LISTED_DIFFERENCES = 5


def add_arguments(parser: argparse.ArgumentParser) -> None:
    titles = "; ".join(f"{name}: {title}" for name, title in METHODS.items())
    parser.add_argument("--method", required=True, choices=METHODS, help=titles)
    parser.add_argument("--out", required=True, metavar="DIR", help="the folder for the results")
    parser.add_argument(
        "--communities", type=int, metavar="N", help="how many di-sim looks for (default: 10)"
    )
    parser.add_argument("--random-state", type=int, default=0, metavar="N", help="default: 0")
    parser.add_argument(
        "--agreement",
        action=argparse.BooleanOptionalAction,
        default=True,
        help="say how far it agrees with the harvest (default: yes)",
    )
    add_spreadsheet_argument(parser)
    add_input_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    options = {"communities": arguments.communities, "random_state": arguments.random_state}
    checked_settings(arguments.method, **options)
    check_folder(arguments.out, input_files(arguments))
    opened = open_input(arguments)
    network = opened.network if isinstance(opened, Harvest) else opened
    result = compare(network, arguments.method, **options)
    write_folder(result, arguments.out, spreadsheet=arguments.spreadsheet)
    print_summary(result)
    if not arguments.agreement:
        return 0
    if isinstance(opened, Harvest) and opened.method == "harvest":
        harvested = opened
    else:
        note("Harvesting, to see how far the two agree; --no-agreement skips that.")
        with watched("harvesting") as (progress, stop):
            harvested = harvest(network, progress=progress, stop=stop)
        if harvested.stopped:
            note("Stopped the harvest. The files are complete.")
            return 130
    _print_agreement(harvested, result)
    return 0


def _print_agreement(harvested: Harvest, other: Harvest) -> None:
    agreement, title = harvested.agreement(other), METHODS[other.method]
    print(f"\n{title} against the harvest, which has {count_in_words(harvested)}.")
    print(f"{agreement.summary}\n{OVERLAP}")
    _print_differences(harvested, agreement.ours, "the harvest", title)
    _print_differences(other, agreement.theirs, title, "the harvest")


def _print_differences(result: Harvest, table: pd.DataFrame, own: str, other: str) -> None:
    rows = differences(table, _LISTED_DIFFERENCES)
    if len(rows):
        print(f"\nCommunities of {own} that differ most:")
        columns = {
            "community": rows["community"],
            "members": rows["size"],
            "best match": rows["match"].astype("string").fillna("-"),
            "overlap": rows["overlap"],
            f"in {other}": rows["relation"],
            "name": [result[index].name for index in rows.index],
        }
        print_table(pd.DataFrame(columns))
