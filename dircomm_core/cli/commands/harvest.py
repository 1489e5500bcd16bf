"""Find the communities of a network, and write them to a folder.

No setting is needed. Ctrl-C ends the harvest early and writes what was found.
FILE is a network file, a store, a .dircomm file, or an example: debian, fans, literature or toy.
"""

import argparse
from pathlib import Path

from dircomm_core.analysis.checks.assessment.assessing import assess, verdict
from dircomm_core.analysis.time.dating import dating_of
from dircomm_core.analysis.time.periods import Span
from dircomm_core.analysis.time.windows import during
from dircomm_core.cli.harvesting import (
    add_harvest_arguments,
    add_scheduler_argument,
    chosen_settings,
    run_harvest,
    watched,
)
from dircomm_core.cli.inputs.flags import add_date_arguments, add_input_arguments, input_files
from dircomm_core.cli.inputs.opening import open_network
from dircomm_core.cli.outputs import (
    add_spreadsheet_argument,
    check_folder,
    note,
    print_summary,
    write_folder,
)
from dircomm_core.errors import InputError
from dircomm_core.method.checkpoints import Checkpoint
from dircomm_core.method.cluster.connecting import connected
from dircomm_core.model.harvest.result import Harvest

CHECKPOINT = "harvest.checkpoint"
_MOST_SECONDS_DISCARDED = 60  # of an earlier run, when --resume is left out
_MOST_EDGES_ASSESSED = 1_000_000  # unasked, since it takes several times as long as the harvest


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--out", required=True, metavar="DIR", help="the folder for the results")
    parser.add_argument(
        "--assess",
        action=argparse.BooleanOptionalAction,
        help="set the communities against chance, and measure their stability "
        f"(default: yes, up to {_MOST_EDGES_ASSESSED:,} edges and without a preset)",
    )
    parser.add_argument(
        "--resume",
        action="store_true",
        help="go on from the checkpoint of a run that was cut short",
    )
    add_scheduler_argument(parser)
    parser.add_argument(
        "--window", metavar="FROM..TO", help="harvest only the edges of these years, months or days"
    )
    add_date_arguments(parser, period=False)
    add_spreadsheet_argument(parser)
    add_harvest_arguments(parser)
    add_input_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    chosen_settings(arguments)
    span = None if arguments.window is None else Span.parse(arguments.window)
    if span is None and arguments.date is not None:
        raise InputError("--date says which dates --window goes by. Give one, or leave it out.")
    check_folder(arguments.out, input_files(arguments))
    checkpoint = Checkpoint(Path(arguments.out, CHECKPOINT), only_if_long=True)
    _check_resuming(checkpoint, arguments.resume)
    with connected(arguments.scheduler) as client:
        network = open_network(arguments)
        if span is not None:
            network = during(network, dating_of(network, arguments.date), span)
        if not arguments.resume:
            checkpoint.remove()
        result = run_harvest(network, arguments, client, checkpoint)
        if result.stopped and not len(result):
            note("Stopped before the first community. Nothing was written.")
            return 130
        if interrupted := result.stopped:
            note("Stopped. Keeping what was found, unrefined.")
        elif _should_assess(result, arguments.assess):
            with watched("shuffling") as (progress, stop):
                result = assess(
                    result, progress=progress, stop=stop, threads=arguments.threads, client=client
                )
            if interrupted := stop.is_set():
                note("Stopped the assessment. The harvest itself is complete.")
    write_folder(result, arguments.out, spreadsheet=arguments.spreadsheet)
    if not interrupted:
        checkpoint.remove()
    elif checkpoint.path.exists():
        note("The same command with --resume goes on from here.")
    print_summary(result)
    if result.chance is not None:
        print(f"\n{verdict(result)}")
    elif arguments.assess is None and not interrupted:
        note("Not set against chance; --assess does that.")
    return 130 if interrupted else 0


def _check_resuming(checkpoint: Checkpoint, resume: bool) -> None:
    if not checkpoint.path.exists():
        if resume:
            note(f"There is no {checkpoint.path}, so the harvest starts from the beginning.")
    elif resume:
        note(f"Resuming from {checkpoint.path}")
    elif (seconds := checkpoint.seconds()) > _MOST_SECONDS_DISCARDED:
        raise InputError(
            f"{checkpoint.path} holds {seconds / 60:,.0f} min of an unfinished harvest. "
            "Add --resume to go on from it, or delete it to start again."
        )
    else:
        note(f"Without --resume, the {seconds:.0f} s of work in {checkpoint.path} are done again.")


def _should_assess(result: Harvest, asked: bool | None) -> bool:
    if asked is not None:
        return asked
    return result.settings.preset is None and result.network.edge_count <= _MOST_EDGES_ASSESSED
