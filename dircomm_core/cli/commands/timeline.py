"""Show when each community's edges, sources and terminals date from, and which rise or fade.

FILE is a .dircomm file; a network is harvested first. An edge's date is its own (see --time),
or else its source's. To write every period of every community, or a figure:
dircomm export FILE timeline.csv timeline.pdf
"""

import argparse
import sys

import numpy as np
import pandas as pd

from dircomm_core.analysis.time.dating import dating_of
from dircomm_core.cli.harvesting import run_harvest
from dircomm_core.cli.inputs.flags import add_date_arguments, add_input_arguments
from dircomm_core.cli.inputs.opening import open_input
from dircomm_core.cli.outputs import note, print_table, printable
from dircomm_core.errors import InputError
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.naming.wording import shortened
from dircomm_core.pictures.geometry.timeline import MOST_BARS, Lane, chart_of, drawable_periods

_BLOCKS, _PLAIN = " ▁▂▃▄▅▆▇█", " .:-=+*#@"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--top", type=int, default=20, metavar="N", help="list the N largest communities (20)"
    )
    add_date_arguments(parser)
    add_input_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    if arguments.top < 1:
        raise InputError(f"--top is at least 1, not {arguments.top}.")
    result = open_input(arguments)
    if not isinstance(result, Harvest):
        drawable_periods(result, arguments.date, arguments.period)  # fail before the long work
        result = run_harvest(result, arguments)
        if result.stopped:
            note("Stopped before the harvest was complete.")
            return 130
    chart = chart_of(result, arguments.date, arguments.period, arguments.top)
    print(f"{chart['title']}, from {dating_of(result.network, arguments.date).range_in_words}.")
    print(printable(chart["dates"]), chart["rule"], "", sep="\n")
    whole = ("", "Whole network", result.network.edge_count, *[""] * 5)
    columns = ["community", "name", "edges", chart["rate_title"], "share", "trend of share"]
    columns += ["sources", "terminals"]
    table = pd.DataFrame([whole, *map(_row, chart["lanes"])], columns=columns)
    counts = [chart["totals"], *(each["counts"] for each in chart["lanes"])]
    print_table(table.assign(periods=[_bars(each) for each in counts]), MOST_BARS)
    if left_out := chart["communities"] - len(chart["lanes"]):
        print(f"... and {left_out:,} more.")
    return 0


def _row(lane: Lane) -> tuple[object, ...]:
    eras = (era["text"] if era else "-" for era in (lane["source"], lane["terminal"]))
    change = (lane["rates"].replace("→", "to"), lane["shares"].replace("→", "to"), lane["trend"])
    return lane["position"] + 1, shortened(lane["name"], 32), lane["edges"], *change, *eras


def _bars(counts: list[int]) -> str:
    marks = _BLOCKS if "utf" in (sys.stdout.encoding or "utf").lower() else _PLAIN
    levels = np.ceil(np.array(counts) * (len(marks) - 1) / max(*counts, 1)).astype(int)
    return "".join(marks[each] for each in levels)
