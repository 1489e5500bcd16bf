"""What FILE can be on the command line: a network file, a store, a saved harvest or an example."""

import argparse
import os
import sys
from contextlib import suppress
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path

from dircomm_core.cli.inputs.flags import input_options, network_files
from dircomm_core.cli.inputs.progress import progress_bar
from dircomm_core.datasets.examples import EXAMPLES, example
from dircomm_core.errors import InputError
from dircomm_core.files import read_with
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.model import Network
from dircomm_core.read import ReadOptions
from dircomm_core.read.previewing import MOST_BYTES_DATED, evident_time
from dircomm_core.session.saved import load
from dircomm_core.storage.saving import is_saved
from dircomm_core.storage.saving.staging import settle_abandoned
from dircomm_core.storage.store import is_store
from dircomm_core.storage.store.replacing import restore_store


def open_input(arguments: argparse.Namespace, *, report: bool = True) -> Network | Harvest:
    """The harvest in a `.dircomm` file, or else a network. A file goes before an example."""
    name = arguments.file
    _restore_if_absent(name)
    is_example = name in EXAMPLES and not (os.path.isfile(name) or is_store(name))
    if getattr(arguments, "more", None) or is_store(name) or not (is_example or is_saved(name)):
        return _read(arguments, report)
    if arguments.nodes is not None or ReadOptions(**input_options(arguments)) != ReadOptions():
        what = "an example" if is_example else "a saved harvest"
        raise InputError(f"{name} is {what}, so --nodes and the reading options do not apply.")
    return example(name) if is_example else load(name)


def open_network(arguments: argparse.Namespace, *, report: bool = True) -> Network:
    opened = open_input(arguments, report=report)
    return opened.network if isinstance(opened, Harvest) else opened


def _read(arguments: argparse.Namespace, report: bool) -> Network:
    """Read the files, and with `report` say on stderr how they were read."""
    files, options = network_files(arguments), ReadOptions(**input_options(arguments))
    with progress_bar("reading", quiet=True) as show:
        read = partial(read_with, files, arguments.nodes, progress=partial(show, "reading"))
        network = None
        if (time := _evident_time(files, options)) is not None:
            # Nobody asked for the dates, so a bad one is no reason to fail.
            with suppress(InputError):
                network = read(options=replace(options, time=time))
        network = network or read(options=options)
    if report:
        for line in network.report.lines():
            print(line, file=sys.stderr)
    return network


def _evident_time(files: list[str], options: ReadOptions) -> str | None:
    if options.time is not None or not all(map(os.path.isfile, files)):
        return None
    is_small = sum(map(os.path.getsize, files)) <= MOST_BYTES_DATED
    return evident_time(files, asdict(options)) if is_small else None


def _restore_if_absent(name: str) -> None:
    """A kill between two renames may have left it aside."""
    path = Path(os.path.realpath(os.path.expanduser(name)))
    if not os.path.exists(path) and os.path.isdir(path.parent):
        restore_store(path)
        settle_abandoned(path.parent)
