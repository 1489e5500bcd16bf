"""Find and explore directional communities in directed networks."""

import argparse
import importlib
import io
import os
import pkgutil
import sys
from collections.abc import Sequence
from importlib.metadata import version

from dircomm_core.cli import commands
from dircomm_core.errors import InputError


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="dircomm",
        description=__doc__,
        epilog="Try it: dircomm harvest debian --out results",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"dircomm {version('dircomm')}")
    subparsers = parser.add_subparsers(required=True, metavar="COMMAND")
    for found in pkgutil.iter_modules(commands.__path__):
        module = importlib.import_module(f"{commands.__name__}.{found.name}")
        text = module.__doc__ or ""
        subparser = subparsers.add_parser(
            found.name,
            help=text.partition("\n")[0],
            description=text,
            allow_abbrev=False,
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
        module.add_arguments(subparser)
        subparser.set_defaults(run=module.run)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # not every console has φ, or every id
    arguments = build_parser().parse_args(argv)
    try:
        code = arguments.run(arguments) or 0
        sys.stdout.flush()
        return code
    except BrokenPipeError:
        # The reader left, as `head` does. Keep Python from flushing into the closed pipe.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except (InputError, OSError) as error:
        print(f"dircomm: {error}", file=sys.stderr)
        return 2
    except MemoryError:
        print("dircomm: this machine has too little memory for that.", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        print("dircomm: interrupted.", file=sys.stderr)
        return 130
