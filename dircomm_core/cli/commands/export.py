"""Write tables, the network, figures or a report from a harvest.

FILE is a .dircomm file; a network is harvested first, with the default settings.
The suffix of each OUT chooses the format, and a word in its name the content:

  .csv .parquet    memberships (the default), communities, flows, bridges, timeline
  .gexf .graphml   the network with its attributes and communities
  .png .svg .pdf   matrix (the default), scatter, map, timeline, categories, path
  .gif             a path, animated
  .html            a report that opens offline; with --interactive, the explorer
  .dircomm         everything

For example: dircomm export out/harvest.dircomm report.html cora-scatter.pdf
"""

import argparse

from dircomm_core.analysis.time.history import periods_of
from dircomm_core.cli.harvesting import find_node, run_harvest
from dircomm_core.cli.inputs.flags import add_date_arguments, add_input_arguments, input_files
from dircomm_core.cli.inputs.opening import open_input
from dircomm_core.cli.outputs import (
    add_spreadsheet_argument,
    add_theme_argument,
    check_files,
    note,
    note_formulas,
    write_files,
)
from dircomm_core.errors import InputError
from dircomm_core.exporting.formats import INTERACTIVE, format_for
from dircomm_core.exporting.options import Options, view_from_keywords
from dircomm_core.method.levels.nesting import hierarchy
from dircomm_core.method.path.growing import Path, grow
from dircomm_core.method.path.retracing import SLIDER_STOP_RATIO
from dircomm_core.model.attributes.categories import categories_of
from dircomm_core.model.harvest.hierarchy import chosen_level
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.model import Role
from dircomm_core.model.network.report import counted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--attribute", metavar="NAME", help="the node attribute for colours and categories"
    )
    parser.add_argument(
        "--interactive",
        action="store_true",
        help="write .html as the explorer, with the path and the scenes; it holds the nodes' names",
    )
    paths = parser.add_mutually_exclusive_group()
    paths.add_argument(
        "--community", type=int, metavar="N", help="whose path to draw (default: the largest)"
    )
    paths.add_argument(
        "--grow",
        action="append",
        metavar="NODE",
        help="draw the path from this id or display name instead; may be repeated",
    )
    parser.add_argument(
        "--role", choices=("terminal", "source"), help="of the nodes of --grow (default: terminal)"
    )
    parser.add_argument(
        "--level", type=int, metavar="N", help="write this level of the hierarchy; 1 is coarsest"
    )
    add_date_arguments(parser)
    add_theme_argument(parser)
    add_spreadsheet_argument(parser)
    add_input_arguments(parser, several=False)
    parser.add_argument("outputs", metavar="OUT", nargs="+", help="a file to write")


def run(arguments: argparse.Namespace) -> int:
    formats = [format_for(file, arguments.interactive) for file in arguments.outputs]
    if arguments.interactive and INTERACTIVE not in formats:
        raise InputError("--interactive needs an OUT that ends in .html.")
    if arguments.role and not arguments.grow:
        raise InputError("--role is the role of the nodes of --grow. Name one, or leave it out.")
    check_files(arguments.outputs, input_files(arguments))
    opened = open_input(arguments)
    network = opened.network if isinstance(opened, Harvest) else opened
    if arguments.attribute is not None:
        categories_of(network, arguments.attribute)
    is_dated = any(each.needs == "dates" for each in formats)
    if is_dated or arguments.date is not None or arguments.period is not None:
        periods_of(network, arguments.date, arguments.period)
    seeds = [find_node(network, typed) for typed in arguments.grow or ()]
    result = opened if isinstance(opened, Harvest) else run_harvest(opened, arguments)
    if interrupted := result.stopped and result is not opened:
        note("Stopped. Keeping what was found, unrefined.")
    if arguments.level is not None:
        result = _level(result, arguments.level)
    path = None if arguments.community is None else _path(result, arguments.community)
    if seeds:
        role: Role = arguments.role or "terminal"
        penalty = result.settings.penalty
        path = grow(network, seeds, role, penalty=penalty, stop_ratio=SLIDER_STOP_RATIO)
    view = view_from_keywords(
        arguments.theme, arguments.attribute, arguments.date, arguments.period
    )
    options = Options(arguments.spreadsheet, view, path)
    write_files(result, arguments.outputs, options, arguments.interactive)
    if not arguments.spreadsheet and any(each.filename.endswith(".csv") for each in formats):
        note_formulas(result)
    return 130 if interrupted else 0


def _level(result: Harvest, number: int) -> Harvest:
    levels = hierarchy(result)
    if not 1 <= number <= len(levels):
        raise InputError(
            f"There is no level {number}: the network has {counted(len(levels), 'level')}."
        )
    return chosen_level(levels, number - 1)


def _path(result: Harvest, number: int) -> Path:
    from dircomm_core.pictures.static.path import path_to_show

    if not 1 <= number <= len(result):
        raise InputError(f"There is no community {number}: they go from 1 to {len(result):,}.")
    return path_to_show(result, number - 1)
