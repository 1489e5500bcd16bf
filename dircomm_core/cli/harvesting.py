"""The arguments that steer a harvest or a path, and a harvest with a progress bar."""

import argparse
import signal
import threading
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from dataclasses import fields
from functools import partial
from typing import Any

from dircomm_core.analysis.describe.finding import matches, search
from dircomm_core.cli.inputs.progress import progress_bar
from dircomm_core.errors import InputError
from dircomm_core.method.checkpoints import Checkpoint
from dircomm_core.method.pipeline import Progress, harvest_with
from dircomm_core.model.harvest.result import Harvest
from dircomm_core.model.network.model import Network
from dircomm_core.settings import PENALTIES, PRESETS, SEED_ORDERS, Settings


def _levels(text: str) -> list[Any]:
    try:
        levels = [tuple(map(float, level.split(":"))) for level in text.split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError("write 0.1,0.01 or 0.1:0.2,0.01:0.02") from None
    return [level[0] if len(level) == 1 else level for level in levels]


def _seed(role: str, node: str) -> tuple[str, str]:
    return node, role


_PATH_VALUES: list[tuple[str, Callable[[str], Any], str, str]] = [
    ("--levels", _levels, "LIST", "falling sparsity levels: 0.1,0.01; or SOURCE:TERMINAL pairs"),
    ("--omega", float, "X", "how much more a terminal costs than a source (default: 1)"),
    ("--stop-ratio", float, "X", "end a path when φ rises to this multiple of its minimum; or inf"),
    ("--stop-below", float, "X", "end a path early only at a minimum of φ below this"),
    ("--max-size", int, "N", "the largest candidate on a path, in sources plus terminals"),
]
_HARVEST_VALUES = [
    ("--communities", int, "N", "find about this many communities"),
    ("--coverage", float, "SHARE", "end when this share of the edges is in communities"),
    ("--max-communities", int, "N", "end at this many communities"),
    ("--resolution", float, "X", "of the refinement: lower is coarser, higher is finer"),
    ("--tie", float, "X", "how far a node's two roles belong together, from 0 to 1"),
    ("--weight-power", float, "X", "how far weights count, from 0 (ignored) to 1 (in full)"),
    ("--random-state", int, "N", "fixes the order of random seeds (default: 0)"),
    ("--threads", int, "N", "how many threads to use; never changes the result"),
]


def add_path_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("growing", "What is not given is derived from the network.")
    group.add_argument("--penalty", choices=PENALTIES, help="default: l0")
    group.add_argument("--preset", choices=PRESETS, help="the paper's settings, unrefined")
    for flag, kind, metavar, text in _PATH_VALUES:
        group.add_argument(flag, type=kind, metavar=metavar, help=text)


def add_scheduler_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--scheduler", metavar="ADDRESS", help="work on this Dask cluster")


def add_harvest_arguments(parser: argparse.ArgumentParser) -> None:
    """Add a flag for every field of `Settings`, and --threads."""
    add_path_arguments(parser)
    group = parser.add_argument_group("harvesting")
    group.add_argument(
        "--text",
        action="store_const",
        const=True,
        help="let titles, keywords and abstracts count, as far as they agree with the edges",
    )
    group.add_argument(
        "--text-attribute",
        dest="text_attributes",
        action="append",
        metavar="NAME",
        help="like --text, with the text of this attribute; may be repeated",
    )
    for flag, kind, metavar, text in _HARVEST_VALUES:
        group.add_argument(flag, type=kind, metavar=metavar, help=text)
    group.add_argument(
        "--refine", action=argparse.BooleanOptionalAction, help="default: yes, without a preset"
    )
    group.add_argument(
        "--background",
        action=argparse.BooleanOptionalAction,
        help="leave out roles that belong nowhere (default: where they form a region of noise)",
    )
    group.add_argument("--seeds", choices=SEED_ORDERS, help="their order (default: in-degree)")
    for role in ("terminal", "source"):
        group.add_argument(
            f"--seed-{role}",
            dest="chosen_seeds",
            action="append",
            type=partial(_seed, role),
            metavar="NODE",
            help=f"grow first from this node as a {role}; may be repeated",
        )


def chosen_settings(
    arguments: argparse.Namespace, network: Network | None = None
) -> dict[str, Any]:
    """The checked keywords for `harvest` or `grow`. Chosen seeds need the network."""
    given = {field.name: getattr(arguments, field.name, None) for field in fields(Settings)}
    settings = {name: value for name, value in given.items() if value is not None}
    if attributes := getattr(arguments, "text_attributes", None):
        settings["text"] = attributes
    seeds = getattr(arguments, "chosen_seeds", None)
    if seeds and settings.get("seeds") == "random":
        raise InputError("Choose random seeds or name some, not both.")
    if seeds and network is not None:
        settings["seeds"] = [(find_node(network, node), role) for node, role in seeds]
    Settings(**settings)
    return settings


def find_node(network: Network, typed: str) -> Hashable:
    """The label of the node with this id, or else with this display name."""
    if network.internal.bisect([typed]) is not None:
        return typed  # without reading every id
    nodes = matches(network, [typed]).get(typed, [])
    if len(nodes) == 1:
        return network.labels[nodes].tolist()[0]
    if nodes:
        ids = ", ".join(repr(str(label)) for label in network.labels[nodes[:5]])
        raise InputError(f"{len(nodes):,} nodes are called {typed!r}. Give an id, such as {ids}.")
    similar = network.internal.display_names(search(network, typed, 5))
    hint = f" Similar: {', '.join(map(repr, similar))}." if similar else ""
    raise InputError(f"The network has no node {typed!r}.{hint}")


def run_harvest(
    network: Network,
    arguments: argparse.Namespace,
    client: Any = None,
    checkpoint: Checkpoint | None = None,
) -> Harvest:
    """Harvest with a progress bar on stderr. After Ctrl-C, the result holds what was found."""
    settings = Settings(**chosen_settings(arguments, network))
    threads = getattr(arguments, "threads", None)
    with watched("harvesting") as (progress, stop):
        return harvest_with(network, settings, (), progress, stop, threads, client, checkpoint)


@contextmanager
def watched(stage: str) -> Iterator[tuple[Callable[[Progress], None], threading.Event]]:
    """The `progress` and `stop` arguments for long work: a bar, and Ctrl-C."""
    with stop_on_interrupt() as stop, progress_bar(stage) as show:
        yield lambda now: show(now.stage, now.share, f"{len(now.found):,} found"), stop


@contextmanager
def stop_on_interrupt() -> Iterator[threading.Event]:
    """An event that the first Ctrl-C sets. A second one interrupts as usual."""
    stop = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield stop
        return

    def interrupt(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        stop.set()

    previous = signal.signal(signal.SIGINT, interrupt)
    try:
        yield stop
    finally:
        signal.signal(signal.SIGINT, previous)
