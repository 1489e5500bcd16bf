"""The arguments that name a network file and say how to read it. All commands share them."""

import argparse
from dataclasses import fields
from typing import Any

from dircomm_core.cli.inputs.patterns import expand_patterns
from dircomm_core.read import ReadOptions
from dircomm_core.read.options import FORMATS, SIGNS

_VALUES = [
    ("--source", "COLUMN", "the column of sources: its name, or its number counted from 1"),
    ("--target", "COLUMN", "the column of targets"),
    ("--weight", "COLUMN", "the column or edge attribute that holds the weights"),
    ("--separator", "CHARACTER", "comma, semicolon, tab, bar, space or any one character"),
    ("--encoding", "NAME", "the text encoding, such as utf-8, windows-1251 or shift-jis"),
    ("--decimal", "MARK", "the decimal mark of the weights: . or ,"),
    ("--part", "NAME", "the file in an archive or folder, * to join them, or a workbook's sheet"),
    ("--time", "COLUMN", "a column of dates or Unix times, to keep on the edges"),
    ("--list-separator", "CHARACTER", "what parts the items where a cell lists several ends"),
    ("--node-id", "COLUMN", "the node table's column of ids"),
    ("--node-name", "COLUMN", "the node attribute to show as a name"),
]
_SWITCHES = [
    ("--reverse", "turn every edge around"),
    ("--ignore-weights", "give every edge the weight 1"),
    ("--keep-self-loops", "keep edges from a node to itself"),
    ("--two-mode", "sources and targets are different kinds of thing, even where ids are equal"),
    ("--only-records", "of a database export, keep only the works that have a record in the files"),
]


def add_input_arguments(
    parser: argparse.ArgumentParser, *, optional: bool = False, several: bool = True
) -> None:
    """Add FILE, --nodes and the reading options. An `optional` FILE is None when left out.

    A command with further arguments of its own cannot take `several`, except as a pattern.
    """
    parser.add_argument(
        "file", metavar="FILE", nargs="?" if optional else None, help="the network's file or folder"
    )
    if several:
        text = "further files of the same network; any FILE may be a pattern"
        parser.add_argument("more", metavar="FILE", nargs="*", default=[], help=text)
    group = parser.add_argument_group("reading", "What is not given is found from the file.")
    group.add_argument("--nodes", metavar="FILE", help="a table of node names and attributes")
    for flag, metavar, text in _VALUES:
        group.add_argument(flag, metavar=metavar, help=text)
    group.add_argument(
        "--format", choices=FORMATS, metavar="FORMAT", help=f"one of {', '.join(FORMATS)}"
    )
    group.add_argument(
        "--header",
        action=argparse.BooleanOptionalAction,
        help="whether the first row names the columns",
    )
    group.add_argument(
        "--day-first",
        action=argparse.BooleanOptionalAction,
        help="whether 01/02/2020 is the first of February",
    )
    group.add_argument("--signs", choices=SIGNS, help="which edges to keep where weights have both")
    group.add_argument(
        "--min-cited",
        type=int,
        default=1,
        metavar="K",
        help="of a database export, keep a work without a record only if K records cite it",
    )
    for flag, text in _SWITCHES:
        group.add_argument(flag, action="store_true", help=text)
    group.add_argument(
        "--no-sum-repeats",
        dest="sum_repeats",
        action="store_false",
        help="count a repeated edge once, with its largest weight",
    )


def add_date_arguments(parser: argparse.ArgumentParser, *, period: bool = True) -> None:
    parser.add_argument(
        "--date", metavar="NAME", help="the node attribute with dates (default: the likeliest)"
    )
    if period:
        text = "such as week, month, year or '5 years' (default: by the span of the dates)"
        parser.add_argument("--period", metavar="LENGTH", help=text)


def network_files(arguments: argparse.Namespace) -> list[str]:
    """The files and folders that FILE names."""
    return expand_patterns([arguments.file, *getattr(arguments, "more", ())])


def input_files(arguments: argparse.Namespace) -> list[str]:
    """All that the command may read, and so must not replace."""
    return [*network_files(arguments), *filter(None, [arguments.nodes])]


def input_options(arguments: argparse.Namespace) -> dict[str, Any]:
    """The keyword arguments for `read_network` that the command line gave."""
    return {option.name: getattr(arguments, option.name) for option in fields(ReadOptions)}


def add_autosave_argument(parser: Any) -> None:
    """For `dircomm serve`, and for what follows `panel serve app --args`."""
    parser.add_argument(
        "--no-autosave", action="store_true", help="save no visitor's work on this machine's disk"
    )
